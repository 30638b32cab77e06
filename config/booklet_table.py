"""One table of a stability booklet: figures by a rising index, with a page for each trim."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Page = Mapping[str, NDArray[np.float64]]
"""The columns for one trim."""

_ROUNDING = 5e-4  # Half the last place of a printed figure: this far beyond its end, a table still serves.


class OutsideTableError(Exception):
    """The answer would be an extrapolation."""


@dataclass(frozen=True)
class Table:
    name: str
    index: str
    trims_m: tuple[float, ...]
    pages: tuple[Page, ...]
    places: tuple[Mapping[str, Sequence[str]], ...] = field(default=(), repr=False)
    """Shaped as `pages`: the file and line, or the sheet and cell, of each figure."""
    oddities: tuple[str, ...] = ()
    """Mistyped figures in the file's other columns, which are not used."""

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(self.pages[0])

    def page(self, trim_m: float) -> Page:
        """Linear between the two nearest trims, over the rows that both cover. A single trim serves for all."""
        trims = self.trims_m
        if len(trims) == 1:
            return self.pages[0]
        nearest = min(range(len(trims)), key=lambda number: abs(trims[number] - trim_m))
        if abs(trims[nearest] - trim_m) < 1e-9:
            return self.pages[nearest]
        if not trims[0] < trim_m < trims[-1]:
            self._check_within("trim_m", trim_m, trims)
            return self.pages[nearest]
        above = bisect_left(trims, trim_m)
        first, second = self.pages[above - 1 : above + 1]
        share = (trim_m - trims[above - 1]) / (trims[above] - trims[above - 1])
        ours, theirs = first[self.index], second[self.index]
        rows = np.union1d(ours, theirs)
        rows = rows[(rows >= max(ours[0], theirs[0])) & (rows <= min(ours[-1], theirs[-1]))]
        return {
            column: (1 - share) * np.interp(rows, ours, first[column]) + share * np.interp(rows, theirs, second[column])
            for column in first
        }

    def row(self, value: float, trim_m: float, *, by: str | None = None) -> dict[str, float]:
        """Where the index, or the rising column `by`, has this value."""
        page, by = self.page(trim_m), by or self.index
        self._check_within(by, value, page[by].tolist())
        return {column: float(np.interp(value, page[by], figures)) for column, figures in page.items()}

    def _check_within(self, column: str, value: float, covered: Sequence[float]) -> None:
        if not covered[0] - _ROUNDING <= value <= covered[-1] + _ROUNDING:
            raise OutsideTableError(
                f"Outside the booklet's tables: {column} is {value:.3f}, "
                f"and {self.name} covers {covered[0]:g} to {covered[-1]:g}."
            )
