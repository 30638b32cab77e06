"""Tells the totals of a loading sheet from its weights, by their names and by whether they add up."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, takewhile

_WORD = (
    r"((grand|sub)[ -]?)?total(s|e|es|t)?|sum|summe|summa|suma|somme|gesamt|zwischensumme|totaal|razem|toplam|ukupno"
    r"|yhteensä|i alt|итого|всего|σύνολο|σ|∑|合计|合計|总计|小计|합계"  # noqa: RUF001
)
_OF_ALL = r"weights?|mass|load(ed|ing)?|items|on board|deadweight|dwt|displacement"
_SURELY = re.compile(rf"\W*({_WORD}|displacement)(\W+({_OF_ALL}))?(\W+(t|tonnes))?\W*", re.IGNORECASE)
_PERHAPS = re.compile(rf"\W*({_WORD})[\s:].*|.*[\s(]({_WORD})\W*|(deadweight|dwt)\W*", re.IGNORECASE)
_AN_INSTRUMENT = re.compile(r"\btotal stations?\b", re.IGNORECASE)
_OF_TANKS = re.compile(
    r"\b(tanks?|liquids?|consumables|bunkers|fuel|oil|water|ballast|fo|fw|deadweight|dwt)\b", re.IGNORECASE
)
_MOST_SUMMED = 500


@dataclass(frozen=True)
class Entry:
    name: str
    mass_t: float | None
    centre: tuple[float, ...] | None


def is_surely_total(name: str) -> bool:
    return bool(_SURELY.fullmatch(name))


def may_be_total(name: str) -> bool:
    return not name or is_surely_total(name) or bool(_PERHAPS.fullmatch(name) and not _AN_INSTRUMENT.search(name))


def is_total(entry: Entry, above: Sequence[Entry], below: Sequence[Entry]) -> bool | None:
    """None where it cannot be told. `above` are the weights and tanks so far, and `below` the rows still to come."""
    if not may_be_total(entry.name):
        return None if not below and _is_their_resultant(entry, above) else False
    if is_surely_total(entry.name):
        return True if above or below else None
    below = list(takewhile(lambda each: not may_be_total(each.name), below))
    for run in (above[::-1], below):
        if count := _rows_summed(entry, run):
            return True if count > 1 or entry.centre in (None, run[0].centre) else None
    if not entry.name:
        return False
    # A tank that is given by its fill has no mass to add up.
    if above and above[-1].mass_t is None and (entry.centre is None or _OF_TANKS.search(entry.name)):
        is_lump = entry.centre and "total" not in entry.name.casefold() and (below or not any(e.mass_t for e in above))
        return None if is_lump else True
    if entry.mass_t is None:
        return False
    # A sum is no lighter than the nearest of its parts.
    nearest = above[-1:] or below[:1]
    return False if entry.centre and all((each.mass_t or 0) > entry.mass_t for each in nearest) else None


def _rows_summed(entry: Entry, run: Sequence[Entry]) -> int:
    """How many rows from the start of the run add up to its mass; 0 if none do."""
    masses_t = [each.mass_t or 0.0 for each in takewhile(lambda each: each.mass_t is not None, run[:_MOST_SUMMED])]
    sums_t = enumerate(accumulate(masses_t), start=1)
    return max((count for count, sum_t in sums_t if entry.mass_t and _is_near(sum_t, entry.mass_t)), default=0)


def _is_near(sum_t: float, printed_t: float) -> bool:
    return math.isclose(sum_t, printed_t, rel_tol=1e-3, abs_tol=min(0.051, 0.01 * abs(printed_t)))


def _is_their_resultant(entry: Entry, above: Sequence[Entry]) -> bool:
    """As a total in any language is: it has the mass and the centre of all the rows above, which lie apart."""
    parts = [(each.mass_t, each.centre) for each in above if each.mass_t and each.centre]
    mass_t = sum(mass_t for mass_t, _ in parts)
    if not (entry.mass_t and entry.centre and _is_near(mass_t, entry.mass_t)):
        return False
    centre = [sum(part_t * at[axis] for part_t, at in parts) / mass_t for axis in range(3)]
    lie_apart = all(len({at[axis] for _, at in parts}) > 1 for axis in (0, 2))
    return lie_apart and math.dist(centre, entry.centre) < 0.02
