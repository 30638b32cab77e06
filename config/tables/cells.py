"""The cells of a table as a file holds them, and the ways in which people write a number."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple


class Marked(NamedTuple):
    """A workbook's number, with the unit or side that its format shows beside it."""

    value: float
    mark: str


class Unreadable(NamedTuple):
    """An error only where the cell is needed."""

    reason: str


Cell = str | float | Marked | Unreadable


class Line(NamedTuple):
    number: int
    cells: list[Cell]
    is_hidden: bool = False
    """Or struck through."""
    merged: frozenset[int] = frozenset()
    """The places that repeat the cell above, with which they are merged."""


@dataclass(frozen=True)
class Grid:
    """A CSV file or a sheet."""

    name: str
    lines: Callable[[], Iterator[Line]]
    """From the top, each time it is called. Those with nothing in them are left out."""
    delimiter: str | None = None

    def where(self, line: int, place: int | None = None) -> str:
        if self.delimiter:
            return f"{self.name}, line {line}"
        return f"{self.name}, row {line}" if place is None else f"{self.name}, cell {address(line, place)}"


class Written(NamedTuple):
    """A number in text."""

    readings: dict[str, float]
    """By the decimal mark that each takes for granted; under '' if it has no mark."""
    mark: str
    """The unit or side beside it."""


DASHES = ("", "-", "--", "–", "—", "−")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad")) | dict.fromkeys((0xA0, 0x202F), " ")
_WRITTEN = re.compile(
    r"(?P<before>[A-Za-z]*) ?(?P<sign>[+-]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?)"
    r"(?P<power>[eE][+-]?[0-9]{1,3})? ?(?P<after>(?:[^\W\d_]|[%°(]).*)?"
)
_PLAIN = {mark: re.compile(rf"\d*[{mark}]?\d*") for mark in ".,"}
_GROUPED = {
    mark: re.compile(rf"[1-9]\d{{0,2}}([{other} '])\d{{3}}(\1\d{{3}})*([{mark}]\d*)?") for mark, other in (".,", ",.")
}


def address(line: int, place: int) -> str:
    """B7, for the second cell of line 7."""
    letters, place = "", place + 1
    while place:
        place, letter = divmod(place - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{line}"


def tidied(text: str) -> str:
    return text.strip() if text.isascii() else unicodedata.normalize("NFC", text.translate(_INVISIBLE)).strip()


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Marked):
        return f"{cell.value:.15g} {cell.mark}"
    return "=…" if isinstance(cell, Unreadable) else f"{cell:.15g}"


def written(text: str) -> Written | None:
    """None if it is no number. '1,234' has two readings, and '1,234.5' and '0,234' have one."""
    if not text.isascii():
        if re.search(r"\d[²³¹⁰-⁹¼-¾]", text):  # A footnote's mark would become a digit.
            return None
        text = re.sub("[−–\u2010]", "-", unicodedata.normalize("NFKC", text)).replace("’", "'")
    if not (found := _WRITTEN.fullmatch(text)):
        return None
    digits, readings = found["digits"], {}
    for mark in ".,":
        if _PLAIN[mark].fullmatch(digits) or _GROUPED[mark].fullmatch(digits):
            bare = re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".")
            readings[mark if "." in digits or "," in digits else ""] = float(
                found["sign"] + bare + (found["power"] or "")
            )
    return Written(readings, f"{found['before']} {found['after'] or ''}".strip()) if readings else None


def is_figure(cell: Cell) -> bool:
    """Whether it is a number, with at most a short unit or side after it."""
    if isinstance(cell, str):
        return not cell[:1].isalpha() and (found := written(cell)) is not None and len(found.mark) <= 5
    return True
