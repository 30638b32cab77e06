"""Real keys in a real terminal, against a real daemon."""

from tests.support.processes import daemon, terminal
from tests.support.ships import DEPARTURE, todays_ship
from tests.support.waiting import until

DOWN, F2 = "\x1b[B", "\x1bOQ"


def unwired(ship):
    ship["sources"] = []
    ship["doors"] = ship["doors"][3:]
    ship["doors"][0]["name"] = "[red]Люк\x1b[2J"


def test_an_officer_enters_everything_by_keyboard(tmp_path):
    with daemon(todays_ship(tmp_path, unwired), tmp_path / "data") as running:
        with terminal("bridge", "--url", running.url, ONBOARD_TOKEN=running.token) as screen:
            screen.shows("SEA RULES, mode unknown", "[red]Люк\ufffd[2J", "? UNKNOWN", "Stability ? NOT ASSESSED")
            screen.fill_in("m", "Set the mode", DOWN, "Master")
            screen.fill_in("o", "Confirm an opening", "", "")
            screen.fill_in("l", "Enter a loading", str(DEPARTURE), "", "")
            screen.fill_in("w", "Enter the wave height", "1,8", "25 kn", "")
            screen.shows(
                "IN HARBOUR", "✓ SECURED", "Stability ✓ PASS", "departure, 270.0 t", "waves 1.8 m, wind 13 m/s"
            )
            screen.type("q")
            assert screen.exit_status() == 0
        by_kind = {entry["kind"]: entry for entry in running.entries()}
    assert by_kind["voyage.mode-set"]["author"] == "Master"


def test_a_refused_entry_keeps_what_was_typed_under_the_alarm(tmp_path):
    folder = tmp_path / "data"
    with daemon(todays_ship(tmp_path, unwired), folder), terminal("bridge", "--data", folder) as screen:
        screen.shows("ALARM")
        screen.type("w")
        screen.shows("Enter the wave height")
        screen.answer("77.5")
        screen.answer("")
        screen.answer("")
        lines = screen.shows("✗ Input should be less", "77.5", "ALARM").splitlines()
        typed_at = next(number for number, line in enumerate(lines) if "77.5" in line)
        assert "✗ Input should be less" in lines[typed_at + 1]


def test_without_the_daemon_it_blanks_and_sounds_and_then_reconnects_by_itself(tmp_path):
    ship, folder = todays_ship(tmp_path, unwired), tmp_path / "data"
    folder.mkdir()
    with terminal("bridge", "--data", folder, size=(160, 50)) as screen:
        screen.shows("No connection")
        until(lambda: screen.text() and b"\a" in screen.received)
        for _ in range(2):
            with daemon(ship, folder, "--condition", DEPARTURE) as running:
                screen.shows("Stability ✓ PASS", "Heel in a gust")
                running.process.kill()
            screen.shows("No connection")
            screen.loses("PASS")
            screen.loses("270.0")


def test_silence_an_acknowledgement_and_the_alarm_test_reach_every_terminal(tmp_path):
    folder = tmp_path / "data"
    with daemon(todays_ship(tmp_path, unwired), folder, "--condition", DEPARTURE) as running:
        with terminal("bridge", "--data", folder) as first, terminal("bridge", "--data", folder) as second:
            for screen in (first, second):
                screen.shows("ALARM: [red]Люк", "✗ ALARM   new")
                until(lambda screen=screen: screen.text() and b"\a" in screen.received)
            first.type("s")
            second.shows("silent")
            rung = second.received.count(b"\a")
            second.shows("silent 27 s")
            assert second.received.count(b"\a") == rung
            first.type("t")
            first.shows("Test the alarm")
            first.answer("")
            first.answer("Mate")
            until(lambda: second.text() and second.received.count(b"\a") > rung)
            second.type("w")
            second.shows("Enter the wave height")
            second.type(F2)
            first.shows("✗ ALARM   seen [red]Люк")
        assert running.alert("alarm.test")["sounding"]


def test_the_master_authorises_a_door_open_from_the_bridge(tmp_path):
    def conventional(ship):
        ship["sources"], ship["ship"]["rules"] = [], ["a265"]
        ship["doors"] = [{"id": "WT9", "kind": "watertight-door"}]

    folder = tmp_path / "data"
    with (
        daemon(todays_ship(tmp_path, conventional), folder) as running,
        terminal("bridge", "--data", folder) as screen,
    ):
        running.post("/doors/WT9/confirm", secured=False)
        unsigned = running.post("/doors/WT9/authorise", minutes=45, reason="Pump")
        assert (unsigned.status_code, unsigned.json()["detail"]) == (422, "author: Field required")
        screen.shows("u Allow", "q Quit")
        screen.type("u")
        screen.shows("Authorise a watertight door")
        for answer in ("", "45", "Shifting a pump", ""):
            screen.answer(answer)
        screen.shows("✗ Expected the master's name")
        screen.answer("Berg")
        given = running.state_when(lambda state: state["doors"]["WT9"]["authorised"])["doors"]["WT9"]["authorised"]
        screen.shows(f"allowed to {given['until'][11:16]}")
        assert (given["author"], given["reason"]) == ("Berg", "Shifting a pump")

        running.post("/crew/add", name="Lind", role="master", new_pin="2468").raise_for_status()
        running.post("/doors/WT9/confirm", secured=True)
        screen.shows("✓ SECURED")
        screen.type("u")
        screen.shows("The master's PIN", "Lind")
        for answer in ("", "10", "Stores", "", ""):
            screen.answer(answer)
        screen.shows("✗ This needs the name and PIN of the master")
        screen.answer("2468")
        running.state_when(lambda state: (state["doors"]["WT9"]["authorised"] or {}).get("author") == "Lind")
