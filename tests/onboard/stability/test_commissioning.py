"""What `onboard check` finds. Each slip is made in a sound ship, and must be named by the line that it was made on."""

import json
import shutil

import pytest

from onboard.stability.commissioning.examination import examine
from tests.support import box
from tests.support.processes import onboard
from tests.support.ships import DATA, written_ship
from tests.support.starter import edit, recast, starter

SLIPS = [
    ("ship.toml", "max_draught_m", "max_draft_m", "ship.max_draft_m: unknown key; did you mean 'max_draught_m'?"),
    ("ship.toml", "breadth_m = 17.0", 'breadth_m = "17"', "ship.breadth_m: expected a number"),
    ("ship.toml", '"is-weather"', '"is-wether"', "did you mean 'is-weather'?"),
    ("ship.toml", "mass_t = 3678.1", "mass_t = -1", "lightship.mass_t: expected greater than 0"),
    ("ship.toml", 'contents = "fuel"', 'content = "fuel"', "did you mean 'contents'?"),
    ("ship.toml", "tanks/FW1.csv", "Tanks/FW1.csv", "there is 'tanks', and capitals count"),
    ("ship.toml", "tanks/WB1.csv", "я" * 190, "tanks[WB1].table: expected a file at"),
    ("ship.toml", "tank.FO-P.fill", "tank.FO-9.fill", "no 'FO-9' among the tanks"),
    ("ship.toml", '["closed", "locked"]', '["closed", "locked", "leak"]', "no source gives door.BOW.leak"),
    ("hydrostatics.csv", "3620.7", "36207", "displacement_t runs backward: 36207"),
    ("cross-curves.csv", "1.596", "1.596^", "expected a number"),
    ("tanks/FO-S.csv", "0.065", "O.065", "'O.065' is not a number"),
    ("checks/full-load.csv", "HEEL-S", "HEEL-X", "HEEL-X: no such tank"),
]


def named(found, where, words):
    return [each for each in found if each.startswith(f"{where}") and words in each]


def test_every_problem_is_reported_at_once_with_its_file_and_line_and_nothing_else(tmp_path):
    path = starter(tmp_path, wired=True)
    places = [f"{tmp_path / name}, line {edit(tmp_path / name, old, new)}: " for name, old, new, _ in SLIPS]
    done = onboard("check", path, "--json")
    problems = json.loads(done.stdout)["problems"]
    assert [slip for where, slip in zip(places, SLIPS, strict=True) if not named(problems, where, slip[3])] == []
    assert (done.returncode, len(problems)) == (2, len(SLIPS))
    assert done.stderr.splitlines() == [f"onboard: {each}" for each in (*problems, f"{len(SLIPS)} problems to mend")]


def test_each_line_of_broken_toml_is_named_with_its_remedy(tmp_path):
    path = starter(tmp_path)
    slips = [
        ('name = "Example Ferry"', "name = “Nordlys”", "use straight quotes"),
        ('carries = "passengers"', "carries = passengers", "put text in quotes"),
        ("lpp_m = 90.0", "lpp_m = 90,0", "with a decimal point"),
        ("depth_m = 7.0", "depth_m = 7 m", "write the number alone"),
        ("service_speed_kn", "breadth_m", "it is given twice"),
        ("tanks/FO-P.csv", r"tanks\FO-P.csv", "write a path with /"),
    ]
    lines = [edit(path, old, new) for old, new, _ in slips]
    found = examine(path)
    for problem, line, (*_, words) in zip(found.problems, lines, slips, strict=True):
        assert named([problem], f"{path}, line {line}: ", words)
    assert not found.has_read_tables


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[[doors]]", "[doors]", "headed [[doors]] in double brackets"),
        ("[lightship]", "[[lightship]]", "headed [lightship] in single brackets"),
        ("max_draught_m = 4.62", "max_draught_m = 46.2", "would never be overloaded"),
        ("mass_t = 3678.1", "mass_t = 3678100", "more than the 6038.4 t at which hydrostatics.csv ends"),
        ('table = "tanks/WB1.csv"', "box = [60, 70, -12, 12, 0, 2]", "reaches outside her side"),
    ],
)
def test_a_slip_in_the_ship_file_is_the_only_problem(tmp_path, old, new, words):
    line = edit(path := starter(tmp_path), old, new)
    (problem,) = examine(path).problems
    assert named([problem], f"{path}, line {line}: ", words)


