"""The daemon's memory over 30 simulated days, on a clock that leaps.

    python benchmarks/month.py [--days 30]

It is the whole daemon but for its wires, which benchmarks/soak.py covers: readings are handed to it as a driver would.
Each day the demo ship makes the demo's crossing, second by second, with another load and with her accelerometer at
100 Hz. In between she lies alongside, and the clock leaps by minutes. Her crew works through the API.
The status is 1 if memory is not flat after the first day.
"""

import argparse
import asyncio
import contextlib
import gc
import os
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from datetime import UTC, datetime, timedelta
from pathlib import Path
from unittest.mock import patch

sys.path.insert(0, str(Path(__file__).parents[1]))
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the command does.

import httpx

from config.endpoint import Endpoint
from config.heap import keep_freed_memory
from config.wiring import feeds_of
from logbook.backup import verify_file
from onboard.service import clock
from onboard.service.daemon import Settings, run_daemon
from onboard.simulator.craft import Craft
from onboard.simulator.demo_crew import MASTER, PIN, in_full, sign_on
from onboard.simulator.demo_ship import write_demo_ship
from onboard.simulator.scenarios import SCENARIOS
from sensors.reading import Batch, Reading
from tests.support.logbooks import entries
from tests.support.ships import model_of

CROSSING = SCENARIOS["crossing"]
DAY_S, LEAP_S = 86_400, 300
RECORDED_BYTES = 10_000_000
"""Few, so that the oldest recordings have to go."""
FLAT = 0.05
"""The most that memory may grow after the first day, as a share."""


class LeapingTime(datetime):
    ahead_s, _monotonic = 0.0, time.monotonic

    @classmethod
    def now(cls, tz=None):
        return datetime.now(tz) + timedelta(seconds=cls.ahead_s)

    @classmethod
    def monotonic(cls):
        return cls._monotonic() + cls.ahead_s


class Service:
    """The ship and her crew."""

    def __init__(self, model, folder):
        self._folder, self._feeds, self._chance = folder, feeds_of(model.ship), random.Random(1)
        craft = Craft(model, CROSSING)
        self._scenes = [craft.advance(second) for second in range(1, int(CROSSING.duration_s) + 1)]
        self._alongside = {name: each for name, each in self._scenes[-1].items() if not name.startswith("accel.")}
        self.days, self.answers = [], Counter()

    def listeners(self, line, hand_on):
        self._loop = hand_on.__self__
        return [asyncio.Event().wait()]

    async def run(self, days, damage_every):
        endpoint, limits = Endpoint.read(self._folder), httpx.Limits(max_keepalive_connections=0)
        options = {"headers": endpoint.headers, "limits": limits, "timeout": 600, "trust_env": False}
        async with httpx.AsyncClient(base_url=endpoint.url, **options) as self._http:
            began_s = time.monotonic()
            for day in range(days):
                await self._cross(awaits_damage=day % damage_every == 0)
                await self._lie_alongside(began_s + (day + 1) * DAY_S)
                self._measure()

    async def _cross(self, awaits_damage):
        share = self._chance.uniform(0.9, 1)
        for second, scene in enumerate(self._scenes):
            await self._leap(1, scene)
            for action in (each for each in CROSSING.actions if each.at_s == second):
                body = dict(action.body)
                if draft := body.get("draft"):
                    rows = [
                        row | {"count": round(share * row["count"])} if "count" in row else row for row in draft["rows"]
                    ]
                    body["draft"] = draft | {"rows": rows}
                if action.route.startswith("duties/"):
                    body |= in_full(action.route.split("/")[1], await self._state())
                if action.route == "departure/sign":
                    while awaits_damage and (await self._state())["damage"]["computing"]:
                        await self._wait(scene)
                    body |= {"author": MASTER, "pin": PIN}
                await self._post(action.route, body)
            if second % 20 == 0:
                await self._look()

    async def _lie_alongside(self, until_s):
        while (left_s := until_s - time.monotonic()) > 0:
            await self._leap(min(LEAP_S, left_s), self._alongside)
            if left_s % (3 * 3600) < LEAP_S:
                await self._look()
            while self._loop.keeper.watch.loading.request or any(b"backup" in _command_of(pid) for pid in _children()):
                await self._wait(self._alongside)

    async def _wait(self, scene):
        """For work that takes its real time."""
        await asyncio.sleep(0.3)
        await self._leap(0, {name: each for name, each in scene.items() if not name.startswith("accel.")})

    async def _leap(self, by_s, scene):
        LeapingTime.ahead_s += by_s
        now_s, keeper = clock.now().mono_s, self._loop.keeper
        for source in dict.fromkeys(feed.source for feed in self._feeds):
            names = (feed.signal for feed in self._feeds if feed.source == source and feed.signal in scene)
            self._loop.hand_on(Batch(source, now_s, tuple(Reading.of(name, scene[name]) for name in names)))
        while keeper.stepped_s < now_s or keeper.unwritten:  # noqa: ASYNC110
            await asyncio.sleep(0.001)

    async def _look(self):
        (await self._http.get("/metrics")).raise_for_status()
        for alert in (await self._state())["alerts"]:
            if alert["unanswered"]:
                await self._post(f"alerts/{alert['id']}/acknowledge", {})

    async def _state(self):
        return (await self._http.get("/api/v1/state")).raise_for_status().json()

    async def _post(self, route, body):
        """A refusal is a part of the service too: her overdue drills keep the master from signing."""
        reply = await self._http.post(f"/api/v1/{route}", json={"author": "Sim Mate", **body})
        if reply.status_code != httpx.codes.UNPROCESSABLE_ENTITY:
            reply.raise_for_status()
        self.answers[reply.is_success] += 1

    def _measure(self):
        gc.collect()
        own_mb, workers_mb = _resident_mb("self"), sum(map(_resident_mb, _children()))
        self.days.append((own_mb, workers_mb))
        descriptors = len(list(Path("/proc/self/fd").iterdir()))
        print(
            f"Day {len(self.days):2}: {own_mb:5.1f} MB and {workers_mb:5.1f} MB in its worker; "
            f"{sys.getallocatedblocks():,} blocks, {descriptors} descriptors, {time.process_time():.0f} s of CPU",
            flush=True,
        )


