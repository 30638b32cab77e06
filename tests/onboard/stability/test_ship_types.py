"""A.749 chapters 4 and 5, and escort tugs, for the box of 60 × 12 × 5 m and its closed-form curve."""

import math

import pytest

from onboard.stability import Vessel
from tests.support.box import box_gz, cross_curves, csv, hydrostatics
from tests.support.sets import G, atan_deg, box_ship, ids, load_of, outcome, without_none
from tests.support.ships import box_load, criterion_of, written_ship
from tests.support.worked import (
    WEATHER,
    all_are,
    area,
    general,
    heel_under,
    judged,
    near,
    peak,
    supply,
    vanishing_deg,
    vents,
)


@pytest.mark.parametrize(("kg_m", "status"), [(5.0, "pass"), (6.0, "fail")])
def test_timber(tmp_path, kg_m, status):
    found = judged(tmp_path, "is-timber", 2.5, kg_m)
    expected = {"timber-area-0-40": (area(2.5, kg_m, 0, 40), 0.08), "timber-gm": (6.05 - kg_m, 0.10)}
    all_are(found, status, expected | {"timber-max-gz": (peak(2.5, kg_m)[1], 0.25)})


@pytest.mark.parametrize("rows", [[], [{"item": "Packs", "mass_t": 0, "lcg_m": 30, "tcg_m": 0, "vcg_m": 9}]])
def test_the_timber_criteria_pass_no_ship_without_timber_on_deck(tmp_path, rows):
    found = judged(tmp_path, "is-timber", 2.5, 5.0, {"deck_cargo": ["Packs"]}, rows=rows)
    assert (found.verdict, found.reason.startswith("No row is timber on deck")) == ("not-assessed", True)


@pytest.mark.parametrize(
    ("item", "verdict"), [("Pulpwood", "pass"), ("Wood pulp", "not-assessed"), ("Deck cargo: woodpulp", "not-assessed")]
)
def test_wood_pulp_is_not_timber(tmp_path, item, verdict):
    """4.1.2.1."""
    row = {"item": item, "mass_t": 100, "lcg_m": 30, "tcg_m": 0, "vcg_m": 7}
    assert judged(tmp_path, "is-timber", 2.5, 4, rows=[row]).verdict == verdict


def test_with_no_timber_on_deck_she_is_held_to_the_general_criteria(tmp_path):
    found = judged(tmp_path, "is-timber", 2.5, 5.0, told={"deck_load": "none"})
    assert (outcome(found, "area-0-40")[1], outcome(found, "gm")[1], "timber-gm" in ids(found)) == (0.09, 0.15, False)


@pytest.mark.parametrize(("item", "figures"), [("Sawn timber", {}), ("Packs", {"deck_cargo": ["packs"]})])
@pytest.mark.parametrize(("height_m", "status"), [(9.0, "pass"), (13.8, "fail")])
def test_timber_on_deck_is_judged_again_with_a_tenth_of_its_mass_in_water(tmp_path, item, figures, height_m, status):
    timber = {"item": item, "mass_t": 369, "lcg_m": 30, "tcg_m": 0, "vcg_m": height_m}
    found = judged(tmp_path, "is-timber", 2.0, 3.5, figures, rows=[timber])
    draught_m, kg_m = 2.55, (1476 * 3.5 + 405.9 * height_m) / 1881.9
    candidates = [(area(draught_m, kg_m, 0, 40), 0.08), (peak(draught_m, kg_m)[1], 0.25)]
    all_are(found, status, {"soaked": min(candidates, key=lambda pair: pair[0] / pair[1])})
    assert {each.status for each in found.criteria if each.id != "soaked"} == {"pass"}


def test_on_arrival_a_timber_ship_needs_only_a_positive_gm(tmp_path):
    stores = {"item": "Stores", "mass_t": 1, "lcg_m": 30, "tcg_m": 0, "vcg_m": 1, "consumed_t": 1}
    found = judged(tmp_path, "is-timber", 2.5, 5.0, rows=[stores])
    assert ("timber-gm" in ids(found), "timber-gm" in ids(found.arrival)) == (True, False)


