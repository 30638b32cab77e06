"""Any ship, lying alongside and closed up, with whatever signals the user sets otherwise."""

import math

from config.errors import InputError, suggestion
from config.ship import Ship
from config.signals import kind_of
from config.sources import points_of
from onboard.simulator.device import Signals

_WORDS = {"true": 1.0, "on": 1.0, "false": 0.0, "off": 0.0}
_AT_REST = {
    **dict.fromkeys(("closed", "locked", "z"), 1.0),
    **dict.fromkeys(("sounding", "ullage"), 0.3),
    **dict.fromkeys(("wind_speed", "apparent_wind_speed"), 3.0),
    **dict.fromkeys(("course", "heading", "wind_direction"), 65.0),
    "fill": 50.0,
    "volume": 0.5,
    "lat": 57.5,
    "lon": 11.0,
    "depth": 12.0,
    "wave_height": 0.2,
    "air_temperature": 12.0,
    "temperature": 18.0,
    "noise": 55.0,
    "air_changes": 35.0,
}
"""By the last word of a signal's name. Any other is 0, or false."""


class Moored:
    def __init__(self, ship: Ship) -> None:
        draught_m = round(0.9 * (ship.ship.max_draught_m or ship.ship.depth_m / 2), 2)
        self._values = {
            point.signal: draught_m
            if point.signal.startswith("draught.")
            else _AT_REST.get(_last_word(point.signal), 0.0)
            for source in ship.sources
            for point in points_of(source)
        }
        rates_hz = {f"accel.{each.id}.{axis}": each.rate_hz for each in ship.accelerometers for axis in "xyz"}
        self._rates_hz = {signal: rate_hz for signal, rate_hz in rates_hz.items() if signal in self._values}
        self._time_s = 0.0

    def set(self, setting: str) -> None:
        signal, equals, text = (part.strip() for part in setting.partition("="))
        if not equals:
            raise InputError(f"expected SIGNAL=VALUE, such as door.BOW.locked=false; found {setting!r}")
        if signal not in self._values:
            raise InputError(f"no source brings '{signal}'; {suggestion(signal, self._values)}")
        try:
            value = _WORDS[text.lower()] if text.lower() in _WORDS else float(text)
        except ValueError:
            value = math.nan
        two_state = kind_of(signal).two_state
        if not (value in (0, 1) if two_state else abs(value) < 1e12):
            raise InputError(f"{signal}: expected {'true or false' if two_state else 'a number'}, found {text!r}")
        self._values[signal] = value

    def advance(self, to_s: float) -> Signals:
        signals: dict[str, tuple[float, ...]] = {signal: (value,) for signal, value in self._values.items()}
        for signal, rate_hz in self._rates_hz.items():
            numbers = range(int(self._time_s * rate_hz), int(to_s * rate_hz))
            signals[signal] = tuple(self._values[signal] + 0.01 * math.sin(math.pi * n / rate_hz) for n in numbers)
        self._time_s = to_s
        return signals


def _last_word(signal: str) -> str:
    return signal.rpartition(".")[2]
