"""Flooded equilibrium, against closed forms and an independent solver."""

import json
import math
from functools import cache

import pytest

from onboard.stability import Assessment, Flooding, InputError, Vessel
from onboard.stability.damage.subdivision import Subdivision
from tests.support.damage import door, loaded_box, row_of_spaces, space, subdivided_box, tank
from tests.support.ships import DATA, box_load, box_triangles, criterion_of, model_of

MIDDLE = row_of_spaces(0, 10, 25, 35, 50, 60)
vessel_of = cache(Vessel.load)


@pytest.mark.parametrize("path", sorted(DATA.glob("*/damaged/*.json")), ids=lambda path: path.stem)
def test_an_invented_ship_agrees_with_the_independent_solver(path):
    expected, folder = json.loads(path.read_text()), path.parents[1]
    vessel = vessel_of(folder / "ship.toml")
    found = vessel.flood(vessel.read_condition(folder / "conditions/departure.csv"), expected["flooded"]).to_dict()
    for key in ("draught_aft_m", "draught_mid_m", "draught_fwd_m", "trim_m", "heel_deg"):
        assert found[key] == pytest.approx(expected[key], abs=0.1 if key == "heel_deg" else 0.002), key
    for side, points in expected["gz"].items():
        levers = {point["heel_deg"]: point["gz_m"] for point in found["gz"][side]}
        assert [levers[each["heel_deg"]] for each in points] == pytest.approx([p["gz_m"] for p in points], abs=0.002)


def test_the_textbook_box_bilged_amidships(tmp_path):
    """40 × 6 m at 2 m has KM 2.5 m, so GM 0.6 m is KG 1.9 m."""
    vessel, condition = loaded_box(
        tmp_path,
        [space("HOLD", 15, 25)],
        [{"item": "Cargo", "mass_t": 472.0, "lcg_m": 20, "tcg_m": 0, "vcg_m": 1.9}],
        hull=box_triangles(0, 40, -3, 3, 0, 5),
        ship={"lpp_m": 40.0, "breadth_m": 6.0},
        lightship={"lcg_m": 20.0, "vcg_m": 1.9},
    )
    found = vessel.flood(condition, ["hold"])
    assert (type(found), isinstance(found, Assessment)) == (Flooding, True)
    assert (found.draught_mid_m, found.gm_m) == pytest.approx((2.667, 0.558), abs=5e-4)
    assert (found.trim_m, found.heel_deg, found.freeboard_m) == pytest.approx((0, 0, 5 - 8 / 3), abs=1e-4)
    assert found.floodwater_t == pytest.approx(10 * 6 * 8 / 3 * 1.025)


def test_permeability_counts_in_volume_and_waterplane(tmp_path):
    vessel, condition = loaded_box(tmp_path, [space("HOLD", 20, 40, permeability=0.6)], [box_load(2, 3)])
    found = vessel.flood(condition, ["HOLD"])
    gm_m = 1.25 + 12**2 / (12 * 2.5) - 3  # 48 m of her length is left.
    assert (found.draught_mid_m, found.gm_m) == pytest.approx((2.5, gm_m))
    heel = math.radians(10)
    assert found.gz["port"][4].gz_m == pytest.approx(math.sin(heel) * (gm_m + 2.4 * math.tan(heel) ** 2), abs=1e-4)


def test_a_wing_compartment_lists_her_as_the_wall_sided_formula_says(tmp_path):
    """What is left is a box 10 m broad, with G 1 m off its centreline."""
    vessel, condition = loaded_box(tmp_path, [space("WING", 0, 60, 4, 6)], [box_load(2, 0.5)])
    slope, bm_m = math.tan(math.radians(-vessel.flood(condition, ["WING"]).heel_deg)), 10**2 / (12 * 2.4)
    assert slope * (1.2 + bm_m - 0.5 + bm_m * slope**2 / 2) == pytest.approx(1, abs=1e-3)


def test_a_breached_tank_loses_its_contents_and_an_intact_one_keeps_its_buoyancy(tmp_path):
    rows = [box_load(2, 3), {"item": "T", "fill_pct": 100}]
    vessel, condition = loaded_box(tmp_path, MIDDLE, rows, tanks=[tank("T", 25, 35, -6, 6, 0, 1, density=2.0)])
    assert vessel.flood(condition, ["T"]).draught_mid_m == pytest.approx(2 + 0.95 * 120 / 720)
    assert vessel.flood(condition, ["C3"]).draught_mid_m == pytest.approx((1440 + 240 / 1.025 - 120) / 600)


def test_a_stage_of_flooding_has_one_free_surface(tmp_path):
    """Half of 288 m³ leaves her at 2.2 m with KG 2.782 m: GM is 3.773 m less 0.909 m, over a 0.1 m lever."""
    vessel, condition = loaded_box(tmp_path, MIDDLE, [box_load(2, 3, tcg_m=0.11)])
    slope = math.tan(math.radians(-vessel.flood(condition, ["C3"]).stages[2].heel_deg))
    assert slope * (2.864 + (5.4545 - 0.909) * slope**2 / 2) == pytest.approx(0.1, abs=2e-4)


