"""The curve of righting levers to one side, and what the criteria read from it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from onboard.stability.solids import Floats
from onboard.stability.unknown import NotAssessedError, Unknown, known

Side = Literal["starboard", "port"]
SIGNS: dict[Side, int] = {"starboard": 1, "port": -1}

_STEP_DEG = 0.05  # Straight lines between levers this close lose less than 0.01 mm.
_NO_LEVER_M = 1e-7
_PEAK_SOUGHT_TO_DEG = 30.0  # No rule asks more of the peak than that it lies beyond this.


def first_zero(heels_deg: Floats, values: Floats) -> float | None:
    """The first heel at which a sampled curve is zero or more."""
    at = int((values >= 0).argmax()) if len(values) else None
    if at is None or not values[at] >= 0:
        return None
    if at == 0:
        return float(heels_deg[0])
    share = values[at] / (values[at] - values[at - 1])
    return float(heels_deg[at] + share * (heels_deg[at - 1] - heels_deg[at]))


@lru_cache(maxsize=8)
def fine_heels(to_deg: float) -> tuple[Floats, Floats]:
    """From `to_deg` one way to `to_deg` the other, with upright in the middle; and their sines."""
    half = np.linspace(0, to_deg, math.ceil(to_deg / _STEP_DEG - 1e-9) + 1)
    heels = np.concatenate([-half[:0:-1], half])
    return heels, np.sin(np.radians(heels))


@dataclass(frozen=True, eq=False)
class RightingCurve:
    """Heels are to this side, so a negative one is to the other. Levers are in metres, positive when righting."""

    side: Side
    known_to_deg: float
    levers_m: Floats
    """At `fine_heels(known_to_deg)`."""
    flooding_deg: float | Unknown | None = None
    """None if nothing floods."""
    deck_edge_deg: float | Unknown | None = None
    """None if the deck edge stays dry."""

    @classmethod
    def both(cls, levers_m: Floats, to_deg: float) -> tuple["RightingCurve", "RightingCurve"]:
        """From the levers to starboard at `fine_heels(to_deg)`."""
        return cls("starboard", to_deg, levers_m), cls("port", to_deg, -levers_m[::-1])

    def raised(self, rise_m: float) -> "RightingCurve":
        """With the centre of gravity that much higher."""
        return replace(self, levers_m=self.levers_m - rise_m * fine_heels(self.known_to_deg)[1])

    @cached_property
    def heels_deg(self) -> Floats:
        return fine_heels(self.known_to_deg)[0]

    @cached_property
    def end_deg(self) -> float:
        """A.749 3.6.2.8: the curve ends where she floods."""
        flooding_deg = known(self.flooding_deg)
        return math.inf if flooding_deg is None else flooding_deg

    @cached_property
    def rest_deg(self) -> float | None:
        """Her list or loll to this side; 0 if she does not lean this way; None if nothing stops her."""
        heels, levers = self._from(0)
        if levers[0] < -_NO_LEVER_M:
            return first_zero(heels, levers)
        if levers[0] > _NO_LEVER_M or levers[1] >= levers[0]:
            return 0.0
        return first_zero(heels[1:], levers[1:] - levers[0])

    @cached_property
    def vanishing_deg(self) -> float:
        """Where her range of stability ends. A later hump of the curve is of no use to her."""
        return 0.0 if self.rest_deg is None else self.falls_to(0, beyond_deg=self.rest_deg)

    def at(self, heel_deg: float) -> float:
        self._require(heel_deg)
        return float(np.interp(heel_deg, self.heels_deg, self.levers_m))

    def falls_to(self, lever_m: float, *, beyond_deg: float) -> float:
        """Where the curve comes back down to a lever; infinite if it is not seen to."""
        heels, levers = self._from(beyond_deg + _STEP_DEG)
        heel_deg = first_zero(heels, lever_m - levers)
        return math.inf if heel_deg is None else heel_deg

    def area(self, *, up_to_deg: float, from_deg: float = 0.0, above_m: float = 0.0) -> float:
        """In m·rad, from her list at the earliest to the end of the curve at the latest."""
        start, end = max(from_deg, self.rest_deg or 0.0), min(up_to_deg, self.end_deg)
        return self.work(start, end, above_m) if end > start else 0.0

    def work(self, from_deg: float, to_deg: float, above_m: float = 0.0) -> float:
        """The signed area between the curve and a constant lever, in m·rad."""
        self._require(from_deg)
        self._require(to_deg)
        start, end = np.interp((from_deg, to_deg), self.heels_deg, self._dynamic_m_deg)
        return math.radians(end - start - above_m * (to_deg - from_deg))

    def peak_deg(self, from_deg: float = 0.0) -> float:
        """The heel of the greatest lever within her range of stability, from `from_deg` on."""
        end_deg = min(self.end_deg, self.vanishing_deg)
        self._require(min(end_deg, _PEAK_SOUGHT_TO_DEG))
        heels, levers = self._from(from_deg)
        count = int(heels.searchsorted(end_deg, side="right"))
        if not count:
            return from_deg
        at = int(levers[:count].argmax())
        return min(end_deg, self.known_to_deg) if at == count - 1 else float(heels[at])

    def greatest_lever(self, *, from_deg: float) -> float:
        """A ship that has flooded or gone over before `from_deg` has no lever there."""
        if self.end_deg < from_deg:
            return 0.0
        lever_m = self.at(self.peak_deg(from_deg))
        return lever_m if self.vanishing_deg >= from_deg else min(lever_m, 0.0)

    def heel_under(self, lever_m: float) -> float | None:
        """Where a constant heeling lever is balanced; None if she floods or capsizes first.

        Negative if she still lists the other way.
        """
        heels, levers = self._from(0)
        if levers[0] > lever_m + _NO_LEVER_M:
            upright = len(heels) - 1
            return first_zero(self.heels_deg[upright::-1], lever_m - self.levers_m[upright::-1])
        heel_deg = first_zero(heels, levers - lever_m) if lever_m > 0 else self.rest_deg
        if heel_deg is None:
            self._require(min(self.end_deg, self.vanishing_deg, _PEAK_SOUGHT_TO_DEG))
        return heel_deg if heel_deg is not None and heel_deg <= min(self.end_deg, self.vanishing_deg) else None

    def capsizing_lever(self, from_deg: float) -> float:
        """The greatest constant lever that she survives when it strikes her at rest at this heel."""
        end_deg = min(self.end_deg, self.vanishing_deg, self.known_to_deg)
        if end_deg <= from_deg:
            return 0.0
        heels = np.append(self.heels_deg[(self.heels_deg > from_deg + _STEP_DEG) & (self.heels_deg < end_deg)], end_deg)
        self._require(from_deg)
        dynamic = np.interp(np.append(from_deg, heels), self.heels_deg, self._dynamic_m_deg)
        return max(float(((dynamic[1:] - dynamic[0]) / (heels - from_deg)).max()), 0.0)

    def swings_to(self, from_deg: float, lever_m: float) -> float | None:
        """How far a constant lever heels her when it strikes her at rest at this heel; None if nothing stops her."""
        if self.at(from_deg) >= lever_m:
            return from_deg
        heels = self._from(from_deg + _STEP_DEG / 100)[0]
        dynamic = np.interp(np.append(from_deg, heels), self.heels_deg, self._dynamic_m_deg)
        heel_deg = first_zero(heels, (dynamic[1:] - dynamic[0]) / (heels - from_deg) - lever_m)
        return heel_deg if heel_deg is not None and heel_deg <= min(self.end_deg, self.vanishing_deg) else None

    @cached_property
    def _dynamic_m_deg(self) -> Floats:
        levers = self.levers_m
        return np.asarray((levers.cumsum() - (levers + levers[0]) / 2) * (self.heels_deg[1] - self.heels_deg[0]))

    def _from(self, heel_deg: float) -> tuple[Floats, Floats]:
        at = self.heels_deg.searchsorted(heel_deg - 1e-9)
        return self.heels_deg[at:], self.levers_m[at:]

    def _require(self, heel_deg: float) -> None:
        if abs(heel_deg) > self.known_to_deg + 1e-9:
            raise NotAssessedError(f"Her GZ curve is known only to {self.known_to_deg:g}°.")


Curves = tuple[RightingCurve, RightingCurve]
"""Starboard, then port."""