@pytest.mark.parametrize(("name", "least_gm_m"), [("is-fishing", 0.35), ("is-special-purpose", 0.15)])
def test_fishing_vessels_and_special_purpose_ships_meet_the_general_criteria(tmp_path, name, least_gm_m):
    passing = general(2.5, 4) | {"gz-at-30": (peak(2.5, 4, 30)[1], 0.2), "gm": (2.05, least_gm_m)}
    all_are(judged(tmp_path, name, 2.5, 4), "pass", passing)
    failing = general(4, 4.9) | {"gz-at-30": (box_gz(4, 4.9, 30), 0.2), "gm": (0.1, least_gm_m)}
    all_are(judged(tmp_path, name, 4, 4.9), "fail", failing)


@pytest.mark.parametrize(
    ("certified_m", "limit_m", "status"), [(None, 0.35, "fail"), (0.2, 0.2, "pass"), (0.05, 0.15, "pass")]
)
def test_a_certificate_can_reduce_a_fishing_vessels_gm_but_not_below_15_cm(tmp_path, certified_m, limit_m, status):
    found = judged(tmp_path, "is-fishing", 2.5, 5.8, certified_m and {"certificate": {"gm": certified_m}})
    assert outcome(found, "gm") == (near(0.25), limit_m, status)


@pytest.mark.parametrize(("length_m", "pressure_pa"), [(44.0, 485), (45.0, 504)])
def test_a_short_fishing_vessel_meets_a_lesser_wind(tmp_path, length_m, pressure_pa):
    found = judged(tmp_path, "is-fishing is-weather", 2.5, 4, ship={"waterline_length_m": length_m}, weather=WEATHER)
    lever_m = pressure_pa * 600 * 6.25 / (1000 * G * 1845)
    assert outcome(found, "steady-wind-heel") == (near(heel_under(2.5, 4, lever_m)), 16, "pass")


def test_a_wind_pressure_of_her_own_is_shown(tmp_path):
    found = judged(tmp_path, "is-weather", 2.5, 4, weather=WEATHER | {"wind_pressure_pa": 300.0})
    assert outcome(found, "steady-wind-heel")[0] == near(heel_under(2.5, 4, 300 * 600 * 6.25 / (1000 * G * 1845)))
    assert any("her own 300 Pa, in place of the rule's 504 Pa" in each for each in found.cautions)


def small_boat(folder, kg_m, breadth_m=6.0, superstructure_m=5.0):
    rows = [(d, 1.025 * 20 * 6 * d, 10, 10, d / 2 + 3 / d, 2) for d in (2.0, 2.4, 2.8)]
    table = csv(("draught_m", "displacement_t", "lcb_m", "lcf_m", "kmt_m", "mtc_tm_cm"), *rows)
    path = box_ship(
        folder,
        (20, breadth_m, 3),
        ["is-fishing-small"],
        {"is-fishing-small": without_none({"superstructure_length_m": superstructure_m})},
        files={"h.csv": table},
        hull=None,
        booklet={"hydrostatics": "h.csv"},
        weather={"deck_edge": [[10, 3, 3]]},
    )
    vessel = Vessel.load(path)
    return vessel.assess(vessel.condition([load_of((20, 6, 3), 2.4, kg_m, 1.025)]))


@pytest.mark.parametrize(("kg_m", "status"), [(1.79, "pass"), (1.8, "fail")])
def test_the_simplified_gm_of_a_small_fishing_vessel(tmp_path, kg_m, status):
    least_m = 0.53 + 12 * (0.075 - 0.037 + 0.0082 - 0.028 - 0.008)
    found = small_boat(tmp_path, kg_m)
    assert (outcome(found, "gm"), found.verdict) == ((near(2.45 - kg_m), near(least_m), status), status)


