"""Hulls as people export them. Expected volumes are closed forms, or those of the sound mesh by trimesh."""

import re

import numpy as np
import pytest
import trimesh

from config.errors import InputError
from config.hull import read_hull
from config.ship_file import read_ship_file
from onboard.stability import Vessel
from tests.support.needs import real
from tests.support.ships import DATA, box_triangles, changed_ship, write_mesh, written_ship

BOX = box_triangles(0, 60, -6, 6, 0, 5)
HALF = box_triangles(0, 60, 0, 6, 0, 5)
FINE = np.array(trimesh.creation.box(bounds=[(0, -6, 0), (60, 6, 5)]).subdivide().subdivide().triangles)


def read(path):
    file = read_ship_file(path)
    mesh, notices = read_hull(file, file.ship.hull)
    return trimesh.Trimesh(mesh.vertices, mesh.triangles, process=False), " ".join(notices)


def read_triangles(tmp_path, triangles, **hull):
    return read(written_ship(tmp_path, {"hull.obj": triangles}, hull={"mesh": "hull.obj"} | hull))


def on(triangles, axis, at):
    return (triangles[..., axis] == at).all(axis=1)


def assert_is_the_box(solid):
    assert (solid.volume, *solid.center_mass) == pytest.approx((3600, 30, 0, 2.5), abs=1e-3)


@pytest.mark.parametrize(("name", "kind"), [("a.stl", "stl"), ("a.STL", "stl_ascii"), ("a.obj", "obj")])
def test_a_sound_hull_is_read_without_a_notice(tmp_path, name, kind):
    write_mesh(tmp_path / name, BOX, kind)
    solid, notices = read(written_ship(tmp_path, hull={"mesh": name}))
    assert_is_the_box(solid)
    assert notices == ""


def test_an_obj_may_have_quads_groups_materials_and_relative_numbers(tmp_path):
    corners = "".join(f"v {x} {y} {z}\n" for x in (0, 60) for y in (-6, 6) for z in (0, 5))
    faces = "f 1/1/1 2/1/1 4/1/1 3/1/1\nf -4 -2 -1 -3\ng side\nusemtl røt\n"
    faces += "f 1 5 6 2\nf 3 4 8 7\nf 1 3 7 5\nf 2 6 8 4 # deck\n"
    (tmp_path / "a.obj").write_bytes(f"mtllib gone.mtl\no Skrog\n{corners}vt 0 0\nvn 0 0 1\n{faces}".encode("cp1252"))
    assert_is_the_box(read(written_ship(tmp_path, hull={"mesh": "a.obj"}))[0])


def test_units_axes_and_origin_are_declared(tmp_path):
    # Drawn in millimetres about the fore perpendicular at deck height: x to starboard, y up, z aft.
    wedge = BOX.copy()
    wedge[..., 1] += np.where(wedge[..., 0] == 60, 1.0, 0)
    drawn = 1000 * np.stack([-wedge[..., 1], wedge[..., 2] - 5, 60 - wedge[..., 0]], axis=-1)
    solid, _ = read_triangles(tmp_path, drawn, units="mm", axes=["starboard", "up", "aft"], origin=[60, 0, 5])
    assert (solid.volume, *solid.center_mass) == pytest.approx((3600, 30, 0.5, 2.5))


def test_left_handed_axes_need_no_repair(tmp_path):
    assert read_triangles(tmp_path, BOX, axes=["forward", "starboard", "up"])[1] == ""


@pytest.mark.parametrize(
    ("triangles", "message"),
    [
        (BOX * 1000, "from x 0.00 to 60000"),
        (BOX - (30, 0, 0), "from x -30"),
        (np.add(BOX, (0, 6, 0)), "from y 0.00 to 12"),
    ],
)
def test_a_hull_that_is_not_where_her_dimensions_say_is_refused(tmp_path, triangles, message):
    with pytest.raises(InputError, match=f"{message}.*hull.units, hull.axes and hull.origin"):
        read_triangles(tmp_path, triangles)


def split_unevenly():
    """The sides have more points along their edges than the bottom, deck and ends that they meet."""
    sides = on(FINE, 1, 6) | on(FINE, 1, -6)
    return np.concatenate([FINE[sides], BOX[~(on(BOX, 1, 6) | on(BOX, 1, -6))]])


