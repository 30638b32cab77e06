"""Makes a closed, outward-facing surface of the triangles in a file, or says where that cannot be done."""

import manifold3d
import numpy as np

from config import mesh_gaps
from config.errors import InputError
from config.mesh import Indexes, Mesh, Points, mesh_of, solid_of
from config.mesh_deck import boss_end, caps_for
from config.mesh_edges import Edges, facing_out, shells, welded

GAP = 2e-5  # Of the surface's length: points this close are one.
_HOLES_NAMED = 5


def repaired(
    corners: Points, where: str, depth_m: float | None = None, *, mirrored: bool = False
) -> tuple[Mesh, list[str]]:
    """With a notice for each kind of repair.

    Only a hull, which has a `depth_m`, may have an open deck. The open side of one that was `mirrored` may have
    turned the corner at the stern.
    """
    length_m = float(np.ptp(corners.reshape(-1, 3), axis=0).max())
    vertices, triangles = welded(corners, GAP * length_m)
    if len(triangles) < 4:
        raise InputError(f"{where}: encloses no volume")
    notices = []
    if len(Edges(triangles).open) and (doubled := mesh_gaps.doubled(vertices, triangles, GAP * length_m)).any():
        triangles = triangles[~doubled]
        notices.append(f"{doubled.sum()} triangles that lay on top of others were left out.")
    given = len(triangles)
    if len(Edges(triangles).open):
        triangles = _closed(vertices, triangles, where, depth_m, mirrored, notices)
    triangles, turned = facing_out(vertices, triangles)
    edges = Edges(triangles)
    if (tangled := edges.unbalanced).any():
        x, y, z = vertices[edges.ends[tangled][0]].mean(axis=0)
        raise InputError(f"{where}: the surface has no one inside and outside near x {x:.2f}, y {y:.2f}, z {z:.2f} m")
    if count := int(turned[:given].sum()):
        notices.append(f"The normals of {count} of {given} triangles pointed inward, and were turned.")
    mesh = _compact(vertices, triangles)
    if (volume_m3 := _volume_m3(mesh)) <= (GAP * length_m) * length_m**2 / 100:
        raise InputError(f"{where}: encloses no volume")
    if _volume_m3(joined := _joined(mesh, where)) < volume_m3 * (1 - 1e-6):
        return joined, [*notices, "Parts that overlap were joined, so that no volume counts twice."]
    return mesh, notices


def _closed(
    vertices: Points, triangles: Indexes, where: str, depth_m: float | None, mirrored: bool, notices: list[str]
) -> Indexes:
    length_m, given = float(np.ptp(vertices, axis=0).max()), len(triangles)
    triangles, rims, seams = _without_seams(vertices, triangles, length_m)
    if rims:  # Patches that share no corner leave no loop between them until they are stitched.
        stitches = mesh_gaps.stitches(vertices, triangles, Edges(triangles).open, GAP * length_m)
        triangles, rims, more = _without_seams(vertices, _added(triangles, stitches), length_m)
        seams += more
    if len(triangles) > given:
        areas_m2 = mesh_gaps.areas_m2(vertices, triangles)
        closed_m2 = areas_m2[given:].sum()
        notices.append(
            f"Seams were closed; they come to {closed_m2 / areas_m2.sum():.2%} of the surface, {closed_m2:.2f} m²."
            + (_largest(vertices, seams) if closed_m2 >= 0.005 else "")
        )
    holes, caps = [], []
    rims.sort(key=lambda rim: -float(np.ptp(vertices[rim], axis=0).max()))
    decks = caps_for(vertices, triangles, rims, depth_m) if depth_m else {}
    for number, rim in enumerate(rims):
        if cap := decks.get(number):
            caps += cap.triangles(vertices)
            notices.append(
                f"The open deck was capped at {_span(vertices[cap.deck], 2)} m, and is taken as weathertight: "
                f"{_spanned_m2(vertices[cap.deck]):.1f} m², from {_span(vertices[cap.deck], 0)} m."
            )
            flat, what = cap.transom, "stern"
        elif mirrored and (plate := boss_end(vertices, triangles, rim, GAP * length_m)):
            caps, flat, what = caps + plate, rim, "shaft boss"
        else:
            holes.append(vertices[rim])
            continue
        if flat:
            notices.append(
                f"The open {what} was closed flat at {_place(vertices[flat])}, and is taken as watertight: "
                f"{_spanned_m2(vertices[flat]):.1f} m²."
            )
    if holes:
        raise InputError("\n".join(f"{where}: {hole}" for hole in _described(holes)))
    return _added(triangles, caps)


