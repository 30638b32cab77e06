"""Her speed, the weather and her accelerations, judged together and summed up for each voyage."""

import math
from typing import Any

from config.ship import Ship
from logbook.entry import Entry
from onboard.watch.exceedances import Exceedances
from onboard.watch.horizontal import Horizontal
from onboard.watch.round import Instant, Round
from onboard.watch.speed import Speed
from onboard.watch.speed_table import SpeedTable
from onboard.watch.stream import MEASURE_EVERY_S
from onboard.watch.summary import Summary
from onboard.watch.vertical import Vertical
from onboard.watch.voyage import Voyage
from onboard.watch.weather import Weather


class Motion:
    def __init__(self, ship: Ship) -> None:
        # The limits are for the centre of gravity, so the sensor nearest to it is the one judged (HSC 17.1).
        centre = (ship.lightship.lcg_m, ship.lightship.tcg_m, ship.lightship.vcg_m)
        sensor = min(ship.accelerometers, key=lambda each: math.dist(each.point, centre), default=None)
        self._table = SpeedTable(ship.limits)
        self.weather = Weather(ship.limits, self._table.rows)
        self._speed = Speed(self._table, self.weather.waves)
        self._vertical = Vertical(ship, sensor, self._table, self.weather.waves)
        self._horizontal = Horizontal(ship, sensor)
        self._exceedances, self._summary = Exceedances(), Summary(ship)
        self._measured_s = -math.inf
        self.streams = dict(self._horizontal.streams)
        """By signal."""
        if self._vertical.signal:
            self.streams[self._vertical.signal] = self._vertical.stream

    @property
    def last_voyage(self) -> dict[str, Any] | None:
        return self._summary.last

    def restore(self, entry: Entry, now: Instant) -> None:
        self.weather.restore(entry, now)
        self._exceedances.restore(entry)
        self._summary.restore(entry)

    def step(self, turn: Round, voyage: Voyage, *, last: bool) -> None:
        exceedances, heave = self._exceedances, self._vertical.heave
        if voyage.began:
            exceedances.counts = {}
            self._summary.begin(turn, heave.slams_ever, seen=voyage.departed)
        excesses = [*self.weather.step(turn, voyage), *self._speed.step(turn, voyage)]
        if turn.now.has_passed(MEASURE_EVERY_S, self._measured_s) or voyage.arrived or last:
            self._measured_s = turn.now.mono_s
            self._vertical.measure(turn, voyage, last=last)
            self._horizontal.measure(turn, voyage)
        excesses += [*self._vertical.step(turn, voyage), *self._horizontal.step(turn, voyage)]
        exceedances.step(turn, excesses, self._speed.speed_kn, self.weather.waves.value)
        if voyage.arrived or last:
            exceedances.close_all(turn, watch_ends=last)
        if voyage.mode == "sea":
            self._summary.note(turn, self._figures(), self._watched())
        elif voyage.arrived:
            self._summary.end(turn, exceedances.counts, heave.slams_ever)
            exceedances.counts = {}

    def state(self) -> dict[str, Any]:
        return {**self._vertical.state(), **self._horizontal.state(), **self._speed.state(), **self.weather.state()}

    def _figures(self) -> dict[str, float | None]:
        return {
            "speed_kn": self._speed.speed_kn,
            "wave_height_m": self.weather.waves.value,
            "wind_m_s": self.weather.wind.value,
            "a100_g": self._vertical.figures.a100_g if self._vertical.figures else None,
            "horizontal_g": self._horizontal.latest_g,
        }

    def _watched(self) -> dict[str, bool]:
        """Of each limit that she has, whether it is being assessed."""
        waves, wind = self.weather.waves, self.weather.wind
        limits = (
            ("speed", bool(self._table.rows), self._speed.lack is None),
            ("wave_height", waves.permit is not None, waves.value is not None),
            ("wind", wind.permit is not None, wind.value is not None),
            ("vertical_acceleration", self._vertical.limit_g is not None, self._vertical.lack is None),
            ("horizontal_acceleration", self._horizontal.is_required, self._horizontal.lack is None),
        )
        return {name: watched for name, applies, watched in limits if applies}
