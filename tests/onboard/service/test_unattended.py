"""The daemon as systemd, a closed terminal, a broker and a monitor meet it."""

import configparser
import fcntl
import json
import os
import pty
import shlex
import signal
import socket
import sqlite3
import subprocess
import termios
from contextlib import closing, suppress

import pytest
from prometheus_client.parser import text_string_to_metric_families

from onboard.service import publishing
from tests.support.logbooks import entries
from tests.support.needs import program
from tests.support.processes import ONBOARD, Daemon
from tests.support.servers import HOST, free_port
from tests.support.service import SYSTEM, edit, mqtt_user, new_password, shipped_broker, with_daemon
from tests.support.ships import DATA, wired_ship
from tests.support.waiting import until


def publishing_ship(folder, port):
    ship = wired_ship(folder, broker=port)
    login = {"username": "onboard", "password_file": "broker.password"}
    edit(ship, lambda tables: tables["sources"][0].update(login))
    edit(ship, lambda tables: tables.update(publish={"host": HOST, "port": port, "every_s": 3600, **login}))
    return ship, new_password(ship.parent / "broker.password")


def metrics(running):
    families = text_string_to_metric_families(running.http.get(f"{running.url}/metrics").raise_for_status().text)
    samples = (sample for family in families for sample in family.samples if sample.name.startswith("onboard_"))
    return {(each.name.removeprefix("onboard_"), *sorted(each.labels.values())): each.value for each in samples}


@pytest.mark.parametrize("name", ["onboard.service", "onboard-shore.service"])
def test_systemd_accepts_the_unit(tmp_path, name):
    unit = tmp_path / name
    unit.write_text((SYSTEM / unit.name).read_text().replace("/opt/onboard/bin/onboard", ONBOARD))
    checked = subprocess.run([program("systemd-analyze"), "verify", unit], capture_output=True, text=True, check=False)
    assert (checked.returncode, [line for line in checked.stderr.splitlines() if "onboard" in line]) == (0, [])


def test_the_units_own_commands_from_start_to_stop(tmp_path):
    """With a socket in systemd's place, and the broker as we ship it."""
    port, folder, told = free_port(), tmp_path / "data", []
    ship, password = publishing_ship(tmp_path, port)
    unit = configparser.ConfigParser(strict=False, interpolation=None)
    unit.read(SYSTEM / "onboard.service")
    places = {"/opt/onboard/bin/onboard": ONBOARD, "/etc/onboard/ship.toml": ship, "/var/lib/onboard": folder}
    places["$OPTIONS"] = f"--listen={HOST}:0"
    start, reload = (
        [places.get(w, w) for w in shlex.split(unit["Service"][key])] for key in ("ExecStart", "ExecReload")
    )

    def news():
        count = len(told)
        with suppress(BlockingIOError):
            while True:
                told.append(systemd.recv(1000, socket.MSG_DONTWAIT).decode())
        return told[count:]

    def last(name):
        return next((payload for topic, payload, _ in reversed(display.heard) if topic == f"onboard/{name}"), b"{}")

    def retained():
        with mqtt_user(port, "display", password, "onboard/#") as late, mqtt_user(port, "onboard", password) as marker:
            marker.publish("onboard/marker", "end")
            until(lambda: ("onboard/marker", b"end", False) in late.heard)
        return [(topic, payload) for topic, payload, is_retained in late.heard if is_retained]

    environment = {**os.environ, "NOTIFY_SOCKET": str(tmp_path / "notify"), "WATCHDOG_USEC": "400000"}
    with (
        socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd,
        shipped_broker(tmp_path, port, password),
        mqtt_user(port, "display", password, "onboard/#") as display,
        mqtt_user(port, "sensors", password) as sensor,
    ):
        systemd.bind(environment["NOTIFY_SOCKET"])
        process = subprocess.Popen(start, env=environment, stdout=subprocess.DEVNULL, start_new_session=True)
        try:
            until(lambda: "WATCHDOG=1" in news())
            running = Daemon(process, folder)
            assert told[0] == "READY=1"
            until(lambda: last("status") == b"online")
            sample = json.loads((DATA / "publish-1" / "alerts.json").read_text())
            assert json.loads(last("alerts")).keys() >= sample.keys()
            assert json.loads(last("alerts"))["alerts"][0].keys() >= sample["alerts"][0].keys()
            assert json.loads(last("state")).keys() >= {*running.state(), "format", "every_s"}
            assert retained() == []

            until(
                lambda: sensor.publish("ship/radar/hs", "0") and ("signal", "m", "sea.wave_height") in metrics(running)
            )
            found = metrics(running)
            assert (found["watch_up",], found["signal", "m", "sea.wave_height"]) == (1, 0)
            assert found["door", "BOW", "unknown"] == found["signal_quality", "accel.CG.z", "missing"] == 1
            assert found["verdict", "not-assessed", "stability"] == 1
            assert not [key for key in found if key[0].startswith("stability_") or key[:2] == ("signal", "accel.CG.z")]
            assert ("motion_speed_kn",) not in found

            with closing(sqlite3.connect(folder / "logbook.db", isolation_level=None)) as db:
                db.execute("BEGIN IMMEDIATE")  # The disk hangs, while the event loop runs on.
                with suppress(Exception):
                    running.http.post("/mode", json={"mode": "sea"}, timeout=0.2)
                until(
                    lambda: news() is None or running.http.get(f"{running.url}/healthz").json()["status"] == "stalled"
                )
                news()
                assert metrics(running) == {("watch_up",): 0}
                until(lambda: last("status") == b"stalled")
                assert news() == []
            until(lambda: "WATCHDOG=1" in news())
            until(lambda: b"door.BOW.not-secured" in last("alerts"))

            edit(ship, lambda tables: tables["ship"].update(breadth_m="wide"))
            refused = subprocess.run(reload, capture_output=True, text=True, check=False)
            assert (refused.returncode, "breadth_m" in refused.stderr) == (2, True)

            process.terminate()
            until(lambda: "STOPPING=1" in news())
            assert process.wait() == 0
            until(lambda: last("status") == b"offline")
            assert retained() == [("onboard/status", b"offline")]
        finally:
            process.kill()
            process.wait()


