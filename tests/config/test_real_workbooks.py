"""A real ship's booklet, read from her two workbooks as they were saved."""

import json
import re

import pytest

from config.booklet import read_tank_table
from config.ship_file import read_ship_file
from onboard.stability.commissioning.examination import examine
from tests.support.needs import real
from tests.support.sofia import from_her_workbooks


@pytest.fixture(scope="module")
def sofia(tmp_path_factory):
    found = examine(from_her_workbooks(tmp_path_factory.mktemp("sofia"), corrected=True))
    assert found.problems == []
    return found.model


def test_check_names_the_mistyped_cells_and_no_others(tmp_path):
    problems = examine(from_her_workbooks(tmp_path, corrected=False)).problems
    named = [re.search(r"(\d+)\)?, cell (\w+): volume_m3", each).groups() for each in problems]
    assert named == [("305", "B6"), ("305", "B7"), ("2", "B100"), ("2", "B101")]


@pytest.mark.parametrize("name", ["condition-1", "condition-3"])
def test_corrected_from_the_ship_file_they_give_the_answers_of_her_booklet(sofia, name):
    expected = json.loads(real(f"sofia/expected/{name}.json").read_text())
    found = sofia.assess(sofia.condition(name, sofia.rows_in(real(f"sofia/conditions/{name}.csv"))), 1.025)
    allowed = {"displacement_t": 0.5, "draught_aft_m": 0.001, "draught_fwd_m": 0.001, "gm_m": 0.004}
    for key, most in (allowed | {"flooding_angle_deg": 0.2}).items():
        assert getattr(found, key) == pytest.approx(expected[key], abs=most), key
    levers = {point.heel_deg: point.gz_m for point in found.gz["starboard"]}
    for point in expected["gz"]["starboard"]:
        assert levers[point["heel_deg"]] == pytest.approx(point["gz_m"], abs=0.014)
    assert found.verdict == "pass"


def test_each_sounding_table_has_the_figures_that_were_restated_from_it(sofia):
    restated = read_ship_file(real("sofia/ship.toml"))
    for ours, theirs in zip(sofia.ship.tanks[:52], restated.ship.tanks, strict=True):
        (found,), (expected,) = (
            read_tank_table(sofia.file, ours.table).pages,
            read_tank_table(restated, theirs.table).pages,
        )
        for column, figures in expected.items():  # The workbook gives an empty tank no centre.
            assert found[column][1:] == pytest.approx(figures[1:], abs=1e-3), (ours.id, column)
