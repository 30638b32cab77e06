"""Plain and stalled terminals, long names, a failing sounder, and what must not go on looking live."""

import os
import signal

import pytest

from tests.support.processes import daemon, terminal
from tests.support.ships import DEPARTURE, todays_ship
from tests.support.waiting import until

DOWN, ESCAPE, F7 = "\x1b[B", "\x1b", "\x1b[18~"
PIN = "47113"
LONG = "Watertight door on the tank top, between the two engine rooms and the shaft tunnel"


def long_named(ship):
    ship["sources"], ship["ship"]["name"] = [], "Königin der Nordsee, der Ostsee und aller Gewässer dazwischen"
    ship["doors"] = [{"id": f"D{at}", "name": LONG, "kind": "hatch"} for at in range(12)]
    place = {"kind": "passengers", "centre": [18.4, 0.0, 6.72]}
    ship["stowage"] = [{"id": f"P{at}", "name": f"Passenger lounge on deck {at}", **place} for at in (4, 5)]


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rough")
    with daemon(todays_ship(folder, long_named), folder / "data", "--condition", DEPARTURE) as running:
        running.post("/crew/add", name="Ada Lind", role="master", new_pin=PIN).raise_for_status()
        running.post("/mode", mode="harbour").raise_for_status()
        for alert in running.state_when(lambda state: state["mode"] == "harbour")["alerts"]:
            running.post(f"/alerts/{alert['id']}/acknowledge")
        yield running


@pytest.fixture(scope="module")
def screen(running):
    with terminal("bridge", "--data", running.folder) as screen:
        screen.shows("Stability ✓ PASS")
        yield screen


def close(screen, shown):
    screen.type(ESCAPE)
    screen.loses(shown)


def test_long_names_hide_neither_a_state_nor_which_is_which(running, screen):
    screen.type("o")
    screen.shows("SECURED D0 Watertight", "OPEN    D0 Watertight")
    screen.type("d11 open\r\r")
    running.state_when(lambda state: state["doors"]["D11"]["state"] == "open")
    screen.loses("Esc back")
    assert "D11 Water" in screen.shows("✗ OPEN").splitlines()[4]  # Above the eleven that are unknown.
    screen.type("3e")
    screen.shows("n deck 4", "n deck 5", "─ Passenger lounge on deck 4 ─")
    close(screen, "Would be")


def test_a_saved_loading_is_deleted(running, screen):
    def saved():
        return [each["name"] for each in running.http.get("/departure/conditions").json()["saved"]]

    screen.type("3e")
    screen.shows("Persons")
    screen.type(F7)
    screen.shows("Saved as departure")
    close(screen, "Would be")
    assert saved() == ["departure"]
    screen.type("f")
    screen.click("Delete a saved one")
    screen.shows("Delete a saved loading")
    screen.type("\r\r")
    screen.shows("is deleted")
    assert saved() == []


def test_the_sign_form_shows_the_cautions_and_never_a_verdict_that_is_out_of_date(running, screen):
    running.post("/doors/D0/confirm", secured=True).raise_for_status()
    screen.type("3g")
    screen.shows("Sign the departure check: NOT READY", "? Weather", "│ ! NOT measured, so not checked")
    screen.answer("Tugs are waiting")
    running.process.send_signal(signal.SIGSTOP)
    try:
        screen.answer("")  # The form now waits for an answer, and the top lines must not wait with it.
        screen.shows("No connection", "Out of date", "Tugs are waiting")
        screen.loses("READY")
    finally:
        running.process.send_signal(signal.SIGCONT)
    screen.shows("Sign the departure check: NOT READY", "✗ This needs the name and PIN")
    running.post("/wave-height", wave_height_m=9).raise_for_status()
    screen.shows("Out of date", "The check has changed")
    screen.answer(PIN)
    screen.shows("Sign the departure check: NOT READY", "✗ Weather,", "Tugs are waiting")
    assert running.state()["departure"]["signature"] is None
    screen.type(f"\r{PIN}\r")
    screen.shows("against NOT READY: Tugs")


def test_a_draft_drops_its_verdict_while_what_was_typed_is_unanswered(running, screen):
    screen.type("3e")
    screen.shows("Stability ✓ PASS", "Would be")
    running.process.send_signal(signal.SIGSTOP)
    try:
        screen.type("9")
        assert "PASS" not in screen.shows("Stability ? COMPUTING", "Would be ? COMPUTING")
    finally:
        running.process.send_signal(signal.SIGCONT)
    screen.shows("0.7 t", "Stability ✓ PASS")
    close(screen, "Would be")


def test_the_logbook_is_exported_after_a_refused_date(running, screen):
    screen.type("8x")
    screen.shows("Export the logbook")
    screen.type(f"{DOWN * 2}\r2020-02-30\r\r")
    screen.shows("2020-02-30", "✗ Expected a date")
    screen.type("\x7f\x7f28\r\r")
    screen.shows("The export is at")
    (written,) = (running.folder / "exports").glob("*.csv")
    assert "Ada Lind" in written.read_text()


def test_a_sounder_is_driven_through_its_own_failure_and_a_screen_that_has_stopped(running, tmp_path):
    mended, sounded = tmp_path / "mended", tmp_path / "sounded"
    sounder = f"sh -c 'test -e {mended} && echo $0 > {sounded}'"
    for alert in running.state()["alerts"]:
        running.post(f"/alerts/{alert['id']}/acknowledge")
    with terminal("bridge", "--data", running.folder, "--sounder", sounder, size=(160, 50)) as screen:
        screen.shows("✗ The sounder does not work: sh ended with status 1")
        mended.touch()
        screen.type("12" * 20 + "4")  # Nothing reads the screen now, and this is more than its buffers hold.
        for priority in ("warning", "alarm"):
            running.post("/alerts/test", priority=priority).raise_for_status()
            until(lambda wanted=priority: sounded.exists() and sounded.read_text().strip() == wanted)
        screen.shows("ALARM", "[4 Doors]", "bow to the right")
        screen.type("A")
        until(lambda: screen.text() and sounded.read_text().strip() == "off")
        screen.type("q")
        screen.click("Quit: the sounder will be silent")
        assert screen.exit_status() == 0


def test_a_terminal_without_utf_8_gets_marks_in_ascii_and_may_send_any_byte(running):
    with terminal("bridge", "--data", running.folder, PYTHONIOENCODING="ascii", TERM="vt100") as screen:
        screen.shows("Konigin der", "Stability + PASS", "? UNKNOWN")
        os.write(screen._descriptor, b"\xff\xe42")
        screen.shows("to spare", " > ")
        assert screen.received.isascii()
