import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import config
from config.errors import InputError
from config.rule_sets import lacking, read_rule_sets, rule_sets
from config.ship import Ship
from config.ship_file import read_ship_file
from onboard.stability.criteria.criterion import Rule
from onboard.stability.criteria.sets import formula
from tests.support.ships import written_ship

PAGE = (Path(__file__).parents[2] / "docs/rule-sets.md").read_text()


def test_a_new_set_is_one_file(tmp_path):
    """In a copy of `config`, which a process that starts there imports."""
    rules = Path(shutil.copytree(Path(config.__file__).parent, tmp_path / "config")) / "rules"
    (rules / "stiff.toml").write_text(
        'edition = "Our own, 2027"\nfigures.crane = { about = "She has one.", kind = "flag" }\n'
        '[[criteria]]\nid = "gm"\nformula = "is_general.metacentric_height"\nlimit = 9\nwhen = { crane = true }\n'
    )
    written_ship(tmp_path / "box", ship={"rules": ["stiff"]}, rules={"stiff": {"crane": True}})
    script = (
        "import json; from onboard.stability import Vessel; box = Vessel.load('box/ship.toml'); "
        "row = dict(item='Cargo', mass_t=1825, lcg_m=30, tcg_m=0, vcg_m=4); "
        "print(json.dumps(box.assess(box.condition([row])).to_dict()))"
    )
    found = json.loads(subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path))
    assert (found["verdict"], found["governing"]["limit"], found["editions"]["stiff"]) == ("fail", 9, "Our own, 2027")


def test_the_files_of_a_set_are_read_as_one(tmp_path):
    (tmp_path / "river").mkdir()
    (tmp_path / "river/a.toml").write_text('edition = "First"\nlimits = [1]')
    (tmp_path / "limits-river.toml").write_text("limits = [2]")
    (river,) = read_rule_sets(tmp_path).values()
    assert (river.name, river.edition, sorted(river.part("limits"))) == ("river", "First", [1, 2])
    (tmp_path / "duties-river.toml").write_text('edition = "Second"')
    with pytest.raises(ValueError, match="edition: another file of this rule set gives it otherwise"):
        read_rule_sets(tmp_path)


@pytest.mark.parametrize("rule_set", rule_sets().values(), ids=rule_sets())
def test_each_set_names_what_exists_and_is_in_the_manual(rule_set):
    assert all(isinstance(formula(each.formula), Rule) for each in rule_set.criteria)
    others = (rule_set.remarks, rule_set.wind_pressure, *(each.formula for each in rule_set.variants))
    assert all(callable(formula(each)) for each in others if each)
    assert {each for variant in rule_set.variants for each in variant.leaves_out} <= {
        each.id for each in rule_set.criteria
    }
    terms = {key for each in (*rule_set.criteria, *rule_set.stability_circumstances.values()) for key in each.when}
    assert terms <= {"carries", *rule_set.figures, *rule_set.stability_circumstances}
    assert re.search(rf"^\|[^|]*`{rule_set.name}`[^|]*\| {re.escape(rule_set.edition)} \|", PAGE, re.MULTILINE)


@pytest.mark.parametrize(
    ("names", "rules", "message"),
    [
        (["inlnd"], {}, "unknown rule set 'inlnd'; did you mean 'inland'"),
        (["inland"], {"inlnd": {}}, "rules.inlnd: unknown key; did you mean 'inland'"),
        (["inland"], {"inland": {"zones": 2}}, "rules.inland.zones: unknown key; did you mean 'zone'"),
        (["inland"], {"inland": {"zone": 4}}, "rules.inland.zone: expected 1, 2 or 3, found 4"),
        (["inland"], {"inland": {"zone_2": {"freebord_m": 1}}}, "did you mean 'freeboard_m'"),
        (["inland"], {"inland": {"holds": [{"length_m": 9}]}}, "rules.inland.holds[1].breadth_m: missing"),
        (["inland"], {"inland": {"turning_coefficient": 0.1}}, "greater than or equal to 0.2"),
        (
            ["inland"],
            {"inland": {"certificate": {"freeboard": 0.1}}},
            "rules.inland.certificate.freeboard: unknown key",
        ),
        (["is-general"], {"is-general": {"certificate": {"area-0-3": 1}}}, "did you mean 'area-0-30'"),
        (["is-general"], {"escort": {"steering_pull_t": 9}}, "rules.escort: expected 'escort' in ship.rules"),
    ],
)
def test_a_wrong_name_or_figure_is_refused(tmp_path, names, rules, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_ship_file(written_ship(tmp_path, ship={"rules": names}, rules=rules))


def test_the_schema_lists_the_figures_and_those_that_she_lacks_are_known(tmp_path):
    assert "certificate" in Ship.model_json_schema()["$defs"]["Escort"]["properties"]["steering_pull_t"]["description"]
    path = written_ship(tmp_path, ship={"rules": ["escort"]}, rules={"escort": {"steering_pull_t": 9}})
    assert lacking(read_ship_file(path).ship.rules, rule_sets()["escort"]) == ["rules.escort.heeling_arm_m"]
