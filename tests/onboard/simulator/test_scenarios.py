"""Each scenario of the demo, with every entry that it must make. The times are worked out from its tracks."""

import json
import re
import tomllib
from datetime import datetime, timedelta

import pytest
import tomli_w
from typer.testing import CliRunner

from logbook.store import reading
from onboard.cli import app
from onboard.service.routes.departure_bodies import DraftCondition
from onboard.simulator.craft import Craft
from onboard.simulator.demo_crew import sign_on
from onboard.simulator.demo_ship import write_demo_ship
from onboard.simulator.scenarios import SCENARIOS
from onboard.watch import commands
from onboard.watch.departure import orders
from tests.support.flooding import DamageBench
from tests.support.logbooks import entries as entries_in
from tests.support.ships import model_of, with_one_damage_case
from tests.support.watch import START

STEP_S = 0.5
BOW, STERN = "door.BOW.not-secured", "door.STERN.not-secured"
DEPARTS = (6, "voyage.departed", "")


def with_a_crest(second):
    """The acceleration passes its limit with the next high wave, and those come every 3.6 s."""
    return pytest.approx(second + 2, abs=2)


def arrives(second, verdict, *exceedances):
    closed = [(second, "motion.exceedance", f"motion.{name}") for name in exceedances]
    return [(second, "voyage.arrived", ""), *closed, (second, "voyage.summary", verdict)]


EXPECTED = {
    "bow-door-open": [
        (17, "voyage.departed", ""),  # Above 3 kn from 7 s.
        (17, "alarm", "voyage.mode"),
        (17, "alarm", BOW),
        (38, "door.closed", "BOW"),
        (41, "door.locked", "BOW"),
        (42, "alert.cleared", BOW),
        (45, "voyage.mode-known", ""),
        (45, "alert.cleared", "voyage.mode"),
        *arrives(64, "pass"),
    ],
    "bow-lock-fails": [
        DEPARTS,
        (22, "door.unlocked", "BOW"),
        (22, "alarm", BOW),
        (32, "alarm", "door.BOW.leak"),
        (49, "alert.cleared", "door.BOW.leak"),
        (52, "door.locked", "BOW"),
        (53, "alert.cleared", BOW),
        *arrives(70, "pass"),
    ],
    "door-left-open": [
        DEPARTS,
        (10, "door.opened", "WT1"),
        (17, "door.closed", "WT1"),
        (22, "door.opened", "WT1"),
        (42, "warning", "door.WT1.left-open"),
        (54, "door.closed", "WT1"),
        (55, "alert.cleared", "door.WT1.left-open"),
        *arrives(70, "pass"),
    ],
    "cut-cable": [
        DEPARTS,
        (25, "door.unknown", "STERN"),  # Last heard at 19.5 s, and stale after 5.
        (25, "warning", "door.STERN.indicator-fault"),
        (25, "alarm", STERN),
        (42, "door.found", "STERN"),
        (43, "alert.cleared", "door.STERN.indicator-fault"),
        (43, "alert.cleared", STERN),
        *arrives(60, "pass"),
    ],
    "rising-sea": [
        DEPARTS,
        (35, "warning", "motion.over-speed"),  # Above 1.5 m from 32 s.
        (with_a_crest(41.7), "warning", "motion.vertical"),
        (with_a_crest(51.6), "alarm", "motion.vertical"),
        (71.5, "alert.cleared", "motion.over-speed"),  # Under 21.5 kn from 68.5 s.
        (73.5, "alarm", "motion.wave-height"),
        (89, "alert.cleared", "motion.wave-height"),
        (101, "motion.exceedance", "motion.over-speed"),
        *arrives(110, "fail", "vertical", "wave-height"),
        (110, "alert.cleared", "motion.vertical"),
    ],
    "crash-stop": [
        DEPARTS,
        (28.5, "warning", "motion.level-1"),  # 5 kn lost in a second is 0.26 g, and 8 kn is 0.42 g.
        (29.5, "alarm", "motion.level-2"),
        (63, "alert.cleared", "motion.level-1"),
        (63, "alert.cleared", "motion.level-2"),
        *arrives(70, "fail", "level-1", "level-2"),
    ],
}


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return write_demo_ship(tmp_path_factory.mktemp("demo"), dict.fromkeys(("plc", "broker", "gnss"), 1), START.date())


def command_of(action):
    match action.route.split("/"):
        case ["departure", "apply"]:
            return orders.ApplyDraft("Crew", DraftCondition(**action.body["draft"]).declared())
        case ["departure", "marks"]:
            return orders.ReadMarks("Crew", orders.Marks(**action.body))
        case ["departure", "undeclared"]:
            return orders.AddUndeclared("Crew")
        case ["departure", "sign"]:
            return orders.SignDeparture("Master", "This bench may have no crew list")
        case ["circumstances", name]:
            return commands.SetCircumstance("Crew", name, action.body["value"])
        case ["loading", "ice-allowance"]:
            return commands.AddIceAllowance("Crew")
        case ["doors", door, "confirm"]:
            return commands.ConfirmOpening("Crew", door)
        case ["duties", duty, "done"]:
            return commands.RecordDuty("Crew", duty)


