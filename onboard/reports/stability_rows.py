"""A stability document in words and rows, the same on the terminal and on paper."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from config import rule_words, words

Document = Mapping[str, Any]


@dataclass(frozen=True)
class Rows:
    headings: tuple[str, ...]
    rows: list[tuple[str, ...]]
    text_columns: int = 1
    """The rest hold figures."""


@dataclass(frozen=True)
class Plot:
    """The curve to her weaker side, with what is laid over it."""

    side: str
    heels_deg: list[float]
    levers_m: list[float]
    heeling_levers: list[tuple[float, str]]
    """Rising, each with the criteria that use it."""
    flooding_deg: float | None


def heading(document: Document) -> str:
    density = words.amount(document["water_density_t_m3"], "t/m³", 3)
    text = f"{document['ship']}: {document['condition']}, in water of {density}, from her {document['method']}"
    return ". ".join(filter(None, (text, rule_words.circumstances(document))))


def weights(document: Document) -> Rows:
    """They add up to the displacement: the tanks come as one row."""
    rows = [(each["item"], str(each["count"] or ""), *_moments(each)) for each in document["weights"]]
    if document["tanks"]:
        rows.append(("Tanks", "", *_moments(_sum(document["tanks"]))))
    if rows:
        rows.append(("Displacement", "", *_moments(_sum([*document["weights"], *document["tanks"]]))))
    return Rows(("Item", "Count", "Mass t", "LCG m", "TCG m", "VCG m", "FSM t·m"), rows)


def tanks(document: Document) -> Rows:
    rows = [
        (
            each["item"],
            f"{each['fill_pct']:.1f}",
            f"{each['sounding_m']:.2f}",
            f"{each['density_t_m3']:.3f}",
            *_moments(each),
        )
        for each in document["tanks"]
    ]
    return Rows(("Tank", "Fill %", "Level m", "t/m³", "Mass t", "LCG m", "TCG m", "VCG m", "FSM t·m"), rows)


def position(document: Document) -> list[tuple[str, str]]:
    def metres(key: str) -> str:
        return words.amount(document[key], "m")

    flooding = words.amount(document["flooding_angle_deg"], "deg")
    # A criterion that was read from the curve shows that the flooding angle was known, if only to be absent.
    if document["flooding_angle_deg"] is None and any(each["side"] for each in document["criteria"]):
        flooding = "none on the curve"
    return [
        ("Displacement", words.amount(document["displacement_t"], "t")),
        ("Draught aft", metres("draught_aft_m")),
        ("Draught amidships", metres("draught_mid_m")),
        ("Draught forward", metres("draught_fwd_m")),
        ("Trim", words.trim(document["trim_m"])),
        ("List", words.heel(document["heel_deg"])),
        ("LCG", f"{metres('lcg_m')} from AP"),
        ("TCG", words.off_centre(document["tcg_m"])),
        ("KG, solid", metres("kg_m")),
        ("Free surfaces", metres("free_surface_m")),
        ("GM, corrected", metres("gm_m")),
        ("Flooding angle", flooding),
    ]


def in_columns(pairs: list[tuple[str, str]], count: int) -> list[tuple[str, ...]]:
    """Running down each column in turn."""
    depth = -(-len(pairs) // count)
    padded = [*pairs, *[("", "")] * (depth * count - len(pairs))]
    return [tuple(cell for pair in padded[row::depth] for cell in pair) for row in range(depth)]


def levers(document: Document, step_deg: int) -> Rows:
    shown = {
        side: [point for point in points if point["heel_deg"] % step_deg == 0 and point["heel_deg"] <= 60]
        for side, points in document["gz"].items()
    }
    rows = [
        (side.capitalize(), *(f"{each['gz_m']:z.3f}" for each in points)) for side, points in shown.items() if points
    ]
    return Rows(("GZ m", *(f"{point['heel_deg']:g}°" for point in shown["port"])), rows)


def plot(document: Document) -> Plot | None:
    curves = document["gz"]
    if not curves["port"]:
        return None
    side = min(curves, key=lambda each: round(sum(point["gz_m"] for point in curves[each][:17]), 3))
    flooding_deg = document["flooding_angle_deg"]
    last_deg = 60 if flooding_deg is None or flooding_deg < 57 else 90
    points = [point for point in curves[side] if point["heel_deg"] <= last_deg]
    used: dict[tuple[float, str], list[str]] = {}
    for criterion in document["criteria"]:
        if criterion["heeling_lever_m"]:
            used.setdefault((round(criterion["heeling_lever_m"], 3), criterion["title"]), []).append(
                criterion["rule_set"]
            )
    return Plot(
        side,
        [point["heel_deg"] for point in points],
        [point["gz_m"] for point in points],
        [(lever_m, f"{title} ({', '.join(sets)})") for (lever_m, title), sets in sorted(used.items())],
        flooding_deg if flooding_deg is not None and flooding_deg <= points[-1]["heel_deg"] else None,
    )


def criteria(document: Document) -> Iterator[tuple[str, Rows]]:
    """Each rule set with its edition. The last cell of a row is the status."""
    for name in dict.fromkeys(each["rule_set"] for each in document["criteria"]):
        rows = [criterion_row(each) for each in document["criteria"] if each["rule_set"] == name]
        headings = ("Criterion", "Clause", "Actual", "Limit", "Margin", "Result")
        yield f"{name}: {document['editions'][name]}", Rows(headings, rows, text_columns=2)


def other_editions(document: Document) -> list[str]:
    """Of her sets that head no table of criteria, such as her operating rules."""
    headed = {each["rule_set"] for each in document["criteria"]} | {"ship"}
    return [f"{name}: {edition}" for name, edition in document["editions"].items() if name not in headed]


def governing(document: Document) -> str | None:
    if (criterion := document["governing"]) is None:
        return None
    text, margin_m = f"Governing: {criterion['title']} ({criterion['clause']}).", document["kg_margin_m"]
    if margin_m is None:
        return text
    return f"{text} KG {'may rise' if margin_m >= 0 else 'must come down'} by {words.amount(abs(margin_m), 'm')}."


def remarks(document: Document) -> list[str]:
    """Also why a criterion is not assessed, where the verdict's own reason is about a failure."""
    lacks = (each["reason"] for each in document["criteria"] if each["status"] == "not-assessed")
    return [
        *(f"Overridden: {text}" for text in rule_words.overrides(document)),
        *(f"Notice: {notice}" for notice in document["notices"]),
        *(f"Caution: {caution}" for caution in document["cautions"]),
        *(f"Not assessed: {lack}" for lack in dict.fromkeys(lacks) if document["verdict"] == "fail"),
    ]


