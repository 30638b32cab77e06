"""Tells systemd how the daemon is, by the protocol of sd_notify(3). Without systemd it does nothing."""

import asyncio
import contextlib
import os
import socket
from collections.abc import Callable
from typing import NoReturn

_FEED_EVERY_S = 1.0


class Notifier:
    def __init__(self) -> None:
        """It takes the variables out of the environment, so that no child process speaks for the daemon."""
        address = os.environ.pop("NOTIFY_SOCKET", "")
        self._address = "\0" + address[1:] if address.startswith("@") else address
        allowed_us = os.environ.pop("WATCHDOG_USEC", "")
        self._every_s = min(_FEED_EVERY_S, int(allowed_us) / 4e6) if allowed_us.isdecimal() else 0.0
        if os.environ.pop("WATCHDOG_PID", None) not in (None, str(os.getpid())):
            self._every_s = 0.0

    def tell(self, *assignments: str) -> None:
        if self._address:
            with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sender:
                sender.sendto("\n".join(assignments).encode(), socket.MSG_DONTWAIT, self._address)

    async def keep_feeding(self, stepped_s: Callable[[], float]) -> NoReturn:
        """The watchdog is fed only when the watch has stepped since the last time."""
        before_s = stepped_s()
        while True:
            await asyncio.sleep(self._every_s or _FEED_EVERY_S)
            if before_s != (before_s := stepped_s()) and self._every_s:
                self.tell("WATCHDOG=1")
