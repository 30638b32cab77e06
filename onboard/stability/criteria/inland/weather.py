"""What every vessel must meet: appendix 1.2, 2 and 4."""

import math

import numpy as np

from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, at_least, curve_rule, rule
from onboard.stability.criteria.inland.angles import critical_deg, curves, real_curves, zone_1_critical_deg
from onboard.stability.criteria.inland.moments import borne, dynamic_wind_knm, sudden_lever_m
from onboard.stability.curve import RightingCurve
from onboard.stability.unknown import NotAssessedError

# 4.2.2. Our copy repeats 3.00 at n1 = 2; 3.30 lies on the curve of the rest, and rolls her further.
_M0 = (0.1, 0.15, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3), (0.42, 0.52, 0.78, 1.38, 1.94, 2.4, 3, 3.3, 3.5, 3.6)
_M2 = (2.5, 3, 3.5, 4, 5, 6, 7, 8, 9, 10), (1, 0.9, 0.81, 0.78, 0.81, 0.87, 0.92, 0.96, 0.99, 1)  # 4.2.3
_ROLL_DEG = (0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6), (9, 10, 13, 17, 20, 23, 24)  # 4.2.1


@rule("gm", "GM", unit="m", clause="Inland app. 1.2.1")
def metacentric_height(case: Case) -> Measure:
    return at_least(case.afloat.gm_m, 0.0)


@curve_rule("weather", "Moment borne in a gust", unit="kN·m", clause="Inland app. 2.1", curves=curves)
def weather(case: Case, curve: RightingCurve) -> Measure:
    return borne(case, sudden_lever_m(curve, critical_deg(case, curve.side)), dynamic_wind_knm(case))


@curve_rule("weather-rolling", "Moment borne as she rolls", unit="kN·m", clause="Inland app. 4.1.4", curves=real_curves)
def weather_rolling(case: Case, curve: RightingCurve) -> Measure:
    if case.afloat.gm_m <= 0:
        return borne(case, 0.0, dynamic_wind_knm(case))
    lever_m = sudden_lever_m(curve, zone_1_critical_deg(case, curve.side), _roll_deg(case))
    return borne(case, lever_m, dynamic_wind_knm(case))


def _roll_deg(case: Case) -> float:
    """4.2, where GM is not corrected for free surfaces."""
    breadth_m, solid_gm_m = case.ship.ship.breadth_m, case.afloat.gm_m + case.afloat.free_surface_m
    if case.draught_m <= 0:
        raise NotAssessedError("The angle of roll needs a draught amidships above the baseline.")
    n1 = breadth_m * solid_gm_m / (max(case.kg_m, 1e-9) * case.mass_t ** (1 / 3))
    m = 0.66 * np.interp(n1, *_M0) / math.sqrt(solid_gm_m) * np.interp(breadth_m / case.draught_m, *_M2)
    return float(np.interp(m, *_ROLL_DEG)) * min(0.75 + 5 * case.number("inland.bilge_radius_m") / breadth_m, 1)
