"""A fleet forwards through one Mosquitto over links that are cut at random. Every copy must end up complete.

    python benchmarks/shore.py [--ships 50] [--seconds 120] [--seed 1]

Each simulated ship is a real logbook with the daemon's own forwarder, behind a TCP relay; they share this process.
A cut first swallows what is sent and then drops the connection. The station is `onboard shore run`. Meanwhile it is
killed three times, the broker once, one copy is deleted and one is put back from an older one.
"""

import argparse
import asyncio
import json
import logging
import random
import shutil
import statistics
import sys
import tempfile
import time
from contextlib import AsyncExitStack, ExitStack, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from config.ship_shore import Shore
from logbook.backup import verify_file
from logbook.entry import Draft
from logbook.writer import writing
from onboard.service.shore.forwarder import Forwarder
from onboard.service.tasks import alongside
from tests.support.processes import onboard
from tests.support.servers import HOST, free_port, mosquitto
from tests.support.shore import contents, station

BACKLOG, REPORT_S, PATIENCE_S, PROMPT_S = 1000, 30, 300, 2.0


class Relay:
    def __init__(self, broker_port):
        self._broker_port, self._writers = broker_port, set()
        self.is_cut, self.cuts, self.carried_bytes = False, 0, 0

    async def serve(self, reader, writer):
        self._writers.add(writer)
        with suppress(OSError, asyncio.CancelledError):
            if not self.is_cut:
                theirs = await asyncio.open_connection(HOST, self._broker_port)
                await asyncio.gather(self._carry(reader, theirs[1]), self._carry(theirs[0], writer))
        self._writers.discard(writer)
        writer.close()

    async def _carry(self, reader, writer):
        with suppress(OSError):
            while piece := await reader.read(1400):
                if not self.is_cut:
                    self.carried_bytes += len(piece)
                    writer.write(piece)
        writer.close()

    async def keep_cutting(self, chance):
        try:
            while True:
                await asyncio.sleep(chance.expovariate(1 / 8))
                self.is_cut, self.cuts = True, self.cuts + 1
                await asyncio.sleep(chance.uniform(0, 2))
                self._drop()
                await asyncio.sleep(chance.expovariate(1 / 4))
                self.is_cut = False
        finally:
            if self.is_cut:
                self._drop()
            self.is_cut = False

    def _drop(self):
        for writer in self._writers:
            writer.transport.abort()


class Ship:
    def __init__(self, folder, writer, port, relay):
        self.folder, self.writer, self.relay, self._chance = folder, writer, relay, random.Random(folder.name)
        start = datetime.now(UTC) - timedelta(days=5)
        writer.append([self._entry(start + timedelta(minutes=7 * n)) for n in range(BACKLOG)])
        shore = Shore(id=folder.name, host=HOST, port=port, report_s=REPORT_S)
        self.forwarder = Forwarder(shore, folder, folder, writer.key, lambda: 0)

    def _entry(self, when):
        place = {"lat": round(self._chance.uniform(50, 60), 5), "lon": round(self._chance.uniform(0, 9), 5)}
        return Draft(when, "door.closed", "WT1", f"Watertight door closed at {place}.", data=place)

    async def write(self):
        await asyncio.to_thread(self.writer.append, [self._entry(datetime.now(UTC))])

    async def keep_writing(self):
        while True:
            await asyncio.sleep(self._chance.expovariate(1 / 3))
            await asyncio.shield(self.write())

    def is_acknowledged(self):
        state = self.forwarder.state()
        return state["status"] == "complete" and state["acknowledged_seq"] == self.writer.head.seq


async def seconds_until(condition):
    start_s = time.monotonic()
    while not condition() and time.monotonic() - start_s < PATIENCE_S:  # noqa: ASYNC110
        await asyncio.sleep(0.02)
    return time.monotonic() - start_s


