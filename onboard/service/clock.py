"""The one place where the service reads the time. It is to the millisecond, as the logbook and recordings hold it."""

import time
from datetime import UTC, datetime, timedelta

from onboard.watch.round import Instant
from sensors.outlet import now_s

_LEAST_STEP_S = 2.0
_BOOTED_S = time.time() - now_s()


def now() -> Instant:
    utc = datetime.now(UTC)
    return Instant(now_s(), utc.replace(microsecond=utc.microsecond // 1000 * 1000))


def steady_s() -> float:
    """Seconds since 1970 by the wall clock as it stood when this process began. No step moves it."""
    return _BOOTED_S + now_s()


def at(mono_s: float) -> Instant:
    """A moment that has passed."""
    present = now()
    return Instant(mono_s, present.utc - timedelta(milliseconds=round((present.mono_s - mono_s) * 1000)))


def step_s(before: Instant, after: Instant) -> float:
    """How far the wall clock was put forward in between, or 0 if it only ran."""
    moved_s = (after.utc - before.utc).total_seconds() - (after.mono_s - before.mono_s)
    return round(moved_s, 3) if abs(moved_s) > _LEAST_STEP_S else 0.0
