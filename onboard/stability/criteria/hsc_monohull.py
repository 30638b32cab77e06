"""Intact stability of monohull high-speed craft: HSC annex 8, section 1, and 2.11."""

from onboard.stability.case import Case
from onboard.stability.criteria import hsc, weather
from onboard.stability.criteria.criterion import Measure, at_least, curve_rule
from onboard.stability.curve import RightingCurve

steady_heel, area_ratio = weather.weather_rules(
    lambda case: hsc.wind_pressure_pa(case, 500),
    lambda case: case.ship.weather.roll_deg or weather.roll_deg(case),
    heel_clause="HSC annex 8, 1.1",
    area_clause="HSC annex 8, 1.1",
)


@curve_rule("area-to-peak", "Area to greatest GZ", unit="m·rad", clause="HSC annex 8, 1.2")
def area_to_peak(case: Case, curve: RightingCurve) -> Measure:
    angle_deg = min(max(curve.peak_deg(), 15), 30)
    return at_least(curve.area(up_to_deg=angle_deg), 0.055 + 0.001 * (30 - angle_deg))


@curve_rule("angle-of-max-gz", "Angle of greatest GZ", unit="deg", clause="HSC annex 8, 1.5")
def angle_of_peak(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.peak_deg(), 15)
