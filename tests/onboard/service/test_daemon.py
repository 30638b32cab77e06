import json
import shutil
import stat
from datetime import UTC, datetime, timedelta

import httpx
import pytest

from tests.support.processes import daemon, onboard
from tests.support.servers import DISCRETE, INPUT, Background, free_port, modbus_server, unanswered_port
from tests.support.ships import DATA, DEPARTURE, watched_ship, wired_ship
from tests.support.waiting import until


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    """With her PLC up and her other sources down."""
    folder, port = tmp_path_factory.mktemp("daemon"), free_port()
    with Background() as back, back.holding(modbus_server(port)) as plc, unanswered_port() as dead:
        ship = wired_ship(folder, plc=port, broker=dead, gnss=dead)
        with daemon(ship, folder / "data", "--condition", DEPARTURE) as started:
            started.ship = ship
            started.write = lambda *where: back.run(plc.async_setValues(1, *where))
            yield started


def test_sources_that_are_down_stop_nothing_else(running):
    state = running.state_when(lambda state: state["sources"]["broker"]["status"] == "lost")
    assert running.alert("source.gnss.lost")["active"]
    assert (state["signals"]["nav.speed"]["quality"], state["signals"]["nav.speed"]["value"]) == ("missing", None)
    assert state["signals"]["draught.AFT"]["value"] == 1.64


def test_stability_follows_a_gauge_and_a_new_loading(running):
    def displaces(mass_t):
        running.state_when(lambda state: state["stability"]["displacement_t"] == pytest.approx(mass_t, abs=0.01))

    displaces(269.973)
    running.write(INPUT, 4, [300])
    displaces(269.973 - 1.6)
    cars = {"item": "Cars", "mass_t": 10, "lcg_m": 18, "tcg_m": 0, "vcg_m": 5}
    assert running.post("/loading", name="light", rows=[cars]).status_code == 200
    displaces(269.973 - 1.6 - 32.6 - 23 + 10)


def test_a_door_that_the_state_shows_open_is_already_in_the_logbook(running):
    running.write(DISCRETE, 3, [False])
    state = running.state_when(lambda state: state["doors"]["STERN"]["state"] == "open")
    (opened,) = (entry for entry in running.entries() if entry["kind"] == "door.opened")
    assert opened["seq"] <= state["logbook"]["last_seq"]


@pytest.mark.parametrize("headers", [{}, {"Authorization": "Bearer wrong"}, {"Authorization": b"Bearer \xe9"}])
def test_nothing_is_served_without_the_token(running, headers):
    for method, route in [("GET", "api/v1/state"), ("POST", "api/v1/mode"), ("GET", "openapi.json")]:
        assert httpx.request(method, f"{running.url}/{route}", headers=headers, trust_env=False).status_code == 401


def test_the_token_is_readable_by_its_owner_alone(running):
    assert stat.S_IMODE((running.folder / "daemon.json").stat().st_mode) == 0o600


@pytest.mark.parametrize(
    ("route", "body", "message"),
    [
        ("/wave-height", '{"wave_height_m": NaN}', "wave_height_m"),
        ("/wave-height", '{"wave_height_m": 1, "author": "Onboard"}', "name of a person"),
        ("/wave-height", "{", "JSON"),
        ("/mode", '{"mode": "sea"}', "switch is wired"),
        ("/loading", '{"name": "x", "rows": [{"item": "FO", "fill_pct": 5}]}', "row 1: FO: no such tank"),
        ("/duties/fire-drill/done", '{"on": 86400}', "on: expected a date"),
        ("/alerts/nothing/acknowledge", "{}", "no alert 'nothing'"),
    ],
)
def test_a_refused_command_says_why(running, route, body, message):
    reply = running.http.post(route, content=body, headers={"Content-Type": "application/json"})
    assert reply.status_code == 422
    assert message in reply.json()["detail"]


def test_status_prints_the_state(running):
    assert json.loads(onboard("status", "--data", running.folder, "--json").stdout)["mode"] == "harbour"
    running.state_when(lambda state: state["stability"]["cautions"])
    printed = onboard("status", "--data", running.folder).stdout
    assert [each for each in ("IN HARBOUR", "Caution: The number of passengers") if each not in printed] == []


def test_a_second_daemon_on_the_same_folder_is_refused_and_the_first_goes_on(running):
    second = onboard("run", running.ship, "--data", running.folder, "--listen", "127.0.0.1:0")
    assert (second.returncode, "another daemon" in second.stderr) == (3, True)
    assert onboard("status", "--data", running.folder).returncode == 0


def test_a_kill_loses_nothing_that_was_shown_and_a_stop_is_clean(tmp_path):
    ship, folder = wired_ship(tmp_path), tmp_path / "data"
    with daemon(ship, folder, "--condition", DEPARTURE) as first:
        first.post("/mode", mode="sea")
        shown = first.post("/alerts/door.BOW.not-secured/acknowledge", author="Mate").json()["logbook"]
        first.process.kill()
    assert "No daemon answers" in onboard("status", "--data", folder).stderr
    with daemon(ship, folder) as second:
        state = second.state_when(lambda state: state["stability"]["verdict"] == "pass")
        assert (state["mode"], state["stability"]["condition"]) == ("sea", "departure")
        assert second.alert("door.BOW.not-secured")["acknowledged"]
        entries = second.entries()
    assert entries[shown["last_seq"] - 1]["hash"] == shown["last_hash"]
    (unclean,) = (entry for entry in entries if entry["kind"] == "service.unclean-stop")
    assert entries[0]["time"] <= unclean["data"]["since"] <= unclean["time"]
    assert (second.process.returncode, (folder / "daemon.json").exists()) == (0, False)
    assert onboard("log", "verify", "--data", folder).returncode == 0


def test_the_scheduler_raises_the_reminder_of_a_drill_that_falls_due(tmp_path):
    def change(ship):
        ship["sources"] = []
        ship["duties"]["last_done"]["fire-drill"] = datetime.now(UTC).date() - timedelta(days=6)

    with daemon(watched_ship(tmp_path, change), tmp_path / "data") as started:
        until(lambda: started.alert("duty.fire-drill.due"))
        assert ("duty.reminder", "fire-drill") in [(entry["kind"], entry["subject"]) for entry in started.entries()]


def test_a_stored_logbook_of_format_1_is_taken_up_whole(tmp_path):
    folder = shutil.copytree(DATA / "logbook-1", tmp_path / "data")
    stored = [each for each in map(json.loads, (folder / "logbook.jsonl").read_text().splitlines()) if "seq" in each]
    ship = wired_ship(tmp_path)
    with daemon(ship, folder, "--simulated") as started:
        assert started.entries()[: len(stored)] == stored
        assert started.state()["stability"]["condition"] == "departure"
    assert onboard("log", "verify", "--data", folder).returncode == 0
