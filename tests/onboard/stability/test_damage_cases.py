"""The damage criteria and the verdict on a loading, on boxes whose figures can be worked out."""

import json
import math

import pytest

from onboard.stability import InputError, Vessel
from onboard.stability.damage import factors
from tests.support import box
from tests.support.damage import door, loaded_box, row_of_spaces, space, subdivided_box, tank
from tests.support.ships import DATA, DEPARTURE, box_load, changed_ship, checked_ship, criterion_of, written_ship

FIVE = row_of_spaces(0, 6, 25, 35, 54, 60)
TEN = row_of_spaces(*range(0, 61, 6))
LOAD = [box_load(2, 3)]


def approved(*flooded, **more):
    return {"persons": 100, "cases": [{"id": "ONE", "flooded": list(flooded)}], **more}


def sided_area(gm_m, bm_m, from_deg, to_deg):
    """Under a wall-sided curve."""
    start, end = (
        -gm_m * math.cos(heel) + bm_m / 2 * (1 / math.cos(heel) + math.cos(heel))
        for heel in map(math.radians, (from_deg, to_deg))
    )
    return end - start


def test_a265_asks_for_more_gm_as_freeboard_goes(tmp_path):
    """She floats at 3 m, so F1 is 2 m, and GM is 1.5 + 4 - 3 m."""
    vessel, condition = loaded_box(tmp_path, FIVE, [box_load(2.5, 3)], damage={"persons": 1000})
    found = vessel.flood(condition, ["C3"])
    gm = criterion_of(found, "gm")
    assert (gm.actual, gm.limit) == pytest.approx((2.5, 0.003 * 144 * 1000 / (1845 * 2)))
    assert criterion_of(found, "deck-freeboard").actual == pytest.approx(2)


def test_a265_allows_more_heel_only_with_adjacent_compartments_flooded(tmp_path):
    vessel, condition = loaded_box(tmp_path, TEN, LOAD)
    damages = (["C5"], ["C5", "C6"], ["C4", "C6"])
    assert [criterion_of(vessel.flood(condition, each), "heel").limit for each in damages] == [7, 12, 7]


def test_a265_cargo_permeability_follows_the_draught(tmp_path):
    spaces = [space("HOLD", 20, 40, permeability=0.6) | {"cargo": True}]
    vessel, condition = loaded_box(tmp_path, spaces, [box_load(2.2, 3)])
    share = 1 - 1.2 * 0.3 / 2.5 - 0.05 * 0.3 / 0.6
    assert vessel.flood(condition, ["HOLD"]).draught_mid_m == pytest.approx(2.2 * 60 / (60 - 20 * share))


def test_the_hsc_criteria_on_a_wall_sided_craft(tmp_path):
    """She floats at 2.4 m with BM 5 m and GM 3.2 m, and the vent goes under at 12°."""
    vent_m = 2.4 + 6 * math.tan(math.radians(12))
    vessel, condition = loaded_box(
        tmp_path,
        FIVE,
        LOAD,
        rules=["hsc", "hsc-multihull", "hsc-monohull"],
        ship={"carries": "passengers"},
        passengers={"max": 100, "crowding_moment_tm": 147.6},
        downflooding=[{"id": "VENT", "point": [30.0, 6.0, vent_m]}],
        damage={"embarkation": [[30.0, 6.0, 5.0]], "launching_moment_tm": 295.2},
    )
    found = vessel.flood(condition, ["C3"])
    wind_m = 120 * (60 * 3.1) * 2.5 / (9800 * 1476)
    expected = {
        "opening-height": (vent_m - 2.4, 1),
        "embarkation-freeboard": (2.6, 0),
        "inclination": (0, 10),
        "wind-heel": (math.degrees(wind_m / 3.2), 15),
        "range": (12, 10),
        "area": (sided_area(3.2, 5, 0, 12), 0.015 * 15 / 12),
        "residual-gz": (math.sin(math.radians(12)) * (3.2 + 2.5 * math.tan(math.radians(12)) ** 2), 0.24),
    }
    for name, figures in expected.items():
        criterion = criterion_of(found, name)
        assert (criterion.actual, criterion.limit) == pytest.approx(figures, rel=0.005, abs=1e-4), name
    lever_m = wind_m + 0.1
    heel_deg = math.degrees(lever_m / 3.2)
    area = sided_area(3.2, 5, heel_deg, 12) - lever_m * math.radians(12 - heel_deg)
    assert criterion_of(found, "residual-area").actual == pytest.approx(area, abs=1e-4)


def test_trim_counts_in_the_inclination_of_a_cargo_craft(tmp_path):
    vessel, condition = loaded_box(tmp_path, FIVE, LOAD, rules=["hsc"])
    found = vessel.flood(condition, ["C1"])
    criterion = criterion_of(found, "inclination")
    assert (criterion.actual, criterion.limit) == pytest.approx((math.degrees(math.atan(found.trim_m / 60)), 15))