def _sum(loads: list[Document]) -> Document:
    mass_t = sum(each["mass_t"] for each in loads)
    centre = {
        key: sum(each["mass_t"] * each[key] for each in loads) / (mass_t or 1) for key in ("lcg_m", "tcg_m", "vcg_m")
    }
    return {"mass_t": mass_t, "fsm_tm": sum(each["fsm_tm"] for each in loads), **centre}


def _moments(load: Document) -> tuple[str, ...]:
    centre = (f"{load['lcg_m']:z.2f}", words.off_centre(load["tcg_m"], brief=True), f"{load['vcg_m']:z.2f}")
    fsm = f"{load['fsm_tm']:.1f}" if load["fsm_tm"] else ""
    return (f"{load['mass_t']:.2f}", *(centre if load["mass_t"] else ("", "", "")), fsm)


def criterion_row(criterion: Document) -> tuple[str, ...]:
    unit, figures = criterion["unit"], ("", "", "")
    if criterion["limit"] is not None:
        limit = words.bound(criterion["bound"], criterion["limit"], unit).removesuffix(f" {unit}")
        limit += rule_words.OVERRIDDEN if criterion.get("overridden") else ""
        figures = ("none", limit, "")
        if (margin := criterion["margin"]) is not None:
            size = words.amount(abs(margin), unit).removesuffix(f" {unit}")
            figures = (words.amount(criterion["actual"], unit), limit, f"{'-' if margin < -1e-9 else '+'}{size}")
    return (criterion["title"], criterion["clause"], *figures, criterion["status"])