def test_the_simplified_gm_is_not_used_beyond_its_range_or_with_a_curve_at_hand(tmp_path):
    assert small_boat(tmp_path / "beamy", 1.0, 6.6).reason.startswith("Her B/D is 2.200")
    assert small_boat(tmp_path / "long", 1.0, superstructure_m=12.0).reason.startswith("Her ls/L is 0.600")
    assert small_boat(tmp_path / "bare", 1.0, superstructure_m=None).reason.endswith("superstructure_length_m.")
    assert "use is-fishing" in judged(tmp_path, "is-fishing-small", 2.5, 3).reason


@pytest.mark.parametrize(
    ("name", "figures"), [("is-offshore-supply", {}), ("is-special-purpose", {"supply_vessel_form": True})]
)
def test_the_equivalent_criteria_of_a_supply_vessel(tmp_path, name, figures):
    assert 15 < peak(3.5, 3.8)[0] < 25  # She would fail the general criteria.
    all_are(judged(tmp_path, name, 3.5, 3.8, figures), "pass", supply(3.5, 3.8))
    all_are(judged(tmp_path, name, 4, 4.9, figures), "fail", supply(4, 4.9))


@pytest.mark.parametrize(
    ("name", "figures", "longest_m", "scope"),
    [
        ("is-offshore-supply", {}, 100.0, "up to 100 m"),
        ("is-special-purpose", {"supply_vessel_form": True}, 99.99, "under 100 m"),
    ],
)
def test_the_equivalent_criteria_are_not_for_a_long_ship(tmp_path, name, figures, longest_m, scope):
    """4.5.1.1 has 'not more than', and 4.3.2 'less than'."""
    within, beyond = (
        judged(tmp_path, name, 3.5, 3.8, figures, ship={"waterline_length_m": each})
        for each in (longest_m, longest_m + 0.01)
    )
    assert (within.verdict, beyond.verdict, scope in beyond.reason) == ("pass", "not-assessed", True)


@pytest.mark.parametrize(("moment_tm", "speed_kn", "status"), [(300.0, 20.0, "pass"), (800.0, 45.0, "fail")])
def test_a_special_purpose_ship_with_passengers(tmp_path, moment_tm, speed_kn, status):
    ship = {"carries": "passengers", "service_speed_kn": speed_kn}
    found = judged(tmp_path, "is-special-purpose", 2.5, 4, ship=ship, passengers={"crowding_moment_tm": moment_tm})
    levers_m = {"crowding-heel": moment_tm / 1845, "turning-heel": 0.02 * (speed_kn * 1852 / 3600) ** 2 / 60 * 2.75}
    all_are(found, status, {key: (heel_under(2.5, 4, lever_m), 10) for key, lever_m in levers_m.items()})


@pytest.mark.parametrize(("draught_m", "status"), [(4.69, "pass"), (4.71, "fail")])
def test_a_supply_vessel_keeps_her_stern_above_water(tmp_path, draught_m, status):
    all_are(judged(tmp_path, "is-offshore-supply", draught_m, 3), status, {"stern-freeboard": (5 - draught_m, 0.3)})


@pytest.mark.parametrize(("volume_m3_t", "status"), [(0.5, "pass"), (9.0, "fail")])
def test_water_is_trapped_in_pipes_on_deck(tmp_path, volume_m3_t, status):
    """At a freeboard of 0.025 L, a sixth of their net volume."""
    pipes = {"item": "Drill pipe", "mass_t": 147.6, "lcg_m": 30, "tcg_m": 0, "vcg_m": 7}
    found = judged(tmp_path, "is-offshore-supply", 3.3, 3.6, {"pipe_net_volume_m3_t": volume_m3_t}, rows=[pipes])
    laden_t = 147.6 * (1 + volume_m3_t / 6 * 1.025)
    wet = supply(3.3 + laden_t / 738, (3.3 * 738 * 3.6 + 7 * laden_t) / (3.3 * 738 + laden_t))
    all_are(found, status, {"flooded-pipes": min(wet.values(), key=lambda pair: pair[0] / pair[1])})
    assert outcome(found, "area-30-40")[2] == "pass"


