"""GHS geometry files: always in feet, with x aft and y to starboard."""

import re

import numpy as np
import pytest

from config.errors import InputError
from onboard.stability import Vessel
from tests.support.box import box_gz
from tests.support.needs import real
from tests.support.ships import box_load, written_ship

FOOT_M = 0.3048


def shape(name, places_m, outline_m):
    points = "".join(f"{y / FOOT_M:.6f},{z / FOOT_M:.6f}\n" for y, z in outline_m)
    return f"*\n{name}\n{len(places_m)}\n" + "".join(f"{x / FOOT_M:.6f},{len(outline_m)}\n{points}" for x in places_m)


BOX = (
    "A box of 60 x 12 x 5 m, from her forward perpendicular\n"
    + shape("S1", (0, 30, 60), [(0, 0), (6, 0), (6, 5), (0, 5)])
    + shape("S2", (10, 20), [(1, 0), (4, 0), (4, 2), (1, 2), (1, 0)])
    + "**\nHULL\n0\n1.\n0.,0.,0.\nS1\n**\nFO1.S\n1\n0.98\n0.,0.,0.\nS2\n"
    + "***\nHULL\nSALT WATER\n1\n1.025\n0.,0.,0.\n1\nHULL\n"
    + "***\nFO1.S\\Fuel oil\nFUEL\n4\n0.85\n0.,0.,0.\n1\nFO1.S\n****\n"
)


def vessel_of(folder, text=BOX, part="fo1.s", **hull):
    tank = {"id": "FO", "contents": "fuel", "density_t_m3": 0.85, "mesh": f"box.gf#{part}"}
    hull = {"mesh": "box.gf", "origin": [60, 0, 0]} | hull
    return Vessel.load(written_ship(folder, {"box.gf": text}, hull=hull, tanks=[tank]))


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_box_and_her_tank_agree_with_their_closed_forms(tmp_path, end):
    vessel = vessel_of(tmp_path, BOX.replace("\n", end))
    heels = [10, 30, 60]
    levers_m = vessel.gz_curve(vessel.condition([box_load(2, 3)]), heels_deg=heels)
    assert list(levers_m) == pytest.approx([box_gz(2, 3, heel) for heel in heels], abs=1e-4)
    (tank,) = vessel.condition([{"item": "FO", "fill_pct": 100}]).tanks
    assert [tank.volume_m3, tank.lcg_m, tank.tcg_m, tank.vcg_m] == pytest.approx([60, 45, -2.5, 1], abs=1e-3)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"text": BOX[:-5]}, "cut short"),
        ({"text": BOX.replace("S1\n3\n", "S1\n2\n")}, "line 15: expected the three thicknesses"),
        ({"text": BOX.replace("19.685039,0.000000", "19,685039;0", 1)}, "line 7: expected a point"),
        ({"text": BOX.replace("HULL\n0\n1.\n", "HULL\n0\n0.9\n")}, "expected an effectiveness of 1 or -1"),
        ({"part": "FO1.P"}, "no part 'FO1.P'; did you mean 'FO1.S'"),
        ({"units": "m"}, "always in feet"),
        ({"origin": [0, 0, 0]}, "check hull.origin"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(tmp_path, given, message):
    with pytest.raises(InputError, match=message):
        vessel_of(tmp_path, **given)


def test_a_real_hull_has_the_volume_and_centre_of_her_sections(tmp_path):
    path, draught_m = real("hulls/hull_30fr.gf"), 6.0
    pairs = [tuple(map(float, found)) for found in re.findall(r"(?m)^(-?[\d.]+),(-?[\d.]+)\s*$", path.read_text())]
    places_m, areas_m2 = [], []
    while pairs:
        (x, count), *pairs = pairs
        (y, z), pairs = np.array(pairs[: int(count)]).T * FOOT_M, pairs[int(count) :]
        places_m.append(-x * FOOT_M)
        areas_m2.append(wet_area_m2(y, z, draught_m))
    # Her stem is a single point, to which a section's area does not run linearly. So the end bays are left out.
    x_m = np.linspace(places_m[-2], places_m[1], 2001)
    curve_m2 = np.interp(x_m, places_m[::-1], areas_m2[::-1])
    volume_m3 = np.trapezoid(curve_m2, x_m)
    wet = {"id": "WET", "contents": "sea", "density_t_m3": 1, "box": [*x_m[[0, -1]].tolist(), -11, 11, -1, draught_m]}
    size = {"lpp_m": 100.0, "breadth_m": 20.0, "depth_m": 10.0}
    vessel = Vessel.load(written_ship(tmp_path, ship=size, hull={"mesh": str(path)}, tanks=[wet]))
    (found,) = vessel.condition([{"item": "WET", "fill_pct": 100}]).tanks
    assert (len(places_m), found.volume_m3) == (30, pytest.approx(volume_m3, rel=0.003))
    assert found.lcg_m == pytest.approx(np.trapezoid(curve_m2 * x_m, x_m) / volume_m3, abs=0.1)


def wet_area_m2(y, z, draught_m):
    """Of a section that runs round both sides, by Green's theorem."""
    steps = np.linspace(0, len(y) - 1, 100 * len(y))
    y, z = (np.interp(steps, np.arange(len(y)), each) for each in (y, z))
    return np.trapezoid(y, np.minimum(z, draught_m))
