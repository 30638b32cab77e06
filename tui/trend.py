"""A measure against its limit, over the last ten minutes."""

from collections import deque
from collections.abc import Iterable
from datetime import datetime
from itertools import groupby

from rich.text import Text

from tui import look
from tui.canvas import Canvas
from tui.panel import Figure, State

_STEP_S, _STEPS, _MARGIN = 3, 200, 5


def _step(state: State) -> int:
    return int(datetime.fromisoformat(state["time"]).timestamp() // _STEP_S)


class Trend(Figure):
    """Each step keeps its greatest value, so that no peak is lost. What was not known is a gap, never nought."""

    def __init__(self, title: str, unit: str, key: str, limit: str | float) -> None:
        """`limit` is a figure, or like `key` a key of the motion."""
        super().__init__()
        self.border_title = f"{title}, {unit}"
        self._unit, self._key, self._limit = unit, key, limit
        self._steps: deque[tuple[int, float | None, float | None]] = deque(maxlen=_STEPS)

    def recall(self, samples: Iterable[State]) -> None:
        """The daemon's, which have the shape of a state. What this terminal saw before them is kept."""
        for number, sample in enumerate(samples):
            while not number and self._steps and self._steps[-1][0] >= _step(sample):
                self._steps.pop()
            self.follow(sample)

    def follow(self, state: State) -> None:
        motion, step = state["motion"], _step(state)
        value, limit = motion[self._key], motion[self._limit] if isinstance(self._limit, str) else self._limit
        if self._steps and step < self._steps[-1][0]:
            self._steps.clear()  # The clock was set back.
        if self._steps and step == self._steps[-1][0]:
            value = max((each for each in (self._steps.pop()[1], value) if each is not None), default=None)
        self._steps.append((step, value, limit))

    def inputs(self, state: State) -> object:
        return len(self._steps), self._steps and self._steps[-1][0], state["motion"][self._key] is None

    def draw(self, state: State, width: int, height: int) -> Text:
        canvas, (now, _, limit) = Canvas(width, height), self._steps[-1] if self._steps else (0, None, None)
        steps = [each for each in self._steps if each[0] > now - _STEPS]
        top = 1.15 * max((figure for each in steps for figure in each[1:] if figure), default=1)
        minutes = next(each for each in (1, 2, 5, 10) if not steps or (now - steps[0][0]) * _STEP_S <= each * 60)
        first = now - minutes * 60 // _STEP_S
        canvas.view((_MARGIN, 0, width - _MARGIN, height - 1), (first, now), (0, top))
        canvas.line([(first, top), (first, 0)], look.QUIET)
        for index, style in ((2, look.WARY), (1, look.DRAWN)):
            known = [(each[0], figure) for each in steps if (figure := each[index]) is not None]
            for _, run in groupby(enumerate(known), key=lambda pair: pair[1][0] - pair[0]):
                canvas.line([point for _, point in run], style, dashed=index == 2)
        canvas.write(0, 0, f"{top:4.2f}"[:4], look.QUIET)
        canvas.write(3, height - 2, "0", look.QUIET)
        canvas.write(_MARGIN, height - 1, f"{minutes} min ago", look.QUIET)
        canvas.write(width, height - 1, "now", look.QUIET)
        if limit is None:
            canvas.write(_MARGIN + 1, 0, "? no limit known", look.UNKNOWN)
        else:
            canvas.write(_MARGIN + 1, canvas.cell((now, limit))[1], f"limit {limit:g} {self._unit}", look.WARY)
        if state["motion"][self._key] is None:
            canvas.write_near(width, height // 2, "? unknown now", look.UNKNOWN)
        return canvas.text()
