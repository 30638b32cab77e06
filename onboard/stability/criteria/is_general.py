"""General intact stability criteria for all ships: IMO A.749(18), 3.1.2."""

from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, at_least, curve_rule, rule
from onboard.stability.curve import RightingCurve


@curve_rule("area-0-30", "Area to 30°", unit="m·rad", clause="A.749 3.1.2.1")
def area_to_30(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.area(up_to_deg=30), 0.055)


@curve_rule("area-0-40", "Area to 40°", unit="m·rad", clause="A.749 3.1.2.1")
def area_to_40(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.area(up_to_deg=40), 0.09)


@curve_rule("area-30-40", "Area from 30° to 40°", unit="m·rad", clause="A.749 3.1.2.1")
def area_30_to_40(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.area(from_deg=30, up_to_deg=40), 0.03)


@curve_rule("gz-at-30", "GZ at 30° or beyond", unit="m", clause="A.749 3.1.2.2")
def lever_from_30(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.greatest_lever(from_deg=30), 0.20)


@curve_rule("angle-of-max-gz", "Angle of greatest GZ", unit="deg", clause="A.749 3.1.2.3")
def angle_of_peak(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.peak_deg(), 25)


@rule("gm", "GM", unit="m", clause="A.749 3.1.2.4")
def metacentric_height(case: Case) -> Measure:
    return at_least(case.afloat.gm_m, 0.15)
