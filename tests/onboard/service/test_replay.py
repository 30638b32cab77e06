import pytest

from config.errors import InputError
from logbook.store import reading
from onboard.service.keeper import starting_loading
from onboard.service.replay import replay
from tests.support.ships import DEPARTURE, changed_ship, model_of, with_one_damage_case
from tests.support.watch import ALONGSIDE


def replayed(folder, *rows):
    opening = [f"2026-12-19T08:00:00Z,{signal},{value}" for signal, value in ALONGSIDE.items()]
    (folder / "day.csv").write_text("\n".join(["time,signal,value", *opening, *rows]))
    model = model_of(changed_ship(folder, with_one_damage_case))
    return replay(model, folder / "day.csv", folder / "data", starting_loading(model, DEPARTURE, 1.025))


def test_a_value_holds_until_the_next_and_alarms_come_at_their_own_time_between_rows(tmp_path):
    state = replayed(
        tmp_path,
        "2026-12-19T09:10:00+01:00,mode.sea,true",
        "2026-12-19T08:20:00Z,door.WT1.closed,0",
        "2026-12-19T10:00:00Z,door.BOW.locked,",
    )
    assert {door: each["state"] for door, each in state["doors"].items()} == {
        "BOW": "unknown",
        "STERN": "secured",
        "WT1": "open",
        "HATCH1": "unknown",
    }
    assert (state["stability"]["verdict"], state["logbook"]["origin"]) == ("pass", "replayed")
    with reading(tmp_path / "data") as logbook:
        times = {entry.subject or entry.kind: entry.time[11:19] for entry in logbook.entries()}
    assert (times["voyage.departed"], times["door.WT1.left-open"]) == ("08:10:00", "08:22:00")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("2026-12-19T07:00:00Z,mode.sea,1", "earlier than the row before"),
        ("2026-12-19T09:00:00,mode.sea,1", "with its offset"),
        ("2026-12-19T09:00:00Z,door.BOWS.closed,1", "did you mean 'BOW'"),
        ("2026-12-19T09:00:00Z,nav.speed,fast", "expected a number"),
    ],
)
def test_a_wrong_row_is_named_before_anything_is_written(tmp_path, row, message):
    with pytest.raises(InputError, match=f"line {len(ALONGSIDE) + 2}: .*{message}"):
        replayed(tmp_path, row)
    assert not (tmp_path / "data").exists()


def test_the_same_recording_gives_the_same_entries_to_the_last_hash(tmp_path):
    rows = ["2026-12-19T08:10:00Z,mode.sea,true", "2026-12-19T08:20:00Z,door.BOW.locked,0"]
    hashes = []
    for name, more in (("a", []), ("b", []), ("c", ["2026-12-19T08:20:00Z,nav.speed,1"])):
        (tmp_path / name).mkdir()
        hashes.append(replayed(tmp_path / name, *rows, *more)["logbook"]["last_hash"])
    assert hashes[0] == hashes[1] != hashes[2]


def test_a_sloshing_tank_is_smoothed_as_on_board(tmp_path):
    rows = [f"2026-12-19T08:01:{second:02}Z,tank.FW1.fill,{80 + 15 * (-1) ** second}" for second in range(60)]
    tank = replayed(tmp_path, *rows)["signals"]["tank.FW1.fill"]
    assert (tank["value"], tank["smoothed"]) == (65, pytest.approx(80, abs=0.5))


def test_a_level_that_her_own_tank_or_hull_cannot_have_is_bad(tmp_path):
    given = {"tank.FW1.volume": 4 * 3.2, "tank.FO-P.sounding": 5.6, "draught.AFT": 30, "tank.FO-S.sounding": 0.5}
    signals = replayed(tmp_path, *(f"2026-12-19T08:01:00Z,{name},{value}" for name, value in given.items()))["signals"]
    assert [signals[name]["quality"] for name in given] == ["bad", "bad", "bad", "good"]
