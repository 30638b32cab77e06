"""Calendar jobs: reminders and backups. What is due follows from the logbook; the scheduler only says when to look."""

import asyncio
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, NoReturn

from apscheduler.schedulers.asyncio import AsyncIOScheduler
from apscheduler.triggers.cron import CronTrigger

from config.errors import OnboardError
from logbook.entry import Draft
from logbook.folder import mark_alive
from logbook.legible import instant
from logbook.store import reading
from onboard.service import clock
from onboard.service.absence import duration
from onboard.service.errands import run_errand
from onboard.service.loop import WatchLoop
from onboard.service.tasks import alongside
from onboard.watch.commands import Remind

ALIVE_EVERY_S = _STALLED_AFTER_S = 2.0
_BACKUP_EVERY = timedelta(hours=23, minutes=30)  # Looked at hourly, so this is daily.
_BACKUP_WITHIN_S = 3 * 3600


class _Hourly(CronTrigger):  # type: ignore[misc]
    """APScheduler's own lists every hour that it has missed, which after a step of years would hold up the watch."""

    def get_next_fire_time(self, previous_fire_time: datetime | None, now: datetime) -> Any:
        return super().get_next_fire_time(None, now + timedelta(seconds=1))


async def keep_calendar(loop: WatchLoop, folder: Path, backups: Path) -> NoReturn:
    """It looks at start and on every hour, however late. Looking often does no harm.

    The scheduler's job only wakes the work. What failed in the job itself, the scheduler would log and forget.
    """
    to_remind, to_back_up = asyncio.Event(), asyncio.Event()

    async def look() -> None:
        to_remind.set()
        to_back_up.set()

    async def remind() -> None:
        await loop.obey(Remind())

    async def back_up() -> None:
        await loop.watching.wait()
        if draft := await backup_if_due(folder, backups):
            await loop.write(draft)

    scheduler, before = AsyncIOScheduler(timezone=UTC), clock.now()
    job = scheduler.add_job(look, _Hourly(minute=0, timezone=UTC), next_run_time=before.utc, misfire_grace_time=None)
    scheduler.start()
    try:
        async with alongside(_whenever(to_remind, remind), _whenever(to_back_up, back_up)):
            while True:
                await asyncio.sleep(ALIVE_EVERY_S)
                if clock.step_s(before, before := clock.now()):  # The scheduler would sleep through the difference.
                    job.modify(next_run_time=before.utc)
                if is_on_record(loop):
                    await asyncio.to_thread(mark_alive, folder)
    finally:
        scheduler.shutdown(wait=False)


async def _whenever(woken: asyncio.Event, work: Callable[[], Awaitable[None]]) -> NoReturn:
    while True:
        await woken.wait()
        woken.clear()
        await work()


def is_stepping(loop: WatchLoop) -> bool:
    return clock.now().mono_s - loop.keeper.stepped_s <= _STALLED_AFTER_S


def is_on_record(loop: WatchLoop) -> bool:
    """A watch that has stalled, or whose entries would die with it, must count as downtime if it is killed now."""
    return is_stepping(loop) and not loop.keeper.unwritten


async def backup_if_due(folder: Path, backups: Path) -> Draft | None:
    """The entry that says how it went. A failure is tried again hourly, and entered daily."""
    now, failed = clock.now().utc, None
    try:
        with reading(folder) as logbook:
            done, failed = (logbook.latest(kind) for kind in ("logbook.backed-up", "logbook.backup-failed"))
            if _is_recent(done.time if done else logbook.header.created, now):
                return None
        async with asyncio.timeout(_BACKUP_WITHIN_S):
            found = await run_errand("log", "backup", f"--data={folder}", f"--output={backups}/")
        if not (problem := found["problem"]):
            text = f"Backup of {found['entries']} entries made and verified: {found['file']}."
            return Draft(clock.now().utc, "logbook.backed-up", "", text, data=found)
    except OnboardError as error:
        problem = str(error)
    except TimeoutError:
        problem = f"it was not done in {duration(_BACKUP_WITHIN_S)}"
    except OSError as error:
        problem = f"{folder}: {error.strerror}"
    if failed and _is_recent(failed.time, now):
        return None
    return Draft(clock.now().utc, "logbook.backup-failed", "", f"The backup failed: {problem}.", data={"why": problem})


def _is_recent(time: str, now: datetime) -> bool:
    return (then := instant(time)) is not None and timedelta(0) <= now - then < _BACKUP_EVERY
