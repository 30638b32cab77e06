"""The inland criteria that the worked examples leave out, for a box of 60 × 9 × 3 m in fresh water.

At 2 m she displaces 1080 t, KM is 4.375 m, and her deck edge goes under at atan(1/4.5).
"""

import math

import pytest

from onboard.stability import InputError, Vessel
from tests.support.box import csv
from tests.support.sets import G, atan_deg, ids, in_fresh_water, inland_ship, load_of, outcome
from tests.support.ships import criterion_of

SIZE = (60, 9, 3)
DECK_EDGE_DEG = atan_deg(1 / 4.5)
COAMINGS = {"coamings": [[30, 3.5, 3.4]]}
TURNS = {"full_speed_km_h": 18.0, "turning_coefficient": 0.3}
HOLD = {"holds": [{"length_m": 40.0, "breadth_m": 4.0}], "container_method": "A"}


def near(figure):
    return pytest.approx(figure, rel=0.001, abs=1e-6)


def judged(folder, inland, draught_m=2.0, kg_m=3.0, size=SIZE, tcg_m=0.0, told=None, **more):
    path = inland_ship(folder, size, inland, **more)
    return in_fresh_water(path, [load_of(size, draught_m, kg_m, tcg_m=tcg_m)], **told or {})


def per_degree_knm(kg_m):
    return 0.1712 * 1080 * (4.375 - kg_m)


@pytest.mark.parametrize(
    ("inland", "length_m", "least_m"),
    [
        ({"zone": 1}, 25, 0.250),
        ({"zone": 1}, 45, 0.390),
        ({"zone": 1}, 85, 0.570),
        ({"zone": 2}, 35, 0.275),
        ({"zone": 2}, 55, 0.340),
        ({"zone": 1, "type": "B"}, 35, 0.215),
        ({"zone": 1, "type": "B"}, 55, 0.375),
        ({"zone": 2, "type": "B"}, 35, 0.190),
        ({"zone": 2, "flush_deck": True}, 60, 0.220),
        ({"zone": 1, "lowest_coaming_m": 0.2}, 60, 0.670),
        ({"zone": 2, "lowest_coaming_m": 0.1}, 60, 0.390),
        ({"zone": 2, "lowest_coaming_m": 0.9}, 60, 0.340),
        ({"zone": 3}, 60, 0.150),
        ({"zone": 2, "type": "C", "zone_2": {"open_freeboard_m": 0.62}, **COAMINGS}, 60, 0.620),
    ],
)
def test_the_least_freeboard(tmp_path, inland, length_m, least_m):
    size = (length_m, 9, 3)
    vessel = Vessel.load(inland_ship(tmp_path, size, inland))
    for spare_m, status in ((0.002, "pass"), (-0.002, "fail")):
        found = vessel.assess(vessel.condition([load_of(size, 3 - least_m - spare_m, 2)]), water_density_t_m3=1)
        assert outcome(found, "freeboard") == (near(least_m + spare_m), near(least_m), status)


@pytest.mark.parametrize(
    ("inland", "criterion_id", "top_m", "least_m"),
    [
        ({"zone": 3}, "safety-distance", 3.2, 0.3),
        ({"zone": 3, "type": "C", **COAMINGS}, "safety-distance", 3.2, 0.5),
        ({"zone": 2}, "safety-distance", 3.2, 0.6),
        ({"zone": 2, "type": "C", **COAMINGS}, "safety-distance", 3.2, 0.6),
        ({"zone": 2, "type": "C", **COAMINGS}, "hold-safety-distance", 3.4, 1.0),
        ({"zone": 1, "zone_1": {"safety_distance_m": 0.9}}, "safety-distance", 3.2, 0.9),
        (
            {"zone": 1, "type": "C", "zone_1": {"open_safety_distance_m": 1.3}, **COAMINGS},
            "hold-safety-distance",
            3.4,
            1.3,
        ),
        (
            {"zone": 2, "type": "C", "zone_2": {"open_freeboard_and_coaming_m": 1.1}, **COAMINGS},
            "freeboard-and-coaming",
            3.4,
            1.1,
        ),
        ({"zone": 1, "scuttles": [[20, 4.5, 2.6]]}, "scuttle-height", 2.6, 0.3),
    ],
)
@pytest.mark.parametrize(("spare_m", "status"), [(0.002, "pass"), (-0.002, "fail")])
def test_the_heights_above_the_water(tmp_path, inland, criterion_id, top_m, least_m, spare_m, status):
    found = judged(tmp_path, inland, top_m - least_m - spare_m, 2, opening_z=3.2)
    assert outcome(found, criterion_id) == (near(least_m + spare_m), least_m, status)


