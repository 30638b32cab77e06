from datetime import date
from pathlib import Path

import pytest

from config.duties import catalogue, duties_of
from config.errors import InputError
from config.rule_sets import rule_sets
from config.ship_file import read_ship_file
from tests.support.ships import changed_ship


def schedules(folder, carries="passengers", **duties):
    def change(ship):
        ship["ship"]["carries"] = carries
        ship["duties"] |= duties

    return {duty.id: duty.schedule for duty in duties_of(read_ship_file(changed_ship(folder, change)).ship)}


def test_her_type_and_equipment_choose_her_duties(tmp_path):
    unlisted = schedules(tmp_path)
    assert {"rescue-boat-drill", "mes-service", "falls-reversal", "lightweight-survey"} <= unlisted.keys()
    cargo = schedules(tmp_path, "cargo", equipment=["launching-appliances", "falls-inspected"])
    assert not {"rescue-boat-drill", "vdr-test", "falls-reversal", "lightweight-survey"} & cargo.keys()
    assert [(unlisted[key], cargo[key]) for key in ("fire-drill", "lifesaving-instruction", "falls-renewal")] == [
        ("every 7 days", "every 1 month"),
        ("every 1 month", "every 2 months"),
        ("every 5 years", "every 4 years"),
    ]


def test_the_operator_sets_open_intervals_and_adds_duties(tmp_path):
    own = [
        {"id": "jets", "name": "Jets", "every": {"weeks": 2}},
        {"id": "horn", "name": "Horn", "follows": "departure"},
    ]
    found = schedules(tmp_path, every={"fire-detector-test": {"months": 6}}, own=own, exempt={"mes-service": "Flag 4"})
    assert [found.get(key) for key in ("fire-detector-test", "compass-adjustment", "jets", "horn", "mes-service")] == [
        "every 6 months",
        "no interval set",
        "every 2 weeks",
        "before departure",
        None,
    ]


def test_a_certificate_is_followed_whatever_her_rule_sets(tmp_path):
    def change(ship):
        ship["ship"]["rules"] = []
        ship["certificates"]["other"] = [{"id": "radio", "name": "Radio licence", **ship["certificates"]["safety"]}]

    found = duties_of(read_ship_file(changed_ship(tmp_path, change)).ship)
    assert {duty.id: duty.schedule for duty in found} == {"safety-certificate": "at expiry", "radio": "at expiry"}


@pytest.mark.parametrize(
    ("duties", "message"),
    [
        ({"every": {"fire-drill": {"days": 8}}}, "no more than the 7 days"),
        ({"every": {"lifesaving-inspection": {"days": 30}}}, "no more than the 1 month"),
        ({"every": {"periodical-survey": {"years": 1}}}, "takes no interval"),
        ({"every": {"compass-adjustment": {}}}, "above 0"),
        ({"every": {"compass-adjustment": {"month": 1}}}, "did you mean 'months'"),
        ({"last_done": {"fire-dril": date(2026, 1, 1)}}, "did you mean 'fire-drill'"),
        ({"own": [{"id": "fire-drill", "name": "Ours"}]}, "'fire-drill' is taken"),
        ({"equipment": ["rescue boat"]}, "'rescue-boat'"),
    ],
)
def test_a_slip_in_the_ship_file_is_named(tmp_path, duties, message):
    with pytest.raises(InputError, match=message):
        schedules(tmp_path, **duties)


def test_the_manual_has_every_duty_with_its_schedule_and_clause():
    rows = (Path(__file__).parents[2] / "docs" / "duty-catalogue.md").read_text().splitlines()
    for duty in (duty for rule_set in rule_sets() for duty in catalogue(rule_set)):
        assert any(row.startswith(f"| `{duty.id}` | {duty.schedule}") and duty.clause in row for row in rows), duty.id
