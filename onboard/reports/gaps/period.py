"""The stretch of time that a pack answers for, and the entries round it on which its findings rest."""

import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta

from logbook.entry import Entry
from logbook.excerpt import Excerpt
from logbook.legible import entries_of, entry_at, instant, legible
from logbook.verify import matches_its_hash

DAY = timedelta(days=1)
_EARLIEST = date(1900, 1, 1)


def midnight(day: date) -> datetime:
    return datetime.combine(day, time(), UTC)


class Period:
    """Only its own entries have been verified as a chain, so each other one that it gives out is held to its hash."""

    def __init__(self, excerpt: Excerpt) -> None:
        self.excerpt, self.logbook, self.remarks = excerpt, excerpt.logbook, excerpt.remarks
        self.problem: str | None = None
        """The first thing found wrong outside the entries that were verified."""
        selection, head_seq = excerpt.selection, excerpt.head[0]
        self.span = excerpt.span or self._place()
        before, after = self.entry(self.span.start - 1), self.entry(self.span.stop)
        if not self.span and before and (after.prev_hash != before.hash if after else before.seq < head_seq):
            self.problem = f"entries are missing after entry {before.seq}"
        self.now = datetime.fromisoformat(excerpt.known_until)
        self.began = self._time_of(1) or instant(self.logbook.header.created) or self.now
        """When the logbook did."""
        latest = self._time_of(head_seq) or self.now
        horizon = latest if self.logbook.header.origin == "replayed" else max(self.now, latest)
        self.start, self.end = self.began, horizon
        if selection.voyage:
            self.start = self._time_of(self.span.start - 1) or self.began
            self.end = horizon if selection.under_way else self._time_of(self.span.stop - 1) or horizon
        if selection.first_day:
            self.start = midnight(selection.first_day)
        if selection.last_day and selection.last_day < horizon.date():
            self.end = midnight(max(selection.last_day, _EARLIEST) + DAY) - timedelta(milliseconds=1)
        self.is_on_record = bool(self.span) or max(self.start, self.began) <= self.end
        self.start = min(self.start, self.end) if self.span else self.start
        self.first_day, self.last_day = min(max(self.start, self.began), self.end).date(), self.end.date()
        """Of those on which the logbook existed."""

    def entry(self, seq: int) -> Entry | None:
        found = entry_at(self.logbook, seq)
        return found and self.relied_on(found)

    def all_of(self, *kinds: str) -> list[Entry]:
        """From the whole logbook."""
        return [self.relied_on(entry) for entry in entries_of(self.logbook, *kinds)]

    def onward(self, *kinds: str) -> Iterator[Entry]:
        """From its beginning to the end of the logbook."""
        numbers = sorted(seq for kind in kinds for seq in self.logbook.numbers_of(kind) if seq >= self.span.start)
        return filter(None, map(self.entry, numbers))

    def recalled(self, before_seq: int) -> list[Entry]:
        """How things stood then: the latest earlier entry of each kind about each subject."""
        try:
            return [self.relied_on(entry) for entry in self.logbook.recall(before_seq=before_seq)]
        except sqlite3.DatabaseError:
            self.problem = self.problem or "an entry before the period cannot be read"
            return []

    def earlier(self, kinds: tuple[str, ...], subject: str) -> Iterator[Entry]:
        """Newest first, from its beginning."""
        with suppress(sqlite3.DatabaseError):
            latest = {kind: self.logbook.latest(kind, subject, self.span.start) for kind in kinds}
            while entry := max(filter(None, latest.values()), key=lambda each: each.seq, default=None):
                yield self.relied_on(entry)
                latest[entry.kind] = self.logbook.latest(entry.kind, subject, entry.seq)

    def relied_on(self, entry: Entry) -> Entry:
        if entry.seq not in self.excerpt.span and not matches_its_hash(self.logbook.header, vars(entry)):
            self.problem = (
                self.problem or f"entry {entry.seq}, which is outside the period but bears on it, was altered"
            )
        return legible(entry)

    def _time_of(self, seq: int) -> datetime | None:
        return instant(entry.time) if (entry := self.entry(seq)) else None

    def _place(self) -> range:
        """Where its entries would stand, if it had any."""
        first_day = self.excerpt.selection.first_day
        seq = self.logbook.span(None, first_day).stop if first_day else 1
        return range(seq, seq)