def moments(ship, scenario, step_s=STEP_S):
    craft = Craft(model_of(ship), scenario)
    for step in range(round(scenario.duration_s / step_s)):
        yield step * step_s, craft.advance(step * step_s)


def played(ship, scenario, step_s=STEP_S, history=(), surveys_s=()):
    """Damage jobs take seconds, so they are answered only at the times in `surveys_s`."""
    bench = DamageBench(ship, values={}, entries=history)
    for bench.time_s, signals in moments(ship, scenario, step_s):
        bench.surveys = bench.time_s in surveys_s
        bench.hear(signals)
        for action in (each for each in scenario.actions if each.at_s == bench.time_s):
            bench.do(command_of(action))
        bench.set({})
    return bench


def story(entries):
    """All after the opening scene, but for stability, the departure check, the service's own, and the hatch."""
    return [
        (
            second,
            entry.data["priority"] if entry.kind == "alert.raised" else entry.kind,
            entry.subject or entry.data.get("verdict", ""),
        )
        for entry in entries
        if (second := (datetime.fromisoformat(entry.time) - START).total_seconds()) > 0
        and not entry.kind.startswith(("stability.", "service.", "departure.", "draught.", "damage.checked"))
        and entry.subject not in ("HATCH1", "departure.unchecked")
    ]


def test_every_scenario_is_tested():
    assert {*EXPECTED, "crossing", "holed", "undeclared-weight", "inland-barge", "escort-tug"} == SCENARIOS.keys()


@pytest.mark.parametrize("name", EXPECTED)
def test_a_scenario_makes_exactly_these_entries(ship, name):
    bench = played(ship, SCENARIOS[name])
    assert story(bench.entries) == EXPECTED[name]
    assert bench.alerts() == {}
    assert bool(bench.logged("alert.raised", "departure.unchecked")) == (name == "bow-door-open")
    assert [entry.data["draughts"]["status"] for entry in bench.logged("departure.signed")] in ([], ["agrees"])


def recording(ship, scenario):
    held = {}
    for second, signals in moments(ship, scenario):
        rows = [
            (second - (len(run) - 1 - number) / 100, signal, round(value, 4))
            for signal, run in signals.items()
            for number, value in enumerate(run)
            if signal.startswith("accel.") or held.get(signal) != (second - STEP_S, run)
        ]
        held |= {signal: (second, run) for signal, run in signals.items()}
        rows += [(second, signal, "") for signal, (heard_s, _) in held.items() if second - heard_s == 5 + STEP_S]
        for at_s, signal, value in sorted(rows, key=lambda row: row[0]):
            yield f"{(START + timedelta(seconds=at_s)).isoformat()},{signal},{value}\n"


@pytest.mark.parametrize("name", EXPECTED)
def test_its_recording_replays_to_the_same_entries(ship, name, tmp_path):
    # A recording holds no officer's commands, so she does without the hatch that needs one.
    tables, without_hatch = tomllib.loads(ship.read_text()), ship.with_name("without-hatch.toml")
    with_one_damage_case(tables)
    without_hatch.write_text(tomli_w.dumps(tables | {"doors": tables["doors"][:3]}))
    (tmp_path / "run.csv").write_text("".join(["time,signal,value\n", *recording(ship, SCENARIOS[name])]))
    options = ["--data", tmp_path / "data", "--condition", ship.with_name("departure.csv"), "--json"]
    done = CliRunner().invoke(app, list(map(str, ["replay", without_hatch, tmp_path / "run.csv", *options])))
    assert json.loads(done.stdout)["mode"] == "harbour"
    with reading(tmp_path / "data") as logbook:
        replayed = story(logbook.entries())
    assert [entry[1:] for entry in replayed] == [entry[1:] for entry in EXPECTED[name]]
    seconds = [getattr(entry[0], "expected", entry[0]) for entry in EXPECTED[name]]
    assert [entry[0] for entry in replayed] == pytest.approx(seconds, abs=2)


def test_the_crossing_tells_its_whole_story_with_no_other_warning(ship):
    bench = played(ship, SCENARIOS["crossing"], step_s=1)
    told = ("voyage.departed", "voyage.arrived", "duty.done", "warning", "alarm")
    assert [subject or kind for _, kind, subject in story(bench.entries) if kind in told] == [
        "voyage.departed",
        "motion.over-speed",
        "motion.vertical",
        "door.WT1.left-open",
        "fire-drill",
        "voyage.arrived",
    ]
    assert bench.alerts() == {}
    assert {entry.data["verdict"] for entry in bench.logged("stability.")} == {"pass"}
    assert bench.kinds("departure.") == ["departure.signed", "departure.sailed"]


