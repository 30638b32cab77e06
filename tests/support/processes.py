"""The product as its users meet it: a command, a daemon, and a program in a terminal."""

import fcntl
import json
import os
import pty
import select
import struct
import subprocess
import sys
import tempfile
import termios
from contextlib import contextmanager
from pathlib import Path

import httpx
import pyte

from tests.support.needs import program
from tests.support.waiting import until

ONBOARD = str(Path(sys.executable).with_name("onboard"))


def onboard(*arguments, **options):
    return subprocess.run([ONBOARD, *map(str, arguments)], capture_output=True, text=True, check=False, **options)


def pdf_text(path):
    read = subprocess.run([program("pdftotext"), "-layout", path, "-"], capture_output=True, text=True, check=True)
    return read.stdout


class Daemon:
    def __init__(self, process, folder):
        self.process, self.folder = process, folder
        endpoint = json.loads((folder / "daemon.json").read_text())
        self.url, self.token = endpoint["url"], endpoint["token"]
        headers = {"Authorization": f"Bearer {self.token}"}
        self.http = httpx.Client(base_url=f"{self.url}/api/v1", headers=headers, trust_env=False, timeout=20)

    def state(self):
        return self.http.get("/state").raise_for_status().json()

    def post(self, route, **body):
        return self.http.post(route, json=body)

    def entries(self):
        return self.http.get("/log?limit=1000").json()["entries"]

    def state_when(self, condition):
        return until(lambda: condition(state := self.state()) and state, lambda: json.dumps(self.state()))

    def alert(self, alert_id):
        return next((alert for alert in self.state()["alerts"] if alert["id"] == alert_id), None)


@contextmanager
def daemon(ship, folder, *options):
    command = [ONBOARD, "run", ship, "--data", folder, "--listen", "127.0.0.1:0", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert "Watching" in process.stdout.readline()
            running = Daemon(process, folder)
            with running.http:
                yield running
        finally:
            process.terminate()


@contextmanager
def headless_demo(scenario):
    """Its data folder, for a terminal to open."""
    with tempfile.TemporaryDirectory() as data:
        command = [ONBOARD, "demo", "--headless", "--scenario", scenario, "--data", data]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as running:
            try:
                yield data
            finally:
                running.terminate()


class Terminal:
    def __init__(self, descriptor, process, size):
        self._descriptor, self.process = descriptor, process
        self._screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self._screen)
        self.received = b""
        self._fed = 0

    def receive(self):
        """All bytes so far, without the time that it takes to draw them."""
        while select.select([self._descriptor], [], [], 0)[0]:
            self.received += os.read(self._descriptor, 65536)
        return self.received

    def text(self):
        self._stream.feed(self.receive()[self._fed :])
        self._fed = len(self.received)
        return "\n".join(self._screen.display)

    def shows(self, *wanted):
        """The screen, once all of these are on it."""
        return until(lambda: (text := self.text()) and all(each in text for each in wanted) and text, self.text)

    def cells(self):
        """Row by row, each with its letter and colours."""
        self.text()
        return [[self._screen.buffer[y][x] for x in range(self._screen.columns)] for y in range(self._screen.lines)]

    def click(self, wanted):
        y, line = next((y, line) for y, line in enumerate(self.shows(wanted).splitlines(), 1) if wanted in line)
        self.type("".join(f"\x1b[<0;{line.index(wanted) + 1};{y}{end}" for end in "Mm"))

    def loses(self, unwanted):
        until(lambda: unwanted not in self.text(), self.text)

    def type(self, keys):
        os.write(self._descriptor, keys.encode())

    def answer(self, keys):
        self.type(keys + "\r")

    def fill_in(self, key, title, *answers):
        self.type(key)
        self.shows(title)
        for answer in answers:
            self.answer(answer)
        self.loses(title)

    def exit_status(self):
        until(lambda: self.text() and self.process.poll() is not None, self.text)
        return self.process.returncode


@contextmanager
def terminal(*arguments, size=(80, 24), **variables):
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
    environment = {**os.environ, "TERM": "xterm-256color", "COLUMNS": str(size[0]), "LINES": str(size[1]), **variables}
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    with subprocess.Popen([ONBOARD, *map(str, arguments)], env=environment, start_new_session=True, **streams) as run:
        opened = Terminal(ours, run, size)
        try:
            yield opened
        finally:
            run.terminate()
            try:
                opened.exit_status()
            finally:
                run.kill()
                os.close(ours)
                os.close(theirs)
