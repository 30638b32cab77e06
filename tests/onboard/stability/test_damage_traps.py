"""Damages that look survived to a calculation that stops short."""

import math

import numpy as np
import pytest

from onboard.stability import Vessel
from onboard.stability.damage.stages import WorstStage
from tests.support import box
from tests.support.damage import door, loaded_box, row_of_spaces, space, subdivided_box
from tests.support.ships import box_load, box_triangles, criterion_of

FIVE = row_of_spaces(0, 6, 25, 35, 54, 60)
LOAD = [box_load(2, 3)]


def approved(*flooded, **more):
    return {"persons": 12, "cases": [{"id": "ONE", "flooded": list(flooded)}], **more}


def only_case(folder, spaces, rows, open_doors=(), **tables):
    vessel, condition = loaded_box(folder, spaces, rows, **tables)
    (case,) = vessel.assess_damage(condition, open_doors=open_doors).cases
    return case


def test_a_long_double_bottom_does_not_excuse_the_deck_above_it(tmp_path):
    """She goes down by the head with her forepeak dry, and its deck under water."""
    spaces = [space("DB", 0, 60, z1=0.1), space("HOLD", 45, 55, z0=0.1), space("PEAK", 55, 60, z0=0.1)]
    case = only_case(tmp_path, spaces, [box_load(2.75, 2)], damage=approved("DB", "HOLD"))
    stem_m = (5 - case.draught_mid_m + case.trim_m / 2) * math.cos(math.atan(case.trim_m / 60))
    deck = criterion_of(case, "deck-freeboard")
    assert (deck.status, deck.actual) == ("fail", pytest.approx(stem_m, abs=0.002))


def test_a_deck_that_is_all_in_way_of_the_damage_is_not_assessed(tmp_path):
    spaces = [space("HOLD", 25, 35, z1=4), space("GARAGE", 0, 60, z0=4)]
    case = only_case(tmp_path, spaces, LOAD, damage=approved("HOLD", "GARAGE"))
    assert (case.verdict, "damage.bulkhead_deck_m" in case.reason) == ("not-assessed", True)


@pytest.mark.parametrize("y_m", [6.0, -6.0])
def test_a_craft_that_lolls_is_judged_lying_to_either_side(tmp_path, y_m):
    """At 2.4 m GM is -0.05 m and BM 5 m, so the tangent of her loll is the root of 0.02."""
    hatch = {"id": "HATCH", "point": [30.0, y_m, 4.0], "kind": "weathertight"}
    case = only_case(tmp_path, FIVE, [box_load(2, 6.25)], rules=["hsc"], downflooding=[hatch], damage=approved("C3"))
    height = criterion_of(case, "opening-height")
    assert (height.status, height.actual) == ("fail", pytest.approx((1.6 - 6 * 0.02**0.5) / 1.02**0.5, abs=0.01))


@pytest.mark.parametrize("y_m", [6.0, -6.0])
def test_an_opening_that_goes_under_only_while_she_lolls_on_the_way(tmp_path, y_m):
    """She ends upright at 3 m with GM 0.1 m. A quarter of the water leaves her at 2.25 m with GM -0.16 m.

    She is wall-sided to 7.1°, with no lever yet, and the hatch goes under at 7.2°.
    """
    hatch = {"id": "HATCH", "point": [10.0, y_m, 3.01], "kind": "weathertight"}
    spaces = [space("HOLD", 20, 40)]
    case = only_case(tmp_path, spaces, [box_load(2, 5.4)], downflooding=[hatch], damage=approved("HOLD"))
    assert (case.verdict, case.governing.id) == ("fail", "progressive-flooding")


def test_the_range_to_her_high_side_ends_where_an_opening_goes_under_before_she_is_upright(tmp_path):
    """What is left is a box 10 m broad at 2.4 m, which heels about y = -1 m. The vent is at sea level at 5° to port."""
    vent = {"id": "VENT", "point": [30.0, -6.0, 2.4 - 5 * math.tan(math.radians(5))]}
    tables = {"rules": ["hsc", "hsc-monohull"], "downflooding": [vent]}
    vessel, condition = loaded_box(tmp_path, [space("WING", 0, 60, 4, 6)], [box_load(2, 0.5)], **tables)
    found = vessel.flood(condition, ["WING"])
    least = criterion_of(found, "range")
    assert (least.side, least.actual) == ("starboard", pytest.approx(-found.heel_deg - 5, abs=0.06))


