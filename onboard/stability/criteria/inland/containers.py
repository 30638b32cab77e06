"""Vessels that carry containers, by either method: appendix 3.4."""

import math
import re

from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, at_least, at_most, curve_rule, heel_at_most, holds, rule
from onboard.stability.criteria.inland.angles import best_curves, curves, deck_edge_deg, opening_deg, straight_curves
from onboard.stability.criteria.inland.moments import full_speed_m_s, lever_m, static_wind_knm, turning_knm, windage
from onboard.stability.curve import RightingCurve
from onboard.stability.immersion import deepest_draught_m
from onboard.stability.unknown import NotAssessedError

_CONTAINERS = re.compile(r"container|\b[tf]eus?\b", re.I)
_LEAST_GM_M, _MOST_HEEL_DEG = 1.0, 5.0
_LEAST_COTANGENT = 11.5  # 3.4.2.1: that of 5°, as the text rounds it.


def _turning_share(case: Case) -> float:
    """3.4.1.3: the lever of a turn, for each metre of G above half her draught."""
    return 0.04 * full_speed_m_s(case) ** 2 / case.ship.ship.length_m


def _wind_and_water_m(case: Case) -> float:
    """3.4.1.4 and 3.4.1.5: hw and hfs."""
    area_m2, height_m = windage(case)
    surfaces = sum(
        hold.breadth_m * hold.length_m * max(hold.breadth_m - 0.55 * math.sqrt(hold.breadth_m), 0.0)
        for hold in case.figure("inland.holds")
    )
    return (0.025 * area_m2 * (height_m + case.draught_m / 2) + 0.015 * float(surfaces)) / case.mass_t


def _three_levers_m(case: Case) -> float:
    return _turning_share(case) * abs(case.kg_m - case.draught_m / 2) + _wind_and_water_m(case)


def _km_m(case: Case) -> float:
    """3.4.3, for a vessel whose approved limits were worked without hydrostatic curves."""
    if (form := case.given("inland.km_formula")) is None:
        return case.kg_m + case.afloat.gm_m + case.afloat.free_surface_m
    size, draught_m = case.ship.ship, case.draught_m
    divisor = 12.5 - draught_m / size.depth_m if form == "pontoon" else 12.7 - 1.2 * draught_m / size.depth_m
    return size.breadth_m**2 / (divisor * draught_m) + draught_m / 2


@rule("container-gm", "GM with containers", unit="m", clause="Inland app. 3.4.1.1")
def metacentric_height(case: Case) -> Measure:
    return at_least(case.afloat.gm_m, _LEAST_GM_M)


@curve_rule(
    "container-heel", "Heel with unsecured containers", unit="deg", clause="Inland app. 3.4.1.2", curves=straight_curves
)
def unsecured_heel(case: Case, curve: RightingCurve) -> Measure:
    """By tan θ = Σh/GM, as 3.4.2 takes it. Her list adds to it."""
    heeling_m, gm_m = _three_levers_m(case), case.afloat.gm_m
    heel_deg = math.degrees(math.atan((heeling_m - curve.at(0)) / gm_m)) if gm_m > 0 else None
    return Measure(heel_deg, _MOST_HEEL_DEG, "at-most", heeling_m).capped(deck_edge_deg(case, curve.side))


@rule("container-kg", "KG corrected, unsecured containers", unit="m", clause="Inland app. 3.4.2")
def greatest_kg(case: Case) -> Measure:
    size = case.ship.ship
    if (freeboard_m := size.depth_m - deepest_draught_m(case)) <= 0:
        return holds(False, "She has no freeboard.")
    km_m, share, cotangent = (
        _km_m(case),
        _turning_share(case),
        max(size.breadth_m / (2 * freeboard_m), _LEAST_COTANGENT),
    )
    by_heel_m = (km_m + cotangent * (share * case.draught_m / 2 - _wind_and_water_m(case))) / (cotangent * share + 1)
    return at_most(case.kg_m + case.afloat.free_surface_m, min(by_heel_m, km_m - _LEAST_GM_M))


@curve_rule(
    "container-opening", "Heel with secured containers", unit="deg", clause="Inland app. 3.4.4.2", curves=best_curves
)
def secured_heel(case: Case, curve: RightingCurve) -> Measure:
    """The greatest KG of 3.4.5 has no formula in the text, so what it stands for is judged."""
    return heel_at_most(curve, _three_levers_m(case), opening_deg(case, curve.side))


@curve_rule(
    "container-heel", "Heel with unsecured containers", unit="deg", clause="Inland app. 3.4.10.2", curves=curves
)
def heel_by_method_b(case: Case, curve: RightingCurve) -> Measure:
    """3.4.10.3: the wind heels her steadily, and the turn strikes her there."""
    wind_m = lever_m(case, static_wind_knm(case))
    heeling_m, steady_deg = wind_m + lever_m(case, turning_knm(case, 0.8)), curve.heel_under(wind_m)
    heel_deg = None if steady_deg is None else curve.swings_to(steady_deg, heeling_m)
    return Measure(heel_deg, _MOST_HEEL_DEG, "at-most", heeling_m).capped(deck_edge_deg(case, curve.side))


@rule("containers-declared", "Containers declared", unit="", clause="Inland app. 3.4")
def none_on_board(case: Case) -> None:
    """With `containers` left at none, she would pass without their criteria."""
    if row := next((each for each in case.condition.weights if case.is_named(each, _CONTAINERS)), None):
        raise NotAssessedError(f"'{row.item}' is on board, but Containers is none: enter secured or unsecured.")


@rule("containers-secured", "Containers secured", unit="", clause="Inland app. 3.4.7")
def secured_in_zone_1(case: Case) -> Measure:
    return holds(case.known_circumstance("containers") == "secured", "In zone 1 her containers must be secured.")
