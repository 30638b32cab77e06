"""Her zone, her hatches and her towline on watch, for a box of 60 × 9 × 3 m with a freeboard of 0.3 m."""

import pytest

from config.condition import LoadRow
from config.errors import InputError
from logbook.entry import Entry, stamp
from onboard.service.calculator import judge_draft
from onboard.watch.commands import Loading, SetCircumstance, SetLoading
from onboard.watch.departure.orders import Declaration, SignDeparture
from tests.support.departure import order
from tests.support.sets import G, box_ship, inland_ship, load_of
from tests.support.watch import Bench

SIZE = (60, 9, 3)
SHUT = {"door.H1.closed": 1, "mode.sea": 0}


def source(*signals):
    points = [{"signal": signal, "topic": signal, "max_age_s": 2.0} for signal in signals]
    return [{"id": "bus", "protocol": "mqtt", "host": "127.0.0.1", "points": points}]


@pytest.fixture(scope="module")
def barge(tmp_path_factory):
    doors = [{"id": "H1", "kind": "hatch", "indicators": ["closed"]}]
    folder, figures = tmp_path_factory.mktemp("barge"), {"coamings": [[30, 3.5, 3.1]]}
    return inland_ship(folder, SIZE, figures, opening_z=3.5, doors=doors, sources=source(*SHUT))


def tug_in(folder, **tables):
    return box_ship(folder, SIZE, ["escort"], {"escort": {"steering_pull_t": 40.0, "heeling_arm_m": 4.0}}, **tables)


@pytest.fixture(scope="module")
def tug(tmp_path_factory):
    return tug_in(tmp_path_factory.mktemp("tug"), sources=source("towline.pull"))


def loaded(ship, values, draught_m=2.7):
    bench = Bench(ship, values)
    order(bench, SetLoading("Mate", Loading("laden", (LoadRow(**load_of(SIZE, draught_m, 2)),), 1.0))).wait(1.5)
    return bench


def now(bench, name):
    stability = bench.state["stability"]
    return stability["circumstances"][name]["value"], stability["verdict"]


def criterion(bench, criterion_id):
    return next((each for each in bench.state["stability"]["criteria"] if each["id"] == criterion_id), None)


def enter(bench, name, value):
    return order(bench, SetCircumstance("Mate", name, value))


def test_a_zone_entered_under_way_is_judged_logged_and_kept_over_a_restart(barge):
    bench = loaded(barge, SHUT)
    bench.set({"mode.sea": 1})
    assert now(bench, "zone") == ("3", "pass")
    bench.do(SetCircumstance("Mate", "zone", "2"))
    assert now(bench, "zone") == ("2", "not-assessed")  # The old zone's pass does not stand meanwhile.
    bench.set({})
    assert (now(bench, "zone"), criterion(bench, "freeboard")["limit"]) == (("2", "fail"), 0.34)
    assert bench.alerts("stability") == {"stability.criteria": "alarm"}
    (entry,) = bench.logged("circumstance.set", "zone")
    assert (entry.author, entry.data["value"], entry.data["was"]) == ("Mate", "2", "3")
    assert bench.logged("stability.checked")[-1].data["circumstances"]["zone"]["value"] == "2"
    again = bench.restarted()
    again.wait(1.5)
    assert now(again, "zone") == ("2", "fail")
    zone, hatches = (again.state["circumstances"][name] for name in ("zone", "hatches"))
    assert (zone["value"], zone["basis"], zone["since"], zone["choices"]) == ("2", "officer", entry.time, list("123"))
    assert (hatches["value"], hatches["basis"], hatches["choices"]) == ("closed", "signal", [])


def test_a_draft_is_judged_in_the_zone_that_she_is_in(barge):
    bench = enter(loaded(barge, SHUT), "zone", "2")
    loading, draft = bench.watch.loading, Declaration("draft", (LoadRow(**load_of(SIZE, 2.7, 2)),), 1.0)
    judged = judge_draft(bench.model, loading.levels, draft, False, loading.circumstances.values)
    assert (judged.now.verdict, judged.arrival.assessment.circumstances["zone"].value) == ("fail", "2")


def test_a_new_zone_voids_a_signature_though_she_still_passes(barge):
    bench = order(loaded(barge, SHUT, 2.0), SignDeparture("Master", "On the bench"))
    seen = bench.state["departure"]["seen"]
    assert enter(bench, "zone", "3").state["departure"]["signature"]["status"] == "valid"
    departure = enter(bench, "zone", "2").state["departure"]
    assert (now(bench, "zone"), departure["seen"] == seen) == (("2", "pass"), False)
    assert departure["signature"]["void_reason"] == "'Zone' has changed from 3 to 2"


