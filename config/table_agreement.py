"""Holds a booklet's tables against each other and against her main dimensions.

Each test is a law of floating bodies, with room for rounding and for coarse rows. It is a whole column that fails, as
one does with a wrong unit, sign, origin or heading; so one line is reported for it, at its worst row.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from config.booklet import Tables, heel_of
from config.booklet_table import OutsideTableError, Table
from config.ship import Ship

_SMALL_HEEL_DEG = 10.0
_ROUNDING_M4 = 0.5


@dataclass(frozen=True)
class Pair:
    """A figure of a table, and what something else makes of it."""

    where: str
    tabled: float
    expected: float
    allowed: float


def disagreement(pairs: list[Pair], what: str, source: str, advice: str, *, share: float = 0.5) -> Iterator[str]:
    """If more than this share of the pairs differ."""
    apart = [each for each in pairs if abs(each.tabled - each.expected) > each.allowed]
    if len(apart) > share * len(pairs):
        worst = max(apart, key=lambda each: abs(each.tabled - each.expected) / each.allowed)
        yield (
            f"{worst.where}: {what} is {worst.tabled:.5g}, but {source} {worst.expected:.5g}, "
            f"and {len(apart)} of {len(pairs)} rows differ so; {advice}"
        )


def disagreements(ship: Ship, tables: Tables) -> Iterator[str]:
    if (hydrostatics := tables.hydrostatics) is None:
        return
    yield from _within_itself(ship, hydrostatics)
    for table in (each for each in vars(tables).values() if each and each is not hydrostatics):
        (low, high), (least, most) = _span(table, table.index), _span(hydrostatics, table.index)
        if high <= least or low >= most:
            yield (
                f"{table.places[0][table.index][0]}: {table.index} runs from {low:g} to {high:g}, "
                f"but from {least:g} to {most:g} in {hydrostatics.name}; expected a range in common"
            )
    if tables.cross_curves:
        yield from _levers_start_from_km(ship, hydrostatics, tables.cross_curves)
    if ship.lightship.mass_t > (most_t := _span(hydrostatics, "displacement_t")[1]):
        yield f"lightship.mass_t: more than the {most_t:g} t at which {hydrostatics.name} ends"


def tank_disagreements(ship: Ship, table: Table) -> Iterator[str]:
    """Each layer of liquid lies at its own height, inside her, and has a free surface."""
    size, rises, outside = ship.ship, [], []
    for page, places in zip(table.pages, table.places, strict=True):
        wet = np.flatnonzero(page["volume_m3"] > 0)
        first, last = wet[0], wet[-1]
        rise_m, height_m = (float(page[key][last] - page[key][first]) for key in ("vcg_m", "sounding_m"))
        is_as_full = rise_m == 0 and page["vcg_m"][last] >= height_m / 2  # Some booklets print only that centre.
        if len(wet) > 2 and not is_as_full:
            # A half for a box, three quarters for a cone; less where a narrow trunk is sounded too.
            rises.append(Pair(places["vcg_m"][last], rise_m, height_m / 2, 0.47 * height_m + 0.02))
        if abs(page["tcg_m"][last]) > 0.55 * size.breadth_m:
            outside.append(f"{places['tcg_m'][last]}: tcg_m {page['tcg_m'][last]:g} is beyond her side")
        if (volume_m3 := page["volume_m3"][last]) > size.lpp_m * size.breadth_m * page["sounding_m"][last] * 1.1:
            outside.append(f"{places['volume_m3'][last]}: volume_m3 {volume_m3:g} would not fit in her; is it litres?")
    yield from outside[:1]
    yield from disagreement(rises, "the rise of vcg_m", "its soundings suggest about", "check their units")
    if not outside:
        advice = "check its unit, and that of volume_m3"
        yield from disagreement(list(_inertias(ship, table)), "inertia_m4", "that surface has at least", advice)


def _inertias(ship: Ship, table: Table) -> Iterator[Pair]:
    """A surface of a given area has the least inertia as a strip of her whole length. Half of that is asked."""
    for page, places in zip(table.pages, table.places, strict=True):
        areas_m2 = np.diff(page["volume_m3"]) / np.diff(page["sounding_m"])
        for row, area_m2 in enumerate(np.minimum(areas_m2[:-1], areas_m2[1:]), start=1):
            inertia_m4, least_m4 = page["inertia_m4"][row], area_m2**3 / (12 * ship.ship.lpp_m**2)
            allowed_m4 = math.inf if inertia_m4 > least_m4 else least_m4 / 2 + _ROUNDING_M4
            yield Pair(places["inertia_m4"][row], inertia_m4, least_m4, allowed_m4)


def _span(table: Table, column: str) -> tuple[float, float]:
    return min(page[column][0] for page in table.pages), max(page[column][-1] for page in table.pages)


def _within_itself(ship: Ship, table: Table) -> Iterator[str]:
    size = ship.ship
    found: dict[str, list[Pair]] = {key: [] for key in ("displacement_t", "tpc_t_cm", "lcf_m", "kb_m", "mtc_tm_cm")}
    for page, places in zip(table.pages, table.places, strict=True):
        draughts_m, masses_t = page["draught_m"], page["displacement_t"]
        layers_t, layers_m = np.diff(masses_t), np.diff(draughts_m)
        tpc = layers_t / layers_m / 100
        box = size.lpp_m * size.breadth_m * ship.booklet.water_density_t_m3 / 100
        mtc = tpc * size.lpp_m / 12  # Of a waterplane as broad at its ends as amidships.
        expected = {
            "tpc_t_cm": (tpc, 0.06 * tpc),
            "lcf_m": (np.diff(masses_t * page["lcb_m"]) / layers_t, np.full(len(tpc), 0.015 * size.lpp_m)),
            "kb_m": (draughts_m[1:] * 0.55, draughts_m[1:] * 0.45),
            "mtc_tm_cm": (0.85 * mtc, 0.6 * mtc),
        }
        for row in range(len(tpc)):
            found["displacement_t"].append(Pair(places["displacement_t"][row + 1], tpc[row], 0.7 * box, 0.65 * box))
            for column in expected.keys() & page.keys():
                figure, allowed = (each[row] for each in expected[column])
                tabled = page[column][row : row + 2].mean()
                found[column].append(Pair(places[column][row + 1], tabled, figure, max(allowed, 1e-3)))
    units = "check the units"
    for column, what, source, advice in (
        ("displacement_t", "the rise of displacement_t in t/cm", "her length and breadth suggest about", units),
        ("tpc_t_cm", "tpc_t_cm", "displacement_t rises by", units),
        ("lcf_m", "lcf_m", "the shift of lcb_m puts it at", "check the origin and sign of both"),
        ("kb_m", "kb_m", "the draught suggests about", "check its heading and unit"),
        ("mtc_tm_cm", "mtc_tm_cm", "her waterplane suggests about", "expected tonne-metres for a centimetre of trim"),
    ):
        yield from disagreement(found[column], what, source, advice)
    yield from _trims_move_buoyancy_aft(table)


def _trims_move_buoyancy_aft(table: Table) -> Iterator[str]:
    if len(table.trims_m) > 1:
        (first, second), (one, two) = table.trims_m[:2], table.pages[:2]
        shared_t = max(one["displacement_t"][0], two["displacement_t"][0])
        before_m, after_m = (np.interp(shared_t, page["displacement_t"], page["lcb_m"]) for page in (one, two))
        if after_m > before_m:
            yield (
                f"{table.places[1]['lcb_m'][0]}: lcb_m moves forward as trim_m goes from {first:g} to {second:g} by "
                "the stern; check the sign of each, or give trim_positive or x_positive in its layout"
            )


def _levers_start_from_km(ship: Ship, hydrostatics: Table, cross: Table) -> Iterator[str]:
    """At a small heel, KN is KM · sin θ."""
    heel_deg, column = min((heel, column) for column in cross.columns if (heel := heel_of(column)))
    pairs = []
    for trim_m, page, places in zip(cross.trims_m, cross.pages, cross.places, strict=True):
        for at, lever_m, where in zip(page[cross.index], page[column], places[column], strict=True):
            with suppress(OutsideTableError):
                kmt_m = hydrostatics.row(at, trim_m, by=cross.index)["kmt_m"]
                implied_m = lever_m / math.sin(math.radians(heel_deg)) + ship.booklet.cross_curves_kg_m
                pairs.append(Pair(where, implied_m, kmt_m, (0.05 if heel_deg <= _SMALL_HEEL_DEG else 0.25) * kmt_m))
    advice = "check their unit, and booklet.cross_curves_kg_m"
    yield from disagreement(pairs, f"the KM that {heel_deg:g}° implies", f"{hydrostatics.name} gives", advice)
