"""Faults put into a running daemon's tasks."""

import asyncio
from itertools import islice

import pytest

from logbook.backup import verify_file
from onboard.service import calendar, faults, shift
from onboard.service.keeper import Keeper
from onboard.service.listener import WebServer
from onboard.service.recording.recorder import Recorder
from onboard.service.tasks import alongside
from onboard.watch.doors import Doors
from tests.support.logbooks import entries
from tests.support.servers import Background, free_port, modbus_server
from tests.support.service import with_daemon
from tests.support.ships import wired_ship
from tests.support.waiting import eventually, until


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    monkeypatch.setattr(faults, "FIRST_WAIT_S", 0.01)


def failing_once(monkeypatch, owner, name):
    sound, errors = getattr(owner, name), [ZeroDivisionError("the PIN is 4711")]

    def fail(*arguments):
        if errors:
            raise errors.pop()
        return sound(*arguments)

    monkeypatch.setattr(owner, name, fail)


def test_each_task_that_crashes_raises_an_alert_and_does_its_work_again(tmp_path, monkeypatch, caplog):
    port = free_port()
    for place in (
        (shift, "listeners"),
        (Keeper, "begin_calculation"),
        (calendar, "backup_if_due"),
        (Recorder, "keep_writing"),
        (WebServer, "on_tick"),
    ):
        failing_once(monkeypatch, *place)

    def use(running):
        tasks = {f"service.task.{name}" for name in ("source-plc", "stability", "calendar", "recorder", "api")}
        until(lambda: caplog.text.count("' crashed") == len(tasks), lambda: str(caplog.messages))
        running.state_when(lambda state: tasks <= {alert["id"] for alert in state["alerts"] if alert["sounding"]})
        running.state_when(lambda s: (s["stability"]["verdict"], s["sources"]["plc"]["status"]) == ("pass", "ok"))
        health = running.http.get(f"{running.url}/healthz")
        assert (health.status_code, health.json()) == (503, {"status": "task-failed"})
        assert "4711" not in str([entry["text"] for entry in running.entries()])

    with Background() as back, back.holding(modbus_server(port)):
        with_daemon(wired_ship(tmp_path, plc=port), tmp_path / "data", use)
    assert list((tmp_path / "data" / "recordings").iterdir())


def test_a_reminder_that_fails_in_the_scheduler_is_not_forgotten(tmp_path, monkeypatch):
    failing_once(monkeypatch, calendar, "Remind")
    monkeypatch.setattr(faults, "STEADY_S", 0.5)

    def use(running):
        until(lambda: (alert := running.alert("service.task.calendar")) and not alert["active"])
        assert running.http.get(f"{running.url}/healthz").status_code == 200

    with_daemon(wired_ship(tmp_path), tmp_path / "data", use)
    told = [entry.kind for entry in entries(tmp_path / "data") if entry.subject == "task.calendar"]
    assert told == ["service.fault", "service.fault-ended"]


def test_a_watch_that_crashes_is_begun_again_from_the_logbook(tmp_path, monkeypatch):
    def use(running):
        running.post("/mode", mode="sea")
        running.post("/alerts/door.BOW.not-secured/acknowledge")
        failing_once(monkeypatch, Doors, "confirm")
        assert running.post("/doors/HATCH1/confirm", secured=True).status_code == 503
        until(lambda: running.alert("service.task.watch"))
        assert running.alert("door.BOW.not-secured")["acknowledged"]
        assert running.post("/doors/HATCH1/confirm", secured=True).json()["mode"] == "sea"

    with_daemon(wired_ship(tmp_path), tmp_path / "data", use)
    assert "service.unclean-stop" in {entry.kind for entry in entries(tmp_path / "data")}
    assert verify_file(tmp_path / "data" / "logbook.db").problem is None


def test_a_watch_that_keeps_crashing_ends_the_daemon_with_its_error(tmp_path, monkeypatch):
    def use(running):
        monkeypatch.setattr(Doors, "read", lambda *_: 1 / 0)

    with pytest.raises(ZeroDivisionError):
        with_daemon(wired_ship(tmp_path), tmp_path / "data", use, stops=False)
    assert not (tmp_path / "data" / "daemon.json").exists()


def test_the_wait_doubles_up_to_half_a_minute(monkeypatch):
    monkeypatch.undo()
    assert list(islice(faults.waits_s(), 8)) == [0.5, 1, 2, 4, 8, 16, 30, 30]


async def test_a_task_that_a_library_cancels_has_crashed():
    found, starts = faults.FaultList(), []

    async def job():
        starts.append(found.has_failed_task)
        if len(starts) == 1:
            raise asyncio.CancelledError
        await asyncio.Event().wait()

    async with alongside(faults.kept_running("job", job, found)):
        await eventually(lambda: starts == [False, True])
