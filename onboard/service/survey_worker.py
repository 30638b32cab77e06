"""The process that does the daemon's damage jobs, so that they hold up no alarm. It ends when its input does."""

import contextlib
import os
import pickle
import select
import struct
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from config.errors import OnboardError
from config.heap import keep_freed_memory
from config.ship_file import read_ship_file
from onboard.service.surveys import Surveys
from onboard.stability.model import Model
from onboard.watch.flooding.jobs import Cases, Job, Outcome

LENGTH = struct.Struct("!Q")
_ALIVE_EVERY_S = 5.0
_CHANGED = "The ship's files have changed since the watch began. Reload or restart the service."


@dataclass(frozen=True)
class Errand:
    job: Job
    prepares: bool = False


def framed(message: object) -> bytes:
    """In go an Errand, or None to rest. Out come (Errand, outcome), or None for a sign of life."""
    content = pickle.dumps(message)
    return LENGTH.pack(len(content)) + content


class _Overtaken(BaseException):
    """The daemon has sent other work."""


class _Worker:
    def __init__(self, path: Path, fingerprint: str) -> None:
        self._output = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)  # What a library prints must not get among the answers.
        self._spoke_s = time.monotonic()
        self._surveys: Surveys | None = None
        with contextlib.suppress(OnboardError):
            if (file := read_ship_file(path)).fingerprint == fingerprint:
                self._surveys = Surveys(Model(file), self._heed)

    def work(self) -> None:
        while True:
            errand = pickle.loads(_read(LENGTH.unpack(_read(LENGTH.size))[0]))
            with contextlib.suppress(_Overtaken):
                if errand:
                    self._heed()
                    self._say((errand, self._outcome(errand)))

    def _outcome(self, errand: Errand) -> Outcome:
        if self._surveys is None:
            return _CHANGED
        if not (errand.prepares and isinstance(errand.job, Cases)):
            return self._surveys.answer(errand.job)
        with contextlib.suppress(Exception):  # The job that needs it will meet the same, and say so.
            self._surveys.prepare(errand.job)
        return {}

    def _heed(self) -> None:
        if select.select([0], [], [], 0)[0]:
            raise _Overtaken
        if time.monotonic() - self._spoke_s > _ALIVE_EVERY_S:
            self._say(None)

    def _say(self, message: Any) -> None:
        self._output.write(framed(message))
        self._output.flush()
        self._spoke_s = time.monotonic()


def _read(count: int) -> bytes:
    """Unbuffered, or `select` would miss an errand that had been read ahead."""
    content = b""
    while len(content) < count:
        if not (more := os.read(0, count - len(content))):
            raise EOFError
        content += more
    return content


def main() -> None:
    keep_freed_memory()
    with contextlib.suppress(EOFError, BrokenPipeError):
        _Worker(Path(sys.argv[1]), sys.argv[2]).work()
