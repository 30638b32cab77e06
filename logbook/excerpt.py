"""The part of a logbook that an export holds."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from config import words
from logbook.entry import NO_HASH, Entry, stamp
from logbook.legible import entries_in, entries_of, entry_at, instant, legible
from logbook.seal import SENT_ALL, Key, Seal, fingerprint
from logbook.selection import Selection
from logbook.store import Logbook
from logbook.verify import Verification


class Remarks:
    """What later entries say of earlier ones, wherever in the logbook they stand."""

    def __init__(self, logbook: Logbook) -> None:
        self._logbook = logbook
        self._about: dict[tuple[str, str], list[Entry]] = defaultdict(list)
        for entry in map(legible, entries_of(logbook, "amendment", "log.signed")):
            self._about[entry.kind, entry.subject].append(entry)

    def amendments(self, entry: Entry) -> list[Entry]:
        return self.amendments_of(entry.seq)

    def amendments_of(self, seq: int) -> list[Entry]:
        return self._about.get(("amendment", str(seq)), [])

    def signatures(self, entry: Entry) -> list[Entry]:
        return self._about.get(("log.signed", str(entry.seq)), [])

    def is_void(self, entry: Entry) -> bool:
        return any(each.facts.get("void") for each in self.amendments(entry))

    def original(self, amendment: Entry) -> Entry | None:
        """The entry that it amends, if it is an amendment."""
        if amendment.kind != "amendment" or not (amendment.subject.isdecimal() and len(amendment.subject) < 18):
            return None
        found = entry_at(self._logbook, int(amendment.subject))
        return found and legible(found)

    def signers(self, entry: Entry) -> list[str]:
        """Those who gave their PIN for it, as they wrote it or after."""
        own = [entry.author] if entry.facts.get("signed") else []
        return list(dict.fromkeys(own + [each.author for each in self.signatures(entry)]))


@dataclass(frozen=True)
class Excerpt:
    logbook: Logbook
    selection: Selection
    exported: str
    software: str
    verification: Verification
    key: Key | None
    """None where the ship's key is not at hand, or the chain is broken and must not be sealed again."""

    @property
    def span(self) -> range:
        return self.selection.span

    def entries(self) -> Iterator[Entry]:
        """As they stand in the database."""
        return entries_in(self.logbook, self.span)

    def legible_entries(self) -> Iterator[Entry]:
        return map(legible, self.entries())

    @property
    def is_sealed(self) -> bool:
        """A copy ashore has no key, and needs none: the ship sealed every entry as she sent it."""
        return self.key is not None or (self.logbook.is_copy and not self.verification.problem)

    @cached_property
    def known_until(self) -> str:
        """The time up to which the logbook tells all. For a copy ashore, that is before it was exported."""
        if not self.logbook.is_copy:
            return self.exported
        sent, last = self.logbook.sent_seal(), entry_at(self.logbook, self.head[0])
        times = (sent and sent.reason == SENT_ALL and sent.time, last and last.time, self.logbook.header.created)
        return next((stamp(time) for time in map(instant, times) if time), self.exported)

    @cached_property
    def remarks(self) -> Remarks:
        return Remarks(self.logbook)

    @cached_property
    def head(self) -> tuple[int, str]:
        """The number and hash of the whole logbook's last entry."""
        return next(((entry.seq, str(entry.hash)) for entry in self.logbook.last(1)), (0, NO_HASH))

    def particulars(self) -> list[tuple[str, str]]:
        """What the export is, in words."""
        header, selection, span = self.logbook.header, self.selection, self.span
        period = f"{selection.first_day or 'From the first entry'} to {selection.last_day or 'the latest entry'}"
        if selection.voyage:
            period = f"The voyage that departed at entry {selection.voyage}"
        held = f"entries {span.start} to {span.stop - 1}" if span else "no entries"
        source, sealing = f"logbook {header.id}", "NOT SEALED"
        if seal := self.seal():
            sealing = f"Key {fingerprint(seal.key)}, at entry {seal.last_seq}"
        if self.logbook.is_copy:
            source = f"the copy ashore of {source}, which tells nothing after {words.moment(self.known_until)}"
            sealing = "None is set ashore; the ship sealed each entry as she sent it" if self.is_sealed else sealing
        return [
            ("Ship", f"{header.ship}" + f". {header.mark}" * bool(header.mark)),
            ("Period", f"{period}: {held}. Times are UTC."),
            ("Exported", f"{words.moment(self.exported)} by {self.software}, from {source}"),
            ("Integrity", f"{self.verification.summary} {self.verification.sealing}"),
            ("Head hash", f"{self.head[1]} (entry {self.head[0]})"),
            ("Export seal", sealing),
        ]

    def seal(self, export: str | None = None) -> Seal | None:
        last = entry_at(self.logbook, self.span.stop - 1) if self.span else None
        covered = (last.seq, last.hash) if last else (0, NO_HASH)
        return self.key.seal(self.logbook.header, covered, self.exported, "export", export) if self.key else None
