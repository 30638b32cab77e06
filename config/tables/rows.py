"""The rows under a header, and their numbers, read without guessing."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

from config.errors import InputError
from config.tables.cells import DASHES, Cell, Grid, Line, Marked, Unreadable, address, is_figure, text_of, written
from config.tables.columns import Column, check_title
from config.tables.header import TEXT_COLUMNS, Header, Wanted, unknown_column
from config.tables.layout import Correction, Layout
from config.tables.units import folded

_SURELY_DECIMAL = re.compile(r"-?(\d+|0\.\d+|\d+\.(\d\d?|\d{4,}))", re.ASCII)
_QUALIFIES = re.compile(r"side|p s|s p|ps sb|port stbd|units?|uom")
_IS_ON_BOARD = re.compile(r"on ?board|aboard|loaded|included?|used?|active")
_MONTH = "(jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])"
_DATE = re.compile(rf"\d{{4}}-\d\d-\d\d.*|\d\d?\W+{_MONTH}.*|{_MONTH}\W+\d+|\d\d?[./]\d\d?[./]\d+", re.IGNORECASE)


def _means_yes(cell: Cell) -> bool:
    return folded(text_of(cell)) in ("yes", "y", "true", "x")


class TwoReadingsError(InputError):
    def __init__(self, message: str, readings: list[float]) -> None:
        super().__init__(message)
        self.readings = readings


class Rows:
    """One table. Iterating it reads the file, a row at a time."""

    def __init__(self, grid: Grid, header: Header, columns: dict[str, Column], wanted: Wanted, layout: Layout) -> None:
        self.grid, self.columns = grid, columns
        self.unread = header.passed_over | header.unknown
        self._header, self._wanted, self._layout = header, wanted, layout
        self._width = max(len(line.cells) for line in header.lines)
        known = {*header.places.values(), *header.passed_over}
        self._strays = [place for place in range(self._width) if place not in known]
        asides = [place for place in range(self._width + 1) if place not in header.places.values()]
        named = [place for place, text in self.unread.items() if _QUALIFIES.fullmatch(folded(text))]
        self.beside = {name: [*named, *{each.place + 1}.intersection(asides)] for name, each in columns.items()}
        """For each column, the unread places where its side or unit might stand."""
        self.header_lines = [header.lines[0].number]
        """Where the header stands, and each repeat of it that has been passed."""

    def __iter__(self) -> Iterator["Row"]:
        corrections = {each.cell: each for each in self._layout.corrections}
        for line in self._lines():
            if corrections:
                width = max(len(line.cells), self._width)
                line = line._replace(cells=[self._mended(line, place, corrections) for place in range(width)])
            if self._strays or len(line.cells) > self._width:
                self._check_strays(line)
            yield Row(self, line)
        for cell in corrections:
            raise InputError(f"{self.grid.name}: the layout corrects {cell}, which is no figure of this table")

    @property
    def titles(self) -> list["Row"]:
        """The lines above the header, as if they were rows."""
        return [Row(self, line) for line in self._header.titles]

    @property
    def heading_row(self) -> "Row":
        return Row(self, self._header.lines[0])

    def _lines(self) -> Iterator[Line]:
        """Without remarks and rules, and without the header where a new page repeats it."""
        last, repeats = self._header.lines[-1].number, [line.cells for line in self._header.lines]
        for line in self.grid.lines():
            first = line.cells[0]
            if line.number <= last or (first in DASHES and all(cell in DASHES for cell in line.cells)):
                continue
            if isinstance(first, str) and first.startswith(("# ", "```")) and not any(line.cells[1:]):
                check_title(self.grid, line, self.columns, self._header, self._layout)
            elif line.cells not in repeats:
                yield line
            elif line.cells == repeats[0] and line.number > self.header_lines[-1]:
                self.header_lines.append(line.number)

    def _mended(self, line: Line, place: int, corrections: dict[str, Correction]) -> Cell:
        cell = line.cells[place] if place < len(line.cells) else ""
        if place >= self._width or not (fix := corrections.pop(address(line.number, place), None)):
            return cell
        found = written(text_of(cell))
        readings = found.readings.values() if found else ()
        is_alike = isinstance(fix.reads, float) and any(
            math.isclose(fix.reads, each, rel_tol=1e-6) for each in readings
        )
        if not is_alike and text_of(cell) != text_of(fix.reads):
            raise InputError(
                f"{self.grid.where(line.number, place)}: the layout corrects {text_of(fix.reads)!r} in {fix.cell}, "
                f"but it reads {text_of(cell)!r}; has the file changed?"
            )
        return fix.value

    def _check_strays(self, line: Line) -> None:
        for place in (*self._strays, *range(self._width, len(line.cells))):
            if place >= len(line.cells) or (cell := line.cells[place]) == "":
                continue
            if (heading := self._header.unknown.get(place)) is None:
                if is_figure(cell) or (self.grid.delimiter and place >= self._width):
                    problem = f"{text_of(cell)!r} stands in column {place + 1}, which has no heading"
                    raise InputError(f"{self.grid.where(line.number, place)}: {problem}")
            elif is_figure(cell) or (_IS_ON_BOARD.fullmatch(folded(heading)) and not _means_yes(cell)):
                where = self.grid.where(self._header.lines[0].number, place)
                raise InputError(f"{where}: {unknown_column(heading, self._wanted.columns)}")
        if self.grid.delimiter == "," and len(line.cells) > self._width:
            for whole, rest in pairwise(map(text_of, line.cells)):
                if re.fullmatch(r"-?\d+,\d+(\.\d+)?", f"{whole},{rest}") and not self._is_evenly_wide:
                    raise InputError(
                        f"{self.grid.where(line.number)}: more cells than the header has; "
                        f"if {whole},{rest} is one number, put it in quotes"
                    )

    @cached_property
    def _is_evenly_wide(self) -> bool:
        widths = [len(line.cells) for line in self._lines()]
        return len(widths) > 2 and len(set(widths)) == 1

    @cached_property
    def _habits(self) -> tuple[set[str], set[int]]:
        """The decimal marks that its figures prove, and the places where it seems to set thousands apart."""
        marks, ungrouped, is_proved = set(), set(), False
        doubtful: Counter[int] = Counter()
        places = [each.place for each in self.columns.values() if each.name not in TEXT_COLUMNS]
        for line in self._lines():
            for place in places:
                cell = line.cells[place] if place < len(line.cells) else ""
                if isinstance(cell, str) and (found := written(cell)):
                    doubtful[place] += len(found.readings) > 1
                    if len(found.readings) == 1:
                        marks |= found.readings.keys() - {""}
                        is_proved |= bool(re.search(r"[.,]\d{3}[.,]", cell))
                        ungrouped |= {place} if re.match(r"[+-]?[1-9]\d{3}", cell) else set()
        return marks, {place for place in places if is_proved or doubtful[place] > 1} - ungrouped

    def decimal_mark(self, text: str, place: int) -> str | None:
        """For a figure such as 1,234, which has two readings. None if the rest of the table does not settle it."""
        if self._layout.decimal_mark:
            return self._layout.decimal_mark
        marks, grouped = self._habits
        if not marks and self.grid.delimiter == ",":
            return "." if "." in text else None
        if len(marks) != 1:
            return None
        (mark,) = marks
        # A spreadsheet would have made a number of 1,234 if it had been thousands to its user.
        return mark if mark in text or (self.grid.delimiter and place in grouped) else None


class Row:
    __slots__ = ("_rows", "line")

    def __init__(self, rows: Rows, line: Line) -> None:
        self._rows, self.line = rows, line

    def where(self, column: str = "") -> str:
        """The file and line, or the sheet and cell, to start a message with."""
        found = self._rows.columns.get(column)
        return self._rows.grid.where(self.line.number, found.place if found else None)

    def error(self, problem: str, column: str = "") -> InputError:
        return InputError(f"{self.where(column)}: {problem}")

    def text(self, column: str) -> str:
        cell = self._cell(column)
        return cell if isinstance(cell, str) else text_of(cell)

    def is_merged(self, column: str) -> bool:
        return column in self._rows.columns and self._rows.columns[column].place in self.line.merged

    def number(self, column: str) -> float | None:
        """In the ship's units and axes; None for an empty cell or a dash."""
        cell = self._cell(column)
        if cell in DASHES:
            return None
        how = self._rows.columns[column]
        readings, mark = self._readings(cell, how)
        try:
            values = [how.converted(each, mark) for each in readings]
        except ValueError as error:
            raise self.error(f"{column}: expected a number, but {text_of(cell)!r} {error}", column) from None
        if len(values) > 1:
            problem = (
                f"{column}: {cell!r} could be {min(readings, key=abs):g} or {max(readings, key=abs):g}; "
                "write it without a thousands separator, or with another number of decimals"
            )
            raise TwoReadingsError(f"{self.where(column)}: {problem}", values)
        if not math.isfinite(values[0]):
            raise self.error(f"{column}: expected a number, found {text_of(cell)[:60]!r}", column)
        for place in self._rows.beside[column]:
            word = self.line.cells[place] if place < len(self.line.cells) else ""
            if word and isinstance(word, str) and not mark and readings[0] and how.is_gainsaid(values[0], word):
                problem = f"{word!r} in column {place + 1} is not read; write it with the figure, as in"
                raise self.error(f"{column}: {problem} '{abs(readings[0]):g} {word}'", column)
        return values[0]

    def required(self, column: str) -> float:
        if (value := self.number(column)) is None:
            raise self.error(f"{column}: expected a number, found an empty cell", column)
        return value

    def _cell(self, column: str) -> str | float | Marked:
        found, cells = self._rows.columns.get(column), self.line.cells
        cell = cells[found.place] if found and found.place < len(cells) else ""
        if isinstance(cell, Unreadable):
            raise self.error(f"{column}: {cell.reason}", column)
        return cell

    def _readings(self, cell: str | float | Marked, how: Column) -> tuple[list[float], str]:
        if not isinstance(cell, str):
            return ([cell.value], cell.mark) if isinstance(cell, Marked) else ([cell], "")
        if _SURELY_DECIMAL.fullmatch(cell):
            return [float(cell)], ""
        if (found := written(cell)) is None or _DATE.fullmatch(cell):
            hint = "; did a spreadsheet make a date of it?" if _DATE.fullmatch(cell) else ""
            raise self.error(f"{how.name}: expected a number, found {cell[:60]!r}{hint}", how.name)
        if len(found.readings) > 1 and (mark := self._rows.decimal_mark(cell, how.place)):
            return [found.readings[mark]], found.mark
        return list(found.readings.values()), found.mark
