"""Seagoing pontoons: IMO A.749(18), 4.7."""

from collections.abc import Iterator

import numpy as np

from config.units import GRAVITY_M_S2
from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, at_least, curve_rule, heel_at_most
from onboard.stability.curve import RightingCurve
from onboard.stability.immersion import immersion_deg, mirrored, upright_heights_m
from onboard.stability.unknown import NotAssessedError

_WIND_KPA = 0.54


@curve_rule("area-to-peak", "Area to greatest GZ", unit="m·rad", clause="A.749 4.7.3.1")
def area_to_peak(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.area(up_to_deg=curve.peak_deg()), 0.08)


@curve_rule("wind-heel", "Heel in wind", unit="deg", clause="A.749 4.7.3.2")
def wind_heel(case: Case, curve: RightingCurve) -> Measure:
    side, size = case.windage(), case.ship.ship
    lever_m = _WIND_KPA * side.area_m2 * (side.centre_m - case.draught_m / 2) / (GRAVITY_M_S2 * case.mass_t)
    corners = [(x, size.breadth_m / 2, size.depth_m) for x in (0.0, size.lpp_m)]

    def half_freeboard_deg() -> float | None:
        edge = np.array(mirrored(case.ship.weather.deck_edge or corners))
        edge[:, 2] -= upright_heights_m(case, edge.tolist()) / 2
        return immersion_deg(case, curve.side, edge.tolist())

    return heel_at_most(curve, lever_m, case.remembered(("half freeboard", curve.side), half_freeboard_deg) or 0.0)


@curve_rule("range", "Range of stability", unit="deg", clause="A.749 4.7.3.3")
def range_of_stability(case: Case, curve: RightingCurve) -> Measure:
    end_deg = min(curve.vanishing_deg, curve.end_deg)
    least_deg = float(np.interp(case.ship.ship.length_m, (100, 150), (20, 15)))
    found = at_least(max(min(end_deg, curve.known_to_deg) - (curve.rest_deg or 0.0), 0.0), least_deg)
    if end_deg > curve.known_to_deg and not found.is_met:
        raise NotAssessedError(f"Her GZ curve is known only to {curve.known_to_deg:g}°.")
    return found


def remarks(case: Case) -> Iterator[str]:
    size = case.ship.ship
    if size.breadth_m / size.depth_m <= 3 or case.block_coefficient < 0.9:
        yield "A pontoon normally has a block coefficient of 0.9 or more, and B/D above 3 (A.749 4.7.1). She has not."
