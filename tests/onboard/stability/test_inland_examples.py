"""Three worked examples of the inland rules, done by hand for boxes in fresh water. They hold to 0.1 %."""

import pytest

from tests.support.box import csv
from tests.support.sets import in_fresh_water, inland_ship, load_of, outcome


def near(figure, rel=0.001):
    return pytest.approx(figure, rel=rel)


def parts(draught_m, *each):
    return [{"kind": kind, "area_m2": area, "centre_z_m": draught_m + above} for kind, area, above in each]


def deck_barge(folder, cargo_vcg_m, zone, **inland):
    windage = parts(2, ("solid", 192.0, 3), ("solid", 12.5, 2.25), ("rail", 7.0, 1.5), ("round", 1.8, 4))
    tank = {"id": "W", "contents": "water", "density_t_m3": 1.0, "box": [27.5, 32.5, -2, 2, 0, 2]}
    figures = {"zone": zone, "windage": windage, "zone_1": {"safety_distance_m": 0.7}} | inland
    path = inland_ship(folder, (60, 9, 3), figures, opening_z=2.8, light=(250, 1.6), tanks=[tank])
    cargo = {"item": "Cargo", "mass_t": 810, "lcg_m": 30, "tcg_m": 0, "vcg_m": cargo_vcg_m}
    return in_fresh_water(path, [cargo, {"item": "W", "fill_pct": 50}])


@pytest.mark.parametrize(("zone", "wind_knm"), [(2, 188.69), (3, 146.67)])
@pytest.mark.parametrize(
    ("vcg_m", "gm_m", "borne_knm", "status"), [(4.3, 0.7457, 694.92, "pass"), (5.1, 0.145679, 135.76, "fail")]
)
def test_1_the_weather_criterion(tmp_path, zone, wind_knm, vcg_m, gm_m, borne_knm, status):
    found = deck_barge(tmp_path, vcg_m, zone)
    assert outcome(found, "gm") == (near(gm_m), 0, "pass")
    assert outcome(found, "weather") == (near(borne_knm), near(wind_knm), status)
    assert found.verdict == status


def test_1_the_kg_at_which_zone_2_is_just_met(tmp_path):
    found = deck_barge(tmp_path, 5.1, 2)
    assert (found.kg_m + found.kg_margin_m, found.governing.id) == (pytest.approx(4.1478, abs=0.0015), "weather")


@pytest.mark.parametrize(("vcg_m", "borne_knm"), [(4.3, 1111.87), (5.1, 217.22)])
def test_1_the_steady_wind(tmp_path, vcg_m, borne_knm):
    assert outcome(deck_barge(tmp_path, vcg_m, 2), "static-wind") == (near(borne_knm), near(133.66), "pass")


# The example lets the tank raise KG. Here its water really shifts, which takes a further 0.2 kN·m at 10°.
@pytest.mark.parametrize(("vcg_m", "borne_knm", "status"), [(4.3, 717.80, "pass"), (5.1, 160.02, "fail")])
def test_1_by_the_curve(tmp_path, vcg_m, borne_knm, status):
    found = deck_barge(tmp_path, vcg_m, 2, vertical_sides=False)
    assert outcome(found, "weather") == (pytest.approx(borne_knm, abs=0.3), near(188.69), status)


def test_1_fails_zone_3_by_the_formula_and_passes_it_by_the_curve(tmp_path):
    assert outcome(deck_barge(tmp_path, 5.1, 3, vertical_sides=False), "weather")[2] == "pass"


@pytest.mark.parametrize(("vcg_m", "borne_knm", "status"), [(4.3, 240.55, "pass"), (5.1, 48.44, "fail")])
def test_1_rolling_in_zone_1(tmp_path, vcg_m, borne_knm, status):
    found = deck_barge(tmp_path, vcg_m, 1)
    assert outcome(found, "weather-rolling") == (pytest.approx(borne_knm, abs=0.15), near(188.69), status)
    assert found.verdict == status


PONTOON = (80, 9.5, 3.2)


def container_barge(folder, draught_m, kg_m, *, by_booklet, **inland):
    """Her booklet has the KM of appendix 3.4.3.1, which the example uses throughout."""
    freeboard_m = 3.2 - draught_m
    figures = {"containers": "unsecured", "full_speed_km_h": 18.0, "turning_coefficient": 0.2}
    figures |= {"holds": [{"length_m": 60.0, "breadth_m": 7.6}]}
    figures["windage"] = parts(draught_m, ("solid", 300.0, freeboard_m + 2.5), ("solid", 24.0, freeboard_m + 1.5))
    booklet = {}
    if by_booklet:
        rows = [(d, 760 * d, 40, 40, 9.5**2 / ((12.5 - d / 3.2) * d) + d / 2, 50) for d in (1, 1.6, 2.5, 2.95, 3.1)]
        table = csv(("draught_m", "displacement_t", "lcb_m", "lcf_m", "kmt_m", "mtc_tm_cm"), *rows)
        booklet = {
            "hull": None,
            "files": {"h.csv": table},
            "booklet": {"hydrostatics": "h.csv", "water_density_t_m3": 1.0},
        }
    path = inland_ship(folder, PONTOON, figures | inland, opening_z=3.6, **booklet)
    return in_fresh_water(path, [load_of(PONTOON, draught_m, kg_m)])


