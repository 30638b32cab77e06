import json
import tomllib
from pathlib import Path

import jsonschema_rs
import pytest

from config.json_schema import ship_schema_text
from tests.support.needs import real
from tests.support.ships import CATAMARAN, DATA
from tests.support.sofia import from_her_workbooks

ROOT = Path(__file__).parents[2]
PUBLISHED = (ROOT / "docs/ship.schema.json").read_text(encoding="utf-8")
VALIDATOR = jsonschema_rs.validator_for(json.loads(PUBLISHED), validate_formats=True)
SHIPS = [*sorted(ROOT.glob("config/ships/*/ship.toml")), *sorted(DATA.glob("*/ship.toml"))]


def as_an_editor_sees(path):
    return json.loads(json.dumps(tomllib.loads(path.read_text()), default=str))


def test_the_published_schema_is_current():
    is_current = ship_schema_text() == PUBLISHED
    assert is_current, "run `make schema`"
    jsonschema_rs.meta.validate(json.loads(PUBLISHED))


@pytest.mark.parametrize("path", SHIPS, ids=lambda path: "/".join(path.parts[-3:-1]))
def test_it_accepts_every_ship_of_ours(path):
    VALIDATOR.validate(as_an_editor_sees(path))


def test_it_accepts_real_ships(tmp_path):
    for path in (real("dtmb5415/ship.toml"), real("sofia/ship.toml"), from_her_workbooks(tmp_path, corrected=True)):
        VALIDATOR.validate(as_an_editor_sees(path))


@pytest.mark.parametrize(
    ("change", "is_valid"),
    [
        (lambda ship: ship.update(tank=[]), False),
        (lambda ship: ship["ship"].update(max_draft_m=1.7), False),
        (lambda ship: ship["ship"].update(rules=["is-genral"]), False),
        (lambda ship: ship["lightship"].pop("vcg_m"), False),
        (lambda ship: ship["lightship"].update(mass_t=-1), False),
        (lambda ship: ship["doors"][0].update(kind="door"), False),
        (lambda ship: ship["sources"][0]["points"][0].update(adress=1), False),
        (lambda ship: ship.update(rules={"escort": {"steering_pul_t": 60}}), False),
        (lambda ship: ship.update(rules={"escort": {"steering_pull_t": 60}}), True),
        (lambda ship: ship["sources"][0]["points"][9].update(no_value=-1), True),
        (lambda ship: ship["sources"][0]["points"][9].update(no_value=[-1, 0.5]), True),
    ],
)
def test_it_refuses_a_misspelt_key_or_a_wrong_value(change, is_valid):
    change(ship := as_an_editor_sees(CATAMARAN))
    assert VALIDATOR.is_valid(ship) is is_valid