WINGS = [space("P1", 20, 24, 2, 6), space("P2", 24, 38, 2, 6), space("S", 20, 38, -6, -2)]


def test_water_that_is_part_way_through_the_doors_is_judged(tmp_path):
    """One small wing is survived, and so is the same flooding on both sides. All of one side is not."""
    doors = [door("ALONG", "P1", "P2"), door("ACROSS", "P2", "S")]
    vessel, condition = loaded_box(tmp_path, WINGS, [box_load(2, 4)], doors=doors, damage=approved("P1"))
    assert [vessel.flood(condition, each).verdict for each in (["P1"], ["P1", "P2", "S"])] == ["pass", "pass"]
    found = vessel.assess_damage(condition, open_doors=["ALONG", "ACROSS"])
    assert (found.verdict, found.cases[0].kept_dry) == ("fail", ("S",))
    assert [cost.lost for cost in found.door_costs] == [("ONE",), ()]


def test_many_open_doors_are_also_tried_to_one_side_only(tmp_path):
    wings = [
        each
        for prefix, y0, y1 in (("P", 2, 6), ("S", -6, -2))
        for each in row_of_spaces(*range(21, 40, 3), prefix=prefix, y0=y0, y1=y1)
    ]
    doors = [door(f"TO-{each['id']}", "LOBBY", each["id"]) for each in wings]
    spaces, ids = [space("LOBBY", 29, 31, -2, 2), *wings], [each["id"] for each in doors]
    vessel, condition = loaded_box(tmp_path, spaces, [box_load(2, 4.5)], doors=doors, damage=approved("LOBBY"))
    assert vessel.flood(condition, [each["id"] for each in spaces]).verdict == "pass"
    assert vessel.assess_damage(condition, open_doors=ids).verdict == "fail"


def test_two_doors_in_one_bulkhead_each_cost_the_case(tmp_path):
    doors = [door("A", "P1", "P2"), door("B", "P1", "P2")]
    vessel, condition = loaded_box(tmp_path, WINGS, [box_load(2, 4)], doors=doors, damage=approved("P1"))
    assert [cost.lost for cost in vessel.assess_damage(condition, open_doors=["A", "B"]).door_costs] == [("ONE",)] * 2


def test_a_door_is_not_said_to_cost_nothing_where_its_cases_are_not_assessed(tmp_path):
    cases = [{"id": "SINKS", "flooded": ["C2", "C3", "C4"]}, {"id": "PEAK", "flooded": ["LOCKER"]}]
    tables = {"rules": ["hsc"], "limits": {}, "damage": {"cases": cases}, "doors": [door("WT1", "LOCKER", "C5")]}
    vessel, condition = loaded_box(tmp_path, [*FIVE[1:], space("LOCKER", 0, 6)], LOAD, **tables)
    assert vessel.assess_damage(condition, open_doors=["WT1"]).door_costs[0].lost is None


@pytest.mark.parametrize("key", ["emergency_equipment", "escape_routes"])
def test_what_the_evacuation_needs_must_be_above_water_or_in_an_intact_space(tmp_path, key):
    """She floats at 2.4 m. The point in C2 is deeper, and dry."""
    damage = approved("C3", **{key: [[30.0, 0.0, 2.0], [10.0, 0.0, 0.0]]})
    case = only_case(tmp_path, FIVE, LOAD, rules=["hsc"], damage=damage)
    assert (case.verdict, case.governing.id) == ("fail", key.replace("_", "-"))
    assert case.governing.actual == pytest.approx(-0.4, abs=0.001)


def test_what_is_not_judged_is_said(tmp_path):
    tables = {"rules": ["hsc", "a265"], "ship": {"carries": "passengers"}, "damage": approved("C3", category="B")}
    vessel, condition = loaded_box(tmp_path, FIVE, [box_load(2.6, 3)], **tables)
    said = " ".join(vessel.assess_damage(condition).cautions)
    assert all(each in said for each in ("2.6.12.4", "2.13.1.2", "2.13.2", "reg. 2(b)(ii), 3", "deeper than"))


