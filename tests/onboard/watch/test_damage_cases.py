"""The damage cases on the watch, and in the departure check."""

import random

import pytest

from config.condition import LoadRow
from onboard.watch.departure.orders import ApplyDraft, Declaration, SignDeparture
from onboard.watch.flooding.jobs import Flood
from tests.support.box import cross_curves, csv, hydrostatics
from tests.support.damage import tank
from tests.support.flooding import COST, DRY, DamageBench, flooding_box
from tests.support.ships import box_load, written_ship

OPEN, SHUT = {"door.WT.closed": 0}, {"door.WT.closed": 1}
# With an end compartment lost, KM is 1.2 + 12² / (12 × 2.4) = 6.2 m and a little for her trim; intact it is 7 m.
TOP_HEAVY = box_load(2.0, 6.5)


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return flooding_box(tmp_path_factory.mktemp("box"))


@pytest.fixture
def bench(ship):
    return DamageBench(ship).apply()


def verdict(bench):
    damage = bench.state["damage"]
    return "computing" if damage["computing"] else damage["verdict"]


def test_closed_up_she_survives_every_case_on_departure_and_arrival(bench):
    assert bench.item() == ("pass", "All 6 cases are survived, on departure and on arrival.")
    assert [entry.data["verdict"] for entry in bench.logged("damage.checked")] == ["pass"]
    assert bench.alerts("damage.") == {}


def test_an_open_door_is_costed_and_sounds_only_once_it_is_left_open_at_sea(bench):
    bench.set({"mode.sea": 1})
    bench.set(OPEN)
    assert bench.state["damage"]["door_costs"] == [{"door": "WT", "lost": 2, "text": COST}]
    assert (bench.alerts("damage."), bench.item()[0]) == ({"damage.criteria": "caution"}, "fail")
    bench.wait(125, step_s=5)
    assert (bench.alerts("damage."), bench.alert("damage.criteria")["text"]) == (
        {"damage.criteria": "warning"},
        f"{COST}. Shut it.",
    )
    bench.settle(SHUT)
    assert (verdict(bench), bench.alerts("damage.")) == ("pass", {})


def test_an_unknown_door_counts_as_open(bench):
    bench.set({"door.WT.closed": None})
    bench.wait(10, step_s=2)
    assert (bench.state["doors"]["WT"]["state"], verdict(bench)) == ("unknown", "fail")


def test_an_open_door_that_joins_no_known_spaces_rules_out_a_pass(bench):
    bench.set({"door.RAMP.closed": 0})
    assert bench.item() == ("not-assessed", "All 6 cases are survived only once these are secured: RAMP.")


@pytest.mark.parametrize(
    "change",
    [lambda bench: bench.set(OPEN), lambda bench: bench.apply(TOP_HEAVY), lambda bench: bench.set({"tank.WB.fill": 6})],
)
def test_a_pass_for_other_doors_or_another_loading_is_withdrawn_at_once(bench, change):
    bench.surveys = False
    change(bench)
    assert (verdict(bench), bench.item()[0], bench.state["damage"]["worst"]) == ("computing", "not-assessed", [])


def test_a_failure_stands_while_the_next_is_computed_and_across_a_restart(bench):
    bench.apply(TOP_HEAVY)
    assert bench.alerts("damage.") == {"damage.criteria": "alarm"}
    bench.surveys = False
    assert bench.apply().alerts("damage.") == {"damage.criteria": "alarm"}
    assert bench.again().alerts("damage.") == {}
    assert len(bench.logged("alert.raised", "damage.criteria")) == 1


@pytest.mark.parametrize(("swing_pct", "most_loadings", "least_current"), [(0.9, 0, 1), (2.4, 5, 1), (20, 9, 0.1)])
def test_a_restless_gauge_costs_few_surveys(ship, swing_pct, most_loadings, least_current):
    bench, noise, current = DamageBench(ship, DRY | {"tank.WB.fill": 50}).apply(), random.Random(1), []
    levels = [50 + swing_pct * share for share in (-1, -0.5, 0, 0.5, 1)]
    bench.jobs.clear()
    for _ in range(150):
        bench.time_s += 2
        bench.set({"mode.sea": 1, "tank.WB.fill": noise.choice(levels)})
        current.append(verdict(bench) == "pass")
    assert len(bench.jobs) <= most_loadings
    assert sum(current) / len(current) >= least_current


