"""Formulas for cold weather: spray icing, and the day's mean temperature."""

import math
from collections import deque

from config import limit_words
from onboard.watch.limits.probe import Found, Probe, View, loss_of

_AIR, _WIND = "sea.air_temperature", "sea.wind_speed"
_RATES = ("none expected", "slow, up to 1.5 t/h", "rapid, 1.5 to 4 t/h", "very fast, over 4 t/h")
_DAY_S, _SLOT_S = 86_400, 600
_MOST_OF_A_DAY_S = 20 * 3600


def icing_grade(air_c: float, wind_m_s: float) -> int:
    """A.749 5.3.3.8 to 5.3.3.10, as a place in `_RATES`. Its bands are whole numbers; between two, the worse counts."""
    if air_c > -1:
        return 0
    if air_c >= -3 or wind_m_s <= 9:
        return 1
    return 3 if wind_m_s > 15 or air_c < -8 else 2


class Icing(Probe):
    signals = (_AIR, _WIND)

    def read(self, view: View) -> Found:
        air_c, wind_m_s = (view.turn.value(signal) for signal in self.signals)
        if air_c is None or (wind_m_s is None and not icing_grade(air_c, 0)):
            return loss_of(view.turn, *self.signals)
        air = limit_words.figure(round(air_c, 1), "C")
        if wind_m_s is None:
            return Found(1, f"expected at {air}, at a rate that is not known without the wind")
        grade = icing_grade(round(air_c, 4), round(wind_m_s, 4))
        size = " on a vessel of 100 to 500 t" if grade else ""
        return Found(grade, f"{_RATES[grade]}{size}, at {air} and {wind_m_s:.1f} m/s")


class DailyMean(Probe):
    """Of the last 24 h (RS XVII 7.1.2). Until most of a day has been heard, a colder reading counts in its place."""

    signals, unit = (_AIR,), "C"

    def __init__(self) -> None:
        self._slots: deque[list[float]] = deque()
        """Each as its number, the seconds heard in it, and the degree-seconds."""
        self._last: tuple[float, float] | None = None

    def read(self, view: View) -> Found:
        now_s, air_c = view.turn.now.mono_s, view.turn.value(_AIR)
        if self._last:
            self._add(*self._last, now_s)
        self._last = None if air_c is None else (air_c, now_s)
        if air_c is None:
            return loss_of(view.turn, _AIR)
        while self._slots and (self._slots[0][0] + 1) * _SLOT_S <= now_s - _DAY_S:
            self._slots.popleft()
        heard_s = sum(slot[1] for slot in self._slots)
        mean_c = sum(slot[2] for slot in self._slots) / heard_s if heard_s else air_c
        if heard_s >= _MOST_OF_A_DAY_S:
            return Found(round(mean_c, 2), "the mean of the last 24 h")
        said = f"with {math.floor(heard_s / 3600)} h of readings, the colder of their mean and the last"
        return Found(round(min(mean_c, air_c), 2), said, is_partial=True)

    def _add(self, air_c: float, from_s: float, to_s: float) -> None:
        from_s = max(from_s, to_s - _DAY_S)
        while from_s < to_s:
            number = from_s // _SLOT_S
            until_s = min((number + 1) * _SLOT_S, to_s)
            if not self._slots or self._slots[-1][0] != number:
                self._slots.append([number, 0.0, 0.0])
            self._slots[-1][1] += until_s - from_s
            self._slots[-1][2] += air_c * (until_s - from_s)
            from_s = until_s
