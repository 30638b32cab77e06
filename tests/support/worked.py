"""The box of 60 × 12 × 5 m under a rule set, and what the criteria come to on its closed-form curve."""

import math

import pytest
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

from onboard.stability import Vessel
from tests.support.box import box_gz, box_km
from tests.support.sets import outcome
from tests.support.ships import box_load, written_ship

WEATHER = {"bilge": "round", "profile": [[0, 0], [60, 0], [60, 12.5], [0, 12.5]], "deck_edge": [[30, 6, 5]]}


def near(figure, rel=0.002):
    return pytest.approx(figure, rel=rel, abs=1e-4)


def judged(folder, name, draught_m, kg_m, figures=None, told=None, rows=(), ship=None, tcg_m=0.0, **tables):
    names = name.split()
    path = written_ship(folder, ship={"rules": names} | (ship or {}), rules={names[0]: figures or {}}, **tables)
    vessel = Vessel.load(path)
    condition = vessel.condition([box_load(draught_m, kg_m, tcg_m), *rows])
    return vessel.assess(vessel.with_circumstances(condition, told or {}))


def area(draught_m, kg_m, start_deg, end_deg):
    return math.radians(quad(lambda heel: box_gz(draught_m, kg_m, heel), start_deg, end_deg, limit=200)[0])


def peak(draught_m, kg_m, from_deg=0):
    found = minimize_scalar(lambda heel: -box_gz(draught_m, kg_m, heel), bounds=(from_deg, 60), method="bounded")
    return found.x, -found.fun


def heel_under(draught_m, kg_m, lever_m):
    return brentq(lambda heel: box_gz(draught_m, kg_m, heel) - lever_m, 0, peak(draught_m, kg_m)[0])


def vanishing_deg(draught_m, kg_m):
    return brentq(lambda heel: box_gz(draught_m, kg_m, heel), peak(draught_m, kg_m)[0], 90)


def vents(heel_deg):
    """At half her depth the waterline always runs through the middle of her section."""
    return [{"id": f"V{y}", "point": [30, y, 2.5 + 5 * math.tan(math.radians(heel_deg))]} for y in (5, -5)]


def all_are(found, status, expected, rel=0.002):
    """The angle of the peak is read in steps of 0.05°."""
    assert {key: outcome(found, key) for key in expected} == {
        key: (
            pytest.approx(actual, abs=0.05) if key == "angle-of-max-gz" else near(actual, rel),
            near(limit, rel),
            status,
        )
        for key, (actual, limit) in expected.items()
    }


def general(draught_m, kg_m):
    return {
        "area-0-30": (area(draught_m, kg_m, 0, 30), 0.055),
        "area-0-40": (area(draught_m, kg_m, 0, 40), 0.09),
        "area-30-40": (area(draught_m, kg_m, 30, 40), 0.03),
        "angle-of-max-gz": (peak(draught_m, kg_m)[0], 25),
    }


def supply(draught_m, kg_m):
    peak_deg = peak(draught_m, kg_m)[0]
    to_deg = min(max(peak_deg, 15), 30)
    return {
        "area-to-peak": (area(draught_m, kg_m, 0, to_deg), 0.055 + 0.001 * (30 - to_deg)),
        "area-30-40": (area(draught_m, kg_m, 30, 40), 0.03),
        "gz-at-30": (box_gz(draught_m, kg_m, 30), 0.2),
        "angle-of-max-gz": (peak_deg, 15),
        "gm": (box_km(draught_m) - kg_m, 0.15),
    }
