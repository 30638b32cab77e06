"""Reads the hull and the spaces that a ship file names, into the ship's axes and metres."""

from pathlib import Path

import numpy as np

from config.errors import InputError
from config.ghs import is_ghs, read_ghs
from config.mesh import Mesh, Points
from config.mesh_file import read_triangles
from config.mesh_repair import GAP, repaired
from config.offsets import read_offsets
from config.ship import Particulars
from config.ship_file import ShipFile
from config.ship_stability import DIRECTIONS, Hull

_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
_GHS_FRAME = {"units": "ft", "axes": ("aft", "starboard", "up")}
_OVERHANG = 0.002  # Of her breadth: how far a half hull may stray across the centreline.
_HALF_AT_MOST = 0.75  # Of her breadth. A surface to one side that reaches further is a whole hull, misplaced.


def read_hull(file: ShipFile, hull: Hull) -> tuple[Mesh, tuple[str, ...]]:
    """With a notice for each thing that was done to it."""
    path, size = file.beside(str(hull.mesh or hull.offsets)), file.ship.ship
    if is_ghs(path):
        mesh, notices = _from_ghs(file, path, is_hull=True)
        if problem := _misfit(mesh.vertices, size):
            raise InputError(f"{path}: {problem}; check hull.origin")
        return mesh, tuple(f"{path.name}: {notice}" for notice in notices)
    corners = _placed(read_triangles(path) if hull.mesh else read_offsets(path, hull.units), hull)
    across = corners[..., 1]
    lesser_m, greater_m = sorted((-across.min(), across.max()))
    if is_half := bool(lesser_m <= _OVERHANG * size.breadth_m and greater_m <= _HALF_AT_MOST * size.breadth_m):
        across[np.abs(across) <= max(GAP * size.lpp_m, lesser_m)] = 0
        corners = corners[across.any(axis=1)]
        corners = np.concatenate([corners, corners[:, ::-1] * (1, -1, 1)])
    if problem := _misfit(corners.reshape(-1, 3), size):
        raise InputError(f"{path}: {problem}; check hull.units, hull.axes and hull.origin")
    mesh, notices = repaired(corners, str(path), size.depth_m, mirrored=is_half)
    if hull.offsets:
        notices = [
            "The hull was lofted with straight lines between the offsets, and decked at the top of each station."
        ]
    elif is_half:
        notices.insert(0, "The half hull was mirrored about the centreline.")
    return mesh, tuple(f"{path.name}: {notice}" for notice in dict.fromkeys(notices))


def read_space(file: ShipFile, name: str) -> tuple[Mesh, tuple[str, ...]]:
    """The mesh of a tank or compartment has the units, axes and origin of the hull's file."""
    path, hull = file.beside(name), file.ship.hull
    if is_ghs(path):
        mesh, notices = _from_ghs(file, path, is_hull=False)
    else:
        hull = _as_ghs(hull) if hull and is_ghs(file.beside(str(hull.mesh))) else hull
        corners = read_triangles(path)
        mesh, notices = repaired(_placed(corners, hull) if hull else corners, str(path))
    return mesh, tuple(f"{path.name}: {notice}" for notice in notices)


def _as_ghs(hull: Hull) -> Hull:
    return hull.model_copy(update=_GHS_FRAME)


def _from_ghs(file: ShipFile, path: Path, *, is_hull: bool) -> tuple[Mesh, list[str]]:
    hull = file.ship.hull or Hull(mesh=path.name)
    for key in hull.model_fields_set & _GHS_FRAME.keys() if is_hull else ():
        if getattr(hull, key) != _GHS_FRAME[key]:
            raise InputError(
                f"{file.path}: hull.{key}: a GHS file is always in feet, aft and to starboard; leave it out"
            )
    mesh, notices = read_ghs(path, is_hull=is_hull)
    return Mesh(mesh.vertices @ _turn(_as_ghs(hull)) + hull.origin, mesh.triangles), notices


def _placed(corners: Points, hull: Hull) -> Points:
    placed = corners @ (turn := _turn(hull)) + hull.origin
    return np.asarray(placed if np.linalg.det(turn) > 0 else placed[:, ::-1])


def _turn(hull: Hull) -> Points:
    """From the file's axes and unit to the ship's."""
    turn = np.zeros((3, 3))
    for given, direction in enumerate(hull.axes):
        axis, sign = DIRECTIONS[direction]
        turn[given, axis] = sign
    return turn * _METRES[hull.units]


def _misfit(points: Points, size: Particulars) -> str | None:
    """A wrong unit or origin gives a hull that floats, wrongly. Her main dimensions show it up."""
    if not len(points):
        return "it has no breadth"
    (aft, starboard, keel), (fore, port, top) = points.min(axis=0), points.max(axis=0)
    length_m, breadth_m, depth_m = size.lpp_m, size.breadth_m, size.depth_m
    if not (-0.3 <= aft / length_m <= 0.15 and 0.85 <= fore / length_m <= 1.3):
        return f"it runs from x {aft:.2f} to {fore:.2f} m, where her perpendiculars are at 0 and {length_m:g} m"
    if not (0.75 <= (port - starboard) / breadth_m <= 1.6 and abs(port + starboard) <= 0.25 * breadth_m):
        return f"it runs from y {starboard:.2f} to {port:.2f} m, where she is {breadth_m:g} m broad about y 0"
    if not (-2 <= keel / depth_m <= 0.4 and top / depth_m >= 0.65):
        return f"it runs from z {keel:.2f} to {top:.2f} m, where her baseline is at 0 and her deck at {depth_m:g} m"
    return None
