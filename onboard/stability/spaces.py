"""Makes a ship's hull and spaces from her file. A space is its box or mesh, cut by the hull if she has one."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import combinations

import manifold3d
import numpy as np

from config import ship as schema
from config.booklet import read_tank_table
from config.errors import InputError
from config.hull import read_hull, read_space
from config.mesh import Mesh, mesh_of, solid_of
from config.ship_file import ShipFile
from onboard.stability.shaped_tank import ShapedTank
from onboard.stability.tabled_tank import TabledTank
from onboard.stability.tanks import Tank

_SLACK_M = 0.004  # A gauge on a wall is in the tank; one whose foot is at the top is not.
_MOST_OVERLAP = 0.005  # Of the smaller space.


class Spaces:
    def __init__(self, file: ShipFile) -> None:
        self._file = file
        self.hull: Mesh | None = None
        self.notices: list[str] = []
        """What was done to the meshes that have been read."""
        if file.ship.hull:
            self.hull, notices = read_hull(file, file.ship.hull)
            self.notices += notices

    def tank(self, tank: schema.Tank) -> Tank:
        file, size = self._file, self._file.ship.ship
        if tank.table:
            return TabledTank(tank, size.lpp_m, read_tank_table(file, tank.table))
        key = f"{file.path}: tanks[{tank.id}]"
        mesh = mesh_of(self.solid(tank, key))
        low, high = mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)
        if problem := size.misplacement(((low + high) / 2).tolist()):
            raise InputError(f"{key}: {problem}")
        for axis, at, least, most in zip(
            "xyz", tank.gauge or (), low - _SLACK_M, high + _SLACK_M * np.array([1, 1, -1]), strict=False
        ):
            if not least <= at <= most:
                raise InputError(f"{key}.gauge: outside the tank; expected {axis} from {least:.2f} to {most:.2f}")
        return ShapedTank(tank, size.lpp_m, mesh)

    def solid(self, space: schema.Space, key: str) -> manifold3d.Manifold:
        if space.box:
            low, high = np.array(space.box[::2]), np.array(space.box[1::2])
            shape = manifold3d.Manifold.cube(tuple(high - low)).translate(tuple(low))
        else:
            mesh, notices = read_space(self._file, str(space.mesh))
            shape = solid_of(mesh, f"{key}.mesh")
            self.notices += notices
        inside = shape if self.solid_hull is None else shape ^ self.solid_hull
        if inside.volume() < 1e-6:
            raise InputError(f"{key}: lies outside the hull; expected a space inside it")
        return inside

    @cached_property
    def solid_hull(self) -> manifold3d.Manifold | None:
        return None if self.hull is None else solid_of(self.hull, f"{self._file.path}: hull")


def overlaps(kind: str, solids: Mapping[str, manifold3d.Manifold]) -> Iterator[str]:
    """`kind` is their key in the ship file."""
    boxes = {name: solid.bounding_box() for name, solid in solids.items()}
    for (one, a), (other, b) in combinations(boxes.items(), 2):
        if all(min(a[axis + 3], b[axis + 3]) - max(a[axis], b[axis]) >= 1e-4 for axis in range(3)):
            shared_m3 = (solids[one] ^ solids[other]).volume()
            if shared_m3 > _MOST_OVERLAP * min(solids[one].volume(), solids[other].volume()):
                found = f"{one} and {other} share {shared_m3:.2f} m³"
                yield f"{kind}[{other}]: {found}; expected spaces that do not overlap"
