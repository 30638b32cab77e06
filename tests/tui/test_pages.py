"""The pages, the palettes, the mouse and the sounder, in a real terminal against a real daemon."""

import signal
import time

import pytest

from tests.support.processes import daemon, onboard, terminal
from tests.support.ships import DEPARTURE, todays_ship
from tests.support.waiting import until

DOWN, ESCAPE = "\x1b[B", "\x1b"
MASTER = {"author": "Ada Lind", "pin": "47113"}
PAGES = ("Motion", "to spare", "Departure check", "bow to the right", "Speed table")
PAGES += ("Ack chosen", "Record chosen", "the latest first", "Sources")


def unwired(ship):
    ship["sources"], ship["doors"] = [], ship["doors"][3:]
    ship["ship"]["rules"] = ["hsc", "hsc-multihull"]


@pytest.fixture(scope="module")
def bridge(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    sounder = f"sh -c 'echo $0 >> {folder / 'sounded'}'"
    with daemon(todays_ship(folder, unwired), folder / "data", "--condition", DEPARTURE) as running:
        running.post("/crew/add", name=MASTER["author"], role="master", new_pin=MASTER["pin"]).raise_for_status()
        running.post("/mode", mode="harbour").raise_for_status()
        for alert in running.state_when(lambda state: state["mode"] == "harbour")["alerts"]:
            running.post(f"/alerts/{alert['id']}/acknowledge")
        with terminal("bridge", "--data", running.folder, "--sounder", sounder, COLORTERM="truecolor") as screen:
            screen.shows("IN HARBOUR")
            yield running, screen


def brightest(screen):
    colours = {colour for row in screen.cells() for cell in row for colour in (cell.bg, cell.data.strip() and cell.fg)}
    return max(
        sum(share * part for share, part in zip((0.2126, 0.7152, 0.0722), bytes.fromhex(colour), strict=True)) / 255
        for colour in colours - {""}
    )


def test_at_night_nothing_is_bright_on_any_page_or_form(bridge):
    _, screen = bridge
    assert brightest(screen) > 0.8
    screen.type("n")
    screen.click("Night: nothing bright")
    screen.loses("Choose the light")
    forms = [("?", "On every page"), (ESCAPE, "Sources"), ("3", "Departure check"), ("e", "Would be")]
    for key, shown in [*zip("123456789", PAGES, strict=True), *forms, (ESCAPE, "Not signed"), ("w", "Wind in m/s")]:
        screen.type(key)
        screen.shows(shown, "Reference Catamaran", "IN HARBOUR", " UTC  ship ")
        until(lambda: brightest(screen) < 0.5, screen.text)
        if key == ESCAPE:
            screen.loses("Esc ")
    screen.type(ESCAPE)
    screen.loses("Esc back")


def test_an_alarm_drives_the_sounder_until_it_is_acknowledged_on_its_page(bridge):
    running, screen = bridge
    sounded = running.folder.parent / "sounded"
    screen.click("6Alerts")
    screen.click("t Test")
    screen.shows("Test the alarm")
    screen.type("\r\r")
    screen.shows("✗ ALARM     new")
    until(lambda: screen.text() and sounded.read_text().split()[-1] == "alarm")
    screen.loses("Esc back")
    screen.click("✗ ALARM     new")
    screen.shows("UTC; new")
    screen.answer("")
    until(lambda: screen.text() and sounded.read_text().split()[-1] == "off")
    assert running.alert("alarm.test") is None


def test_a_sounder_that_cannot_be_run_is_refused_at_the_start(tmp_path):
    done = onboard("bridge", "--data", tmp_path, "--sounder", str(tmp_path / "horn"))
    assert (done.returncode, "--sounder: expected a program" in done.stderr) == (2, True)


def test_the_logbook_is_searched_amended_and_checked_on_its_page(bridge):
    running, screen = bridge
    running.post("/log/add", text="Pilot [red]aboard at Göteborg", **MASTER).raise_for_status()
    screen.type("8")
    screen.shows("Pilot [red]aboard")
    screen.type("/")
    screen.loses("c Check")
    screen.answer("goteborg")
    assert "joined" not in screen.shows("1 found for: goteborg", "Signed   Ada Lind")
    screen.type("e")
    screen.shows("Correct its wording")
    for answer in (DOWN, "", "Wrong ship", *MASTER.values()):
        screen.answer(answer)
    screen.shows("VOID Pilot")
    screen.type("c")
    screen.shows("The logbook's chain is intact")


def test_ships_time_is_set_and_a_duty_opened_from_its_page(bridge):
    running, screen = bridge
    screen.type("z")
    screen.shows("Set ship's time")
    screen.type("+05:30\r\r")
    screen.loses("Set ship's time")
    assert running.state()["ship_time"]["offset_s"] == 19800
    until(lambda: f"ship {running.state()['ship_time']['time'][11:16]}" in screen.text(), screen.text)
    screen.type("7")
    screen.shows("Record chosen", "Last done")
    screen.answer("")
    screen.shows("It was done")
    screen.type(ESCAPE)
    screen.loses("Esc back")


def test_a_stalled_terminal_holds_up_nobody_and_a_stalled_daemon_blanks_the_page(bridge):
    running, screen = bridge
    screen.type("2")
    screen.shows("to spare", "by the stern")
    screen.process.send_signal(signal.SIGSTOP)
    try:
        assert running.post("/wave-height", wave_height_m=1.2).json()["motion"]["wave_height_m"] == 1.2
    finally:
        screen.process.send_signal(signal.SIGCONT)
    running.process.send_signal(signal.SIGSTOP)
    try:
        stopped_s = time.monotonic()
        screen.shows("No connection", "Reference Catamaran")
        assert time.monotonic() - stopped_s < 3
        for value in ("PASS", "by the stern", "%", "60°"):
            screen.loses(value)
    finally:
        running.process.send_signal(signal.SIGCONT)
    screen.shows("to spare", "by the stern")


def test_a_terminal_that_opens_late_has_the_trend_of_before(bridge):
    running, _ = bridge
    for height_m in (8, 1):  # The scale reaches 15 % above the highest.
        running.post("/wave-height", wave_height_m=height_m).raise_for_status()
        until(lambda m=height_m: running.http.get("/trends").json()["samples"][-1]["motion"]["wave_height_m"] == m)
    with terminal("bridge", "--data", running.folder, "--palette", "night", TERM="xterm", COLORTERM="") as late:
        late.shows("IN HARBOUR")
        late.type("5")
        late.shows("waves 1.0 m", "│9.20")
        assert b";5;" in late.received  # In 256 colours, which this TERM does not promise.
