"""How old an entry really is, when the clock has been stepped since it was written."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

from logbook.entry import Entry
from onboard.watch.round import Instant


def by_their_own_clock(history: Iterable[Entry], now: Instant) -> Iterator[tuple[Entry, Instant]]:
    """Each entry, with the present as the clock that dated it would show it."""
    entries = list(history)
    since_s = sum(map(_step_s, entries))
    for entry in entries:
        since_s -= _step_s(entry)
        yield entry, Instant(now.mono_s, now.utc - timedelta(seconds=since_s))


def _step_s(entry: Entry) -> float:
    """One that was only found at a start is of no known size."""
    return float(entry.data["step_s"]) if entry.kind == "clock.stepped" and not entry.data["found"] else 0.0
