"""The rows of a loading condition, as a file or the API gives them."""

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from pydantic import Field, ValidationError

from config import sizes
from config.errors import InputError
from config.problems import Problems
from config.schema import Density, Model, Name, NotNegative, Number, Whole, problems
from config.tables import Row, Rows, Wanted, read_table
from config.tables.cells import is_figure
from config.totals import Entry, is_surely_total, is_total, may_be_total

_CENTRE = ("lcg_m", "tcg_m", "vcg_m")


class LoadRow(Model):
    item: Name
    mass_t: Annotated[NotNegative, Field(le=1e6)] | None = None
    lcg_m: Number | None = None
    tcg_m: Number | None = None
    vcg_m: Number | None = None
    fill_pct: Annotated[NotNegative, Field(le=100)] | None = None
    sounding_m: NotNegative | None = None
    ullage_m: NotNegative | None = None
    volume_m3: NotNegative | None = None
    density_t_m3: Density | None = None
    fsm_tm: Annotated[NotNegative, Field(le=1e8)] | None = None
    count: Annotated[Whole, Field(le=1_000_000)] | None = None
    consumed_t: Number | None = None


def read_condition_rows(path: Path, lpp_m: float | None = None) -> dict[str, LoadRow]:
    """The rows, each under the file and line that a message about it should name. Totals are left out.

    Without her length, a column that counts from amidships is refused.
    """
    wanted = Wanted(LoadRow.model_fields, required=["item"])
    table = read_table(path, wanted, lpp_m=lpp_m, most_rows=sizes.CONDITION_ROWS)
    rows, found = list(table), Problems()
    entries = [_entry(row) for row in rows]
    loads: dict[str, LoadRow] = {}
    counted: list[Entry] = []
    for number, (row, entry) in enumerate(zip(rows, entries, strict=True)):
        with found.noted():
            if (total := is_total(entry, counted, entries[number + 1 :])) is None:
                raise row.error(f"{entry.name!r} may be a total, which would count twice; remove or rename it", "item")
            if not total:
                counted.append(entry)
                loads[row.where()] = _load(row)
    found.lines += _above_header(table, rows)
    found.lines += _second_condition(rows, loads, table.header_lines)
    found.refuse()
    if not loads:
        raise InputError(f"{path}: no rows under the header; for the light ship, list a weight of 0 t")
    fills = [row for row in rows if (load := loads.get(row.where())) and load.fill_pct]
    if fills and not table.columns["fill_pct"].unit and all(_may_be_a_fraction(row) for row in fills):
        problem = f"fill_pct: {fills[0].text('fill_pct')} could be a fraction or a percentage; head the column 'Fill %'"
        raise fills[0].error(problem, "fill_pct")
    return loads


def _above_header(table: Rows, rows: list[Row]) -> Iterator[str]:
    """A sheet that was sorted with its header has rows above it. Taken for titles, they would leave her too light."""
    heading = table.heading_row.text("item").casefold()
    is_sorted = all(row.text("item").casefold() >= heading for row in rows)
    for title in table.titles:
        name, beside = title.text("item"), table.columns["item"].place + 1
        cells = {each.place: text for key, each in table.columns.items() if key != "item" and (text := title.text(key))}
        if not name or is_figure(name) or may_be_total(name) or not cells or not all(map(is_figure, cells.values())):
            continue
        # A label with one figure beside it, such as 'Voyage, 12', is a title unless it falls into the order.
        if set(cells) != {beside} or (is_sorted and name.casefold() < heading and not name.endswith(":")):
            yield str(title.error(f"{name}: stands above the header; move it below, or remove it if it is no weight"))


def _second_condition(rows: list[Row], loads: dict[str, LoadRow], header_lines: list[int]) -> list[str]:
    """A header may be repeated for a new page. If the items are too, adding them up would load her twice."""
    pages: dict[str, int] = {}
    for row in (row for row in rows if row.where() in loads):
        page = bisect_left(header_lines, row.line.number)
        if pages.setdefault(row.text("item").casefold(), page) != page:
            problem = f"{row.text('item')} stands under an earlier header too; expected one condition in a table"
            return [str(row.error(problem, "item"))]
    return []


def _entry(row: Row) -> Entry:
    """A total's cells need not be numbers, and its name may stand in another column."""

    def number(column: str) -> float | None:
        with suppress(InputError):
            return row.number(column)
        return None

    labels = (cell for cell in row.line.cells[:3] if isinstance(cell, str) and is_surely_total(cell))
    name = row.text("item")
    if not any(map(str.isalpha, name)):
        name = next(labels, name)
    centre = tuple(at for column in _CENTRE if (at := number(column)) is not None)
    return Entry(name, number("mass_t"), centre if len(centre) == len(_CENTRE) else None)


def _load(row: Row) -> LoadRow:
    given: dict[str, object] = {"item": row.text("item")}
    if not given["item"]:
        raise row.error("item: expected the name of a weight or the id of a tank, found an empty cell", "item")
    if row.line.is_hidden:
        raise row.error(f"{given['item']}: hidden or struck through, so is it on board? Show the row or delete it")
    for column in LoadRow.model_fields:
        if column != "item" and (value := row.number(column)) is not None:
            if row.is_merged(column) and column not in (*_CENTRE, "fill_pct", "density_t_m3"):
                raise row.error(f"{column}: merged with the cell above; expected a figure for each row", column)
            given[column] = int(value) if column == "count" and value.is_integer() else value
    try:
        return LoadRow.model_validate(given)
    except ValidationError as error:
        column = str(error.errors()[0]["loc"][0])
        raise row.error(f"{given['item']}: {'; '.join(problems(error, LoadRow, given))}", column) from error


def _may_be_a_fraction(row: Row) -> bool:
    return row.required("fill_pct") <= 1 and "%" not in row.text("fill_pct")
