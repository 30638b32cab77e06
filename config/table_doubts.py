"""Finds the figures of a booklet that could be right for some ship, but do not fit their own table."""

from collections.abc import Iterator

import numpy as np

from config.booklet_table import Page, Table

_SMOOTH = ("displacement_t", "lcb_m", "kb_m", "kmt_m", "tpc_t_cm", "mtc_tm_cm", "area_m2", "centre_z_m", "vcg_m")
_SLIP_M = 0.1
_SLIP_SHARE = 0.02
_TIMES_A_STEP = 3


def slips(table: Table) -> Iterator[str]:
    """A figure that jumps out of line with both its neighbours, while those rows run on evenly without it."""
    yield from table.oddities
    for page, places in zip(table.pages, table.places, strict=True):
        for column in page:
            if column != table.index and (column in _SMOOTH or any(map(str.isdigit, column.partition("_")[0]))):
                for row, expected in _jumps(page, table.index, column):
                    name = column if column in _SMOOTH else f"the lever under {column}"
                    yield (
                        f"{places[column][row]}: {name} is {page[column][row]:g}, "
                        f"where the rows round it suggest {expected:.4g}"
                    )


def _jumps(page: Page, index: str, column: str) -> Iterator[tuple[int, float]]:
    at, values = page[index], page[column]
    slopes = np.diff(values) / np.diff(at)
    for row in range(1, len(at) - 1):
        span = at[row + 1] - at[row - 1]
        across = (values[row + 1] - values[row - 1]) / span
        expected = values[row - 1] + across * (at[row] - at[row - 1])
        outer = [slopes[each] for each in (row - 2, row + 1) if 0 <= each < len(slopes)]
        # A bend moves a figure off the line too, but no further than the slopes before and after it differ.
        bend = max((abs(slope - across) for slope in outer), default=np.inf) * span
        is_length = not column.endswith(("_t", "_cm", "_m2"))
        least = _SLIP_M if is_length else _SLIP_SHARE * abs(expected)
        if abs(values[row] - expected) > max(least, _TIMES_A_STEP * bend):
            yield row, float(expected)
