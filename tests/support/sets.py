"""Boxes under the rule sets, and the vessels of the inland worked examples."""

import math

from onboard.stability import Vessel
from tests.support.ships import box_triangles, criterion_of, written_ship

G = 9.81


def outcome(assessment, criterion_id):
    found = criterion_of(assessment, criterion_id)
    return found.actual, found.limit, found.status


def ids(assessment):
    return [each.id for each in assessment.criteria]


def box_ship(folder, size, rules, figures, light=(1.0, 0.0), ship=None, files=None, **tables):
    """A box of any length, breadth and depth. `light` is her mass and its height."""
    length, breadth, depth = size
    particulars = {"lpp_m": length, "breadth_m": breadth, "depth_m": depth, "max_draught_m": depth, "rules": rules}
    return written_ship(
        folder,
        {"hull.stl": box_triangles(0, length, -breadth / 2, breadth / 2, 0, depth)} | (files or {}),
        ship=particulars | (ship or {}),
        lightship={"mass_t": light[0], "lcg_m": length / 2, "vcg_m": light[1]},
        rules=figures,
        **tables,
    )


def without_none(table):
    return {key: value for key, value in table.items() if value is not None}


def inland_ship(folder, size, inland, *, opening_z=None, profile_z=None, **more):
    """With vertical sides, a square bilge, no engine, and her hull alone in the wind unless told otherwise."""
    length, breadth, depth = size
    figures = {"zone": 3, "type": "A", "service": "cargo", "containers": "none", "bilge_radius_m": 0.0}
    figures |= {"vertical_sides": True, "power_kw": 0.0, "lowest_coaming_m": 0.3}
    top = profile_z or depth
    tables = {
        "weather": {
            "profile": [[0, 0], [length, 0], [length, top], [0, top]],
            "deck_edge": [[length / 2, breadth / 2, depth]],
        },
        "downflooding": [
            {"id": f"O{side}", "point": [length / 2, side * breadth / 2, opening_z or depth]} for side in (1, -1)
        ],
    }
    return box_ship(folder, size, ["inland"], {"inland": without_none(figures | inland)}, **tables | more)


def load_of(size, draught_m, kg_m, water_t_m3=1.0, tcg_m=0.0):
    """The row that gives a `box_ship` of the default light weight this draught and centre."""
    total_t = size[0] * size[1] * draught_m * water_t_m3
    share = total_t / (total_t - 1)
    return {"item": "Cargo", "mass_t": total_t - 1, "lcg_m": size[0] / 2, "tcg_m": tcg_m * share, "vcg_m": kg_m * share}


def in_fresh_water(path, rows, **circumstances):
    vessel = Vessel.load(path)
    return vessel.assess(vessel.with_circumstances(vessel.condition(rows), circumstances), water_density_t_m3=1.0)


def atan_deg(slope):
    return math.degrees(math.atan(slope))
