"""The logbook's one writer."""

import contextlib
import hashlib
import os
import sqlite3
import uuid
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, astuple
from datetime import datetime
from pathlib import Path

from sqlite_utils import Database

from config.errors import OnboardError
from logbook.entry import FORMAT, NO_HASH, Draft, Entry, Header, Origin, canonical, chained, stamp
from logbook.folder import locked, set_aside, sync
from logbook.schema import VERSION, migrations
from logbook.seal import KEY_NAME, SEALED_KINDS, Key, Seal, fingerprint
from logbook.store import (
    COLUMNS,
    FILE_NAME,
    SEAL_COLUMNS,
    DamagedError,
    Logbook,
    check_belongs,
    connect,
    connect_to_read,
    explained,
    is_damage,
    lacks_room,
    reading,
)

_ADD_SEAL = f"INSERT INTO seals ({SEAL_COLUMNS}) VALUES (?,?,?,?,?,?,?)"


class NotWrittenError(OnboardError):
    """None of the entries was stored; they may be offered again."""


class Writer(Logbook):
    def __init__(self, folder: Path, new_header: Header, now: datetime) -> None:
        """`new_header` is for a folder with no logbook, or with a damaged one."""
        self._folder, self._new_header, self.path = folder, new_header, folder / FILE_NAME
        self._is_open = self._only_reads = False
        self._unkept: dict[str, str] = {}
        self.head: Entry | None = None
        self.notices: list[Draft] = []
        """What has befallen the logbook itself, for the owner to take and write."""
        if self.path.exists():
            try:
                with reading(folder) as logbook:
                    check_belongs(logbook, new_header.ship, new_header.origin)
                    logbook.last(100)
                    logbook.recall()
                    logbook.sealing_key()
            except DamagedError as error:
                self._set_aside(str(error).removeprefix(f"{self.path}: "), now)
        try:
            self._open(now)
        except sqlite3.Error as error:
            if not (lacks_room(error) and self.path.exists()):
                raise
            self._open_to_read()
        self.key = Key.read(folder) or self._new_key(now)
        self._notice_other_key(now)

    def append(self, drafts: Sequence[Draft]) -> list[Entry]:
        """All or none. They are on disk when this returns. A damaged database is set aside for a new one."""
        if not drafts:
            return []
        try:
            if not self._folder.is_dir():  # It may come back, as a disk does; nothing is set aside for that.
                raise OnboardError("its folder is gone")
            if self._is_open and not (self.path.exists() and os.path.samestat(self.path.stat(), self._file)):
                self._set_aside("removed or replaced while it was being written", drafts[-1].time)
            if not self._is_open:
                if not (self._folder / KEY_NAME).exists():
                    self.key.save(self._folder)
                self._open_again(drafts[-1].time)
            self._keep_ship_files()
            return self._insert(drafts)
        except sqlite3.Error as error:
            if is_damage(error):
                with contextlib.suppress(OSError):
                    self._set_aside(f"damaged: {error}", drafts[-1].time)
            raise NotWrittenError(f"{self.path}: {'the disk is full' if lacks_room(error) else error}") from error
        except (OSError, OnboardError) as error:
            raise NotWrittenError(f"{self.path}: {getattr(error, 'strerror', error)}") from error

    def keep_ship_file(self, text: str) -> str:
        """Its SHA-256, by which an entry can name it. On a full disk it waits for the next entry that is written."""
        self._unkept[sha256 := hashlib.sha256(text.encode()).hexdigest()] = text
        with contextlib.suppress(sqlite3.Error):
            self._keep_ship_files()
        return sha256

    def close(self) -> None:
        if self._is_open or self._only_reads:
            self._is_open = self._only_reads = False
            self._connection.close()

    def _keep_ship_files(self) -> None:
        for sha256, text in list(self._unkept.items()):
            with contextlib.suppress(sqlite3.IntegrityError):  # It is there already.
                self._connection.execute("INSERT INTO ship_files VALUES (?, ?)", [sha256, text])
            del self._unkept[sha256]

    def _insert(self, drafts: Sequence[Draft]) -> list[Entry]:
        entries, seals, head = [], [], self.head
        for draft in drafts:
            entry = chained(self.header, draft, head.seq + 1 if head else 1, head.hash if head else NO_HASH)
            opens_day = head is None or head.time[:10] != entry.time[:10]
            if reason := SEALED_KINDS.get(entry.kind, "daily" if opens_day else None):
                seals.append(self.key.seal(self.header, (entry.seq, entry.hash), entry.time, reason))
            entries.append(head := entry)
        with self._db.atomic():
            insert(self._connection, entries, seals)
        self.head = head
        return entries

    def _open(self, now: datetime) -> None:
        if not self.path.exists():
            create(self._folder, self._new_header, now)
        connection = connect(self.path, "rw")
        try:
            self._db = durable(connection)
            super().__init__(connection, self.path)
            self.head = next(iter(self.last(1)), None)
        except BaseException:
            connection.close()
            raise
        self._file, self._is_open = self.path.stat(), True

    def _open_to_read(self) -> None:
        """So that a watch can begin on a full disk, from all that the logbook knows."""
        connection = connect_to_read(self.path)
        try:
            super().__init__(connection, self.path)
            self.head = next(iter(self.last(1)), None)
        except BaseException:
            connection.close()
            raise
        self._only_reads = True

    def _open_again(self, now: datetime) -> None:
        only_read = self._only_reads
        self.close()
        try:
            self._open(now)
            if only_read:  # SQLite opens it read-only for good if one of this process's readers still has it so.
                self._connection.executescript("BEGIN IMMEDIATE; ROLLBACK")
        except sqlite3.Error:
            if only_read:
                self.close()
                self._open_to_read()
            raise

    def _set_aside(self, why: str, now: datetime) -> None:
        """Renamed before it is closed, so that closing writes nothing into it."""
        existed, aside = self.path.exists(), set_aside(self.path, now)
        self.close()
        self._new_header = Header(FORMAT, str(uuid.uuid4()), self._new_header.ship, self._new_header.origin, stamp(now))
        text = f"The logbook was {why}." + f" It is set aside as {aside.name}." * existed + " This is a new one."
        self.notices.append(Draft(now, "logbook.set-aside", "", text, data={"file": aside.name if existed else None}))

    def _new_key(self, now: datetime) -> Key:
        if (self._folder / KEY_NAME).exists():
            set_aside(self._folder / KEY_NAME, now)
        key = Key.create(self._folder)
        sync(self._folder)
        return key

    def _notice_other_key(self, now: datetime) -> None:
        key, told = self.key.public, self.latest("logbook.key-replaced")
        if self.head and key not in (self.sealing_key(), told and told.facts.get("key")):
            text = f"The ship's key was missing, unreadable or exchanged. The new one is {fingerprint(key)}."
            self.notices.append(Draft(now, "logbook.key-replaced", "", text, data={"key": key}))


