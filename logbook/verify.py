"""Checks a chain of entries and its seals, from the database or from an export."""

import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from heapq import merge
from typing import Any

from logbook.entry import NO_HASH, Entry, Header, hash_of
from logbook.seal import SEALED_KINDS, Seal, fingerprint
from logbook.store import Logbook


@dataclass(frozen=True)
class Verification:
    header: Header | None
    count: int = 0
    """Of the entries found sound, up to any problem."""
    last_seq: int = 0
    last_hash: str = NO_HASH
    problem: str | None = None
    sealed_seq: int = 0
    keys: tuple[tuple[str, int], ...] = ()
    """Each fingerprint in turn, with the entry at which it first seals."""
    is_copy: bool = False
    """It is a copy ashore, or was exported from one."""

    @property
    def summary(self) -> str:
        if self.problem:
            return f"NOT INTACT: {self.problem}."
        if not self.count:
            return "Intact: no entries."
        keys = len({key for key, _ in self.keys})
        proviso = f", but only if each of its {keys} keys is the ship's" if keys > 1 else ""
        return f"Intact: {self.count} entries, {self.last_seq - self.count + 1} to {self.last_seq}{proviso}."

    @property
    def sealing(self) -> str:
        if not self.keys:
            return "No seal was checked."
        (first, _), *later = self.keys
        changes = "".join(f" THE KEY CHANGES at entry {seq}, to {key}." for key, seq in later)
        copy = " This is a copy ashore: the ship's own logbook may go further." * self.is_copy
        return f"Sealed up to entry {self.sealed_seq} with the key of fingerprint {first}.{changes}{copy}"

    def to_dict(self) -> dict[str, Any]:
        return {
            "intact": self.problem is None,
            "problem": self.problem,
            "ship": self.header and self.header.ship,
            "origin": self.header and self.header.origin,
            "entries": self.count,
            "last_seq": self.last_seq,
            "last_hash": self.last_hash,
            "sealed_seq": self.sealed_seq,
            "keys": [{"fingerprint": key, "from_seq": seq} for key, seq in self.keys],
            "copy": self.is_copy,
        }


class BrokenError(Exception):
    """The first thing that is not as it was written."""


class Chain:
    """Takes entries and seals in their order, in constant memory."""

    def __init__(self, header: Header, first_seq: int = 1, prev_hash: str = NO_HASH, day: str | None = None) -> None:
        """`day` is that of the entry before the first, where it is known."""
        self._header, self._first_seq = header, first_seq
        self.last_seq = self._sealed_seq = first_seq - 1
        self._last_hash = prev_hash
        self._day: str | None = "" if first_seq == 1 else day
        self._owes_seal = False
        self._keys: list[tuple[str, int]] = []

    def take_entry(self, fields: Mapping[str, Any]) -> None:
        self.check_sealed()
        seq = self.last_seq + 1
        if fields.get("seq") != seq:
            raise BrokenError(
                f"entry {seq} is missing or out of order; entry {fields.get('seq')!r} stands in its place"
            )
        if not matches_its_hash(self._header, fields):
            raise BrokenError(f"entry {seq}{', or the header,' if seq == self._first_seq else ''} was altered")
        if fields.get("prev_hash") != self._last_hash:
            rewritten = f"entry {seq - 1} was rewritten, or entry {seq}" if seq > self._first_seq else f"entry {seq}"
            raise BrokenError(f"{rewritten} does not follow from the one before it")
        day = str(fields.get("time"))[:10]
        self._owes_seal = self._day not in (None, day) or str(fields.get("kind")) in SEALED_KINDS
        self.last_seq, self._last_hash, self._day = seq, fields["hash"], day

    def take_seal(self, seal: Seal) -> None:
        if not seal.is_genuine(self._header):
            raise BrokenError(f"the seal after entry {self.last_seq} was altered")
        if seal.last_seq > self.last_seq:
            raise BrokenError(f"entry {self.last_seq + 1} is missing or out of order; a seal shows that it was written")
        if seal.last_seq < self.last_seq:
            raise BrokenError(f"entry {self.last_seq} or the seal of entry {seal.last_seq} is out of order")
        if seal.last_hash != self._last_hash:
            first = min(self._sealed_seq + 1, self.last_seq)
            which = f"entry {first}" + f", or one up to {self.last_seq}," * (first < self.last_seq)
            raise BrokenError(f"{which} was rewritten and the hashes made to fit; the seal does not")
        if not self._keys or self._keys[-1][0] != fingerprint(seal.key):
            self._keys.append((fingerprint(seal.key), seal.last_seq))
        self._sealed_seq, self._owes_seal = seal.last_seq, False

    def take_all(self, entries: Iterable[Entry], seals: Iterable[Seal]) -> None:
        for item in in_order(entries, seals):
            if isinstance(item, Entry):
                self.take_entry(vars(item))
            else:
                self.take_seal(item)
        self.check_sealed()

    def check_sealed(self) -> None:
        if self._owes_seal:
            raise BrokenError(f"the seal of entry {self.last_seq} is missing")

    def result(self, problem: str | None = None) -> Verification:
        count = self.last_seq - self._first_seq + 1
        return Verification(
            self._header, count, self.last_seq, self._last_hash, problem, self._sealed_seq, tuple(self._keys)
        )


