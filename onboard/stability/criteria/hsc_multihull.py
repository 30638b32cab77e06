"""Intact stability of multihull high-speed craft: HSC annex 7, sections 1 and 3, and 2.11."""

from config.units import GRAVITY_M_S2
from onboard.stability.case import Case
from onboard.stability.criteria import hsc
from onboard.stability.criteria.criterion import Measure, at_least, curve_rule, heel_at_most
from onboard.stability.criteria.is_passenger import crowding_lever_m
from onboard.stability.curve import RightingCurve
from onboard.stability.unknown import needed


def gust_lever_m(case: Case) -> float:
    """Annex 7, 1.3: HL2."""
    draught_m = needed(case.ship.ship.lightest_draught_m, "ship.lightest_draught_m")
    pressure_pa, side = hsc.wind_pressure_pa(case, 500), case.windage(draught_m)
    return 1.5 * pressure_pa * side.area_m2 * (side.centre_m - draught_m / 2) / (9800 * case.mass_t)


def turning_lever_m(case: Case) -> float:
    """Annex 7, 1.4.2."""
    speed_m_s = hsc.turning_speed_m_s(case)
    radius_m = needed(case.ship.limits.turning_radius_m, "limits.turning_radius_m")
    return abs(speed_m_s**2 / (GRAVITY_M_S2 * radius_m) * (case.kg_m - case.draught_m / 2))


@curve_rule("area-to-peak", "Area to greatest GZ", unit="m·rad", clause="HSC annex 7, 1.1")
def area_to_peak(case: Case, curve: RightingCurve) -> Measure:
    angle_deg = min(curve.peak_deg(), 30)
    # The limit has no value at 0°, where the area is nil and fails whatever stands in.
    return at_least(curve.area(up_to_deg=angle_deg), 0.055 * 30 / max(angle_deg, 0.1))


@curve_rule("angle-of-max-gz", "Angle of greatest GZ", unit="deg", clause="HSC annex 7, 1.2")
def angle_of_peak(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.peak_deg(), 10)


@curve_rule("gust-heel", "Heel in a gust", unit="deg", clause="HSC annex 7, 3.2.1")
def gust_heel(case: Case, curve: RightingCurve) -> Measure:
    return heel_at_most(curve, gust_lever_m(case), 10)


@curve_rule("residual-area", "Residual area in waves", unit="m·rad", clause="HSC annex 7, 1.5")
def residual_area(case: Case, curve: RightingCurve) -> Measure:
    crowding_m = 0.0 if case.ship.ship.carries == "cargo" else crowding_lever_m(case)
    lever_m = gust_lever_m(case) + max(crowding_m, turning_lever_m(case))
    if (heel_deg := curve.heel_under(lever_m)) is None:
        return at_least(0.0, 0.028, lever_m)
    return at_least(curve.work(heel_deg, min(heel_deg + hsc.roll_deg(case), curve.end_deg), lever_m), 0.028, lever_m)
