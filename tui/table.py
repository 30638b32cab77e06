"""Rows of cells as lines of a given width. Rich's own tables cost several times as much, once a second for ever."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, zip_longest
from operator import itemgetter

from rich.cells import cell_len
from rich.console import Console
from rich.segment import Segment
from rich.style import Style
from rich.text import Span, Text
from textual.strip import Strip

Cell = tuple[str, tuple[Span, ...], bool]
"""Its words, their styles, and whether it must stay on one line."""

_CONSOLE = Console()
_LEAST_STRETCHED = 10


def frozen(cell: Text) -> Cell:
    whole = [Span(0, len(cell), cell.style)] if cell.style else []
    return cell.plain, (*whole, *cell.spans), bool(cell.no_wrap)


def lines(rows: Sequence[tuple[Cell, ...]], width: int, stretch: int, wrap: bool) -> list[Strip]:
    """A row of one cell spans the width, above the others. Column number `stretch` takes what the others leave."""
    strips = [strip for row in rows if len(row) == 1 for strip in _row(row, (width,), 0)]
    if table := [row for row in rows if len(row) > 1]:
        widths = [max(cell_len(cell[0]) for cell in column) for column in zip(*table, strict=True)]
        least, widths[stretch] = min(widths[stretch], _LEAST_STRETCHED), 0
        while (left := width - sum(each + 1 for each in widths if each)) < least and max(widths) > 1:
            widths[widths.index(max(widths))] -= 1
        widths[stretch] = max(left, 1)
        strips += [strip for row in table for strip in _row(row, tuple(widths), stretch if wrap else None)]
    return strips


def drawn(drawing: Text) -> list[Strip]:
    """Where two styles overlap, the later covers the earlier."""
    styles = [drawing.style] * len(drawing)
    for start, end, style in drawing.spans:
        styles[start:end] = [style] * (end - start)
    strips, start = [], 0
    for line in drawing.plain.split("\n"):
        strips.append(_strip(line, tuple(styles[start : start + len(line)])))
        start += len(line) + 1
    return strips


@lru_cache(maxsize=512)
def _strip(line: str, styles: tuple[str | Style, ...]) -> Strip:
    runs = groupby(zip(line, styles, strict=True), key=itemgetter(1))
    return Strip(Segment("".join(map(itemgetter(0), run)), _CONSOLE.get_style(style)) for style, run in runs)


@lru_cache(maxsize=2048)
def _row(row: tuple[Cell, ...], widths: tuple[int, ...], wrapped: int | None) -> list[Strip]:
    columns = []
    for number, ((words, spans, is_one_line), width) in enumerate(zip(row, widths, strict=True)):
        if width:
            cell = Text(words, spans=list(spans))
            is_wrapped = number == wrapped and not is_one_line and cell.cell_len > width
            columns.append(list(cell.wrap(_CONSOLE, width)) if is_wrapped else [cell])
    strips = []
    for found in zip_longest(*columns):
        cells = [Text() if cell is None else cell for cell in found]
        for cell, width in zip(cells, filter(None, widths), strict=True):
            cell.truncate(width, overflow="ellipsis", pad=True)
        strips.append(Strip(Text(" ").join(cells).render(_CONSOLE)))
    return strips
