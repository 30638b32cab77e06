"""The logbook on disk, for any number of readers."""

import hashlib
import json
import sqlite3
from collections.abc import Collection, Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from config.errors import InputError, OnboardError
from logbook.entry import FORMAT, Entry, Header, Origin
from logbook.schema import VERSION
from logbook.seal import Seal

FILE_NAME = "logbook.db"
COLUMNS = "seq, time, kind, subject, text, author, data, prev_hash, hash"
SEAL_COLUMNS = "last_seq, last_hash, time, reason, export, key, signature"
COPY_TABLE = "ashore"
"""Only a copy ashore has it. It holds the seals that ended the ship's messages."""


class DamagedError(OnboardError):
    """The database cannot be read as a logbook."""


def is_damage(error: sqlite3.Error) -> bool:
    """As against a disk that is full, busy or read-only."""
    code = getattr(error, "sqlite_errorcode", 0)
    return code & 0xFF in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


def lacks_room(error: sqlite3.Error) -> bool:
    """Even to open a logbook, SQLite needs 32 kB for the index of its write-ahead log."""
    code = getattr(error, "sqlite_errorcode", 0)
    return code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_SHMSIZE, sqlite3.SQLITE_IOERR_SHMOPEN)


class Logbook:
    def __init__(self, connection: sqlite3.Connection, path: Path) -> None:
        self._connection = connection
        self.path = path
        self.header = _header(connection, path)
        self.is_copy = bool(connection.execute("SELECT 1 FROM sqlite_master WHERE name = ?", [COPY_TABLE]).fetchone())

    def entries(self, first_seq: int = 1, last_seq: int | None = None) -> Iterator[Entry]:
        return self._select("seq BETWEEN ? AND ? ORDER BY seq", [first_seq, 2**62 if last_seq is None else last_seq])

    def entry(self, seq: int) -> Entry | None:
        return next(self.entries(seq, seq), None)

    def last(self, count: int) -> list[Entry]:
        return list(self._select("true ORDER BY seq DESC LIMIT ?", [count]))[::-1]

    def backward(self, span: range) -> Iterator[Entry]:
        return self._select("seq >= ? AND seq < ? ORDER BY seq DESC", [span.start, span.stop])

    def of_kinds(self, *kinds: str, before_seq: int = 2**62) -> Iterator[Entry]:
        marks = ",".join("?" * len(kinds))
        return self._select(f"kind IN ({marks}) AND +seq < ? ORDER BY +seq", [*kinds, before_seq])

    def numbers_of(self, kind: str) -> list[int]:
        return sorted(seq for (seq,) in self._connection.execute("SELECT seq FROM entries WHERE kind = ?", [kind]))

    def latest(self, kind: str, subject: str = "", before_seq: int = 2**62) -> Entry | None:
        where = "kind = ? AND subject = ? AND seq < ? ORDER BY seq DESC LIMIT 1"
        return next(self._select(where, [kind, subject, before_seq]), None)

    def span(self, first_day: date | None, last_day: date | None) -> range:
        """The unbroken run of entries that holds all those of these UTC days, whatever the clock did."""
        if first_day is None and last_day is None:
            return range(1, self._connection.execute("SELECT coalesce(max(seq), 0) FROM entries").fetchone()[0] + 1)
        low, high = self._connection.execute(
            "SELECT min(seq), max(seq) FROM entries INDEXED BY idx_entries_time WHERE time BETWEEN ? AND ?",
            [(first_day or date.min).isoformat(), f"{last_day or date.max}U"],
        ).fetchone()
        return range(1, 1) if low is None else range(low, high + 1)

    def recall(self, every: Collection[str] = (), before_seq: int = 2**62) -> list[Entry]:
        """In order: the latest entry of each kind about each subject, and all of the kinds in `every`.

        It hops along the index, so a long logbook takes no longer than a short one.
        """
        found = list(self.of_kinds(*every, before_seq=before_seq))
        for kind in self._distinct("kind"):
            if kind not in every:
                subjects = self._distinct("subject", "kind = ?", kind)
                found += filter(None, (self.latest(kind, subject, before_seq) for subject in subjects))
        return sorted(found, key=lambda entry: entry.seq)

    def seals(self, first_seq: int = 0, last_seq: int = 2**62) -> Iterator[Seal]:
        query = f"SELECT {SEAL_COLUMNS} FROM seals WHERE last_seq BETWEEN ? AND ? ORDER BY last_seq, id"
        return (Seal(*row) for row in self._connection.execute(query, [first_seq, last_seq]))

    def sent_seal(self, covering: int | None = None) -> Seal | None:
        """In a copy ashore: the first seal that came with or after this entry, or by default the latest."""
        if not self.is_copy:
            return None
        order = "DESC" if covering is None else "ASC"
        query = f"SELECT {SEAL_COLUMNS} FROM {COPY_TABLE} WHERE last_seq >= ? ORDER BY last_seq {order} LIMIT 1"
        return next((Seal(*row) for row in self._connection.execute(query, [covering or 0])), None)

    def ship_file(self, sha256: str) -> str | None:
        """The text of a ship file that a `ship.changed` entry names."""
        row = self._connection.execute("SELECT text FROM ship_files WHERE sha256 = ?", [sha256]).fetchone()
        return row and str(row[0])

    def altered_ship_files(self) -> list[str]:
        kept = self._connection.execute("SELECT sha256, text FROM ship_files")
        return [str(name) for name, text in kept if hashlib.sha256(str(text).encode()).hexdigest() != name]

    def stray_number(self) -> int | None:
        """That of an entry which no walk along the chain would reach."""
        query = "SELECT seq FROM entries WHERE seq < 1 UNION ALL SELECT seq FROM entries WHERE seq > ? LIMIT 1"
        return next((int(seq) for (seq,) in self._connection.execute(query, [2**62])), None)

    def sealing_key(self) -> str | None:
        """The public key with which its writer last sealed it."""
        query = "SELECT key FROM seals WHERE reason != 'export' ORDER BY id DESC LIMIT 1"
        return next((str(key) for (key,) in self._connection.execute(query)), None)

    def page_problem(self) -> str | None:
        """What SQLite finds wrong with its own pages and indexes. It reads the whole file."""
        (found,) = self._connection.execute("PRAGMA integrity_check(1)").fetchone()
        return None if found == "ok" else " ".join(str(found).split())

    def copy_to(self, path: Path) -> None:
        with closing(sqlite3.connect(path)) as copy:
            self._connection.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")

    def _distinct(self, column: str, where: str = "true", *fixed: str) -> Iterator[str]:
        """By its bytes, since a spoilt letter does not read back as it is stored."""
        value, comparison = b"", ">="
        query = f"SELECT CAST(min({column}) AS BLOB) FROM entries WHERE {where} AND {column} {{}} CAST(? AS TEXT)"
        query += f" AND {column} < x''"  # Text sorts before every blob, which only tampering could have put there.
        while (value := self._connection.execute(query.format(comparison), [*fixed, value]).fetchone()[0]) is not None:
            yield value.decode(errors="replace")
            comparison = ">"

    def _select(self, where: str, parameters: Sequence[Any]) -> Iterator[Entry]:
        for seq, *texts in self._connection.execute(f"SELECT {COLUMNS} FROM entries WHERE {where}", parameters):
            # One flipped bit makes bytes of a text. As their `repr` they fail the hash, and break no reader.
            time, kind, subject, text, author, data, prev_hash, hash_ = map(str, texts)
            yield Entry(seq, time, kind, subject, text, author, _decoded(data), prev_hash, hash_)


