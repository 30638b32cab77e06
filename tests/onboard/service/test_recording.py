"""The daemon's recordings, and their replay."""

import gzip
import json
import random
import shutil
from collections import namedtuple
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from config.errors import InputError
from config.wiring import feeds_of
from logbook.store import reading
from logbook.writer import writing
from onboard.service.calculator import answer
from onboard.service.keeper import Keeper, opening_of, starting_loading
from onboard.service.recording import recorder as recorder_module
from onboard.service.recording.files import files_at, read_file
from onboard.service.recording.recorder import Recorder
from onboard.service.replay import replay
from onboard.watch.commands import Acknowledge, ConfirmOpening
from onboard.watch.round import Instant
from sensors.reading import Batch, Reading
from tests.support.ships import CATAMARAN, DATA, DEPARTURE, model_of, watched_ship
from tests.support.watch import ALONGSIDE, START

SAMPLE = DATA / "recording-1"


def record(folder, seconds, budget_bytes=10**8):
    """A watch in the test's own time: she sails, a tank sloshes, and the bow door is unlocked after 20 s."""
    model, noise = model_of(CATAMARAN), random.Random(1)
    feeds = feeds_of(model.ship)
    with writing(folder, model.ship.ship.name, "simulated", START) as writer:
        opening = opening_of(writer, feeds, Instant(1000.0, START))
        recorder = Recorder(folder, budget_bytes, model.file, "simulated", opening)
        keeper = Keeper(model, writer, opening, recorder.note)
        commands = {
            0: starting_loading(model, DEPARTURE, 1.025),
            1: ConfirmOpening("Štefan", "HATCH1"),
            22: Acknowledge("Mate", "door.BOW.not-secured"),
        }
        for second in range(seconds):
            now = Instant(1000.0 + second, START + timedelta(seconds=second))
            values = ALONGSIDE | {"mode.sea": second >= 3, "door.BOW.locked": second < 20}
            runs = {name: [float(value)] for name, value in values.items()}
            runs |= {"tank.FW1.fill": [noise.uniform(78, 82)], "accel.CG.z": [noise.gauss(1, 0.05) for _ in range(100)]}
            for source in model.ship.sources:
                own = (feed.signal for feed in feeds if feed.source == source.id and feed.signal in runs)
                keeper.accept(Batch(source.id, now.mono_s, tuple(Reading.of(name, runs[name]) for name in own)))
            keeper.step(now, commands.get(second))
            if second % 40 == 0 and (request := keeper.begin_calculation()):
                keeper.end_calculation(answer(model, request))
            keeper.commit()
            recorder.write(*recorder.take())
        keeper.end(now)
        keeper.commit()
        recorder.write(*recorder.take())
    return recorder


def entries(folder, *more):
    with reading(folder) as logbook:
        fields = ("time", "kind", "subject", "text", "author", "data", *more)
        return [tuple(getattr(entry, name) for name in fields) for entry in logbook.entries()]


def replayed(recording, folder, ship=CATAMARAN, loading=None):
    notices = []
    return replay(model_of(ship), recording, folder, loading, notices.append), notices


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    """In several files, none yet deleted."""
    folder = tmp_path_factory.mktemp("recorded")
    record(folder, 30, budget_bytes=80_000)
    assert [path.name[:6] for path in files_at(folder)][:3] == ["000001", "000002", "000003"]
    return folder


def test_a_replay_writes_the_daemons_entries_and_the_same_hashes_each_time(recorded, tmp_path):
    assert [replayed(recorded, tmp_path / name)[1] for name in "ab"] == [[], []]
    assert {"alert.acknowledged", "stability.checked"} <= {entry[1] for entry in entries(recorded)}
    assert entries(tmp_path / "a") == entries(recorded)
    assert entries(tmp_path / "a", "hash") == entries(tmp_path / "b", "hash")


def test_a_restart_is_replayed_with_what_the_daemon_remembered(tmp_path):
    record(tmp_path / "live", 5)
    record(tmp_path / "live", 5)
    replayed(tmp_path / "live", tmp_path / "again")
    assert entries(tmp_path / "again") == entries(tmp_path / "live")


