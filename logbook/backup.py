"""Verified copies of the database, and putting one back."""

import contextlib
import re
import secrets
import shutil
import sqlite3
import time
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from config.errors import InputError, OnboardError
from logbook.entry import Draft
from logbook.folder import forget_alive, is_service_file, locked, set_aside, sync
from logbook.store import COPY_TABLE, FILE_NAME, DamagedError, check_belongs, connect, explained, reading, reading_file
from logbook.verify import Verification, verify_logbook
from logbook.writer import Writer

FOLDER_NAME = "backups"
KEPT = 7
_LEFT_FREE_BYTES = 50_000_000
_ABANDONED_AFTER_S = 86_400


def is_database(path: Path) -> bool:
    with contextlib.suppress(OSError), path.open("rb") as file:
        return file.read(16) == b"SQLite format 3\0"
    return False


def verify_file(path: Path) -> Verification:
    """A database's chain, its seals, its pages and the ship files that it keeps."""
    try:
        with reading_file(path) as logbook:
            found = verify_logbook(logbook)
            problem = found.problem or ((pages := logbook.page_problem()) and f"the database is damaged: {pages}")
            problem = problem or next(
                (f"the ship file {each[:12]} was altered" for each in logbook.altered_ship_files()), None
            )
            return replace(found, problem=problem)
    except DamagedError as error:
        return Verification(None, problem=f"the database is {str(error).removeprefix(f'{path}: ')}")


def back_up(folder: Path, target: Path, rotates: bool, now: datetime) -> tuple[Path, Verification]:
    """Into a file, or with `rotates` into a folder that keeps this logbook's newest seven. A bad copy is not kept."""
    with reading(folder) as logbook:
        prefix = f"logbook-{logbook.header.id[:8]}"
        last_seq = logbook.span(None, None).stop - 1
        path = target / f"{prefix}-{last_seq:09d}-{now:%Y%m%dT%H%M%SZ}.db" if rotates else target
        if is_service_file(path) or (path.exists() and not rotates):
            raise InputError(f"{path}: exists, or is the name of a logbook's own file; expected a new name")
        with _drafted(path, logbook.path.stat().st_size) as draft:
            logbook.copy_to(draft)
            if (found := verify_file(draft)).problem:
                return path, found
            sync(draft)
            draft.rename(path)
            sync(path.parent)
    if rotates:
        own = re.compile(rf"{re.escape(prefix)}-\d{{9,}}-\d{{8}}T\d{{6}}Z\.db")
        for old in sorted(each for each in target.iterdir() if own.fullmatch(each.name) and each != path)[: 1 - KEPT]:
            with contextlib.suppress(OSError):  # The new one is good all the same.
                old.unlink()
    return path, found


def restore(folder: Path, backup: Path, now: datetime) -> tuple[Verification, Path | None]:
    """What was restored, and where the logbook that it replaces was set aside."""
    if not backup.is_file():
        raise InputError(f"{backup}: expected a file written by `onboard log backup`")
    path, aside = folder / FILE_NAME, None
    with locked(folder), _drafted(path, backup.stat().st_size) as draft:
        with contextlib.suppress(DamagedError), reading_file(backup) as logbook:
            logbook.copy_to(draft)
        found = verify_file(draft if draft.exists() else backup)
        if found.problem or not found.header:
            raise InputError(f"{backup}: not restored. {found.summary}")
        if found.is_copy:  # A ship that has lost everything takes up her logbook again from the copy ashore.
            with contextlib.closing(connect(draft, "rw")) as connection:
                connection.execute(f"DROP TABLE {COPY_TABLE}")
        if path.exists():
            with contextlib.suppress(DamagedError), reading(folder) as present:
                check_belongs(present, found.header.ship, found.header.origin)
            aside = set_aside(path, now)
        elif Path(f"{path}-wal").exists():
            set_aside(path, now)
        sync(draft)
        draft.rename(path)
        sync(folder)
        forget_alive(folder)
        text = f"Logbook restored from {backup.name}, which ends at entry {found.last_seq}."
        text += f" The one that it replaces, with any later entries, is set aside as {aside.name}." if aside else ""
        data = {"backup": backup.name, "last_seq": found.last_seq, "set_aside": aside and aside.name}
        with explained(path), contextlib.closing(Writer(folder, found.header, now)) as writer:
            writer.append([*writer.notices, Draft(now, "logbook.restored", "", text, data=data)])
    return found, aside


@contextlib.contextmanager
def _drafted(path: Path, size_bytes: int) -> Iterator[Path]:
    draft = path.with_name(f".onboard-{secrets.token_hex(6)}.db")
    try:
        path.parent.mkdir(exist_ok=True)
        _clear_abandoned(path.parent)
        if shutil.disk_usage(path.parent).free < size_bytes + _LEFT_FREE_BYTES:
            raise OnboardError(f"{path.parent}: too little of the disk is free for a copy of the logbook")
        yield draft
    except (OSError, sqlite3.OperationalError) as error:
        raise OnboardError(f"{path}: cannot be written: {getattr(error, 'strerror', error)}") from error
    finally:
        for leftover in draft.parent.glob(f"{draft.name}*"):
            leftover.unlink()


def _clear_abandoned(folder: Path) -> None:
    """A backup that is killed, as by the daemon's stop, leaves a draft as large as the logbook."""
    for draft in folder.glob(f".onboard-{'[0-9a-f]' * 12}.db*"):
        with contextlib.suppress(OSError):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_S:
                draft.unlink()
