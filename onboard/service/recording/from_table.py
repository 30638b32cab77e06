"""Drives the watch from a CSV recording, in the recording's own time."""

from collections.abc import Iterator
from datetime import date, timedelta

from config.progress import working
from config.recording import Recording
from config.sources import DEFAULT_MAX_AGE_S
from config.wiring import Feed, default_smooth_s, feeds_of
from logbook.writer import Writer
from onboard.service.calculator import answer
from onboard.service.keeper import Keeper, opening_of
from onboard.service.surveys import Surveys
from onboard.stability.vessel import Model
from onboard.watch.commands import Remind, SetLoading
from onboard.watch.plausible import bounded
from onboard.watch.round import Instant
from sensors.reading import Batch, Reading

_SOURCE = "recording"
_LEAST_STEP_S = 0.1 - 1e-9
_BETWEEN_CALCULATIONS_S = 10
_WATCHFUL_S = 600
"""For so long after a row, every second is stepped through. After it the steps lengthen."""


def play_table(model: Model, recording: Recording, writer: Writer, loading: SetLoading | None) -> Keeper:
    wired = feeds_of(model.ship)
    smoothing_s = {feed.signal: feed.smooth_s for feed in reversed(wired) if feed.expected}
    signals = dict.fromkeys([*reversed(smoothing_s), *recording.signals])
    ages_s = {feed.signal: feed.max_age_s for feed in wired}
    feeds = [
        Feed(_SOURCE, name, ages_s.get(name, DEFAULT_MAX_AGE_S), smoothing_s.get(name, default_smooth_s(name)))
        for name in signals
    ]
    keeper = Keeper(model, writer, opening_of(writer, bounded(feeds, model), Instant(0.0, recording.start)), holds=True)
    player = _Player(keeper, recording, loading)
    with working("Replaying") as reached:
        for at_s, readings in _batches(recording):
            player.play(at_s, readings)
            reached(at_s / (recording.duration_s or 1))
    player.finish()
    return keeper


def _batches(recording: Recording) -> Iterator[tuple[float, list[Reading]]]:
    """The rows of one time together, and an accelerometer's samples in runs of a tenth of a second, as on a wire."""
    streamed = {signal for signal in recording.signals if signal.startswith("accel.")}
    runs: dict[str, list[float]] = {}
    single: list[Reading] = []
    last_s = sent_s = 0.0
    for at_s, signal, value in recording.rows():
        if at_s != last_s:
            if single or last_s - sent_s >= _LEAST_STEP_S or at_s - last_s >= _LEAST_STEP_S:
                yield last_s, [*(Reading.of(name, run) for name, run in runs.items()), *single]
                runs, single, sent_s = {}, [], last_s
            last_s = at_s
        if value is not None and signal in streamed and not (single and any(e.signal == signal for e in single)):
            runs.setdefault(signal, []).append(value)
        else:
            single.append(Reading.of(signal, [] if value is None else [value]))
    yield last_s, [*(Reading.of(name, run) for name, run in runs.items()), *single]


class _Player:
    def __init__(self, keeper: Keeper, recording: Recording, loading: SetLoading | None) -> None:
        self._keeper, self._loading, self._start = keeper, loading, recording.start
        self._surveys = Surveys(keeper.model)
        self._row_s: float | None = None
        self._stepped_s = self._calculated_s = float("-inf")
        self._reminded_on: date | None = None

    def play(self, at_s: float, readings: list[Reading]) -> None:
        for tick_s in self._ticks_before(at_s):
            self._step(tick_s)
        self._row_s = at_s
        if self._keeper.accept(Batch(_SOURCE, at_s, tuple(readings))) or at_s - self._stepped_s >= _LEAST_STEP_S:
            self._step(at_s)

    def finish(self) -> None:
        self._calculated_s = float("-inf")
        self._step(self._row_s or 0.0)
        self._keeper.end(self._instant(self._row_s or 0.0))
        self._keeper.commit()

    def _ticks_before(self, at_s: float) -> Iterator[float]:
        if self._row_s is None:
            return
        if self._row_s + 0.1 < at_s - 0.1:  # As the daemon's next tick would, it lets a contact settle.
            yield self._row_s + 0.1
        quiet_s = 1
        while (tick_s := self._row_s + quiet_s) < at_s:
            yield tick_s
            quiet_s += 1 if quiet_s < _WATCHFUL_S else min(quiet_s // 100, 3600)

    def _step(self, at_s: float) -> None:
        keeper, now = self._keeper, self._instant(at_s)
        keeper.step(now, self._loading)
        self._loading, self._stepped_s = None, at_s
        if self._reminded_on != now.utc.date():
            self._reminded_on = now.utc.date()
            keeper.step(now, Remind())
        if at_s - self._calculated_s >= _BETWEEN_CALCULATIONS_S and (request := keeper.begin_calculation()):
            self._calculated_s = at_s
            keeper.end_calculation(answer(keeper.model, request))
            keeper.step(now)
        keeper.survey_at_once(self._surveys.answer)
        keeper.commit_if_many()

    def _instant(self, at_s: float) -> Instant:
        return Instant(at_s, self._start + timedelta(seconds=at_s))