@pytest.mark.parametrize(
    ("name", "columns", "change", "words"),
    [
        ("hydrostatics.csv", ["draught_m"], lambda m: 100 * m, "14 more rows of draught_m are refused too"),
        ("hydrostatics.csv", ["tpc_t_cm"], lambda t: 2.54 * t, "but displacement_t rises by"),
        ("hydrostatics.csv", ["lcf_m"], lambda m: 90 - m, "check the origin and sign"),
        ("hydrostatics.csv", ["mtc_tm_cm"], lambda tm: 100 * tm, "for a centimetre of trim"),
        ("cross-curves.csv", ["5", "10", "12"], lambda m: m / 0.3048, "but hydrostatics.csv gives"),
        ("flooding-angles.csv", ["draught_m"], lambda m: m / 0.3048, "expected a range in common"),
        ("tanks/FO-P.csv", ["volume_m3"], lambda m3: 1000 * m3, "is it litres?"),
        ("tanks/FO-P.csv", ["vcg_m"], lambda m: m / 0.3048, "its soundings suggest"),
        ("tanks/FO-P.csv", ["inertia_m4"], lambda _: 0, "inertia_m4 is 0, but that surface has at least"),
    ],
)
def test_a_column_that_disagrees_with_the_others_is_named_once(tmp_path, name, columns, change, words):
    path = starter(tmp_path)
    recast(tmp_path / name, change, *columns)
    (problem,) = examine(path).problems
    assert named([problem], f"{tmp_path / name}, line ", words)


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("hydrostatics.csv", "9.14,", "9.74,", "kmt_m is 9.74, where the rows round it suggest 9.1"),
        ("ship.toml", "lcg_m = 40.5", "lcg_m = -4.5", "x counts from the aft perpendicular"),
        ("ship.toml", "vcg_m = 6.8", "vcg_m = 0.68", "very low for her depth"),
        ("ship.toml", "density_t_m3 = 0.85", "density_t_m3 = 0.085", "lighter than liquefied natural gas"),
        ("ship.toml", "tanks/FW1.csv", "tanks/FO-P.csv", "FO-P has this table too"),
        ("ship.toml", "indicators = []", 'indicators = ["closed"]', "no source gives door.HATCH.closed"),
    ],
)
def test_what_may_be_right_is_a_doubt(tmp_path, name, old, new, words):
    path = starter(tmp_path)
    line = edit(tmp_path / name, old, new)
    found = examine(path)
    assert (found.problems, len(named(found.doubts, f"{tmp_path / name}, line {line}: ", words))) == ([], 1)


def test_a_sounding_table_with_y_to_starboard_is_a_doubt(tmp_path):
    path = starter(tmp_path)
    recast(tmp_path / "tanks/FO-P.csv", lambda m: -m, "tcg_m")
    (doubt,) = examine(path).doubts
    assert "tanks[FO-P]: named for the other side" in doubt


def test_spaces_that_overlap_or_lie_outside_the_hull(tmp_path):
    def tank(name, *box):
        return {"id": name, "contents": "fuel", "density_t_m3": 0.85, "box": list(box)}

    tanks = [tank("A", 10, 20, -2, 2, 0, 2), tank("B", 18, 30, -2, 2, 0, 2), tank("C", 10, 20, 7, 9, 0, 2)]
    tanks.append({"id": "D", "contents": "fuel", "density_t_m3": 0.85, "table": "d.csv"})
    holds = [
        {"id": name, "permeability": 0.95, "box": [x, x + 11, -6, 6, 0, 5]} for name, x in (("H1", 35), ("H2", 45))
    ]
    path = written_ship(tmp_path, {"d.csv": box.sounding_table()}, tanks=tanks, compartments=holds)
    recast(tmp_path / "d.csv", lambda _: 65, "lcg_m")
    problems = examine(path).problems
    for words in ("A and B share 16.00 m³", "tanks[C]: lies outside the hull", "H1 and H2 share 60.00 m³"):
        assert named(problems, f"{path}, line ", words)
    assert (len(named(problems, f"{tmp_path / 'd.csv'}, line ", "lies outside the hull")), len(problems)) == (1, 4)


@pytest.mark.parametrize(
    ("name", "columns", "change", "words"),
    [
        ("h.csv", [], None, None),
        ("h.csv", ["displacement_t"], lambda t: 1.04 * t, "displacement_t is"),
        ("h.csv", ["lcb_m", "lcf_m"], lambda m: m + 1, "lcb_m is 31, but her hull gives 30"),
        ("kn.csv", ["15", "20", "25", "30"], lambda m: m + 0.3, "the lever is"),
    ],
)
def test_tables_are_held_against_the_hull(tmp_path, name, columns, change, words):
    files = {"h.csv": box.hydrostatics(), "kn.csv": box.cross_curves()}
    path = written_ship(tmp_path, files, booklet={"hydrostatics": "h.csv", "cross_curves": "kn.csv"})
    recast(tmp_path / name, change, *columns)
    problems = examine(path).problems
    assert [words in each and "her hull gives" in each for each in problems] == [True] * bool(words)


def test_an_independent_solvers_booklet_agrees_with_her_hull(tmp_path):
    path = shutil.copytree(DATA / "ferry-booklet", tmp_path / "ferry") / "ship.toml"
    edit(path, "[booklet]", f'[hull]\nmesh = "{DATA / "ferry/hull.stl"}"\n[booklet]')
    found = examine(path)
    assert (found.problems, found.doubts, found.model.hull is None) == ([], [], False)


def test_it_ends_with_what_she_can_and_cannot_be_checked_for(tmp_path):
    path = starter(tmp_path, wired=True)
    edit(path, "crowding_moment_tm = 221.0", "")
    edit(path, "max_draught_m = 4.62", "")
    found = {each["id"]: each for each in json.loads(onboard("check", path, "--json").stdout)["abilities"]}
    for name, checked, lacking in (
        ("stability.is-general", "yes", ""),
        ("draughts", "yes", ""),
        ("stability.is-passenger", "partly", "crowding_moment_tm"),
        ("doors", "partly", "HATCH"),
        ("tanks", "partly", "FO-S"),
        ("max-draught", "no", "max_draught_m"),
        ("damage", "no", "no hull"),
    ):
        assert (found[name]["checked"], lacking in (found[name]["reason"] or "")) == (checked, True), name