@pytest.mark.parametrize(("draught_m", "kg_m", "status"), [(2.5, 4.0, "pass"), (4.0, 4.85, "fail")])
def test_a_pontoon(tmp_path, draught_m, kg_m, status):
    found = judged(tmp_path, "is-pontoon", draught_m, kg_m, weather=WEATHER)
    lever_m = 0.54 * 60 * (12.5 - draught_m) * 6.25 / (G * 738 * draught_m)
    peak_deg = peak(draught_m, kg_m)[0]
    expected = {
        "area-to-peak": (area(draught_m, kg_m, 0, peak_deg), 0.08),
        "range": (vanishing_deg(draught_m, kg_m), 20),
    }
    all_are(found, status, expected)
    heel_deg = near(heel_under(draught_m, kg_m, lever_m)) if status == "pass" else None
    assert outcome(found, "wind-heel") == (heel_deg, near(atan_deg((5 - draught_m) / 2 / 6)), status)


def test_a_pontoon_fails_when_the_wind_takes_half_her_freeboard(tmp_path):
    found = judged(tmp_path, "is-pontoon", 4, 4.4, weather=WEATHER)
    heel_deg = heel_under(4, 4.4, 0.54 * 510 * 6.25 / (G * 2952))
    all_are(found, "fail", {"wind-heel": (heel_deg, atan_deg(0.5 / 6))})


@pytest.mark.parametrize(("length_m", "least_deg"), [(120.0, 18), (160.0, 15)])
def test_a_long_pontoon_needs_less_range_and_it_ends_where_she_floods(tmp_path, length_m, least_deg):
    found = judged(tmp_path, "is-pontoon", 2.5, 4, ship={"waterline_length_m": length_m}, downflooding=vents(17))
    assert outcome(found, "range") == (near(17), near(least_deg), "pass" if least_deg < 17 else "fail")


@pytest.mark.parametrize(("kg_m", "status"), [(4.0, "pass"), (5.95, "fail")])
def test_a_container_ship(tmp_path, kg_m, status):
    hatches = {"coaming_height_m": 1.2, "hatch_breadth_m": 9.0, "hatch_length_m": 24.0}
    found = judged(tmp_path, "is-container", 2.5, kg_m, hatches, downflooding=vents(42))
    c = 2.5 * (5 + 1.2 * 0.5 * 0.8) / 144 * math.sqrt(2.5 / kg_m) * math.sqrt(100 / 60)
    expected = {
        "area-0-30": (area(2.5, kg_m, 0, 30), 0.009 / c),
        "area-0-40": (area(2.5, kg_m, 0, 40), 0.016 / c),
        "area-30-40": (area(2.5, kg_m, 30, 40), 0.006 / c),
        "gz-at-30": (peak(2.5, kg_m, 30)[1], 0.033 / c),
        "max-gz": (peak(2.5, kg_m)[1], 0.042 / c),
        "area-to-flooding": (area(2.5, kg_m, 0, min(42, vanishing_deg(2.5, kg_m))), 0.029 / c),
    }
    all_are(found, status, expected)


def test_the_form_factor_takes_her_fullness_from_the_booklet_and_no_kg_below_her_draught(tmp_path):
    header, *rows = hydrostatics().splitlines()
    files = {"h.csv": "\n".join([f"{header},tpc_t_cm", *(f"{row},8.2" for row in rows)]), "kn.csv": cross_curves()}
    booklet = {"hull": None, "files": files, "booklet": {"hydrostatics": "h.csv", "cross_curves": "kn.csv"}}
    found = judged(tmp_path, "is-container", 2.5, 2, {"coaming_height_m": 0.0}, **booklet)
    assert outcome(found, "max-gz")[1] == near(0.042 / (2.5 * 5 / 144 * (720 / 800) ** 2 * math.sqrt(100 / 60)))


@pytest.mark.parametrize(("breadth_m", "length_m"), [(9.0, 31.0), (12.5, 24.0)])
def test_hatches_that_would_lift_her_depth_above_the_coamings_are_not_believed(tmp_path, breadth_m, length_m):
    hatches = {"coaming_height_m": 1.2, "hatch_breadth_m": breadth_m, "hatch_length_m": length_m}
    found = judged(tmp_path, "is-container", 2.5, 4, hatches)
    assert (found.verdict, "within L/4 of amidships" in found.reason) == ("not-assessed", True)