def test_an_open_door_costs_the_cases_that_reach_it(tmp_path):
    """With 30 m flooded amidships she floats at 5.2 m, which is over her deck; with 15 m she has room."""
    cases = [{"id": name, "flooded": [name]} for name in ("AFT", "FORE", "TINY")]
    vessel, condition = loaded_box(
        tmp_path,
        [space("AFT", 15, 30, y0=-5.9), space("FORE", 30, 45, y0=-5.9), space("TINY", 0, 1)],
        [box_load(2.6, 2)],
        doors=[door("WT1", "AFT", "FORE"), {"id": "BOW", "kind": "shell-door"}],
        damage={"persons": 12, "cases": cases},
    )
    assert vessel.assess_damage(condition).verdict == "pass"
    found = vessel.assess_damage(condition, open_doors=["wt1"])
    assert [(case.flooded, case.verdict) for case in found.cases] == [
        *[(("AFT", "FORE"), "fail")] * 2,
        (("TINY",), "pass"),
    ]
    assert found.door_costs[0].text == "WT1 open: 2 of 3 damage cases are no longer survived"
    unplaced = vessel.assess_damage(condition, open_doors=["BOW"])
    assert (unplaced.verdict, unplaced.door_costs[0].lost) == ("not-assessed", None)


def test_a_tank_is_also_tried_at_permeability_0(tmp_path):
    """Losing the heavy liquid on her low side would right her."""
    rows = [*LOAD, {"item": "T", "fill_pct": 100}]
    tanks = [tank("T", 25, 35, 4, 6, 0, 2, density=3.0)]
    vessel, condition = loaded_box(tmp_path, FIVE, rows, tanks=tanks, damage=approved("T"))
    (case,) = vessel.assess_damage(condition).cases
    assert (case.kept_dry, case.heel_deg) == (("T",), pytest.approx(vessel.assess(condition).heel_deg, abs=0.02))


@pytest.mark.parametrize(("more_m", "verdict"), [(-0.003, "pass"), (0.003, "fail")])
def test_a_case_at_its_limit_is_told_right(tmp_path, more_m, verdict):
    """At 2.4 m KM is 6.2 m, and F1 is 0.2 B2, which asks for a GM of 0.075 m."""
    vessel, condition = loaded_box(tmp_path, FIVE, [box_load(2, 6.125 + more_m)], damage=approved("C3"))
    assert criterion_of(vessel.assess_damage(condition).cases[0], "gm").status == verdict


def test_the_list_of_cases_agrees_with_the_independent_solver(tmp_path):
    expected = [json.loads(path.read_text()) for path in sorted(DATA.glob("catamaran/damaged/*.json"))]
    cases = [{"id": each["flooded"][0], "flooded": each["flooded"]} for each in expected]
    vessel = Vessel.load(changed_ship(tmp_path, lambda ship: ship.update(damage={"cases": cases})))
    found = vessel.assess_damage(vessel.read_condition(DEPARTURE)).cases
    for case, wanted in zip(found, sorted(expected, key=lambda each: -abs(each["heel_deg"])), strict=True):
        assert case.heel_deg == pytest.approx(wanted["heel_deg"], abs=0.02)
        assert (case.trim_m, case.draught_mid_m) == pytest.approx(
            (wanted["trim_m"], wanted["draught_mid_m"]), abs=0.002
        )


def test_a_check_condition_that_differs_withdraws_a_pass(tmp_path):
    vessel = Vessel.load(checked_ship(tmp_path, gm_m=1.0))
    found = vessel.flood(vessel.read_condition(DEPARTURE), ["C7P"])
    assert {each.status for each in found.criteria} == {"not-assessed"}


def test_volume_that_belongs_to_no_space_is_not_assessed(tmp_path):
    vessel, condition = loaded_box(tmp_path, [*TEN[:4], space("PART", 24, 29.95), *TEN[5:]], LOAD)
    found = vessel.assess_damage(condition)
    assert found.verdict == found.cases[0].verdict == "not-assessed"
    assert "belongs to no compartment or tank" in found.reason


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({"rules": ["is-general"]}, "names neither hsc nor a265"),
        ({"damage": {"cases": [{"id": "ONE", "flooded": ["C3"]}]}}, "gives no damage.persons"),
        ({"rules": ["hsc"], "limits": {}, "damage": approved("C3")}, "gives no limits.wind_m_s"),
    ],
)
def test_what_is_lacking_is_named(tmp_path, tables, said):
    vessel, condition = loaded_box(tmp_path, FIVE, LOAD, **tables)
    found = vessel.assess_damage(condition)
    assert (found.verdict, said in found.reason) == ("not-assessed", True)