def _without_seams(
    vertices: Points, triangles: Indexes, length_m: float
) -> tuple[Indexes, list[list[int]], list[list[mesh_gaps.Triangle]]]:
    """With the rims of the openings that are left, and the triangles that closed each seam."""
    rims, seams = [], []
    for loop in mesh_gaps.loops(vertices, Edges(triangles).open):
        if (seam := mesh_gaps.seam(vertices, loop, length_m)) is None:
            rims.append(loop)
        elif seam:
            seams.append(seam)
    return _added(triangles, [each for seam in seams for each in seam]), rims, seams


def _largest(vertices: Points, seams: list[list[mesh_gaps.Triangle]]) -> str:
    if not seams:
        return ""
    fill = max(map(np.array, seams), key=lambda each: mesh_gaps.areas_m2(vertices, each).sum())
    corners, areas_m2 = vertices[fill], mesh_gaps.areas_m2(vertices, fill)
    widths_m = 2 * areas_m2 / np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    return (
        f" The largest of {len(seams)} was {areas_m2.sum():.2f} m² and up to {1000 * widths_m.max():.0f} mm wide, "
        f"at {_place(corners.reshape(-1, 3))}."
    )


def _spanned_m2(rim: Points) -> float:
    return float(np.linalg.norm(np.cross(rim, np.roll(rim, -1, axis=0)).sum(axis=0)) / 2)


def _place(points: Points) -> str:
    return f"{', '.join(_span(points, axis) for axis in range(3))} m"


def _added(triangles: Indexes, more: list[mesh_gaps.Triangle]) -> Indexes:
    return np.concatenate([triangles, np.array(more, dtype=np.int64)]) if more else triangles


def _described(holes: list[Points]) -> list[str]:
    lines = [f"a hole at {_place(rim)}, in the ship's axes; expected a closed surface" for rim in holes[:_HOLES_NAMED]]
    return lines + ([f"and {len(holes) - _HOLES_NAMED} smaller holes"] if len(holes) > _HOLES_NAMED else [])


def _span(points: Points, axis: int) -> str:
    ends = dict.fromkeys(f"{value:z.2f}" for value in (points[:, axis].min(), points[:, axis].max()))
    return f"{'xyz'[axis]} {' to '.join(ends)}"


def _compact(vertices: Points, triangles: Indexes) -> Mesh:
    used, renumbered = np.unique(triangles, return_inverse=True)
    return Mesh(vertices[used], renumbered.reshape(-1, 3))


def _volume_m3(mesh: Mesh) -> float:
    a, b, c = mesh.vertices[mesh.triangles.T]
    return float(np.einsum("ij,ij->", a, np.cross(b, c)) / 6)


def _joined(mesh: Mesh, where: str) -> Mesh:
    """The union of its separate shells, as when a skeg or a deckhouse is modelled through the hull."""
    shell = shells(mesh.triangles)
    if not shell.any():
        return mesh
    parts = [solid_of(_compact(mesh.vertices, mesh.triangles[shell == each]), where) for each in np.unique(shell)]
    return mesh_of(manifold3d.Manifold.batch_boolean(parts, manifold3d.OpType.Add))
