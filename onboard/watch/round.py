"""One look round the ship: what each part of the watch can see, and where it puts what it finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from config import words
from logbook.entry import SERVICE, Draft, stamp
from onboard.watch.commands import Priority as Priority
from sensors.signals import SignalTable

_ROUNDING_S, _LEAST_STEP_S = 1e-6, 2.0


@dataclass(frozen=True)
class Instant:
    mono_s: float
    """For durations."""
    utc: datetime
    """For the record."""

    def has_passed(self, span_s: float, since_s: float) -> bool:
        return self.mono_s - since_s >= span_s - _ROUNDING_S

    def utc_at(self, mono_s: float) -> datetime:
        return self.utc + timedelta(seconds=round(mono_s - self.mono_s, 3))

    def restated(self, time: str, mono_s: float) -> str:
        """The time of a deadline, as the clock will show it even if it has been stepped since."""
        return time if abs(self.mono_s_at(time) - mono_s) <= _LEAST_STEP_S else stamp(self.utc_at(mono_s))

    def mono_s_at(self, time: str) -> float:
        return self.mono_s + (datetime.fromisoformat(time) - self.utc).total_seconds()


@dataclass(frozen=True)
class Finding:
    priority: Priority
    text: str
    """What is wrong in its first sentence, and then what to do."""
    clause: str
    cause: str | None = None
    """The id of another alert that explains this one."""
    stage: int = 0
    """Rises where the matter gets worse though its priority cannot."""

    def state(self) -> dict[str, Any]:
        return {"priority": self.priority, "text": self.text, "clause": self.clause, "cause": self.cause}


@dataclass
class Round:
    """An alert lasts while each round finds it again or holds it; any other is cleared."""

    now: Instant
    since_start_s: float
    signals: SignalTable
    active: frozenset[str]
    """The ids of the alerts whose cause stood in the round before."""
    fading: Mapping[str, float]
    """The sources that have said nothing for half as long as they may, each with how long it may."""
    findings: dict[str, Finding] = field(default_factory=dict)
    held: set[str] = field(default_factory=set)
    drafts: list[Draft] = field(default_factory=list)

    def value(self, signal: str) -> float | None:
        return self.signals.value(signal, self.now.mono_s)

    def is_awaited(self, signal: str) -> bool:
        return self.signals.is_awaited(signal, self.since_start_s)

    def alert(
        self, alert_id: str, priority: Priority, text: str, clause: str, cause: str | None = None, stage: int = 0
    ) -> None:
        self.findings[alert_id] = Finding(priority, text, clause, cause, stage)

    def loss_behind(self, signal: str) -> str | None:
        """The id of the alert that already says why this signal is gone: every source of it is lost."""
        alert_ids = [f"source.{source}.lost" for source in self.signals.sources_of(signal)]
        return alert_ids[0] if alert_ids and all(alert_id in self.findings for alert_id in alert_ids) else None

    def loss_expected(self, signal: str) -> str | None:
        """The same, or the alert about to be raised: a source's signals go stale one by one before it is lost."""
        found = self.signals.get(signal, self.now.mono_s)
        if found.quality == "stale" and (found.age_s or 0) < 2 * self.fading.get(found.source or "", 0):
            return f"source.{found.source}.lost"
        return self.loss_behind(signal)

    def hold(self, *alert_ids: str) -> None:
        """Leaves these as they are, for want of the signal that could clear them."""
        self.held.update(alert_ids)

    def log(self, kind: str, subject: str, text: str, /, *, author: str = SERVICE, **data: Any) -> None:
        self.drafts.append(Draft(self.now.utc, kind, subject, text, author, data))

    def position(self) -> tuple[str, dict[str, float | None]]:
        """In words, and as an entry's data."""
        lat, lon = self.value("nav.lat"), self.value("nav.lon")
        return words.position(lat, lon), {"lat": lat, "lon": lon}


class Timer:
    """How long something has been so without a break."""

    def __init__(self) -> None:
        self._since_s: float | None = None

    def began(self, since_s: float | None) -> None:
        self._since_s = since_s

    def lasted(self, is_so: bool, now: Instant, at_least_s: float) -> bool:
        if not is_so:
            self._since_s = None
            return False
        if self._since_s is None:
            self._since_s = now.mono_s
        return now.has_passed(at_least_s, self._since_s)


class Trip:
    """The delays of one alert. Between bad and good lie its hysteresis and the unknown, and there it stays as it is."""

    def __init__(self, alert_id: str, *, raise_after_s: float = 0, clear_after_s: float = 0) -> None:
        self.id = alert_id
        self._raise_after_s, self._clear_after_s = raise_after_s, clear_after_s
        self._bad, self._good = Timer(), Timer()

    def trips(self, turn: Round, *, bad: bool, good: bool, gone: bool = False) -> bool:
        """Whether the caller is to raise it now. `gone` ends it without the delay."""
        standing = self.id in turn.active
        recovered = self._good.lasted(good, turn.now, self._clear_after_s)
        if self._bad.lasted(bad, turn.now, self._raise_after_s) or (bad and standing):
            return True
        if standing and not recovered and not gone:
            turn.hold(self.id)
        return False
