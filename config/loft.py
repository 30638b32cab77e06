"""Skins a run of closed sections, which need not have like numbers of points."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import manifold3d
import numpy as np

from config.mesh import Mesh, Points


def area_of(outline: Points) -> float:
    """Positive if its points, as (y, z), run anticlockwise."""
    y, z = outline.T
    return float(y @ np.roll(z, -1) - z @ np.roll(y, -1)) / 2


def lofted(sections: Sequence[tuple[float, Points]]) -> Mesh:
    """Each is x, rising, and an outline. The first and last are the ends. A symmetrical shape stays symmetrical."""
    vertices: list[Points] = []
    rings = []
    for x, given in sections:
        outline, top = _from_keel(given)
        ids = list(range(len(vertices), len(vertices) + len(outline)))
        vertices += [np.array([x, y, z]) for y, z in outline]
        rings.append((outline, ids, ids[: top + 1], [ids[0], *ids[: top - 1 : -1]] if top else ids[:1]))
    triangles: list[tuple[int, ...]] = []
    for before, after in pairwise(rings):
        triangles += _skin(vertices, before[2], after[2])
        triangles += (each[::-1] for each in _skin(vertices, before[3], after[3]))
    for (outline, ids, *_), way in ((rings[0], -1), (rings[-1], 1)):
        if len(outline) > 2:
            triangles += (tuple(ids[at] for at in each[::way]) for each in manifold3d.triangulate([outline]))
    return Mesh(np.array(vertices), np.array(triangles, dtype=np.int64).reshape(-1, 3))


def _from_keel(outline: Points) -> tuple[Points, int]:
    """Anticlockwise from where it crosses its own middle lowest, with the place where it crosses highest."""
    outline = outline[::-1] if area_of(outline) < 0 else outline
    middle, slack = (outline[:, 0].min() + outline[:, 0].max()) / 2, 1e-3 * np.ptp(outline[:, 0])
    points: list[Points] = []
    for one, two in pairwise([*outline, outline[0]]):
        if (one != two).any():
            points.append(one)
        if min(one[0], two[0]) < middle - slack and max(one[0], two[0]) > middle + slack:
            points.append(one + (two - one) * (middle - one[0]) / (two[0] - one[0]))
    whole = np.array(points or outline[:1])
    central = np.flatnonzero(np.abs(whole[:, 0] - middle) <= slack + 1e-12)
    keel, top = central[whole[central, 1].argmin()], central[whole[central, 1].argmax()]
    return np.roll(whole, -keel, axis=0), int(top - keel) % len(whole)


def _skin(vertices: list[Points], ours: list[int], theirs: list[int]) -> Iterator[tuple[int, ...]]:
    """Between one side of two sections. It adds a vertex in the middle of each panel, which may be twisted."""
    one, other = (np.array([vertices[each][1:] for each in side]) for side in (ours, theirs))
    for (i, j), (next_i, next_j) in pairwise(_joins(one, other)):
        panel = list(dict.fromkeys([ours[i], ours[next_i], theirs[next_j], theirs[j]]))
        if len(panel) == 3:
            yield tuple(panel)
        else:
            vertices.append(np.mean([vertices[each] for each in panel], axis=0))
            yield from ((first, second, len(vertices) - 1) for first, second in pairwise([*panel, panel[0]]))


def _joins(one: Points, other: Points) -> list[tuple[int, int]]:
    """Which points to join, from keel to top, so that the joins are shortest: a chine then finds its like."""
    sizes = [np.maximum(np.ptp(each, axis=0), 1e-9) for each in (one, other)]
    alike = [
        (each - each.min(axis=0)) / size * (sizes[0] + sizes[1]) / 2
        for each, size in zip((one, other), sizes, strict=True)
    ]
    lengths = sum(np.linalg.norm(ours[:, None] - theirs[None], axis=2) for ours, theirs in ((one, other), alike))
    least = np.full((len(one) + 1, len(other) + 1), np.inf)
    least[0, 0] = 0
    for i, row in enumerate(np.asarray(lengths)):
        along = row.cumsum()
        least[i + 1, 1:] = along + np.minimum.accumulate(np.minimum(least[i, :-1], least[i, 1:]) - along + row)
    joins = [(len(one), len(other))]
    while joins[-1] != (1, 1):
        i, j = joins[-1]
        joins.append(min(((i - 1, j - 1), (i - 1, j), (i, j - 1)), key=lambda step: round(least[step], 9)))
    return [(i - 1, j - 1) for i, j in reversed(joins)]
