"""Speed, sea and accelerations against their limits."""

import contextlib
import math
import time
from collections.abc import Iterator

from rich.text import Text
from textual.app import ComposeResult

from config import words
from config.errors import OnboardError
from tui import keys, look, panels
from tui.page import Page
from tui.panel import Panel, Row, State
from tui.trend import Trend

_LEVEL_1_G = 0.20  # HSC annex 3, table 1
_GAP_S = 3


class SpeedTablePanel(Panel):
    TITLE = "Speed table"

    def rows(self, state: State) -> Iterator[Row]:
        motion = state["motion"]
        table, waves_m = motion["speed_table"] or [], motion["wave_height_m"]
        present = next((row for row in table if waves_m is not None and waves_m <= row["wave_height_m"]), None)
        if not table:
            yield (look.text("None in the ship file.", look.QUIET),)
        elif waves_m is None:
            yield (look.text("? waves unknown: press w", look.UNKNOWN),)
        elif not present:
            yield (look.text(f"✗ {words.amount(waves_m, 'm', 1)}: above the table", look.BAD),)
        # A long table is cut at the top, so that the present row is in sight.
        hidden = max(table.index(present) + 2 - max(self.content_size.height, 6), 0) if present else 0
        for row in table[hidden:]:
            style = "bold reverse" if row is present else ""
            line = f"to {row['wave_height_m']:.2f} m {row['speed_kn']:>4g} kn"
            yield Text("▶" if row is present else " "), Text(line, style)


class MotionPage(Page):
    TITLE = "Motion"
    HELP = (
        "▶ marks the row of the speed table for the present sea. The trends cover up to 10 minutes; a gap is a time "
        "when the figure was not known."
    )
    BINDINGS = keys.shown("wn")

    def __init__(self) -> None:
        super().__init__()
        self._trends = (
            Trend("Speed", "kn", "speed_kn", "allowable_speed_kn"),
            Trend("Vertical 1/100", "g", "a100_g", "limit_g"),
            Trend("Horizontal", "g", "horizontal_g", _LEVEL_1_G),
            Trend("Waves", "m", "wave_height_m", "wave_height_limit_m"),
        )
        self._followed_s = -math.inf

    def compose(self) -> ComposeResult:
        yield from (panels.MotionPanel(), SpeedTablePanel(), *self._trends)

    def follow(self, state: State | None) -> None:
        if state:
            if time.monotonic() - self._followed_s > _GAP_S:
                self.run_worker(self._recall(), exclusive=True)
            self._followed_s = time.monotonic()
            for trend in self._trends:
                trend.follow(state)

    async def _recall(self) -> None:
        """What happened before this terminal was opened, or while it was cut off."""
        with contextlib.suppress(OnboardError):
            samples = (await self.frame.link.client.read("trends"))["samples"]
            for trend in self._trends:
                trend.recall(samples)
