"""The test ships, and changed copies of them."""

import json
import shutil
import tomllib
from datetime import UTC, date, datetime
from functools import cache
from pathlib import Path

import numpy as np
import tomli_w
import trimesh

from config.ship_file import read_ship_file
from onboard.stability.vessel import Model

DATA = Path(__file__).parents[1] / "data"
CATAMARAN = DATA / "catamaran" / "ship.toml"
DEPARTURE = DATA / "catamaran" / "conditions" / "departure.csv"


@cache
def model_of(path):
    return Model(read_ship_file(path))


def changed_ship(folder, change, name="catamaran"):
    """`change` edits the ship file's tables in place."""
    path = Path(shutil.copytree(DATA / name, folder / "ship", dirs_exist_ok=True)) / "ship.toml"
    ship = tomllib.loads(path.read_text())
    change(ship)
    path.write_text(tomli_w.dumps(ship))
    return path


def with_one_damage_case(ship):
    """She survives this one, and it takes no time. Of the cases that her rules generate, she fails some."""
    ship.setdefault("damage", {})["cases"] = [{"id": "aft-peak", "flooded": ["C1P"]}]


def watched_ship(folder, change):
    """The catamaran, changed, for a watch whose subject is not damage."""
    return changed_ship(folder, lambda ship: (with_one_damage_case(ship), change(ship)))


def todays_ship(folder, change):
    """Her duties stand as they did on the day for which her file was written, whatever the real date."""

    def dated(ship):
        later = datetime.now(UTC).date() - date(2026, 12, 21)
        for dates in (ship["duties"]["last_done"], ship["certificates"]["safety"]):
            dates.update({key: day + later for key, day in dates.items()})
        change(ship)

    return watched_ship(folder, dated)


def on_ports(**ports):
    """Leaves her only these of her sources, on these ports."""

    def wire(ship):
        ship["sources"] = [each | {"port": ports[each["id"]]} for each in ship["sources"] if each["id"] in ports]

    return wire


def wired_ship(folder, **ports):
    return watched_ship(folder, on_ports(**ports))


def box_triangles(x0, x1, y0, y1, z0, z1):
    """Facing outward, shaped (triangle, corner, axis)."""
    return np.array(trimesh.creation.box(bounds=[(x0, y0, z0), (x1, y1, z1)]).triangles)


def write_mesh(path, triangles, kind=None):
    """As they are, with nothing merged or mended. OBJ keeps every digit; binary STL only seven."""
    soup = trimesh.Trimesh(triangles.reshape(-1, 3), np.arange(triangles.size // 3).reshape(-1, 3), process=False)
    soup.export(path, file_type=kind)


def written_ship(folder, files=None, **tables):
    """A box of 60 × 12 × 5 m and 20 t, unless `tables` or `files` say otherwise. A table of None is left out."""
    ship = {
        "format": 1,
        "ship": {"name": "Box", "carries": "cargo", "lpp_m": 60.0, "breadth_m": 12.0, "depth_m": 5.0}
        | {"max_draught_m": 4.99, "rules": ["is-general"]},
        "lightship": {"mass_t": 20.0, "lcg_m": 30.0, "tcg_m": 0.0, "vcg_m": 0.0},
        "hull": {"mesh": "hull.stl"},
    }
    for key, table in tables.items():
        ship[key] = ship[key] | table if key in ("ship", "lightship") else table
    folder.mkdir(exist_ok=True)
    for name, content in ({"hull.stl": box_triangles(0, 60, -6, 6, 0, 5)} | (files or {})).items():
        if isinstance(content, str):
            (folder / name).write_text(content)
        else:
            write_mesh(folder / name, content)
    (folder / "ship.toml").write_text(tomli_w.dumps({key: table for key, table in ship.items() if table is not None}))
    return folder / "ship.toml"


def box_load(draught_m, kg_m, tcg_m=0.0, lcg_m=30.0):
    """The row that gives the box of `written_ship` this draught in sea water, and this centre of gravity."""
    total_t = 60 * 12 * draught_m * 1.025
    share = total_t / (total_t - 20)
    centre = {"lcg_m": 30 + (lcg_m - 30) * share, "tcg_m": tcg_m * share, "vcg_m": kg_m * share}
    return {"item": "Cargo", "mass_t": total_t - 20, **centre}


def criterion_of(assessment, criterion_id):
    (found,) = (each for each in assessment.criteria if each.id == criterion_id)
    return found


def checked_ship(folder, name="catamaran", **misprints):
    """With the independent solver's answer for her departure stored as a check condition."""
    expected = json.loads((DATA / name / "expected/departure.json").read_text())
    figures = {key: expected[key] for key in ("displacement_t", "gm_m", "draught_aft_m", "trim_m", "heel_deg")}
    levers = [[point["heel_deg"], point["gz_m"]] for point in expected["gz"]["starboard"][2::2]]
    check = {"id": "LC1", "name": "Full load", "condition": "conditions/departure.csv", "gz": levers} | figures
    return changed_ship(folder, lambda ship: ship.update(check_conditions=[check | misprints]), name)
