"""What passenger ships must meet in addition: IMO A.749(18), 3.1.2.5 and 3.1.2.6."""

from config.units import KNOT_M_S
from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, curve_rule, heel_at_most
from onboard.stability.curve import RightingCurve
from onboard.stability.unknown import needed


def crowding_lever_m(case: Case) -> float:
    return needed(case.ship.passengers.crowding_moment_tm, "passengers.crowding_moment_tm") / case.mass_t


@curve_rule("crowding-heel", "Heel from crowding", unit="deg", clause="A.749 3.1.2.5")
def crowding_heel(case: Case, curve: RightingCurve) -> Measure:
    return heel_at_most(curve, crowding_lever_m(case), 10)


@curve_rule("turning-heel", "Heel in a turn", unit="deg", clause="A.749 3.1.2.6")
def turning_heel(case: Case, curve: RightingCurve) -> Measure:
    size = case.ship.ship
    speed_m_s = needed(size.service_speed_kn, "ship.service_speed_kn") * KNOT_M_S
    return heel_at_most(curve, abs(0.02 * speed_m_s**2 / size.length_m * (case.kg_m - case.draught_m / 2)), 10)
