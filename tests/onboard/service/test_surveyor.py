"""The damage worker of a real daemon, and the replay of what it answered."""

import os
import signal
from pathlib import Path

import pytest

from logbook.store import reading
from onboard.service.replay import replay
from tests.support.flooding import COST, draft, flooding_box
from tests.support.processes import daemon, onboard, pdf_text
from tests.support.ships import box_load, model_of
from tests.support.waiting import until

PIN = "47113"


def workers(running):
    children = (path.read_text().split() for path in Path(f"/proc/{running.process.pid}/task").glob("*/children"))
    return [int(pid) for pids in children for pid in pids if "survey_worker" in command_of(pid)]


def command_of(pid):
    try:
        return Path(f"/proc/{pid}/cmdline").read_text()
    except OSError:
        return ""


def damage_when(running, verdict):
    def is_so(damage):
        return damage["verdict"] == verdict and not any(each["computing"] for each in (damage, damage["arrival"]))

    return running.state_when(lambda state: state["damage"]["arrival"] and is_so(state["damage"]))["damage"]


def close_up(running):
    running.post("/mode", mode="harbour").raise_for_status()
    for door in ("WT", "RAMP"):
        running.post(f"/doors/{door}/confirm", secured=True).raise_for_status()


def entries(folder):
    with reading(folder) as logbook:
        return [(entry.time, entry.kind, entry.subject, entry.text, entry.data) for entry in logbook.entries()]


@pytest.fixture
def ship(tmp_path):
    return flooding_box(tmp_path / "ship", wired=False)


def test_drafts_doors_a_crash_a_signature_and_a_flooding_and_the_replay_of_them_all(ship, tmp_path):
    with daemon(ship, data := tmp_path / "data") as running:
        close_up(running)
        assert workers(running) == []

        def top_heavy():
            result = running.post("/departure/draft", draft=draft(box_load(2.0, 6.5))).json()
            return next(item["status"] for item in result["items"] if item["id"] == "damage")

        assert top_heavy() == "not-assessed"
        until(lambda: top_heavy() == "fail")
        assert running.alert("damage.criteria") is None
        running.post("/departure/apply", draft=draft()).raise_for_status()
        damage_when(running, "pass")
        (worker,) = workers(running)
        os.kill(worker, signal.SIGKILL)
        assert running.post("/doors/WT/confirm", secured=False).json()["damage"]["verdict"] != "pass"
        assert damage_when(running, "fail")["door_costs"][0]["text"] == COST
        running.post("/crew/add", name="Ada", role="master", new_pin=PIN).raise_for_status()
        running.post("/departure/sign", author="Ada", pin=PIN, reason="Trials").raise_for_status()
        printed = " ".join(pdf_text(running.post("/departure/print").json()["file"]).split())
        assert all(f"on {when}: FAIL. 2 of 6 cases fail" in printed for when in ("departure", "arrival"))
        running.post("/flooding/exercise", spaces=["C3"]).raise_for_status()
        running.post("/compartments/C1/sound", level_m=0.4).raise_for_status()
        running.state_when(lambda _: running.alert("flooding.final-state"))
        assert "FAIL If the sea is in C1." in " ".join(onboard("status", "--data", data).stdout.split())
        (worker,) = workers(running)
    assert command_of(worker) == ""
    assert "2 of 6 cases fail" in onboard("departure", "--data", data).stdout
    replay(model_of(ship), data, tmp_path / "again", None)
    assert {"damage.criteria", "flooding.final-state"} <= {entry[2] for entry in entries(data)}
    assert entries(tmp_path / "again") == entries(data)


def test_a_worker_never_judges_another_ship_file_and_dies_with_a_daemon_that_is_killed(ship, tmp_path):
    with daemon(ship, tmp_path / "data") as running:
        close_up(running)
        ship.write_text(ship.read_text().replace("mass_t = 20.0", "mass_t = 25.0"))
        running.post("/departure/apply", draft=draft()).raise_for_status()
        assert "files have changed" in damage_when(running, "not-assessed")["reason"]
        (worker,) = workers(running)
        running.process.kill()
        until(lambda: command_of(worker) == "")
