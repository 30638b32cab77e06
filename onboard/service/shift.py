"""One unbroken watch on one ship file, with its tasks. After a reload or a crash, the next starts from the log."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from config.sources import Source
from config.wiring import feeds_of, lines_of, sources_of
from config.words import plain
from logbook.entry import Origin, stamp
from logbook.folder import keep_reserve, last_alive
from logbook.writer import NotWrittenError, Writer
from onboard.service import clock
from onboard.service.absence import found_at_start
from onboard.service.api import create_api
from onboard.service.calendar import keep_calendar
from onboard.service.desk import Desk
from onboard.service.faults import FaultList, Job, kept_running
from onboard.service.keeper import Keeper, opening_of
from onboard.service.loop import WatchLoop
from onboard.service.publishing import keep_publishing
from onboard.service.recording.recorder import Recorder
from onboard.service.shore.forwarder import OFF, Forwarder
from onboard.service.tasks import alongside
from onboard.service.trends import Trends
from onboard.stability.vessel import Model
from onboard.watch.commands import SetLoading
from onboard.watch.plausible import bounded
from sensors.supervisor import listeners

_RECORDED_WITHIN_S = 10.0

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Settings:
    folder: Path
    listen: str
    origin: Origin
    """As asked for. A ship file with a simulated source makes it simulated too."""
    record_bytes: int
    backups: Path
    tls: bool = False

    def origin_of(self, model: Model) -> Origin:
        return "simulated" if any(source.simulated for source in model.ship.sources) else self.origin


class Shift:
    def __init__(
        self, model: Model, settings: Settings, writer: Writer, faults: FaultList, reload: Callable[[], Awaitable[bool]]
    ) -> None:
        self.model, self._settings, self._faults, folder = model, settings, faults, settings.folder
        opening = opening_of(writer, bounded(feeds_of(model.ship), model), clock.now())
        found = list(found_at_start(writer, model.file, last_alive(folder), opening.start.utc))
        keep_reserve(folder)
        self._recorder = recorder = (
            Recorder(folder, settings.record_bytes, model.file, writer.header.origin, opening)
            if settings.record_bytes
            else None
        )
        keeper = Keeper(model, writer, opening, recorder.note) if recorder else Keeper(model, writer, opening)
        self._forwarder = model.ship.shore and Forwarder(
            model.ship.shore,
            model.file.path.parent,
            folder,
            writer.key,
            lambda: len(keeper.unwritten) if keeper.watch.log_failure else 0,
        )
        self.is_last = False
        """No watch follows it, so its last entries may be given a moment to go ashore."""
        self.loop = WatchLoop(keeper, self._more_state)
        self.desk = Desk(self.loop, folder)
        self.app = create_api(self.desk, faults, reload)
        self._trends = Trends(self.loop)
        self.app.include_router(self._trends.routes())
        keeper.write_notices()
        for draft in (*found, *faults.news(keeper.watch.faults.standing)):
            keeper.write(draft)

    def _more_state(self) -> dict[str, Any]:
        return {
            "recording": self._recorder.state() if self._recorder else {"status": "off", "error": None},
            "shore": self._forwarder.state() if self._forwarder else OFF,
        }

    def _jobs(self) -> dict[str, Job]:
        """By the name that its alert has. One that crashes is called again, so each starts from nothing."""
        loop, settings, ship, beside = self.loop, self._settings, self.model.ship, self.model.file.path.parent
        jobs: dict[str, Job] = {
            "faults": partial(self._faults.keep_entering, loop),
            "calendar": partial(keep_calendar, loop, settings.folder, settings.backups),
            "stability": loop.keep_calculating,
            "trends": self._trends.keep_sampling,
        }
        jobs |= {f"source-{line[0].id}": partial(self._listen, line) for line in lines_of(sources_of(ship, beside))}
        if self._recorder:
            jobs["recorder"] = self._recorder.keep_writing
        if self._forwarder:
            jobs["shore"] = self._forwarder.keep_forwarding
        if ship.publish:
            jobs["publishing"] = partial(keep_publishing, ship.publish, beside, loop, self._faults)
        else:
            self._faults.end("publishing")
        return jobs

    async def _listen(self, line: list[Source]) -> None:
        (listening,) = listeners(line, self.loop.hand_on)
        await listening

    async def run(self, loading: SetLoading | None) -> None:
        """Until `loop.stop`. Raises what the watch itself crashed with."""
        jobs = self._jobs()
        try:
            async with alongside(*(kept_running(name, job, self._faults) for name, job in jobs.items())) as tasks:
                await self.loop.run(loading, lambda: keep_reserve(self._settings.folder))
                self.desk.close()
                if recording := dict(zip(jobs, tasks, strict=True)).get("recorder"):
                    await asyncio.wait([recording], timeout=_RECORDED_WITHIN_S)
                if self._forwarder and self.is_last:
                    await self._forwarder.finish()
        except NotWrittenError:
            raise
        except Exception:
            if self.loop.watching.is_set():
                await asyncio.to_thread(self._salvage)
            raise
        finally:
            self.desk.close()
            self.loop.abandon()

    def _salvage(self) -> None:
        """What a watch that crashed had not yet written, and the recording of what led up to it."""
        keeper = self.loop.keeper
        try:
            keeper.commit()
        except Exception:
            lost = (f"{stamp(each.time)} {each.kind} {each.author}: {plain(each.text)}" for each in keeper.unwritten)
            _log.exception("These entries were never written:\n%s", "\n".join(lost))
        if self._recorder:
            self._recorder.write(*self._recorder.take())
