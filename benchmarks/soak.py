"""A daemon in real time, while its broker and its sources are killed or frozen at random. Needs Mosquitto.

    python benchmarks/soak.py [--minutes 20] [--seed 1]

The demo ship lies alongside. Her PLC and her receiver are each an `onboard simulate`, and she also publishes to the
broker that she reads. What was done to her is kept apart from the daemon, and held against the logbook at the end.
The status is 1 if an entry is lost or a descriptor is leaked.
"""

import argparse
import asyncio
import contextlib
import itertools
import json
import logging
import random
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections import Counter
from datetime import UTC, datetime
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import aiomqtt

from config.client import Client
from config.endpoint import Endpoint
from config.ship_file import read_ship_file
from logbook.backup import verify_file
from onboard.service.tasks import alongside
from onboard.simulator.demo_crew import MASTER, PIN, sign_on
from onboard.simulator.demo_ship import SHIP_FILE, write_demo_ship
from tests.support.logbooks import entries
from tests.support.processes import ONBOARD, daemon
from tests.support.servers import HOST, free_port, mosquitto
from tests.support.service import edit

ROUND_S, DOOR_S, LONGEST_DOWN_S = 120, 3, 20
LOST_AFTER_S = 8
"""Her signals last 5 s at most."""


class Source:
    """One process. `door` is the one whose contacts it brings."""

    def __init__(self, name, door, start, show):
        self.name, self.door, self._start, self._show = name, door, start, show
        self._running = contextlib.ExitStack()
        self.blows, self.outages, self.openings = Counter(), [], 0

    async def start(self):
        self.process = await asyncio.to_thread(self._running.enter_context, self._start())

    def kill(self):
        self._running.close()

    async def until_heard(self, client):
        """And until its alert is cleared, which for one that flaps takes 30 s."""
        async with asyncio.timeout(120):
            while True:
                state = await client.state()
                is_shut = not self.door or state["doors"][self.door]["state"] == "secured"
                is_lost = any(each["id"] == f"source.{self.name}.lost" and each["active"] for each in state["alerts"])
                if is_shut and state["sources"][self.name]["status"] == "ok" and not is_lost:
                    return
                await asyncio.sleep(1)

    async def suffer(self, client, chance, until_s):
        while time.monotonic() < until_s:
            for is_open in (True, False) * chance.randrange(2) if self.door else ():
                self._show(self.process, is_open)
                self.openings += is_open
                await asyncio.sleep(DOOR_S)
            await asyncio.sleep(chance.uniform(0, 5))
            blow, down_s = chance.choice(["killed"] * 3 + ["frozen"]), chance.uniform(0, LONGEST_DOWN_S)
            self.blows[blow] += 1
            began = datetime.now(UTC)
            self.kill() if blow == "killed" else self.process.send_signal(signal.SIGSTOP)
            await asyncio.sleep(down_s)
            await self.start() if blow == "killed" else self.process.send_signal(signal.SIGCONT)
            await asyncio.sleep(LOST_AFTER_S - min(down_s, LOST_AFTER_S))  # Or it might be heard from before the blow.
            await self.until_heard(client)
            if down_s > LOST_AFTER_S:
                self.outages.append((began, datetime.now(UTC)))


@contextlib.contextmanager
def simulated(ship):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with subprocess.Popen([ONBOARD, "simulate", ship, "--output", ship.with_name("copy.toml")], **pipes) as process:
        try:
            next(line for line in process.stdout if "Simulating" in line)
            yield process
        finally:
            process.kill()


def sources_in(folder, ports, stern):
    def simulating(name):
        ship = write_demo_ship(folder / name, ports, datetime.now(UTC).date())
        edit(ship, lambda tables: tables.update(sources=[each for each in tables["sources"] if each["id"] == name]))
        return lambda: simulated(ship)

    def show_at_plc(process, is_open):
        moves = ("closed=0", "open=1") if is_open else ("open=0", "closed=1")
        process.stdin.write("".join(f"door.WT1.{move}\n" for move in moves))

    def show_at_broker(_, is_open):
        stern["closed"] = stern["locked"] = int(not is_open)

    return [
        Source("plc", "WT1", simulating("plc"), show_at_plc),
        Source("gnss", None, simulating("gnss"), None),
        Source("broker", "STERN", lambda: mosquitto(folder, ports["broker"]), show_at_broker),
    ]


async def publish(port, stern):
    at_rest = json.dumps({"x": [0.01, -0.01] * 10, "y": [0.01, -0.01] * 10, "z": [9.8, 9.82] * 10})
    while True:
        with contextlib.suppress(aiomqtt.MqttError):
            async with aiomqtt.Client(HOST, port) as client:
                while True:
                    told = {f"stern/{contact}": value for contact, value in stern.items()}
                    for topic, payload in {"imu/cg": at_rest, "radar/hs": 0.2, "mast/wind": 3, **told}.items():
                        await client.publish(f"ship/{topic}", payload)
                    await asyncio.sleep(0.2)
        await asyncio.sleep(0.5)


