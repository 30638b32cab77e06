"""The latest reading of every signal, with its quality and age. Pure: the caller gives the time."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple

from config.signals import kind_of
from config.units import KNOT_M_S
from config.wiring import Feed
from sensors.reading import Batch, Reading
from sensors.smoothing import Smoother

Quality = Literal["good", "stale", "bad", "missing"]

_WIND = "sea.wind_speed"
_WIND_PARTS = ("sea.apparent_wind_speed", "sea.apparent_wind_angle", "nav.speed")


class Signal(NamedTuple):
    quality: Quality
    value: float | None = None
    """None unless good. Smoothed, where the signal is."""
    age_s: float | None = None
    source: str | None = None
    fault: str | None = None
    unsmoothed: float | None = None
    """Only where the signal is smoothed."""


MISSING = Signal("missing")


class _Latest:
    __slots__ = ("_good_at_s", "_holds", "_smoothed", "_smoother", "at_s", "feed", "reading", "two_state")

    def __init__(self, feed: Feed, holds: bool) -> None:
        self.feed, self._holds, self.two_state = feed, holds, kind_of(feed.signal).two_state
        self.reading: Reading | None = None
        self.at_s = self._good_at_s = 0.0
        self._smoother: Smoother | None = None
        self._smoothed = (-1, 0.0)
        """The reading's age in whole seconds, and the smoothed value then. Oftener would only cost time."""

    def take(self, reading: Reading, at_s: float) -> None:
        if (highest := self.feed.highest) is not None and reading.samples and reading.samples[-1] > highest:
            fault = (
                f"{reading.samples[-1]:g} is above the {highest:g} {kind_of(reading.signal).unit} that it can be here"
            )
            reading = Reading(reading.signal, (), fault, reading.raw)
        if self._holds and self.reading and self.reading.samples:
            self._good_at_s = at_s
        self.reading, self.at_s = reading, at_s
        if self.feed.smooth_s and reading.samples:
            if self._smoother and at_s - self._good_at_s <= max(self.feed.smooth_s / 2, self.feed.max_age_s):
                self._smoother.add(reading.samples[-1], at_s)
            else:
                self._smoother = Smoother(self.feed.smooth_s, reading.samples[-1], at_s)
            self._good_at_s, self._smoothed = at_s, (-1, 0.0)

    def plain_value(self, now_s: float) -> float | None:
        """None also where `signal` has more to work out."""
        reading = self.reading
        if reading is None or reading.fault or self._smoother or not reading.samples:
            return None
        return reading.samples[-1] if now_s - self.at_s <= self.feed.max_age_s else None

    def signal(self, now_s: float) -> Signal:
        reading, source = self.reading, self.feed.source
        if reading is None:
            return Signal("missing", None, None, source)
        age_s = now_s - self.at_s if now_s > self.at_s else 0.0
        if reading.fault:
            return Signal("bad", None, age_s, source, reading.fault)
        if (age_s > self.feed.max_age_s and not self._holds) or not reading.samples:
            return Signal("stale", None, age_s, source)
        if self._smoother is None:
            return Signal("good", reading.samples[-1], age_s, source)
        if self._smoothed[0] != int(age_s):
            self._smoothed = (int(age_s), round(self._smoother.value(self.at_s + int(age_s)), 7))
        return Signal("good", self._smoothed[1], age_s, source, None, reading.samples[-1])


