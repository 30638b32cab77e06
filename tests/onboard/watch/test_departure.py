"""The departure check on the watch."""

from datetime import timedelta

import pytest

from config.condition import LoadRow
from config.errors import InputError
from logbook.entry import Entry, stamp
from onboard.watch.commands import ConfirmOpening, EnterWind, Loading, SetLoading
from onboard.watch.departure.orders import (
    AddUndeclared,
    Marks,
    OverrideTank,
    ReadMarks,
    ReleaseTank,
    SetShipTime,
    SignDeparture,
)
from tests.support.departure import AFLOAT, CARS, PASSENGERS, apply, fitted_ship, order, prepared, said, wanting
from tests.support.ships import CATAMARAN, DATA
from tests.support.watch import Bench

MISMATCH, UNCHECKED = "stability.draught-mismatch", "departure.unchecked"
DISPLACEMENT_T, FW1_T = 269.973, 2.0 * 1.6 * 1.0  # The first is the reference solver's.
FW1_BY_HAND = LoadRow(item="FW1", fill_pct=80.0)
TOO_FEW_CARS = (PASSENGERS, CARS.model_copy(update={"mass_t": 9.0}))


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return fitted_ship(tmp_path_factory.mktemp("fitted"))


def signed(ship):
    return order(prepared(ship), SignDeparture("Master"))


def signature(bench):
    return bench.state["departure"]["signature"]


def test_she_is_ready_signed_for_and_sails_with_no_alert(ship):
    bench = signed(ship)
    assert (bench.state["departure"]["verdict"], bench.state["departure"]["persons"]["total"]) == ("READY", 288)
    bench.set({"mode.sea": 1})
    assert (bench.kinds("departure."), bench.alerts("departure")) == (["departure.signed", "departure.sailed"], {})
    assert bench.restarted().alerts("departure") == {}


def test_with_nothing_entered_nothing_about_the_loading_passes(ship):
    assert wanting(Bench(ship, AFLOAT)).keys() == {"stability", "arrival", "draught", "openings", "persons"}


@pytest.mark.parametrize(
    ("values", "item", "status", "text"),
    [
        ({"door.BOW.locked": 0}, "openings", "fail", "Not secured: Bow door"),
        ({"door.BOW.leak": 1}, "openings", "fail", "Leaking"),
        ({"door.BOW.leak": None}, "openings", "not-assessed", "cannot be read"),
        ({"sea.wave_height": 3.5}, "weather", "fail", "Waves 3.5 m"),
        ({"sea.wind_speed": None}, "weather", "not-assessed", "Wind not known"),
        ({"draught.FWD": None}, "draught", "not-assessed", "trim is not measured"),
        ({"attitude.heel": None}, "draught", "not-assessed", "list is not measured"),
        ({"attitude.heel": 2.0}, "draught", "fail", "She lies 2.0° to starboard"),
        ({"nav.speed": None}, "draught", "not-assessed", "not known to lie still"),
        ({"nav.speed": 1.0}, "draught", "not-assessed", "while she lies still"),
    ],
)
def test_one_thing_amiss_makes_her_not_ready(ship, values, item, status, text):
    bench = prepared(ship, values)
    assert (bench.state["departure"]["ready"], wanting(bench)) == (False, {item: status})
    assert text in said(bench, item)


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"crew": None}, "not-assessed"),
        ({"rows": (PASSENGERS.model_copy(update={"count": None}), CARS)}, "not-assessed"),
        ({"rows": (LoadRow(item="SALOON", mass_t=20.0), CARS)}, "not-assessed"),
        ({"rows": (CARS,)}, "not-assessed"),
        ({"rows": (PASSENGERS, LoadRow(item="SALOON", count=200))}, "fail"),
    ],
)
def test_persons_must_be_counted_and_few_enough(ship, changes, status):
    assert wanting(apply(Bench(ship, AFLOAT), **changes))["persons"] == status


def test_a_ferry_that_lists_no_openings_is_not_known_to_be_shut():
    assert wanting(Bench(DATA / "ferry-booklet" / "ship.toml", {}, computes=False))["openings"] == "not-assessed"


def test_duties_and_certificates_are_items(ship):
    late = timedelta(days=1000)
    assert wanting(prepared(ship).restarted(after=late))["certificates"] == "fail"
    bench = Bench(computes=False).restarted(after=late)
    assert (bench.ship, wanting(bench)["duties"], wanting(bench)["certificates"]) == (CATAMARAN, "fail", "fail")
    assert "Checks before departure" in said(bench, "duties")


def learn(bench, kind, subject, **data):
    bench.entries.append(Entry(0, stamp(bench.now.utc), kind, subject, "", "Master", data, "", ""))
    bench.watch.learn(bench.entries[-1])
    bench.set({})


