"""What a heading says: the column, its unit, and where its figures count from."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cache

from config.tables.units import factor_of, folded, quantity_of, stem_of

_SYNONYMS = {
    "item": "item name|id|tank id|tank|name|tank name|description|designation|load|compartment|space",
    "mass_t": "weight|wt|total weight|total mass",
    "lcg_m": "xg|x|l c g|longitudinal cg",
    "tcg_m": "yg|y|t c g|transverse cg",
    "vcg_m": "zg|z|kg|v c g|vertical cg",
    "fill_pct": "filling|filled|full|pct|percent|pct full|pct fill|percent full|fill level|level pct",
    "sounding_m": "level|innage|sound",
    "volume_m3": "vol|net volume",
    "density_t_m3": "dens|rho|sg|s g|specific gravity|relative density",
    "fsm_tm": "free surface moment|fs moment|fsmt|f s m",
    "count": "persons|number of persons|headcount",
    "consumed_t": "consumption",
    "inertia_m4": "it|ix|ixx|moment of inertia|transverse inertia",
    "draught_m": "draft|t|mean draught|mean draft|draught amidships|draft amidships|moulded draught|moulded draft",
    "displacement_t": "displ|disp|δ",
    "lcb_m": "xb",
    "lcf_m": "xf",
    "kb_m": "vcb|zb",
    "kmt_m": "km|km t|tkm",
    "tpc_t_cm": "tpcm|immersion",
    "mtc_tm_cm": "mct|mctc|mct1cm|mtcm|moment to change trim",
    "angle_deg": "flooding angle|downflooding angle|flood angle|floodangle|deck edge angle|deck angle|deckangle",
    "area_m2": "windage area|lateral area",
    "centre_z_m": "center z|centre height|center height",
    "min_gm_m": "gm min|minimum gm|mingm|gmmin|required gm",
    "max_kg_m": "kg max|maximum kg|maxkg|kgmax|max vcg|allowable kg",
    "y_m": "half breadth",
    "z_m": "height",
    "time": "timestamp|date time|datetime|time stamp",
    "signal": "tag|channel",
    "value": "reading",
}
_NEVER_NEEDED = re.compile(
    r"(notes?|remarks?|comments?|no|nr|#|pos|row|frames?|fr|[ltv] ?mom(ent)?|m[xyz]|moment [xyz]"
    r"|(long|longl|longitudinal|trans|transv|transverse|vert|vertical) mom(ent)?"
    r"|kml|bm[tl]?|tcb|tcf|c[bmpw]|cwp|wpa|awp?|wsa|lwl|bwl|waterplane area|wetted (area|surface)|i[ly]|iyy|capacity)"
    r"( (tm|t m|m|m2|m3|m4|t))?"
)
_ORIGINS = {
    "aft-perpendicular": "ap|a p|app|aft perpendicular|aft perp",
    "midships": "midships?|amidships|ms|m s",
    "forward-perpendicular": "fp|f p|fpp|forward perpendicular|fwd perp",
}
DIRECTIONS = {
    "x": {"forward": "f|fwd|forward|fore", "aft": "a|aft"},
    "y": {"port": "p|ps|port", "starboard": "s|sb|stb|stbd|starboard"},
    "trim": {"stern": "a|aft|stern", "head": "f|fwd|forward|head|bow"},
}
"""The words for each way along an axis, with onboard's positive way first."""
AXES = {"lcg_m": "x", "lcb_m": "x", "lcf_m": "x", "tcg_m": "y", "trim_m": "trim"}
_OWN_DATUM = re.compile(r" (above|abv|from|ab) (bl|b l|base ?line|base)\b| (from|off) (cl|c l|cent(re|er) ?line)\b")


@dataclass(frozen=True)
class Heading:
    column: str
    unit: str | None = None
    origin: str | None = None
    positive: str | None = None


@cache
def names_of(column: str) -> tuple[str, ...]:
    """The likeliest first."""
    return (stem_of(column), *filter(None, _SYNONYMS.get(column, "").split("|")))


def heading_of(text: str, columns: Collection[str]) -> Heading | None:
    words = folded(text)
    for column in columns:
        for name in names_of(column):
            if f"{words} ".startswith(f"{name} ") and (found := qualified(Heading(column), words[len(name) :])):
                return replace(found, unit="pct") if column == "fill_pct" and re.search("pct|percent", name) else found
    return None


def qualified(heading: Heading, words: str, quantity: str | None = None) -> Heading | None:
    """With what the words after its name say; None if any of them is not understood."""
    words, axis = _OWN_DATUM.sub("", f" {words.strip()}"), AXES.get(heading.column, "")
    for way, names in DIRECTIONS.get(axis, {}).items():
        plus, side = r"(?:\+(?: ve)?|pos|positive)", rf"(?:to |by |by the )?(?:{names})"
        words, count = re.subn(rf" (?:{plus} {side}|{side} {plus}|{side}(?= of ))(?= |$)", "", words)
        heading = replace(heading, positive=way) if count else heading
    for origin, names in _ORIGINS.items() if axis == "x" else ():
        words, count = re.subn(rf" (?:(?:from|of) )?(?:{names})(?= |$)", "", words)
        heading = replace(heading, origin=origin) if count else heading
    if not (words := words.strip()):
        return heading
    quantity = quantity or quantity_of(heading.column)
    units = [words, words.removeprefix("in "), words[: len(words) // 2]][: 3 if _is_doubled(words) else 2]
    return next((replace(heading, unit=unit) for unit in units if factor_of(unit, quantity)), None)


def _is_doubled(words: str) -> bool:
    """As 'lcg_m' is over a row of units."""
    half = words[: len(words) // 2]
    return words == f"{half} {half}"


def is_never_needed(text: str) -> bool:
    """Of a column that booklets and loading sheets often have, and that follows from the others or says nothing."""
    return bool(_NEVER_NEEDED.fullmatch(folded(text)))


def direction_of(mark: str, axis: str) -> str | None:
    words = re.sub("^(to|by the|by) ", "", folded(mark))
    return next((way for way, names in DIRECTIONS.get(axis, {}).items() if re.fullmatch(names, words)), None)
