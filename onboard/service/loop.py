"""The daemon's single queue: readings and commands in, entries to disk, and only then the state out."""

import asyncio
import contextlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NoReturn, get_args

from config.errors import InputError, OnboardError
from config.signals import kind_of
from config.words import plain
from logbook.entry import Draft, stamp
from logbook.writer import NotWrittenError
from onboard.service import clock
from onboard.service.calculator import answer
from onboard.service.inbox import Inbox
from onboard.service.keeper import FIRST_READINGS_S, Keeper
from onboard.service.surveyor import Surveyor
from onboard.service.tasks import alongside
from onboard.watch.commands import Command
from onboard.watch.flooding.jobs import Job, Lane, Outcome
from onboard.watch.loading import Answer
from onboard.watch.round import Instant
from sensors.reading import Batch

_TICK_S = 0.1
_RETRY_WRITE_S = 1.0
_BETWEEN_CALCULATIONS_S = 0.25
_STATE_RENEWED_S, _STATE_LIVES_S = 1.0, 2.0
_HELD_UP_S = 0.5


class StalledError(OnboardError):
    """The last state is too old to be shown as live."""


@dataclass(frozen=True)
class _Order:
    command: Command | Draft
    signed: bool
    done: asyncio.Future[dict[str, Any]]


@dataclass(frozen=True)
class _Survey:
    lane: Lane
    job: Job
    outcome: Outcome


