"""Reads one table of a booklet, and names every cell of it that cannot be right."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np

from config.booklet_table import Table
from config.errors import InputError
from config.problems import Problems
from config.ship_file import ShipFile
from config.tables import Row, Rows, TwoReadingsError, Wanted, read_table
from config.tables.cells import is_figure, text_of, written
from config.totals import is_surely_total

Span = tuple[float, float]
_Figures = tuple[Row, dict[str, float]]

_UNNEEDED = ("volume_m3", "mass_t", "fill_pct", "ullage_m", "fsm_tm")
_OF_THE_LIQUID = ("lcg_m", "tcg_m", "vcg_m", "inertia_m4")


def read_booklet_table(
    file: ShipFile,
    name: str,
    *,
    indexes: Sequence[str],
    required: Mapping[str, Span],
    optional: Mapping[str, Span] | None = None,
    further: Callable[[str], Span | None] = lambda heading: None,
    never_falling: Sequence[str] = (),
) -> Table:
    """The first of `indexes` that the file has is its index; all must rise, or all fall.

    Each other column comes with the least and greatest figure that it can hold. `further` gives the same for a
    heading that is not known by name, or None if there can be no such column.
    """
    path, found = file.beside(name), Problems()
    bounds = {**dict.fromkeys((*indexes, "trim_m"), (-np.inf, np.inf)), **required, **(optional or {})}
    wanted = Wanted(bounds, required, lambda heading: further(heading) is not None, _UNNEEDED)
    table = read_table(path, wanted, file.layout(name), lpp_m=file.ship.ship.lpp_m)
    rows = [row for row in table if not any(is_surely_total(text_of(cell)) for cell in row.line.cells[:2])]
    if not rows:
        raise InputError(f"{path}: no rows under the header")
    present = {column: span for column in table.columns if (span := bounds.get(column) or further(column))}
    if not (rising := [index for index in indexes if index in present]):
        raise InputError(f"{path}: expected the column {' or '.join(indexes)}")
    by_trim: dict[float, list[_Figures]] = {}
    faults = {column: Problems() for column in present}
    for number, row in enumerate(rows):
        figures = {}
        for column, span in present.items():
            with faults[column].noted():
                figures[column] = _figure(rows, number, column, span)
        if "trim_m" in figures or "trim_m" not in present:
            by_trim.setdefault(figures.pop("trim_m", 0.0), []).append((row, figures))
    for column, each in faults.items():
        found.lines += _as_one(each.lines, column) if len(each.lines) > max(3, len(rows) / 2) else each.lines
    for page in by_trim.values():
        steps = [np.sign(after - before) for before, after in pairwise(_column(page, rising[0]))]
        if sum(steps) < 0:
            page.reverse()
        for column in (*rising, *never_falling):
            found.lines += _out_of_order(page, column, strictly=column in rising)
    found.refuse()
    trims = sorted(by_trim)
    _check_pages(by_trim, rising[0])
    columns = [column for column in present if column != "trim_m"]
    pages = ({column: np.array(_column(by_trim[trim], column)) for column in columns} for trim in trims)
    places = ({column: [row.where(column) for row, _ in by_trim[trim]] for column in columns} for trim in trims)
    return Table(path.name, rising[0], tuple(trims), tuple(pages), tuple(places), tuple(_oddities(table, rows)))


def _as_one(faults: list[str], column: str) -> list[str]:
    """Most of a column is not wrong by slips of the finger."""
    advice = "check its unit, origin and sign, and her main dimensions"
    return [f"{faults[0]}. {len(faults) - 1} more rows of {column} are refused too; {advice}"]


def _oddities(table: Rows, rows: list[Row]) -> Iterator[str]:
    """A slip in a column that is not read does no harm, but it shows that the sheet was typed by hand."""
    for place, heading in table.unread.items():
        cells = [(row.line.number, row.line.cells[place]) for row in rows if place < len(row.line.cells)]
        odd = [(line, text) for line, cell in cells if (text := text_of(cell))[:1].isdigit() and not is_figure(cell)]
        for line, text in odd if 10 * len(odd) <= len(cells) else ():
            yield f"{table.grid.where(line, place)}: {text!r} is not a number; its column, {heading}, is not used"


def _column(page: list[_Figures], column: str) -> list[float]:
    return [figures[column] for _, figures in page if column in figures]


def _figure(rows: list[Row], number: int, column: str, span: Span) -> float:
    row, (least, greatest) = rows[number], span
    if column in _OF_THE_LIQUID and _is_blank(row, "volume_m3") and _is_blank(row, column):
        return 0.0  # An empty tank has no centre, whatever the origin.
    try:
        value = row.required(column)
    except TwoReadingsError as doubt:
        value = _between_neighbours(rows[max(number - 1, 0) : number + 2 : 2], column, doubt)
    if not least <= value <= greatest:
        expected = f"at least {least:g}" if value < least else f"at most {greatest:g}"
        raise row.error(f"{column}: {value:g} cannot be right for this ship; expected {expected}", column)
    return value


def _is_blank(row: Row, column: str) -> bool:
    figure = written(text := row.text(column))
    return not any(figure.readings.values()) if figure else not any(map(str.isalnum, text))


def _between_neighbours(neighbours: list[Row], column: str, doubt: TwoReadingsError) -> float:
    """Of 56.393 and 56393, a column that runs 52.1, …, 60.7 can mean only one."""
    with suppress(InputError):
        ends = sorted(row.required(column) for row in neighbours)
        fitting = [reading for reading in doubt.readings if ends[0] <= reading <= ends[-1]]
        if len(fitting) == 1:
            return fitting[0]
    raise doubt


def _out_of_order(page: list[_Figures], column: str, *, strictly: bool) -> Iterator[str]:
    """The fewest cells without which the column would rise: a figure that is too great is named, not the next."""
    page = [each for each in page if column in each[1]]
    values = _column(page, column)
    ends: list[float] = []
    longest_from = []
    for value in reversed(values):
        at = (bisect_left if strictly else bisect_right)(ends, -value)
        ends[at : at + 1] = [-value]
        longest_from.append(at + 1)
    kept: list[int] = []
    for number, length in enumerate(reversed(longest_from)):
        step = values[number] - values[kept[-1]] if kept else 1
        if length == len(ends) - len(kept) and (step > 0 or (step == 0 and not strictly)):
            kept.append(number)
    for number in sorted(set(range(len(values))) - set(kept)):
        at = bisect_left(kept, number)
        beside = [f"follows {values[kept[at - 1]]:g}"] if at else []
        beside += [f"comes before {values[kept[at]]:g}"] if at < len(kept) else []
        problem = f"{column} runs backward: {values[number]:g} {' and '.join(beside)}; expected it to rise"
        yield str(page[number][0].error(problem, column))


def _check_pages(by_trim: dict[float, list[_Figures]], index: str) -> None:
    for page in by_trim.values():
        if len(page) == 1:
            raise page[0][0].error(f"the only row{' for its trim' if len(by_trim) > 1 else ''}; expected at least two")
    for lesser, trim_m in pairwise(sorted(by_trim)):
        ours, theirs = _column(by_trim[trim_m], index), _column(by_trim[lesser], index)
        if ours[0] >= theirs[-1] or ours[-1] <= theirs[0]:
            raise by_trim[trim_m][0][0].error(f"this trim and {lesser:g} m have no range of {index} in common")
