"""Shows long work on one line of standard error, if that is a terminal."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from config import progress
from config.words import plain

_QUIET_S, _REDRAW_S, _BAR = 1.0, 0.1, 20
_ERASE = "\r\x1b[K"


class _Line:
    def __init__(self) -> None:
        self._due_s: dict[str, float] = {}
        self._is_drawn = False

    def show(self, work: str, share: float | None) -> None:
        now_s = time.monotonic()
        if share is None:
            self._due_s.pop(work, None)
            self.erase()
        elif now_s >= self._due_s.setdefault(work, now_s + _QUIET_S):
            self._due_s[work], self._is_drawn = now_s + _REDRAW_S, True
            text = f"[{'#' * int(share * _BAR):{_BAR}}] {share:4.0%} {plain(work)}"
            width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            print(_ERASE + text[: width - 1], end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._is_drawn:
            self._is_drawn = False
            print(_ERASE, end="", file=sys.stderr, flush=True)


@contextmanager
def progress_shown() -> Iterator[None]:
    line = _Line()
    if sys.stderr and sys.stderr.isatty() and os.environ.get("TERM") != "dumb":
        progress.listener.set(line.show)
    try:
        yield
    finally:
        line.erase()
