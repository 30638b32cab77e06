"""The sheets of an XLSX workbook, with each cell as the spreadsheet shows it but to its full precision."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, time, timedelta
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import range_boundaries
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from config import sizes
from config.errors import InputError, suggestion
from config.files import read_bytes
from config.progress import working
from config.tables.cells import Cell, Grid, Line, Marked, Unreadable, tidied

_UNSAVED = Unreadable("a formula with no saved result; open the workbook in a spreadsheet, and save it")
_MOST_PARTS = 10_000
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^]]*]|(%)')


def sheet_grids(path: Path, sheet: str | None, most_rows: int) -> list[Grid]:
    """The sheet of that name, or else each that is not hidden."""
    raw = read_bytes(path, sizes.TABLE_BYTES)
    with _failures_named(path):
        book, is_calculated = _book(path, raw)
    if sheet is None:
        chosen = [each for each in book.worksheets if each.sheet_state == "visible"]
    elif not (chosen := [each for each in book.worksheets if _folded(each.title) == _folded(sheet)]):
        raise InputError(f"{path}: no sheet '{sheet}'; {suggestion(sheet, book.sheetnames)}")

    def grid(each: Any) -> Grid:
        name = f"{path}#{each.title}" if len(book.worksheets) > 1 else str(path)
        lines = cache(partial(_lines, name, each, is_calculated, most_rows))
        return Grid(name, lambda: iter(lines()))

    return [grid(each) for each in chosen]


def _folded(title: str) -> str:
    return tidied(title).casefold()


@contextmanager
def _failures_named(name: Path | str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # openpyxl lets the errors of zipfile and of XML parsers through.
        raise InputError(f"{name}: not an XLSX workbook, or one that is damaged or has a password: {error}") from error


@lru_cache(maxsize=2)
def _book(path: Path, raw: bytes) -> tuple[Any, bool]:
    """With whether a spreadsheet has calculated it. Kept, since a ship names one workbook for fifty tanks."""
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        parts = archive.infolist()  # zipfile unpacks no more of a part than this list says it has.
        if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > sizes.UNPACKED_BYTES:
            limit = f"{sizes.UNPACKED_BYTES // sizes.MB} MB in {_MOST_PARTS:,} parts"
            raise InputError(f"{path}: too large when unpacked; the limit for a workbook is {limit}")
        is_calculated = True
        for part in parts:
            with archive.open(part) as file:
                content = file.read(part.file_size)
            if b"<!ENTITY" in content:
                raise ValueError("it defines XML entities, as no spreadsheet does")
            if sum(content.count(tag) for tag in (b"<c ", b"<c>", b":c ", b"<si>")) > sizes.SHEET_CELLS:
                raise InputError(f"{path}: too large; the limit for a sheet is {sizes.SHEET_CELLS:,} cells")
            if part.filename.endswith("workbook.xml") and re.search(rb'fullCalcOnLoad="(1|true)"', content):
                is_calculated = False
    return openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True, keep_links=False), is_calculated


class _Parser(WorkSheetParser):
    """Alone in openpyxl, it gives results, formulas, hidden rows and merged cells in one pass over one sheet."""

    def parse_cell(self, element: Any) -> Any:
        return {**super().parse_cell(element), "is_formula": element.find(FORMULA_TAG) is not None}


def _lines(name: str, sheet: Any, is_calculated: bool, most_rows: int) -> list[Line]:
    book = sheet.parent
    lines: dict[int, Line] = {}

    @cache
    def style(style_id: int) -> tuple[str, bool]:
        styled = ReadOnlyCell(sheet, 1, 1, None, style_id=style_id)
        return styled.number_format or "", bool(styled.font.strike)

    with _failures_named(name), sheet._get_source() as source, working(f"Reading {Path(name).name}") as reached:
        size = book._archive.getinfo(source.name).file_size
        parser: Any = _Parser(source, sheet._shared_strings, True, book.epoch, book._date_formats)
        for number, row in parser.parse():
            cells, is_struck = {}, False
            for given in row:
                number_format, strike = style(given["style_id"] or 0)
                if (cell := _cell(given, number_format, is_calculated)) != "":
                    cells[given["column"] - 1], is_struck = cell, is_struck or strike
            if not cells:
                continue
            if max(cells) >= sizes.COLUMNS or len(lines) >= most_rows:
                limit = f"{most_rows:,} rows of {sizes.COLUMNS} columns"
                raise InputError(f"{name}, row {number}: too large; the limit for such a table is {limit}")
            is_hidden = parser.row_dimensions.get(str(number), {}).get("hidden") in ("1", "true")
            lines[number] = Line(number, [cells.get(at, "") for at in range(max(cells) + 1)], is_hidden or is_struck)
            reached(source.tell() / size)
        for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
            _merge(lines, merged.ref)
    return [lines[number] for number in sorted(lines)]


def _merge(lines: dict[int, Line], cells: str) -> None:
    """A cell that is merged down over several rows stands in each of them."""
    left, top, _, bottom = (each or 0 for each in range_boundaries(cells))
    if top not in lines or left > len(lines[top].cells):
        return
    for number in range(top + 1, min(bottom, top + sizes.TABLE_ROWS) + 1):
        if line := lines.get(number):
            line.cells.extend([""] * (left - len(line.cells)))
            line.cells[left - 1] = lines[top].cells[left - 1]
            lines[number] = line._replace(merged=line.merged | {left - 1})


def _cell(given: dict[str, Any], number_format: str, is_calculated: bool) -> Cell:
    value = given["value"]
    # A program that writes a formula without calculating it saves no result, or a nought.
    if given["is_formula"] and (given["data_type"] != "str" if value is None else value == 0 and not is_calculated):
        return _UNSAVED
    if isinstance(value, date | time | timedelta):
        return str(value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else tidied(str(value))
    sections = number_format.split(";")
    has_own = value < 0 and len(sections) > 1
    literals = _LITERAL.findall(section := sections[has_own])
    mark = "".join(map("".join, literals)).strip(" ()+-\xa0")
    if not mark or not value:
        return float(value)
    if has_own and "-" not in section and "(" not in section and sections[0] != section:
        value = -value  # 0.00 "P";0.00 "S" shows the side in place of the sign.
    return Marked(value * (100.0 if any(percent for _, _, percent in literals) else 1.0), mark)