REPAIRS = {
    "open half": (HALF[~on(HALF, 1, 0)], "mirrored"),
    "closed half to starboard": (HALF[:, ::-1] * (1, -1, 1), "mirrored"),
    "half that strays across": (box_triangles(0, 60, -0.01, 6, 0, 5), "mirrored"),
    "half with no deck": (HALF[~on(HALF, 1, 0) & ~on(HALF, 2, 5)], "capped"),
    "no deck": (FINE[~on(FINE, 2, 5)], "capped at z 5.00 m, and is taken as weathertight: 720.0 m², from x 0.00 to"),
    "no deck or transom": (
        FINE[~on(FINE, 2, 5) & ~on(FINE, 0, 0)],
        "stern was closed flat at x 0.00, y -6.00 to 6.00, z 0.00 to 5.00 m, and is taken as watertight: 60.0 m²",
    ),
    "inverted": (BOX[:, ::-1], "12 of 12 triangles pointed inward"),
    "mixed": (np.concatenate([FINE[:150, ::-1], FINE[150:]]), "150 of 192 triangles pointed inward"),
    "seams": (split_unevenly(), "Seams were closed; they come to 0.00%"),
    "overlapping": (np.concatenate([BOX, box_triangles(10, 20, -2, 2, 1, 4)]), "no volume counts twice"),
}


@pytest.mark.parametrize(("triangles", "notice"), REPAIRS.values(), ids=REPAIRS)
def test_a_repair_gives_the_true_hull_and_a_notice(tmp_path, triangles, notice):
    solid, notices = read_triangles(tmp_path, triangles)
    assert_is_the_box(solid)
    assert notice in notices


@pytest.mark.parametrize(
    "triangles",
    [
        np.concatenate([BOX, BOX[:1]]),
        np.concatenate([box_triangles(0, 20, -6, 6, 0, 5), box_triangles(20, 60, -6, 6, 0, 5)]),
        FINE + np.random.default_rng(1).uniform(0, 1e-7, FINE.shape),
    ],
    ids=["a triangle twice", "two blocks that abut", "corners that differ by rounding"],
)
def test_what_changes_no_volume_is_accepted(tmp_path, triangles):
    assert_is_the_box(read_triangles(tmp_path, triangles)[0])


def test_a_capped_deck_follows_the_sheer(tmp_path):
    sheered = FINE[~on(FINE, 2, 5)].copy()
    sheered[..., 2] *= 1 + np.abs(sheered[..., 0] - 30) / 150  # A metre higher at each end.
    assert read_triangles(tmp_path, sheered)[0].volume == pytest.approx(3600 + 60 * 12 / 2)


def test_an_open_forecastle_is_capped_with_the_deck(tmp_path):
    blocks = (
        trimesh.Trimesh(**trimesh.triangles.to_kwargs(each)) for each in (BOX, box_triangles(50, 60, -6, 6, 0, 7.5))
    )
    stepped = trimesh.boolean.union(list(blocks))
    solid, _ = read_triangles(tmp_path, stepped.triangles[stepped.face_normals[:, 2] < 0.9])
    assert solid.volume == pytest.approx(3600 + 10 * 12 * 2.5)


def test_a_catamaran_without_her_decks_is_capped(tmp_path):
    path = changed_ship(tmp_path, lambda ship: None)
    sound = trimesh.load_mesh(DATA / "catamaran/hull.stl")
    write_mesh(
        path.with_name("hull.stl"),
        sound.triangles[(sound.face_normals[:, 2] < 0.99) | (sound.triangles_center[:, 2] < 4)],
    )
    solid, notices = read(path)
    assert (solid.volume, "capped" in notices) == (pytest.approx(sound.volume), True)


def test_a_seam_between_two_patches_with_their_own_points_on_a_curve_is_closed(tmp_path):
    def half_of_a_drum(x0, x1, sides):
        turn = np.linspace(0, 2 * np.pi, sides, endpoint=False)
        rims = [(x, 6 * np.cos(angle), 2.5 + 2.5 * np.sin(angle)) for x in (x0, x1) for angle in turn]
        triangles = trimesh.convex.convex_hull(rims).triangles
        return triangles[~on(triangles, 0, 30)]

    solid, notices = read_triangles(tmp_path, np.concatenate([half_of_a_drum(0, 30, 64), half_of_a_drum(30, 60, 88)]))
    polygons_m2 = [sides / 2 * 6 * 2.5 * np.sin(2 * np.pi / sides) for sides in (64, 88)]
    assert (solid.volume, "Seams were closed" in notices) == (pytest.approx(30 * sum(polygons_m2)), True)
    # Each polygon falls short of the ellipse, which bounds the gap between them from both sides.
    short_m2 = np.pi * 6 * 2.5 - np.array(polygons_m2)
    closed_m2, width_mm = re.search(r"surface, (.*?) m².* up to (\d+) mm wide, at x 30.00,", notices).groups()
    assert short_m2[0] - short_m2[1] <= float(closed_m2) <= short_m2.sum()
    assert 1 <= int(width_mm) <= 6000 * (1 - np.cos(np.pi / 64)) + 0.5


