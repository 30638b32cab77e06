"""Watched limits and typed records as their users meet them: commands, the API, the terminal and the pack."""

import json

import pytest
from typer.testing import CliRunner

from config.errors import InputError
from onboard.cli import app
from tests.support.limits import ship_with
from tests.support.pack import gaps_of, written
from tests.support.processes import daemon, pdf_text, terminal

FIGURES = {"eco": {"certificate": {"bilge-oil": 10}, "sulphur_in_force_pct": 0.5}}
RECORDING = """time,signal,value
2026-01-05T08:00:00Z,mode.sea,1
2026-01-05T08:00:00Z,mode.sox_area,0
2026-01-05T08:00:00Z,separator.OWS.oil,4
2026-01-05T08:00:00Z,fuel.sulphur,0.4
2026-01-05T08:00:10Z,separator.OWS.oil,12
2026-01-05T08:00:20Z,separator.OWS.oil,
2026-01-05T08:01:00Z,mode.sea,1
"""


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False, env={"COLUMNS": "200"}).stdout


def pack(data):
    run("log", "export", "--data", data, "--format", "pdf", "--output", data / "pack.pdf")
    return " ".join(pdf_text(data / "pack.pdf").split())


def test_check_says_what_is_measured_and_names_what_is_missing(tmp_path):
    ship = ship_with(tmp_path, ["eco"], ["separator.OWS.oil"], figures=FIGURES)
    listed = {each["id"]: each for each in json.loads(run("check", ship, "--json"))["limits"]}
    assert [listed["bilge-oil.OWS"][key] for key in ("watched", "limit", "rule_limit")] == [True, 10, 15]
    assert listed["sulphur-in-force-area"]["missing"] == ["rules.eco.sulphur_in_force_area_pct"]
    printed = run("check", ship)
    assert all(each in printed for each in ("by her certificate", "tank FW1 has no gauge", "part XVII, 2014"))


def test_a_recording_brings_its_own_signals_and_the_pack_tells_what_became_of_them(tmp_path):
    ship, data = ship_with(tmp_path, ["eco"], figures=FIGURES), tmp_path / "data"
    (recording := tmp_path / "voyage.csv").write_text(RECORDING)
    state = json.loads(run("replay", ship, recording, "--data", data, "--json"))
    found = {each["id"]: each["status"] for each in state["limits"]}
    assert [found[key] for key in ("bilge-oil.OWS", "sulphur", "sulphur-area")] == [
        "not-assessed",
        "pass",
        "not-applicable",
    ]
    assert [each["active"] for each in state["alerts"] if each["id"] == "limit.bilge-oil.OWS.exceeded"] == [True]
    printed = run("replay", ship, recording, "--data", tmp_path / "again")
    assert all(each in printed for each in ("separator.OWS.oil is lost", "since not measured", "part XVII, 2014"))
    wanted = ["Exceedances: 1", "Watched limits not assessed: 1", "EXCEEDED 1 time", "≤ 10 ppm by her certificate"]
    wanted += ["Edition of eco: Russian", "In a SOx control area: no by its signal", "tank FW1 has no gauge"]
    text = pack(data)
    assert [each for each in wanted if each not in text] == []


def test_records_and_circumstances_come_from_the_command_line_the_api_and_the_terminal(tmp_path):
    ship = ship_with(tmp_path, ["eco"], change=lambda ship: ship.update(sources=[]), figures=FIGURES)
    data = tmp_path / "data"
    with daemon(ship, data) as running, terminal("bridge", "--data", data) as screen:
        assert "a number in m3" in run("duty", "show", "sewage-discharge", "--data", data)
        record = ("duty", "done", "sewage-discharge", "--data", data, "--author", "Ada", "--field", "to=ashore")
        with pytest.raises(InputError, match=r"Quantity \(quantity_m3\)"):
            run(*record, "--field", "place=Kiel")
        assert "Quantity: 3 m3" in run(*record, "--field", "place=Kiel <b>", "--field", "quantity_m3=3")
        refused = running.post("/duties/bunkering/done", fields={"quantity_t": "much"})
        assert (refused.status_code, "fields.quantity_t" in refused.json()["fields"]) == (422, True)
        assert running.post("/circumstances/in_ice", value=True).status_code == 422
        assert running.post("/circumstances/sox_area", value="maybe").status_code == 422
        assert running.post("/loading/ice-allowance").status_code == 422

        screen.shows("Reference Catamaran")
        screen.type("d")
        for shown, *answers in (("Record a drill", "changeover"), ("It was done", "")):
            screen.shows(shown)
            screen.answer(*answers)
        screen.shows("Fuel changeover: done")
        for answer in ("leaving-area", "14:20", "Off Skagen", "HFO", "1.4", "", "", "", "Ada"):
            screen.answer(answer)
        screen.loses("Esc back")
        screen.type("0")
        screen.shows("FAIL", "1.4 %", "NOT KNOWN")
        screen.type("c")
        screen.shows("Set a circumstance")
        screen.type("\x1b[B")
        screen.answer("")
        screen.answer("Ada")
        state = running.state_when(lambda state: state["circumstances"]["sox_area"]["value"] == "no")
        assert {each["id"] for each in state["limits"] if each["status"] == "fail"} == {"sulphur-in-force"}
    text = pack(data)
    assert [each for each in ("Position or port: Kiel <b>", "Its sulphur content: 1.4 %") if each not in text] == []
    replayed = json.loads(run("replay", ship, data / "recordings", "--data", tmp_path / "again", "--json"))
    assert replayed["limits"] == state["limits"]


def test_the_pack_counts_limits_that_were_lost_with_their_source(tmp_path):
    with written(tmp_path) as log:
        log.start("1 00:00")
        log.add("1 00:01", "limits.listed", limits=[{"id": "fire.ER", "name": "Fire", "watched": True}, "garbled"])
        lost = log.add("1 08:00", "limits.lost", ids=["fire.ER", "fire.CAR"])
        back = log.add("2 08:00", "limits.lost", ids=[])
        log.add("3 08:00", "note")
    gaps = gaps_of(tmp_path, "3 09:00", first=2, last=2)
    assert [gap.seqs for gap in gaps["watched"].found] == [(lost, back)]
    assert "could not be judged 1 time" in gaps["exceedances"].not_assessed
    assert "watched" not in gaps_of(tmp_path, "3 09:00", first=3, last=3)
