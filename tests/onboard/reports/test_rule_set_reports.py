"""Editions, overrides and circumstances, as the example ships' users meet them."""

import json
import re
import shutil
import socket
import subprocess
from importlib.resources import files

import pytest
from typer.testing import CliRunner

from onboard.cli import app
from onboard.stability import InputError, Vessel
from tests.support.needs import program
from tests.support.processes import daemon, pdf_text, terminal
from tests.support.waiting import until

BARGE, TUG = (files("config") / "ships" / name for name in ("barge", "tug"))
EDITION = "UNECE TRANS/SC.3/2004/1, a draft since replaced by Resolution 61"
OVERRIDE = "GM with containers (inland) is held to 1.200 m* by her certificate, in place of the rule's 1.000 m."
MASTER = {"author": "Ada Lind", "pin": "47113"}


def flowing(text):
    return " ".join(text.split())


def printed(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments))).stdout


@pytest.fixture(scope="module")
def certified(tmp_path_factory):
    folder = shutil.copytree(BARGE, tmp_path_factory.mktemp("certified") / "barge")
    with socket.socket() as deaf:  # Her sources are refused here, and never reach a demo that is running.
        deaf.bind(("127.0.0.1", 0))
        text = re.sub(r"(?m)^port = \d+", f"port = {deaf.getsockname()[1]}", (folder / "ship.toml").read_text())
        (folder / "ship.toml").write_text(f"{text}\n[rules.inland.certificate]\ncontainer-gm = 1.2\n")
        yield folder


@pytest.mark.parametrize(
    ("folder", "water_t_m3", "told"),
    [(BARGE, 1.0, {}), (BARGE, 1.025, {"zone": 2}), (TUG, 1.025, {"towline_pull_t": 76})],
)
def test_the_example_ships_pass(folder, water_t_m3, told):
    vessel = Vessel.load(folder / "ship.toml")
    condition = vessel.with_circumstances(vessel.read_condition(folder / "departure.csv"), told)
    assert vessel.assess(condition, water_density_t_m3=water_t_m3).reason is None


@pytest.mark.parametrize(("folder", "texts"), [(BARGE, {"Inland", "Her", "Good"}), (TUG, {"A.749", "RS", "Her"})])
def test_she_is_cited_only_the_texts_that_she_is_under(folder, texts):
    document = json.loads(printed("stability", folder / "ship.toml", folder / "departure.csv", "--json"))
    cited = {each["id"]: each["clause"] for each in document["criteria"]}
    assert {clause.split()[0] for clause in cited.values()} <= texts
    assert cited["max-draught"] == "Her ship file"


@pytest.mark.parametrize("pull", ["nan", "inf", "-1", "heavy", ""])
def test_a_pull_that_is_no_figure_is_refused(pull):
    vessel = Vessel.load(TUG / "ship.toml")
    with pytest.raises(InputError, match="towline_pull_t: expected 0 to"):
        vessel.with_circumstances(vessel.condition([]), {"towline_pull_t": pull})


def test_the_report_names_the_edition_the_zone_and_what_her_certificate_overrides(certified, tmp_path):
    arguments = ("stability", certified / "ship.toml", certified / "departure.csv", "--circumstance", "zone=2")
    for text in map(flowing, (printed(*arguments, "--pdf", tmp_path / "a.pdf"), pdf_text(tmp_path / "a.pdf"))):
        assert [each for each in (EDITION, OVERRIDE, "Zone: 2", "≥ 1.200*") if each not in text] == []
    document = json.loads(printed(*arguments, "--json"))
    (overridden,) = (each for each in document["criteria"] if each["id"] == "container-gm")
    assert (overridden["overridden"], overridden["limit"], overridden["rule_limit"]) == (True, 1.2, 1)
    assert (document["editions"]["inland"], document["circumstances"]["zone"]["value"]) == (EDITION, "2")


def test_a_zone_is_entered_on_the_bridge_and_printed_with_the_departure_check(certified, tmp_path):
    with daemon(certified / "ship.toml", tmp_path / "data", "--condition", certified / "departure.csv") as running:
        refused = running.post("/circumstances/zone", value=4)
        assert (refused.status_code, list(refused.json()["fields"])) == (422, ["value"])
        with terminal("bridge", "--data", running.folder, size=(160, 60)) as screen:
            screen.shows("Example Trader")
            screen.type("2")
            screen.shows("Zone: 3; Cargo hatches: unknown; Containers: unsecured", EDITION, "1.200 m*")
            screen.type("c")
            screen.shows("Zone: 3 (as now)")
            screen.type("\x1b[B\r\r")
            screen.shows("Zone: 2; Cargo hatches: unknown; Containers: unsecured", "Safety distance of open holds")
        draft = {"name": "light", "rows": []}
        assert (
            running.post("/departure/draft", draft=draft).json()["stability"]["circumstances"]["zone"]["value"] == "2"
        )
        running.post("/crew/add", name=MASTER["author"], role="master", new_pin=MASTER["pin"]).raise_for_status()
        running.post("/departure/sign", reason="A test", **MASTER).raise_for_status()
        running.state_when(lambda state: not state["logbook"]["unwritten"])
        first_page = flowing(pdf_text(running.post("/departure/print").json()["file"]).split("\f")[0])
    assert [each for each in (EDITION, OVERRIDE, "Zone: 2") if each not in first_page] == []


def test_the_inspection_pack_says_what_each_departure_was_judged_by(certified, tmp_path):
    folder, pdf = tmp_path / "data", tmp_path / "pack.pdf"
    with daemon(certified / "ship.toml", folder, "--condition", certified / "departure.csv") as running:
        running.state_when(lambda state: state["stability"]["gm_m"])
        for mode, kind in (("harbour", "voyage.mode-known"), ("sea", "voyage.departed")):
            running.post("/mode", mode=mode).raise_for_status()
            until(lambda kind=kind: kind in [each["kind"] for each in running.entries()], running.entries)
    printed("log", "export", "--data", folder, "--format", "pdf", "--output", pdf)
    text = flowing(subprocess.check_output([program("pdftotext"), "-raw", pdf, "-"], text=True))
    departures = text.partition("Departures Stability")[2].partition("Door times Each")[0]
    wanted = (f"Edition of inland: {EDITION}", "the rule's 1.000 m: GM with containers", "≥ 1.200 m", "Zone: 3.")
    assert [each for each in wanted if each not in departures] == []
    assert "HSC" not in text
