"""A whole departure, by real keys against a real daemon."""

import re
from datetime import UTC, datetime, timedelta

import pytest

from config.client import RefusedError
from tests.support.departure import fit_out
from tests.support.processes import daemon, pdf_text, terminal
from tests.support.ships import DEPARTURE, changed_ship
from tui import typed
from tui.departure.sheet import Sheet

DOWN, UP, ESCAPE, F5, F6, F7 = "\x1b[B", "\x1b[A", "\x1b", "\x1b[15~", "\x1b[17~", "\x1b[18~"
PIN = "47113"


def unwired(ship):
    fit_out(ship)
    today = datetime.now(UTC).date()
    certificate = {"issued": today - timedelta(9), "expires": today + timedelta(99)}
    ship.update(sources=[], doors=ship["doors"][3:], certificates={"safety": certificate})


@pytest.fixture(scope="module")
def bridge(tmp_path_factory):
    folder = tmp_path_factory.mktemp("departure")
    ship, data = changed_ship(folder, unwired), folder / "data"
    with daemon(ship, data) as running, terminal("bridge", "--data", data) as screen:
        running.post("/crew/add", name="Ada Lind", role="master", new_pin=PIN).raise_for_status()
        running.post("/mode", mode="harbour").raise_for_status()
        screen.shows("IN HARBOUR")
        screen.type("3")
        screen.shows("✗ NOT READY", "Not signed")
        yield running, screen


def test_a_master_loads_her_finds_undeclared_weight_signs_and_prints(bridge):
    running, screen = bridge
    screen.type("e")
    screen.shows("nothing changes until F5")
    screen.type("280\t32.6\r8x\r90 %\r90 %\r80\r8")
    lines = screen.shows("✗ Expected a whole number", "✗ Give a figure with its unit", "? no data").splitlines()
    assert "Expected a whole" in lines[next(at for at, line in enumerate(lines) if "8x" in line and "DECK" in line) + 1]
    screen.type(UP + "7 m" + UP * 3 + "8")
    screen.loses("whole number")
    screen.type(F5)
    screen.shows("✗ Not applied", "7 m", "280")
    screen.type("80 %")
    screen.shows("256.2 t", "Persons 288", "Stability ✓ PASS")
    assert running.state()["stability"]["displacement_t"] == 192  # Still her light ship.

    screen.type(ESCAPE)
    screen.shows("Your draft is not applied")
    screen.type("e")
    screen.shows("256.2 t")
    screen.type(F5)
    screen.shows("288 on board")
    screen.fill_in("o", "Confirm an opening", "", "")
    screen.fill_in("w", "Enter the wave height", "1", "5", "")
    # The reference solver's draughts with twelve more cars, 13.8 t.
    screen.fill_in("r", "Read the draught marks", "1.647", "1,483", "", "", "0.2 port", "")
    found = re.search(r"add the undeclared ([\d.]+) t", screen.shows("Press x to add", "✗ NOT READY", "more than"))
    assert float(found[1]) == pytest.approx(13.8, rel=0.05)
    screen.type("x")
    screen.shows("✓ READY", "press g to sign")

    screen.type("g")
    screen.shows("Sign the departure check: READY")
    screen.answer("0000")
    screen.shows("✗ Wrong PIN")
    screen.answer(PIN)
    screen.shows("✓ Signed by Ada Lind")
    screen.fill_in("i", "Print a signed check", "")
    screen.shows("The printout is at")
    (printout,) = (running.folder / "exports").glob("departure-*.pdf")
    assert "288 on board" in pdf_text(printout)

    screen.fill_in("k", "Sound a tank", DOWN * 2, "10 %", "")
    screen.shows("✗ Signature void")
    assert running.state()["tanks"]["FW1"]["override"]["amount"] == {"fill_pct": 10}


def test_a_spreadsheet_is_added_to_saved_and_signed_against_not_ready(bridge):
    running, screen = bridge
    screen.type("f")
    screen.shows("Start the loading from")
    screen.answer(DOWN)
    screen.shows("Condition file")
    screen.answer(str(DEPARTURE))
    screen.shows("nothing changes until F5", "Passengers")
    screen.fill_in(F6, "Add a weight", "[b]Crane", "5", "20", "2 port", "6")
    screen.shows("[b]Crane", "to port")
    screen.type(F7)
    screen.shows("Saved as departure")
    (saved,) = [each for each in running.http.get("/departure/conditions").json()["saved"] if each["author"]]
    assert {"item": "[b]Crane", "mass_t": 5, "lcg_m": 20, "tcg_m": 2, "vcg_m": 6} in saved["draft"]["rows"]
    screen.type(F5)
    screen.loses("nothing changes until F5")
    screen.shows("The crew is not counted", "Next: press e")
    screen.type("g")
    screen.shows("Sign the departure check: NOT READY")
    screen.answer("Counted at the gangway")
    screen.answer(PIN)
    screen.shows("against NOT READY")
    assert running.state()["departure"]["signature"]["reason"] == "Counted at the gangway"


PLAN = {"stowage": [{"id": "SALOON", "name": "Saloon"}], "tanks": [{"id": "FW", "name": "FW", "gauged": False}]}


def test_what_is_not_typed_over_is_sent_as_it_came():
    rows = [
        {"item": "SALOON", "count": 3, "mass_t": 1 / 3},
        {"item": "Crane", "mass_t": 5.0, "lcg_m": 1.0, "tcg_m": -2.0, "vcg_m": 3.0, "fsm_tm": 4.0},
        {"item": "FW", "ullage_m": 0.25, "consumed_t": -1.5, "density_t_m3": 1.01},
    ]
    draft = {"name": "a", "rows": rows, "overrides": {}, "crew": 4, "water_density_t_m3": 1.0}
    assert Sheet(PLAN, draft).body({}) == {"draft": draft}


def test_a_sounding_taken_at_another_terminal_outlives_a_draft_that_was_begun_before_it():
    sheet = Sheet(PLAN, {"name": "a", "rows": [], "overrides": {"FW": {"fill_pct": 90.0}}})
    live = {"FW": {"override": {"amount": {"sounding_m": 0.2}}}}
    assert sheet.body(live)["draft"]["overrides"] == {"FW": {"sounding_m": 0.2}}
    sheet.lines[1].cells["level"] = "50 %"
    assert sheet.body(live)["draft"]["overrides"] == {"FW": {"fill_pct": 50}}


@pytest.mark.parametrize(("row", "mass"), [({"count": 100, "mass_t": 8.0}, "24"), ({"count": 0, "mass_t": 0.0}, "")])
def test_more_people_never_weigh_the_same(row, mass):
    saloon = Sheet(PLAN, {"rows": [{"item": "SALOON", **row}], "overrides": {}}).lines[0]
    assert saloon.mass_for("300") == mass


@pytest.mark.parametrize(("read", "text"), [(typed.amount, "0.9"), (typed.sided, "1.5"), (typed.sided, "-1 port")])
def test_a_figure_without_its_unit_or_side_is_refused(read, text):
    with pytest.raises(RefusedError):
        read(text, "field")
