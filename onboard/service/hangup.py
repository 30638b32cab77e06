"""Tells a SIGHUP that asks for a reload from one that says a terminal was closed."""

import asyncio
import os
import signal
from collections.abc import Callable
from typing import NoReturn

_LOOK_EVERY_S = 0.25
_ECHOES_S = 2.0  # The shell and the kernel each send one.


async def keep_hearing_hangups(reload: Callable[[], object]) -> NoReturn:
    """A closed terminal must neither end the watch nor put a half-edited ship file in force."""
    loop, heard = asyncio.get_running_loop(), asyncio.Event()
    loop.add_signal_handler(signal.SIGHUP, heard.set)
    shown = [descriptor for descriptor in (1, 2) if os.isatty(descriptor)]
    while _has_terminal():
        was_heard = heard.is_set()
        await asyncio.sleep(_LOOK_EVERY_S)  # The signal can come just before the terminal goes.
        if not _has_terminal():
            with open(os.devnull, "wb") as nowhere:  # noqa: ASYNC230, PTH123
                for descriptor in shown:
                    os.dup2(nowhere.fileno(), descriptor)
            await asyncio.sleep(_ECHOES_S)
            heard.clear()
        elif was_heard:
            heard.clear()
            reload()
    while True:
        await heard.wait()
        heard.clear()
        reload()


def _has_terminal() -> bool:
    try:
        os.close(os.open("/dev/tty", os.O_RDONLY | os.O_NOCTTY | os.O_NONBLOCK))
    except OSError:
        return False
    return True
