"""The duties and records of the inland rules and the notations, with their own fields."""

from datetime import date

import pytest

from config.errors import InputError
from config.ship_file import read_ship_file
from onboard.watch.commands import ExtendDuty, RecordDuty
from onboard.watch.refusal import FieldError
from tests.support.limits import AT_SEA, bench_with, ship_with
from tests.support.watch import Bench

SETS = ["inland", "eco", "low-location-lighting", "liferaft-servicing", "helideck"]
SEWAGE = {"to": "Untreated to sea", "place": "57N 11E", "quantity_m3": "2.5 m3"}
EXPERT = {"expert": "A. Berg", "certificate": "17"}


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    last_done = {"gas-installation-inspection": date(2023, 10, 1), "extinguisher-examination": date(2024, 12, 19)}
    last_done |= {"fixed-fire-system-inspection": date(2024, 12, 18)}
    return ship_with(tmp_path_factory.mktemp("duties"), SETS, duties={"last_done": last_done})


@pytest.fixture
def bench(ship):
    return Bench(ship, AT_SEA, computes=False)


def standing(bench, duty_id):
    return next(each for each in bench.state["duties"] if each["id"] == duty_id)


def test_inland_inspections_come_round_in_two_years_and_three(bench):
    ids = ("extinguisher-examination", "fixed-fire-system-inspection", "gas-installation-inspection")
    found = [(standing(bench, each)["due"], standing(bench, each)["status"]) for each in ids]
    assert found == [("2026-12-19", "due"), ("2026-12-18", "overdue"), ("2026-10-01", "overdue")]


def test_an_extension_of_the_gas_inspection_does_not_move_the_next(bench):
    duty_id = "gas-installation-inspection"
    with pytest.raises(InputError, match="no later than 2027-01-01"):
        bench.do(ExtendDuty("Master", duty_id, date(2027, 1, 2), "Authority"))
    bench.do(ExtendDuty("Master", duty_id, date(2027, 1, 1), "Authority"))
    assert standing(bench, duty_id)["due"] == "2027-01-01"
    bench.do(RecordDuty("Master", duty_id, fields=EXPERT))
    assert standing(bench, duty_id)["due"] == "2029-10-01"


@pytest.mark.parametrize(("failed_pct", "due"), [(19, "2031-12-19"), (20, "2027-12-19")])
def test_dim_low_location_lighting_is_tested_again_in_a_year(bench, failed_pct, due):
    bench.do(RecordDuty("Mate", "low-location-lighting-test", fields={"readings": 100, "failed_pct": failed_pct}))
    assert standing(bench, "low-location-lighting-test")["due"] == due


@pytest.mark.parametrize(
    ("duty_id", "key", "complies", "does_not"),
    [
        ("sewage-discharge", "from_shore_nmi", 12.1, 12),
        ("sewage-discharge", "speed_kn", 4, 3.9),
        ("bunkering", "sulphur_pct", 3.5, 3.51),
        ("refrigerant-loss", "lost_pct", 9.9, 10),
        ("low-location-lighting-test", "failed_pct", 30, 31),
        ("liferaft-service-report", "pressure_drop_pct", 5, 5.1),
        ("helideck-inspection", "net_tension_n", 2225, 2224),
        ("helideck-inspection", "foam_delay_s", 30, 31),
        ("helideck-inspection", "powder_kg", 45, 44),
        ("helideck-inspection", "co2_kg", 18, 17),
    ],
)
def test_an_answer_that_breaks_the_rule_is_recorded_as_a_defect(bench, duty_id, key, complies, does_not):
    besides = SEWAGE if duty_id == "sewage-discharge" else {}
    for value, count in ((complies, 0), (does_not, 1)):
        bench.do(RecordDuty("Chief", duty_id, defects=(), fields=besides | {key: value}))
        assert len(bench.state["defects"]) == count
    assert "No defects" not in bench.logged("duty.done")[-1].text


def test_a_record_is_refused_until_each_field_that_applies_is_sound(bench):
    for fields, wrong in [
        (SEWAGE, {"fields.speed_kn", "fields.from_shore_nmi"}),
        ({"to": "overboard", "place": " ", "quantity_m3": "nan"}, {"fields.to", "fields.place", "fields.quantity_m3"}),
        (SEWAGE | {"to": "ashore", "quantity_m3": -1}, {"fields.quantity_m3"}),
    ]:
        with pytest.raises(FieldError) as refusal:
            bench.do(RecordDuty("Chief", "sewage-discharge", fields=fields, in_full=True))
        assert refusal.value.fields.keys() == wrong
    with pytest.raises(InputError, match="did you mean 'place'"):
        bench.do(RecordDuty("Chief", "sewage-discharge", fields={"plaec": "Kiel"}))
    assert bench.logged("duty.done") == []
    bench.do(RecordDuty("Chief", "sewage-discharge", fields=SEWAGE | {"to": "ashore", "speed_kn": 0}, in_full=True))
    assert [each["value"] for each in bench.logged("duty.done")[0].data["fields"]] == ["ashore", "57N 11E", 2.5, 0]
    assert bench.state["defects"] == []


def test_a_record_of_an_event_is_never_due(bench):
    assert [standing(bench, "bunkering")[key] for key in ("status", "due", "lacks_interval")] == ["ok", None, False]


def test_an_operator_gives_an_own_record_its_fields(tmp_path):
    fields = [{"id": "at", "name": "Begun", "type": "time"}]
    own = {"id": "garbage", "name": "Garbage landed", "follows": "event", "fields": fields}
    bench = bench_with(tmp_path, [], {}, duties={"own": [own]})
    bench.do(RecordDuty("Mate", "garbage", fields={"at": "0830"}, in_full=True))
    assert bench.logged("duty.done")[0].text == "Garbage landed done on 2026-12-19. Begun: 08:30."
    with pytest.raises(InputError, match="together with its choices"):
        read_ship_file(ship_with(tmp_path, [], duties={"own": [own | {"fields": [fields[0] | {"type": "choice"}]}]}))
