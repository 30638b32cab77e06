"""Dynamically supported craft in the displacement mode: IMO A.749(18), 4.8."""

import math
from collections.abc import Iterator

import numpy as np

from config.units import GRAVITY_M_S2
from onboard.stability.case import Case
from onboard.stability.criteria import hsc_hydrofoil
from onboard.stability.criteria.criterion import Measure, at_least, curve_rule, rule
from onboard.stability.criteria.is_passenger import crowding_lever_m
from onboard.stability.curve import RightingCurve

_PRESSURES_PA = (1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5), (46, 46, 50, 53, 56, 58, 60, 62, 64)  # Table 4.8.7.1.1.4


@rule("reserve-buoyancy", "Reserve of buoyancy", unit="%", clause="A.749 4.8.4.1")
def reserve_buoyancy(case: Case) -> Measure:
    return at_least(100 * (case.number("is-dsc.buoyant_volume_m3") * case.afloat.water_t_m3 / case.mass_t - 1), 100)


@curve_rule("inclination", "Inclination in still water", unit="deg", clause="A.749 4.8.5.1")
def inclination(case: Case, curve: RightingCurve) -> Measure:
    """In any direction: her heel with the passengers to one side, together with her trim."""
    lever_m = crowding_lever_m(case) if case.ship.ship.carries == "passengers" else 0.0
    slope = (case.afloat.at_rest or case.afloat.upright).trim_m / case.ship.ship.lpp_m
    if (heel_deg := curve.heel_under(lever_m)) is not None:
        heel_deg = math.degrees(math.atan(math.hypot(math.tan(math.radians(heel_deg)), slope)))
    return Measure(heel_deg, 8, "at-most", lever_m or None)


@curve_rule("capsizing-ratio", "Capsizing to wind moment", unit="", clause="A.749 4.8.7.1.1.3")
def capsizing_ratio(case: Case, curve: RightingCurve) -> Measure:
    """As in HSC annex 6, the arm is taken to half her draught."""
    side = case.windage()
    height_m, pressure_pa = side.centre_m - case.draught_m, case.given("is-dsc.wind_pressure_pa")
    if pressure_pa is None:
        is_tabled = height_m <= _PRESSURES_PA[0][-1]
        pressure_pa = np.interp(height_m, *_PRESSURES_PA) if is_tabled else case.number("is-dsc.wind_pressure_pa")
    moment_knm = 0.001 * float(pressure_pa) * side.area_m2 * (side.centre_m - case.draught_m / 2)
    return hsc_hydrofoil.capsizing_over(case, curve, moment_knm / (GRAVITY_M_S2 * case.mass_t))


def remarks(case: Case) -> Iterator[str]:
    if case.figure("is-dsc.hydrofoil") and case.given("is-dsc.wind_pressure_pa") is None:
        yield (
            "The wind pressures of A.749 table 4.8.7.1.1.4 are only 46 to 64 Pa, and do not hold everywhere. "
            "Give that of her permit as rules.is-dsc.wind_pressure_pa."
        )