async def mishaps(root, port, servers, seconds, ships):
    """Leaves the broker and the station running."""
    broker, shore = servers.enter_context(mosquitto(root, port)), servers.enter_context(station(root, port))
    lost, older = (root / "fleet" / ship.folder.name for ship in ships[:2])
    for turn in range(3):
        await asyncio.sleep(seconds / 4)
        shore.kill()
        shore.wait()
        if turn == 0:
            broker.kill()
            broker.wait()
            servers.enter_context(mosquitto(root, port))
        elif turn == 1 and older.exists():
            shutil.copytree(older, root / "older")
        elif turn == 2:
            shutil.rmtree(lost, ignore_errors=True)
            shutil.rmtree(older, ignore_errors=True)
            if (root / "older").exists():
                (root / "older").rename(older)
        shore = servers.enter_context(station(root, port))
    await asyncio.sleep(seconds / 4)


async def sail(root, options):
    port, ships, chance = free_port(), [], random.Random(options.seed)
    with ExitStack() as servers:
        async with AsyncExitStack() as stack:
            for number in range(options.ships):
                folder, relay = root / f"ship-{number}", Relay(port)
                server = await stack.enter_async_context(await asyncio.start_server(relay.serve, HOST, 0))
                writer = servers.enter_context(writing(folder, f"Ship {number}", "simulated", datetime.now(UTC)))
                ships.append(Ship(folder, writer, server.sockets[0].getsockname()[1], relay))
            await stack.enter_async_context(alongside(*(ship.forwarder.keep_forwarding() for ship in ships)))
            cutting = (ship.relay.keep_cutting(random.Random(chance.random())) for ship in ships)
            async with alongside(*cutting, *(ship.keep_writing() for ship in ships)):
                await mishaps(root, port, servers, options.seconds, ships)
            await asyncio.sleep(0.5)  # For a write that was under way.
            for ship in ships:
                await ship.write()
            caught_up_s = await seconds_until(lambda: all(ship.is_acknowledged() for ship in ships))
            carried_bytes, delays_s, each_bytes = sum(ship.relay.carried_bytes for ship in ships), [], []
            for ship in ships[:20]:
                before_bytes = ship.relay.carried_bytes
                await ship.write()
                delays_s.append(await seconds_until(ship.is_acknowledged))
                each_bytes.append(ship.relay.carried_bytes - before_bytes)
            status = await asyncio.to_thread(onboard, "shore", "status", "--data", root / "fleet", "--json")
    return ships, json.loads(status.stdout)["ships"], caught_up_s, carried_bytes, delays_s, each_bytes


def is_complete(root, ship, standings):
    copy = root / "fleet" / ship.folder.name
    is_said = any(each["id"] == copy.name and each["status"] == "complete" for each in standings)
    return is_said and contents(copy) == contents(ship.folder) and not verify_file(copy / "logbook.db").problem


def main():
    parser = argparse.ArgumentParser()
    for name, default in (("ships", 50), ("seconds", 120), ("seed", 1)):
        parser.add_argument(f"--{name}", type=int, default=default)
    logging.getLogger("mqtt").setLevel(logging.CRITICAL)
    with tempfile.TemporaryDirectory() as name:
        ships, standings, caught_up_s, carried_bytes, delays_s, each_bytes = asyncio.run(
            sail(Path(name), parser.parse_args())
        )
        complete = sum(is_complete(Path(name), ship, standings) for ship in ships)
    count, cuts = sum(ship.writer.head.seq for ship in ships), sum(ship.relay.cuts for ship in ships)
    print(f"Copies complete and verified: {complete} of {len(ships)} (target: all), {count} entries, {cuts} cuts")
    print(f"All acknowledged {caught_up_s:.0f} s after the last cut; {carried_bytes / count:.0f} bytes an entry in all")
    delay = f"{statistics.median(delays_s):.2f} s, at most {max(delays_s):.2f} s (target: {PROMPT_S:g} s)"
    print(f"A single new entry is acknowledged in {delay}, for {statistics.median(each_bytes):.0f} bytes both ways")
    return complete < len(ships) or max(delays_s) > PROMPT_S


if __name__ == "__main__":
    sys.exit(main())
