"""What a ship takes from her logbook for one message, and her own check of the rest."""

import hashlib
from collections import defaultdict
from dataclasses import dataclass, field

from logbook.entry import NO_HASH, Entry, canonical
from logbook.seal import Seal
from logbook.store import Logbook
from logbook.verify import BrokenError, Chain

MOST_ENTRIES = 200
_ENOUGH_BYTES = 100_000


@dataclass
class Parcel:
    after: tuple[int, str]
    entries: list[Entry] = field(default_factory=list)
    seals: list[Seal] = field(default_factory=list)
    ship_files: list[str] = field(default_factory=list)
    broken: str | None = None
    """Why it ends early."""

    @property
    def last(self) -> tuple[int, str]:
        return (self.entries[-1].seq, self.entries[-1].hash) if self.entries else self.after


def hash_at(logbook: Logbook, seq: int) -> str:
    return entry.hash[:64] if (entry := logbook.entry(seq)) else NO_HASH


def chain_after(logbook: Logbook, seq: int) -> Chain:
    entry = logbook.entry(seq)
    return Chain(logbook.header, seq + 1, entry.hash if entry else NO_HASH, entry.time[:10] if entry else None)


def parcel_after(logbook: Logbook, seq: int, most_entries: int = MOST_ENTRIES) -> Parcel:
    """Only entries that are as they were written: the ship is about to seal them."""
    parcel, chain, size = Parcel((seq, hash_at(logbook, seq))), chain_after(logbook, seq), 0
    seals = defaultdict(list)
    for seal in logbook.seals(seq, seq + most_entries):
        seals[seal.last_seq].append(seal)
    try:
        chain.take_all((), seals[seq])  # An export may have sealed that entry since it was sent.
        parcel.seals += seals[seq]
        for entry in logbook.entries(seq + 1, seq + most_entries):
            chain.take_all([entry], seals[entry.seq])
            parcel.entries.append(entry)
            parcel.seals += seals[entry.seq]
            if (text := _ship_file(logbook, entry)) is not None and text not in parcel.ship_files:
                parcel.ship_files.append(text)
                size += len(text)
            if (size := size + len(canonical(vars(entry)))) > _ENOUGH_BYTES:
                break
    except BrokenError as broken:
        parcel.broken = str(broken)
    return parcel


def ship_file_named(entry: Entry) -> str | None:
    return str(entry.facts.get("ship_file")) if entry.kind == "service.started" else None


def _ship_file(logbook: Logbook, entry: Entry) -> str | None:
    text = (sha256 := ship_file_named(entry)) and logbook.ship_file(sha256)
    return text if text and hashlib.sha256(text.encode()).hexdigest() == sha256 else None


class Audit:
    """Walks the chain a little at a time. An old entry that is edited in place changes no hash that the shore sees."""

    def __init__(self, seq: int = 0) -> None:
        self.seq = seq
        self.broken: str | None = None

    def step(self, logbook: Logbook) -> bool:
        """True at the end of a pass."""
        head_seq = logbook.span(None, None).stop - 1
        parcel = parcel_after(logbook, min(self.seq, head_seq))
        self.seq = parcel.last[0]
        if parcel.entries and not parcel.broken and self.seq < head_seq:
            return False
        missing = f"entry {self.seq + 1} is missing" if self.seq < head_seq else None
        files = (f"the ship file {each[:12]} was altered" for each in logbook.altered_ship_files())
        self.broken, self.seq = parcel.broken or missing or next(files, None), 0
        return True