@pytest.mark.parametrize(("draught_m", "kg_m", "annex"), [(1, 8, "annex 7"), (2, 3, "annex 8")])
def test_a_craft_that_names_no_annex_takes_that_of_table_2_3_4(tmp_path, draught_m, kg_m, annex):
    """GM is 4.5 m and 4 m. Her GZ peaks before 25° only when she is light and her bilge comes out at 9.5°."""
    vessel, condition = loaded_box(tmp_path, [space("LOCKER", 29, 30)], [box_load(draught_m, kg_m)], rules=["hsc"])
    assert annex in criterion_of(vessel.flood(condition, ["LOCKER"]), "stage-gz").clause


def test_a_long_ship_must_survive_the_loss_of_her_forepeak_and_the_next(tmp_path):
    """Ls is 120 m, so the damage of regulation 5 is 6.6 m long. Only the two forward compartments take water."""
    spaces = [space("A", 0, 110, permeability=0.0), space("B", 110, 116), space("PEAK", 116, 120)]
    tables = {"ship": {"lpp_m": 120.0}, "lightship": {"lcg_m": 60.0}, "booklet": {"stability_limits": "l.csv"}}
    path = subdivided_box(tmp_path, spaces, hull=box_triangles(0, 120, -6, 6, 0, 5), **tables)
    (tmp_path / "l.csv").write_text(box.csv(("draught_m", "max_kg_m"), (1, 2), (4, 2)))
    vessel = Vessel.load(path)
    found = vessel.assess_damage(vessel.condition([box_load(4, 2, lcg_m=60)]), indices=True)
    spacing = criterion_of(found, "forepeak-spacing")
    assert (spacing.status, spacing.actual, spacing.limit) == ("fail", pytest.approx(6), pytest.approx(6.6))
    assert criterion_of(found, "forepeak-s").actual == pytest.approx(1)
    assert not [each for each in found.cautions if "--indices" in each]


def test_the_list_gives_a_true_figure_or_none(tmp_path):
    tables = {"rules": ["hsc", "hsc-monohull", "hsc-multihull"], "damage": approved("P2")}
    vessel, condition = loaded_box(tmp_path, WINGS, LOAD, **tables)
    full = vessel.flood(condition, ["P2"])
    listed = [each for each in vessel.assess_damage(condition).cases[0].criteria if each.limit is not None]
    for each in listed:
        (exact,) = (one for one in full.criteria if (one.id, one.clause) == (each.id, each.clause))
        assert each.status == exact.status
        assert each.actual is None or each.actual == pytest.approx(exact.actual, rel=0.005, abs=0.001), each.id
    assert {each.id for each in listed if each.actual is None} == {"stage-gz", "stage-range"}


@pytest.mark.parametrize(
    ("levers_m", "vent_deg", "bounds"),
    [
        ([-0.5, -0.3, -0.1, 0.1, 0.2, 0.4], 30, (2, 0.4, 12)),
        ([-0.5, -0.3, -0.1, 0.005, 0.2, 0.4], 30, (6, 0.4, 8)),
        ([-0.5, -0.3, -0.1, 0.1, 0.2, 0.4], 10, (2, 0.2, 4)),
        ([-0.5, -0.3, -0.1, 0.1, 0.2, 0.4], 1, None),
        ([-0.5, -0.3, 0.1, -0.1, 0.2, 0.4], 30, None),
        ([-0.5, -0.3, -0.1, 0.1, 0.2, math.nan], 30, None),
    ],
)
def test_a_stage_is_bounded_by_the_heels_that_were_solved(levers_m, vent_deg, bounds):
    table = np.column_stack([[-14, -6, -2, 2, 6, 14], levers_m, np.zeros((6, 2))])
    vent = np.array([[0, -1, math.tan(math.radians(vent_deg))]])
    found = WorstStage.bounded_by(table, vent, vent)
    assert (found and (found.heel_deg, found.greatest_gz_m, found.range_deg)) == bounds


@pytest.mark.parametrize(("permeability", "is_named"), [(0.59, True), (0.6, False)])
def test_a_permeability_below_any_in_the_rules_is_pointed_out(tmp_path, permeability, is_named):
    vessel, condition = loaded_box(tmp_path, row_of_spaces(0, 30, 60, permeability=permeability), [box_load(2.0, 3.0)])
    assert ("permeability of C1, C2 is under 0.60" in " ".join(vessel.flood(condition, ["C1"]).cautions)) == is_named
