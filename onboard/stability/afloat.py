"""A loaded ship at rest: all that the criteria need, whatever it was computed from."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Protocol

import numpy as np

from config.errors import OnboardError
from onboard.stability.curve import Curves
from onboard.stability.solids import Floats, earth_axes
from onboard.stability.spline import Spline
from onboard.stability.unknown import Unknown
from onboard.stability.weights import Weight


class NoEquilibriumError(OnboardError):
    """She sinks or goes over, which fails; or no answer was found, which is not assessed."""

    def __init__(self, reason: str, status: Literal["fail", "not-assessed"]) -> None:
        super().__init__(reason)
        self.status = status


@dataclass(frozen=True)
class Position:
    """Draughts are on the centreline at the perpendiculars."""

    draught_aft_m: float
    draught_fwd_m: float
    heel_deg: float

    @property
    def draught_mid_m(self) -> float:
        return (self.draught_aft_m + self.draught_fwd_m) / 2

    @property
    def trim_m(self) -> float:
        return self.draught_aft_m - self.draught_fwd_m

    def axes(self, lpp_m: float) -> Floats:
        """The earth's, as `earth_axes` gives them."""
        heel_rad = math.radians(self.heel_deg)
        return earth_axes(np.array([heel_rad]), np.array([math.atan(self.trim_m / lpp_m * math.cos(heel_rad))]))

    def heights_m(self, points: Floats, lpp_m: float) -> Floats:
        """Of points in the ship's axes, above the sea."""
        return np.asarray((points - (0, 0, self.draught_aft_m)) @ self.axes(lpp_m)[0, 2])


@dataclass(frozen=True)
class Afloat:
    total: Weight
    water_t_m3: float
    gm_m: float
    free_surface_m: float
    """What slack liquids have taken from GM."""
    upright: Position
    at_rest: Position | None
    """None if no heel is found to balance her."""
    curves: Curves | Unknown
    cautions: tuple[str, ...] = ()
    waterplane_m2: float | None = None
    """Upright, where her hull gives it."""
    solved: Spline | None = field(default=None, compare=False)
    """The sweep's table by heel, where she was floated on her hull."""

    def raised(self, rise_m: float) -> "Afloat":
        """With the centre of gravity that much higher, at the same draughts."""
        curves = self.curves
        return replace(
            self,
            total=replace(self.total, vcg_m=self.total.vcg_m + rise_m),
            gm_m=self.gm_m - rise_m,
            curves=curves if isinstance(curves, Unknown) else (curves[0].raised(rise_m), curves[1].raised(rise_m)),
        )


class Form(Protocol):
    """What floats a loading: her hull, or her booklet. Both methods raise NoEquilibriumError."""

    def levers(self, weights: Sequence[Weight], water_t_m3: float, heels_deg: Floats) -> Floats:
        """Of buoyancy to starboard of weight."""

    def afloat(self, weights: Sequence[Weight], water_t_m3: float) -> Afloat: ...


def resting_heel_deg(curves: Curves) -> float | None:
    """Positive to starboard. A ship that could loll either way is shown to starboard."""
    starboard, port = (curve.rest_deg for curve in curves)
    if starboard is None or port is None:
        return None
    return starboard if starboard >= port - 1e-3 else -port
