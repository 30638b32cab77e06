"""Reads the tables of a stability booklet: which columns each has, and what figures they can hold."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from config.booklet_reader import read_booklet_table
from config.booklet_table import Table
from config.errors import InputError
from config.problems import Problems
from config.ship import Particulars
from config.ship_file import ShipFile

_BY_LOAD = ("displacement_t", "draught_m")
_HEEL = re.compile(r"(?:kn_?|heel_)?(\d+(?:[.,]\d+)?)_?(?:deg(?:rees)?)?")
_POSITIVE = (1e-6, math.inf)


@dataclass(frozen=True)
class Tables:
    """Named as the keys of [booklet]."""

    hydrostatics: Table | None = None
    cross_curves: Table | None = None
    flooding_angles: Table | None = None
    deck_edge_angles: Table | None = None
    windage: Table | None = None
    stability_limits: Table | None = None


def read_booklet(file: ShipFile) -> Tables:
    tables, found = {}, Problems()
    for key in file.ship.booklet.files:
        with found.noted():
            tables[key] = read_part_of_booklet(file, key)
    found.refuse()
    return Tables(**tables)


def read_part_of_booklet(file: ShipFile, key: str) -> Table:
    readers = {
        "hydrostatics": _hydrostatics,
        "cross_curves": _cross_curves,
        "flooding_angles": _angles,
        "deck_edge_angles": _angles,
        "windage": _windage,
        "stability_limits": _limits,
    }
    return readers[key](file, file.ship.booklet.files[key])


def heel_of(heading: str) -> float | None:
    """The heel that a column of the cross curves is for, if it is such a column."""
    found = _HEEL.fullmatch(heading)
    return heel_deg if found and (heel_deg := float(found[1].replace(",", "."))) <= 180 else None


def read_tank_table(file: ShipFile, name: str) -> Table:
    size = file.ship.ship
    table = read_booklet_table(
        file,
        name,
        indexes=("sounding_m",),
        required={"volume_m3": (0, math.inf), **size.reach, "inertia_m4": (0, math.inf)},
        optional={"sounding_m": (0, size.reach["vcg_m"][1])},
        never_falling=("volume_m3",),
    )
    if not all(page["volume_m3"][-1] > page["volume_m3"][0] for page in table.pages):
        raise InputError(f"{file.beside(name)}: expected volume_m3 to rise from the first row to the last")
    return table


def _draughts(size: Particulars) -> dict[str, tuple[float, float]]:
    return {"draught_m": (0, size.reach["vcg_m"][1]), "trim_m": (-size.lpp_m / 4, size.lpp_m / 4)}


def _hydrostatics(file: ShipFile, name: str) -> Table:
    size = file.ship.ship
    along = (0.05 * size.lpp_m, 0.95 * size.lpp_m)  # Figures from midships would fall outside this.
    draughts = _draughts(size)
    table = read_booklet_table(
        file,
        name,
        indexes=("draught_m", "displacement_t"),
        required={"draught_m": draughts["draught_m"], "displacement_t": (0, math.inf), "lcb_m": along}
        | {"kmt_m": _POSITIVE},
        optional={"lcf_m": along, "kb_m": size.reach["vcg_m"], "tpc_t_cm": _POSITIVE, "mtc_tm_cm": _POSITIVE}
        | draughts,
    )
    missing = [column for column in ("lcf_m", "mtc_tm_cm") if column not in table.columns]
    if missing and len(table.trims_m) == 1:
        raise InputError(f"{file.beside(name)}: expected the column {' and '.join(missing)}, or rows for several trims")
    return table


def _cross_curves(file: ShipFile, name: str) -> Table:
    size = file.ship.ship

    def bounds(heading: str) -> tuple[float, float] | None:
        if (heel_deg := heel_of(heading)) is None:
            return None
        reach_m = 2 * (size.breadth_m + size.depth_m) if heel_deg else 0.005
        return -reach_m, reach_m

    table = read_booklet_table(file, name, indexes=_BY_LOAD, required={}, optional=_draughts(size), further=bounds)
    heels = [heel for column in table.columns if (heel := heel_of(column))]
    if len(heels) < 3 or len(set(heels)) < len(heels):
        raise InputError(
            f"{file.beside(name)}: expected columns for at least three heels above 0, each once, headed 10, 20, 30"
        )
    # KN is the lever about the point that the booklet's heights count from.
    rise_m = file.layout(name).z_origin_m
    shifts_m = {column: rise_m * np.sin(np.radians(heel_of(column) or 0)) for column in table.columns}
    return replace(table, pages=tuple({key: page[key] + shifts_m[key] for key in page} for page in table.pages))


def _angles(file: ShipFile, name: str) -> Table:
    size = file.ship.ship
    return read_booklet_table(file, name, indexes=_BY_LOAD, required={"angle_deg": (0, 180)}, optional=_draughts(size))


def _windage(file: ShipFile, name: str) -> Table:
    size = file.ship.ship
    required = {"area_m2": _POSITIVE, "centre_z_m": (0, size.reach["vcg_m"][1])}
    table = read_booklet_table(file, name, indexes=_BY_LOAD, required=required, optional=_draughts(size))
    if any("draught_m" in page and (page["centre_z_m"] <= page["draught_m"]).any() for page in table.pages):
        raise InputError(f"{file.beside(name)}: centre_z_m lies under water; expected its height above the baseline")
    return table


def _limits(file: ShipFile, name: str) -> Table:
    size = file.ship.ship
    limits = {"min_gm_m": (0, math.inf), "max_kg_m": (0, size.reach["vcg_m"][1])}
    table = read_booklet_table(file, name, indexes=_BY_LOAD, required={}, optional=limits | _draughts(size))
    if not limits.keys() & table.columns:
        raise InputError(f"{file.beside(name)}: expected the column min_gm_m or max_kg_m")
    return table
