"""Freeboard and safety distance: chapter 3. Our copy has lost the figures for type C, and gives none for zone 1."""

import numpy as np

from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, at_least, at_most, rule
from onboard.stability.criteria.inland.vessel import coamings, is_open, needed_of_zone, of_zone, openings, zone
from onboard.stability.immersion import deepest_draught_m, least_height_m, mirrored
from onboard.stability.unknown import needed

_OF_WATERLINE = 0.96  # 3-4.1.1
_LENGTHS_M = (30, 40, 50, 60)
_FREEBOARDS_MM = {  # 3-4.2.1 and 3-4.2.2, by type and zone.
    ("A", 1): (250, 340, 440, 570),
    ("A", 2): (250, 300, 340, 340),
    ("B", 1): (180, 250, 330, 420),
    ("B", 2): (160, 220, 220, 220),
}
_COAMINGS_M = {1: 0.30, 2: 0.15}  # 3-4.3.2
_ZONE_3_FREEBOARD_M = 0.15  # 3-4.4.3
_SAFETY_DISTANCES_M = {2: 0.60, 3: 0.30}  # 3-4.3.11, 3-4.4.1
_OPEN_SAFETY_DISTANCES_M = {2: 1.00, 3: 0.50}  # 3-4.3.11, where 600 mm is raised by 400 and not to it; 3-4.4.2


@rule("zone-draught", "Draught for the zone", unit="m", clause="Inland 3-4.1.3")
def load_line(case: Case) -> Measure | None:
    most_m = of_zone(case, "max_draught_m")
    return None if most_m is None else at_most(deepest_draught_m(case), most_m)


@rule("freeboard", "Freeboard", unit="m", clause="Inland 3-4.2, 3-4.4.3")
def freeboard(case: Case) -> Measure:
    freeboard_m = case.ship.ship.depth_m - deepest_draught_m(case)
    if is_open(case):
        return _as_open(case, freeboard_m, _ZONE_3_FREEBOARD_M if zone(case) == 3 else None, "freeboard_m")
    assigned_m = of_zone(case, "freeboard_m")
    if zone(case) == 3:
        return at_least(freeboard_m, _ZONE_3_FREEBOARD_M).by_certificate(assigned_m)
    table = "B" if case.figure("inland.flush_deck") else case.figure("inland.type")
    length_m = max(case.ship.ship.lpp_m, _OF_WATERLINE * case.ship.ship.length_m)
    tabled_m = float(np.interp(length_m, _LENGTHS_M, _FREEBOARDS_MM[table, zone(case)])) / 1000
    shortfall_m = max(_COAMINGS_M[zone(case)] - case.number("inland.lowest_coaming_m"), 0.0)  # 3-4.3.3
    return at_least(freeboard_m, tabled_m + shortfall_m).by_certificate(assigned_m)


@rule("freeboard-and-coaming", "Freeboard and coaming", unit="m", clause="Inland 3-4.2.4")
def freeboard_and_coaming(case: Case) -> Measure | None:
    if not is_open(case):
        return None
    height_m = min(z for _, _, z in coamings(case)) - deepest_draught_m(case)
    return at_least(height_m, needed_of_zone(case, "open_freeboard_and_coaming_m"))


@rule("safety-distance", "Safety distance", unit="m", clause="Inland 3-4.3.11, 3-4.4")
def safety_distance(case: Case) -> Measure:
    height_m = least_height_m(case, needed(openings(case) or None, "downflooding"))
    if is_open(case) and zone(case) == 3:
        return _as_open(case, height_m, _OPEN_SAFETY_DISTANCES_M[3], "safety_distance_m")
    return _against(case, height_m, _SAFETY_DISTANCES_M.get(zone(case)), "safety_distance_m")


@rule("hold-safety-distance", "Safety distance of open holds", unit="m", clause="Inland 3-4.3.11")
def hold_safety_distance(case: Case) -> Measure | None:
    if not is_open(case):
        return None
    return _as_open(
        case, least_height_m(case, coamings(case)), _OPEN_SAFETY_DISTANCES_M.get(zone(case)), "safety_distance_m"
    )


@rule("scuttle-height", "Height of side scuttles", unit="m", clause="Inland 3-4.3.8")
def scuttle_height(case: Case) -> Measure | None:
    sills = case.given("inland.scuttles")
    if sills is None and any(door.kind == "sidescuttle" for door in case.ship.doors):
        sills = case.figure("inland.scuttles")
    return at_least(least_height_m(case, mirrored(sills)), 0.30) if sills else None


def _against(case: Case, height_m: float, rule_m: float | None, key: str) -> Measure:
    """Her certificate's figure overrides the rule's, and is needed where our copy has none."""
    if rule_m is None:
        return at_least(height_m, needed_of_zone(case, key))
    return at_least(height_m, rule_m).by_certificate(of_zone(case, key))


def _as_open(case: Case, height_m: float, rule_m: float | None, key: str) -> Measure:
    """Opening her hatches never eases what she is assigned with them closed."""
    found = _against(case, height_m, rule_m, f"open_{key}")
    if (closed_m := of_zone(case, key)) is None or closed_m <= found.limit:
        return found
    return at_least(height_m, closed_m) if rule_m is None else at_least(height_m, rule_m).by_certificate(closed_m)
