"""A running daemon is given a changed ship file."""

import os
import signal
import sqlite3
import threading
from contextlib import closing

from logbook.backup import verify_file
from onboard.service import shift
from tests.support.logbooks import entries
from tests.support.service import edit, with_daemon
from tests.support.ships import wired_ship
from tests.support.waiting import until


def slower(ship):
    ship["limits"]["speed_table"][0]["speed_kn"] = 36.0


def kinds(running):
    return [entry["kind"] for entry in running.entries()]


def test_a_good_file_is_taken_up_with_nothing_lost(tmp_path):
    edit(ship := wired_ship(tmp_path), lambda tables: tables["ship"].update(rules=["is-general", "a265"]))

    def use(running):
        cars = {"item": "Cars", "mass_t": 10, "lcg_m": 18, "tcg_m": 0, "vcg_m": 5}
        for route, body in {
            "/loading": {"name": "light", "rows": [cars]},
            "/tanks/FW1/override": {"fill_pct": 40},
            "/mode": {"mode": "sea"},
            "/wave-height": {"wave_height_m": 0.5},
            "/alerts/door.BOW.not-secured/acknowledge": {},
            "/doors/WT1/authorise": {"author": "Master", "minutes": 30, "reason": "Stores"},
        }.items():
            running.post(route, **body).raise_for_status()
        before = running.state_when(lambda s: s["stability"]["condition"] == "light" and s["stability"]["gm_m"])
        assert running.post("/reload").json() == {"changed": False}
        assert "service.stopped" not in kinds(running)

        edit(ship, slower)
        os.kill(os.getpid(), signal.SIGHUP)
        until(lambda: "ship.changed" in kinds(running))
        after = running.state_when(lambda s: s["motion"]["allowable_speed_kn"] == 36 and s["stability"]["gm_m"])
        assert before["motion"]["allowable_speed_kn"] == 38
        assert (after["mode"], after["stability"]["condition"]) == ("sea", "light")
        assert (after["tanks"]["FW1"]["source"], after["tanks"]["FW1"]["fill_pct"]) == ("hand", 40)
        assert after["doors"]["WT1"]["authorised"] == before["doors"]["WT1"]["authorised"]
        assert running.alert("door.BOW.not-secured")["acknowledged"]
        assert not running.alert("door.STERN.not-secured")["acknowledged"]
        assert kinds(running).count("voyage.departed") == 1

        threads, descriptors = threading.active_count(), len(os.listdir("/proc/self/fd"))  # noqa: PTH208
        for wind_m_s in (15.0, 16.0, 17.0):
            edit(ship, lambda tables, limit=wind_m_s: tables["limits"].update(wind_m_s=limit))
            assert running.post("/reload").json() == {"changed": True}
            assert running.state()["motion"]["wind_limit_m_s"] == wind_m_s
        until(lambda: threading.active_count() <= threads + 2)
        until(lambda: len(os.listdir("/proc/self/fd")) <= descriptors + 1)  # noqa: PTH208

    with_daemon(ship, tmp_path / "data", use)
    assert "service.unclean-stop" not in {entry.kind for entry in entries(tmp_path / "data")}
    assert verify_file(tmp_path / "data" / "logbook.db").problem is None


def test_a_file_that_will_not_do_is_refused_and_the_running_one_is_kept(tmp_path, monkeypatch):
    ship, folder = wired_ship(tmp_path), tmp_path / "data"
    good, hull = ship.read_text(), (ship.parent / "hull.stl").read_bytes()
    simulated = {"id": "gnss", "protocol": "nmea-tcp", "host": "127.0.0.1", "password": "sesame-4711"}
    spoilers = {
        "not valid TOML": lambda: ship.write_text(good[: good.index("[lightship]") + 5]),
        "cannot be read": ship.unlink,
        "unknown key": lambda: edit(ship, lambda tables: tables.update(sources=[simulated])),
        "hull.stl": lambda: (ship.parent / "hull.stl").write_text("solid"),
        "not of 'Other'": lambda: edit(ship, lambda tables: tables["ship"].update(name="Other")),
        "loading in force does not fit": lambda: ship.write_text(good.replace('"FW1"', '"FRESH"')),
    }

    def use(running):
        fingerprint = running.state()["stability"]["ship_fingerprint"]
        for why, spoil in spoilers.items():
            spoil()
            reply = running.post("/reload")
            assert (reply.status_code, why in reply.json()["detail"]) == (422, True), reply.text
            until(lambda why=why: why in (running.alert("service.ship-file") or {}).get("text", ""))
            ship.write_text(good)
            (ship.parent / "hull.stl").write_bytes(hull)
        assert "service.stopped" not in kinds(running)
        assert kinds(running).count("service.fault") == len(spoilers)
        assert "sesame" not in str(running.entries())
        running.post("/reload").raise_for_status()
        until(lambda: not running.alert("service.ship-file")["active"])

        edit(ship, slower)
        with closing(sqlite3.connect(folder / "logbook.db", isolation_level=None)) as db:
            db.execute("CREATE TRIGGER full BEFORE INSERT ON entries BEGIN SELECT RAISE(ABORT, 'disk is full'); END")
            running.post("/mode", mode="harbour")
            assert "would be lost" in running.post("/reload").json()["detail"]
            assert running.http.get(f"{running.url}/healthz").json() == {"status": "logbook-not-written"}
            db.execute("DROP TRIGGER full")
        running.state_when(lambda state: not state["logbook"]["unwritten"])

        feeds_of = shift.feeds_of  # She reads well, but no watch can be begun on her.
        monkeypatch.setattr(
            shift, "feeds_of", lambda her: feeds_of(her if her.limits.speed_table[0].speed_kn > 37 else 0)
        )
        assert "AttributeError" in running.post("/reload").json()["detail"]
        until(lambda: kinds(running).count("service.started") == 2)
        until(lambda: "AttributeError" in running.alert("service.ship-file")["text"])
        state = running.state_when(lambda state: state["stability"]["verdict"] == "pass")
        assert (state["stability"]["ship_fingerprint"], state["mode"]) == (fingerprint, "harbour")
        assert "ship.changed" not in kinds(running)

    with_daemon(ship, folder, use)
