"""Holds a booklet's tables against the hull, where a ship has both."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import manifold3d
import numpy as np

from config.booklet import Tables, heel_of
from config.booklet_table import Table
from config.mesh import Mesh
from config.ship import Ship
from config.table_agreement import Pair, disagreement
from onboard.stability.afloat import NoEquilibriumError, Position
from onboard.stability.hull_form import HullForm
from onboard.stability.solids import Solids
from onboard.stability.spaces import Spaces
from onboard.stability.weights import Weight

_MOST_ROWS = 12  # Of a page.
_SHARE, _LENGTH_M, _LEVER_M = 0.02, 0.05, 0.1
_LEVERS_TO_DEG = 30.0  # Beyond this a booklet may count deckhouses that her mesh leaves out.
_ADVICE = "expected the booklet and the hull to be of one ship, with one origin"


@dataclass(frozen=True)
class Hydrostatics:
    displacement_t: float
    lcb_m: float
    kb_m: float
    kmt_m: float


def hydrostatics_of(hull: Solids, ship: Ship, draught_m: float, trim_m: float = 0.0) -> Hydrostatics | None:
    """In the booklet's water. None if she is dry or under water there."""
    axes = Position(draught_m + trim_m / 2, draught_m - trim_m / 2, 0.0).axes(ship.ship.lpp_m)
    level_m = (np.array([ship.ship.lpp_m / 2, 0, draught_m]) - hull.origins[0]) @ axes[0, 2]
    cut = hull.cut(axes, hull.heights(axes), np.array([[level_m]]))
    if (volume_m3 := float(cut.volume[0, 0])) < 1e-6 or cut.area[0, 0] < 1e-6:
        return None
    x_m, _, z_m = (hull.origins[0] + cut.moment[0, 0] / volume_m3 @ axes[0]).tolist()
    bm_m = float(cut.inertia_port[0, 0]) / volume_m3
    return Hydrostatics(volume_m3 * ship.booklet.water_density_t_m3, x_m, z_m, z_m + bm_m)


def booklet_against_hull(ship: Ship, hull: Mesh, tables: Tables) -> Iterator[str]:
    solids = Solids([hull])
    if table := tables.hydrostatics:
        pairs: dict[str, list[Pair]] = {column: [] for column in ("displacement_t", "lcb_m", "kmt_m")}
        for trim_m, row, places in _some_rows(table):
            if found := hydrostatics_of(solids, ship, row["draught_m"], trim_m):
                for column, each in pairs.items():
                    figure = getattr(found, column)
                    allowed = max(_LENGTH_M, 0.005 * ship.ship.lpp_m if column == "lcb_m" else _SHARE * figure)
                    each.append(Pair(places[column], row[column], figure, allowed))
        for column, each in pairs.items():
            yield from disagreement(each, column, "her hull gives", _ADVICE, share=0.25)
    if tables.cross_curves:
        levers = list(_levers(ship, hull, solids, tables.cross_curves))
        yield from disagreement(levers, "the lever", "her hull gives", _ADVICE, share=0.25)


def tank_against_hull(spaces: Spaces, table: Table) -> Iterator[str]:
    page, places = table.pages[0], table.places[0]
    centre = [float(page[column][-1]) for column in ("lcg_m", "tcg_m", "vcg_m")]
    near = manifold3d.Manifold.cube((0.2, 0.2, 0.2), center=True).translate(centre)
    # One that stands on deck, or spans a catamaran's tunnel, has hull under or over it.
    column = near.translate((0, 0, -centre[2])).scale((1, 1, 1e4))
    if spaces.solid_hull is not None and (spaces.solid_hull ^ column).is_empty():
        yield f"{places['lcg_m'][-1]}: the centre of this tank, {centre}, lies outside the hull"


def _levers(ship: Ship, hull: Mesh, solids: Solids, table: Table) -> Iterator[Pair]:
    form, water_t_m3 = HullForm(ship, hull, {}), ship.booklet.water_density_t_m3
    heels = {column: heel for column in table.columns if (heel := heel_of(column)) and heel <= _LEVERS_TO_DEG}
    for trim_m, row, places in _some_rows(table) if heels else ():
        draught_m = row.get("draught_m") or _draught_m(solids, ship, row.get("displacement_t", 0.0), trim_m)
        if upright := hydrostatics_of(solids, ship, draught_m, trim_m):
            at_b = Weight("", upright.displacement_t, upright.lcb_m, 0.0, upright.kb_m)
            with suppress(NoEquilibriumError):
                levers_m = form.levers([at_b], water_t_m3, np.array(list(heels.values())))
                for (column, heel_deg), gz_m in zip(heels.items(), levers_m, strict=True):
                    kn_m = gz_m + (upright.kb_m - ship.booklet.cross_curves_kg_m) * math.sin(math.radians(heel_deg))
                    yield Pair(places[column], row[column], kn_m, max(_LEVER_M, _SHARE * kn_m))


def _draught_m(hull: Solids, ship: Ship, mass_t: float, trim_m: float) -> float:
    low_m, high_m = 0.0, ship.ship.depth_m
    while high_m - low_m > 1e-3:
        found = hydrostatics_of(hull, ship, middle_m := (low_m + high_m) / 2, trim_m)
        is_deeper = found.displacement_t < mass_t if found else middle_m < ship.ship.depth_m / 2
        low_m, high_m = (middle_m, high_m) if is_deeper else (low_m, middle_m)
    return low_m


def _some_rows(table: Table) -> Iterator[tuple[float, dict[str, float], dict[str, str]]]:
    for trim_m, page, places in zip(table.trims_m, table.pages, table.places, strict=True):
        count = len(page[table.index])
        for row in range(0, count, math.ceil(count / _MOST_ROWS)):
            yield trim_m, {key: float(page[key][row]) for key in page}, {key: places[key][row] for key in page}
