"""The damage cases in a real daemon, at sea: how soon a door is costed, and how soon an alarm comes while they run.

    .venv/bin/python benchmarks/damage_live.py

Her contacts are on a simulated Modbus TCP device. The exit status is 1 if a target is missed.
"""

import asyncio
import math
import random
import shutil
import statistics
import sys
import tempfile
import time
import tomllib
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import tomli_w

from config.condition import read_condition_rows
from config.ship_file import read_ship_file
from onboard.simulator.plc import serve_plc
from tests.support.processes import daemon
from tests.support.servers import HOST, free_port

ROOT = Path(__file__).parents[1]
SHIPS = {
    "Test catamaran": (ROOT / "tests/data/catamaran", "conditions/departure.csv"),
    "Demo catamaran": (ROOT / "config/ships/demo", "departure.csv"),
}
POLL_S, PATIENCE_S = 0.1, 120
LOADINGS, ALARMS = 3, 100
DOOR_TARGET_S, ALARM_TARGET_S = 1.0, POLL_S + 0.1


def wired(source, folder, port):
    """With her watertight door, and a shell door for each alarm, since one that comes back is no new alarm."""
    path = Path(shutil.copytree(source, folder / "ship")) / "ship.toml"
    ship = tomllib.loads(path.read_text())
    watertight = next(door for door in ship["doors"] if door["id"] == "WT1")
    shell = ({"id": f"D{n}", "kind": "shell-door"} for n in range(ALARMS))
    ship["doors"] = [door | {"indicators": ["closed"]} for door in (watertight, *shell)]
    signals = ["mode.sea", *(f"door.{door['id']}.closed" for door in ship["doors"])]
    points = [{"signal": name, "table": "discrete", "address": at} for at, name in enumerate(signals)]
    plc = {"id": "plc", "protocol": "modbus-tcp", "host": HOST, "port": port, "poll_s": POLL_S, "points": points}
    path.write_text(tomli_w.dumps(ship | {"sources": [plc]}))
    return path, signals


class Trials:
    """Runs in a thread, so that the device goes on answering."""

    def __init__(self, running, show, rows):
        self._running, self._show, self._rows, self._loadings = running, show, rows, 0

    def load(self):
        self._loadings += 1
        stores = {"item": "Stores", "mass_t": self._loadings / 100, "lcg_m": 20.0, "tcg_m": 0.0, "vcg_m": 5.0}
        self._running.post("/loading", name="trial", rows=[*self._rows, stores]).raise_for_status()

    def until(self, condition, every_s):
        """The seconds that it took, and the state."""
        began_s = time.monotonic()
        while not condition(state := self._running.state()):
            if time.monotonic() - began_s > PATIENCE_S:
                sys.exit(f"No answer in {PATIENCE_S} s: {state['damage']['reason']}")
            time.sleep(every_s)
        return time.monotonic() - began_s, state

    def costed(self, doors):
        return self.until(lambda state: state["damage"]["open_doors"] == doors and state["damage"]["cases"], 0.04)

    def door(self, rest_s):
        """From a new loading to its cases; and then, after this rest, from the contact to what the door costs."""
        self.load()
        cases_s, state = self.costed([])
        time.sleep(rest_s + random.uniform(0, POLL_S))
        self._show({"door.WT1.closed": (0,)})
        door_s, _ = self.costed(["WT1"])
        self._show({"door.WT1.closed": (1,)})
        self.costed([])
        return state["damage"]["cases"], cases_s, door_s

    def alarms(self):
        """Only those count that came while the cases were being computed."""
        delays_s = []
        for n in range(ALARMS):
            if n % 4 == 0:
                self.load()
            time.sleep(random.uniform(POLL_S, 2 * POLL_S))
            self._show({f"door.D{n}.closed": (0,)})
            wanted = f"door.D{n}.not-secured"
            delay_s, state = self.until(
                lambda state, wanted=wanted: wanted in {each["id"] for each in state["alerts"]}, 0.01
            )
            delays_s += [delay_s] * state["damage"]["computing"]
        return sorted(delays_s)


def report(name, ship, folder, show, rows):
    with daemon(ship, folder / "data", "--simulated") as running:
        trials = Trials(running, show, rows)
        trials.door(0)  # The worker starts, and her cases are generated.
        at_once, later = ([trials.door(rest_s) for _ in range(LOADINGS)] for rest_s in (0, 3))
        delays_s = trials.alarms()
    print(f"{name}: {later[0][0]} cases {statistics.median(each[1] for each in later):.1f} s after a new loading")
    median_ms = 1000 * statistics.median(delays_s)
    results = [
        ("A door opened the moment that they are in, slowest", max(each[2] for each in at_once), DOOR_TARGET_S),
        ("A door opened 3 s later, slowest", max(each[2] for each in later), DOOR_TARGET_S),
        (
            f"{len(delays_s)} alarms while they run, median {median_ms:.0f} ms, 99th percentile",
            delays_s[math.ceil(0.99 * len(delays_s)) - 1],
            ALARM_TARGET_S,
        ),
    ]
    for what, figure_s, target_s in results:
        verdict = "met" if figure_s <= target_s else "MISSED"
        print(f"  {what}: {1000 * figure_s:.0f} ms (at most {1000 * target_s:.0f}: {verdict})")
    return all(figure_s <= target_s for _, figure_s, target_s in results)


async def measure(name, source, condition):
    rows = [row.model_dump(exclude_none=True) for row in read_condition_rows(source / condition).values()]
    with tempfile.TemporaryDirectory() as scratch:
        ship, signals = wired(source, folder := Path(scratch), port := free_port())
        async with serve_plc(read_ship_file(ship).ship.sources, port) as plc:
            await plc.device.show(dict.fromkeys(signals, (1,)))
            loop = asyncio.get_running_loop()

            def show(values):
                asyncio.run_coroutine_threadsafe(plc.device.show(values), loop).result()

            return await asyncio.to_thread(report, name, ship, folder, show, rows)


if __name__ == "__main__":
    random.seed(1)
    met = [asyncio.run(measure(name, *ship)) for name, ship in SHIPS.items()]
    sys.exit(not all(met))
