"""Between the screen and the wire: no terminal, however plain, noisy or slow, may stop the bridge."""

import codecs
import os
import queue
import re
import sys
import unicodedata
from functools import partial
from io import TextIOWrapper
from typing import cast

from rich.cells import cell_len
from textual.drivers import linux_driver

_STALLED_S = 0.5
_STAND_INS = dict(zip("✓✗≥≤▶…↑↓°’•³·–─│╭╮╰╯░█▇▆▅▄▃▂▁", "+X><>~^vd'*3.--|++++.########", strict=True))


class Driver(linux_driver.LinuxDriver):
    """Textual's own waits for a screen that has stopped reading, and the sounder would wait with it."""

    _has_dropped = False

    def start_application_mode(self) -> None:
        output = cast(TextIOWrapper, sys.__stderr__)
        codecs.register_error("stand-in", _stand_in)
        output.reconfigure(errors="stand-in")
        # Textual reads keys as strict UTF-8 whatever the locale, and ends at the first byte that is not.
        keys = partial(codecs.getincrementaldecoder(output.encoding), errors="replace")
        linux_driver.getincrementaldecoder = lambda _: keys  # type: ignore[attr-defined, assignment]
        super().start_application_mode()  # type: ignore[no-untyped-call]

    def write(self, data: str) -> None:
        if not self._writer_thread:
            return
        try:
            self._writer_thread._queue.put(data, block=not self._has_dropped, timeout=_STALLED_S)
        except queue.Full:
            self._has_dropped = True
        else:
            if self._has_dropped:
                self._has_dropped = False
                self._app.refresh()


def assume_256_colours() -> None:
    """PuTTY and screen have them without saying so. With 16, an alarm at night would be bright yellow."""
    if re.fullmatch(r"xterm|screen|tmux|putty|rxvt|linux", name := os.environ.get("TERM", "")):
        os.environ["TERM"] = f"{name}-256color"


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    """For what the locale cannot write, as many cells of ASCII."""
    found = cast(UnicodeEncodeError, error)
    return "".join(map(_ascii, found.object[found.start : found.end])), found.end


def _ascii(letter: str) -> str:
    if "\u2800" <= letter <= "\u28ff":
        return "."
    bare = unicodedata.normalize("NFD", letter)[0]
    return _STAND_INS.get(letter, bare if bare.isascii() else "_" * cell_len(letter))
