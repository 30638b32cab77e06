"""Passenger vessels, cargo vessels and tugs: appendix 3.1 to 3.3."""

import math

from config.ship_stability import PASSENGER_T
from config.units import GRAVITY_M_S2
from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, curve_rule, heel_at_most
from onboard.stability.criteria.inland.angles import critical_deg, curves, deck_edge_deg, flooding_deg
from onboard.stability.criteria.inland.moments import (
    borne,
    dynamic_wind_knm,
    lever_m,
    static_wind_knm,
    sudden_lever_m,
    turning_knm,
    windage,
)
from onboard.stability.criteria.inland.vessel import unsecured_openings
from onboard.stability.curve import RightingCurve, Side
from onboard.stability.immersion import upright_heights_m
from onboard.stability.unknown import needed

_PERSONS_A_M2, _SEAT_M = 4, 0.45  # 3.1.5.2, 3.1.5.3
_OF_CRITICAL = 0.8  # 3.2.2, 3.2.3


def _crowding_knm(case: Case) -> float:
    """3.1.5: Mpass. Where the ship file gives it both ways, the greater holds."""
    moment_tm, crowds = case.ship.passengers.crowding_moment_tm, case.given("inland.crowds") or ()
    from_decks_tm = PASSENGER_T * sum(
        (_PERSONS_A_M2 * each.deck_area_m2 + each.seat_length_m / _SEAT_M) * each.off_centre_m for each in crowds
    )
    most_tm = max(moment_tm or 0.0, float(from_decks_tm))
    return GRAVITY_M_S2 * needed(most_tm or None, "passengers.crowding_moment_tm or rules.inland.crowds")


def _three_quarters_deg(case: Case, side: Side) -> float:
    """The heel that takes 75 % of her freeboard, or of the height of an unsecured opening."""
    size, openings = case.ship.ship, unsecured_openings(case)
    height_m = min([size.depth_m - case.draught_m, *(upright_heights_m(case, openings) if openings else ())])
    first_deg = min(deck_edge_deg(case, side), flooding_deg(case, side))
    slope = min(height_m / (size.breadth_m / 2), math.tan(math.radians(first_deg)))
    return math.degrees(math.atan(0.75 * max(slope, 0.0)))


@curve_rule("crowding-heel", "Heel from crowding", unit="deg", clause="Inland app. 3.1.1.1", curves=curves)
def crowding_heel(case: Case, curve: RightingCurve) -> Measure:
    return heel_at_most(curve, lever_m(case, _crowding_knm(case)), 10).capped(_three_quarters_deg(case, curve.side))


@curve_rule(
    "crowding-turning-heel", "Heel from crowding in a turn", unit="deg", clause="Inland app. 3.1.1.2", curves=curves
)
def crowding_in_a_turn(case: Case, curve: RightingCurve) -> Measure:
    heeling_m = lever_m(case, _crowding_knm(case) + turning_knm(case))
    return heel_at_most(curve, heeling_m, 12).capped(critical_deg(case, curve.side))


@curve_rule("crowding-wind-heel", "Heel from crowding in wind", unit="deg", clause="Inland app. 3.1.1.2", curves=curves)
def crowding_in_wind(case: Case, curve: RightingCurve) -> Measure:
    heeling_m = lever_m(case, _crowding_knm(case) + static_wind_knm(case))
    return heel_at_most(curve, heeling_m, 12).capped(critical_deg(case, curve.side))


@curve_rule("static-wind", "Moment borne in a steady wind", unit="kN·m", clause="Inland app. 3.2.2", curves=curves)
def static_wind(case: Case, curve: RightingCurve) -> Measure | None:
    if windage(case)[1] <= 2:
        return None
    return borne(case, curve.at(_OF_CRITICAL * critical_deg(case, curve.side)), static_wind_knm(case))


@curve_rule("turning-heel", "Heel in a turn", unit="deg", clause="Inland app. 3.2.3", curves=curves)
def turning_heel(case: Case, curve: RightingCurve) -> Measure | None:
    """Her present displacement, in place of the greatest, can only bring her under the rule."""
    if case.number("inland.power_kw") / (case.given("inland.max_displacement_t") or case.mass_t) <= 0.75:
        return None
    return heel_at_most(curve, lever_m(case, turning_knm(case)), _OF_CRITICAL * critical_deg(case, curve.side))


def _bollard_pull_knm(case: Case) -> float:
    """3.3.2: Mt."""
    if (pull_t := case.given("inland.bollard_pull_t")) is not None:
        pull_kn = GRAVITY_M_S2 * float(pull_t)
    else:
        per_kw = 0.20 if case.figure("inland.nozzles") else 0.13 if case.mass_t < 30 else 0.16
        pull_kn = per_kw * needed(case.number("inland.power_kw") or None, "rules.inland.bollard_pull_t")
    return 1.1 * pull_kn * abs(case.number("inland.towing_point_z_m") - case.draught_m)


@curve_rule("towing", "Moment borne in a gust, towing", unit="kN·m", clause="Inland app. 3.3.1", curves=curves)
def towing(case: Case, curve: RightingCurve) -> Measure:
    moment_knm = dynamic_wind_knm(case) + _bollard_pull_knm(case)
    return borne(case, sudden_lever_m(curve, critical_deg(case, curve.side)), moment_knm)


@curve_rule("tug-heel", "Heel from a gust in a turn", unit="deg", clause="Inland app. 3.3.3", curves=curves)
def tug_heel(case: Case, curve: RightingCurve) -> Measure:
    """The text leaves open whether the sum strikes her suddenly. Here it does, which heels her further."""
    heeling_m, rest_deg = lever_m(case, dynamic_wind_knm(case) + turning_knm(case)), curve.heel_under(0)
    heel_deg = None if rest_deg is None else curve.swings_to(rest_deg, heeling_m)
    return Measure(heel_deg, 15, "at-most", heeling_m).capped(critical_deg(case, curve.side))