def test_any_expired_certificate_of_the_crew_fails(ship):
    bench = prepared(ship)
    learn(bench, "crew.joined", "Ivo", role="crew", enclosed_space=False)
    learn(bench, "crew.certificate", "Ivo", certificate="radio", expires="2026-12-18")
    assert (wanting(bench), "'radio' of Ivo" in said(bench, "certificates")) == ({"certificates": "fail"}, True)


def test_an_amendment_that_voids_its_entry_voids_the_signature(ship):
    bench = signed(ship)
    (entry,) = bench.logged("departure.")
    learn(
        bench, "amendment", str(entry.seq), void=True, original={"kind": entry.kind, "time": entry.time, "subject": ""}
    )
    bench.set({"mode.sea": 1})
    assert (signature(bench)["status"], bench.alerts("departure")) == ("void", {UNCHECKED: "warning"})


def test_she_arrives_with_a_tenth_of_her_fuel_and_water_unless_consumption_is_planned(ship):
    bench = prepared(ship)
    tanks = bench.watch.departure_result()["arrival"]["tanks"]
    assert [tank["fill_pct"] for tank in tanks] == pytest.approx([10, 10, 10])
    apply(bench, rows=(PASSENGERS, CARS, LoadRow(item="FO-P", consumed_t=2.0)))
    assert bench.watch.departure_result()["arrival"]["displacement_t"] == pytest.approx(DISPLACEMENT_T - 2, abs=0.002)
    apply(bench, rows=(PASSENGERS, CARS, LoadRow(item="FO-P", consumed_t=50.0)))
    assert (wanting(bench), "planned to give 50.0 t" in said(bench, "arrival")) == ({"arrival": "fail"}, True)


def test_undeclared_weight_is_found_told_and_added(ship):
    bench = prepared(ship, rows=TOO_FEW_CARS)
    assert "about 14 t more than declared, centred 3 m aft of midships" in bench.alert(MISMATCH)["text"]
    order(bench, AddUndeclared("Master"))
    stability = bench.state["stability"]
    assert stability["displacement_t"] == pytest.approx(DISPLACEMENT_T, abs=0.05 * 14)
    assert (stability["weights"][-1]["item"], stability["weights"][-1]["vcg_m"]) == ("Undeclared weight", 6.72)
    assert (wanting(bench), bench.alerts("stability.")) == ({}, {})
    with pytest.raises(InputError, match="no undeclared weight"):
        bench.do(AddUndeclared("Master"))


def test_a_mismatch_that_she_sails_with_stands_until_the_weight_is_added(ship):
    bench = prepared(ship, rows=TOO_FEW_CARS)
    bench.set({"mode.sea": 1, "nav.speed": 20})
    bench.wait(60, step_s=10)
    order(bench, OverrideTank("Mate", FW1_BY_HAND))
    assert bench.alerts("stability.") == {MISMATCH: "warning"}
    assert order(bench, AddUndeclared("Master")).alerts("stability.") == {}


def test_draughts_under_way_are_not_compared(ship):
    bench = prepared(ship)
    bench.set({"mode.sea": 1, "nav.speed": 30, "draught.AFT": 2.0, "draught.FWD": 0.9})
    bench.wait(60, step_s=2)
    assert (bench.alert(MISMATCH), bench.state["departure"]["draughts"]["status"]) == (None, "not-compared")
    with pytest.raises(InputError, match="lies still"):
        bench.do(ReadMarks("Mate", Marks(1.6, 1.5)))


def test_marks_go_before_the_gauges_until_they_lapse(ship):
    bench = prepared(ship, {"draught.AFT": 1.9})
    order(bench, ReadMarks("Mate", Marks(1.65, 1.48, heel_deg=0.0)))
    assert (wanting(bench), bench.alerts("stability.")) == ({}, {})
    assert bench.restarted().state["departure"]["draughts"]["source"] == "marks"
    bench.wait(1830, step_s=30)
    assert (wanting(bench), bench.kinds("draught.")) == ({"draught": "fail"}, ["draught.read", "draught.withdrawn"])


def test_marks_lapse_when_the_gauges_show_that_more_came_on_board(ship):
    bench = order(prepared(ship), ReadMarks("Mate", Marks(1.65, 1.48, heel_deg=0.0)))
    bench.set({"draught.FWD": 1.6})
    bench.wait(15, step_s=1)
    assert (bench.state["departure"]["draughts"]["source"], wanting(bench)) == ("gauges", {"draught": "fail"})


