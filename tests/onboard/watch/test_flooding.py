"""Water in a compartment, where a flooding ends, and the exercise. The box's figures are closed forms."""

import math
from dataclasses import replace

import pytest

from config.errors import InputError
from onboard.watch.flooding.orders import MarkFlooded, SetExercise, SoundCompartment
from onboard.watch.flooding.rise import Rise
from tests.support.flooding import DamageBench, flooding_box

C1, C2, C3 = (f"compartment.C{number}.level" for number in (1, 2, 3))
OPEN, SHUT = {"door.WT.closed": 0}, {"door.WT.closed": 1}


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return flooding_box(tmp_path_factory.mktemp("box"))


@pytest.fixture
def bench(ship):
    return DamageBench(ship).apply()


def outlook(bench):
    return bench.state["flooding"]["outlook"]


def rising(bench, signal, m_s, seconds):
    for _ in range(seconds // 3):
        bench.time_s += 3
        bench.set({signal: round(bench.values[signal] + 3 * m_s, 6)})


def test_water_alarms_at_once_and_is_a_slack_weight(bench):
    bench.set({C3: 0.5})
    stability, water_t = bench.state["stability"], 10 * 12 * 0.5 * 1.025
    assert bench.alerts("compartment.") == {"compartment.C3.flooding": "alarm"}
    assert stability["displacement_t"] == pytest.approx(1476 + water_t)
    assert stability["free_surface_m"] == pytest.approx(1.025 * 10 * 12**3 / 12 / (1476 + water_t), abs=1e-4)
    assert bench.item()[0] == "fail"
    bench.set({C3: 0})
    bench.wait(5, step_s=1)
    assert (bench.alerts("compartment."), outlook(bench)) == ({}, None)
    assert bench.state["stability"]["displacement_t"] == pytest.approx(1476)


def test_rising_water_gives_its_rate_and_the_time_to_fill_and_is_an_emergency(bench):
    rising(bench, C3, 0.01, 24)
    water = bench.state["flooding"]["compartments"]["C3"]
    assert (water["rise_m_min"], water["full_in_s"]) == pytest.approx((0.6, (5 - 0.24) / 0.01))
    assert bench.alerts("compartment.") == {"compartment.C3.flooding": "emergency"}


@pytest.mark.parametrize("period_s", [3.3, 5.0, 8.0, 12.0, 16.0, 20.0])
@pytest.mark.parametrize("phase", range(4))
def test_sloshing_is_no_rise_and_hides_none(period_s, phase):
    still, filling = Rise(), Rise()
    for second in range(70):
        slosh_m = 0.1 * math.sin(2 * math.pi * second / period_s + phase)
        still.add(0.5 + slosh_m, second)
        filling.add(0.5 + slosh_m + 0.005 * second, second)
        assert not still.rate_m_s
        assert filling.rate_m_s != 0
    swing_m_s = 12 * 0.1 * period_s / (2 * math.pi * 60**2)
    assert filling.rate_m_s == pytest.approx(0.005, abs=1.2 * swing_m_s)


def test_the_final_state_is_that_of_the_space_open_to_the_sea(bench):
    bench.set({C3: 0.2})
    bench.order(MarkFlooded("Mate", ("C4",)))
    final = outlook(bench)["final"]
    draught_m = (2 * 60 * 12 - 48) / (40 * 12)  # The empty tank inside C4 keeps its 48 m³ of buoyancy.
    assert (final["flooded"], final["draught_mid_m"]) == (["C3", "C4"], pytest.approx(draught_m, abs=1e-3))
    assert final["freeboard_m"] == pytest.approx(5 - draught_m + final["trim_m"] / -2, abs=1e-3)
    assert final["nearest_opening"]["height_m"] == pytest.approx(8 - draught_m, abs=1e-3)
    assert bench.state["stability"]["verdict"] == "not-assessed"
    assert bench.again().state["flooding"]["marked"] == ["C4"]


def test_a_space_filled_through_a_door_is_safe_only_once_it_is_shut_and_the_level_stands(bench):
    bench.set(OPEN | {C1: 0.3})
    bench.wait(2, step_s=2)
    bench.set({C2: 0.2})
    (advice,) = outlook(bench)["final"]["shut_first"]
    assert (outlook(bench)["breached"], advice["door"], advice["verdict"]) == (["C1"], "WT", "pass")
    assert "Shut WT." in bench.alert("flooding.final-state")["text"]
    bench.settle(SHUT)
    assert (outlook(bench)["breached"], outlook(bench)["verdict"]) == (["C1", "C2"], "fail")
    bench.wait(24, step_s=3)
    assert (outlook(bench)["breached"], bench.alerts("flooding.")) == (["C1"], {})
    rising(bench, C2, 0.02, 24)
    assert (outlook(bench)["breached"], outlook(bench)["verdict"]) == (["C1", "C2"], "fail")


def test_a_lost_level_is_unknown_and_not_dry_until_it_is_sounded(bench):
    with pytest.raises(InputError, match="it alone gives the level"):
        bench.do(SoundCompartment("Mate", "C3", 0))
    bench.set({C3: None})
    bench.wait(10, step_s=2)
    assert bench.alerts("compartment.") == {"compartment.C3.level-lost": "warning"}
    assert [bench.state[key]["verdict"] for key in ("stability", "damage")] == ["not-assessed"] * 2
    bench.order(SoundCompartment("Mate", "C3", 0))
    assert [bench.again().state[key]["verdict"] for key in ("stability", "damage")] == ["pass"] * 2
    bench.wait(3610, step_s=1805)
    assert bench.state["stability"]["verdict"] == "not-assessed"


def test_a_drowned_sensor_leaves_the_water_the_alarm_and_the_final_state(bench):
    bench.set({C3: 0.5})
    bench.set({C3: None})
    bench.wait(20, step_s=4)
    assert bench.state["stability"]["displacement_t"] == pytest.approx(1476 + 61.5)
    assert ("compartment.C3.flooding" in bench.alerts(), outlook(bench)["verdict"]) == (True, "pass")
    assert outlook(bench.again())["breached"] == ["C3"]
    bench.set({C1: None})
    bench.wait(10, step_s=2)
    assert outlook(bench)["verdict"] == "not-assessed"


def test_an_exercise_touches_nothing_live_and_says_what_it_is_in_every_entry(bench):
    before, written = bench.state, len(bench.entries)
    exercise = bench.order(SetExercise("Mate", ("C1",), ("WT",))).state["flooding"]["exercise"]
    assert (exercise["outlook"]["verdict"], exercise["outlook"]["final"]["flooded"]) == ("fail", ["C1", "C2"])
    assert {key for key in before if bench.state[key] != before[key]} == {"flooding"}
    assert (outlook(bench), bench.again().state["flooding"]["exercise"]) == (None, exercise)
    bench.order(SetExercise("Mate", ()))
    assert [(entry.kind, entry.text[:8]) for entry in bench.entries[written:]] == [
        (f"exercise.{kind}", "EXERCISE") for kind in ("set", "result", "ended")
    ]


def test_real_water_ends_an_exercise_and_bars_another(bench):
    bench.order(SetExercise("Mate", ("C5",))).set({C3: 0.3})
    assert (bench.state["flooding"]["exercise"], outlook(bench)["breached"]) == (None, ["C3"])
    with pytest.raises(InputError, match="real water"):
        bench.do(SetExercise("Mate", ("C5",)))


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (MarkFlooded("Mate", ("C1", "C9")), "no compartment or tank 'C9'"),
        (SetExercise("Mate", ("C1",), ("WX",)), "no door 'WX'"),
        (SetExercise("Mate", ()), "No exercise is running"),
        (SoundCompartment("Mate", "WB", 1), "no compartment 'WB'"),
        (SoundCompartment("Mate", "C5", 40), "Expected 0 to 10 m"),
    ],
)
def test_a_refused_command_changes_nothing(bench, command, message):
    before = bench.state
    with pytest.raises(InputError, match=message):
        bench.do(command)
    bench.set({})
    assert bench.state == before


