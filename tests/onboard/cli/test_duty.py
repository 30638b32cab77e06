import json
from datetime import UTC, date, datetime, timedelta

import pytest
from icalendar import Calendar
from typer.testing import CliRunner

from config.errors import InputError
from logbook.entry import Draft
from logbook.store import reading
from logbook.writer import writing
from onboard.cli import app
from tests.support.logbooks import NOW, behind_the_triggers
from tests.support.processes import daemon
from tests.support.ships import CATAMARAN, watched_ship


def run(*arguments, pins=None):
    return CliRunner().invoke(app, list(map(str, arguments)), input=pins, catch_exceptions=False).stdout


def test_a_drill_and_its_defect_are_recorded_with_or_without_the_daemon(tmp_path):
    ship, data = watched_ship(tmp_path, lambda ship: ship.update(sources=[])), ("--data", tmp_path / "data")
    run("crew", "add", "Ada", "--role", "master", *data, "--ship", ship, pins="2468\n")
    drill = (
        "duty",
        "done",
        "fire-drill",
        *data,
        "--author",
        "ada",
        "--all-items",
        "--all-crew",
        "--scenario",
        "Galley",
    )
    with pytest.raises(InputError, match="name it with --ship"):
        run(*drill)
    with pytest.raises(InputError, match="no defects"):
        run(*drill, "--ship", ship)
    assert "Defect D1 (Fire drill): Hose" in run(*drill, "--ship", ship, "--defect", "Hose", "--sign", pins="2468\n")
    with daemon(ship, tmp_path / "data") as running:
        assert running.alert("defect.open")["priority"] == "caution"
        assert "repeats the scenario" in run(*drill, "--no-defects")
        assert "closed: Renewed" in run("duty", "close-defect", "D1", *data, "--author", "Ada", "--remedy", "Renewed")
        assert running.state()["defects"] == []
        for entry in (each for each in running.entries() if each["kind"] == "duty.done"):
            amended = running.post("/log/amend", author="Ada", pin="2468", seq=entry["seq"], reason="Slip", void=True)
        assert amended.json()["duties"][0]["last_done"] in (None, "2026-12-15")
    run("duty", "missed", "fire-drill", *data, "--author", "Ada", "--reason", "Gale", "--extent", "None")
    assert " 8. Instruction on gear" in run("duty", "show", "fire-drill", *data)
    listed = json.loads(run("duties", ship, *data, "--json"))["duties"]
    assert [(each["person"], each["last_done"]) for each in listed if each["id"] == "fire-drill-attendance"] == [
        ("Ada", None)
    ]
    with reading(tmp_path / "data") as logbook:
        records = [(each.author, each.data.get("signed")) for each in logbook.of_kinds("duty.done", "duty.missed")]
    assert records == [("Ada", True), ("ada", None), ("Ada", None)]


def test_the_calendar_has_each_due_date_and_keeps_text_as_text(tmp_path):
    name = "Έλεγχος; a,b\\n\r\nEND:VEVENT"
    ship = watched_ship(tmp_path, lambda ship: ship["duties"].update(own=[{"id": "odd", "name": name}]))

    def events(path, on):
        run("duties", path, "--on", on, "--ics", tmp_path / "duties.ics")
        found = Calendar.from_ical((tmp_path / "duties.ics").read_bytes()).walk("VEVENT")
        assert len({each["uid"] for each in found}) == len(found)
        return {each["summary"].removeprefix("Reference Catamaran: "): each for each in found}

    first = events(ship, "2027-01-05")
    survey = first["Periodical survey"]
    assert survey.start == date(2027, 8, 13)
    assert survey.start + survey.walk("VALARM")[0]["trigger"].dt == date(2027, 2, 13)
    assert abs(survey["dtstamp"].dt - datetime.now(UTC)) < timedelta(minutes=5)
    assert first["Έλεγχος; a,b\\n  END:VEVENT (no interval)"].start == date(2027, 1, 5)
    assert first["Fire drill (overdue)"]["uid"] == events(CATAMARAN, "2026-12-20")["Fire drill"]["uid"]


def test_a_new_role_keeps_someones_enclosed_space_duties_until_they_are_taken_away(tmp_path, quick_pins):
    add = ("crew", "add", "Ada", "--role", "master", "--data", tmp_path, "--ship", CATAMARAN)
    run(*add, "--enclosed-space", pins="2468\n")
    run(*add, "--author", "Ada", pins="2468\n")
    assert json.loads(run("crew", "list", "--data", tmp_path, "--json"))["crew"][0]["enclosed_space"] is True
    assert "No longer has enclosed-space" in run(*add, "--author", "Ada", "--no-enclosed-space", pins="2468\n")


def test_an_altered_defect_or_ship_file_is_not_passed_over_in_silence(tmp_path):
    with writing(tmp_path, "Reference Catamaran", "real", NOW) as writer:
        kept = {"ship_file": writer.keep_ship_file(CATAMARAN.read_text())}
        writer.append([Draft(NOW, "service.started", "", "", data=kept), Draft(NOW, "defect.opened", "D1", "Hose")])
    behind_the_triggers(tmp_path, "UPDATE entries SET text = '' WHERE seq = 2")
    listed = CliRunner().invoke(app, ["duties", str(CATAMARAN), "--data", str(tmp_path), "--json"])
    assert "entry 2 is not as it was written" in listed.stderr
    behind_the_triggers(tmp_path, "UPDATE ship_files SET text = replace(text, '2026-12-15', '2026-12-20')")
    with pytest.raises(InputError, match=r"ship file of entry \d+ was altered"):
        run("duty", "show", "fire-drill", "--data", tmp_path)
