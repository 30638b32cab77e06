"""The damage page, by real keys against a real daemon."""

import pytest

from tests.support.flooding import COST, draft, flooding_box
from tests.support.processes import daemon, terminal

DAMAGE, DOORS = "-", "4"


@pytest.fixture(scope="module")
def bridge(tmp_path_factory):
    folder = tmp_path_factory.mktemp("damage")
    ship, data = flooding_box(folder, wired=False), folder / "data"
    with daemon(ship, data) as running, terminal("bridge", "--data", data) as screen:
        running.post("/mode", mode="harbour").raise_for_status()
        for door in ("WT", "RAMP"):
            running.post(f"/doors/{door}/confirm", secured=True).raise_for_status()
        running.post("/departure/apply", draft=draft()).raise_for_status()
        screen.shows("IN HARBOUR")
        screen.type(DAMAGE)
        screen.shows("Damage cases ✓ PASS 0 of 6 fail", "No sensor in 6 of 6", "! Her subdivision")
        yield running, screen


def test_an_exercise_is_marked_as_one_and_ends_with_a_key(bridge):
    running, screen = bridge
    screen.type("e")
    screen.shows("EXERCISE: suppose")
    screen.type("c9\r\r\r\r")
    screen.shows("There is no 'c9'")
    screen.type("\x7f1\r\r \r\r")
    screen.shows("EXERCISE: NOT REAL", "Final state ✗ FAIL  EXERCISE", "WT keeps the sea from C2")
    assert running.state()["stability"]["verdict"] == "pass"
    screen.type("x")
    screen.shows("Damage cases ✓ PASS")
    screen.loses("EXERCISE")
    screen.type("1")
    screen.shows("✓ 0 of 6 cases fail")
    screen.type(DAMAGE)


def test_real_flooding_is_marked_sounded_and_cleared(bridge):
    running, screen = bridge
    screen.fill_in("f", "Mark the spaces", "C3, C4", "", "Mate")
    screen.shows("✗ FLOODING", "C3, C4", "upright", "by the stern", "VENT 5.10 m above", "Residual GZ")
    screen.type("1")
    screen.shows("✗ FLOODING, final state")
    screen.type(DAMAGE)
    screen.fill_in("f", "Mark the spaces", "", "-", "")
    screen.shows("Damage cases")
    screen.fill_in("c", "Sound a compartment", "", "0.3 m", "")
    screen.shows("✗ C1 0.30 m by hand", "If open to the sea: C1")
    screen.fill_in("c", "Sound a compartment", "", "0", "")
    screen.shows("Dry: C1")
    assert [entry["author"] for entry in running.entries() if entry["kind"] == "flooding.marked"] == ["Mate", "bridge"]


def test_the_doors_page_says_what_an_open_door_costs(bridge):
    running, screen = bridge
    screen.type(DOORS)
    running.post("/doors/WT/confirm", secured=False).raise_for_status()
    screen.shows("From above", COST)
    running.post("/doors/WT/confirm", secured=True).raise_for_status()
    screen.type(DAMAGE)
    screen.shows("Damage cases ✓ PASS")