@pytest.mark.parametrize(
    ("spaces", "kg_m", "said"),
    [(["C2", "C3", "C4"], 3, "She sinks"), (["C1", "C2"], 3, "She goes down by"), (["C3"], 8, "She capsizes")],
)
def test_loss_is_a_result(tmp_path, spaces, kg_m, said):
    vessel, condition = loaded_box(tmp_path, MIDDLE, [box_load(2, kg_m)])
    found = vessel.flood(condition, spaces)
    assert (found.verdict, found.heel_deg) == ("fail", None)
    assert found.reason.startswith(said)


def test_with_negative_gm_she_lolls(tmp_path):
    """GM is -0.3 m and BM 5 m."""
    vessel, condition = loaded_box(tmp_path, MIDDLE, [box_load(2, 6.5)])
    found = vessel.flood(condition, ["C3"])
    assert (found.verdict, found.heel_deg) == ("fail", pytest.approx(math.degrees(math.atan(0.12**0.5)), abs=0.01))


def test_water_passes_open_doors_and_the_nearest_is_shut_first(tmp_path):
    doors = [door("FAR", "C1", "C2"), door("NEAR", "C2", "C3"), door("DRY", "C4", "C5")]
    vessel, condition = loaded_box(tmp_path, MIDDLE, [box_load(2, 3)], doors=doors)
    found = vessel.flood(condition, ["C3"], open_doors=["FAR", "NEAR", "DRY"])
    assert (found.breached, found.flooded, found.verdict) == (("C3",), ("C1", "C2", "C3"), "fail")
    advice = [(each.door, each.keeps_dry, each.verdict) for each in found.shut_first]
    assert advice == [("NEAR", ("C1", "C2"), "pass"), ("FAR", (), "pass")]


def test_only_an_unprotected_opening_ends_the_curve(tmp_path):
    openings = [
        {"id": "HATCH", "point": [5.0, 6.0, 3.0], "kind": "weathertight"},
        {"id": "VENT", "point": [5.0, 6.0, 4.0]},
        {"id": "WET", "point": [30.0, 6.0, 2.6], "leads_to": "C3"},
    ]
    vessel, condition = loaded_box(tmp_path, MIDDLE, [box_load(2, 3)], downflooding=openings)
    found = vessel.flood(condition, ["C3"])
    assert found.flooding_angle_deg == pytest.approx(math.degrees(math.atan(1.6 / 6)), abs=0.01)
    assert (found.nearest_opening.id, found.nearest_opening.height_m) == ("HATCH", pytest.approx(0.6))


def test_an_opening_under_water_fails_and_floods_what_it_leads_to(tmp_path):
    openings = [{"id": "PIPE", "point": [30.0, 0.0, 2.2], "kind": "weathertight", "leads_to": "C4"}]
    vessel, condition = loaded_box(tmp_path, MIDDLE, [box_load(2, 3)], downflooding=openings)
    found = vessel.flood(condition, ["C3"])
    assert (found.flooded, criterion_of(found, "openings-passed").status) == (("C3", "C4"), "fail")


def test_water_at_a_level_is_a_slack_weight_until_the_sea_comes_in(tmp_path):
    model = model_of(subdivided_box(tmp_path, [space("HOLD", 25, 35, z0=1, permeability=0.5)]))
    ship = Subdivision(model)
    dry = Vessel(model).condition([box_load(2, 3)])
    water, wet = ship.water("HOLD", 0.6), ship.with_water(dry, {"HOLD": 0.6})
    assert (water.volume_m3, water.capacity_m3, water.vcg_m) == pytest.approx((36, 240, 1.3))
    assert model.assess(wet, 1.025).free_surface_m == pytest.approx(0.5 * 1440 / 1476)
    assert (ship.water("HOLD", 9).volume_m3, ship.water("HOLD", 9).fsm_tm) == pytest.approx((240, 0))
    assert ship.loaded(wet).flood(["HOLD"]).draught_mid_m == pytest.approx((1440 - 60) / 660)
    assert ship.with_water(wet, {"HOLD": 0.0}) == dry
    with pytest.raises(InputError, match="HOLD: expected a level"):
        ship.water("HOLD", math.nan)


def test_a_prepared_change_of_door_floats_nothing_anew(tmp_path, monkeypatch):
    cases = {"persons": 12, "cases": [{"id": "ONE", "flooded": ["C3"]}]}
    model = model_of(subdivided_box(tmp_path, MIDDLE, doors=[door("WT1", "C2", "C3")], damage=cases))
    survey = Subdivision(model).loaded(Vessel(model).condition([box_load(2, 3)]))
    survey.prepare()
    monkeypatch.delattr("onboard.stability.sweep.balance")
    assert [survey.assess(doors).cases[0].flooded for doors in (["WT1"], [])] == [("C2", "C3"), ("C3",)]


@pytest.mark.parametrize(
    ("compartments", "asked", "said"),
    [
        (MIDDLE, ["C33"], "no compartment or tank 'C33'.*C3"),
        (MIDDLE, "C3", "expected a list of ids"),
        ([space("A", 0, 31), space("B", 30, 60)], ["A"], r"A and B share 60\.00 m³"),
        ([space("A", 70, 80)], ["A"], r"compartments\[A\]: lies outside the hull"),
    ],
)
def test_bad_input_is_named(tmp_path, compartments, asked, said):
    vessel, condition = loaded_box(tmp_path, compartments, [box_load(2, 3)])
    with pytest.raises(InputError, match=said):
        vessel.flood(condition, asked)
