"""Marks and colours. A state is never told by colour alone, and unknown looks like neither good nor bad."""

from collections.abc import Iterable

from rich.table import Table
from rich.text import Text

from config import words

GOOD, BAD, WARY, UNKNOWN, QUIET, DRAWN = "green", "bold red", "yellow", "bold magenta", "cyan", "blue"
"""Only names: the palette in use gives each its colour."""

_MARKS = {GOOD: "✓", BAD: "✗", WARY: "!", UNKNOWN: "?"}
_TONES = {
    **dict.fromkeys(("pass", "ok", "secured", "good"), GOOD),
    **dict.fromkeys(
        ("fail", "overdue", "lost", "open", "unsecured", "alarm", "emergency", "leak", "bad", "failed"), BAD
    ),
    **dict.fromkeys(("due", "confirm", "warning", "caution"), WARY),
}


def text(content: str, style: str = "") -> Text:
    """Never read as markup, and with nothing in it that drives the terminal."""
    return Text(words.plain(content), style)


def tone(word: str) -> str:
    return _TONES.get(word, UNKNOWN)


def mark(word: str) -> str:
    return _MARKS[tone(word)]


def padded(cell: Text, width: int) -> Text:
    return Text.assemble(cell, " " * (width - cell.cell_len))


def shortened(name: str, width: int) -> str:
    """In the middle, since long names mostly differ at the end: "Passenger lounge, deck 5"."""
    return name if len(name) <= width else f"{name[: width // 2 - 1]}…{name[width // 2 - width :]}"


def marked(word: str, content: str) -> Text:
    """For where there is no room for the word itself."""
    return Text.assemble(text(_MARKS[tone(word)], tone(word)), " ", text(content, "" if word == "pass" else tone(word)))


def badge(word: str) -> Text:
    return text(f"{_MARKS[tone(word)]} {words.verdict(word)}", tone(word))


def columns(rows: Iterable[Iterable[Text]], count: int, *, stretch: int, wrap: bool = False) -> Table:
    """Column number `stretch` takes what the others leave."""
    grid = Table.grid(padding=(0, 1), expand=True)
    for number in range(count):
        grid.add_column(ratio=1 if number == stretch else None, no_wrap=not (wrap and number == stretch))
    for row in rows:
        grid.add_row(*row)
    return grid