def test_the_undeclared_lorry_is_found_within_five_per_cent_and_she_sails_ready(ship, tmp_path):
    sign_on(tmp_path, model_of(ship).ship, START)
    bench = played(ship, SCENARIOS["undeclared-weight"], step_s=1, history=entries_in(tmp_path), surveys_s=[50])
    (warning,) = (entry for entry in bench.logged("alert.raised") if entry.data["priority"] != "caution")
    assert "about 14 t more than declared, centred 9 m forward of midships" in warning.text
    added = bench.logged("loading.changed", "undeclared")[0].data["rows"][-1]
    assert (added["mass_t"], added["lcg_m"] - 20) == pytest.approx((14.0, 9.0), rel=0.05)
    assert [entry.data["ready"] for entry in bench.logged("departure.")] == [True, True]


def test_holed_with_a_door_open_she_fails_until_it_is_shut_and_the_engine_room_stops_filling(ship):
    bench = played(ship, SCENARIOS["holed"], step_s=2, surveys_s=[18, 24, 50, 70, 100])
    assert [entry.data["verdict"] for entry in bench.logged("damage.checked")] == ["pass"]
    (cost,) = bench.logged("alert.raised", "damage.criteria")
    assert re.search(r"WT1 open: [1-9]\d* of \d+ damage cases are no longer survived", cost.text)
    holed = ["C3P", "C4P", "V3P", "V4P"]
    assert [[entry.data[key] for key in ("breached", "flooded", "verdict")] for entry in bench.logged("flooding.")] == [
        [holed, ["C2P", *holed], "fail"],
        [["C2P", *holed], ["C2P", *holed], "fail"],
        [holed, holed, "pass"],
    ]
    assert "Shut WT1." in bench.logged("alert.raised", "flooding.final-state")[0].text
    assert bench.alerts("flooding.") == bench.alerts("damage.") == {}


def sailed(name, folder):
    """The alerts that an example ship's scenario raises and clears after the master has signed her READY."""
    scenario = SCENARIOS[name]
    ship = write_demo_ship(folder / "ship", dict.fromkeys(("plc", "broker", "gnss"), 1), START.date(), scenario.ship)
    sign_on(folder, model_of(ship).ship, START)
    bench = played(ship, scenario, step_s=1, history=entries_in(folder))
    (signed,) = bench.logged("departure.signed")
    assert [each for each in signed.data["items"] if each["status"] != "pass"] == []
    kinds = ("alarm", "warning", "caution", "alert.returned", "alert.cleared")
    return bench, [each for each in story(bench.entries) if each[1] in kinds and each[0] > 1]


def failures(bench):
    return [entry.data["reason"] for entry in bench.logged("stability.") if entry.data["verdict"] == "fail"]


def test_the_barge_is_too_deep_for_zone_2_and_then_too_low_for_an_open_hatch(tmp_path):
    bench, told = sailed("inland-barge", tmp_path)
    assert told == [
        (32, "alarm", "stability.criteria"),
        (pytest.approx(50, abs=2), "alert.cleared", "stability.criteria"),  # 6 of her 10 cm of ballast are out at 48 s.
        (84, "alarm", "door.FORE-HATCH.not-secured"),
        (84, "alarm", "stability.criteria"),
        (101, "alert.cleared", "door.FORE-HATCH.not-secured"),  # Shut at 100 s, and steady a second later.
        (101, "alert.cleared", "stability.criteria"),
    ]
    assert (failures(bench), bench.alerts()) == (["Not met: Draught for the zone.", "Not met: Freeboard."], {})


def test_the_tug_pulls_too_hard_ices_up_and_enters_the_ice_too_light_aft(tmp_path):
    bench, told = sailed("escort-tug", tmp_path)
    assert told == [
        (34, "alarm", "stability.criteria"),
        (pytest.approx(49, abs=1), "alert.cleared", "stability.criteria"),  # Her peak at 38 s is held for 10.
        (pytest.approx(52, abs=1), "caution", "limit.icing.exceeded"),  # Freezing from 21 s.
        (98, "warning", "limit.ice-draught-aft-min.exceeded"),
        (pytest.approx(109, abs=3), "alert.cleared", "limit.ice-draught-aft-min.exceeded"),
        (130, "alert.cleared", "limit.icing.exceeded"),
    ]
    assert (failures(bench), bench.alerts()) == (["Not met: Towline pull."], {})
    assert bench.logged("loading.changed")[-1].data["rows"][-1]["item"] == "Ice allowance"
