"""The criteria that several sets share, each passing and failing under each set, with its figure and its limit."""

import math

import pytest

from tests.support.box import box_gz
from tests.support.sets import G, atan_deg
from tests.support.worked import (
    WEATHER,
    all_are,
    area,
    general,
    heel_under,
    judged,
    peak,
    supply,
    vents,
)

KNOT = 1852 / 3600


@pytest.mark.parametrize(("name", "figures"), [("is-general", {}), ("is-timber", {"deck_load": "none"})])
def test_the_general_criteria(tmp_path, name, figures):
    passing = general(2.5, 4) | {"gz-at-30": (peak(2.5, 4, 30)[1], 0.2), "gm": (2.05, 0.15)}
    all_are(judged(tmp_path, name, 2.5, 4, figures), "pass", passing)
    failing = general(4, 4.9) | {"gz-at-30": (box_gz(4, 4.9, 30), 0.2), "gm": (0.1, 0.15)}
    all_are(judged(tmp_path, name, 4, 4.9, figures), "fail", failing)


@pytest.mark.parametrize(("draught_m", "kg_m", "status"), [(3.5, 3.8, "pass"), (4, 4.9, "fail")])
def test_the_curve_of_a_monohull(tmp_path, draught_m, kg_m, status):
    """HSC annex 8, 1.2 to 1.6 have the figures of A.749 4.5.6.2."""
    all_are(judged(tmp_path, "hsc-monohull", draught_m, kg_m), status, supply(draught_m, kg_m))


@pytest.mark.parametrize("name", ["is-weather", "hsc-monohull"])
@pytest.mark.parametrize(("edge_m", "flooding_deg", "status"), [(2.5, 40, "pass"), (0.3, 15, "fail")])
def test_severe_wind_and_rolling(tmp_path, name, edge_m, flooding_deg, status):
    tables = {"weather": WEATHER | {"deck_edge": [[30, 6, 2.5 + edge_m]]}, "downflooding": vents(flooding_deg)}
    found = judged(tmp_path, name, 2.5, 4, limits={"wind_m_s": 24}, **tables)
    steady_m = (504 if name == "is-weather" else 500 * (24 / 26) ** 2) * 600 * 6.25 / (1000 * G * 1845)
    period_s = 2 * (0.373 + 0.023 * 4.8 - 0.043 * 0.6) * 12 / math.sqrt(2.05)
    roll_deg = 109 * 0.8 * math.sqrt((0.73 + 0.6 * 1.5 / 2.5) * (0.098 - 0.005 * (period_s - 7)))
    steady_deg, gust_deg = heel_under(2.5, 4, steady_m), heel_under(2.5, 4, 1.5 * steady_m)
    a = -above(1.5 * steady_m, steady_deg - roll_deg, gust_deg)
    expected = {
        "steady-wind-heel": (steady_deg, min(16, 0.8 * atan_deg(edge_m / 6))),
        "area-ratio": (above(1.5 * steady_m, gust_deg, flooding_deg) / a, 1),
    }
    all_are(found, status, expected)


def above(lever_m, start_deg, end_deg):
    return area(2.5, 4, start_deg, end_deg) - lever_m * math.radians(end_deg - start_deg)


@pytest.mark.parametrize("name", ["is-passenger", "hsc-monohull", "hsc-multihull", "hsc-hydrofoil"])
@pytest.mark.parametrize(("heel_deg", "status"), [(9.9, "pass"), (10.1, "fail")])
def test_crowding_may_heel_her_10_degrees(tmp_path, name, heel_deg, status):
    passengers = {"crowding_moment_tm": 1845 * box_gz(2.5, 4, heel_deg)}
    found = judged(tmp_path, name, 2.5, 4, ship={"carries": "passengers"}, passengers=passengers)
    all_are(found, status, {"crowding-heel": (heel_deg, 10)})


@pytest.mark.parametrize(("heel_deg", "status"), [(9.9, "pass"), (10.1, "fail")])
def test_a_turn_or_the_wind_may_heel_her_10_degrees(tmp_path, heel_deg, status):
    """Each formula for a lever, solved for the speed that gives this heel."""
    lever_m = box_gz(2.5, 4, heel_deg)
    ship = {"carries": "passengers", "service_speed_kn": math.sqrt(lever_m * 60 / (0.02 * 2.75)) / KNOT}
    all_are(judged(tmp_path, "is-passenger", 2.5, 4, ship=ship), status, {"turning-heel": (heel_deg, 10)})
    limits = {"turning_speed_kn": math.sqrt(lever_m * G * 60 / (0.196 * 4)) / KNOT}
    limits["wind_m_s"] = 26 * math.sqrt(lever_m * G * 1845 / (0.75 * 600 * 6.25))
    found = judged(tmp_path, "hsc-hydrofoil", 2.5, 4, limits=limits, weather=WEATHER)
    all_are(found, status, dict.fromkeys(("turning-heel", "wind-heel"), (heel_deg, 10)))


@pytest.mark.parametrize(("draught_m", "kg_m", "status"), [(3.5, 3.8, "pass"), (4.5, 4.4, "fail")])
def test_the_curve_of_a_multihull(tmp_path, draught_m, kg_m, status):
    peak_deg = peak(draught_m, kg_m)[0]
    expected = {
        "area-to-peak": (area(draught_m, kg_m, 0, peak_deg), 0.055 * 30 / peak_deg),
        "angle-of-max-gz": (peak_deg, 10),
    }
    all_are(judged(tmp_path, "hsc-multihull", draught_m, kg_m), status, expected, rel=0.01)


@pytest.mark.parametrize(
    ("wind_m_s", "radius_m", "flooding_deg", "status"), [(20, 400, 40, "pass"), (40, 200, 20, "fail")]
)
def test_a_multihull_in_a_gust_and_a_turn(tmp_path, wind_m_s, radius_m, flooding_deg, status):
    """Above her lightest waterline of 2 m she has 630 m², centred 6.25 m above half that draught."""
    limits = {"wind_m_s": wind_m_s, "turning_speed_kn": 15, "turning_radius_m": radius_m}
    tables = {"limits": limits, "weather": WEATHER, "downflooding": vents(flooding_deg)}
    found = judged(tmp_path, "hsc-multihull", 2.5, 4, ship={"lightest_draught_m": 2.0}, **tables)
    gust_m = 1.5 * 500 * (wind_m_s / 26) ** 2 * 630 * 6.25 / (9800 * 1845)
    both_m = gust_m + (15 * KNOT) ** 2 / (G * radius_m) * 2.75
    heel_deg = heel_under(2.5, 4, both_m)
    expected = {
        "gust-heel": (heel_under(2.5, 4, gust_m), 10),
        "residual-area": (above(both_m, heel_deg, min(heel_deg + 15, flooding_deg)), 0.028),
    }
    all_are(found, status, expected)
