"""Commissioning, writing and keeping the logbook from the command line, with the daemon stopped and running."""

import json

from tests.support.logbooks import entries
from tests.support.processes import daemon, onboard, terminal
from tests.support.ships import DATA, watched_ship


def test_from_the_first_master_to_a_restored_backup(tmp_path):
    def change(ship):
        ship["sources"], ship["ship"]["rules"] = [], ["a265"]

    ship, data = watched_ship(tmp_path, change), ["--data", tmp_path / "data"]
    with terminal("crew", "add", "Ada Lind", "--role", "master", "--ship", ship, *data) as screen:
        for prompt in ("New PIN for Ada Lind:", "The same again:"):
            screen.shows(prompt)
            screen.answer("271828")
        assert "271828" not in screen.shows("Entry 1: Ada Lind joined as master.")
    by_ada = [*data, "--author", "Ada Lind"]
    with daemon(ship, tmp_path / "data") as running:
        assert onboard("crew", "add", "Ivo", "--role", "officer", *by_ada, input="271828\n3141\n").returncode == 0
        assert [each["name"] for each in running.http.get("/crew").json()["crew"]] == ["Ada Lind", "Ivo"]
        wrong = onboard("log", "add", "Pilot on board", *by_ada, input="0000\n")
        assert (wrong.returncode, wrong.stderr) == (2, "onboard: Wrong PIN for Ada Lind\n")
        opening = {"minutes": 5, "reason": "Stores", "author": "Ivo"}
        assert running.post("/doors/WT1/authorise", **opening).status_code == 403
        assert running.post("/doors/WT1/authorise", **opening, pin="3141").status_code == 403
        assert running.post("/wave-height", wave_height_m=1, author="ivo", pin="3141").status_code == 200
        assert [running.post("/log/add", text="x", author="Ivo", pin="0").status_code for _ in range(3)] == [403] * 3
        assert running.post("/alerts/test", author="Ada Lind").status_code == 200
        assert running.post("/alerts/alarm.test/acknowledge", author="Ivo").status_code == 200
        exported = running.post("/log/export", format="jsonl").json()["file"]
        assert onboard("log", "backup", *data, "--output", tmp_path / "copy.db").returncode == 0
    (waves,) = (entry for entry in entries(tmp_path / "data") if entry.kind == "weather.entered")
    assert (waves.author, waves.data["signed"]) == ("Ivo", True)
    assert "Restored" in onboard("log", "restore", tmp_path / "copy.db", *data).stdout
    assert "verified by the master" in onboard("log", "verify-day", *by_ada, input="271828\n").stdout
    (key,) = json.loads(onboard("log", "verify", *data, "--json").stdout)["keys"]
    assert key["fingerprint"] in onboard("log", "verify", exported, "--key", key["fingerprint"].upper()).stdout
    other = onboard("log", "verify", DATA / "logbook-1" / "logbook.jsonl", "--key", key["fingerprint"])
    assert (other.returncode, "not sealed throughout" in other.stdout) == (1, True)
