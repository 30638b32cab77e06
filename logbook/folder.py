"""The data folder round the database: its one lock, its reserve of disk, and files set aside."""

import contextlib
import fcntl
import os
import shutil
from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from config import endpoint
from config.errors import InputError, OnboardError
from logbook.pins import PINS_NAME
from logbook.seal import KEY_NAME, SHORE_KEY_NAME
from logbook.store import FILE_NAME

_LOCK_NAME, _RESERVE_NAME = "logbook.lock", "logbook.reserve"
_RESERVE_BYTES = 4_000_000
_COMPANIONS = ("-wal", "-shm", "")


class BusyError(OnboardError):
    """Another process is the folder's writer."""


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    with contextlib.ExitStack() as stack:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            is_new = not (folder / _LOCK_NAME).exists()
            fcntl.flock(stack.enter_context((folder / _LOCK_NAME).open("a")), fcntl.LOCK_EX | fcntl.LOCK_NB)
            if is_new:
                forget_alive(folder)
            _lock_itself(folder, stack)
            stack.callback(_hand_back, folder)
        except BlockingIOError as error:
            raise BusyError(f"{folder}: another daemon is already writing this logbook") from error
        except OSError as error:
            raise InputError(f"{folder}: cannot keep a logbook here: {error.strerror}") from error
        yield


def _lock_itself(folder: Path, stack: contextlib.ExitStack) -> None:
    """Someone may remove a lock file that they take for a stale one. Not every file system can lock a folder."""
    stack.callback(os.close, descriptor := os.open(folder, os.O_RDONLY))
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if isinstance(error, BlockingIOError):
            raise


def _hand_back(folder: Path) -> None:
    """What a command under sudo has written, such as a PIN or a restored logbook, the daemon must be able to open."""
    with contextlib.suppress(OSError):
        owner = folder.stat()
        for path in filter(is_service_file, folder.iterdir()) if os.geteuid() == 0 != owner.st_uid else ():
            if (found := path.lstat()).st_uid == 0 and found.st_nlink == 1:
                os.chown(path, owner.st_uid, owner.st_gid, follow_symlinks=False)


def is_service_file(path: Path) -> bool:
    own: tuple[str, ...] = (_LOCK_NAME, _RESERVE_NAME, KEY_NAME, SHORE_KEY_NAME, PINS_NAME, endpoint.FILE_NAME)
    own += (endpoint.CERTIFICATE_NAME, endpoint.TLS_KEY_NAME)
    return path.name in (*(FILE_NAME + ending for ending in _COMPANIONS), *own) or ".set-aside-" in path.name


def set_aside(path: Path, now: datetime) -> Path:
    """Renames a file, with a database's companions, to a name that nothing has."""
    names = (f"{path.stem}.set-aside-{now:%Y%m%dT%H%M%SZ}{f'-{n}' * (n > 1)}{path.suffix}" for n in count(1))
    aside = next(each for each in map(path.with_name, names) if not any(path.parent.glob(f"{each.name}*")))
    for ending in _COMPANIONS:
        with contextlib.suppress(FileNotFoundError):
            Path(f"{path}{ending}").rename(f"{aside}{ending}")
    return aside


def sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def mark_alive(folder: Path) -> None:
    """So that the next start can tell when a watch that was killed ended. It needs no free space."""
    with contextlib.suppress(OSError):
        os.utime(folder / _LOCK_NAME)


def note_alive(folder: Path, time: datetime) -> None:
    """In a copy ashore, the last sign of the ship's watch, where a pack looks for it."""
    with contextlib.suppress(OSError, OverflowError):
        (folder / _LOCK_NAME).touch()
        os.utime(folder / _LOCK_NAME, (time.timestamp(), time.timestamp()))


def forget_alive(folder: Path) -> None:
    """Where the lock file's time is not that of a watch on this logbook."""
    with contextlib.suppress(OSError):
        os.utime(folder / _LOCK_NAME, (0, 0))


def last_alive(folder: Path) -> datetime:
    return datetime.fromtimestamp((folder / _LOCK_NAME).stat().st_mtime, UTC)


def keep_reserve(folder: Path) -> None:
    """Holds some disk back; or on a full one gives it up, so that the daemon can start, or stop without loss."""
    reserve = folder / _RESERVE_NAME
    with contextlib.suppress(OSError):
        if (free_bytes := shutil.disk_usage(folder).free) < _RESERVE_BYTES / 2:
            reserve.unlink(missing_ok=True)
        elif free_bytes > 3 * _RESERVE_BYTES and not reserve.exists():
            with reserve.open("wb") as file:
                os.posix_fallocate(file.fileno(), 0, _RESERVE_BYTES)
