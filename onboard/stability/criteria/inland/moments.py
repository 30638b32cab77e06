"""The heeling moments of the appendix, in kN·m, and those that she can bear."""

from dataclasses import replace

import numpy as np

from config.units import GRAVITY_M_S2
from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, at_least
from onboard.stability.criteria.inland.vessel import needed_of_zone, zone
from onboard.stability.curve import RightingCurve

_HEIGHTS_M = (1, 2, 3, 4, 5, 6)
_PRESSURES_PA = {2: (232, 279, 318, 345, 369, 388), 3: (178, 217, 247, 269, 286, 302)}  # 2.3
_SHARES = {"solid": 1.0, "round": 0.6, "rail": 0.2, "meshed-rail": 0.6, "lattice": 0.5}  # 2.3


def windage(case: Case) -> tuple[float, float]:
    """Aw, and z above the water."""

    def find() -> tuple[float, float]:
        side = case.windage()
        parts = [(side.area_m2, side.centre_m)]
        parts += [(_SHARES[each.kind] * each.area_m2, each.centre_z_m) for each in case.given("inland.windage") or ()]
        area_m2 = sum(area for area, _ in parts)
        return area_m2, sum(area * centre for area, centre in parts) / area_m2 - case.draught_m

    return case.remembered("inland windage", find)


def _pressure_pa(case: Case) -> float:
    """Zone 1 takes that of zone 2 (4.1.3). To hold the last value above the table would err on the unsafe side."""
    height_m = windage(case)[1]
    tabled_pa = float(np.interp(height_m, _HEIGHTS_M, _PRESSURES_PA[max(zone(case), 2)]))
    return tabled_pa if height_m <= _HEIGHTS_M[-1] else max(needed_of_zone(case, "high_wind_pressure_pa"), tabled_pa)


def dynamic_wind_knm(case: Case) -> float:
    """2.3: Mwd."""
    area_m2, height_m = windage(case)
    return 0.001 * _pressure_pa(case) * area_m2 * height_m


def static_wind_knm(case: Case) -> float:
    """3.1.3: Mwst."""
    area_m2, height_m = windage(case)
    return 0.001 * _pressure_pa(case) / 2 * area_m2 * (height_m + case.draught_m / 2)


def full_speed_m_s(case: Case) -> float:
    return case.number("inland.full_speed_km_h") / 3.6


def turning_knm(case: Case, of_full_speed: float = 1.0) -> float:
    """3.1.4: Mcf."""
    if not (speed_m_s := of_full_speed * full_speed_m_s(case)):
        return 0.0
    arm_m = abs(case.kg_m - case.draught_m / 2)
    return case.number("inland.turning_coefficient") * case.mass_t * speed_m_s**2 * arm_m / case.ship.ship.length_m


def lever_m(case: Case, moment_knm: float) -> float:
    return moment_knm / (GRAVITY_M_S2 * case.mass_t)


def borne(case: Case, permissible_m: float, moment_knm: float) -> Measure:
    """Mperm, from its lever, against a heeling moment."""
    return at_least(GRAVITY_M_S2 * case.mass_t * permissible_m, moment_knm, lever_m(case, moment_knm))


def sudden_lever_m(curve: RightingCurve, to_deg: float, roll_deg: float = 0.0) -> float:
    """The greatest that may strike her, as she lies or at the end of a roll to windward, and heel her no further."""
    rest_deg = curve.heel_under(0)
    if rest_deg is None or rest_deg >= to_deg:
        return 0.0
    return replace(curve, flooding_deg=to_deg).capsizing_lever(rest_deg - roll_deg)
