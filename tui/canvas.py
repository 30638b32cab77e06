"""Lines in Braille dots, two across and four down to a character, with words over them."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from operator import itemgetter

from rich.cells import cell_len
from rich.text import Text

from config import words

Point = tuple[float, float]

_DOTS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._dots: dict[tuple[int, int], tuple[int, str]] = {}
        self._letters: dict[tuple[int, int], tuple[str, str]] = {}
        self.view((0, 0, width, height), (0, 1), (0, 1))

    def view(self, box: tuple[int, int, int, int], across: Point, up: Point) -> None:
        """From now on, these ranges fill the box: its column, row, width and height."""
        self._box, self._across, self._up = box, across, up

    def cell(self, point: Point) -> tuple[int, int]:
        x, y = self._dot(point)
        return x // 2, y // 4

    def line(self, points: Sequence[Point], style: str, *, dashed: bool = False) -> None:
        column, row, width, height = self._box
        dots = [self._dot(point) for point in points]
        for (x0, y0), (x1, y1) in pairwise(dots * 2 if len(dots) == 1 else dots):
            steps = min(max(abs(x1 - x0), abs(y1 - y0), 1), 2000)
            for step in range(steps + 1):
                x, y = round(x0 + (x1 - x0) * step / steps), round(y0 + (y1 - y0) * step / steps)
                if 0 <= x // 2 - column < width and 0 <= y // 4 - row < height and not (dashed and x % 4 > 1):
                    at = (x // 2, y // 4)
                    self._dots[at] = (self._dots.get(at, (0, ""))[0] | _DOTS[x % 2][y % 4], style)

    def write(self, column: int, row: int, label: str, style: str = "") -> None:
        """Moved sideways as far as it takes to fit."""
        column = self._start(column, label)
        for letter in words.plain(label):
            if (cells := cell_len(letter)) and column + cells <= self.width:
                self._letters |= {(column + at, row): ("" if at else letter, style) for at in range(cells)}
                column += cells

    def write_near(
        self, column: int, row: int, label: str, style: str, rows: Iterable[int] = (0, -1, 1, -2, 2)
    ) -> bool:
        """In the nearest row where it covers no other words, if there is one."""
        start = self._start(column, label)
        for at in (row + step for step in rows):
            taken = any((each, at) in self._letters for each in range(start - 1, start + cell_len(label) + 1))
            if 0 <= at < self.height and not taken:
                self.write(column, at, label, style)
                return True
        return False

    def text(self) -> Text:
        drawn, rows = Text(no_wrap=True), [[(" ", "")] * self.width for _ in range(self.height)]
        dotted = {at: (chr(0x2800 + dots), style) for at, (dots, style) in self._dots.items()}
        for (column, row), cell in (dotted | self._letters).items():
            if 0 <= row < self.height and 0 <= column < self.width:
                rows[row][column] = cell
        for row, cells in enumerate(rows):
            for style, run in groupby(cells, key=itemgetter(1)):
                drawn.append("".join(map(itemgetter(0), run)), style)
            drawn.append("\n" * (row < self.height - 1))
        return drawn

    def _start(self, column: int, label: str) -> int:
        return max(min(column, self.width - cell_len(label)), 0)

    def _dot(self, point: Point) -> tuple[int, int]:
        (column, row, width, height), (left, right), (low, high) = self._box, self._across, self._up
        return (
            2 * column + round((point[0] - left) / (right - left or 1) * (2 * width - 1)),
            4 * row + round((high - point[1]) / (high - low or 1) * (4 * height - 1)),
        )