def test_a_zone_whose_entry_is_made_void_is_unknown(barge):
    bench = enter(loaded(barge, SHUT, 2.0), "zone", "2")
    (entry,) = bench.logged("circumstance.set")
    data = {"void": True, "original": {"kind": entry.kind, "time": entry.time, "subject": "zone"}}
    bench.entries.append(Entry(0, stamp(bench.now.utc), "amendment", str(entry.seq), "", "Master", data, "", ""))
    bench.watch.learn(bench.entries[-1])
    for each in (bench, bench.restarted()):
        each.wait(1.5)
        assert (now(each, "zone"), each.state["stability"]["reason"]) == (
            (None, "not-assessed"),
            "Zone: not known. Enter it.",
        )


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("zone", "4", "expected one of 1, 2, 3"),
        ("zon", "2", "did you mean 'zone'"),
        ("hatches", "closed", "her sensors decide"),
    ],
)
def test_a_wrong_entry_is_refused(barge, name, value, message):
    bench = Bench(barge, SHUT, computes=False)
    with pytest.raises(InputError, match=message):
        enter(bench, name, value)
    assert bench.logged("circumstance.") == []


@pytest.mark.parametrize(("contact", "shown"), [(0, "open"), (None, None)])
def test_a_hatch_that_is_open_or_unknown_makes_her_type_c(barge, contact, shown):
    bench = loaded(barge, SHUT)
    assert (now(bench, "hatches"), criterion(bench, "safety-distance")["limit"]) == (("closed", "pass"), 0.3)
    bench.set({"door.H1.closed": contact})
    bench.wait(3)
    assert (now(bench, "hatches"), criterion(bench, "safety-distance")["limit"]) == ((shown, "fail"), 0.5)
    assert "Secure the cargo hatches, or correct the loading" in bench.alert("stability.criteria")["text"]
    bench.set({"door.H1.closed": 1})
    bench.wait(1.5)
    assert now(bench, "hatches") == ("closed", "pass")


def test_the_lever_follows_the_towline_and_holds_a_surge_for_ten_seconds(tug):
    bench = loaded(tug, {"towline.pull": 19.8 * G}, 1.5)
    assert now(bench, "towline_pull_t") == (20, "pass")
    assert criterion(bench, "area-ratio-20-now")["heeling_lever_m"] == pytest.approx(20 * 4 / 810, abs=1e-6)
    bench.set({"towline.pull": 45 * G})
    bench.set({"towline.pull": 10 * G})
    bench.wait(9, step_s=1)
    assert now(bench, "towline_pull_t") == (45, "fail")
    assert "Towline pull. Ease the towline" in bench.alert("stability.criteria")["text"]
    bench.wait(1)
    assert now(bench, "towline_pull_t") == (10, "pass")
    bench.wait(31, step_s=1)
    assert bench.alerts("stability") == {}


def test_a_changing_pull_neither_withdraws_the_verdict_nor_fills_the_logbook(tug):
    bench = loaded(tug, {"towline.pull": G}, 1.5)
    checks = len(bench.logged("stability.checked"))
    for pull_t in range(2, 6):
        bench.values["towline.pull"] = pull_t * G
        bench.hear({"towline.pull": [pull_t * G]})
        bench.do(None)
        assert (bench.state["stability"]["verdict"], bench.state["departure"]["computing"]) == ("pass", False)
        bench.set({})
    assert len(bench.logged("stability.checked")) == checks


def test_a_lost_pull_is_not_assessed_and_she_is_judged_at_her_greatest(tug):
    bench = loaded(tug, {"towline.pull": 5 * G}, 1.5)
    bench.set({"towline.pull": None})
    bench.wait(4)
    assert now(bench, "towline_pull_t") == (None, "not-assessed")
    assert criterion(bench, "area-ratio-20")["heeling_lever_m"] == pytest.approx(40 * 4 / 810, abs=1e-6)
    assert "stability.not-assessed" in bench.alerts()


def test_losing_the_pull_does_not_clear_its_alarm(tug):
    bench = loaded(tug, {"towline.pull": 45 * G}, 1.5)
    bench.set({"towline.pull": None})
    bench.wait(40, step_s=2)
    assert (now(bench, "towline_pull_t"), bench.alerts()["stability.criteria"]) == ((None, "not-assessed"), "alarm")


def test_a_tug_with_no_load_cell_is_judged_at_her_greatest_pull_alone(tmp_path):
    stability = loaded(tug_in(tmp_path), {}, 1.5).state["stability"]
    assert (stability["verdict"], stability["circumstances"]["towline_pull_t"]["text"]) == ("pass", "not measured")
    assert any("greatest steering pull" in each for each in stability["cautions"])
