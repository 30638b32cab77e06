"""A real daemon and a real station, through Mosquitto with the manual's own ACL."""

import json
import re
import subprocess
from pathlib import Path

import pytest
from typer.testing import CliRunner

from config.errors import InputError
from logbook.legible import instant
from logbook.shore.receiver import shore_key
from logbook.store import reading
from onboard.cli import app
from onboard.reports.export import export
from tests.support.departure import fit_out
from tests.support.needs import program
from tests.support.processes import daemon, pdf_text
from tests.support.servers import HOST, free_port, mosquitto, unanswered_port
from tests.support.ships import watched_ship
from tests.support.shore import ID, contents, key_of, station
from tests.support.waiting import until

MANUAL = (Path(__file__).parents[3] / "docs" / "shore.md").read_text()
MASTER = {"author": "Ada Lind", "pin": "471108"}
TANKS = [{"item": tank, "fill_pct": 80} for tank in ("FO-P", "FO-S", "FW1")]
DRAFT = {
    "name": "Evening",
    "crew": 8,
    "special_care": "[red]One cot",
    "rows": [{"item": "SALOON", "count": 280}, *TANKS],
}


def broker_settings(folder):
    blocks = re.findall(r"```\w*\n(.*?)```", MANUAL, re.DOTALL)
    (folder / "onboard.acl").write_text(next(each for each in blocks if each.startswith("user shore")))
    (folder / "passwords").write_text("".join(f"{user}:secret-of-{user}\n" for user in ("shore", ID, "other")))
    subprocess.run([program("mosquitto_passwd"), "-U", folder / "passwords"], check=True)
    return next(each for each in blocks if each.startswith("allow_anonymous")).replace("/etc/mosquitto", str(folder))


def login(folder, user):
    (folder / f"{user}.password").write_text(f"secret-of-{user}\n")
    (folder / f"{user}.password").chmod(0o600)
    return {"username": user, "password_file": str(folder / f"{user}.password")}


def publish(port, user, topic, payload):
    options = ["-h", HOST, "-p", str(port), "-u", user, "-P", f"secret-of-{user}", "-t", topic, "-r", "-s", "-q", "1"]
    subprocess.run([program("mosquitto_pub"), *options], input=payload, check=True)


def shore(*arguments):
    done = CliRunner().invoke(app, ["shore", *map(str, arguments)], catch_exceptions=False)
    assert done.exit_code == 0, done.stdout
    return done.stdout


def test_a_departure_reaches_the_shore_through_kills_and_restarts(tmp_path):
    port, settings, log, fleet = free_port(), broker_settings(tmp_path), tmp_path / "log", tmp_path / "fleet"

    def fitted(ship):
        fit_out(ship)
        ship.update(sources=[], shore={"id": ID, "host": HOST, "port": port, **login(tmp_path, ID)})

    def stands(status):
        return running.state_when(lambda state: state["shore"]["status"] == status)["shore"]

    with (
        station(tmp_path, port, **login(tmp_path, "shore")) as first,
        daemon(watched_ship(tmp_path, fitted), log, "--simulated") as running,
    ):
        assert stands("no-link")["backlog"] is None
        shore("pin", ID, "--data", fleet, "--key", key_of(log).upper())
        running.post("/crew/add", name="Ada Lind", role="master", new_pin=MASTER["pin"]).raise_for_status()
        with mosquitto(tmp_path, port, settings):
            stands("complete")
            first.kill()
        stands("no-link")
        running.post("/mode", mode="harbour").raise_for_status()
        running.post("/departure/apply", draft=DRAFT).raise_for_status()
        running.state_when(lambda state: not state["departure"]["computing"])
        running.post("/departure/sign", reason="A trial", **MASTER).raise_for_status()
        running.post("/mode", mode="sea").raise_for_status()
        running.state_when(lambda state: state["shore"]["backlog"])
        with mosquitto(tmp_path, port, settings), station(tmp_path, port, **login(tmp_path, "shore")) as second:
            publish(port, "other", f"onboard/shore/{ID}/log", b"kept out by the ACL")
            publish(port, "other", "onboard/shore/other/log", b"let in by the ACL")
            stands("complete")
            running.process.terminate()
            assert running.process.wait() == 0
    assert second.returncode == 0
    assert contents(fleet / ID) == contents(log)
    assert re.findall(r"(\w+): a message was passed over", (tmp_path / "shore.out").read_text()) == ["other"]

    said = shore("persons", ID, "--data", fleet)
    assert all(each in said for each in ("on board 288", "[red]One cot", "the master signed", "at sea", " ago"))
    (standing,) = json.loads(shore("status", "--data", fleet, "--json"))["ships"]
    assert (standing["status"], standing["origin"]) == ("complete", "simulated")

    with reading(fleet / ID) as copy:
        bodies, then = [], instant(copy.sent_seal().time)
    for folder in (log, fleet / ID):
        pack = tmp_path / f"{folder.name}.pdf"
        assert export(folder, "pdf", pack, then).sealed
        bodies.append(" ".join(pdf_text(pack).partition("\f")[2].split()))
    assert "A trial" in bodies[0]
    assert bodies[0] == bodies[1]  # All but the first page, which says where it was made.

    ashore = b"".join(each.read_bytes() for each in fleet.rglob("*") if each.is_file())
    hashes = re.findall(r"[0-9a-zA-Z+/]{30,}", (log / "pins.json").read_text() + (log / "ship.key").read_text())
    assert len(hashes) > 1
    assert [each for each in (*hashes, running.token, f"secret-of-{ID}") if each.encode() in ashore] == []


def test_a_mistake_gets_a_message(tmp_path):
    (tmp_path / "shore.toml").write_text(f'host = "{HOST}"\npined_only = true\n')
    for arguments, message in (
        (["status", "--data", tmp_path / "nowhere"], "no fleet here"),
        (["persons", "ada", "--data", tmp_path], "no ship 'ada'"),
        (["pin", "ada", "--data", tmp_path, "--key", "12ab"], "expected a fingerprint"),
        (["run", tmp_path / "shore.toml", "--data", tmp_path], "did you mean 'pinned_only'"),
    ):
        with pytest.raises(InputError, match=message):
            shore(*arguments)


def test_the_station_closes_its_key_and_tells_of_a_password_that_others_can_read(tmp_path):
    shore_key(fleet := tmp_path / "fleet")
    (password := tmp_path / "shore.password").write_text("secret-of-the-shore")
    for path in (password, fleet / "shore.key"):
        path.chmod(0o644)
    with unanswered_port() as port, station(tmp_path, port, username="shore", password_file=password.name):
        told = until(lambda: "No link" in (text := (tmp_path / "shore.out").read_text()) and text)
    assert (f"other users: {password}." in told, "secret-of" in told) == (True, False)
    assert (fleet / "shore.key").stat().st_mode & 0o777 == 0o600