def test_a_list_takes_from_the_safety_distance(tmp_path):
    slope = 0.1  # A wall side lists so with G this far off.
    found = judged(tmp_path, {"zone": 2}, tcg_m=slope * (1.375 + 3.375 / 2 * slope**2))
    assert outcome(found, "safety-distance") == (near(0.55 / math.hypot(1, slope)), 0.6, "fail")


@pytest.mark.parametrize(("zone", "status"), [(2, "fail"), (3, "pass")])
def test_each_zone_has_its_load_line_and_must_be_on_her_certificate(tmp_path, zone, status):
    lines = {"zone_2": {"max_draught_m": 1.9}, "zone_3": {"max_draught_m": 2.1}, "certified_zones": [3]}
    found = judged(tmp_path, lines, told={"zone": zone})
    assert outcome(found, "zone-draught") == (near(2), 1.9 if zone == 2 else 2.1, status)
    assert criterion_of(found, "zone").status == status


def test_open_hatches_make_her_type_c_and_let_water_in_at_the_coamings(tmp_path):
    inland = {"coamings": [[30, 4.4, 3.0]]}
    closed, opened = (
        judged(tmp_path, inland, 2.6, told={"hatches": each}, opening_z=3.5) for each in ("closed", "open")
    )
    assert outcome(closed, "safety-distance") == (near(0.4), 0.3, "pass")
    assert outcome(opened, "safety-distance") == (near(0.4), 0.5, "fail")
    assert any("judged as type C, not A" in each for each in opened.cautions)


def test_an_open_hold_sets_the_critical_angle(tmp_path):
    inland = {"coamings": [[30, 4.0, 2.5]]}
    for hatches, angle_deg in (("closed", DECK_EDGE_DEG), ("open", atan_deg(0.5 / 4))):
        found = judged(tmp_path, inland, told={"hatches": hatches})
        assert outcome(found, "weather")[0] == near(per_degree_knm(3) / 2 * angle_deg)


@pytest.mark.parametrize(
    ("inland", "angle_deg"),
    [
        ({}, atan_deg(0.8 / 4.5)),
        ({"bilge_radius_m": 0.5}, atan_deg((0.8 - 0.1464) / (4.5 - 0.1464))),
        ({"permissible_angle_deg": 6.0}, 6),
    ],
)
def test_a_light_vessel_is_limited_by_her_bilge_or_her_authority(tmp_path, inland, angle_deg):
    gm_m = 0.4 + 81 / 9.6 - 3
    assert outcome(judged(tmp_path, inland, 0.8), "weather")[0] == near(0.0856 * 432 * gm_m * angle_deg)


def test_a_list_takes_from_the_moment_that_she_can_bear(tmp_path):
    found = criterion_of(judged(tmp_path, {}, tcg_m=0.1), "weather")
    left_deg = DECK_EDGE_DEG - math.degrees(0.1 / 1.375)
    assert (found.actual, found.side) == (near(per_degree_knm(3) / 2 * left_deg), "port")


def test_no_gm_fails(tmp_path):
    found = judged(tmp_path, {"zone": 1}, kg_m=4.4)
    assert outcome(found, "gm") == (near(-0.025), 0, "fail")
    assert [outcome(found, each)[2] for each in ("weather", "weather-rolling")] == ["fail", "fail"]