def test_a_failed_gauge_asks_for_a_sounding_which_is_logged_and_outlives_a_restart(ship):
    bench = prepared(ship)
    bench.set({"tank.FW1.fill": None})
    bench.wait(10, step_s=1)
    assert (wanting(bench), bench.state["tanks"]["FW1"]["source"]) == ({"tanks": "not-assessed"}, "held")
    order(bench, OverrideTank("Mate", LoadRow(item="FW1", sounding_m=0.55)))
    assert (wanting(bench), bench.logged("tank.")[0].data["amount"]) == ({}, {"sounding_m": 0.55})
    tank = bench.restarted().state["tanks"]["FW1"]
    assert (tank["source"], tank["age_s"], tank["mass_t"]) == ("hand", 300, pytest.approx(0.55 * FW1_T))


def test_an_override_beats_a_live_gauge_visibly_until_it_is_released(ship):
    bench = prepared(ship, overrides=(LoadRow(item="FW1", fill_pct=30.0),))
    assert bench.state["stability"]["displacement_t"] == pytest.approx(DISPLACEMENT_T - FW1_T / 2, abs=0.002)
    assert "Its gauge reads 80 %" in bench.state["stability"]["cautions"][0]
    order(bench, ReleaseTank("Mate", "FW1"))
    assert bench.state["stability"]["displacement_t"] == pytest.approx(DISPLACEMENT_T, abs=0.002)
    assert bench.kinds("tank.") == ["tank.overridden", "tank.released"]


def test_a_sounding_at_sea_ends_not_assessed(tmp_path):
    bench = prepared(fitted_ship(tmp_path, lambda ship: ship["ship"].update(max_draught_m=1.567)))
    bench.set({"mode.sea": 1, "tank.FO-S.fill": None})
    bench.wait(4200, step_s=600)
    assert (bench.state["stability"]["verdict"], bench.state["tanks"]["FO-S"]["fill_pct"]) == ("not-assessed", None)
    assert (
        order(bench, OverrideTank("Mate", LoadRow(item="FO-S", fill_pct=80.0))).state["stability"]["verdict"] == "pass"
    )


def test_nothing_of_the_last_voyage_serves_for_the_next(ship):
    bench = order(prepared(ship, overrides=(LoadRow(item="FW1", fill_pct=80.0),)), SignDeparture("Master"))
    bench.set({"mode.sea": 1})
    bench.set({"mode.sea": 0})
    bench.do(ConfirmOpening("Mate", "HATCH1"))
    for each in (bench, bench.restarted()):
        each.wait(15, step_s=1)
        assert (wanting(each).keys(), signature(each)) == ({"tanks", "persons"}, None)
        each.set({"mode.sea": 1})
        assert each.alerts("departure") == {UNCHECKED: "warning"}


def test_signing_against_not_ready_takes_a_reason(ship):
    bench = prepared(ship, {"sea.wind_speed": None})
    with pytest.raises(InputError, match=r"NOT READY \(weather\)"):
        bench.do(SignDeparture("Master", "  "))
    bench.do(SignDeparture("Master", "Calm, by eye"))
    (entry,) = bench.logged("departure.")
    assert (entry.data["ready"], entry.data["reason"], "NOT READY" in entry.text) == (False, "Calm, by eye", True)


def test_a_check_that_has_changed_or_is_being_computed_cannot_be_signed(ship):
    bench = prepared(ship)
    seen = bench.state["departure"]["seen"]
    apply(bench, crew=9)
    with pytest.raises(InputError, match="changed since it was shown"):
        bench.do(SignDeparture("Master", seen=seen))
    bench.hear({"tank.FO-P.fill": [20]})
    bench.do(None)
    assert not bench.state["departure"]["ready"]
    with pytest.raises(InputError, match="still being computed"):
        bench.do(SignDeparture("Master", "In a hurry"))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda bench: apply(bench, crew=9), "the loading has changed"),
        (
            lambda bench: order(bench, OverrideTank("Mate", LoadRow(item="FW1", fill_pct=80.0))),
            "the loading has changed",
        ),
        (lambda bench: bench.set({"tank.FW1.fill": 70}), "the level has changed in FW1"),
        (lambda bench: bench.set({"draught.FWD": 1.56}), "her draughts have changed"),
        (lambda bench: bench.set({"attitude.heel": 2}), "her draughts do not agree with the loading"),
        (lambda bench: bench.wait(7 * 3600, step_s=3600), "she has not sailed within 6 h"),
    ],
)
def test_a_later_change_voids_the_signature(ship, change, reason):
    bench = signed(ship)
    change(bench)
    bench.wait(15, step_s=1)
    assert (signature(bench)["status"], signature(bench)["void_reason"]) == ("void", reason)
    assert bench.restarted({"mode.sea": 1}).alerts("departure") == {UNCHECKED: "warning"}