def test_a_restart_does_not_bring_back_a_sounding_that_the_sensor_has_overtaken(bench):
    bench.set({C3: None})
    bench.wait(10, step_s=5)
    bench.order(SoundCompartment("Mate", "C3", 0)).set({C3: 0.5})
    again = bench.again({C3: None})
    again.wait(10, step_s=5)
    assert (again.state["flooding"]["compartments"]["C3"]["level_m"], outlook(again)["breached"]) == (None, ["C3"])


def test_a_sounding_that_is_made_void_leaves_the_level_unknown(bench):
    bench.order(SoundCompartment("Mate", "C5", 0))
    (entry,) = bench.logged("compartment.sounded")
    original = {"kind": entry.kind, "time": entry.time, "subject": "C5"}
    void = replace(entry, kind="amendment", subject=str(entry.seq), data={"void": True, "original": original})
    bench.entries.append(void)
    bench.watch.learn(void)
    bench.set({})
    assert [each.item()[0] for each in (bench, bench.again())] == ["not-assessed"] * 2
    assert bench.order(SoundCompartment("Mate", "C5", 0)).item()[0] == "pass"


def test_with_no_sensor_a_dry_sounding_lapses_and_water_stays(bench):
    bench.order(SoundCompartment("Mate", "C5", 0)).order(SoundCompartment("Mate", "C6", 0.3))
    assert {"C5", "C6"} <= bench.state["flooding"]["compartments"].keys()
    bench.wait(3610, step_s=1805)
    for each in (bench, bench.again()):
        found = each.state["flooding"]["compartments"]
        assert ("C5" in found, found["C6"]["level_m"], found["C6"]["alarm"]) == (False, 0.3, True)


def test_a_full_compartment_is_said_to_be_full_before_any_rate_is_known(bench):
    bench.set({C3: 5.0})
    assert bench.state["flooding"]["compartments"]["C3"]["full_in_s"] == 0