class WatchLoop:
    def __init__(self, keeper: Keeper, more_state: Callable[[], dict[str, Any]] = dict) -> None:
        self.keeper = keeper
        self._more_state = more_state
        self._inbox: Inbox[Answer | _Survey | _Order] = Inbox()
        self.surveyor = Surveyor(keeper.model.file)
        self._prepared: Job | None = None
        self._arrived, self._stepped = asyncio.Event(), asyncio.Event()
        self._answer_taken, self._ordered = asyncio.Event(), asyncio.Event()
        # Its own threads: the loop's may all be waiting on a dead broker or name server.
        self._workers = ThreadPoolExecutor(2, "watch")
        self._stopping = self._writing = False
        self._next_tick_s = self._next_write_s = self._shown_at_s = float("-inf")
        self._shown: dict[str, Any] = {}
        self._has_news = self._abandoned = False
        self._unanswered: set[asyncio.Future[dict[str, Any]]] = set()
        self.watching = asyncio.Event()
        """Set once there is a state to show."""

    def hand_on(self, item: Batch | Answer | _Survey | _Order) -> None:
        """Only a contact, an answer or an order is worth waking for. Other readings wait for the next tick."""
        self._inbox.put(item)
        can_wait = isinstance(item, Batch) and not any(kind_of(each.signal).two_state for each in item.readings)
        if not (can_wait and self.watching.is_set()):
            self._arrived.set()

    async def obey(self, command: Command | Draft, *, signed: bool = False) -> dict[str, Any]:
        """The state that shows the outcome. Raises InputError if the command is refused."""
        order = _Order(command, signed, asyncio.get_running_loop().create_future())
        self._unanswered.add(order.done)
        order.done.add_done_callback(self._unanswered.discard)
        if self._abandoned:
            self.abandon()
        else:
            self.hand_on(order)
        return await order.done

    async def write(self, draft: Draft) -> dict[str, Any]:
        return await self.obey(draft)

    def state(self) -> dict[str, Any]:
        """Made when asked for, since it is large; but never while its entries are on their way to disk."""
        if self._has_news and not self._writing:
            self._renew_state()
        if clock.now().mono_s - self._shown_at_s > _STATE_LIVES_S:
            raise StalledError("The watch has stalled; its disk may be failing")
        return self._shown

    def stop(self) -> None:
        self._stopping = True
        self._arrived.set()

    def abandon(self) -> None:
        """Once `run` has ended, so that nobody waits for an answer that cannot come."""
        self._abandoned = True
        self._workers.shutdown(wait=False)
        for done in [each for each in self._unanswered if not each.done()]:
            done.set_exception(StalledError("The watch ended before it had answered; look at the log, and try again"))

    async def run(self, first: Command | None, before_last_commit: Callable[[], None] = lambda: None) -> None:
        await self._gather_first_readings()
        self.keeper.step(clock.now(), first)
        while not self._stopping:
            await self._turn()
            await self._until_arrival(self._next_tick_s)
        self.keeper.end(clock.now())
        before_last_commit()
        try:
            await self._commit()
        except NotWrittenError as error:  # The system's journal is the last place where they can be kept.
            lost = (
                f"{stamp(each.time)} {each.kind} {each.author}: {plain(each.text)}" for each in self.keeper.unwritten
            )
            raise NotWrittenError("\n".join([f"{error}. These entries were never written:", *lost])) from error

    async def keep_calculating(self) -> None:
        """Intact stability in a thread, and damage in a process, so that the one never waits for the other."""
        async with alongside(self.surveyor.keep_working()):
            await self._keep_assessing()

    async def _keep_assessing(self) -> NoReturn:
        keeper, loop = self.keeper, asyncio.get_running_loop()
        while True:
            await self._stepped.wait()
            self._stepped.clear()
            if request := keeper.begin_calculation():
                self._answer_taken.clear()
                self._ordered.clear()
                self.hand_on(await loop.run_in_executor(self._workers, answer, keeper.model, request))
                await self._answer_taken.wait()
                # The pause is for gauges that never rest. An officer is not kept waiting by it.
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(_BETWEEN_CALCULATIONS_S):
                        await self._ordered.wait()

    async def _gather_first_readings(self) -> None:
        """Without this, a restart at sea would alarm for every door that has not yet been polled."""
        end_s = clock.now().mono_s + FIRST_READINGS_S
        while self.keeper.watch.awaits_first_readings(now := clock.now()) and now.mono_s < end_s:
            await self._until_arrival(end_s)
            for item in self._inbox.take():
                if isinstance(item, Batch):
                    self.keeper.accept(item)
                else:
                    self._inbox.put(item)

    async def _until_arrival(self, latest_s: float) -> None:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(max(latest_s - clock.now().mono_s, 0)):
                await self._arrived.wait()
        self._arrived.clear()

    async def _turn(self) -> None:
        obeyed, changed = self._take_inbox()
        if (now := clock.now()).mono_s >= self._next_tick_s:
            self._next_tick_s = now.mono_s + _TICK_S
            self.keeper.step(now)
        elif not changed:
            return
        self._ask_for_surveys()
        await self._write()
        self._has_news = True
        if obeyed or now.mono_s - self._shown_at_s >= _STATE_RENEWED_S:
            self._renew_state()
        self.watching.set()
        self._stepped.set()
        for order in obeyed:
            if not order.done.cancelled():
                order.done.set_result(self._shown)

    def _ask_for_surveys(self) -> None:
        damage = self.keeper.watch.damage
        wanted, ahead = damage.wanted, damage.cases.ahead
        for lane in get_args(Lane):
            job = wanted.get(lane)
            self.surveyor.want(lane, job, partial(self._surveyed, lane, job))
        if ahead != self._prepared:
            self._prepared = ahead
            self.surveyor.want("ahead", ahead, lambda outcome: None)

    def _surveyed(self, lane: Lane, job: Job | None, outcome: Outcome) -> None:
        if job:
            self.hand_on(_Survey(lane, job, outcome))

    def _renew_state(self) -> None:
        self._shown = {**self.keeper.state(), **self._more_state()}
        self._shown_at_s, self._has_news = self.keeper.stepped_s, False

    def _take_inbox(self) -> tuple[list[_Order], bool]:
        """The orders carried out, and whether the watch has stepped."""
        keeper, obeyed, stepped = self.keeper, [], False
        items = self._inbox.take()
        for batch in (item for item in items if isinstance(item, Batch)):
            if keeper.accept(batch):
                keeper.step(self._heard_at(batch))
                stepped = True
        for item in items:
            if isinstance(item, Answer):
                keeper.end_calculation(item)
                keeper.step(clock.now())
                self._answer_taken.set()
                stepped = True
            elif isinstance(item, _Survey):
                if keeper.end_survey(item.lane, item.job, item.outcome):
                    keeper.step(clock.now())
                    stepped = True
            elif isinstance(item, _Order):
                try:
                    if isinstance(item.command, Draft):
                        keeper.write(replace(item.command, time=(now := clock.now()).utc))
                        keeper.step(now)
                    else:
                        keeper.step(clock.now(), item.command, item.signed)
                        self._ordered.set()
                    obeyed.append(item)
                except InputError as refusal:
                    if not item.done.cancelled():
                        item.done.set_exception(refusal)
        return obeyed, stepped or bool(obeyed)

    def _heard_at(self, batch: Batch) -> Instant:
        """A change that had to wait is judged and logged at its own time, when the readings round it were fresh."""
        now = clock.now()
        return clock.at(max(batch.at_s, self.keeper.stepped_s)) if now.mono_s - batch.at_s > _HELD_UP_S else now

    async def _write(self) -> None:
        """A logbook that cannot be written must not silence the alarms: they go on, with one of their own."""
        keeper = self.keeper
        keeper.write_notices()
        if not keeper.unwritten or clock.now().mono_s < self._next_write_s:
            return
        try:
            await self._commit()
            keeper.report_log_failure(None)
        except NotWrittenError as error:
            keeper.report_log_failure(str(error))
            self._next_write_s = clock.now().mono_s + _RETRY_WRITE_S
            keeper.step(clock.at(keeper.stepped_s))

    async def _commit(self) -> None:
        self._writing = True
        try:
            await asyncio.get_running_loop().run_in_executor(self._workers, self.keeper.commit)
        finally:
            self._writing = False
