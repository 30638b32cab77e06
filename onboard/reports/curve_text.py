"""The GZ curve drawn in characters."""

import math
from collections.abc import Iterator
from string import ascii_uppercase

from config import words
from onboard.reports.stability_rows import Plot

_COLUMNS, _ROWS = 61, 12
_BRAILLE = 0x2800
_DOTS = ((0x40, 0x04, 0x02, 0x01), (0x80, 0x20, 0x10, 0x08))  # Left and right, from the bottom up.


def axis_step(span: float, most_steps: int) -> float:
    """The least round figure that covers a span in so many steps."""
    power = 10 ** math.floor(math.log10(span / most_steps))
    return float(next(factor * power for factor in (1, 2, 2.5, 5, 10) if factor * power * most_steps >= span))


def lever_range(plot: Plot) -> tuple[float, float]:
    """A curve that plunges is cut off below, so that the part which matters keeps its room."""
    top_m = max(*plot.levers_m, *(lever_m for lever_m, _ in plot.heeling_levers), 0.05)
    return max(min(*plot.levers_m, 0), min(plot.levers_m[0], -top_m / 2, -0.1)), top_m


def curve_lines(plot: Plot) -> Iterator[str]:
    import numpy as np  # Here, since `onboard status` draws no curve and must be quick.

    low_m, top_m = lever_range(plot)
    step_m, last_deg = axis_step(top_m - low_m, _ROWS), plot.heels_deg[-1]
    lowest, highest = math.floor(low_m / step_m + 0.5), math.ceil(top_m / step_m - 0.4)
    grid = {row: ["─" if row == 0 else " "] * _COLUMNS for row in range(lowest, highest + 1)}

    def column_of(heel_deg: float) -> int:
        return round(heel_deg / last_deg * (_COLUMNS - 1))

    letters: dict[int, str] = {}
    for letter, (lever_m, _) in zip(ascii_uppercase, plot.heeling_levers, strict=False):
        row = min(round(lever_m / step_m), highest)
        grid[row], letters[row] = ["╌" if row else "─"] * _COLUMNS, letters.get(row, "") + letter
    for cells in grid.values() if plot.flooding_deg is not None else ():
        cells[column_of(plot.flooding_deg or 0)] = "┊"
    for across in np.arange(0, _COLUMNS - 1 + 1e-9, 0.05):
        lever_m = float(np.interp(across / (_COLUMNS - 1) * last_deg, plot.heels_deg, plot.levers_m))
        (column, right), (row, up) = (
            divmod(math.floor(2 * across + 1), 2),
            divmod(math.floor(4 * lever_m / step_m + 2), 4),
        )
        if row in grid:
            dots = ord(grid[row][column]) if ord(grid[row][column]) > _BRAILLE else _BRAILLE
            grid[row][column] = chr(dots | _DOTS[right][up])

    yield f"GZ in m, heeling to {plot.side}"
    decimals = 2 if round(step_m, 2) == round(step_m, 6) else 3
    for row in sorted(grid, reverse=True):
        yield f"{row * step_m:z7.{decimals}f} ┤{''.join(grid[row])} {letters.get(row, '')}".rstrip()
    scale = [" "] * (_COLUMNS + 3)
    for heel_deg in range(0, int(last_deg) + 1, 10):
        scale[column_of(heel_deg) : column_of(heel_deg) + 3] = f"{heel_deg:2d}°"
    yield f"        {''.join(scale)}".rstrip()
    for letter, (lever_m, titles) in zip(ascii_uppercase, plot.heeling_levers, strict=False):
        yield f"  {letter} lever {words.amount(lever_m, 'm')}: {titles}"
    if plot.flooding_deg is not None:
        yield f"  ┊ flooding angle {words.amount(plot.flooding_deg, 'deg')}"
