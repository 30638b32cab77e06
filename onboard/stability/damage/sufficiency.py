"""Whether her subdivision is sufficient: A.265 regulations 2(b)(ii) and 3(a)."""

from collections.abc import Iterator
from dataclasses import replace

from onboard.stability.criteria.criterion import Criterion, at_least
from onboard.stability.damage.results import Indices
from onboard.stability.damage.subdivided import Subdivided

_LONG_SHIP_M = 100.0


def sufficiency(subdivided: Subdivided, indices: Indices) -> Iterator[Criterion]:
    index = _blank("index", "Attained index A", "2(b)(ii)")
    if indices.attained is None or indices.required is None:
        yield replace(index, reason=" ".join(indices.notes[:1]))
        return
    yield at_least(indices.attained, indices.required).entered_in(index)
    geometry = subdivided.geometry
    if geometry.subdivision_length_m < _LONG_SHIP_M:
        return
    *abaft, (_, stem_m) = geometry.zones_m
    pair = (each.s for each in indices.contributions if each.compartments == 2 and each.to_m == stem_m)
    yield at_least(next(pair, 0.0), 1).entered_in(_blank("forepeak-s", "s, forepeak and the next", "3(a)"))
    length = at_least(abaft[-1][1] - abaft[-1][0] if abaft else 0.0, geometry.a265_damage_m)
    yield length.entered_in(_blank("forepeak-spacing", "Length abaft the forepeak", "3(a)", "m"))


def _blank(name: str, title: str, regulation: str, unit: str = "") -> Criterion:
    clause = f"A.265 reg. {regulation}"
    return Criterion(rule_set="a265", id=name, title=title, clause=clause, unit=unit, status="not-assessed")
