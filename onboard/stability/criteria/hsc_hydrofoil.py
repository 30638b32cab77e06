"""Intact stability of hydrofoil craft while hull-borne: HSC 2.3.1, annex 6, 1.1, and 2.11."""

from config.units import GRAVITY_M_S2
from onboard.stability.case import Case
from onboard.stability.criteria import hsc
from onboard.stability.criteria.criterion import Measure, at_least, curve_rule, heel_at_most
from onboard.stability.curve import RightingCurve


def wind_lever_m(case: Case) -> float:
    """Annex 6, 1.1.4. Its arm ends at the waterline; that of the other annexes is longer, and is taken here too."""
    side = case.windage()
    moment_knm = 0.001 * hsc.wind_pressure_pa(case, 750) * side.area_m2 * (side.centre_m - case.draught_m / 2)
    return moment_knm / (GRAVITY_M_S2 * case.mass_t)


@curve_rule("turning-heel", "Heel in a turn", unit="deg", clause="HSC 2.3.1; annex 6, 1.1.2")
def turning_heel(case: Case, curve: RightingCurve) -> Measure:
    moment_knm = 0.196 * hsc.turning_speed_m_s(case) ** 2 / case.ship.ship.length_m * case.mass_t * case.kg_m
    return heel_at_most(curve, moment_knm / (GRAVITY_M_S2 * case.mass_t), 10)


@curve_rule("wind-heel", "Heel in wind", unit="deg", clause="HSC 2.3.1; annex 6, 1.1.4")
def wind_heel(case: Case, curve: RightingCurve) -> Measure:
    return heel_at_most(curve, wind_lever_m(case), 10)


@curve_rule("capsizing-ratio", "Capsizing to wind moment", unit="", clause="HSC annex 6, 1.1.3")
def capsizing_ratio(case: Case, curve: RightingCurve) -> Measure:
    return capsizing_over(case, curve, wind_lever_m(case))


def capsizing_over(case: Case, curve: RightingCurve, lever_m: float) -> Measure:
    """1.1.5: the wind strikes at the end of a roll to windward."""
    rest_deg = curve.heel_under(0)
    capsizing_m = 0.0 if rest_deg is None else curve.capsizing_lever(rest_deg - hsc.roll_deg(case))
    return at_least(capsizing_m / lever_m, 1, lever_m)