def test_in_zone_1_she_may_roll_past_her_deck_edge_but_not_past_her_coamings(tmp_path):
    """At 1.5 m the waterline runs through the middle of her section. GM is 2.25 m, and she rolls 0.75 × 11.8°."""
    n1 = 9 * 2.25 / (3 * 810 ** (1 / 3))
    m = 0.66 * (1.38 + (n1 - 0.5) / 0.25 * 0.56) / 1.5 * 0.87
    roll = math.radians(0.75 * (10 + (m - 0.6) * 15))
    coaming = math.atan(1.4 / 4.5)

    def stored(heel):
        return 2.25 * (1 - math.cos(heel)) + 4.5 / 2 * (1 / math.cos(heel) + math.cos(heel) - 2)

    def borne_knm(inland):
        return outcome(judged(tmp_path, {"zone": 1} | inland, 1.5, opening_z=4.0), "weather-rolling")[0]

    assert borne_knm({"coamings": [[30, 4.5, 2.9]]}) == near(
        G * 810 * (stored(coaming) - stored(roll)) / (coaming + roll)
    )
    deck_edge = math.atan(1.5 / 4.5)
    assert borne_knm({}) > 1.2 * G * 810 * (stored(deck_edge) - stored(roll)) / (deck_edge + roll)


def test_an_exempt_vessel_has_no_weather_criterion_and_says_so(tmp_path):
    found = judged(tmp_path, {"weather_exempt": True})
    assert "weather" not in ids(found)
    assert any("exempts her" in each for each in found.cautions)


@pytest.mark.parametrize(("kg_m", "status"), [(4.25, "pass"), (4.26, "fail")])
def test_a_cargo_vessel_with_high_windage_bears_a_steady_wind(tmp_path, kg_m, status):
    found = judged(tmp_path, {"zone": 2}, kg_m=kg_m, profile_z=8)  # 360 m², centred 3 m up.
    borne_knm = per_degree_knm(kg_m) * 0.8 * DECK_EDGE_DEG
    assert outcome(found, "static-wind") == (near(borne_knm), near(0.318 / 2 * 360 * 4), status)


def test_low_windage_and_a_small_engine_bring_no_further_criteria(tmp_path):
    found = judged(tmp_path, {"power_kw": 900.0, "max_displacement_t": 1200.0}, profile_z=6)
    assert (found.verdict, {"static-wind", "turning-heel"} & set(ids(found))) == ("pass", set())


@pytest.mark.parametrize(("kg_m", "status"), [(4.0, "pass"), (4.2, "fail")])
def test_a_powerful_vessel_is_judged_in_a_turn(tmp_path, kg_m, status):
    found = judged(tmp_path, {"power_kw": 901.0, "max_displacement_t": 1200.0, **TURNS}, kg_m=kg_m)
    turning_knm = 0.3 * 1080 * 25 * (kg_m - 1) / 60
    assert outcome(found, "turning-heel") == (
        near(turning_knm / per_degree_knm(kg_m)),
        near(0.8 * DECK_EDGE_DEG),
        status,
    )


@pytest.mark.parametrize(("crowding_tm", "status"), [(150.0, "pass"), (312.0, "fail")])
def test_passengers_in_a_turn_and_in_wind_may_heel_her_to_12_degrees(tmp_path, crowding_tm, status):
    found = judged(tmp_path, TURNS, ship={"carries": "passengers"}, passengers={"crowding_moment_tm": crowding_tm})
    further_knm = {"crowding-turning-heel": 0.3 * 1080 * 25 * 2 / 60, "crowding-wind-heel": 0.089 * 60 * 1.5}
    for criterion_id, moment_knm in further_knm.items():
        assert outcome(found, criterion_id) == (near((G * crowding_tm + moment_knm) / per_degree_knm(3)), 12, status)


def test_seats_hold_a_passenger_every_45_cm(tmp_path):
    crowds = {"crowds": [{"seat_length_m": 90.0, "off_centre_m": 4.0}]}
    found = judged(tmp_path, crowds, 1.5, ship={"carries": "passengers"})
    assert outcome(found, "crowding-heel") == (near(G * 200 * 0.075 * 4 / (0.1712 * 810 * 2.25)), 10, "pass")