def test_the_same_loading_a_little_fuel_and_a_restart_do_not_void_it(ship):
    bench = apply(signed(ship), name="renamed").restarted({"tank.FO-P.fill": 89})
    bench.wait(15, step_s=1)
    assert signature(bench)["status"] == "valid"


def test_sailing_unchecked_warns_until_the_master_signs_late(ship):
    bench = prepared(ship)
    bench.set({"mode.sea": 1})
    assert bench.alerts("departure") == {UNCHECKED: "warning"}
    order(bench, SignDeparture("Master", "Left in haste for a rescue"))
    assert (bench.alerts("departure"), bench.logged("departure.")[0].data["late"]) == ({}, True)


@pytest.mark.parametrize(("zone", "time"), [("Europe/Oslo", "09:00:00+01:00"), ("-3:30", "04:30:00-03:30")])
def test_ships_time_is_kept_across_a_restart(zone, time):
    bench = Bench(computes=False)
    bench.do(SetShipTime("Mate", zone))
    with pytest.raises(InputError, match="Expected a zone"):
        bench.do(SetShipTime("Mate", "Atlantis"))
    assert bench.restarted(after=timedelta()).state["ship_time"]["time"] == f"2026-12-19T{time}"


@pytest.mark.parametrize(
    ("kind", "item", "voids"),
    [
        ("loading.changed", "persons", True),
        ("tank.overridden", "tanks", True),
        ("draught.read", "draught", True),
        ("weather.entered", "weather", False),
        ("door.confirmed", "openings", False),
    ],
)
def test_an_entry_made_void_no_longer_makes_her_ready(ship, kind, item, voids):
    bench = prepared(ship, {"sea.wind_speed": None, "attitude.heel": None}, overrides=(FW1_BY_HAND,))
    for command in (EnterWind("Mate", 5.0), ReadMarks("Mate", Marks(heel_deg=0.0)), SignDeparture("Master")):
        order(bench, command)
    entry = bench.logged(kind)[-1]
    original = {"kind": kind, "time": entry.time, "subject": entry.subject}
    learn(bench, "amendment", str(entry.seq), void=True, original=original)
    again = bench.restarted()
    again.wait(15, step_s=1)
    for each in (bench, again):
        assert (wanting(each), signature(each)["status"]) == ({item: "not-assessed"}, "void" if voids else "valid")


def test_a_sounding_is_asked_for_again_when_the_gauge_shows_that_the_tank_has_moved(ship):
    bench = prepared(ship, overrides=(FW1_BY_HAND,))
    bench.set({"tank.FW1.fill": 76})
    assert wanting(bench) == {}
    bench.set({"tank.FW1.fill": 40})
    assert (wanting(bench), bench.restarted().state["tanks"]["FW1"]["needs_sounding"]) == (
        {"tanks": "not-assessed"},
        True,
    )
    assert wanting(order(bench, OverrideTank("Mate", FW1_BY_HAND))) == {}


def test_a_gauge_lost_for_longer_than_its_level_is_held_voids_the_signature(ship):
    bench = signed(ship)
    assert signature(bench.restarted({"tank.FW1.fill": None}))["status"] == "valid"  # It may yet speak.
    bench.set({"tank.FW1.fill": None})
    bench.wait(3000, step_s=600)
    assert signature(bench)["status"] == "valid"
    bench.wait(1200, step_s=600)
    assert signature(bench)["void_reason"] == "the level is no longer known in FW1"


def test_a_plain_loading_does_not_renew_the_last_voyages_count_of_crew(ship):
    bench = prepared(ship)
    bench.set({"mode.sea": 1})
    bench.set({"mode.sea": 0})
    order(bench, SetLoading("Mate", Loading("back", (PASSENGERS, CARS), 1.025)))
    assert (wanting(bench)["persons"], said(bench, "persons")) == ("not-assessed", "The crew is not counted.")


def test_with_no_tank_of_fuel_her_arrival_is_not_assessed_until_consumption_is_given(tmp_path):
    bench = prepared(fitted_ship(tmp_path, lambda ship: [tank.update(contents="other") for tank in ship["tanks"]]))
    assert wanting(bench) == {"arrival": "not-assessed"}
    assert wanting(apply(bench, rows=(PASSENGERS, CARS, LoadRow(item="FO-P", consumed_t=0.0)))) == {}


@pytest.mark.parametrize(("failure", "frees"), [("database or disk is full", True), ("its folder is gone", False)])
def test_only_a_full_disk_is_to_be_freed(failure, frees):
    bench = Bench(computes=False)
    bench.watch.log_failure = failure
    bench.do(None)
    assert ("Free the disk" in bench.alert("logbook.not-written")["text"]) == frees