CRAFT = {"buoyant_volume_m3": 3600.0, "hydrofoil": False}


@pytest.mark.parametrize(("draught_m", "status"), [(2.49, "pass"), (2.51, "fail")])
def test_a_dynamically_supported_craft_has_as_much_buoyancy_again(tmp_path, draught_m, status):
    all_are(
        judged(tmp_path, "is-dsc", draught_m, 4, CRAFT), status, {"reserve-buoyancy": (100 * (5 / draught_m - 1), 100)}
    )


@pytest.mark.parametrize(("moment_tm", "speed_kn", "status"), [(500.0, 27.0, "pass"), (560.0, 30.0, "fail")])
def test_a_hydrofoil_boat_heels_no_more_than_8_degrees(tmp_path, moment_tm, speed_kn, status):
    tables = {"passengers": {"crowding_moment_tm": moment_tm}, "limits": {"turning_speed_kn": speed_kn}}
    found = judged(tmp_path, "is-dsc", 2.5, 4, CRAFT | {"hydrofoil": True}, ship={"carries": "passengers"}, **tables)
    levers_m = {"inclination": moment_tm / 1845, "turning-heel": 0.196 * (speed_kn * 1852 / 3600) ** 2 / 60 * 4 / G}
    all_are(found, status, {key: (heel_under(2.5, 4, lever_m), 8) for key, lever_m in levers_m.items()})


def test_trim_counts_toward_a_crafts_inclination(tmp_path):
    vessel = Vessel.load(written_ship(tmp_path, ship={"rules": ["is-dsc"]}, rules={"is-dsc": CRAFT}))
    slope = 0.05  # BM along her is 120 m.
    found = vessel.assess(vessel.condition([box_load(2.5, 4, lcg_m=30 - slope * (117.25 + 60 * slope**2))]))
    all_are(found, "pass", {"inclination": (atan_deg(slope), 8)})


@pytest.mark.parametrize(("given_pa", "pressure_pa", "status"), [(None, 64, "pass"), (1500.0, 1500, "fail")])
def test_a_hydrofoil_boat_rolling_in_wind(tmp_path, given_pa, pressure_pa, status):
    figures = CRAFT | {"hydrofoil": True} | ({"wind_pressure_pa": given_pa} if given_pa else {})
    found = judged(tmp_path, "is-dsc", 2.5, 4, figures, weather=WEATHER, downflooding=vents(25))
    capsizing_m = area(2.5, 4, -15, 25) / math.radians(40)
    all_are(found, status, {"capsizing-ratio": (capsizing_m / (0.001 * pressure_pa * 600 * 6.25 / (G * 1845)), 1)})


@pytest.mark.parametrize("name", ["is-fishing", "is-timber", "is-offshore-supply", "is-dsc"])
def test_the_ice_allowance_of_chapter_5(tmp_path, name):
    ice = {"decks": [{"area_m2": 720.0, "centre": [30, 0, 5]}], "factor": 2.0}
    stores = {"item": "Stores", "mass_t": 1e-6, "lcg_m": 30, "tcg_m": 0, "vcg_m": 1, "consumed_t": 1e-6}
    found = judged(tmp_path, name, 2.5, 4, rows=[{"item": "Ice allowance"}, stores], ice=ice, weather=WEATHER)
    decks_t, sides_t = 2 * 0.030 * 720, 2 * 2 * 0.0075 * 600
    mass_t = 1845 + decks_t + 1.05 * sides_t
    for each in (found, found.arrival):
        assert (each.displacement_t, each.kg_m) == pytest.approx(
            (mass_t, (7380 + decks_t * 5 + 1.1 * sides_t * 7.5) / mass_t)
        )