def verify_logbook(logbook: Logbook, span: range | None = None) -> Verification:
    """All of it; or from the start of `span` to the first seal that covers its end."""
    found = Verification(logbook.header) if span is not None and not span else _walk(logbook, span)
    found = replace(found, is_copy=logbook.is_copy)
    try:
        return replace(found, problem=found.problem or _hidden_from(logbook, span, found))
    except sqlite3.DatabaseError as error:
        return replace(found, problem=f"the database cannot be read: {str(error)[:80]}")


def _hidden_from(logbook: Logbook, span: range | None, found: Verification) -> str | None:
    """A span is chosen by the entries' own times, so one that was removed or redated at its edge lies outside it."""
    if (stray := logbook.stray_number()) is not None:
        return f"entry {stray} was put in from outside the chain"
    if logbook.is_copy and not ((sent := logbook.sent_seal()) and sent.is_genuine(logbook.header)):
        return "the seal that the ship last sent is missing or was altered"
    if span is None:
        return None
    if not span:
        whole = _walk(logbook, None)
        doubt = f"the period is empty, but entries are missing after entry {whole.last_seq}, or were changed"
        return whole.problem and f"{doubt}: {whole.problem}"
    for seq in (span.start - 1, span.stop):
        if (beside := logbook.entry(seq)) and not matches_its_hash(logbook.header, vars(beside)):
            return f"entry {seq}, which is outside the period, was altered"
    return _walk(logbook, range(span.stop, span.stop + 1)).problem if found.last_seq < span.stop else None


def _walk(logbook: Logbook, span: range | None) -> Verification:
    chain = Chain(logbook.header)
    try:
        first_seq, last_seq = (span.start, span.stop - 1) if span else (1, 2**62)
        if span:
            last_seq = next((seal.last_seq for seal in logbook.seals(last_seq)), 2**62)
        if first_seq > 1:
            if (before := logbook.entry(first_seq - 1)) is None:
                raise BrokenError(f"entry {first_seq - 1} is missing")
            chain = Chain(logbook.header, first_seq, before.hash)
        chain.take_all(logbook.entries(first_seq, last_seq), logbook.seals(first_seq, last_seq))
        if last_seq == 2**62 and (sent := logbook.sent_seal()):
            chain.take_seal(sent)
    except BrokenError as broken:
        return chain.result(str(broken))
    except sqlite3.DatabaseError as error:
        return chain.result(f"the database cannot be read after entry {chain.last_seq}: {str(error)[:80]}")
    return chain.result()


def in_order(entries: Iterable[Entry], seals: Iterable[Seal]) -> Iterator[Entry | Seal]:
    both: tuple[Iterable[Entry | Seal], ...] = (entries, seals)
    return iter(merge(*both, key=_place))


def _place(item: object) -> int:
    """A seal follows its entry."""
    return 2 * item.seq if isinstance(item, Entry) else 2 * getattr(item, "last_seq", 0) + 1


def matches_its_hash(header: Header, fields: Mapping[str, Any]) -> bool:
    try:
        return fields.get("hash") == hash_of(header, fields)
    except (ValueError, TypeError, RecursionError):  # Not even writable as an entry: NaN, bytes, half a surrogate pair.
        return False
