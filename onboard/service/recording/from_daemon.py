"""Gives a watch what the daemon's was given, in the same order and at the same instants."""

import contextlib
from collections import deque
from collections.abc import Callable, Iterable
from pathlib import Path

from config.errors import InputError
from logbook.entry import Draft
from logbook.writer import Writer
from onboard.service.calculator import answer
from onboard.service.keeper import FIRST_READINGS_S, Keeper
from onboard.service.recording.events import Calculation, End, Event, Header, LogFailure, Step, Surveyed
from onboard.service.recording.files import read_file
from onboard.service.surveys import Surveys
from onboard.stability.vessel import Model
from onboard.watch.commands import SetLoading
from onboard.watch.loading import Request
from sensors.reading import Batch


def play_files(
    model: Model, files: Iterable[Path], writer: Writer, loading: SetLoading | None, notice: Callable[[str], None]
) -> Keeper:
    run: _Run | None = None
    damage: list[str] = []
    for path in files:
        for item in read_file(path, damage.append):
            if isinstance(item, Header):
                if run and run.goes_on_in(item) and not damage:
                    run.header = item
                    continue
                if run:
                    run.keeper.commit()
                run = _Run(Keeper(model, writer, item.opening), item, loading, notice)
                damage.clear()
            elif run:
                run.play(item)
    assert run is not None
    run.keeper.commit()
    return run.keeper


class _Run:
    """One unbroken watch."""

    def __init__(
        self, keeper: Keeper, header: Header, loading: SetLoading | None, notice: Callable[[str], None]
    ) -> None:
        self.keeper, self.header = keeper, header
        self._loading, self._replaces_loading, self._notice = loading, loading is not None, notice
        self._requests: deque[Request | None] = deque()
        # The daemon waits so at its start. A later part has to do the same for itself.
        self._gathers_until_s = header.opening.start.mono_s + FIRST_READINGS_S if header.part > 1 else float("-inf")
        self._computes_at_once = self._surveys_at_once = header.part > 1 or self._replaces_loading
        self._surveys = Surveys(keeper.model)

    def goes_on_in(self, header: Header) -> bool:
        return header.follows and (header.run, header.part) == (self.header.run, self.header.part + 1)

    def play(self, event: Event) -> None:
        keeper = self.keeper
        match event:
            case Batch():
                keeper.accept(event)
            case Step(now, command):
                if command or now.mono_s >= self._gathers_until_s or not keeper.watch.awaits_first_readings(now):
                    self._step(event)
            case Calculation(done=False):
                self._requests.append(keeper.begin_calculation())
            case Calculation(done=True) if self._requests:
                self._calculate(self._requests.popleft())
            case Surveyed(lane, failure) if job := keeper.watch.damage.wanted.get(lane):
                keeper.end_survey(lane, job, failure or self._surveys.answer(job))
            case Draft():
                keeper.write(event)
            case LogFailure(reason):
                keeper.report_log_failure(reason)
            case End(now):
                keeper.end(now)

    def _step(self, step: Step) -> None:
        keeper, command = self.keeper, step.command
        if self._loading:
            with contextlib.suppress(InputError):
                keeper.step(step.now, self._loading)
            self._loading = None
        if self._replaces_loading and isinstance(command, SetLoading) and command.at_start:
            command = None
        try:
            keeper.step(step.now, command, step.signed)
        except InputError as refusal:
            self._notice(f"{step.now.utc:%Y-%m-%d %H:%M:%S}: a recorded command no longer applies: {refusal}")
            keeper.step(step.now)
        if self._computes_at_once and keeper.watch.loading.request:  # The daemon had that answer already.
            self._computes_at_once = False
            self._calculate(keeper.begin_calculation())
        if self._surveys_at_once:
            keeper.survey_at_once(self._surveys.answer)
        keeper.commit_if_many()

    def _calculate(self, request: Request | None) -> None:
        if request:
            self.keeper.end_calculation(answer(self.keeper.model, request))
