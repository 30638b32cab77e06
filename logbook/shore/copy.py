"""One ship's copy ashore. It only grows, and only by entries that her key has sealed."""

import hashlib
import sqlite3
from contextlib import closing
from dataclasses import astuple, dataclass
from datetime import datetime
from pathlib import Path
from typing import Literal

from sqlite_utils import Database

from config.errors import OnboardError
from logbook.entry import FORMAT, NO_HASH
from logbook.folder import note_alive
from logbook.legible import instant
from logbook.seal import SENT_ALL, SENT_PART, fingerprint
from logbook.shore.parcel import Audit, chain_after, hash_at, ship_file_named
from logbook.shore.wire import Report
from logbook.store import COPY_TABLE, FILE_NAME, SEAL_COLUMNS, Logbook, connect, explained, reading
from logbook.verify import BrokenError, Chain
from logbook.writer import create, durable, insert

Kind = Literal["other-logbook", "restored", "cut-short", "rewritten", "altered", "unsound"]


class MismatchError(Exception):
    """The ship's own word is at odds with the copy."""

    def __init__(self, kind: Kind, text: str) -> None:
        super().__init__(text)
        self.kind: Kind = kind


@dataclass(frozen=True)
class Held:
    seq: int = 0
    hash: str = NO_HASH
    key: str | None = None
    """The fingerprint of the key that last sealed it."""


def held_in(folder: Path) -> Held:
    if not (folder / FILE_NAME).exists():
        return Held()
    with reading(folder) as logbook:
        sent, last = logbook.sent_seal(), logbook.last(1)
        if not logbook.is_copy:
            raise OnboardError(f"{logbook.path} is a ship's own logbook, not a copy made ashore")
        end = (last[0].seq, last[0].hash) if last else (0, NO_HASH)
        if not (sent and sent.is_genuine(logbook.header) and (sent.last_seq, sent.last_hash) == end):
            raise OnboardError(f"{logbook.path} was changed ashore: it does not end where the ship sealed it")
        return Held(*end, fingerprint(sent.key))


def check_further(folder: Path, seq: int, damage: str | None) -> tuple[int, str | None]:
    """One step of a walk along the copy: how far it has come, and what the last whole walk found."""
    with reading(folder) as logbook:
        if (audit := Audit(seq)).step(logbook):
            damage = audit.broken and f"{logbook.path} was changed ashore: {audit.broken}"
    return audit.seq, damage


def store(folder: Path, report: Report, key: str, now: datetime) -> bool:
    """On disk when this returns. False if the report does not begin where the copy ends."""
    path = folder / FILE_NAME
    if report.header.format != FORMAT:
        raise OnboardError(f"her logbook is of format {report.header.format}; it needs a later version of onboard")
    with explained(path):
        if path.exists():
            with closing(connect(path, "rw")) as connection:
                db, logbook = durable(connection), Logbook(connection, path)
                if not _follows(logbook, report):
                    return False
                _check(chain_after(logbook, report.after_seq), report, key)
                held = {seal.signature for seal in logbook.seals(report.after_seq)}
                with db.atomic():
                    _add(connection, report, held)
        elif report.after_seq:
            return False
        else:
            _check(Chain(report.header), report, key)
            create(folder, report.header, now, lambda db: _begin(db, report))
    if alive := instant(report.alive):
        note_alive(folder, alive)
    return True


def _follows(logbook: Logbook, report: Report) -> bool:
    held_seq, header = logbook.span(None, None).stop - 1, report.header
    if header != logbook.header:
        text = f"She keeps another logbook: {header.id[:36]} of {header.ship[:200]}, begun {header.created[:24]}."
        raise MismatchError("other-logbook", text)
    differs = report.after_seq <= held_seq and hash_at(logbook, report.after_seq) != report.after_hash
    if not differs and report.head_seq >= held_seq:
        return report.after_seq == held_seq
    if report.restored and hash_at(logbook, report.restored[0]) != report.restored[1]:
        text = f"Her logbook was restored from a backup, by her entry {report.restored[0]}; the copy has {held_seq}."
        raise MismatchError("restored", text)
    if differs:
        raise MismatchError("rewritten", f"Her entry {report.after_seq}, or one before it, is not that of the copy.")
    raise MismatchError("cut-short", f"Her logbook ends at entry {report.head_seq}, and the copy at {held_seq}.")


def _check(chain: Chain, report: Report, key: str) -> None:
    seal = report.seal
    try:
        chain.take_all(report.entries, report.seals)
        chain.take_seal(seal)
        reason = SENT_ALL if seal.last_seq == report.head_seq + report.unwritten else SENT_PART
        if fingerprint(seal.key) != key or seal.reason != reason or seal.last_seq > report.head_seq:
            raise BrokenError("its last seal is not the one that it should be")
    except BrokenError as broken:
        raise MismatchError("unsound", f"She signed a message that does not hold: {broken}.") from None


def _begin(db: Database, report: Report) -> None:
    columns = SEAL_COLUMNS.replace("last_seq", "last_seq INTEGER PRIMARY KEY")
    db.execute(f"CREATE TABLE {COPY_TABLE} ({columns})")
    with db.atomic():
        _add(db.conn, report, set())


def _add(connection: sqlite3.Connection, report: Report, held_signatures: set[str]) -> None:
    insert(connection, report.entries, (seal for seal in report.seals if seal.signature not in held_signatures))
    # A report with no entries renews the last seal, whose time says how late the copy was known to be complete.
    connection.execute(f"REPLACE INTO {COPY_TABLE} ({SEAL_COLUMNS}) VALUES (?,?,?,?,?,?,?)", astuple(report.seal))
    named = set(map(ship_file_named, report.entries))
    for text in report.ship_files:
        if (sha256 := hashlib.sha256(text.encode()).hexdigest()) in named:
            unless_held = "WHERE NOT EXISTS (SELECT 1 FROM ship_files WHERE sha256 = :sha256)"
            connection.execute(
                f"INSERT INTO ship_files SELECT :sha256, :text {unless_held}", {"sha256": sha256, "text": text}
            )