@pytest.mark.parametrize(
    ("figures", "pull_kn", "status"),
    [
        ({"bollard_pull_t": 40.0}, 40 * G, "pass"),
        ({"bollard_pull_t": 50.0}, 50 * G, "fail"),
        ({"nozzles": False, "power_kw": 2500.0}, 400, "pass"),
        ({"nozzles": True, "power_kw": 2500.0}, 500, "fail"),
    ],
)
def test_a_tug_bears_the_wind_and_her_pull(tmp_path, figures, pull_kn, status):
    found = judged(tmp_path, {"service": "tug", "towing_point_z_m": 5.0, **TURNS} | figures)
    heeling_knm = 0.178 * 60 * 0.5 + 1.1 * pull_kn * 3
    assert outcome(found, "towing") == (near(per_degree_knm(3) / 2 * DECK_EDGE_DEG), near(heeling_knm), status)


def test_a_tug_under_30_t_pulls_less_for_her_power(tmp_path):
    tug = {"service": "tug", "towing_point_z_m": 1.6, "nozzles": False, "power_kw": 100.0, **TURNS}
    found = judged(tmp_path, tug, 0.6, 0.9, size=(10, 4, 1.6))
    assert outcome(found, "towing")[1] == near(0.178 * 10 * 0.5 + 1.1 * 13 * 1)


@pytest.mark.parametrize(("kg_m", "status"), [(3.9, "pass"), (4.05, "fail")])
def test_a_tug_in_a_gust_and_a_turn_swings_to_twice_her_steady_heel(tmp_path, kg_m, status):
    found = judged(tmp_path, {"service": "tug", **TURNS}, kg_m=kg_m)
    heel_deg = 2 * (0.178 * 60 * 0.5 + 0.3 * 1080 * 25 * (kg_m - 1) / 60) / per_degree_knm(kg_m)
    assert outcome(found, "tug-heel") == (near(heel_deg), near(DECK_EDGE_DEG), status)


def test_a_tug_may_never_heel_beyond_15_degrees(tmp_path):
    assert outcome(judged(tmp_path, {"service": "tug", **TURNS}, 1.5), "tug-heel")[1] == 15


def three_levers_m(kg_m, speed_m_s):
    return 0.04 * speed_m_s**2 / 60 * (kg_m - 1) + 0.025 * 60 / 1080 * 1.5 + 0.015 / 1080 * 4 * 40 * (4 - 0.55 * 2)


@pytest.mark.parametrize(("kg_m", "status"), [(3.87, "pass"), (3.88, "fail")])
def test_secured_containers_need_half_a_metre_of_gm(tmp_path, kg_m, status):
    found = judged(tmp_path, {"containers": "secured", **HOLD, **TURNS}, kg_m=kg_m)
    assert outcome(found, "secured-container-gm") == (near(4.375 - kg_m), 0.5, status)


@pytest.mark.parametrize(("opening_m", "status"), [(0.5, "pass"), (0.4, "fail")])
def test_secured_containers_may_put_no_opening_under(tmp_path, opening_m, status):
    found = judged(tmp_path, {"containers": "secured", **HOLD, **TURNS}, kg_m=3.85, opening_z=2 + opening_m)
    heel_deg, limit_deg, found_status = outcome(found, "secured-container-heel")
    heel = math.radians(heel_deg)
    assert math.sin(heel) * (0.525 + 3.375 / 2 * math.tan(heel) ** 2) == near(three_levers_m(3.85, 5))
    assert (limit_deg, found_status) == (near(atan_deg(opening_m / 4.5)), status)


def test_secured_containers_by_method_b_are_any_cargo(tmp_path):
    found = judged(tmp_path, {"containers": "secured", "container_method": "B"}, kg_m=4)
    assert (found.verdict, [each for each in ids(found) if "container" in each]) == ("pass", [])


def test_a_fast_vessel_heels_too_far_with_unsecured_containers_by_either_method(tmp_path):
    fast = {"containers": "unsecured", **HOLD, **TURNS, "full_speed_km_h": 36.0}
    by_a, by_b = judged(tmp_path, fast), judged(tmp_path, fast | {"container_method": "B"})
    assert outcome(by_a, "container-heel-a") == (near(atan_deg(three_levers_m(3, 10) / 1.375)), 5, "fail")
    heel_deg = (0.089 * 60 * 1.5 + 2 * 0.3 * 1080 * 64 * 2 / 60) / per_degree_knm(3)
    assert outcome(by_b, "container-heel-b") == (near(heel_deg), 5, "fail")