async def stand_watch(client, shown, notes):
    """As an officer at a terminal: each entry that he is shown, and each note that he is told is written."""
    for look in itertools.count():
        state = await client.state()
        shown.update((each["seq"], each["time"], each["kind"], each["text"]) for each in state["logbook"]["recent"])
        for alert in state["alerts"]:
            if alert["unanswered"]:
                await client.command(f"alerts/{alert['id']}/acknowledge", {"author": "Sim Mate"})
        if look % 10 == 0:
            await client.command("log/add", {"author": MASTER, "pin": PIN, "text": f"Round {look}"})
            notes.append(f"Round {look}")
        await asyncio.sleep(1)


async def at_rest(pid):
    """The least of several looks, since a file is open for a moment at each write."""
    await asyncio.sleep(5)
    counts = []
    for _ in range(20):
        counts.append([len(list(Path(f"/proc/{pid}/{part}").iterdir())) for part in ("fd", "task")])  # noqa: ASYNC240
        await asyncio.sleep(0.1)
    return tuple(map(min, zip(*counts, strict=True)))


def missing(written, sources, shown, notes):
    """Of each thing that had to be in the logbook: how many there were, and how many are not there once."""
    kinds = Counter((each.kind, each.subject) for each in written)
    moves = {
        (kind, each.door): each.openings for each in sources if each.door for kind in ("door.opened", "door.closed")
    }

    def is_logged(name, began, ended):
        during = (each for each in written if began <= datetime.fromisoformat(each.time) <= ended)
        told = {each.kind for each in during if each.subject == f"source.{name}.lost"}
        return "alert.cleared" in told and not told.isdisjoint(("alert.raised", "alert.returned"))

    outages = [is_logged(each.name, *outage) for each in sources for outage in each.outages]
    texts = Counter(each.text for each in written if each.kind == "note")
    return {
        "door movements": (sum(moves.values()), sum(abs(count - kinds[key]) for key, count in moves.items())),
        f"outages of over {LOST_AFTER_S} s": (len(outages), outages.count(False)),
        "notes": (len(notes), sum(texts[text] != 1 for text in notes)),
        "entries shown": (len(shown), len(shown - {(e.seq, e.time, e.kind, e.text) for e in written})),
    }


@contextlib.contextmanager
def kept_port():
    """Ours even while its server is dead, so that nothing else on this machine comes to answer there."""
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind((HOST, port := free_port()))
        yield port


async def soak(folder, ports, minutes, seed):
    stern = {"closed": 1, "locked": 1}
    ship, data = write_demo_ship(folder / "ship", ports, datetime.now(UTC).date()), folder / "data"
    edit(ship, lambda tables: tables.update(publish={"host": HOST, "port": ports["broker"]}))
    sign_on(data, read_ship_file(ship).ship, datetime.now(UTC))
    sources, shown, notes, held = sources_in(folder, ports, stern), set(), [], []
    chances = {each.name: random.Random(f"{seed} {each.name}") for each in sources}
    with contextlib.ExitStack() as stack:
        for each in sources:
            await each.start()
            stack.callback(each.kill)
        running = stack.enter_context(
            daemon(ship, data, "--simulated", "--condition", SHIP_FILE.with_name("departure.csv"))
        )
        async with (
            Client(lambda: Endpoint.read(data), 30) as client,
            alongside(publish(ports["broker"], stern), stand_watch(client, shown, notes)),
        ):
            for each in sources:
                await each.until_heard(client)
            end_s = (began_s := time.monotonic()) + 60 * minutes
            while True:
                held.append(await at_rest(running.process.pid))
                print(
                    f"{(time.monotonic() - began_s) / 60:4.1f} min: %d descriptors, %d threads" % held[-1], flush=True
                )
                if time.monotonic() >= end_s:
                    break
                until_s = min(time.monotonic() + ROUND_S, end_s)
                await asyncio.gather(*(each.suffer(client, chances[each.name], until_s) for each in sources))
    written, blows = entries(data), sum((each.blows for each in sources), Counter())
    print(f"{blows['killed']} kills and {blows['frozen']} freezes; {len(written)} entries")
    found = missing(written, sources, shown, notes)
    for what, (count, lost) in found.items():
        print(f"{count:6} {what}, {lost} not in the logbook as they should be")
    faults = [each.text for each in written if each.kind == "service.fault" and each.subject.startswith("task.")]
    problem = verify_file(data / "logbook.db").problem
    print(
        f"Crashed tasks: {faults or 'none'}. The logbook: {problem or 'verified'}. Status {running.process.returncode}."
    )
    is_leaking = held[-1][0] > max(count for count, _ in held[:2])  # Some are opened when they are first needed.
    if is_too_short := len(held) < 3 or not all(count for count, _ in found.values()):
        print("The run was too short to show anything.")
    is_lossy = any(lost for _, lost in found.values())
    return any((is_too_short, is_leaking, is_lossy, faults, problem, running.process.returncode))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=20)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="a new folder to work in, and leave")
    options = parser.parse_args()
    for library in ("mqtt", "asyncio"):  # Of our own publisher, whose broker is killed on purpose.
        logging.getLogger(library).setLevel(logging.CRITICAL)
    with tempfile.TemporaryDirectory() as scratch, contextlib.ExitStack() as stack:
        ports = {name: stack.enter_context(kept_port()) for name in ("plc", "broker", "gnss")}
        return asyncio.run(soak(options.keep or Path(scratch), ports, options.minutes, options.seed))


if __name__ == "__main__":
    sys.exit(main())
