"""A problem that `onboard check` names follows every result, whether or not anyone runs it."""

import json

import pytest

from onboard.stability import Vessel
from onboard.stability.commissioning.examination import examine
from tests.support.processes import onboard
from tests.support.ships import box_load, changed_ship, criterion_of, with_one_damage_case, written_ship
from tests.support.starter import edit, recast, starter
from tests.support.watch import Bench


def assessed(path):
    vessel = Vessel.load(path)
    return vessel.assess(vessel.read_condition(path.parent / "departure.csv"))


def with_check_conditions(path, count, *, levers=True):
    text = path.read_text()
    start, end = text.index("[[check_conditions]]"), text.index("# 6.")
    one = text[start:end] if levers else text[start:end].replace("gz =", "# gz =")
    path.write_text(text[:start] + "".join(one.replace("LC1", f"LC{n}") for n in range(count)) + text[end:])


def test_a_greatest_draught_above_her_depth_gives_no_pass(tmp_path):
    sound = assessed(path := starter(tmp_path))
    assert (sound.verdict, sound.cautions) == ("pass", ())
    edit(path, "max_draught_m = 4.62", "max_draught_m = 46.2")
    done = onboard("stability", path, tmp_path / "departure.csv", "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, found["verdict"], found["kg_margin_m"]) == (1, "not-assessed", None)
    assert [each["id"] for each in found["criteria"] if each["status"] != "pass"] == ["max-draught"]
    assert "a problem that onboard check names: ship.max_draught_m: deeper than her depth_m" in found["cautions"][0]


@pytest.mark.parametrize(
    ("count", "levers", "verdict"),
    [(0, True, "not-assessed"), (3, True, "not-assessed"), (4, False, "not-assessed"), (4, True, "pass")],
)
def test_tables_that_disagree_give_no_pass_unless_four_check_conditions_agree(tmp_path, count, levers, verdict):
    with_check_conditions(path := starter(tmp_path), count, levers=levers)
    recast(tmp_path / "hydrostatics.csv", lambda tpc: tpc * 2.54, "tpc_t_cm")
    found = assessed(path)
    assert found.verdict == verdict
    assert "onboard check names: hydrostatics.csv, line " in found.cautions[0]


def test_levers_that_are_too_good_are_not_believed_and_a_fail_stands(tmp_path):
    with_check_conditions(path := starter(tmp_path), 0)
    edit(path, "[booklet]", "[booklet]\ncross_curves_kg_m = 2.0")
    assert {each.status for each in assessed(path).criteria} == {"not-assessed"}
    edit(path, "max = 500", "max = 400")
    assert assessed(path).verdict == "fail"


def test_a_figure_out_of_line_is_a_caution(tmp_path):
    path = starter(tmp_path)
    line = edit(tmp_path / "cross-curves.csv", "4.354", "4.854")
    found = assessed(path)
    assert found.verdict == "pass"
    assert f"a doubtful figure that onboard check names: cross-curves.csv, line {line}: " in found.cautions[0]


@pytest.mark.parametrize(("vcg_m", "verdict"), [(0.8, "pass"), (0.1, "not-assessed")])
def test_a_sounding_table_may_give_the_full_tanks_centre_throughout_but_no_lower_one(tmp_path, vcg_m, verdict):
    path = starter(tmp_path)
    recast(tmp_path / "tanks/FO-P.csv", lambda _: vcg_m, "vcg_m")
    assert (assessed(path).verdict, not examine(path).problems) == (verdict, verdict == "pass")


def test_tanks_that_overlap_are_a_caution(tmp_path):
    tank = {"contents": "ballast", "density_t_m3": 1.0}
    tanks = [tank | {"id": "A", "box": [0, 10, -1, 1, 0, 1]}, tank | {"id": "B", "box": [8, 20, -1, 1, 0, 1]}]
    vessel = Vessel.load(written_ship(tmp_path, tanks=tanks))
    found = vessel.assess(vessel.condition([box_load(2.0, 3.0)]))
    assert criterion_of(found, "max-draught").status == "pass"
    assert "A and B share 4.00 m³" in found.cautions[0]


def test_damage_is_not_passed_on_a_hull_that_is_not_her_booklets(tmp_path):
    def change(ship):
        with_one_damage_case(ship)
        ship["booklet"] = {"hydrostatics": "other.csv"}

    path = changed_ship(tmp_path, change)
    header = "draught_m,displacement_t,lcb_m,lcf_m,kmt_m,mtc_tm_cm\n"
    (path.parent / "other.csv").write_text(header + "1,300,20,20,9,10\n2,600,20,20,7,10\n")
    vessel = Vessel.load(path)
    loaded = vessel.read_condition(path.parent / "conditions/departure.csv")
    for found in (vessel.assess_damage(loaded), vessel.flood(loaded, ["C1P"])):
        assert found.verdict == "not-assessed"
        assert "other.csv, line " in found.cautions[0]
        assert "her hull gives" in found.cautions[0]


def test_the_watch_says_so_until_it_is_mended_and_writes_the_same_wherever_her_files_lie(tmp_path):
    benches = []
    for name in ("here", "there"):
        path = starter(tmp_path / name)
        recast(path.parent / "tanks/WB1.csv", lambda m3: m3 * 10, "vcg_m")
        edit(path, "max_draught_m = 4.62", "max_draught_m = 46.2")
        benches.append(Bench(path, {}).load(path.parent / "departure.csv"))
    bench = benches[0]
    assert bench.entries == benches[1].entries
    assert bench.alerts("stability.")["stability.ship-file"] == "caution"
    text, check = bench.alert("stability.ship-file")["text"], bench.state["departure"]
    assert "2 problems that onboard check names. One is: tanks/WB1.csv, line " in text
    items = {each["id"]: each for each in check["items"]}
    assert (check["cautions"][0], items["stability"]["status"]) == (text, "not-assessed")
    assert "deeper than her depth" in items["draught"]["text"]

    assert bench.restarted().kinds("alert.", "stability.ship-file") == ["alert.raised"]
    mended = Bench(starter(tmp_path / "mended"), {}, bench.entries, bench.now.utc)
    assert "stability.ship-file" not in mended.alerts()