@contextmanager
def reading(folder: Path) -> Iterator[Logbook]:
    """The logbook as it stood at this moment, whether or not a daemon goes on writing."""
    if not (folder / FILE_NAME).is_file():
        raise InputError(f"{folder}: no logbook here; expected the folder given to `onboard run` as --data")
    with reading_file(folder / FILE_NAME) as logbook:
        yield logbook


@contextmanager
def reading_file(path: Path) -> Iterator[Logbook]:
    with explained(path), closing(connect_to_read(path)) as connection:
        connection.execute("BEGIN")
        yield Logbook(connection, path)


def connect_to_read(path: Path) -> sqlite3.Connection:
    """On a full disk the index of the write-ahead log is built in memory."""
    connection = connect(path, "ro")
    try:
        connection.execute("PRAGMA schema_version")
    except sqlite3.Error as error:
        connection.close()
        if not lacks_room(error):
            raise
        return connect(path, "ro&readonly_shm=1")
    return connection


def connect(path: Path, mode: str) -> sqlite3.Connection:
    # The daemon commits from a worker thread, one call at a time.
    uri = f"{path.resolve().as_uri()}?mode={mode}"
    connection = sqlite3.connect(uri, uri=True, check_same_thread=False, isolation_level=None)
    # A spoilt letter then fails its entry's hash, and hides no other entry.
    connection.text_factory = partial(str, encoding="utf-8", errors="replace")
    return connection


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        if is_damage(error):
            raise DamagedError(f"{path}: damaged: {str(error)[:200]}") from error
        raise OnboardError(f"{path}: cannot be used as a logbook: {error}") from error


def check_folder(folder: Path, ship: str, origin: Origin) -> int:
    """The number of its last entry. Refuses the logbook of another ship or origin, and changes nothing."""
    if not (folder / FILE_NAME).exists():
        return 0
    with reading(folder) as logbook:
        check_belongs(logbook, ship, origin)
        return max((entry.seq for entry in logbook.last(1)), default=0)


def check_belongs(logbook: Logbook, ship: str, origin: Origin) -> None:
    header, path = logbook.header, logbook.path
    if logbook.is_copy:
        raise InputError(f"{path} is a copy ashore, and takes entries only from the ship")
    if header.origin != origin:
        raise InputError(f"{path} is a {header.origin} logbook and takes no {origin} entries; use another folder")
    if header.ship != ship:
        raise InputError(f"{path} is the logbook of {header.ship!r}, not of {ship!r}; use another folder")


def _header(connection: sqlite3.Connection, path: Path) -> Header:
    if (version := connection.execute("PRAGMA user_version").fetchone()[0]) > VERSION:
        raise OnboardError(f"{path}: a logbook of schema {version}; it needs a later version of onboard")
    row = connection.execute("SELECT format, id, ship, origin, created FROM header").fetchone()
    if row is None:
        raise DamagedError(f"{path}: damaged: it has no header")
    header = Header(*row)
    if header.format != FORMAT:
        raise OnboardError(f"{path}: a logbook of format {header.format}; it needs a later version of onboard")
    return header


def _decoded(data: str) -> Any:
    """Data that someone has broken stays text, for the verifier to find and the exports to show."""
    try:
        return json.loads(data)
    except (ValueError, TypeError, RecursionError):
        return str(data)
