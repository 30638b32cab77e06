import json
import re
import textwrap
import tomllib

import pytest

from config.errors import InputError
from config.ship import Ship
from config.starter import write_starter
from onboard.stability.commissioning.examination import examine
from tests.support.processes import onboard
from tests.support.starter import edit, starter


def test_the_commands_that_init_suggests_work_on_the_ship_that_it_writes(tmp_path):
    made = onboard("init", "new/ferry", cwd=tmp_path)
    check, stability = (
        onboard(*line.split(), cwd=tmp_path) for line in re.findall(r"^  onboard (.*)", made.stdout, re.MULTILINE)
    )
    assert (made.returncode, check.returncode, stability.returncode) == (0, 0, 0)
    assert all(words in check.stdout for words in ("is valid", "booklet: 1 of 1", "She cannot be checked for"))
    assert ("Doubt" in check.stdout, "Caution" in stability.stdout) == (False, False)
    named = re.match(r"#:schema (.*)", (tmp_path / "new/ferry/ship.toml").read_text())[1]
    assert "lightship" in json.loads((tmp_path / "new/ferry" / named).read_text())["required"]


def test_every_option_and_example_in_her_comments_is_right(tmp_path):
    path = starter(tmp_path, wired=True)
    found = examine(path)
    assert (found.problems, found.doubts, len(found.model.ship.sources)) == ([], [], 2)
    examples = tomllib.loads(textwrap.dedent("\n".join(re.findall(r"(?m)^#(   (?!onboard).*)", path.read_text()))))
    ship = Ship.model_validate(tomllib.loads(path.read_text()) | examples)
    assert (len(ship.layouts), ship.hull.units) == (2, "mm")


def test_nothing_is_written_over_or_beside_a_users_file(tmp_path):
    (tmp_path / "hydrostatics.csv").write_text("mine")
    with pytest.raises(InputError, match=r"hydrostatics\.csv is there already"):
        write_starter(tmp_path)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("hydrostatics.csv", "mine")]
    with pytest.raises(InputError, match="cannot be made a folder"):
        write_starter(tmp_path / "hydrostatics.csv")


def test_a_ship_of_another_name_is_told_which_tables_are_still_invented(tmp_path):
    edit(path := starter(tmp_path), "Example Ferry", "Nordlys")
    edit(tmp_path / "hydrostatics.csv", "9.742", "9.743")
    left = re.findall(r"(\S+) is still the invented table", " ".join(examine(path).doubts))
    assert (len(left), "cross-curves.csv" in left, "hydrostatics.csv" in left) == (9, True, False)
