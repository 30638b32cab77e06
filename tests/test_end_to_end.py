import asyncio
import json
import re
from contextlib import ExitStack

import aiomqtt

from tests.support import servers
from tests.support.processes import daemon, onboard, pdf_text, terminal
from tests.support.ships import DEPARTURE, on_ports, todays_ship

FIX = servers.sentence("GPRMC,080000,A,5730.000,N,01100.000,E,000.0,065.0,050127,,,A")


async def publish(port):
    async with aiomqtt.Client(servers.HOST, port) as client:
        while True:
            await client.publish("ship/radar/hs", "1.4")
            await client.publish("ship/imu/cg", json.dumps({"x": [0] * 10, "y": [0] * 10, "z": [9.81] * 10}))
            await asyncio.sleep(0.1)


def test_a_bow_door_unlocked_at_sea_alarms_on_the_bridge_and_stands_in_the_pdf(tmp_path):
    ports, folder = {source: servers.free_port() for source in ("plc", "broker", "gnss")}, tmp_path / "data"
    with ExitStack() as stack:
        stack.enter_context(servers.mosquitto(tmp_path, ports["broker"]))
        back = stack.enter_context(servers.Background())
        plc = stack.enter_context(back.holding(servers.modbus_server(ports["plc"])))
        stack.enter_context(back.holding(servers.talker(ports["gnss"], lambda: FIX)))
        back.start(publish(ports["broker"]))
        ship = todays_ship(tmp_path, on_ports(**ports))
        running = stack.enter_context(daemon(ship, folder, "--condition", DEPARTURE))
        screen = stack.enter_context(terminal("bridge", "--data", folder))

        screen.shows("IN HARBOUR", "Stability ✓ PASS", "waves 1.4 m", "34 kn allowed", "57°30.00'N 011°00.00'E")
        running.post("/doors/HATCH1/confirm", secured=True)
        back.run(plc.async_setValues(1, servers.COIL, 0, [True]))
        assert "ALARM" not in screen.shows("AT SEA", "all secured")
        screen.shows("without a signed departure check")
        running.post("/alerts/departure.unchecked/acknowledge").raise_for_status()
        screen.shows("WARNING seen")

        back.run(plc.async_setValues(1, servers.DISCRETE, 1, [False]))
        screen.shows("ALARM: Bow door (BOW) is closed but not locked at sea.", "✗ UNSECURED")
        screen.type("a")
        screen.shows("✗ ALARM   seen")

        assert (
            onboard("log", "export", "--data", folder, "--format", "pdf", "--output", tmp_path / "log.pdf").returncode
            == 0
        )
    printed = pdf_text(tmp_path / "log.pdf")
    assert re.search(r"\d\d:\d\d:\d\d +door.unlocked +Bow door \(BOW\) unlocked\.", printed)
    assert "ALARM: Bow door (BOW) is closed but not locked at sea." in printed
    assert "Acknowledged: Bow door (BOW)" in printed
    assert "SIMULATED" not in printed
