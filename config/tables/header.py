"""Finds a table's header among its titles, and which column stands where."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from itertools import islice

from config.errors import InputError, suggestion
from config.tables.cells import DASHES, Grid, Line, is_figure, text_of
from config.tables.headings import Heading, heading_of, is_never_needed, names_of, qualified
from config.tables.layout import Layout
from config.tables.units import expected_units, factor_of, folded, quantities_in, quantity_of

_TITLE_ROWS = 30
TEXT_COLUMNS = ("item", "signal", "time")


@dataclass(frozen=True)
class Wanted:
    """The columns that a kind of table can have."""

    columns: Collection[str]
    required: Collection[str] = ()
    also: Callable[[str], bool] = lambda heading: False
    """Admits columns of lengths that are headed by a figure, as cross curves are by heels."""
    unneeded: Collection[str] = ()
    """Columns of other kinds of table, which are passed over in this one."""


@dataclass
class Header:
    lines: list[Line]
    titles: list[Line]
    places: dict[str, int] = field(default_factory=dict)
    headings: dict[str, Heading] = field(default_factory=dict)
    passed_over: dict[int, str] = field(default_factory=dict)
    unknown: dict[int, str] = field(default_factory=dict)
    """Harmless while they hold no figure."""


def best_line(grid: Grid, wanted: Wanted, layout: Layout) -> tuple[int, int]:
    """Of the first lines, that with most known headings: its score, and how many lines precede it."""
    best = (0, 0)
    try:
        for at, line in enumerate(islice(grid.lines(), _TITLE_ROWS)):
            texts = [cell for cell in line.cells if isinstance(cell, str) and cell]
            known = {found.column for text in texts if (found := _known([text], wanted, layout))}
            further = any(_further([text_of(cell)], wanted) for cell in line.cells)
            if known:
                best = max(best, (2 * len(known) + further, -at))
    except InputError:
        if not best[0] and grid.delimiter in (None, ","):
            raise
    return best[0], -best[1]


def header_of(grid: Grid, at: int, wanted: Wanted, layout: Layout) -> Header:
    """It may have a row of group names above it, and further headings or units below."""
    *titles, main = islice(grid.lines(), at + 1)
    lines = [main]
    for below in islice(grid.lines(), at + 1, at + 3):
        if not _continues(main, below, wanted, layout):
            break
        lines.append(below)
    above = titles[-1] if titles and sum(cell != "" for cell in titles[-1].cells) > 1 else Line(0, [])
    header, where = Header(lines, titles), grid.where(main.number)
    if figures := next((line for line in titles if line is not above and sum(map(is_figure, line.cells)) > 2), None):
        raise InputError(f"{grid.where(figures.number)}: figures stand above the header; expected one table")
    claims: dict[str, list[tuple[tuple[bool, bool, int], int, Heading, str]]] = {}
    for place in range(max(len(line.cells) for line in (above, *lines))):
        parts = list(dict.fromkeys(text for line in lines if (text := _text(line, place)) not in DASHES))
        over, text = _text(above, place), " ".join(parts)
        stacked = [*parts, over] if parts and quantities_in(over) else [over, *parts]
        if found := _known(stacked, wanted, layout) or _known(parts, wanted, layout) or _further(parts, wanted):
            claims.setdefault(found.column, []).append((_rank(found.column, stacked, layout), place, found, text))
        elif text:
            _set_aside(header, place, parts, grid.where(main.number, place), wanted, layout)
        elif over and not is_figure(over):
            header.unknown[place] = over
    for column, rivals in claims.items():
        (rank, place, found, text), *others = sorted(rivals, key=lambda claim: claim[:2])
        if others and others[0][0] == rank:
            raise InputError(f"{where}: the column {column} appears twice, as '{text}' and '{others[0][3]}'")
        header.places[column], header.headings[column] = place, found
        header.passed_over |= {place: text for _, place, _, text in others}
    _check_complete(header, where, wanted, layout)
    return header


def _text(line: Line, place: int) -> str:
    return text_of(line.cells[place]) if place < len(line.cells) else ""


def _known(parts: Sequence[str], wanted: Wanted, layout: Layout) -> Heading | None:
    """From the cells of one column's heading, top down. Those at the top may be the name of a group."""
    for column, name in layout.columns.items():
        if column in wanted.columns and folded(name) in map(folded, (*parts, " ".join(parts))):
            words = folded(" ".join(parts)).split()
            endings = (qualified(Heading(column), " ".join(words[start:])) for start in range(1, len(words) + 1))
            return next(filter(None, endings), Heading(column))
    for start, part in enumerate(parts):
        if start and quantities_in(part):  # The 't' under 'Unit weight' is no draught.
            continue
        if found := heading_of(" ".join(parts[start:]), wanted.columns):
            return found
    return None


