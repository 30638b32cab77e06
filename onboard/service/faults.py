"""What is wrong with the service itself, and the restarting of a task that crashes."""

import asyncio
import contextlib
import logging
from collections.abc import Callable, Coroutine, Iterator, Mapping
from typing import Any, NoReturn

from logbook.entry import Draft
from onboard.service import clock
from onboard.service.loop import WatchLoop
from onboard.service.tasks import CANCEL_AGAIN_S
from onboard.watch.faults import BEGAN, CLAUSE, ENDED
from onboard.watch.round import Finding, Priority

Job = Callable[[], Coroutine[Any, Any, object]]

STEADY_S = 60.0
"""A task that has run this long since it crashed is taken for sound."""
FIRST_WAIT_S, _LONGEST_WAIT_S = 0.5, 30.0

_log = logging.getLogger(__name__)


class FaultList:
    """It outlasts a reload. Each fault is the alert `service.SUBJECT`."""

    def __init__(self) -> None:
        self._standing: dict[str, Finding] = {}
        self._changed = asyncio.Event()

    @property
    def has_failed_task(self) -> bool:
        return any(subject.startswith("task.") for subject in self._standing)

    def stands(self, subject: str) -> bool:
        return subject in self._standing

    def begin(self, subject: str, priority: Priority, text: str) -> None:
        self._standing[subject] = Finding(priority, text, CLAUSE)
        self._changed.set()

    def end(self, subject: str) -> None:
        if self._standing.pop(subject, None):
            self._changed.set()

    def crashed(self, task: str, error: BaseException) -> None:
        """Only the kind of error is entered: its words may hold anything, and the logbook is handed to others."""
        while isinstance(error, BaseExceptionGroup):
            error = error.exceptions[0]
        _log.error("The task '%s' crashed", task, exc_info=error)
        text = f"The service's task '{task}' crashed with {type(error).__name__} and is restarted."
        self.begin(f"task.{task}", "warning", f"{text} Check what it shows, and keep the system's journal.")

    def news(self, known: Mapping[str, Finding]) -> Iterator[Draft]:
        """The entries for a watch that knows only of these."""
        now = clock.now().utc
        for subject in sorted(known.keys() - self._standing.keys()):
            yield Draft(now, ENDED, subject, f"Ended: {known[subject].text.partition('. ')[0].removesuffix('.')}.")
        for subject, fault in self._standing.items():
            if fault != known.get(subject):
                yield Draft(now, BEGAN, subject, fault.text, data={"priority": fault.priority})

    async def keep_entering(self, loop: WatchLoop) -> NoReturn:
        while True:
            self._changed.clear()
            for draft in list(self.news(loop.keeper.watch.faults.standing)):
                await loop.write(draft)
            await self._changed.wait()


def waits_s() -> Iterator[float]:
    """Before each restart in a row."""
    wait_s = FIRST_WAIT_S
    while True:
        yield wait_s
        wait_s = min(2 * wait_s, _LONGEST_WAIT_S)


async def kept_running(name: str, job: Job, faults: FaultList) -> None:
    """Until the job returns, or this is cancelled. A job that is cancelled by anything else has crashed."""
    waits = waits_s()
    try:
        while True:
            task = asyncio.create_task(_called(job), name=name)
            try:
                await asyncio.wait([task], timeout=STEADY_S)
                if not task.done():
                    faults.end(f"task.{name}")
                    waits = waits_s()
                    await asyncio.wait([task])
            except asyncio.CancelledError:
                await _stop(task)
                raise
            if (error := asyncio.CancelledError() if task.cancelled() else task.exception()) is None:
                return
            faults.crashed(name, error)
            await asyncio.sleep(next(waits))
    finally:
        faults.end(f"task.{name}")


async def _called(job: Job) -> None:
    await job()


async def _stop(task: asyncio.Task[None]) -> None:
    while task.cancel():
        with contextlib.suppress(asyncio.CancelledError):
            await asyncio.wait([task], timeout=CANCEL_AGAIN_S)
    if not task.cancelled() and (error := task.exception()):
        _log.error("The task '%s' crashed as it was stopped", task.get_name(), exc_info=error)