CASES_OF_2 = pytest.mark.parametrize(
    ("draught_m", "kg_m", "most_kg_m", "gm_m", "heel_a_deg", "heel_b_deg", "limit_deg", "status"),
    [
        (1.6, 3.9, 4.2001, 1.6005, 3.9077, 1.5671, 5, "pass"),
        (2.5, 3.4, 3.3305, 0.9305, 4.2169, 1.6736, 5, "fail"),
        (2.95, 2.9, 3.0895, 1.2173, 2.4331, 0.8901, 3.0128, "pass"),
    ],
)


@CASES_OF_2
def test_2_unsecured_containers(tmp_path, draught_m, kg_m, most_kg_m, gm_m, heel_a_deg, heel_b_deg, limit_deg, status):
    by_a, by_b = (container_barge(tmp_path, draught_m, kg_m, by_booklet=True, container_method=each) for each in "AB")
    assert outcome(by_a, "container-kg") == (near(kg_m), near(most_kg_m), status)
    assert outcome(by_a, "container-heel-a") == (near(heel_a_deg), near(limit_deg), "pass")
    assert outcome(by_b, "container-heel-b") == (near(heel_b_deg), near(limit_deg), "pass")
    for found in (by_a, by_b):
        assert (outcome(found, "container-gm"), found.verdict) == ((near(gm_m), 1, status), status)


@pytest.mark.parametrize(
    ("draught_m", "most_kg_m", "true_km_m"), [(1.6, 4.2001, 5.5005), (2.5, 3.3305, 4.2583), (2.95, 3.0895, 4.0244)]
)
def test_2_the_approximate_km_serves_the_greatest_kg_and_never_her_gm(tmp_path, draught_m, most_kg_m, true_km_m):
    found = container_barge(tmp_path, draught_m, 3.0, by_booklet=False, container_method="A", km_formula="pontoon")
    assert outcome(found, "container-kg")[1] == near(most_kg_m)
    assert outcome(found, "container-gm")[0] == near(true_km_m - 3.0)


def passenger_vessel(folder, opening_m, **inland):
    figures = {
        "service": None,
        "containers": None,
        "full_speed_km_h": 19.8,
        "turning_coefficient": 0.2,
        "power_kw": 150.0,
    }
    figures["windage"] = parts(1, ("solid", 57.6, 2.1), ("meshed-rail", 20.0, 3.8), ("solid", 8.8, 4.4))
    figures["crowds"] = [{"deck_area_m2": 30.0, "off_centre_m": 2.75}, {"deck_area_m2": 20.0, "off_centre_m": 2.375}]
    tank = {"id": "W", "contents": "water", "density_t_m3": 1.0, "box": [14, 16, -1, 1, 0, 1]}
    path = inland_ship(
        folder,
        (30, 7, 1.9),
        figures | inland,
        opening_z=1 + opening_m,
        light=(193, 2),
        tanks=[tank],
        ship={"carries": "passengers"},
        passengers={"max": 200},
    )
    decks = [
        {"item": "Passengers", "count": n, "lcg_m": 15, "tcg_m": 0, "vcg_m": z} for n, z in ((120, 2.9), (80, 5.3))
    ]
    return in_fresh_water(path, [*decks, {"item": "W", "fill_pct": 50}])


@pytest.mark.parametrize(
    ("opening_m", "first_deg", "second_deg", "borne_knm", "status"),
    [(0.65, 7.9295, 10.5208, 465.39, "pass"), (0.32, 3.9227, 5.2239, 231.08, "fail")],
)
def test_3_passengers(tmp_path, opening_m, first_deg, second_deg, borne_knm, status):
    found = passenger_vessel(tmp_path, opening_m)
    assert outcome(found, "crowding-heel") == (near(4.3245), near(first_deg), status)
    assert outcome(found, "crowding-turning-heel") == (near(5.0982), near(second_deg), "pass")
    assert outcome(found, "crowding-wind-heel") == (near(4.6587), near(second_deg), "pass")
    assert outcome(found, "weather") == (near(borne_knm), near(47.59), "pass")
    assert found.verdict == status


def test_3_by_the_curve(tmp_path):
    found = passenger_vessel(tmp_path, 0.65, vertical_sides=False)
    heels = [outcome(found, each)[0] for each in ("crowding-heel", "crowding-turning-heel", "crowding-wind-heel")]
    assert heels == near([4.308, 5.071, 4.638])
