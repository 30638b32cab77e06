"""The spaces that a damage to the bottom opens: HSC 2.6.9 to 2.6.11."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from onboard.stability.damage.reach import Track, tracks_of
from onboard.stability.damage.sections import SLIVER_M, Section, Sections, between
from onboard.stability.solids import Floats

OBSTRUCTION_M = 7.0  # HSC 2.6.11
_STEPS_IN_GIRTH = 12
_SIDEWAYS = 2.0  # A damage reaches this many times further in than it does beyond its girth.
_STEEPEST = 0.3  # Depth in a section is at most so many times too great, where the shell faces fore or aft.


@dataclass(frozen=True)
class Body:
    """One hull, below the design waterline."""

    aft_m: float
    fore_m: float
    starboard_m: float
    port_m: float
    keel_m: float


def bottom_tracks(
    sections: Sections,
    bodies: Sequence[Body],
    heights_m: Callable[[float, Body], tuple[float, float]],
    girth_m: float,
    penetration_m: float,
) -> dict[tuple[Body, ...], set[Track]]:
    """By the hulls that they lie on. `heights_m` gives the bottom and top of a hull's exposed shell at each x.

    A line keeps its distance from the centreline and takes all the shell within half the girth to either side, which
    is never less than the girth. On a steep side, a line may keep its height instead. An obstruction takes all the
    shell within its width. Every line is also tried with no girth to speak of.
    """
    step_m = girth_m / _STEPS_IN_GIRTH
    top_m = max(heights_m(section.x_m, body)[1] for section in sections.sections for body in bodies)
    keel_m = min(section.shell[..., 1].min(initial=top_m) for section in sections.sections)
    lines: dict[tuple[Body, ...], list[tuple[float, ...]]] = {}
    for body in bodies:
        own = lines.setdefault((body,), [])
        sides = body.starboard_m - step_m, body.port_m + step_m
        for half_m in (girth_m / 2 + step_m, step_m):
            for y_m in _steps(body.starboard_m, body.port_m, step_m):
                own.append((max(y_m - half_m, sides[0]), min(y_m + half_m, sides[1]), -math.inf, math.inf, 0))
            for z_m in _steps(keel_m, top_m, step_m):
                own += [(*sides, z_m - half_m, z_m + half_m, facing) for facing in (1, -1)]
    for from_m, to_m in _obstructions(bodies, step_m):
        struck = tuple(body for body in bodies if body.starboard_m < to_m and body.port_m > from_m)
        if len(struck) > 1:
            lines.setdefault(struck, []).append((from_m, to_m, -math.inf, math.inf, 0))
    every_line = np.array([line for each in lines.values() for line in each])
    # Only the lines that can touch a hull are tried on it.
    touching = {
        body: np.flatnonzero((every_line[:, 0] <= body.port_m) & (every_line[:, 1] >= body.starboard_m))
        for body in bodies
    }
    furthest_m = penetration_m / _STEEPEST + step_m

    def depths_of(section: Section) -> Floats:
        depths = np.full((len(every_line), len(sections.spaces) + 1), np.inf)
        for body, own in touching.items():
            low_m, high_m = heights_m(section.x_m, body)
            if low_m >= high_m:
                continue
            points, normals = _along_shell(section, body, low_m, high_m, step_m)
            if not len(points):
                continue
            for number, outline in section.outlines.items():
                across_m = outline[..., 0]
                if across_m.min() - furthest_m > body.port_m or across_m.max() + furthest_m < body.starboard_m:
                    continue
                edges, left = between(outline, -math.inf, high_m - SLIVER_M / 2)
                apart_m = _depths(points, normals, edges[left], step_m)
                if len(near := apart_m.argsort()[: (apart_m <= penetration_m).sum()]):
                    on_line = _on_lines(every_line[own], points[near], normals[near])
                    least_m = np.where(on_line.any(axis=1), apart_m[near][on_line.argmax(axis=1)], np.inf)
                    depths[own, number] = np.minimum(depths[own, number], least_m)
        return depths

    depths_m = np.split(sections.least(depths_of), np.cumsum([len(each) for each in lines.values()])[:-1], axis=1)
    return {struck: tracks_of(each, penetration_m) for struck, each in zip(lines, depths_m, strict=True)}


def _on_lines(lines: Floats, points: Floats, normals: Floats) -> NDArray[np.bool_]:
    """Shaped (line, point). A line has its limits across and in height, and the side that it must face, if any."""
    y0, y1, z0, z1, facing = lines.T[..., None]
    (y, z), steep = points.T, np.sign(normals[:, 1]) * (np.abs(normals[:, 1]) > np.abs(normals[:, 2]))
    return np.asarray((y0 <= y) & (y <= y1) & (z0 <= z) & (z <= z1) & ((facing == 0) | (facing == steep)))


def _obstructions(bodies: Sequence[Body], step_m: float) -> list[tuple[float, float]]:
    """Across each gap that is narrow enough: at its full width, and reaching only just into either hull or both."""
    found = []
    for one, other in combinations(sorted(bodies, key=lambda body: body.port_m), 2):
        spare_m = OBSTRUCTION_M - (other.starboard_m - one.port_m)
        if spare_m > 0:
            least_m = min(step_m, spare_m / 2)
            shares = _steps(0, spare_m, step_m)
            reaches = [(each + least_m, spare_m - each + least_m) for each in shares]
            reaches += [pair for each in shares for pair in ((each, each), (least_m, each), (each, least_m))]
            found += [(one.port_m - a, other.starboard_m + b) for a, b in reaches if a + b <= spare_m + 2.001 * least_m]
    return found


def _along_shell(section: Section, body: Body, low_m: float, high_m: float, step_m: float) -> tuple[Floats, Floats]:
    """Points no more than a step apart, with the shell's normal at each."""
    edges, left = between(section.shell, low_m, high_m)
    middles_m = edges[..., 0].mean(axis=1)
    kept = left & (middles_m >= body.starboard_m - SLIVER_M) & (middles_m <= body.port_m + SLIVER_M)
    edges, normals = edges[kept], section.normals[kept]
    counts = np.ceil(np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1) / step_m).astype(int)
    edge = np.repeat(np.arange(len(edges)), counts)
    shares = (np.arange(len(edge)) - (counts.cumsum() - counts)[edge] + 0.5) / counts[edge]
    return edges[edge, 0] + shares[:, None] * (edges[edge, 1] - edges[edge, 0]), normals[edge]