def test_the_approximate_km_of_a_vessel_that_is_no_pontoon(tmp_path):
    found = judged(tmp_path, {"containers": "unsecured", "km_formula": "other", **HOLD, **TURNS})
    assert outcome(found, "container-kg")[1] == near(81 / ((12.7 - 0.8) * 2) + 1 - 1)


@pytest.mark.parametrize(("containers", "status"), [("secured", "pass"), ("unsecured", "fail")])
def test_in_zone_1_containers_must_be_secured(tmp_path, containers, status):
    found = judged(tmp_path, {"zone": 1, **HOLD, **TURNS}, told={"containers": containers})
    assert criterion_of(found, "containers-secured").status == status


@pytest.mark.parametrize(("kg_m", "status"), [(3.1, "pass"), (3.36, "fail")])
def test_she_must_comply_with_half_her_stores_as_well(tmp_path, kg_m, status):
    """Her fuel tank is empty. Half full, it adds 18 t at 0.25 m, and a free surface of 243 t·m."""
    tank = {"id": "FO", "contents": "fuel", "density_t_m3": 1.0, "box": [28, 32, -4.5, 4.5, 0, 1]}
    found = judged(tmp_path, {"containers": "unsecured", "container_method": "B", **TURNS}, kg_m=kg_m, tanks=[tank])
    draught_m = 1098 / 540
    gm_m = draught_m / 2 + 81 / (12 * draught_m) - (1080 * kg_m + 18 * 0.25 + 243) / 1098
    assert outcome(found, "container-gm")[2] == "pass"
    assert (outcome(found, "half-stores"), found.verdict) == ((near(gm_m), 1, status), status)
    assert found.kg_margin_m == pytest.approx(min((gm_m - 1) * 1098 / 1080, 3.375 - kg_m), abs=0.0015)


@pytest.mark.parametrize(
    ("inland", "criterion_id", "key"),
    [
        ({"zone": None}, "freeboard", "zone"),
        ({"type": None}, "freeboard", "type"),
        ({"service": None}, "towing", "service"),
        ({"containers": None}, "container-gm", "containers"),
        ({"bilge_radius_m": None}, "weather", "bilge_radius_m"),
        ({"power_kw": None}, "turning-heel", "power_kw"),
        ({"power_kw": 2000.0, "full_speed_km_h": 20.0}, "turning-heel", "turning_coefficient"),
        ({"zone": 2, "lowest_coaming_m": None}, "freeboard", "lowest_coaming_m"),
        ({"zone": 1}, "safety-distance", "zone_1.safety_distance_m"),
        ({"zone": 2, "type": "C", **COAMINGS}, "freeboard", "zone_2.open_freeboard_m"),
        ({"zone": 1, "type": "C", **COAMINGS}, "freeboard-and-coaming", "zone_1.open_freeboard_and_coaming_m"),
        ({"type": "C"}, "safety-distance", "coamings"),
        ({"containers": "unsecured"}, "container-kg", "container_method"),
        ({"containers": "unsecured", "container_method": "A", **TURNS}, "container-kg", "holds"),
        (
            {"windage": [{"kind": "solid", "area_m2": 900.0, "centre_z_m": 9.0}]},
            "weather",
            "zone_3.high_wind_pressure_pa",
        ),
    ],
)
def test_a_missing_figure_is_named_and_never_guessed(tmp_path, inland, criterion_id, key):
    found = judged(tmp_path, inland)
    assert (found.verdict, criterion_of(found, criterion_id).reason) == (
        "not-assessed",
        f"The ship file gives no rules.inland.{key}.",
    )


def test_a_vessel_with_no_openings_listed_has_no_safety_distance(tmp_path):
    assert criterion_of(judged(tmp_path, {}, downflooding=[]), "safety-distance").reason.endswith("no downflooding.")


def test_an_assigned_freeboard_is_shown_as_an_override_and_holds_for_its_zone_and_type_alone(tmp_path):
    inland = {"zone": 2, "zone_2": {"freeboard_m": 0.2}, **COAMINGS}
    found = criterion_of(judged(tmp_path, inland, 2.75), "freeboard")
    assert (found.status, found.limit, found.overridden, found.rule_limit) == ("pass", 0.2, True, near(0.34))
    assert outcome(judged(tmp_path, inland, 2.75, told={"zone": 1}), "freeboard")[1:] == (near(0.57), "fail")
    assert outcome(judged(tmp_path, inland, 2.75, told={"hatches": "open"}), "freeboard")[2] == "not-assessed"