def _children():
    return Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()


def _command_of(pid):
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/cmdline").read_bytes()
    return b""


def _resident_mb(pid):
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def month(scratch, days, damage_every):
    now, folder, runs = datetime.now(UTC), scratch / "data", []
    model = model_of(write_demo_ship(scratch / "ship", dict.fromkeys(("plc", "broker", "gnss"), 1), now.date()))
    sign_on(folder, model.ship, now)
    service = Service(model, folder)

    def begin(url):
        runs.append(asyncio.create_task(service.run(days, damage_every)))
        runs[0].add_done_callback(lambda _: signal.raise_signal(signal.SIGTERM))

    with (
        patch("time.monotonic", LeapingTime.monotonic),
        patch("onboard.service.clock.datetime", LeapingTime),
        patch("apscheduler.schedulers.base.datetime", LeapingTime),
        patch("onboard.service.shift.listeners", service.listeners),
        patch("onboard.service.surveyor._LONGEST_SILENCE_S", None),  # The worker's clock does not leap either.
    ):
        run_daemon(model, Settings(folder, "127.0.0.1:0", "simulated", RECORDED_BYTES, folder / "backups"), None, begin)
    runs[0].result()
    kinds, problem = Counter(each.kind for each in entries(folder)), verify_file(folder / "logbook.db").problem
    print(
        f"{kinds.total():,} entries, {problem or 'verified'}: {kinds['voyage.arrived']} voyages, "
        f"{kinds['alert.raised']:,} alerts, {kinds['logbook.backed-up']} backups, {kinds['service.fault']} faults; "
        f"{service.answers[True]:,} commands obeyed and {service.answers[False]} refused"
    )
    totals_mb = [sum(day) for day in service.days]
    growth = max(totals_mb) / totals_mb[0] - 1
    print(f"{totals_mb[0]:.1f} MB after the first day, and {max(totals_mb):.1f} MB at most: {growth:.1%} more")
    return any((growth > FLAT, problem, kinds["service.fault"]))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=30)
    parser.add_argument("--damage-every", type=int, default=1, help="days between waits for all the damage cases")
    parser.add_argument("--keep", type=Path, help="a new folder to work in, and leave")
    options = parser.parse_args()
    keep_freed_memory()  # As the command does.
    with tempfile.TemporaryDirectory() as scratch:
        return month(options.keep or Path(scratch), options.days, options.damage_every)


if __name__ == "__main__":
    sys.exit(main())