def escort_ratios(pull_t, flooding_deg=40):
    lever_m = pull_t * 5 / 1845
    heel_deg = heel_under(2.5, 4, lever_m)
    to_20 = area(2.5, 4, heel_deg, 20) / (lever_m * math.radians(20 - heel_deg))
    return (to_20, 1.25), (area(2.5, 4, 0, flooding_deg) / (lever_m * math.radians(flooding_deg)), 1.4)


def escorting(folder, steering_t, measured_t=None, figures=None, **more):
    figures = {"steering_pull_t": steering_t, "heeling_arm_m": 5.0} | (figures or {})
    return judged(
        folder, "escort", 2.5, 4, figures, None if measured_t is None else {"towline_pull_t": measured_t}, **more
    )


@pytest.mark.parametrize(
    ("pull_t", "flooding_deg", "status"), [(150.0, 40, "pass"), (220.0, 40, "fail"), (100.0, 25, "pass")]
)
def test_an_escort_tug_at_her_greatest_steering_pull(tmp_path, pull_t, flooding_deg, status):
    found = escorting(tmp_path, pull_t, downflooding=vents(25 if flooding_deg == 25 else 60))
    all_are(
        found, status, dict(zip(("area-ratio-20", "area-ratio-40"), escort_ratios(pull_t, flooding_deg), strict=True))
    )
    assert criterion_of(found, "area-ratio-20").heeling_lever_m == near(pull_t * 5 / 1845)


@pytest.mark.parametrize(("pull_t", "status"), [(90, "pass"), (220, "fail")])
def test_the_lever_follows_the_measured_pull_also_beyond_her_certificate(tmp_path, pull_t, status):
    expected = dict(zip(("area-ratio-20-now", "area-ratio-40-now"), escort_ratios(pull_t), strict=True))
    all_are(escorting(tmp_path, 150.0, pull_t), status, expected | {"towline-pull": (pull_t, 150)})


def test_an_escort_tug_that_floods_early_fails_the_ratio_to_her_flooding_angle(tmp_path):
    all_are(escorting(tmp_path, 120.0, downflooding=vents(21)), "fail", {"area-ratio-40": escort_ratios(120, 21)[1]})


def test_a_slack_towline_does_not_excuse_a_tug_that_cannot_take_her_certified_pull(tmp_path):
    assert escorting(tmp_path, 220.0, 0).verdict == "fail"


def test_a_pull_that_heels_her_past_20_degrees_fails(tmp_path):
    assert outcome(escorting(tmp_path, 320.0), "area-ratio-20") == (None, 1.25, "fail")


@pytest.mark.parametrize(("breaking_t", "status"), [(400.0, "pass"), (390.0, "fail")])
def test_the_towline_is_stronger_than_the_greatest_pull_of_her_trials(tmp_path, breaking_t, status):
    found = escorting(tmp_path, 150.0, 170, {"towline_pull_t": 180.0, "towline_breaking_t": breaking_t})
    all_are(found, status, {"towline-strength": (breaking_t, 396)})
    assert outcome(found, "towline-pull") == (170, 180, "pass")


@pytest.mark.parametrize(
    ("name", "figures", "key"),
    [
        ("escort", {"steering_pull_t": 60.0}, "heeling_arm_m"),
        ("escort", {"heeling_arm_m": 5.0}, "steering_pull_t"),
        ("is-container", {}, "coaming_height_m"),
        ("is-container", {"coaming_height_m": 1.0}, "hatch_breadth_m"),
        ("is-dsc", {"hydrofoil": False}, "buoyant_volume_m3"),
        ("is-dsc", {"buoyant_volume_m3": 3600.0}, "hydrofoil"),
        ("is-offshore-supply", {}, "pipe_net_volume_m3_t"),
    ],
)
def test_a_missing_figure_is_named(tmp_path, name, figures, key):
    pipes = {"item": "Pipes", "mass_t": 5, "lcg_m": 30, "tcg_m": 0, "vcg_m": 6}
    found = judged(tmp_path, name, 2.4, 4, figures, rows=[pipes])
    assert (found.verdict, found.reason) == ("not-assessed", f"The ship file gives no rules.{name}.{key}.")
