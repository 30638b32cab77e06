"""The watch joined to its logbook. The daemon and the replay both drive this."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from pathlib import Path
from typing import Any

from config import words
from config.wiring import Feed
from logbook.entry import NO_HASH, SERVICE, Draft, Entry, stamp
from logbook.verify import matches_its_hash
from logbook.writer import Writer
from onboard import __version__
from onboard.service import clock
from onboard.service.absence import duration
from onboard.service.recording.events import Calculation, End, Event, LogFailure, Opening, Step, Surveyed
from onboard.stability.vessel import Model, checked_density
from onboard.watch.commands import Command, Loading, SetLoading
from onboard.watch.flooding.jobs import Job, Lane, Outcome
from onboard.watch.loading import Answer, Request
from onboard.watch.round import Instant
from onboard.watch.schedule import RECALLED_KINDS
from onboard.watch.watch import Watch
from sensors.reading import Batch
from sensors.signals import SignalTable

FIRST_READINGS_S = 1.5
"""The longest that a new watch waits for its contacts before its first step."""
_RECENT_ENTRIES, _MANY_ENTRIES = 30, 500


def starting_loading(model: Model, path: Path, water_t_m3: float) -> SetLoading:
    """From --condition. It is checked here, where an error can still name the file and line."""
    rows = model.rows_in(path)
    model.condition(path.stem, rows)
    return SetLoading(SERVICE, Loading(path.stem, tuple(rows.values()), checked_density(water_t_m3)), at_start=True)


def opening_of(writer: Writer, feeds: Iterable[Feed], start: Instant) -> Opening:
    """An entry that is not as it was written is not believed."""
    history: list[Entry] = []
    altered: list[int] = []
    for entry in writer.recall(every=RECALLED_KINDS):
        if matches_its_hash(writer.header, vars(entry)):
            history.append(entry)
        else:
            altered.append(entry.seq)
    if altered and not any(each.kind == "logbook.damaged" and each.facts["seq"] == altered[0] for each in history):
        text = f"Entry {altered[0]} is not as it was written, and is not believed. Run `onboard log verify`."
        writer.notices.append(Draft(start.utc, "logbook.damaged", "", text, data={"seq": altered[0]}))
    return Opening(start, tuple(feeds), tuple(history))


class Keeper:
    """All that the watch is given passes through here, and so through `note`: that is what makes a replay exact."""

    def __init__(
        self,
        model: Model,
        writer: Writer,
        opening: Opening,
        note: Callable[[Event], None] = lambda event: None,
        *,
        holds: bool = False,
    ) -> None:
        """With `holds`, values stand until they are replaced, and there are no sources to lose."""
        start = opening.start
        silences_s: dict[str, float] = {}
        for feed in () if holds else opening.feeds:
            silences_s[feed.source] = min(feed.max_age_s, silences_s.get(feed.source, feed.max_age_s))
        self.model, self._last, self._note = model, start, note
        self.watch = Watch(model, SignalTable(opening.feeds, holds=holds), silences_s, opening.history, start)
        self.unwritten: list[Draft] = []
        self._writer = writer
        self._recent = deque(writer.last(_RECENT_ENTRIES), maxlen=_RECENT_ENTRIES)
        data = {
            "version": __version__,
            "ship_fingerprint": model.file.fingerprint,
            "ship_file": writer.keep_ship_file(model.file.text),
        }
        self.unwritten.append(
            Draft(start.utc, "service.started", "", f"Watch begun by onboard {__version__}.", data=data)
        )

    @property
    def stepped_s(self) -> float:
        return self._last.mono_s

    def accept(self, batch: Batch) -> bool:
        """True if the watch must step before it accepts more."""
        self._note(batch)
        return self.watch.accept(batch)

    def step(self, now: Instant, command: Command | None = None, signed: bool = False) -> None:
        """`signed` says that the command's author gave a PIN."""
        drafts = self.watch.step(now, command)
        if signed:
            author = getattr(command, "author", None)
            drafts = [each.signed() if each.author == author else each for each in drafts]
        self.unwritten += [*self._of_the_clock(now), *drafts]
        self._last = now
        self._note(Step(now, command, signed))

    def write(self, draft: Draft) -> None:
        """An entry that the watch did not make, but may need to know of."""
        self._note(draft)
        self.unwritten.append(draft)
        self.watch.learn(Entry(0, **{**vars(draft), "time": stamp(draft.time)}, prev_hash="", hash=""))

    def write_notices(self) -> None:
        while self._writer.notices:
            self.write(self._writer.notices.pop(0))

    def begin_calculation(self) -> Request | None:
        if request := self.watch.loading.request:
            self._note(Calculation(done=False))
        return request

    def end_calculation(self, answer: Answer) -> None:
        self._note(Calculation(done=True))
        self.watch.loading.accept(answer)

    def end_survey(self, lane: Lane, job: Job, outcome: Outcome) -> bool:
        """False if the job is no longer wanted. So a replay can tell the job from the lane alone."""
        if self.watch.damage.wanted.get(lane) != job:
            return False
        self._note(Surveyed(lane, outcome if isinstance(outcome, str) else None))
        self.watch.damage.accept(lane, outcome)
        return True

    def survey_at_once(self, answer: Callable[[Job], Outcome]) -> None:
        """For a replay that is not told when the answers came."""
        while wanted := self.watch.damage.wanted:
            lane, job = next(iter(wanted.items()))
            self.end_survey(lane, job, answer(job))
            self.step(self._last)

    def report_log_failure(self, reason: str | None) -> None:
        if reason != self.watch.log_failure:
            self._note(LogFailure(reason))
            self.watch.log_failure = reason

    def end(self, now: Instant) -> None:
        self._note(End(now))
        self.unwritten += self.watch.finish(now)
        self.unwritten.append(Draft(now.utc, "service.stopped", "", "Watch ended."))

    def commit(self) -> None:
        """Raises NotWrittenError, and then keeps the entries for the next try."""
        self._recent += self._writer.append(self.unwritten)
        self.unwritten = []

    def commit_if_many(self) -> None:
        """For a replay, which no screen is waiting for."""
        if len(self.unwritten) >= _MANY_ENTRIES:
            self.commit()

    def _of_the_clock(self, now: Instant) -> Iterator[Draft]:
        if step_s := clock.step_s(self._last, now):
            was = stamp(now.utc - timedelta(seconds=step_s))
            way = "forward" if step_s > 0 else "back"
            text = f"The clock was put {way} by {duration(abs(step_s))}, from {words.moment(was)}."
            yield Draft(now.utc, "clock.stepped", "", text, data={"step_s": step_s, "was": was, "found": False})
        elif now.utc.date() != self._last.utc.date():  # So that even a quiet day has an entry, and with it a seal.
            yield Draft(now.utc, "service.daily", "", "The watch goes on.")

    def state(self) -> dict[str, Any]:
        head, header = self._writer.head, self._writer.header
        return {
            "ship": header.ship,
            **self.watch.state(),
            "logbook": {
                "last_seq": head.seq if head else 0,
                "last_hash": head.hash if head else NO_HASH,
                "origin": header.origin,
                "unwritten": len(self.unwritten),
                "recent": [
                    {name: getattr(entry, name) for name in ("seq", "time", "kind", "subject", "text", "author")}
                    for entry in self._recent
                ],
            },
        }
