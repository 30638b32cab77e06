"""The daemon's CPU, memory and alarm latency under a large simulated load. Needs Mosquitto.

    python benchmarks/sensors_load.py [--seconds 30] [--trials 200]

The points are 40 % door contacts and 60 % float32 levels that change at every poll, on one Modbus TCP device.
"""

import argparse
import asyncio
import json
import math
import os
import random
import sys
import tempfile
import time
from contextlib import asynccontextmanager
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import aiomqtt

from config.ship_file import read_ship_file
from onboard.service.tasks import alongside
from onboard.simulator.plc import serve_plc
from tests.support.processes import daemon
from tests.support.servers import HOST, free_port, mosquitto
from tests.support.ships import DEPARTURE, changed_ship

CONTACTS = {"closed": 1, "open": 0, "locked": 1, "leak": 0}
LEVELS = {"tank": (80, 0.05), "draught": (1.5, 0.05), "compartment": (0.0, 0.002)}
RATE_HZ, POLL_S, TERMINAL_EVERY_S = 200, 1.0, 0.25


def large_ship(folder, points, plc_port, broker_port):
    doors, levels = points // 10, points * 3 // 10

    def enlarge(ship):
        ship["doors"] = [{"id": f"D{n}", "kind": "shell-door", "indicators": list(CONTACTS)} for n in range(doors)]
        ship["draught_gauges"] = [{"id": f"G{n}", "point": [n % 36, 0.0]} for n in range(levels)]
        ship["compartments"] = [ship["compartments"][0] | {"id": f"C{n}"} for n in range(levels - 3)]
        ship["accelerometers"] = [{"id": name, "point": [18.0, 0.0, 4.2], "rate_hz": RATE_HZ} for name in "ABC"]
        bits = [f"door.D{n}.{contact}" for n in range(doors) for contact in CONTACTS]
        floats = [f"tank.{tank}.fill" for tank in ("FO-P", "FO-S", "FW1")] + [f"draught.G{n}" for n in range(levels)]
        floats += [f"compartment.C{n}.level" for n in range(levels - 3)]
        plc, broker, _ = ship["sources"]
        plc |= {"port": plc_port, "poll_s": POLL_S}
        plc["points"] = [{"signal": name, "table": "discrete", "address": at} for at, name in enumerate(bits)] + [
            {"signal": name, "table": "input", "address": 2 * at, "type": "float32"} for at, name in enumerate(floats)
        ]
        broker["port"] = broker_port
        broker["points"] = [
            {"signal": f"accel.{name}.{axis}", "topic": name, "field": axis} for name in "ABC" for axis in "xyz"
        ]
        ship["sources"] = [plc, broker]

    return changed_ship(folder, enlarge)


async def move_levels(source, device):
    levels = [point.signal for point in source.points if not point.is_bit]
    while True:
        for start in range(0, len(levels), 50):
            some = levels[start : start + 50]
            await device.show({name: (random.gauss(*LEVELS[name.partition(".")[0]]),) for name in some})
            await asyncio.sleep(POLL_S * len(some) / len(levels))


async def shake(port, run):
    async with aiomqtt.Client(HOST, port) as client:
        began_s, sent = time.monotonic(), 0
        while True:
            await asyncio.sleep(began_s + (sent + run) / RATE_HZ - time.monotonic())
            waves = [0.2 * math.sin(3.5 * n / RATE_HZ) for n in range(sent, sent + run)]
            for topic in "ABC":
                axes = {"x": (0, 0.1), "y": (0, 0.2), "z": (1, 1)}
                runs = {
                    key: [round(random.gauss(g + k * each, 0.01), 4) for each in waves] for key, (g, k) in axes.items()
                }
                await client.publish(topic, json.dumps(runs))
            sent += run


