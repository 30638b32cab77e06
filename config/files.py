"""Reads and writes a user's files, with failures that name it."""

import codecs
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from config import sizes
from config.errors import InputError

_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@contextmanager
def opened(path: Path, most_bytes: int) -> Iterator[BinaryIO]:
    """A file that is too large is refused before any of it is read."""
    try:
        with path.open("rb") as file:
            _check_size(path, os.fstat(file.fileno()).st_size, most_bytes)
            yield file
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error


def chunks(path: Path, most_bytes: int = sizes.RECORDING_BYTES) -> Iterator[bytes]:
    with opened(path, most_bytes) as file:
        size = 0
        while chunk := file.read(sizes.MB):
            _check_size(path, size := size + len(chunk), most_bytes)  # A pipe does not tell its size.
            yield chunk


def read_bytes(path: Path, most_bytes: int = sizes.MESH_BYTES) -> bytes:
    return b"".join(chunks(path, most_bytes))


def _check_size(path: Path, size: int, most_bytes: int) -> None:
    if size > most_bytes:
        raise InputError(f"{path}: too large; the limit for such a file is {most_bytes // sizes.MB:,} MB")


def file_and_part(path: Path) -> tuple[Path, str | None]:
    """`book.xlsx#Tanks` is a sheet of a workbook, and `ship.gf#FO1.P` a part of a GHS geometry file."""
    found = re.fullmatch(r"(.*?\.(?:xls[xm]|gf\w?))#(.+)", path.name, re.IGNORECASE)
    return (path.with_name(found[1]), found[2]) if found else (path, None)


def absence(path: Path) -> str | None:
    """What to say if there is no such file. Windows finds a file by a name that Linux does not."""
    try:
        if path.is_file():
            return None
        if "\\" in str(path):
            return f"expected a file at {path}; write a path with / and not \\"
        lost = next((each for each in (path, *path.parents) if each.parent.is_dir()), path)
        alike = [each.name for each in lost.parent.iterdir() if each.name.casefold() == lost.name.casefold()]
    except OSError as error:
        return f"expected a file at {path}: {error.strerror}"
    other = next((name for name in alike if name != lost.name), None)
    return f"expected a file at {path}" + (f"; there is '{other}', and capitals count" if other else "")


def encoding_of(raw: bytes) -> str:
    """That which its mark shows, or the empty bytes of UTF-16 without one, or else UTF-8."""
    if marked := next((name for mark, name in _MARKS.items() if raw.startswith(mark)), None):
        return marked
    even, odd = (raw[start:400:2].count(0) for start in (0, 1))
    if max(even, odd) > len(raw[:400]) / 4 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def read_text(path: Path) -> str:
    """UTF-8 or UTF-16, with every line ending made a newline."""
    raw = read_bytes(path, sizes.TEXT_BYTES)
    try:
        text = raw.decode(encoding_of(raw))
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: not UTF-8 text; save the file as UTF-8") from error
    if "\0" in text:
        raise InputError(f"{path}: not UTF-8 text; save the file as UTF-8")
    return text.replace("\r\n", "\n").replace("\r", "\n")


@contextmanager
def replacing(path: Path, mode: int = 0o666) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is whole. It has `mode` from its first byte."""
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: expected the name of a file")
    draft = path.with_name(f".onboard-{secrets.token_hex(6)}")
    try:
        with os.fdopen(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode), "wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error
    finally:
        if draft.exists():
            draft.unlink()