def without(triangles, axis, at, *, near):
    """Less the triangle on that face whose middle is nearest to a point."""
    distances = np.where(on(triangles, axis, at), np.linalg.norm(triangles.mean(axis=1) - near, axis=1), np.inf)
    return np.delete(triangles, distances.argmin(), axis=0)


def slit():
    """In the port side, 15 m long and 40 mm wide, with six corners."""
    narrowed = trimesh.Trimesh(**trimesh.triangles.to_kwargs(FINE)).subdivide().triangles.copy()
    x, _, z = narrowed.mean(axis=1).T
    narrowed[..., 2] = np.where(narrowed[..., 2] == 1.875, 1.29, narrowed[..., 2])
    return narrowed[~(on(narrowed, 1, 6) & (x > 15) & (x < 30) & (z > 1.25) & (z < 1.875))]


OPEN_HALF = FINE[FINE.mean(axis=1)[:, 1] > 0]
HOLES = {
    "slit": (slit(), "x 15.00 to 30.00, y 6.00, z 1.25 to 1.29 m"),
    "transom of a half": (OPEN_HALF[~on(OPEN_HALF, 0, 0)], "x 0.00, y -6.00 to 6.00"),
    "middle of the transom of a half": (
        OPEN_HALF[~(on(OPEN_HALF, 0, 0) & (np.abs(OPEN_HALF.mean(axis=1) - (0, 0, 1.875)) < (1, 3, 0.6)).all(axis=1))],
        "x 0.00, y -3.00 to 3.00, z 1.25 to 2.50 m",
    ),
    "notch in the transom of an open deck": (without(FINE[~on(FINE, 2, 5)], 0, 0, near=(0, 1.5, 5)), "z 3.75 to 5.00"),
    "bottom": (without(FINE, 2, 0, near=(20, 1.5, 0)), "x 15.00 to 30.00, y 0.00 to 3.00, z 0.00 m"),
    "hatch": (without(FINE, 2, 5, near=(20, 1.5, 5)), "x 15.00 to 30.00, y 0.00 to 3.00, z 5.00 m"),
    "half the deck": (without(BOX, 2, 5, near=(0, 0, 5)), "z 5.00 m"),
    "no bottom": (BOX[~on(BOX, 2, 0)], "z 0.00 m"),
    "no transom": (BOX[~on(BOX, 0, 0)], "x 0.00, y -6.00 to 6.00"),
    "no deck or side": (FINE[~on(FINE, 2, 5) & ~on(FINE, 1, 6)], "z 0.00 to 5.00"),
    "notch in an open deck's edge": (without(FINE[~on(FINE, 2, 5)], 1, 6, near=(22, 6, 5)), "z 3.75 to 5.00"),
    "side of a half": (without(HALF, 1, 6, near=(0, 6, 0)), "y -?6.00, z 0.00 to 5.00"),
}


@pytest.mark.parametrize(("triangles", "place"), HOLES.values(), ids=HOLES)
def test_any_other_hole_is_refused_with_its_place(tmp_path, triangles, place):
    with pytest.raises(InputError, match=f"hull.obj: a hole at .*{place}"):
        read_triangles(tmp_path, triangles)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda raw: b"",
        lambda raw: raw[:-30],
        lambda raw: b"<html>Not found</html>",
        lambda raw: raw[:96] + b"\xff" * 4 + raw[100:],
    ],
    ids=["empty", "cut short", "not a mesh", "not a number"],
)
def test_a_broken_file_is_refused(tmp_path, spoil):
    path = written_ship(tmp_path)
    (tmp_path / "hull.stl").write_bytes(spoil((tmp_path / "hull.stl").read_bytes()))
    with pytest.raises(InputError, match=r"hull.stl: .*not (an STL mesh|a number)"):
        read(path)