def create(folder: Path, header: Header, now: datetime, fill: Callable[[Database], None] = lambda db: None) -> None:
    """Whole or not at all, so that a logbook without a header is a damaged one."""
    path, draft = folder / FILE_NAME, folder / f".{FILE_NAME}.new"
    for leftover in folder.glob(f"{draft.name}*"):
        leftover.unlink()
    if Path(f"{path}-wal").exists():  # Of a database that is gone; SQLite would delete it.
        set_aside(path, now)
    with contextlib.closing(connect(draft, "rwc")) as connection:
        db = Database(connection, execute_plugins=False)
        migrations.apply(db)
        db.table("header").insert(asdict(header))
        fill(db)
    draft.rename(path)
    sync(folder)


def durable(connection: sqlite3.Connection) -> Database:
    """Of this version's schema, and with each commit on disk when it returns."""
    db = Database(connection, execute_plugins=False)
    db.enable_wal()
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA foreign_keys = ON")
    if connection.execute("PRAGMA user_version").fetchone()[0] < VERSION:
        migrations.apply(db)
    return db


def insert(connection: sqlite3.Connection, entries: Iterable[Entry], seals: Iterable[Seal]) -> None:
    rows = ([*{**entry.to_dict(), "data": canonical(entry.data)}.values()] for entry in entries)
    connection.executemany(f"INSERT INTO entries ({COLUMNS}) VALUES (?,?,?,?,?,?,?,?,?)", rows)
    connection.executemany(_ADD_SEAL, map(astuple, seals))


@contextlib.contextmanager
def writing(
    folder: Path, ship: str, origin: Origin, now: datetime, new_id: uuid.UUID | None = None
) -> Iterator[Writer]:
    """Begins a logbook, or goes on with one of the same ship and origin."""
    header = Header(FORMAT, str(new_id or uuid.uuid4()), ship, origin, stamp(now))
    with locked(folder), explained(folder / FILE_NAME), contextlib.closing(Writer(folder, header, now)) as writer:
        yield writer


def keep_seal(folder: Path, seal: Seal) -> None:
    """An export's seal. It is no entry, so any process may add it; where it cannot, the export still has it."""
    with contextlib.suppress(sqlite3.Error), contextlib.closing(connect(folder / FILE_NAME, "rw")) as connection:
        connection.execute("PRAGMA busy_timeout = 1000")
        connection.execute(_ADD_SEAL, astuple(seal))