@asynccontextmanager
async def under_load(points, run):
    with tempfile.TemporaryDirectory() as scratch:
        folder, plc_port, broker_port = Path(scratch), free_port(), free_port()
        ship = large_ship(folder, points, plc_port, broker_port)
        source = read_ship_file(ship).ship.sources[0]
        with mosquitto(folder, broker_port):
            async with serve_plc([source], plc_port) as plc:
                contacts = (point.signal for point in source.points if point.is_bit)
                await plc.device.show({name: (CONTACTS[name.rpartition(".")[2]],) for name in contacts})
                async with alongside(move_levels(source, plc.device), shake(broker_port, run)):
                    starting = daemon(ship, folder / "data", "--simulated", "--condition", DEPARTURE)
                    running = await asyncio.to_thread(starting.__enter__)
                    try:
                        await asyncio.to_thread(running.post, "/mode", mode="sea")
                        await asyncio.sleep(8)
                        yield running, plc.device
                    finally:
                        await asyncio.to_thread(starting.__exit__, None, None, None)


def cpu_s(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def peak_memory_mb(pid):
    return int(Path(f"/proc/{pid}/status").read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


async def cost(points, run, seconds):
    """With the signals being recorded, and one terminal open."""
    async with under_load(points, run) as (running, _):
        pid, began_s = running.process.pid, time.monotonic()
        before_s, recordings = cpu_s(pid), running.folder / "recordings"
        before_bytes = sum(path.stat().st_size for path in recordings.iterdir())
        while time.monotonic() - began_s < seconds:
            await asyncio.gather(asyncio.to_thread(running.http.get, "/state"), asyncio.sleep(TERMINAL_EVERY_S))
        lasted_s = time.monotonic() - began_s
        share = (cpu_s(pid) - before_s) / lasted_s
        peak_mb = peak_memory_mb(pid)
        recorded_mb = (sum(path.stat().st_size for path in recordings.iterdir()) - before_bytes) / 1e6
        state = await asyncio.to_thread(running.state)
    good = sum(signal["quality"] == "good" for signal in state["signals"].values())
    print(
        f"{points:6} points, {run:2} samples a message: {share:5.1%} of a core, {peak_mb:.0f} MB, "
        f"{recorded_mb / lasted_s * 3600:.0f} MB recorded an hour; {good} of {len(state['signals'])} signals good, "
        f"{sum(source['dropped'] for source in state['sources'].values())} messages dropped"
    )
    return share


async def latency(trials):
    """Each trial unlocks another door, at a random moment of the poll."""
    changed_s, delays_s = {}, {}
    async with under_load(2000, 20) as (running, plc):

        async def unlock():
            for n in range(trials):
                await asyncio.sleep(random.uniform(0.1, 0.5))
                changed_s[f"door.D{n}.not-secured"] = time.monotonic()
                await plc.show({f"door.D{n}.locked": (0,)})

        def watch():
            while len(delays_s) < trials:
                text, seen_s = running.http.get("/state").text, time.monotonic()
                for alert_id in changed_s.copy().keys() - delays_s.keys():
                    if f'"{alert_id}"' in text:
                        delays_s[alert_id] = seen_s - changed_s[alert_id]
                time.sleep(0.01)

        await asyncio.gather(unlock(), asyncio.to_thread(watch))
    ranked = sorted(delays_s.values())
    median_s, high_s = ranked[trials // 2], ranked[math.ceil(0.99 * trials) - 1]
    print(
        f"Contact to alert in the API, polled every {POLL_S:g} s, {trials} trials: median {median_s * 1000:.0f} ms, "
        f"99th percentile {high_s * 1000:.0f} ms, worst {ranked[-1] * 1000:.0f} ms (target {POLL_S * 1000 + 100:.0f})"
    )


async def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--trials", type=int, default=200, help="at most 200")
    options = parser.parse_args()
    random.seed(1)
    print("Targets for 2,000 points: 25 % of a core and 250 MB")
    small, large = [await cost(points, 20, options.seconds) for points in (200, 2000)]
    print(f"Ten times the points costs {large / small:.1f} times the CPU (target 10)")
    await cost(2000, 1, options.seconds)
    await latency(options.trials)


if __name__ == "__main__":
    asyncio.run(main())
