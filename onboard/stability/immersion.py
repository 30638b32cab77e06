"""Where points of the ship stand against the sea, as she lies and as she heels."""

from collections.abc import Sequence

import numpy as np

from onboard.stability.afloat import Afloat
from onboard.stability.case import Case
from onboard.stability.curve import SIGNS, Side, fine_heels, first_zero
from onboard.stability.solids import Floats
from onboard.stability.sweep import TRIM, WATERLINE
from onboard.stability.unknown import NotAssessedError, known

Points = Sequence[Sequence[float]]


def mirrored(points: Points) -> tuple[tuple[float, ...], ...]:
    return tuple((x, side * y, z) for x, y, z in points for side in (1, -1))


def deepest_draught_m(case: Case) -> float:
    """Amidships. A list lifts the centreline of most hulls, and must not hide an overload."""
    return max(case.draught_m, (case.afloat.at_rest or case.afloat.upright).draught_mid_m)


def least_height_m(case: Case, points: Points) -> float:
    """Above the sea, with her list and trim."""
    if (position := case.afloat.at_rest) is None:
        raise NotAssessedError("She finds no rest.")
    return float(position.heights_m(np.array(points), case.ship.ship.lpp_m).min())


def upright_heights_m(case: Case, points: Points) -> Floats:
    return case.afloat.upright.heights_m(np.array(points), case.ship.ship.lpp_m)


def immersion_deg(case: Case, side: Side, points: Points) -> float | None:
    """The heel at which the first of them goes under."""
    heels_deg, heights_m = _heights_m(case.afloat, case.ship.ship.lpp_m, side, points)
    return first_zero(heels_deg, -heights_m.min(axis=0))


def emergence_deg(case: Case, side: Side, points: Points) -> float | None:
    """The heel at which the first of them comes out of the water."""
    heels_deg, heights_m = _heights_m(case.afloat, case.ship.ship.lpp_m, side, points)
    return first_zero(heels_deg, heights_m.max(axis=0))


def _heights_m(afloat: Afloat, lpp_m: float, side: Side, points: Points) -> tuple[Floats, Floats]:
    """Shaped (point, heel). With no hull, she turns about the middle of her waterline, as a wall side does."""
    x, y, z = np.array(points, dtype=np.float64).T[..., None]
    heels = fine_heels(90.0 if afloat.solved is None else known(afloat.curves)[0].known_to_deg)[0]
    heels = heels[len(heels) // 2 :]
    heels_rad = SIGNS[side] * np.radians(heels)
    if afloat.solved is None:
        above_m = z - afloat.upright.draught_aft_m + x * afloat.upright.trim_m / lpp_m
        return heels, y * np.sin(heels_rad) + above_m * np.cos(heels_rad)
    waterlines, trims = afloat.solved(SIGNS[side] * heels, slice(WATERLINE, TRIM + 1)).T
    return heels, x * np.sin(trims) + np.cos(trims) * (y * np.sin(heels_rad) + z * np.cos(heels_rad)) - waterlines
