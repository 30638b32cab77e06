"""The lines of a CSV file, read as a stream, in whatever encoding and with whatever delimiter it was saved."""

import codecs
import csv
import io
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import BinaryIO

from config import sizes
from config.errors import InputError
from config.files import encoding_of, opened, read_bytes
from config.progress import working
from config.tables.cells import Cell, Grid, Line, tidied
from config.tables.code_pages import code_page_of

_Opener = Callable[[], AbstractContextManager[BinaryIO]]
_LONGEST_LINE = 100_000


def csv_grids(path: Path, encoding: str | None, most_bytes: int, most_rows: int) -> list[Grid]:
    """The file as each delimiter would divide it."""
    opener: _Opener = partial(opened, path, most_bytes)
    if not path.is_file():  # A pipe can be read only once.
        opener = partial(io.BytesIO, read_bytes(path, min(most_bytes, sizes.MESH_BYTES)))
    with opener() as file:
        start = file.read(400)
        if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b")):
            raise InputError(f"{path}: neither text nor named .xlsx; save it as CSV or as an XLSX workbook")
        if (found := encoding_of(start)) != "utf-8":
            encoding = found
        is_utf8 = _surveyed(path, file, most_rows)
        encoding = encoding or ("utf-8" if is_utf8 else _code_page(path, file))
    return [Grid(str(path), partial(_lines, path, opener, encoding, mark), mark) for mark in ",;\t|"]


def _surveyed(path: Path, file: BinaryIO, most_rows: int) -> bool:
    """Whether it is UTF-8. Too many lines are refused here, before the slow work on each."""
    file.seek(0)
    decoder, is_utf8, feeds, returns = codecs.getincrementaldecoder("utf-8")(), True, 0, 0
    for chunk in iter(partial(file.read, sizes.MB), b""):
        feeds, returns = feeds + chunk.count(b"\n"), returns + chunk.count(b"\r")
        if max(feeds, returns) > most_rows:
            raise InputError(f"{path}: too long; the limit for such a file is {most_rows:,} rows")
        try:
            decoder.decode(chunk, final=len(chunk) < sizes.MB)
        except UnicodeDecodeError:
            is_utf8 = False
    return is_utf8


def _code_page(path: Path, file: BinaryIO) -> str:
    file.seek(0)
    lines = file.read(sizes.TABLE_BYTES).splitlines()
    foreign = {number: line for number, line in enumerate(lines, start=1) if not line.isascii()}
    broken = [number for number, line in foreign.items() if "\ufffd" in line.decode(errors="replace")]
    if not broken:
        return "utf-8"
    if 2 * len(broken) > len(foreign) and (page := code_page_of(b"\n".join(foreign.values())[:20_000])):
        return page
    raise InputError(f"{path}, line {broken[0]}: not UTF-8, and its code page cannot be told; save it as CSV UTF-8")


def _lines(path: Path, opener: _Opener, encoding: str, delimiter: str) -> Iterator[Line]:
    with opener() as file, working(f"Reading {path.name}") as reached:
        size = file.seek(0, io.SEEK_END)
        file.seek(0)
        with io.TextIOWrapper(file, encoding, newline=None) as text:
            # Without `strict`, a quote that is never closed would swallow the rows after it.
            reader = csv.reader(_bounded(text), delimiter=delimiter, skipinitialspace=True, strict=True)
            number = 1
            try:
                for row in reader:
                    cells: list[Cell] = [tidied(cell) for cell in row]
                    if len(cells) > sizes.COLUMNS and any(cells[sizes.COLUMNS :]):
                        raise InputError(f"{path}, line {number}: too wide; the limit is {sizes.COLUMNS} columns")
                    if any(cells):
                        yield Line(number, cells)
                    if not number % 4096:
                        reached(file.tell() / size)
                    number = reader.line_num + 1
            except csv.Error as error:
                raise InputError(f"{path}, line {number}: not CSV, or a quote is left open: {error}") from error
            except UnicodeError as error:
                raise InputError(f"{path}: not {encoding} text after line {number - 1}; save it as UTF-8") from error


def _bounded(text: io.TextIOWrapper) -> Iterator[str]:
    while line := text.readline(_LONGEST_LINE):
        if len(line) == _LONGEST_LINE:
            raise csv.Error(f"the limit for a line is {_LONGEST_LINE:,} characters")
        if "\0" in line:
            raise csv.Error("it has empty bytes, as a damaged file has")
        yield line.removesuffix("\x1a")  # The end of a file, to DOS.