def _further(parts: Sequence[str], wanted: Wanted) -> Heading | None:
    for start in range(len(parts)):
        words = folded(" ".join(parts[start:])).split()
        for end in range(len(words), 0, -1):
            name = "_".join(words[:end])
            if wanted.also(name) and (found := qualified(Heading(name), " ".join(words[end:]), "length")):
                return found
    return None


def _rank(column: str, parts: Sequence[str], layout: Layout) -> tuple[bool, bool, int]:
    """Of two headings for one column: the layout's prevails, and 'Tank' over 'Description'. Others are a doubt."""
    name, texts = layout.columns.get(column, "\0"), (*parts, " ".join(parts).strip())
    names, words = names_of(column) if column == "item" else (), [folded(text) for text in texts]
    return (
        name not in texts,
        folded(name) not in words,
        min((at for at, each in enumerate(names) if each in words), default=0),
    )


def _continues(main: Line, below: Line, wanted: Wanted, layout: Layout) -> bool:
    """Whether the line under a header belongs to it."""
    says_more = False
    for place in range(len(below.cells)):
        top, text = _text(main, place), _text(below, place)
        if text in (*DASHES, top):
            continue
        is_unit = bool(quantities_in(text) or re.fullmatch(r"[(\[].*[)\]]|tons?", text, re.IGNORECASE))
        known = _known([top], wanted, layout)
        if known and not is_unit and (is_figure(text) or known.column in TEXT_COLUMNS):
            if folded(text) not in ("unit", "units", *names_of(known.column)):
                return False
        elif is_figure(text) and (_further([top], wanted) or not _further([text], wanted)):
            return False
        else:
            says_more |= is_unit or bool(_known([top, text], wanted, layout) or _further([text], wanted))
    return says_more


def _set_aside(header: Header, place: int, parts: list[str], where: str, wanted: Wanted, layout: Layout) -> None:
    """A column that is not read. One that may be a known column in disguise is refused."""
    text = " ".join(parts)
    name, *rest = parts if len(parts) > 1 else re.split(r"\s*[(\[]", text, maxsplit=1)
    if is_never_needed(text) or is_never_needed(name) or heading_of(text, wanted.unneeded):
        header.passed_over[place] = text
    elif rest and (found := heading_of(name, wanted.columns)) and found.column not in layout.columns:
        unit, quantity = " ".join(rest).strip("()[]"), quantity_of(found.column)
        if found.unit and factor_of(unit, quantity):
            raise InputError(f"{where}: the heading '{name}' and the unit '{unit}' under it disagree")
        if found.column in TEXT_COLUMNS and len(parts) > 1:
            header.places[found.column], header.headings[found.column] = place, replace(found, unit=None)
            return
        raise InputError(f"{where}: {name}: '{unit}' is not understood as its unit; {expected_units(quantity)}")
    elif layout.columns:
        header.passed_over[place] = text
    else:
        header.unknown[place] = text


def _check_complete(header: Header, where: str, wanted: Wanted, layout: Layout) -> None:
    absent = [column for column in wanted.columns if column not in header.places]
    for column in (each for each in absent if each in layout.columns):
        given = ", ".join(f"'{text_of(cell)}'" for line in header.lines for cell in line.cells if cell != "")
        name = layout.columns[column]
        raise InputError(f"{where}: no heading '{name}', which the layout gives for {column}; it has {given}")
    if missing := [column for column in wanted.required if column in absent]:
        for text in header.unknown.values():
            if get_close_matches(folded(text), map(folded, missing), n=1):
                raise InputError(f"{where}: {unknown_column(text, missing)}")
        unread = ", ".join(f"'{text}'" for text in header.unknown.values())
        raise InputError(f"{where}: expected the column {' and '.join(missing)}" + (unread and f"; unknown: {unread}"))


def unknown_column(text: str, columns: Collection[str]) -> str:
    return f"unknown column '{text}'; {suggestion(folded(text).replace(' ', '_'), columns)}"
