"""Formulas for the polar classes: her draughts at the ice waterlines' stations, and the shocks of ice."""

import statistics
from collections import deque
from collections.abc import Sequence

import numpy as np

from config.limits import HerLimit
from config.ship import Ship
from config.ship_watch import Accelerometer
from config.units import GRAVITY_M_S2
from onboard.stability.afloat import Position
from onboard.watch.departure.waterline import Measurement, Reading, Waterline, fitted
from onboard.watch.limits.probe import Absent, Found, Probe, View, loss_of

_PEAK_S = 10.0
_STEADY_S = 30.0
"""What stands for so long is gravity or her list, and no shock."""
_SHOCKS = {"z": (2.5, (0.4, 0.2, 1.3)), "y": (3.0, (0.5, 0.25, 1.5))}
"""RS XVII 1.3.6.3 and 1.3.6.4: the factor, and Fx aft, amidships and forward."""


class Draught(Probe):
    """By her gauges; what they do not show is as computed for her loading."""

    unit = "m"

    def __init__(self, ship: Ship, share_of_length: float) -> None:
        self._ship, self._share = ship, share_of_length
        self._fitted: tuple[object, Waterline | None] = (None, None)

    def read(self, view: View) -> Found:
        turn, judged, now = view.turn, view.judged, view.judged.now
        at = {f"draught.{each.id}": each.point for each in self._ship.draught_gauges}
        values = {signal: turn.value(signal) for signal in at if signal in turn.signals}
        if None in values.values():
            return loss_of(turn, *values)
        readings = tuple(
            Reading(key, at[key][0], at[key][1], value) for key, value in values.items() if value is not None
        )
        computed = None
        if not (judged.is_in_doubt or judged.spent or now.draught_aft_m is None or now.draught_fwd_m is None):
            computed = Position(now.draught_aft_m, now.draught_fwd_m, now.heel_deg or 0.0)
        line = self._gauged(readings, computed) if readings else None
        if line and (line.has_trim or computed):
            basis = "by her gauges" if line.has_trim else "by her gauges, at her computed trim"
            return self._at_station(line.position, basis)
        if computed is None:
            return Found(None, "no gauges show her trim, and her loading is not known")
        return self._at_station(computed, "as computed for her loading")

    def _gauged(self, readings: tuple[Reading, ...], computed: Position | None) -> Waterline | None:
        if (readings, computed) != self._fitted[0]:
            line = fitted(Measurement("gauges", readings), computed or Position(0.0, 0.0, 0.0), self._ship.ship)
            self._fitted = ((readings, computed), line)
        return self._fitted[1]

    def _at_station(self, position: Position, basis: str) -> Found:
        aft_m, fwd_m = position.draught_aft_m, position.draught_fwd_m
        return Found(round(aft_m + self._share * (fwd_m - aft_m), 3), basis)


class _Shock(Probe):
    """The highest departure from the steady reading in the last few seconds."""

    unit = "g"

    def __init__(self, sensor: Accelerometer, axis: str, times: float | None) -> None:
        self.place, self.signals, self.times = sensor.id, (f"accel.{sensor.id}.{axis}",), times
        self._steady_samples = _STEADY_S * sensor.rate_hz
        self._steady_g: float | None = None
        self._peaks: deque[tuple[float, float]] = deque()
        """When, and how high. Each is lower than the one before."""

    def hear(self, signal: str, samples: Sequence[float], at_s: float) -> None:
        steady_g = statistics.median(samples) if self._steady_g is None else self._steady_g
        peak_g = max(max(samples) - steady_g, steady_g - min(samples))
        share = min(len(samples) / self._steady_samples, 1)
        self._steady_g = steady_g + share * (statistics.fmean(samples) - steady_g)
        while self._peaks and self._peaks[-1][1] <= peak_g:
            self._peaks.pop()
        self._peaks.append((at_s, peak_g))
        self._forget(at_s)

    def read(self, view: View) -> Found:
        if view.turn.value(self.signals[0]) is None or not self._peaks:
            return loss_of(view.turn, *self.signals)
        self._forget(view.turn.now.mono_s)
        return Found(round(self._peaks[0][1], 3), f"the peak of the last {_PEAK_S:g} s")

    def _forget(self, now_s: float) -> None:
        while len(self._peaks) > 1 and self._peaks[0][0] < now_s - _PEAK_S:
            self._peaks.popleft()


def shocks(axis: str, limit: HerLimit, ship: Ship) -> list[Probe]:
    """Along her length the figure is in g already; otherwise it is the force of the ice, in MN."""
    probes: list[Probe] = []
    for sensor in ship.accelerometers:
        times = None if limit.missing else 1.0
        if axis in _SHOCKS and not limit.missing:
            factor, (aft, amidships, forward) = _SHOCKS[axis]
            along = (forward if limit.figures["breaks_ice_astern"] else aft, amidships, forward)
            f_x = float(np.interp(sensor.point[0] / ship.ship.lpp_m, (0, 0.5, 1), along))
            times = factor * f_x * 1000 / limit.figures["ice_displacement_t"] / GRAVITY_M_S2
        probes.append(_Shock(sensor, axis, times))
    return probes or [Absent("the ship file lists no accelerometer", "g")]
