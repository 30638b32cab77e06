"""`onboard simulate`, `onboard sensors` and the daemon together, over every protocol."""

import json
import subprocess
import tomllib
from contextlib import contextmanager

import pytest
import serial
import tomli_w

from logbook.store import reading
from tests.support.needs import program
from tests.support.processes import ONBOARD, daemon, onboard, terminal
from tests.support.servers import unanswered_port
from tests.support.ships import DATA, DEPARTURE, watched_ship, wired_ship

WIRING = tomllib.loads((DATA / "wiring.toml").read_text())
SET = {
    "tank.FO-P.sounding": 1.2,
    "tank.FO-S.fill": 61.5,
    "tank.FW1.fill": 33,
    "draught.AFT": 1.64,
    "draught.FWD": 1.5,
    "nav.lat": -33.5,
    "nav.depth": 8.5,
    "attitude.heel": -2.5,
    "door.WT1.closed": False,
    "door.WT1.open": True,
}


@contextmanager
def simulating(folder):
    ship, copy = watched_ship(folder, lambda ship: ship.update(WIRING)), folder / "simulated.toml"
    settings = [f"--set={signal}={value}" for signal, value in SET.items()]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with subprocess.Popen([ONBOARD, "simulate", ship, "--output", copy, *settings], **pipes) as process:
        try:
            assert any("Ctrl-C" in line for line in iter(process.stdout.readline, ""))
            yield copy, process
        finally:
            process.terminate()
    assert process.returncode == 0


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    with simulating(tmp_path_factory.mktemp("simulated")) as (copy, _):
        yield copy


def test_every_point_of_every_protocol_reads_back_what_is_served(simulated):
    done = onboard("sensors", simulated, "--json")
    points = json.loads(done.stdout)["points"]
    assert done.returncode == 0, [point for point in points if point["quality"] != "good"]
    listed = {(source["id"], point["signal"]) for source in WIRING["sources"] for point in source.get("points", ())}
    assert listed <= {(point["source"], point["signal"]) for point in points}
    assert {each["signal"]: each["value"] for each in points if each["signal"] in SET} == pytest.approx(SET, abs=1e-3)


def test_mbpoll_reads_the_simulators_serial_line(simulated):
    device = tomllib.loads(simulated.read_text())["sources"][0]["device"]
    serial.Serial(device).close()  # Opening drops an answer that the last test's reader left on the line.

    def polled(options):
        command = [program("mbpoll"), "-m", "rtu", "-P", "none", "-1", "-0", "-o", "10", *options.split(), device]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()[-1]

    assert polled("-a 3 -t 4:hex -r 0") == "0x8003"
    assert int(polled("-a 4 -t 3 -r 0")) == round(4000 + 16_000 * (1.2 * 850 * 9.81 / 100) / 200)


def test_a_float_in_the_wrong_order_is_shown_live_with_the_order_that_would_do(simulated, tmp_path):
    ship = tomllib.loads(simulated.read_text())
    ship["sources"][1]["points"][1]["order"] = "ABCD"
    (tmp_path / "wrong.toml").write_text(tomli_w.dumps(ship))
    with terminal("sensors", tmp_path / "wrong.toml", "--only", "fuel", size=(200, 24)) as screen:
        assert "door.BOW" not in screen.shows("1 of 2 points are good", "BAD", "DCBA 61.5 (plausible)", "1.2 m")
        screen.process.terminate()
        assert screen.exit_status() == 1


def test_a_source_that_is_down_is_named_with_its_cause(tmp_path):
    with unanswered_port() as port:
        done = onboard("sensors", wired_ship(tmp_path, plc=port), "--only", "door.BOW", "--seconds", "0.5")
    assert (done.returncode, done.stdout.count("MISSING")) == (1, 3)
    assert "Connection refused" in done.stdout


def test_the_daemon_watches_it_as_simulated_and_its_recording_replays_to_the_same_entries(tmp_path):
    with simulating(tmp_path) as (copy, simulator), daemon(copy, tmp_path / "live", "--condition", DEPARTURE) as live:
        live.state_when(lambda state: state["stability"]["verdict"] == "pass")
        simulator.stdin.write("door.BOW.lock=0\nmode.sea = true\ndoor.BOW.locked=false\n")
        assert "did you mean 'door.BOW.locked'" in simulator.stdout.readline()
        state = live.state_when(lambda state: "door.BOW.not-secured" in {alert["id"] for alert in state["alerts"]})
        assert (state["logbook"]["origin"], state["recording"]["status"]) == ("simulated", "on")
        live.post("/alerts/door.BOW.not-secured/acknowledge", author="Mate").raise_for_status()
    assert onboard("replay", copy, tmp_path / "live", "--data", tmp_path / "again").stderr == ""

    def entries(name):
        with reading(tmp_path / name) as logbook:
            return [{**entry.to_dict(), "hash": None, "prev_hash": None} for entry in logbook.entries()]

    assert entries("again") == entries("live")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["simulate", "--set", "mode.sea=2"], "expected true or false"),
        (["simulate", "--set", "nav.speed"], "expected SIGNAL=VALUE"),
        (["sensors", "--only", "tnak.*"], "no source or signal 'tnak.*'"),
    ],
)
def test_a_wrong_option_is_named(arguments, message):
    done = onboard(*arguments, DATA / "catamaran" / "ship.toml")
    assert done.returncode == 2
    assert message in done.stderr
