"""The folder of a fleet ashore: for each ship a pinned key, her copy, her last word, and any evidence against her.

ID.pin              her key's fingerprint
ID/logbook.db       the copy
ID/heard.json       what she last said
ID/evidence/        for each kind of mismatch, the first message that showed it
ID.until-TIME/      all that, as it stood when a new logbook or key was accepted
"""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from config.errors import InputError, OnboardError, suggestion
from config.files import read_text, replacing
from config.fingerprint import as_fingerprint
from config.ship_shore import as_ship_id, is_ship_id
from logbook.entry import stamp
from logbook.folder import sync
from logbook.shore.copy import MismatchError, held_in
from logbook.shore.wire import Persons
from logbook.store import FILE_NAME

_HEARD_NAME, _EVIDENCE_NAME, _TURN_NAME = "heard.json", "evidence", "shore.lock"
_HEARD_BYTES = 4096


class Word(BaseModel):
    """From her latest report. `time` is when she made it, by the shore's clock."""

    time: str
    name: str
    origin: str
    head_seq: int
    """Counting any entries that she could not yet write."""
    report_s: float
    persons: Persons


class Stranger(BaseModel):
    """Someone who reported under her id with another key. It may be she."""

    time: str
    key: str
    name: str


class Heard(BaseModel):
    format: Literal[1] = 1
    word: Word | None = None
    stranger: Stranger | None = None
    stranger_is_last: bool = False
    fault: str | None = None
    """Why her last report could not be stored."""
    checked_seq: int = 0
    """How far the station has come in its present walk along the copy."""
    damage: str | None = None
    """What that walk last found."""


class Finding(BaseModel):
    format: Literal[1] = 1
    time: str
    kind: str
    text: str


class Berth:
    """One ship's place in the fleet's folder."""

    def __init__(self, fleet: Path, ship_id: str) -> None:
        self.id = as_ship_id(ship_id)
        self.folder, self._pin = fleet / self.id, fleet / f"{self.id}.pin"

    def pinned(self) -> str | None:
        """A copy that has lost its pin still belongs to the key that sealed it."""
        if not self._pin.exists():
            return held_in(self.folder).key
        try:
            return as_fingerprint(read_text(self._pin))
        except InputError as error:
            raise OnboardError(f"{self._pin}: {error}") from error

    def pin(self, key: str) -> None:
        _write(self._pin, f"{key}\n".encode())

    def heard(self) -> Heard:
        """Nothing, if it cannot be read: her next report renews it."""
        with suppress(OSError, ValueError):
            return Heard.model_validate_json((self.folder / _HEARD_NAME).read_bytes())
        return Heard()

    def note(self, heard: Heard) -> None:
        path = self.folder / _HEARD_NAME
        try:
            _write(path, _padded(heard))
        except OnboardError as error:
            # A full disk still takes what needs no new block. Her last word must not be left to stand for this one.
            with suppress(OSError), path.open("r+b", buffering=0) as file:
                content = _padded(heard.model_copy(update={"fault": heard.fault or str(error)}))
                file.write(content.ljust(path.stat().st_size))
            raise

    def findings(self) -> list[Finding]:
        return sorted(map(_finding, (self.folder / _EVIDENCE_NAME).glob("*.json")), key=lambda each: each.time)

    def keep_evidence(self, mismatch: MismatchError, payload: bytes, now: datetime) -> bool:
        """False if there is some of this kind already."""
        path = self.folder / _EVIDENCE_NAME / f"{mismatch.kind}.json"
        if path.exists():
            return False
        if not (message := path.with_suffix(".message")).exists():
            _write(message, payload)
        _write(path, Finding(time=stamp(now), kind=mismatch.kind, text=str(mismatch)).model_dump_json().encode())
        return True

    def set_aside(self, now: datetime) -> Path | None:
        if not self.folder.exists():
            return None
        names = (f"{self.id}.until-{now:%Y%m%dT%H%M%SZ}{f'-{n}' * (n > 1)}" for n in count(1))
        return self.folder.rename(next(each for each in map(self.folder.with_name, names) if not each.exists()))

    def earlier(self) -> list[Path]:
        return sorted(self.folder.parent.glob(f"{self.id}.until-*"))


def berths(fleet: Path) -> list[Berth]:
    if not fleet.is_dir() or (fleet / FILE_NAME).exists():
        raise InputError(f"{fleet}: no fleet here; expected the folder given to `onboard shore run` as --data")
    ids = {pin.stem for pin in fleet.glob("*.pin")} | {copy.parent.name for copy in fleet.glob(f"*/{FILE_NAME}")}
    return [Berth(fleet, ship_id) for ship_id in sorted(filter(is_ship_id, ids))]


def known_berth(fleet: Path, ship_id: str) -> Berth:
    known = {berth.id: berth for berth in berths(fleet)}
    if ship_id not in known:
        raise InputError(f"{fleet}: no ship {ship_id!r}; {suggestion(ship_id, known)}")
    return known[ship_id]


@contextmanager
def in_turn(fleet: Path) -> Iterator[None]:
    """Round each change, so that a key can be pinned or accepted while the station runs."""
    if (fleet / FILE_NAME).exists():
        raise InputError(f"{fleet} holds one logbook; expected the folder of a fleet")
    try:
        fleet.mkdir(mode=0o700, parents=True, exist_ok=True)
        with (fleet / _TURN_NAME).open("a") as turn:
            fcntl.flock(turn, fcntl.LOCK_EX)
            yield
    except OSError as error:
        raise OnboardError(f"{error.filename or fleet}: {error.strerror}") from error


def pin(fleet: Path, ship_id: str, key: str) -> None:
    berth = Berth(fleet, ship_id)
    with in_turn(fleet):
        if (pinned := berth.pinned()) not in (None, key):
            raise InputError(f"{ship_id} has the key {pinned}; `onboard shore accept` takes another")
        berth.pin(key)


def accept(fleet: Path, ship_id: str, key: str, now: datetime) -> Path | None:
    """Her copy is begun anew, from whatever logbook this key next reports. Gives where the old one now is."""
    berth = known_berth(fleet, ship_id)
    with in_turn(fleet):
        # In this order: were it cut short, her old copy must not be open to the new key, nor her id to any key.
        with suppress(OnboardError):
            berth.pin(berth.pinned() or key)
        aside = berth.set_aside(now)
        berth.pin(key)
    return aside


def make_folder(folder: Path) -> None:
    if not folder.exists():
        folder.mkdir()
        sync(folder.parent)


def _padded(heard: Heard) -> bytes:
    return heard.model_dump_json().encode().ljust(_HEARD_BYTES)


def _finding(path: Path) -> Finding:
    try:
        return Finding.model_validate_json(path.read_bytes())
    except (OSError, ValueError):
        return Finding(time="", kind=path.stem, text=f"{path} cannot be read.")


def _write(path: Path, content: bytes) -> None:
    for folder in reversed(path.parents[:2]):
        make_folder(folder)
    with replacing(path) as file:
        file.write(content)
    sync(path.parent)