def test_the_oldest_files_make_room_and_the_rest_play_with_the_loading_and_acknowledgements(tmp_path):
    (tmp_path / "live" / "recordings").mkdir(parents=True)
    (kept := tmp_path / "live" / "recordings" / "collision.jsonl.gz").write_bytes(b"a copy that the master keeps")
    assert record(tmp_path / "live", 100, budget_bytes=60_000).state()["status"] == "on"
    files = files_at(tmp_path / "live")
    assert 40_000 < sum(path.stat().st_size for path in files) <= 60_000
    assert files[0].name[7:22] > "20261219T080022"
    assert kept.exists()
    state, _ = replayed(tmp_path / "live", tmp_path / "again")
    assert (state["mode"], state["stability"]["verdict"]) == ("sea", "pass")
    assert [each["acknowledged"] for each in state["alerts"] if each["id"] == "door.BOW.not-secured"] == [True]


def test_a_nearly_full_disk_is_left_to_the_logbook_and_recording_resumes(tmp_path, monkeypatch):
    free = iter([0, 10**10, 10**10, 0, 0])
    usage = namedtuple("usage", "free")
    monkeypatch.setattr(recorder_module.shutil, "disk_usage", lambda _: usage(next(free, 10**10)))
    assert record(tmp_path / "live", 24).state() == {"status": "on", "error": None}
    state, notices = replayed(tmp_path / "live", tmp_path / "again")
    assert (state["doors"]["BOW"]["state"], state["stability"]["verdict"], notices) == ("unsecured", "pass", [])
    monkeypatch.setattr(recorder_module.shutil, "disk_usage", lambda _: usage(0))
    assert "of the disk is free" in record(tmp_path / "full", 2).state()["error"]


@pytest.mark.parametrize("damage", [lambda raw: raw[:-100], lambda raw: raw[:-100] + bytes(4096)])
def test_a_file_that_a_power_cut_ended_plays_as_far_as_it_is_whole(recorded, tmp_path, damage):
    last = files_at(shutil.copytree(recorded / "recordings", tmp_path / "cut"))[-1]
    last.write_bytes(damage(last.read_bytes()))
    _, (notice,) = replayed(tmp_path / "cut", tmp_path / "again")
    assert notice.startswith(f"{last}: cut short or damaged")
    assert entries(tmp_path / "again") == entries(recorded)[:-1]


def test_another_ships_recording_is_refused_and_a_watched_ship_file_is_noticed(recorded, tmp_path):
    renamed = watched_ship(tmp_path / "a", lambda ship: ship["ship"].update(name="Other"))
    with pytest.raises(InputError, match="a recording of 'Reference Catamaran', not of 'Other'"):
        replayed(recorded, tmp_path / "again", renamed)
    assert not (tmp_path / "again").exists()
    lighter = watched_ship(tmp_path / "b", lambda ship: ship["lightship"].update(mass_t=170.0))
    assert "another version of the ship file" in replayed(recorded, tmp_path / "again", lighter)[1][0]


def test_a_condition_replaces_the_one_that_the_daemon_started_with(recorded, tmp_path):
    other = starting_loading(model_of(CATAMARAN), DEPARTURE.with_name("arrival-listed.csv"), 1.025)
    assert replayed(recorded, tmp_path, loading=other)[0]["stability"]["condition"] == "arrival-listed"


def test_a_recording_of_format_1_opens_whole(tmp_path):
    state, _ = replayed(SAMPLE, tmp_path)
    kinds = [entry[1:3] for entry in entries(tmp_path)]
    assert ("alert.acknowledged", "door.BOW.not-secured") in kinds
    assert (state["doors"]["BOW"]["state"], state["doors"]["HATCH1"]["state"]) == ("unsecured", "secured")
    assert (state["time"], state["stability"]["condition"]) == ("2026-12-19T08:00:23.000Z", "departure")


ANY_JSON = st.recursive(st.none() | st.floats() | st.integers() | st.text(max_size=5), st.lists, max_leaves=4)


@given(data=st.data())
def test_a_line_that_is_not_of_the_format_is_named_or_harmless(recorded, data):
    lines = gzip.decompress(files_at(recorded)[0].read_bytes()).splitlines()[:12]
    at = data.draw(st.integers(0, len(lines) - 1))
    line = json.loads(lines[at])
    line[data.draw(st.sampled_from(list(line) if at == 0 else range(len(line))))] = data.draw(ANY_JSON)
    lines[at] = json.dumps(line).encode()
    (recorded / "fuzzed.gz").write_bytes(gzip.compress(b"\n".join(lines)))
    try:
        outcome = len(list(read_file(recorded / "fuzzed.gz", pytest.fail))) > 1
    except InputError as error:
        outcome = "fuzzed.gz" in str(error)
    assert outcome
