"""The wall clock is stepped either way by an hour and by a year."""

import json
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from pathlib import Path

import pytest

from config.wiring import Feed
from logbook.backup import verify_file
from logbook.writer import writing
from onboard.service.calendar import _Hourly
from onboard.service.keeper import Keeper, opening_of, starting_loading
from onboard.service.replay import replay
from onboard.watch.commands import AuthoriseOpen, EnterWaveHeight, SetMode, Silence
from onboard.watch.round import Instant
from sensors.reading import Batch, Reading
from tests.support.logbooks import NOW, entries
from tests.support.needs import program
from tests.support.processes import daemon
from tests.support.service import edit
from tests.support.ships import DEPARTURE, model_of, wired_ship
from tests.support.waiting import until

HOUR_S, YEAR_S = 3600, 365 * 86_400
STEPS_S = (HOUR_S, -HOUR_S, YEAR_S, -YEAR_S)
SIGNALS = ("door.WT1.closed", "door.WT1.open", "tank.FW1.fill")


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    def change(tables):
        tables["ship"]["rules"] = ["is-general", "a265"]
        tables["limits"] |= {"wave_entry_valid_s": 400, "gauge_hold_s": 290}  # From 20 s, when it goes stale.

    edit(ship := wired_ship(tmp_path_factory.mktemp("ship"), plc=1), change)
    return model_of(ship)


def timeline(model, folder, step_s, restarts):
    """When each timer ran out. The clock is stepped at 20 s, and the watch perhaps restarted at 25 s."""

    def at(mono_s):
        return Instant(mono_s, NOW + timedelta(seconds=mono_s + step_s * (mono_s >= 20)))

    def begun(mono_s):
        return Keeper(model, writer, opening_of(writer, [Feed("plc", each, 20) for each in SIGNALS], at(mono_s)))

    ended = {}
    with writing(folder, model.ship.ship.name, "simulated", NOW) as writer:
        keeper = begun(0)
        keeper.accept(Batch("plc", 0, tuple(map(Reading.of, SIGNALS, ([1], [0], [80])))))
        orders = starting_loading(model, DEPARTURE, 1.025), SetMode("Mate", "sea"), EnterWaveHeight("Mate", 1)
        for command in (*orders, AuthoriseOpen("Master", "WT1", 3, "Stores"), Silence("Mate")):
            keeper.step(at(0), command)
        for mono_s in (*range(5, 35, 5), *range(40, 440, 20)):
            if restarts and mono_s == 25:
                keeper.end(at(mono_s))
                keeper.commit()
                keeper = begun(mono_s)
            keeper.accept(Batch("plc", mono_s, tuple(map(Reading.of, SIGNALS[:2], ([0], [1])))))
            keeper.step(now := at(mono_s))
            state = keeper.watch.state()
            lasting = {
                "silence": state["sound"]["silenced_s"],
                "authorisation": state["doors"]["WT1"]["authorised"],
                "wave height": state["motion"]["wave_height_m"],
                "held level": state["stability"]["gauges"]["FW1"]["status"] != "lost",
            }
            ended |= {name: mono_s for name, lasts in lasting.items() if not (lasts or name in ended)}
            if mono_s == 100:  # The officer is told when they end by the clock as it now stands.
                told = lasting["authorisation"]["until"], state["motion"]["wave_height_expires"]
                assert [(datetime.fromisoformat(each) - now.utc).total_seconds() for each in told] == [80, 300]
    return ended


def test_no_timer_of_the_watch_is_moved(model, tmp_path):
    for step_s in (0, *STEPS_S):
        ended = timeline(model, tmp_path / str(step_s), step_s, False)
        assert ended == {"silence": 30, "authorisation": 180, "held level": 320, "wave height": 400}


@pytest.mark.parametrize("step_s", STEPS_S)
def test_nor_is_one_that_a_restart_takes_up_from_before_the_step(model, tmp_path, step_s):
    ended = timeline(model, tmp_path, step_s, True)
    assert (ended["authorisation"], ended["wave height"]) == (180, 400)


def test_the_scheduler_does_not_count_up_the_hours_that_it_missed():
    trigger, long_ago = _Hourly(minute=0, timezone=UTC), datetime(1970, 1, 1, tzinfo=UTC)
    for now in (NOW, NOW + timedelta(minutes=59)):
        assert trigger.get_next_fire_time(long_ago, now) == NOW + timedelta(hours=1)


def test_a_daemon_whose_system_clock_is_stepped(tmp_path, monkeypatch):
    """libfaketime moves the wall clock of the daemon, of its libraries and of its errands."""
    program("faketime")
    ship, folder, offset = wired_ship(tmp_path), tmp_path / "data", tmp_path / "offset"

    def set_clock(offset_s):
        (tmp_path / "next").write_text(f"{offset_s:+.0f}\n")
        (tmp_path / "next").replace(offset)

    def of_kind(kind):
        return [each for each in entries(folder) if each.kind == kind]

    def step(by_s):
        nonlocal offset_s
        steps = len(of_kind("clock.stepped"))
        set_clock(offset_s := offset_s + by_s)
        until(lambda: len(of_kind("clock.stepped")) > steps)

    set_clock(offset_s := round((NOW - datetime.now(UTC)).total_seconds()) + 600)
    library = next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"))
    faked = {"TIMESTAMP_FILE": str(offset), "NO_CACHE": "1", "DONT_FAKE_MONOTONIC": "1"}
    faked["FORCE_MONOTONIC_FIX"] = "0"  # With it, a thread that waits for the interpreter spins.
    with monkeypatch.context() as inside:
        inside.setenv("LD_PRELOAD", str(library))
        for name, value in faked.items():
            inside.setenv(f"FAKETIME_{name}", value)
        with daemon(ship, folder, "--condition", DEPARTURE) as running:
            running.post("/crew/add", name="Ann", role="master", new_pin="4711").raise_for_status()
            pins = json.loads((folder / "pins.json").read_text())
            pins["pins"]["ann"]["failures"] = [20, 0]  # So that the next wrong one brings the longest wait, 15 minutes.
            (folder / "pins.json").write_text(json.dumps(pins))
            assert running.post("/wind", wind_m_s=1, author="Ann", pin="0000").status_code == 403
            for by_s in (HOUR_S, -HOUR_S):
                step(by_s)
                assert running.post("/wind", wind_m_s=1, author="Ann", pin="4711").status_code == 429
            step(YEAR_S)
            until(lambda: len(of_kind("logbook.backed-up")) == 1)
            step(-YEAR_S)  # The scheduler was asleep until a time that is now a year away.
            until(lambda: len(of_kind("logbook.backed-up")) == 2)
            assert running.http.get(f"{running.url}/healthz").status_code == 200
    assert [round(each.data["step_s"]) for each in of_kind("clock.stepped")] == list(STEPS_S)
    assert [each.name for each in sorted((folder / "backups").iterdir())] == [
        Path(each.data["file"]).name for each in of_kind("logbook.backed-up")
    ]
    assert verify_file(folder / "logbook.db").problem is None
    written = entries(folder)
    assert [after.kind for before, after in pairwise(written) if after.time < before.time] == ["clock.stepped"] * 2
    replay(model_of(ship), folder, tmp_path / "replayed", None)
    assert [(each.time, each.text) for each in entries(tmp_path / "replayed")] == [(e.time, e.text) for e in written]
