"""Drills, defects, the logbook and the inspection pack, by real keys against a real daemon."""

import pytest

from tests.support.processes import daemon, terminal
from tests.support.ships import todays_ship

DOWN, ESCAPE = "\x1b[B", "\x1b"
MASTER, PIN = "Ада [b]Lind", "73914"


def unwired(ship):
    ship["sources"], ship["ship"]["rules"] = [], ["hsc"]
    ship["doors"] = []


@pytest.fixture(scope="module")
def bridge(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paperwork")
    ship, data = todays_ship(folder, unwired), folder / "data"
    with daemon(ship, data) as running, terminal("bridge", "--data", data) as screen:
        running.post("/crew/add", name=MASTER, role="master", new_pin=PIN).raise_for_status()
        running.post("/crew/add", name="Ivo", role="crew", author=MASTER, pin=PIN).raise_for_status()
        running.post("/mode", mode="harbour").raise_for_status()
        screen.shows("IN HARBOUR")
        yield running, screen


def go(screen, key, *pages):
    """Each page is what it shows, and then the answers to it."""
    screen.type(key)
    for shown, *answers in pages:
        screen.shows(shown)
        for answer in answers:
            screen.answer(answer)


def latest(running, screen, kind):
    screen.loses("Esc back")
    return [entry for entry in running.entries() if entry["kind"] == kind][-1]


def test_a_drill_is_recorded_in_full_and_its_defect_closed(bridge):
    running, screen = bridge
    answers = ("+", "Galley fire", DOWN + " ", "", "", "", MASTER, PIN)
    go(screen, "d", ("Record a drill", "fire dri"), ("It was done", ""), ("Fire drill: done", *answers))
    screen.shows("✗ Expected the defects found, or 'no defects'")
    for answer in ("Hose 3 leaks", "", "", ""):
        screen.answer(answer)
    screen.shows("•••••")
    screen.answer("")
    data = latest(running, screen, "duty.done")["data"]
    assert (data["scenario"], data["participants"], data["defects"]) == ("Galley fire", ["Ivo"], ["Hose 3 leaks"])
    assert ([item["done"] for item in data["checklist"]], data["signed"]) == ([True] * 8, True)
    assert PIN.encode() not in screen.received

    go(screen, "d", ("Close defect D1", ""), ("How it was put right", "New hose", "Ivo", ""))
    assert latest(running, screen, "defect.closed")["data"]["text"] == "New hose"
    assert running.state()["defects"] == []


def test_a_drill_with_an_item_left_out_asks_why_and_is_partial(bridge):
    running, screen = bridge
    answers = ("    ", "+", "none", "", "", "Ivo", "")
    pages = ("It was done", ""), ("drill: done", *answers), ("Not ticked: Instruction on first aid", "Called away", "")
    go(screen, "d", ("Record a drill", "enclosed"), *pages)
    data = latest(running, screen, "duty.missed")["data"]
    assert (data["reason"], data["extent"], data["defects"]) == ("Called away", "4 of 5 items", [])


def test_a_note_is_written_amended_signed_and_verified_with_a_pin(bridge):
    running, screen = bridge
    go(
        screen,
        "b",
        ("Amend an entry", ""),
        ("For a late entry", "Pilot [red]aboard", "2026-01-05 08:00", MASTER, "0000"),
    )
    screen.shows("✗ Wrong PIN for Ада [b]Lind", "Pilot [red]aboard")
    screen.answer(PIN)
    note = latest(running, screen, "note")
    assert (note["author"], note["data"]["happened"]) == (MASTER, "2026-01-05T08:00:00.000Z")

    pages = ("be amended?", "pilot"), ("Correct its wording", "", "Pilot away", "Slip", MASTER, PIN)
    go(screen, "b", ("Amend an entry", DOWN), *pages)
    data = latest(running, screen, "amendment")["data"]
    assert (data["amends"], data["text"], data["void"]) == (note["seq"], "Pilot away", False)

    go(screen, "b", ("Amend an entry", DOWN * 2), ("be signed?", "aboard"), ("Your PIN", MASTER, PIN))
    assert latest(running, screen, "log.signed")["subject"] == str(note["seq"])

    go(screen, "b", ("Amend an entry", DOWN * 3), ("You sign for every entry", "", "", PIN))
    assert latest(running, screen, "log.verified")["author"] == MASTER


def test_one_key_writes_the_inspection_pack_and_says_where_while_the_screen_goes_on(bridge):
    running, screen = bridge
    go(screen, "p", ("The last voyage", DOWN))
    screen.shows("is being written")
    go(screen, "w", ("Enter the wave height",))
    screen.type(ESCAPE)
    screen.shows("The inspection pack is at")
    (pack,) = (running.folder / "exports").glob("*.pdf")
    assert pack.read_bytes().startswith(b"%PDF")