def _steps(from_m: float, to_m: float, step_m: float) -> list[float]:
    return [float(each) for each in np.linspace(from_m, to_m, max(math.ceil((to_m - from_m) / step_m), 0) + 1)]


def _depths(points: Floats, normals: Floats, edges: Floats, step_m: float) -> Floats:
    """From each point of the shell to the nearest edge, inward along its normal or a little to either side of it."""
    in_section = np.maximum(np.hypot(normals[:, 1:2], normals[:, 2:]), 1e-9)
    across, up = normals[:, 1:2] / in_section, normals[:, 2:] / in_section
    y, z = edges[..., 0].T[:, None] - points[:, :1], edges[..., 1].T[:, None] - points[:, 1:]
    (in0, in1), (by0, by1) = y * across + z * up, _SIDEWAYS * (y * up - z * across)
    inward, along = in1 - in0, by1 - by0
    shares = np.clip(-(in0 * inward + by0 * along) / np.maximum(inward**2 + along**2, 1e-30), 0, 1)
    squares = ((in0 + shares * inward) ** 2 + (by0 + shares * along) ** 2).min(axis=1, initial=np.inf)
    # What lies between two points is as near as if it lay under one.
    depths = np.sqrt(np.maximum(squares - (_SIDEWAYS * step_m / 2) ** 2, 0))
    return np.asarray(depths * np.maximum(in_section[:, 0], _STEEPEST))
