"""The dimensions that the damage rules speak of, measured from her hull when they are first asked for."""

from functools import cached_property
from itertools import pairwise

import manifold3d
import numpy as np

from config.mesh import Mesh
from onboard.stability.damage.arrangement import Arrangement, Space
from onboard.stability.damage.bottom import Body
from onboard.stability.damage.sections import SLIVER_M, Section, Sections, between, distinct
from onboard.stability.damage.side import side_depths
from onboard.stability.solids import Floats
from onboard.stability.unknown import NotAssessedError, needed

_LEAST_HULL = 2e-4  # Of her displacement. The side hull of a trimaran may barely touch the water.
_PROBE_M = 0.02


class Geometry:
    def __init__(self, arrangement: Arrangement, hull: Mesh, solid_hull: manifold3d.Manifold) -> None:
        self.arrangement, self.ship, self.spaces = arrangement, arrangement.ship, arrangement.spaces
        self.hull, self._solid_hull = hull, solid_hull
        self.deck_m = self.ship.damage.bulkhead_deck_m or self.ship.ship.depth_m

    @cached_property
    def sections(self) -> Sections:
        return Sections(self.hull, self._solid_hull, list(self.spaces.values()))

    @property
    def draught_m(self) -> float:
        """The design waterline of HSC 1.4.21, and the deepest subdivision load line of A.265 regulation 1(a)."""
        return needed(self.ship.ship.max_draught_m, "ship.max_draught_m")

    @cached_property
    def underwater(self) -> manifold3d.Manifold:
        return self._below(self.draught_m, "ship.max_draught_m")

    @cached_property
    def bodies(self) -> list[Body]:
        least_m3 = _LEAST_HULL * self.underwater.volume()
        boxes = (part.bounding_box() for part in self.underwater.decompose() if part.volume() > least_m3)
        return [Body(x0, x1, y0, y1, z0) for x0, y0, z0, x1, y1, _ in boxes]

    @cached_property
    def deck_line(self) -> Floats:
        """Points of the bulkhead deck at side; of the top of her side, where that is lower."""
        sections = self.sections.sections
        return np.array([point for each in sections for point in _deck_at_side(each, self.deck_m)]).reshape(-1, 3)

    @cached_property
    def under_deck_line(self) -> list[str | None]:
        """The space directly under each of its points."""
        names = [*self.spaces, None]
        return [
            names[_nearest_below(section, y_m, z_m)]
            for section in self.sections.sections
            for _, y_m, z_m in _deck_at_side(section, self.deck_m)
        ]

    @cached_property
    def terminals_m(self) -> tuple[float, float]:
        """The ends of the subdivision length: A.265 regulation 1(b)."""
        box = self._below(self.deck_m, "damage.bulkhead_deck_m").bounding_box()
        return box[0], box[3]

    @property
    def subdivision_length_m(self) -> float:
        return self.terminals_m[1] - self.terminals_m[0]

    @property
    def a265_damage_m(self) -> float:
        """Its length: regulation 5(b)(i)."""
        return min(3 + 0.03 * self.subdivision_length_m, 11)

    @cached_property
    def breadths_m(self) -> tuple[float, float]:
        """B1 and B2: A.265 regulation 1(d)."""
        section = self.sections.at(sum(self.terminals_m) / 2)
        edges, left = between(section.shell, -np.inf, self.draught_m)
        if not left.any() or not (deck := _deck_at_side(section, self.deck_m)):
            raise NotAssessedError("Her hull has no breadth at midlength.")
        return float(np.ptp(edges[left][..., 0])), abs(deck[0][1] - deck[1][1])

    @cached_property
    def side_depths_m(self) -> list[Floats]:
        """To port and to starboard, at right angles to the centreline: A.265 regulation 5(b)(i)."""
        return [side_depths(self.sections, sign, self.draught_m, follows_shell=False) for sign in (1, -1)]

    @cached_property
    def zones_m(self) -> list[tuple[float, float]]:
        """Between her main bulkheads: the ends of compartments that no other within B1/5 of her side runs past."""
        depths = np.minimum(*self.side_depths_m).min(axis=(0, 1))
        outer = [
            space
            for space, depth_m in zip(self.spaces.values(), depths, strict=False)
            if not space.is_tank and self.is_below_deck(space) and depth_m <= 0.2 * self.breadths_m[0]
        ]
        ends = [
            x_m
            for space in outer
            for x_m in (space.low[0], space.high[0])
            if not any(other.low[0] + SLIVER_M < x_m < other.high[0] - SLIVER_M for other in outer)
        ]
        return list(pairwise(distinct(np.clip([*self.terminals_m, *ends], *self.terminals_m).tolist())))

    @cached_property
    def shelters(self) -> dict[tuple[float, ...], str | None]:
        """The space round each point that must stay dry. One that is on a deck is in what lies above it."""
        found: dict[tuple[float, ...], str | None] = {}
        for x_m, y_m, z_m in (*self.ship.damage.emergency_equipment, *self.ship.damage.escape_routes):
            probe = manifold3d.Manifold.cube((_PROBE_M,) * 3, True).translate((x_m, y_m, z_m + _PROBE_M))
            inside = (name for name, each in self.spaces.items() if (probe ^ each.solid).volume() > 0.9 * _PROBE_M**3)
            found[x_m, y_m, z_m] = next(inside, None)
        return found

    def is_below_deck(self, space: Space) -> bool:
        return bool(space.low[2] < self.deck_m - SLIVER_M)

    def _below(self, height_m: float, key: str) -> manifold3d.Manifold:
        part = self._solid_hull.trim_by_plane((0, 0, -1), -height_m)
        if part.is_empty():
            raise NotAssessedError(f"No part of her hull is below {key}.")
        return part


def _nearest_below(section: Section, y_m: float, z_m: float) -> int:
    """The number of the space that reaches nearest to a point of the shell, just under its height."""
    apart_m = {-1: np.inf}
    for number, outline in section.outlines.items():
        edges, left = between(outline, z_m - 2 * SLIVER_M, z_m - 2 * SLIVER_M)
        apart_m[number] = np.abs(edges[left][..., 0] - y_m).min(initial=np.inf)
    return min(apart_m, key=apart_m.__getitem__)


def _deck_at_side(section: Section, deck_m: float) -> list[tuple[float, float, float]]:
    # The side ends where the shell begins to face upward, as a cambered deck does.
    sides = section.shell[section.normals[:, 2] < 0.9]
    if not len(sides) or sides[..., 1].min() >= deck_m:
        return []
    height_m = min(deck_m, float(sides[..., 1].max()))
    reaches = [(sign, float(section.breadth_to(sign, np.array([height_m - SLIVER_M / 4]))[0])) for sign in (1, -1)]
    return [(section.x_m, sign * reach_m, height_m) for sign, reach_m in reaches] if np.isfinite(reaches).all() else []