def test_a_tank_that_is_slowly_drawn_is_followed_with_no_gap(ship):
    bench = DamageBench(ship, DRY | {"tank.WB.fill": 50}).apply()
    for step in range(1, 13):
        bench.time_s += 30
        bench.surveys = False
        bench.set({"tank.WB.fill": 50 - step})
        assert verdict(bench) == "pass"
        bench.surveys = True
        bench.set({})
    assert bench.jobs[-1].loading.gauged[0].volume_m3 == pytest.approx(0.38 * 48, abs=0.03 * 48)


def test_a_calculation_that_breaks_down_is_said_so_and_tried_again(bench):
    bench.surveys = False
    bench.set({"mode.sea": 1})
    bench.set(OPEN)
    bench.watch.damage.accept("cases", "The damage calculation has stopped.")
    bench.surveys = True
    bench.wait(55, step_s=5)
    assert (verdict(bench), bench.alerts("damage.")) == ("not-assessed", {"damage.not-assessed": "caution"})
    bench.wait(5, step_s=5)
    assert (verdict(bench), bench.alerts("damage.")) == ("fail", {"damage.criteria": "caution"})


def test_the_signed_entry_keeps_the_cases_and_a_failure_found_later_voids_it(bench):
    bench.order(SignDeparture("Master", "On the bench"))
    damage = bench.logged("departure.signed")[0].data["damage"]
    assert [{case["id"] for case in each["worst"]} for each in (damage, damage["arrival"])] == [
        {f"C{number}" for number in range(1, 7)}
    ] * 2
    bench.set(OPEN)
    assert bench.state["departure"]["signature"]["status"] == "valid"
    bench.surveys = False
    bench.apply(TOP_HEAVY).order(SignDeparture("Master", "No time to wait"))
    bench.surveys = True
    bench.set({})
    assert bench.state["departure"]["signature"]["void_reason"] == "she no longer meets the damage criteria"


def test_a_ship_whose_rules_bring_no_cases_is_not_held_back(tmp_path):
    bench = DamageBench(flooding_box(tmp_path, ship={"rules": ["is-general"]})).apply()
    bench.set({"mode.sea": 1} | OPEN)
    assert (bench.item(), bench.jobs, bench.alerts("damage.")) == (None, [], {})
    bench.set({"compartment.C3.level": 0.2})
    assert bench.item() == ("fail", "There is water in C3.")


@pytest.mark.parametrize(
    ("covers", "kg_m", "status"), [(True, 3, "pass"), (True, 5, "fail"), (False, 3, "not-assessed")]
)
def test_a_booklet_ship_keeps_to_her_limit_curve_and_says_so(tmp_path, covers, kg_m, status):
    files = {
        "hydrostatics.csv": hydrostatics(),
        "cross_curves.csv": cross_curves(),
        "stability_limits.csv": csv(("draught_m", "max_kg_m"), (1, 4), (4, 4)),
    }
    booklet = {name.removesuffix(".csv"): name for name in files}
    tables = {"hull": None, "booklet": booklet, "damage": {"in_limit_curve": covers}}
    bench = DamageBench(written_ship(tmp_path, files, ship={"rules": ["a265"]}, **tables), {})
    found, text = bench.apply(box_load(2.0, kg_m)).item()
    assert (found, "known by her booklet, so no damage is computed" in text) == (status, True)


def test_with_no_loading_or_an_unknown_tank_nothing_is_computed(ship):
    assert DamageBench(ship).item() == ("not-assessed", "No loading condition has been entered.")
    bench = DamageBench(ship, DRY | {"tank.WB.fill": None, "mode.sea": 1}).apply()
    bench.wait(10, step_s=5)
    assert (bench.item(), bench.jobs) == (("not-assessed", "The level is unknown in WB."), [])
    assert (bench.state["stability"]["verdict"], bench.alerts("damage.")) == (
        "pass",
        {"damage.not-assessed": "caution"},
    )