def test_her_arrival_must_survive_too(tmp_path):
    rows = [box_load(2, 6.3), {"item": "Stores", "mass_t": 200, "lcg_m": 30, "tcg_m": 0, "vcg_m": 0, "consumed_t": 200}]
    vessel, condition = loaded_box(tmp_path, FIVE, rows, damage=approved("C3"))
    found = vessel.assess_damage(condition)
    assert (found.cases[0].verdict, found.verdict) == ("pass", "fail")
    assert found.reason.startswith("On arrival")


@pytest.mark.parametrize(
    ("kg_m", "covers", "verdict"), [(3, True, "pass"), (3, False, "not-assessed"), (4.5, True, "fail")]
)
def test_a_booklet_ship_keeps_to_her_limit_curve(tmp_path, kg_m, covers, verdict):
    files = {"h.csv": box.hydrostatics(), "l.csv": box.csv(("draught_m", "max_kg_m"), (1, 4), (4, 4))}
    booklet = {"hydrostatics": "h.csv", "stability_limits": "l.csv"}
    vessel = Vessel.load(written_ship(tmp_path, files, hull=None, booklet=booklet, damage={"in_limit_curve": covers}))
    found = vessel.assess_damage(vessel.condition([box_load(2, kg_m)]))
    assert (found.verdict, found.cases, found.method) == (verdict, (), "booklet")
    assert "no damage is computed" in found.cautions[0]


def test_an_approved_case_must_name_her_spaces(tmp_path):
    with pytest.raises(InputError, match=r"damage.cases\[ONE\].flooded: no compartment or tank 'C9'"):
        Vessel.load(subdivided_box(tmp_path, FIVE, damage=approved("C9")))


def test_the_factors_of_the_indices():
    assert factors.required_index(100, 600) == pytest.approx(0.6)
    assert [factors.position_factor(*ends, 100) for ends in ((0, 10), (60, 70))] == pytest.approx([0.48, 1.2])
    assert [factors.extent_factor(span, 100) for span in (10, 30)] == pytest.approx([0.0384, 0.2356])
    assert factors.extent_factor(20, 246) == pytest.approx(0.8 * 0.0384)
    assert factors.of_group([0, 10, 20, 30], lambda span: factors.extent_factor(span, 100)) == pytest.approx(0.0164)
    shares = ((0.08, 0.1), (0.14, 0.3), (0.01, 0.1))
    assert [factors.wing_factor(*each) for each in shares] == pytest.approx([0.36, 0.76, 0.74])
    assert factors.survival_factor(0.04, 0, 0.25) == pytest.approx(0.49)
    assert factors.simplified_survival_factor(16.75, 0.05, 8, 0.004) == pytest.approx(0.5 * 2.58 * 0.2)


def test_the_indices_of_a_box_that_survives_one_compartment_amidships(tmp_path):
    """Her ends are solid, and her limit curve keeps her stiff, so s is 1 wherever she floats.

    Flooding the 40 m between sinks her. Each end has p 0.0952, and they have a of 0.533 and 1.2.
    """
    spaces = [space("A", 0, 10, permeability=0.0), space("B", 10, 50), space("C", 50, 60, permeability=0.0)]
    path = subdivided_box(tmp_path, spaces, booklet={"stability_limits": "l.csv"})
    (tmp_path / "l.csv").write_text(box.csv(("draught_m", "max_kg_m"), (1, 2), (4, 2)))
    vessel = Vessel.load(path)
    found = vessel.assess_damage(vessel.condition(LOAD), indices=True)
    attained = (4.46 / 36 - 6.2 / 216) * (0.4 * 4 / 3 + 1.2)
    indices = found.indices
    assert (indices.attained, indices.simplified, indices.required) == pytest.approx(
        (attained, attained, 1 - 1000 / 1840)
    )
    assert (criterion_of(found, "index").status, indices.ratio_pct) == ("fail", None)


def test_amax_is_a_at_the_kg_where_the_worst_case_just_has_s_of_1(tmp_path):
    spaces = [space("A", 0, 25, permeability=0.0), space("B", 25, 35), space("C", 35, 60, permeability=0.0)]
    vessel, condition = loaded_box(tmp_path, spaces, [box_load(2.5, 5.6)], damage=approved("B", compartment_standard=1))
    indices = vessel.assess_damage(condition, indices=True).indices
    end, middle, pair = 1.072 * 25 / 60 - 0.086, 4.46 / 36 - 6.2 / 216, 1.072 * 35 / 60 - 0.086
    most = end * 0.4 * (1 + 50 / 60 + 3) + middle * 0.4 * (2.5 + 25 / 60) + (pair - end - middle) * 0.4 * 5
    assert indices.simplified_max == pytest.approx(most)
    assert indices.ratio_pct == pytest.approx(100 * indices.simplified / most)
    assert indices.ratio_pct < 100