@pytest.mark.parametrize(
    ("name", "kind", "old", "new"),
    [("a.stl", "stl_ascii", "endsolid", ""), ("a.obj", "obj", "f 1 ", "f 0 "), ("a.obj", "obj", "f 1 ", "f 99 ")],
    ids=["no end", "vertex 0", "no such vertex"],
)
def test_a_broken_text_file_is_refused(tmp_path, name, kind, old, new):
    write_mesh(tmp_path / name, BOX, kind)
    (tmp_path / name).write_text((tmp_path / name).read_text().replace(old, new))
    with pytest.raises(InputError, match=f"{name}: not an"):
        read(written_ship(tmp_path, hull={"mesh": name}))


def offsets(tmp_path, text, **hull):
    return read(written_ship(tmp_path, {"lines.csv": text}, hull={"offsets": "lines.csv"} | hull))[0]


@pytest.mark.parametrize(
    "text",
    [
        "x,y,z\n0,6,0\n0,6,5\n60,6,0\n60,6,5\n",
        "x_m,y_m,z_m\n60,0,0\n60,6,0\n60,6,5\n30,0,0\n30,6,0\n30,6,5\n0,0,0\n0,6,0\n0,6,5\n",
        "x,y,z\n0,6,0\n0,6,5\n20,6,0\n20,6,1\n20,6,4\n20,6,5\n60,6,0\n60,6,2\n60,6,5\n",
        "x,0,2.5,5\n0,6,6,6\n60,6,6,6\n",
    ],
    ids=["points", "from forward", "unlike stations", "waterlines"],
)
def test_the_offsets_of_a_box(tmp_path, text):
    assert_is_the_box(offsets(tmp_path, text))


def test_the_offsets_of_a_wigley_hull_in_feet_give_her_volume(tmp_path):
    heights = np.linspace(0, 5, 21)
    lines = [",".join(["x", *(f"{z / 0.3048:.5f}" for z in heights)])]
    for x in np.linspace(-30, 30, 41):
        breadths = 6 * (1 - (x / 30) ** 2) * (1 - (1 - heights / 5) ** 2)
        lines.append(",".join(f"{value / 0.3048:.5f}" for value in (x, *breadths)))
    solid = offsets(tmp_path, "\n".join(lines), units="ft", origin=[30, 0, 0])
    # 4/9 L B D, less what the trapezium rule loses on each parabola.
    assert solid.volume == pytest.approx(4 / 9 * 3600 * (1 - 1 / 40**2) ** 2, rel=1e-5)


def test_a_station_starts_at_its_first_waterline(tmp_path):
    assert offsets(tmp_path, "x,0,2.5,5\n0,6,6,6\n50,6,6,6\n60,-,6,6\n").volume == pytest.approx(
        3600 - 10 * 2.5 / 2 * 12
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,0,5\n0,6,6\n60,6,6\n30,6,6\n", "line 4: x runs backward"),
        ("x,0,5\n0,6,6\n60,-6,6\n", "line 3: a half-breadth cannot be negative"),
        ("x,0,2,5\n0,6,,6\n60,6,6,6\n", "line 2: 2: expected a number"),
        ("x,y,z\n0,6,0\n0,6,5\n30,6,5\n30,6,0\n60,6,0\n60,6,5\n", "line 4: this station runs the other way"),
        ("x,0,5\n0,6,6\n", "at least two stations"),
    ],
)
def test_wrong_offsets_name_the_row(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        offsets(tmp_path, text)


def test_kvlcc2_comes_within_three_in_a_thousand_of_her_published_volume(tmp_path):
    size = {"lpp_m": 320.0, "breadth_m": 58.0, "depth_m": 30.0, "max_draught_m": 21.0}
    mesh = str(real("hulls") / "kvlcc2-half.stl")
    light = {"mass_t": 312_622 * 1.025, "lcg_m": 160 + 0.0348 * 320, "vcg_m": 18.6}
    tank = {"id": "COT", "contents": "oil", "density_t_m3": 0.9, "box": [140, 180, -10, 10, -1, 40]}
    vessel = Vessel.load(written_ship(tmp_path, ship=size, lightship=light, hull={"mesh": mesh}, tanks=[tank]))
    found = vessel.assess(vessel.condition([]))
    # Her waterplane is 0.9 L B, so that 0.3 % of her volume is 56 mm of draught.
    assert found.draught_mid_m == pytest.approx(20.8, abs=0.003 * 312_622 / (0.9 * 320 * 58))
    assert all(word in " ".join(found.notices) for word in ("mirrored", "Seams", "capped", "normals"))
    assert vessel.condition([{"item": "COT", "fill_pct": 100}]).tanks[0].volume_m3 == pytest.approx(
        40 * 20 * 28, rel=1e-3
    )
