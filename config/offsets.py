"""Reads a table of offsets, and lofts one side of the hull through it with straight lines."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

from config.errors import InputError
from config.mesh import Points
from config.mesh_file import check_triangles
from config.tables import Row, Wanted, read_table
from config.tables.layout import Layout
from config.tables.units import factor_of
from config.totals import is_surely_total


def read_offsets(path: Path, unit: str) -> Points:
    """Triangles in the file's own unit and axes, closed but for the centreplane.

    Either each row is a point `x, y, z`, from keel to deck within its station; or each row is a station `x` with
    its half-breadths under the heights of the waterlines.
    """
    wanted = Wanted(("x_m", "y_m", "z_m"), required=("x_m",), also=lambda heading: _height(heading) is not None)
    table = read_table(path, wanted, Layout(table="*", units={"length": unit}))
    unit_m = factor_of(unit, "length") or 1.0
    if other := next((each for each in table.columns.values() if each.factor != unit_m), None):
        raise InputError(f"{path}: its columns are headed in {other.unit}, but hull.units is {unit}")
    heights = sorted((height, heading) for heading in table.columns if (height := _height(heading)) is not None)
    if len(named := {"y_m", "z_m"} & table.columns.keys()) == 1:
        raise InputError(f"{path}: expected the columns x, y and z, or x and the heights of the waterlines")
    stations: list[tuple[Row, list[tuple[float, float, float]]]] = []
    for row in (row for row in table if not is_surely_total(row.text("x_m"))):
        for point in _points(row, [] if named else heights, unit_m):
            if point[1] < 0:
                raise row.error(f"a half-breadth cannot be negative, found {point[1]:g}")
            if not stations or point[0] != stations[-1][1][0][0]:
                stations.append((row, []))
            stations[-1][1].append(point)
    if len(stations) < 2:
        raise InputError(f"{path}: expected at least two stations")
    places = [points[0][0] for _, points in stations]
    for (row, _), (before, here) in zip(stations[1:], pairwise(places), strict=True):
        if (here - before) * (places[1] - places[0]) < 0:
            raise row.error(f"x runs backward: {here:g} follows {before:g}; expected the stations in order")
    sections = [_section(points) for _, points in stations]
    check_triangles(path, 4 * sum(map(len, sections[1:])))
    for (row, _), section in zip(stations, sections, strict=True):
        if (section[-1, 2] - section[0, 2]) * sum(each[-1, 2] - each[0, 2] for each in sections) < 0:
            raise row.error("this station runs the other way; expected each from the keel to the deck")
    strips = [triangle for aft, fore in pairwise(sections) for triangle in _strip(aft, fore)]
    ends = [(end[0], one, two) for end in (sections[0], sections[-1]) for one, two in pairwise(end[1:])]
    return np.array([*strips, *ends])


def _height(heading: str) -> float | None:
    try:
        height = float(heading.replace(",", "."))
    except ValueError:
        return None
    return height if np.isfinite(height) else None


def _points(row: Row, heights: list[tuple[float, str]], unit_m: float) -> Iterator[tuple[float, float, float]]:
    x = row.required("x_m") / unit_m
    if not heights:
        yield x, row.required("y_m") / unit_m, row.required("z_m") / unit_m
        return
    given = [number for number, (_, heading) in enumerate(heights) if row.number(heading) is not None]
    if not given:
        raise row.error("this station has no half-breadth")
    # Beyond its keel and deck a station repeats its end, so that each waterline joins its like at the next.
    for number in range(len(heights)):
        height, heading = heights[min(max(number, given[0]), given[-1])]
        yield x, row.required(heading) / unit_m, height


def _section(points: list[tuple[float, float, float]]) -> Points:
    """From the centreline to the centreline."""
    (x, _, first), (_, _, last) = points[0], points[-1]
    return np.array([(x, 0, first), *points, (x, 0, last)])


def _strip(aft: Points, fore: Points) -> Iterator[tuple[Points, Points, Points]]:
    """Like points are joined. Where two stations have unlike numbers of them, those at a like share of the girth."""
    pairs = [(at, at) for at in range(len(aft))] if len(aft) == len(fore) else _by_girth(aft, fore)
    for (i, j), (next_i, next_j) in pairwise(pairs):
        quad = [aft[i], fore[j], fore[next_j], aft[next_i]]
        if i == next_i or j == next_j:
            yield quad[0], quad[1], quad[2] if i == next_i else quad[3]
        else:
            # Four triangles round its middle give a twisted panel its true volume; two would not.
            middle = np.mean(quad, axis=0)
            yield from ((one, two, middle) for one, two in pairwise([*quad, quad[0]]))


def _by_girth(aft: Points, fore: Points) -> list[tuple[int, int]]:
    ours, theirs = (_girth_shares(section[1:-1]) for section in (aft, fore))
    pairs = [(0, 0)]
    while (last := pairs[-1]) != (len(ours) - 1, len(theirs) - 1):
        steps = [(last[0] + i, last[1] + j) for i, j in ((1, 1), (1, 0), (0, 1))]
        possible = [(i, j) for i, j in steps if i < len(ours) and j < len(theirs)]
        pairs.append(min(possible, key=lambda pair: abs(ours[pair[0]] - theirs[pair[1]])))
    return [(0, 0), *((i + 1, j + 1) for i, j in pairs), (len(aft) - 1, len(fore) - 1)]


def _girth_shares(points: Points) -> Points:
    girths = np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
    return np.asarray(girths / (girths[-1] or 1))
