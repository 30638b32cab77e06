"""Tasks that last as long as a block of code, and the signals that end one."""

import asyncio
import signal
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager
from typing import Any

CANCEL_AGAIN_S = 0.5


def on_stop_signal(stop: Callable[[], object]) -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        asyncio.get_running_loop().add_signal_handler(number, stop)


@asynccontextmanager
async def alongside(*jobs: Coroutine[Any, Any, object]) -> AsyncIterator[list[asyncio.Task[object]]]:
    """They are cancelled when the block ends. One that fails ends the block with its error."""
    try:
        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(job) for job in jobs]
            try:
                yield tasks
            finally:
                # Python 3.11's wait_for, which aiomqtt and pymodbus use, drops a cancellation that comes with a result.
                while running := [task for task in tasks if task.cancel()]:
                    await asyncio.wait(running, timeout=CANCEL_AGAIN_S)
    except ExceptionGroup as failures:
        raise failures.exceptions[0] from None
