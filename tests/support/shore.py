"""A ship and a shore with their real logbooks, joined by hand and on a clock of the test's own."""

import subprocess
from contextlib import contextmanager
from datetime import timedelta

import tomli_w

from config.ship_shore import Shore
from logbook.seal import Key, fingerprint
from logbook.shore.fleet import Berth
from logbook.shore.receiver import Receiver
from logbook.store import reading
from onboard.reports.fleet import standing_of
from onboard.service.shore.dispatcher import Dispatcher
from onboard.watch.round import Instant
from tests.support.logbooks import NOW
from tests.support.processes import ONBOARD
from tests.support.servers import HOST

ID = "nausicaa"


def key_of(folder):
    return fingerprint(Key.read(folder).public)


def contents(folder):
    with reading(folder) as logbook:
        return logbook.header, list(logbook.entries()), list(logbook.seals())


class Link:
    def __init__(self, ship, fleet, **settings):
        self.ship, self.fleet, self.copy, self._settings = ship, fleet, fleet / ID, settings
        self.time_s, self.calls, self.answers, self.told = 0.0, [], [], []
        self.start_shore()
        self.start_ship()

    @property
    def now(self):
        return Instant(self.time_s, NOW + timedelta(days=10, seconds=self.time_s))

    def start_shore(self, pinned_only=False):
        self.receiver = Receiver(self.fleet, pinned_only, self.told.append)

    def start_ship(self, **settings):
        shore = Shore(id=ID, host="unused", **self._settings | settings)
        self.dispatcher = Dispatcher(shore, self.ship, Key.read(self.ship), self.now)

    def call(self):
        self.dispatcher.look(self.now)
        if call := self.dispatcher.next_call(self.now):
            self.calls.append(call)
        return call

    def deliver(self, call, ship_id=ID):
        if answered := self.receiver.take(ship_id, call, self.now.utc):
            self.answers.append(answered[1])
        return answered and answered[1]

    def exchange(self):
        if answer := (call := self.call()) and self.deliver(call):
            self.dispatcher.hear(answer, self.now)
        return call

    def settle(self, after_s=0):
        """Until she has no more to say."""
        self.time_s += after_s
        assert any(not self.exchange() for _ in range(50)), "she never stops"
        return self.standing

    @property
    def standing(self):
        return standing_of(Berth(self.fleet, ID), self.now.utc)

    @property
    def found(self):
        return [finding["kind"] for finding in self.standing["findings"]]

    @property
    def is_complete(self):
        return self.standing["status"] == "complete" and contents(self.copy) == contents(self.ship)


@contextmanager
def station(folder, port, **settings):
    """`onboard shore run`, keeping the fleet in `folder`/fleet."""
    (folder / "shore.toml").write_text(tomli_w.dumps({"host": HOST, "port": port, **settings}))
    command = [ONBOARD, "shore", "run", folder / "shore.toml", "--data", folder / "fleet"]
    with (folder / "shore.out").open("a") as out, subprocess.Popen(command, stdout=out) as process:
        try:
            yield process
        finally:
            process.terminate()
