"""A real daemon that is killed, or finds its disk full or its database damaged."""

import http.client
import json
import os
import random
import resource
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import pytest

from logbook.backup import verify_file
from logbook.store import reading
from tests.support.logbooks import entries
from tests.support.processes import ONBOARD, Daemon, daemon
from tests.support.ships import wired_ship


def shown_until_killed(folder):
    """Each head of the logbook that the API showed."""
    endpoint = json.loads((folder / "daemon.json").read_text())
    headers = {"Authorization": f"Bearer {endpoint['token']}", "Content-Type": "application/json"}
    connection = http.client.HTTPConnection(endpoint["url"].removeprefix("http://"), timeout=30)
    with closing(connection), suppress(OSError, http.client.HTTPException):
        while True:
            connection.request("POST", "/api/v1/wave-height", '{"wave_height_m": 1}', headers)
            logbook = json.load(connection.getresponse())["logbook"]
            yield logbook["last_seq"], logbook["last_hash"]


def test_a_hundred_kills_at_any_moment_lose_nothing_that_was_shown(tmp_path):
    folder, chance, shown = tmp_path / "data", random.Random(1), set()
    command = [sys.executable, "-m", "tests.support.forking_daemon", wired_ship(tmp_path), folder]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with subprocess.Popen(command, cwd=Path(__file__).parents[3], **pipes) as starter:
        for _ in range(100):
            starter.stdin.write("start\n")
            kill = threading.Timer(chance.uniform(0, 0.04), os.kill, (int(starter.stdout.readline()), signal.SIGKILL))
            for count, head in enumerate(shown_until_killed(folder)):
                shown.add(head)
                if count == 0:
                    kill.start()
            assert starter.stdout.readline().split() == ["ended", str(int(signal.SIGKILL))]
    written = entries(folder)
    assert len(shown) >= 100
    assert shown <= {(entry.seq, entry.hash) for entry in written}
    assert sum(entry.kind == "service.unclean-stop" for entry in written) == 99
    assert verify_file(folder / "logbook.db").problem is None


def test_when_no_file_can_grow_the_alarms_go_on_and_the_entries_follow_when_one_can(tmp_path):
    with daemon(wired_ship(tmp_path), tmp_path / "data") as running:
        running.post("/mode", mode="harbour")
        unlimited = resource.prlimit(running.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(running.process.pid, resource.RLIMIT_FSIZE, (0, unlimited[1]))
        state = running.post("/mode", mode="sea").json()
        assert {"logbook.not-written", "door.BOW.not-secured"} <= {alert["id"] for alert in state["alerts"]}
        assert running.post("/alerts/door.BOW.not-secured/acknowledge").status_code == 200
        assert "voyage.departed" not in {entry.kind for entry in entries(running.folder)}
        refused = running.post("/departure/import", filename="a.csv", content_base64="aXRlbQo=")
        assert (refused.status_code, "no room" in refused.text) == (503, True)
        running.state_when(lambda state: state["recording"]["status"] == "failed")
        resource.prlimit(running.process.pid, resource.RLIMIT_FSIZE, unlimited)
        running.state_when(lambda state: not state["logbook"]["unwritten"] and state["recording"]["status"] == "on")
    assert {"voyage.departed", "alert.acknowledged"} <= {entry.kind for entry in entries(running.folder)}
    assert verify_file(running.folder / "logbook.db").problem is None
    assert not list(running.folder.glob("*set-aside*"))


@contextmanager
def small_disk(folder):
    """A real one, in a mount namespace. Gives what runs a command there, and the path by which we see into it."""
    folder.mkdir()
    mount = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o size=2m disk "$0" && echo && cat', folder]
    with subprocess.Popen(mount, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        if not holder.stdout.readline():
            pytest.skip("this machine allows no mount namespaces")
        within = ["nsenter", f"--target={holder.pid}", "--user", "--mount", "--preserve-credentials"]
        yield within, Path(f"/proc/{holder.pid}/root{folder}")


@pytest.mark.parametrize("end", [signal.SIGTERM, signal.SIGKILL])
def test_a_daemon_starts_and_alarms_on_a_disk_with_no_room_at_all(tmp_path, end):
    ship, data = wired_ship(tmp_path), tmp_path / "disk" / "data"

    @contextmanager
    def started():
        command = [*within, ONBOARD, "run", ship, "--data", data, "--listen", "127.0.0.1:0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            try:
                assert "Watching" in process.stdout.readline()
                running = Daemon(process, disk / "data")
                with running.http:
                    yield running
            finally:
                process.send_signal(end)

    def log(*arguments):
        done = subprocess.run(
            [*within, ONBOARD, "log", *arguments, "--data", data, "--json"], stdout=subprocess.PIPE, check=True
        )
        return json.loads(done.stdout)

    with small_disk(data.parent) as (within, disk):
        with started() as first:
            last_seq = first.post("/mode", mode="sea").json()["logbook"]["last_seq"]
        (disk / "data" / "logbook.db-shm").unlink(missing_ok=True)  # Or its room would be enough to open the logbook.
        with pytest.raises(OSError, match="No space"):
            (disk / "filler").write_bytes(bytes(3_000_000))
        ship.write_text(f"{ship.read_text()}# Changed.\n")
        with started() as running:
            assert "the disk is full" in running.alert("logbook.not-written")["text"]
            assert (running.state()["mode"], running.alert("door.BOW.not-secured")["active"]) == ("sea", True)
            assert running.post("/alerts/logbook.not-written/acknowledge").status_code == 200
            assert len(running.entries()) >= last_seq
            assert (running.token != first.token, (disk / "data" / "daemon.json").stat().st_mode & 0o777) == (
                True,
                0o600,
            )
            (disk / "filler").unlink()
            running.state_when(lambda state: not state["logbook"]["unwritten"])
            later = [each["kind"] for each in running.entries()[last_seq:]]
        assert {"service.started", "ship.changed", "alert.acknowledged"} <= set(later)
        assert log("verify")["problem"] is None
        shutil.copytree(disk / "data", tmp_path / "copy")
    with reading(tmp_path / "copy") as logbook:
        assert logbook.ship_file(logbook.latest("service.started").facts["ship_file"]) == ship.read_text()


def test_entries_that_cannot_be_written_at_the_stop_are_printed(tmp_path):
    command = [ONBOARD, "run", wired_ship(tmp_path), "--data", tmp_path / "data", "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        process.stdout.readline()
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (0, 0))
        process.terminate()
        assert "service.stopped onboard: Watch ended." in process.stderr.read()
    assert process.returncode == 3


def test_a_daemon_that_finds_its_database_damaged_keeps_watch_and_says_so(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "logbook.db").write_bytes(b"not a database" * 100)
    with daemon(wired_ship(tmp_path), tmp_path / "data") as running:
        (aside,) = running.folder.glob("logbook.set-aside-*.db")
        assert aside.name in running.alert("logbook.set-aside")["text"]
    assert aside.read_bytes() == b"not a database" * 100
