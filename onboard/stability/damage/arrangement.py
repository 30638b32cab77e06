"""Her watertight spaces as solids, and the doors between them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import manifold3d
import numpy as np

from config.errors import InputError, suggestion
from config.mesh import Mesh, mesh_of, solid_of
from config.problems import Problems
from config.ship import Ship
from onboard.stability.model import Model
from onboard.stability.shaped_tank import ShapedTank
from onboard.stability.solids import Floats, Solids
from onboard.stability.spaces import overlaps

TANK_PERMEABILITY = 0.95  # HSC 2.6.2, A.265 regulation 4(a)
_NO_VOLUME_M3 = 1e-6


@dataclass(frozen=True, eq=False)
class Space:
    id: str
    solid: manifold3d.Manifold
    mesh: Mesh
    permeability: float
    is_tank: bool

    @cached_property
    def low(self) -> Floats:
        return np.asarray(self.mesh.vertices.min(axis=0))

    @cached_property
    def high(self) -> Floats:
        return np.asarray(self.mesh.vertices.max(axis=0))


class Arrangement:
    """A compartment excludes the tanks inside it. A tank that is known only by its table has no place here."""

    def __init__(self, model: Model) -> None:
        self.ship, where = model.ship, model.file.path
        tanks = {each.id: each.mesh for each in model.tanks.values() if isinstance(each, ShapedTank)}
        spaces = [
            Space(name, solid_of(mesh, f"{where}: tanks[{name}]"), mesh, TANK_PERMEABILITY, is_tank=True)
            for name, mesh in tanks.items()
        ]
        all_tanks = manifold3d.Manifold.batch_boolean([each.solid for each in spaces], manifold3d.OpType.Add)
        compartments, found = [], Problems()
        for each in self.ship.compartments:
            key = f"{where}: compartments[{each.id}]"
            with found.noted():
                if each.id.casefold() in map(str.casefold, model.tanks):
                    raise InputError(f"{key}.id: a tank has this id too; a damage could not tell them apart")
                solid = model.spaces.solid(each, key) - all_tanks
                if solid.volume() < _NO_VOLUME_M3:
                    raise InputError(f"{key}: its tanks fill it; expected some volume of its own, or no compartment")
                compartments.append(Space(each.id, solid, mesh_of(solid), each.permeability, is_tank=False))
        for kind, listed in (("compartments", compartments), ("tanks", spaces)):
            found.lines += (f"{where}: {line}" for line in overlaps(kind, {each.id: each.solid for each in listed}))
        found.refuse()
        self.spaces = {space.id: space for space in (*compartments, *spaces)}

    def in_order(self, ids: Collection[str]) -> tuple[str, ...]:
        return tuple(each.id for each in (*self.ship.compartments, *self.ship.tanks) if each.id in ids)


def spread(ship: Ship, spaces: Collection[str], open_doors: Collection[str]) -> frozenset[str]:
    """With every compartment that open doors join to them. No sill is known, so none holds the water back."""
    wet = set(spaces)
    ways = [set(door.between) for door in ship.doors if door.between and door.id in open_doors]
    while reached := [way for way in ways if way & wet and way - wet]:
        wet.update(*reached)
    return frozenset(wet)


def ids_among(given: Iterable[str], known: Sequence[str], kind: str) -> frozenset[str]:
    """As the ship file spells them."""
    if isinstance(given, str):
        raise InputError(f"expected a list of ids, each of a {kind}, found the text {given!r}")
    spelt = {each.casefold(): each for each in known}
    found = set()
    for name in given:
        if (key := str(name).strip().casefold()) not in spelt:
            raise InputError(f"no {kind} {name!r}; {suggestion(str(name), known) if known else 'she has none'}")
        found.add(spelt[key])
    return frozenset(found)


def weighted(bodies: Sequence[Sequence[tuple[Mesh, float]]]) -> Solids:
    """Each body is the sum of its meshes, each times its share."""
    meshes = []
    for parts in bodies:
        starts = np.cumsum([0, *(len(mesh.vertices) for mesh, _ in parts)])
        triangles = [mesh.triangles + start for (mesh, _), start in zip(parts, starts, strict=False)]
        meshes.append(Mesh(np.concatenate([mesh.vertices for mesh, _ in parts]), np.concatenate(triangles)))
    shares = [np.full(len(mesh.triangles), share) for parts in bodies for mesh, share in parts]
    return Solids(meshes, np.concatenate(shares))
