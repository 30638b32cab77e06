"""Wave height and wind, from a sensor or an officer, against the worst conditions of her permit (HSC 18.1.2)."""

from collections.abc import Iterator
from typing import Any

from config import words
from config.ship_watch import Limits, SpeedRow
from logbook.entry import Entry, stamp
from onboard.watch.assessed import Excess
from onboard.watch.commands import EnterWaveHeight, EnterWind
from onboard.watch.duty_history import voided
from onboard.watch.jitter import Jitter
from onboard.watch.round import Instant, Round, Trip
from onboard.watch.voyage import Voyage

_CALMER_S = 3.0
_GUST_S = 10.0
_LULL_S = 30.0


class Element:
    """Waves or wind. Of a sensor's figure and an officer's, the greater counts."""

    def __init__(self, key: str, signal: str, trip: Trip, permit: float | None, valid_s: float) -> None:
        self.key, self.signal, self.trip, self.permit = key, signal, trip, permit
        self._valid_s = valid_s
        self._jitter = Jitter()
        self._entered = 0.0
        self._lapses_s: float | None = None
        self._lapses: str | None = None
        self._entered_at: str | None = None
        self.overtaken = False
        """Whether the sensor last read more than the entry, which then cannot stand in for it."""
        self.value: float | None = None
        self.source: str | None = None

    @property
    def beyond_permit(self) -> bool:
        return self.permit is not None and self.value is not None and self.value > self.permit

    @property
    def verdict(self) -> str:
        return "not-assessed" if None in (self.permit, self.value) else "fail" if self.beyond_permit else "pass"

    @property
    def expires(self) -> str | None:
        return self._lapses if self.source == "officer" else None

    def note(self, value: float, time: str, at_s: float, now: Instant) -> None:
        """One from the future, as after the clock was set back, is of no known age."""
        self._entered, self._lapses_s = value, at_s + self._valid_s if at_s <= now.mono_s else None
        self._lapses, self.overtaken = stamp(now.utc_at(at_s + self._valid_s)), False
        self._entered_at = time

    def strike(self, time: str) -> None:
        """An amendment has made void the entry of this time."""
        if time == self._entered_at:
            self._lapses_s = None

    def read(self, turn: Round) -> None:
        if (sensed := turn.value(self.signal)) is not None:
            sensed = self._jitter.steadied(sensed, turn.now.mono_s)
            self.overtaken = round(sensed, 4) > self._entered
        # Rounded, so that a float32 of 1.2 is not a hair above the table's 1.2.
        self.value, self.source = (None, None) if sensed is None else (round(sensed, 4), "sensor")
        serves = self._lapses_s is not None and turn.now.mono_s < self._lapses_s
        if serves and not (self.overtaken and self.signal in turn.signals):
            self.value, self.source = self._entered, "officer"
        if self._lapses and self._lapses_s is not None:
            self._lapses = turn.now.restated(self._lapses, self._lapses_s)


class Weather:
    def __init__(self, limits: Limits, table: tuple[SpeedRow, ...]) -> None:
        permit_m = min(filter(None, (limits.wave_height_m, table[-1].wave_height_m if table else None)), default=None)
        waves = Trip("motion.wave-height", clear_after_s=_CALMER_S)
        wind = Trip("motion.wind", raise_after_s=_GUST_S, clear_after_s=_LULL_S)
        self.waves = Element("wave_height_m", "sea.wave_height", waves, permit_m, limits.wave_entry_valid_s)
        self.wind = Element("wind_m_s", "sea.wind_speed", wind, limits.wind_m_s, limits.wave_entry_valid_s)

    def restore(self, entry: Entry, now: Instant) -> None:
        if (void := voided(entry)) and void[0] == "weather.entered":
            (self.wind if void[1] == "wind" else self.waves).strike(void[2])
        for element in (self.waves, self.wind):
            if entry.kind == "weather.entered" and element.key in entry.data:
                element.note(entry.data[element.key], entry.time, now.mono_s_at(entry.time), now)
            elif entry.kind in ("alert.raised", "alert.returned"):  # It may have been the sensor that raised it.
                element.overtaken |= entry.subject == element.trip.id or (
                    element is self.waves and entry.subject == "motion.over-speed"
                )

    def enter(self, turn: Round, command: EnterWaveHeight | EnterWind) -> None:
        if isinstance(command, EnterWind):
            self.wind.note(command.wind_m_s, stamp(turn.now.utc), turn.now.mono_s, turn.now)
            text = f"Wind {words.amount(command.wind_m_s, 'm/s', 1)}."
            turn.log("weather.entered", "wind", text, author=command.author, wind_m_s=command.wind_m_s)
        else:
            self.waves.note(command.wave_height_m, stamp(turn.now.utc), turn.now.mono_s, turn.now)
            text = f"Significant wave height {words.amount(command.wave_height_m, 'm', 1)}."
            turn.log("weather.entered", "", text, author=command.author, wave_height_m=command.wave_height_m)

    def step(self, turn: Round, voyage: Voyage) -> Iterator[Excess]:
        at_sea = voyage.mode == "sea"
        for element, subject, unit in ((self.waves, "Waves of {} are", "m"), (self.wind, "Wind of {} is", "m/s")):
            element.read(turn)
            if element.permit is None:
                continue
            beyond = element.beyond_permit
            if element.trip.trips(turn, bad=beyond, good=element.value is not None and not beyond, gone=voyage.arrived):
                found, permit = words.amount(element.value, unit, 1), words.amount(element.permit, unit, 1)
                text = (
                    f"{subject.format(found)} {'just ' if found == permit else ''}beyond the permit's {permit}. "
                    f"{'Slow down and seek shelter.' if at_sea else 'Do not sail.'}"
                )
                turn.alert(element.trip.id, "alarm" if at_sea else "caution", text, "HSC 18.1.2")
            if beyond and at_sea and element.value:
                yield Excess(element.trip.id, element.value, element.permit)

    def state(self) -> dict[str, Any]:
        waves, wind = self.waves, self.wind
        return {
            "wave_height_m": waves.value,
            "wave_height_source": waves.source,
            "wave_height_expires": waves.expires,
            "wave_height_limit_m": waves.permit,
            "wave_height_verdict": waves.verdict,
            "wind_m_s": wind.value,
            "wind_source": wind.source,
            "wind_expires": wind.expires,
            "wind_limit_m_s": wind.permit,
            "wind_verdict": wind.verdict,
        }