def test_no_certificate_lets_her_heel_past_the_critical_angle(tmp_path):
    inland = {**TURNS, "certificate": {"crowding-wind-heel": 20.0}}
    found = judged(tmp_path, inland, ship={"carries": "passengers"}, passengers={"crowding_moment_tm": 350.0})
    assert outcome(found, "crowding-wind-heel")[1:] == (near(DECK_EDGE_DEG), "fail")


def test_a_limit_curve_does_not_stand_for_criteria_that_change_with_the_zone(tmp_path):
    files = {
        "h.csv": csv(
            ("draught_m", "displacement_t", "lcb_m", "lcf_m", "kmt_m", "mtc_tm_cm"),
            (1, 540, 30, 30, 7.25, 27),
            (2.5, 1350, 30, 30, 3.95, 27),
        ),
        "l.csv": csv(("draught_m", "min_gm_m"), (1, 0.2), (2.5, 0.2)),
    }
    booklet = {"hydrostatics": "h.csv", "stability_limits": "l.csv", "water_density_t_m3": 1.0}
    found = judged(tmp_path, {"vertical_sides": False}, hull=None, files=files, booklet=booklet)
    assert criterion_of(found, "weather").reason == "The ship file gives no booklet.cross_curves."


def test_she_floats_in_fresh_water_unless_told_otherwise_and_salt_brings_a_caution(tmp_path):
    vessel = Vessel.load(inland_ship(tmp_path, SIZE, {"zone_3": {"max_draught_m": 1.98}}))
    condition = vessel.condition([load_of(SIZE, 2, 3)])
    assert outcome(vessel.assess(condition), "zone-draught") == (near(2), 1.98, "fail")
    in_salt = vessel.assess(condition, water_density_t_m3=1.025)
    assert outcome(in_salt, "zone-draught") == (near(2 / 1.025), 1.98, "pass")
    assert any("fresh water" in each for each in in_salt.cautions)


@pytest.mark.parametrize(
    ("zone", "assigned", "criterion_id", "limit_m"),
    [
        (3, {"freeboard_m": 1.1}, "freeboard", 1.1),
        (3, {"safety_distance_m": 1.5}, "safety-distance", 1.5),
        (2, {"freeboard_m": 1.1, "open_freeboard_m": 0.6}, "freeboard", 1.1),
        (2, {"safety_distance_m": 1.5}, "hold-safety-distance", 1.5),
    ],
)
def test_open_hatches_never_ease_what_she_is_assigned(tmp_path, zone, assigned, criterion_id, limit_m):
    found = judged(tmp_path, {"zone": zone, f"zone_{zone}": assigned, **COAMINGS}, told={"hatches": "open"})
    assert outcome(found, criterion_id)[1:] == (limit_m, "fail")


def test_the_freeboard_table_takes_96_per_cent_of_a_long_waterline(tmp_path):
    found = judged(tmp_path, {"zone": 1}, size=(45, 9, 3), ship={"waterline_length_m": 50.0})
    assert outcome(found, "freeboard")[1] == near(0.420)


@pytest.mark.parametrize(("item", "verdict"), [("Containers, 40 TEU", "not-assessed"), ("Gravel", "pass")])
def test_containers_on_board_cannot_pass_as_none(tmp_path, item, verdict):
    found = in_fresh_water(inland_ship(tmp_path, SIZE, {}), [load_of(SIZE, 2, 3.9) | {"item": item}])
    assert (found.verdict, "enter secured or unsecured" in (found.reason or "")) == (verdict, verdict != "pass")


def test_a_cargo_hatch_must_be_one_of_her_doors(tmp_path):
    path = inland_ship(tmp_path, SIZE, {"cargo_hatches": ["HATCH2"]}, doors=[{"id": "HATCH1", "kind": "hatch"}])
    with pytest.raises(InputError, match=r"rules.inland.cargo_hatches: no 'HATCH2'.*did you mean 'HATCH1'"):
        Vessel.load(path)
