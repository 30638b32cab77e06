"""Keeps the damage worker on the most urgent job. It is started when first needed, and again if it dies."""

import asyncio
import contextlib
import logging
import os
import pickle
import sys
from asyncio.subprocess import PIPE, Process
from collections.abc import Callable
from typing import Literal, NoReturn

from config.ship_file import ShipFile
from onboard.service.survey_worker import LENGTH, Errand, framed
from onboard.watch.flooding.jobs import Job, Lane, Outcome

Purpose = Lane | Literal["draft", "ahead"]
Deliver = Callable[[Outcome], None]

_BY_URGENCY: tuple[Purpose, ...] = ("flooding", "cases", "exercise", "refresh", "draft", "ahead")
_PROGRAM = "from onboard.service.survey_worker import main; main()"
_NICENESS = 5
_LONGEST_SILENCE_S = 120.0
_TRIES = 2

_log = logging.getLogger(__name__)


class Surveyor:
    def __init__(self, file: ShipFile) -> None:
        self._arguments = str(file.path.absolute()), file.fingerprint
        self._wanted: dict[Purpose, tuple[Errand, Deliver]] = {}
        self._process: Process | None = None
        self._in_hand: Errand | None = None
        self._has_work, self._has_rested = asyncio.Event(), True

    def want(self, purpose: Purpose, job: Job | None, deliver: Deliver) -> None:
        """In place of what was wanted for that purpose. A job that gives way to another loses none of its work."""
        if job is None:
            self._wanted.pop(purpose, None)
        else:
            self._wanted[purpose] = Errand(job, prepares=purpose == "ahead"), deliver
        self._direct()

    async def keep_working(self) -> NoReturn:
        deaths = 0
        while True:
            await self._has_work.wait()
            try:
                await self._start()
                while True:
                    if answer := await self._next_message():
                        deaths = 0
                        self._deliver(*answer)
            except (OSError, EOFError, pickle.PickleError) as error:
                how = "does not answer" if isinstance(error, TimeoutError) else "has stopped"
                _log.warning("The damage calculation %s: %r", how, error)
            finally:
                await self._stop()
            if (errand := self._most_urgent()) and (deaths := deaths + 1) >= _TRIES:
                deaths = 0
                self._deliver(errand, f"The damage calculation {how}.")

    def _most_urgent(self) -> Errand | None:
        return next((self._wanted[each][0] for each in _BY_URGENCY if each in self._wanted), None)

    def _direct(self) -> None:
        errand = self._most_urgent()
        (self._has_work.set if errand else self._has_work.clear)()
        if self._process and (pipe := self._process.stdin) and errand != self._in_hand and not pipe.is_closing():
            self._in_hand, self._has_rested = errand, self._has_rested or errand is None
            pipe.write(framed(errand))

    def _deliver(self, errand: Errand, outcome: Outcome) -> None:
        if errand == self._in_hand:
            self._in_hand = None
        waiting = [self._wanted.pop(each)[1] for each, (wanted, _) in list(self._wanted.items()) if wanted == errand]
        for deliver in waiting:
            deliver(outcome)
        self._direct()

    async def _start(self) -> None:
        # In a group of its own: Ctrl-C and a hang-up are for the daemon, which stops it in order.
        command = sys.executable, "-P", "-c", _PROGRAM, *self._arguments
        self._process = await asyncio.create_subprocess_exec(*command, stdin=PIPE, stdout=PIPE, process_group=0)
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, self._process.pid, os.getpriority(os.PRIO_PROCESS, 0) + _NICENESS)
        self._direct()

    async def _next_message(self) -> tuple[Errand, Outcome] | None:
        """Raises TimeoutError if it has work and gives no sign of life."""
        assert self._process is not None
        assert self._process.stdout is not None
        pipe = self._process.stdout
        self._has_rested = self._in_hand is None
        try:
            async with asyncio.timeout(_LONGEST_SILENCE_S):
                head = await pipe.readexactly(LENGTH.size)
        except TimeoutError:
            if not self._has_rested:
                raise
            return None
        message: tuple[Errand, Outcome] | None = pickle.loads(await pipe.readexactly(LENGTH.unpack(head)[0]))
        return message

    async def _stop(self) -> None:
        process, self._process, self._in_hand = self._process, None, None
        if process:
            with contextlib.suppress(ProcessLookupError):
                process.kill()
            await process.communicate()