class SignalTable:
    def __init__(self, feeds: Iterable[Feed] | Mapping[str, Mapping[str, float]], *, holds: bool = False) -> None:
        """Of two feeds of a signal, the first good one speaks. Plain feeds may be given as ages by source and signal.

        With `holds`, as in a CSV recording, a value never ages: it stands until the next, or until it is lost.
        """
        if isinstance(feeds, Mapping):
            feeds = [Feed(source, *each) for source, ages_s in feeds.items() for each in ages_s.items()]
        self.feeds = tuple(feeds)
        self._by_source: dict[str, dict[str, _Latest]] = {}
        self._by_signal: dict[str, list[_Latest]] = {}
        self._rank = {feed: rank for rank, feed in enumerate(self.feeds)}
        for feed in self.feeds:
            latest = self._by_source.setdefault(feed.source, {})[feed.signal] = _Latest(feed, holds)
            if feed.expected:
                self._enlist(latest)

    def __contains__(self, signal: object) -> bool:
        """Whether any source is meant to bring it."""
        return signal in self._by_signal

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_signal)

    def accept(self, batch: Batch) -> bool:
        """True if a contact changed, which must be looked at before it can change back."""
        contact_changed = False
        for reading in batch.readings:
            latest = self._by_source[batch.source][reading.signal]
            if latest.reading is None and not latest.feed.expected:
                self._enlist(latest)
            if latest.two_state and (latest.reading is None or reading.samples != latest.reading.samples):
                contact_changed = True
            latest.take(reading, batch.at_s)
        return contact_changed

    def get(self, signal: str, now_s: float) -> Signal:
        best = MISSING
        for latest in self._by_signal.get(signal, ()):
            candidate = latest.signal(now_s)
            if candidate.quality == "good":
                return candidate
            if best.quality == "missing":
                best = candidate
        return (self._true_wind(now_s) or best) if signal == _WIND else best

    def value(self, signal: str, now_s: float) -> float | None:
        """That of `get`, but cheaper: each step asks for every contact and level."""
        if (feeds := self._by_signal.get(signal)) and (value := feeds[0].plain_value(now_s)) is not None:
            return value
        return self.get(signal, now_s).value

    def is_awaited(self, signal: str, since_start_s: float) -> bool:
        """Whether its first reading may still be on the way."""
        feeds = self._by_signal.get(signal, ())
        return all(each.reading is None for each in feeds) and any(
            since_start_s <= each.feed.max_age_s for each in feeds
        )

    def sources_of(self, signal: str) -> tuple[str, ...]:
        return tuple(latest.feed.source for latest in self._by_signal.get(signal, ()))

    def expiries_s(self, source: str) -> list[float]:
        """When each signal that this source has brought goes, or went, stale."""
        feeds = self._by_source.get(source, {}).values()
        return [latest.at_s + latest.feed.max_age_s for latest in feeds if latest.reading is not None]

    def state(self, now_s: float) -> dict[str, Any]:
        return {name: described(name, self.get(name, now_s)) for name in self}

    def _enlist(self, latest: _Latest) -> None:
        feeds = self._by_signal.setdefault(latest.feed.signal, [])
        feeds.append(latest)
        feeds.sort(key=lambda each: self._rank[each.feed])
        if latest.feed.signal == _WIND_PARTS[0]:
            self._by_signal.setdefault(_WIND, [])

    def _true_wind(self, now_s: float) -> Signal | None:
        """From the apparent wind and the speed over the ground, taken as straight ahead."""
        wind, angle, speed = (self.get(name, now_s) for name in _WIND_PARTS)
        if wind.value is None or angle.value is None or speed.value is None:
            return None
        ahead, abeam = (wind.value * part(math.radians(angle.value)) for part in (math.cos, math.sin))
        age_s = max(part.age_s or 0.0 for part in (wind, angle, speed))
        return Signal("good", round(math.hypot(ahead - speed.value * KNOT_M_S, abeam), 7), age_s, wind.source)


def with_derived(signals: Iterable[str]) -> set[str]:
    """These, and what follows from them."""
    given = set(signals)
    return given | {_WIND} if _WIND_PARTS[0] in given else given


def described(name: str, signal: Signal) -> dict[str, Any]:
    """As the state document has it, where `value` is the reading itself."""
    kind, (quality, value, age_s, source, fault, unsmoothed) = kind_of(name), signal
    shown = bool(value) if kind.two_state and value is not None else value
    document = {
        "value": shown,
        "quality": quality,
        "age_s": None if age_s is None else int(age_s * 100 + 0.5) / 100,
        "unit": kind.unit,
        "source": source,
        "fault": fault,
    }
    if unsmoothed is not None:
        document["value"], document["smoothed"] = unsmoothed, shown
    return document
