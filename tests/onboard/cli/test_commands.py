import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from onboard import stability
from onboard.cli import app
from tests.support.processes import onboard
from tests.support.ships import CATAMARAN, DATA, DEPARTURE, changed_ship

DOCS = Path(__file__).parents[3] / "docs"


def test_a_pass_is_status_0_and_reads_in_a_seafarers_words():
    done = onboard("stability", CATAMARAN, DEPARTURE)
    assert done.returncode == 0
    assert all(words in done.stdout for words in ("0.2° to port", "0.16 m by the stern", "Stability: PASS"))


def test_a_fail_is_status_1_and_still_one_json_document():
    done = onboard("stability", DATA / "barge/ship.toml", DATA / "barge/conditions/top-heavy.csv", "--json")
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (1, "fail")


def test_a_wrong_ship_file_is_status_2_without_a_traceback(tmp_path):
    ship = changed_ship(tmp_path, lambda ship: ship["ship"].update(breadth_m="wide"))
    done = onboard("stability", ship, DEPARTURE, "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == f"onboard: {ship}, line 7: ship.breadth_m: expected a number, found 'wide'\n"


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["status", "--data", "."], 3, "No daemon is running"),
        (["log", "verify", "--data", "."], 2, "no logbook here"),
        (["log", "verify", DEPARTURE], 2, "expected a logbook exported"),
        (["duties", CATAMARAN, "--on", "1/2/27"], 2, "expected a date"),
        (["bridge", "--data", "."], 3, "needs a terminal"),
        (["demo", "--scenario", "crosing"], 2, "did you mean 'crossing'"),
    ],
)
def test_a_mistake_gets_a_message(tmp_path, arguments, status, message):
    done = onboard(*arguments, cwd=tmp_path)
    assert (done.returncode, "Traceback" in done.stderr) == (status, False)
    assert message in done.stderr


def test_the_api_will_not_listen_beyond_loopback(tmp_path):
    ship = changed_ship(tmp_path, lambda ship: ship.pop("sources"))
    done = onboard("run", ship, "--data", tmp_path / "data", "--listen", "0.0.0.0:0", timeout=60)
    assert (done.returncode, "expected a loopback address" in done.stderr) == (2, True)
    assert not (tmp_path / "data").exists()


def test_duties_on_a_given_day():
    listed = json.loads(onboard("duties", CATAMARAN, "--on", "2027-01-05", "--json").stdout)["duties"]
    (survey,) = (duty for duty in listed if duty["id"] == "periodical-survey")
    assert (survey["status"], survey["window_opens"], survey["due"]) == ("ok", "2027-02-13", "2027-08-13")


def test_an_altered_export_is_status_1(tmp_path):
    text = (DATA / "logbook-1/logbook.jsonl").read_text()
    (tmp_path / "log.jsonl").write_text(text.replace("unlocked", "locked"))
    done = onboard("log", "verify", tmp_path / "log.jsonl")
    assert (done.returncode, "was altered" in done.stdout) == (1, True)


def test_help_loads_nothing_heavy():
    code = "import sys, onboard.cli; print(*{'numpy', 'pydantic', 'fastapi', 'textual'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""


def test_status_loads_nothing_heavy(tmp_path):
    done = onboard("status", "--data", tmp_path, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert loaded & {"onboard.reports.state_text", "numpy", "httpx", "asyncio"} == {"onboard.reports.state_text"}


def commands(group, prefix="onboard"):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{prefix} {name}")
        else:
            yield f"{prefix} {name}", [flag for each in command.params for flag in each.opts if flag.startswith("--")]


def test_every_command_and_flag_is_in_the_manual():
    manual = "\n".join(page.read_text() for page in DOCS.glob("*.md"))
    for name, flags in commands(typer.main.get_command(app)):
        usages = re.findall(rf"^{name}(?![\w-]).*(?:\n +.*)*", manual, re.MULTILINE)
        assert usages, name
        assert set(flags) == set(re.findall(r"--[a-z-]+", " ".join(usages))), name


def test_every_public_python_name_is_in_the_manual():
    manual = (DOCS / "python-api.md").read_text()
    names = [*stability.__all__, *(name for name in vars(stability.Vessel) if not name.startswith("_"))]
    assert [name for name in names if name not in manual] == []