def test_the_shipped_broker_lets_each_user_do_only_its_own_work(tmp_path):
    port = free_port()
    with shipped_broker(tmp_path, port, "sesame"):
        for user, password in ((None, None), ("onboard", "wrong")):
            with mqtt_user(port, user, password) as stranger:
                assert stranger.answer.is_failure
        with (
            mqtt_user(port, "onboard", "sesame", "ship/#") as daemon,
            mqtt_user(port, "display", "sesame", "onboard/#") as display,
            mqtt_user(port, "sensors", "sesame") as sensor,
        ):
            for client, topic in ((daemon, "ship/door"), (display, "ship/door"), (sensor, "onboard/status")):
                client.publish(topic, "not theirs", qos=1).wait_for_publish()
            sensor.publish("ship/door", "theirs")
            daemon.publish("onboard/status", "theirs")
            until(lambda: daemon.heard and display.heard)
            assert [payload for _, payload, _ in (*daemon.heard, *display.heard)] == [b"theirs"] * 2


def test_a_broker_that_is_down_and_a_password_that_others_can_read_are_cautions(tmp_path, monkeypatch):
    monkeypatch.setattr(publishing, "_FAULT_AFTER_S", 0)
    monkeypatch.setattr(publishing, "_RETRY_S", 0.05)
    ship, password = publishing_ship(tmp_path, port := free_port())
    edit(ship, lambda tables: tables.pop("sources"))
    (ship.parent / "broker.password").chmod(0o640)

    def use(running):
        assert "refused" in until(lambda: running.alert("service.publishing"))["text"]
        assert "broker.password" in running.alert("service.secrets")["text"]
        (ship.parent / "broker.password").chmod(0o600)
        (running.folder / "ship.key").chmod(0o644)
        running.post("/reload")
        assert (running.folder / "ship.key").stat().st_mode & 0o777 == 0o600
        with shipped_broker(tmp_path, port, password):
            until(lambda: not (running.alert("service.publishing") or running.alert("service.secrets")))

    with_daemon(ship, tmp_path / "data", use)


def test_closing_its_terminal_neither_ends_the_watch_nor_reloads(tmp_path):
    ship, folder, (ours, theirs) = wired_ship(tmp_path), tmp_path / "data", pty.openpty()
    process = subprocess.Popen(
        [ONBOARD, "run", ship, "--data", folder, "--listen", f"{HOST}:0"],
        **dict.fromkeys(("stdin", "stdout", "stderr"), theirs),
        start_new_session=True,
        preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
    )
    try:
        os.close(theirs)
        assert b"Watching" in os.read(ours, 1000)
        running = Daemon(process, folder)
        edit(ship, lambda tables: tables["limits"].update(wind_m_s=2.0))
        os.close(ours)
        until(lambda: os.readlink(f"/proc/{process.pid}/fd/2") == os.devnull)  # noqa: PTH115
        ship.write_text("half edited")
        until(lambda: process.send_signal(signal.SIGHUP) or running.alert("service.ship-file"))
        process.terminate()
        assert process.wait() == 0
    finally:
        process.kill()
        process.wait()
    assert "ship.changed" not in {entry.kind for entry in entries(folder)}
