"""The severe wind and rolling criterion of A.749 3.2.2, for whichever wind pressure and roll a rule set names."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from config.units import GRAVITY_M_S2
from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, Rule, at_least, curve_rule, heel_at_most
from onboard.stability.curve import RightingCurve
from onboard.stability.unknown import NotAssessedError, Unknown, known, needed

# Tables 3.2.2.3-1 to -4.
_X1 = (
    (2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5),
    (1.0, 0.98, 0.96, 0.95, 0.93, 0.91, 0.9, 0.88, 0.86, 0.82, 0.8),
)
_X2 = (0.45, 0.5, 0.55, 0.6, 0.65, 0.7), (0.75, 0.82, 0.89, 0.95, 0.97, 1.0)
_K = (0, 1, 1.5, 2, 2.5, 3, 3.5, 4), (1.0, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.7)
_S = (6, 7, 8, 12, 14, 16, 18, 20), (0.1, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035)

_GUST = 1.5
_MOST_STEADY_HEEL_DEG = 16.0
_AREA_ENDS_DEG = 50.0


def roll_deg(case: Case) -> float:
    """3.2.2.3: θ1, for a positive GM."""
    size, weather, draught_m = case.ship.ship, case.ship.weather, case.draught_m
    length_m, breadth_m = size.length_m, size.breadth_m
    if draught_m <= 0:
        raise NotAssessedError("The angle of roll needs a draught amidships above the baseline.")
    sharp = needed(weather.bilge, "weather.bilge") == "sharp"
    k = 0.7 if sharp else np.interp(100 * weather.bilge_keel_area_m2 / (length_m * breadth_m), *_K)
    x1 = np.interp(breadth_m / draught_m, *_X1)
    x2 = np.interp(case.block_coefficient, *_X2)
    r = 0.73 + 0.6 * (case.kg_m - draught_m) / draught_m
    c = 0.373 + 0.023 * breadth_m / draught_m - 0.043 * length_m / 100
    s = np.interp(2 * c * breadth_m / math.sqrt(case.afloat.gm_m), *_S)
    return float(109 * k * x1 * x2 * math.sqrt(max(r, 0) * s))


def weather_rules(
    pressure_pa: Callable[[Case], float], roll: Callable[[Case], float], *, heel_clause: str, area_clause: str
) -> tuple[Rule, Rule]:
    def steady_lever_m(case: Case) -> float:
        """3.2.2.2: lw1."""
        side = case.windage()
        arm_m = side.centre_m - case.draught_m / 2
        return pressure_pa(case) * side.area_m2 * arm_m / (1000 * GRAVITY_M_S2 * case.mass_t)

    @curve_rule("steady-wind-heel", "Heel in a steady wind", unit="deg", clause=heel_clause)
    def steady_heel(case: Case, curve: RightingCurve) -> Measure:
        heel = heel_at_most(curve, steady_lever_m(case), _MOST_STEADY_HEEL_DEG)
        if isinstance(curve.deck_edge_deg, Unknown) and not heel.is_met:
            return heel.capped(heel.limit)
        edge_deg = known(curve.deck_edge_deg)
        return heel.capped(None if edge_deg is None else 0.8 * edge_deg)

    @curve_rule("area-ratio", "Wind and rolling, b/a", unit="", clause=area_clause)
    def area_ratio(case: Case, curve: RightingCurve) -> Measure:
        steady_m = steady_lever_m(case)
        gust_m = _GUST * steady_m
        if case.afloat.gm_m <= 0:
            return replace(at_least(None, 1, gust_m), lack="With no positive GM she has no period of roll.")
        steady_deg, gust_deg = curve.heel_under(steady_m), curve.heel_under(gust_m)
        if steady_deg is None or gust_deg is None:
            return at_least(0.0, 1, gust_m)
        windward_deg = steady_deg - roll(case)
        if curve.at(windward_deg) > gust_m:
            return replace(at_least(None, 1, gust_m), lack="She capsizes as she rolls to windward.")
        end_deg = min(_AREA_ENDS_DEG, curve.end_deg, curve.falls_to(gust_m, beyond_deg=gust_deg))
        a = -curve.work(windward_deg, gust_deg, gust_m)
        b = curve.work(gust_deg, max(gust_deg, end_deg), gust_m)
        return at_least(b / max(a, 1e-9), 1, gust_m)

    return steady_heel, area_ratio
