"""The damages that the rules assume, as the spaces that each opens to the sea."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from config.ship import MOST_IN_CATEGORY_A, OPERATING_SETS, Ship
from onboard.stability.damage.bottom import Body, bottom_tracks
from onboard.stability.damage.geometry import Geometry
from onboard.stability.damage.reach import named, opened, opened_throughout, tracks_of
from onboard.stability.damage.sections import SLIVER_M
from onboard.stability.damage.side import end_depths, over_heights, side_depths

CATEGORY_B = "hsc-category-b"
_LIKE_HULLS_M = 0.05
_Found = Iterator[tuple[str, str, str, set[int]]]
"""The standard to be met, the kind of damage, its clause, and each set of spaces that it can open."""


@dataclass(frozen=True)
class Breach:
    id: str
    spaces: frozenset[str]
    standards: tuple[str, ...]
    kinds: tuple[str, ...]
    clauses: tuple[str, ...]
    name: str | None = None
    undescribed: bool = False
    """It also opens hull volume that belongs to no compartment or tank."""


def standards_of(ship: Ship) -> tuple[str, ...]:
    return tuple(name for name in OPERATING_SETS if name in ship.ship.rules)


def breaches(geometry: Geometry) -> list[Breach]:
    """Her approved cases if she lists any, else those of her rules. Damages that open the same spaces are one case."""
    ship, standards = geometry.ship, standards_of(geometry.ship)
    if ship.damage.cases:
        return [
            Breach(case.id, frozenset(case.flooded), standards, ("approved",), (), case.name)
            for case in ship.damage.cases
        ]
    return _merged(geometry, (each for name in standards for each in _GENERATORS[name](geometry)))


def a265_breaches(geometry: Geometry) -> list[Breach]:
    """Whatever her rules and her approved cases."""
    return _merged(geometry, _a265(geometry))


def _merged(geometry: Geometry, damages: _Found) -> list[Breach]:
    found: dict[int, Breach] = {}
    for standard, kind, clause, sets in damages:
        for bits in sorted(sets):
            spaces, undescribed = named(geometry.sections, bits)
            name = "+".join([*geometry.arrangement.in_order(spaces), *["?"] * undescribed])
            known = found.get(bits) or Breach(name, spaces, (), (), (), undescribed=undescribed)
            found[bits] = replace(
                known,
                standards=tuple(dict.fromkeys([*known.standards, standard])),
                kinds=tuple(dict.fromkeys([*known.kinds, kind])),
                clauses=tuple(dict.fromkeys([*known.clauses, clause])),
            )
    return list(found.values())


def is_category_b(ship: Ship) -> bool:
    many = (ship.passengers.max or 0) > MOST_IN_CATEGORY_A
    return ship.ship.carries == "passengers" and (ship.damage.category == "B" or many)


def persons(ship: Ship) -> tuple[int, int]:
    """N1 + N2, and N: A.265 regulation 2(c). Without `damage.persons`, the least that they can be."""
    if ship.damage.persons is None:
        return ship.passengers.max or 0, ship.passengers.max or 0
    in_boats = min(ship.damage.lifeboat_persons or 0, ship.damage.persons)
    return ship.damage.persons, in_boats + 2 * (ship.damage.persons - in_boats)


def _hsc(geometry: Geometry) -> _Found:
    ship, sections, draught_m = geometry.ship, geometry.sections, geometry.draught_m
    root_m = float(geometry.underwater.volume()) ** (1 / 3)
    extent_m = min(0.75 * root_m, 3 + 0.225 * root_m, 11)
    for sign in (1, -1):
        depths_m = over_heights(side_depths(sections, sign, draught_m, follows_shell=True))
        yield "hsc", "side", "HSC 2.6.7", opened(sections, tracks_of(depths_m, 0.2 * root_m), extent_m)

    aft_m, fore_m = float(sections.starts_m[0]), float(sections.ends_m[-1])
    bow_m, ends = min(ship.damage.bow_length_m or extent_m, extent_m), tracks_of(end_depths(sections), 1)
    yield "hsc", "bow", "HSC 2.6.8.1.1", opened(sections, ends, math.inf, (fore_m - bow_m, fore_m))
    yield "hsc", "stern", "HSC 2.6.8.1.2", opened(sections, ends, math.inf, (aft_m, aft_m + 0.2 * root_m))

    bodies = geometry.bodies
    keel_m, stem_m = min(body.keel_m for body in bodies), max(body.fore_m for body in bodies)

    def limit_m(x_m: float, body: Body) -> float | None:
        """The heights of figure 2.6.9.1 come from the ship file. They differ for a shorter or shallower hull."""
        if not ship.damage.raking_limit or max(body.keel_m - keel_m, stem_m - body.fore_m) > _LIKE_HULLS_M:
            return None
        line = np.array(ship.damage.raking_limit)
        return min(float(np.interp(x_m, line[:, 0], line[:, 1])), draught_m)

    def vulnerable(x_m: float, body: Body) -> tuple[float, float]:
        """Without a limit, any part under water may be of either kind."""
        return -math.inf, limit_m(x_m, body) or draught_m

    def not_vulnerable(x_m: float, body: Body) -> tuple[float, float]:
        return limit_m(x_m, body) or -math.inf, draught_m

    length_m = stem_m - min(body.aft_m for body in bodies)  # 1.4.33
    anywhere_m = length_m * (35 if length_m >= 50 else length_m / 2 + 10) / 100

    def near_its_stem(x_m: float, body: Body) -> tuple[float, float]:
        return vulnerable(x_m, body) if x_m > body.fore_m - 0.55 * length_m else (-math.inf, -math.inf)

    size_m = 0.1 * root_m, min(0.04 * root_m, 0.5)
    raking = from_stems = bottom_tracks(sections, bodies, vulnerable, *size_m)
    if any(stem_m - body.fore_m > _LIKE_HULLS_M for body in bodies):
        from_stems = bottom_tracks(sections, bodies, near_its_stem, *size_m)
    for hulls, tracks in raking.items():
        also = "; 2.6.11" * (len(hulls) > 1)
        from_bow = (min(hull.fore_m for hull in hulls) - 0.55 * length_m, math.inf)
        yield "hsc", "raking", f"HSC 2.6.9.2.1.1{also}", opened(sections, from_stems[hulls], math.inf, from_bow)
        yield "hsc", "raking", f"HSC 2.6.9.2.1.2{also}", opened(sections, tracks, anywhere_m)
        if is_category_b(ship):
            yield CATEGORY_B, "raking", f"HSC 2.13.2{also}", opened_throughout(sections, tracks, (aft_m, fore_m))

    for hulls, tracks in bottom_tracks(sections, bodies, not_vulnerable, 0.2 * root_m, 0.02 * root_m).items():
        yield "hsc", "bottom", "HSC 2.6.10" + "; 2.6.11" * (len(hulls) > 1), opened(sections, tracks, extent_m)


def _a265(geometry: Geometry) -> _Found:
    sections, zones, length_m = geometry.sections, geometry.zones_m, geometry.subdivision_length_m
    extent_m, penetration_m = geometry.a265_damage_m, 0.2 * geometry.breadths_m[0]
    tracks = set().union(*(tracks_of(over_heights(each), penetration_m) for each in geometry.side_depths_m))
    # What overhangs her terminals goes with the zones at her ends.
    bounds = [-math.inf, *(aft_m for aft_m, _ in zones[1:]), math.inf]
    for zone in pairwise(bounds):
        yield "a265", "side", "A.265 reg. 5(b)(i)", opened(sections, tracks, extent_m, zone)
    abaft_m = geometry.terminals_m[1] - min(persons(geometry.ship)[1] / 600 - 1, 1) * length_m
    for aft_m, bulkhead_m, fore_m in zip(bounds, bounds[1:], bounds[2:], strict=False):
        if bulkhead_m >= abaft_m - SLIVER_M:
            about = (bulkhead_m - extent_m, bulkhead_m + extent_m)
            yield "a265", "side", "A.265 reg. 5(b)(ii)", opened(sections, tracks, extent_m, about)
        elif min(bulkhead_m - aft_m, fore_m - bulkhead_m) < extent_m:  # The damage does not fit between bulkheads.
            yield "a265", "side", "A.265 reg. 5(b)(i)", opened(sections, tracks, extent_m, (aft_m, fore_m))


_GENERATORS = {"hsc": _hsc, "a265": _a265}
