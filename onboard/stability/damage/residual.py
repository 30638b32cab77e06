"""A flooded ship's curve to one side, read from where she comes to rest."""

import math
from dataclasses import dataclass
from functools import cached_property

from onboard.stability.afloat import Afloat, Position
from onboard.stability.curve import SIGNS, RightingCurve, first_zero
from onboard.stability.unknown import known

_LOLL_SOUGHT_TO_DEG = 20.0


@dataclass(frozen=True, eq=False)
class Residual:
    """Her curve to one side, beyond the angle of equilibrium."""

    curve: RightingCurve
    from_deg: float
    """Negative if she lists the other way."""

    @classmethod
    def both(cls, afloat: Afloat) -> tuple["Residual", ...]:
        """Of a ship that has come to rest."""
        heel_deg = afloat.at_rest.heel_deg if afloat.at_rest else 0.0
        return tuple(cls(curve, _rest_deg(curve, SIGNS[curve.side] * heel_deg)) for curve in known(afloat.curves))

    @cached_property
    def to_deg(self) -> float:
        """Where the lever turns negative, an unprotected opening goes under, or the known curve ends."""
        curve = self.curve
        end_deg = min(curve.falls_to(0, beyond_deg=self.from_deg), curve.end_deg, curve.known_to_deg)
        return max(end_deg, self.from_deg)

    @property
    def range_deg(self) -> float:
        return self.to_deg - self.from_deg

    def area(self, up_to_deg: float) -> float:
        return self.curve.work(self.from_deg, max(min(up_to_deg, self.to_deg), self.from_deg))

    def greatest_lever_m(self, up_to_deg: float = math.inf) -> float:
        heels, end_deg = self.curve.heels_deg, min(up_to_deg, self.to_deg)
        return float(self.curve.levers_m[(heels > self.from_deg) & (heels <= end_deg)].max(initial=0))


def _rest_deg(curve: RightingCurve, list_deg: float) -> float:
    """A ship that lolls has a rest on her high side too."""
    if curve.rest_deg or list_deg >= 0:
        return curve.rest_deg or 0.0
    dip_deg = curve.falls_to(0, beyond_deg=list_deg)
    beyond = (curve.heels_deg > dip_deg) & (curve.heels_deg <= _LOLL_SOUGHT_TO_DEG)
    return first_zero(curve.heels_deg[beyond], curve.levers_m[beyond]) or list_deg


@dataclass(frozen=True)
class Settled:
    afloat: Afloat
    rests: tuple[Position, ...]
    """How she lies; and then, if she lolls, how she may lie to the other side."""