def test_water_that_comes_in_after_the_signing_voids_it(bench):
    bench.set({"compartment.C3.level": 0.2})
    bench.order(SignDeparture("Master", "It is being pumped"))
    assert bench.again().state["departure"]["signature"]["status"] == "valid"
    bench.set({"compartment.C2.level": 0.2})
    assert bench.state["departure"]["signature"]["void_reason"] == "there is water in C2"


def test_a_full_tank_that_goes_slack_withdraws_the_result(tmp_path):
    """It loses 1.5 t of her 1,550, and brings 6 × 12³ / 12 m⁴ of free surface: over half a metre of GM."""
    ship = flooding_box(tmp_path, tanks=[tank("WB", 32, 38, -6, 6, 0, 1)])
    bench = DamageBench(ship, DRY | {"tank.WB.fill": 99}).apply()
    assert verdict(bench) == "pass"
    bench.surveys = False
    bench.set({"tank.WB.fill": 97})
    assert verdict(bench) == "computing"


def test_a_failure_on_arrival_that_is_found_after_the_signing_voids_it(ship):
    """Her 49 t of ballast, 1 m above the keel, bring her KG down by 0.17 m: from over the 6.2 m of KM to under it."""
    bench = DamageBench(ship, DRY | {"tank.WB.fill": 100})
    bench.surveys = False
    rows = (LoadRow(**box_load(2.0, 6.1)), LoadRow(item="WB", consumed_t=49.0))
    bench.order(ApplyDraft("Mate", Declaration("voyage", rows, crew=8))).order(SignDeparture("Master", "No time"))
    bench.surveys = True
    bench.set({})
    assert (verdict(bench), bench.state["damage"]["arrival"]["verdict"], bench.item()[0]) == ("pass", "fail", "fail")
    assert bench.state["departure"]["signature"]["void_reason"].endswith("damage criteria on arrival")


def test_a_ship_with_water_in_her_is_not_said_to_survive_the_cases(bench):
    bench.set({"mode.sea": 1})
    bench.jobs.clear()
    bench.set({"compartment.C3.level": 0.2})
    assert (verdict(bench), bench.alerts("damage."), {type(job) for job in bench.jobs}) == ("not-assessed", {}, {Flood})
    assert bench.state["damage"]["reason"].startswith("There is water in C3")


def test_the_call_to_shut_a_door_ends_when_it_is_shut_though_no_cases_can_be_computed(bench):
    bench.set(OPEN)
    bench.set({"compartment.C3.level": 0.2})
    assert bench.alerts("damage.") == {"damage.criteria": "caution"}
    bench.settle(SHUT)
    assert bench.alerts("damage.") == {}


def test_a_door_that_leaks_counts_as_open(tmp_path):
    bench = DamageBench(flooding_box(tmp_path, leaks=True), DRY | {"door.WT.leak": 0}).apply()
    assert verdict(bench) == "pass"
    bench.set({"door.WT.leak": 1})
    assert (bench.state["doors"]["WT"]["state"], verdict(bench)) == ("secured", "fail")


def test_the_cases_follow_within_seconds_of_the_end_of_a_long_ballasting(ship):
    bench = DamageBench(ship).apply()
    for step in range(1, 41):
        bench.time_s += 3
        bench.set({"tank.WB.fill": 2 * step})
    assert verdict(bench) == "computing"
    bench.wait(6, step_s=3)
    assert verdict(bench) == "pass"


def test_a_result_that_comes_too_late_does_not_displace_one_that_holds(bench):
    bench.surveys = False
    bench.set({"tank.WB.fill": 30})
    bench.set({"tank.WB.fill": 0})
    bench.surveys = True
    bench.set({})
    assert verdict(bench) == "pass"
