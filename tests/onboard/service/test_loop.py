"""The order of disk and screen, with the logbook's database held up by another connection."""

import asyncio
import sqlite3
from contextlib import closing

import pytest

from config.errors import OnboardError
from logbook.writer import writing
from onboard.service import clock
from onboard.service.keeper import Keeper, opening_of
from onboard.service.loop import WatchLoop
from onboard.service.tasks import alongside
from onboard.watch.commands import Loading, SetLoading, SetMode
from tests.support.ships import CATAMARAN, model_of
from tests.support.waiting import eventually


@pytest.fixture
async def loop(tmp_path):
    with writing(tmp_path, "Reference Catamaran", "simulated", clock.now().utc) as writer:
        loop = WatchLoop(Keeper(model_of(CATAMARAN), writer, opening_of(writer, [], clock.now())))
        task = asyncio.create_task(loop.run(SetMode("Mate", "harbour")))
        await loop.watching.wait()
        yield loop
        loop.stop()
        await task


@pytest.fixture
def db(loop, tmp_path):
    with closing(sqlite3.connect(tmp_path / "logbook.db", isolation_level=None)) as connection:
        yield connection


async def test_while_an_entry_is_on_its_way_to_disk_it_is_not_shown_and_the_old_state_expires(loop, db):
    db.execute("BEGIN IMMEDIATE")
    order, modes = asyncio.create_task(loop.obey(SetMode("Mate", "sea"))), set()

    def stalled():
        try:
            modes.add(loop.state()["mode"])
        except OnboardError:
            return True

    await eventually(stalled)
    assert (modes, order.done()) == ({"harbour"}, False)
    db.execute("ROLLBACK")
    assert (await order)["mode"] == "sea"


async def test_when_the_logbook_cannot_be_written_the_alarms_go_on_and_the_entries_follow(loop, db):
    db.execute("CREATE TRIGGER full BEFORE INSERT ON entries BEGIN SELECT RAISE(ABORT, 'disk is full'); END")
    await loop.obey(SetMode("Mate", "sea"))
    assert {"logbook.not-written", "door.BOW.not-secured"} <= {alert["id"] for alert in loop.state()["alerts"]}
    db.execute("DROP TRIGGER full")
    await eventually(lambda: loop.state()["logbook"]["unwritten"] == 0)
    assert db.execute("SELECT count(*) FROM entries WHERE kind = 'voyage.departed'").fetchone() == (1,)


async def test_an_officers_loading_does_not_wait_out_the_pause_between_calculations(loop, monkeypatch):
    monkeypatch.setattr("onboard.service.loop._BETWEEN_CALCULATIONS_S", 3600)
    async with alongside(loop.keep_calculating()):
        for name in ("first", "second"):
            await eventually(lambda: not loop.keeper.watch.loading.judged.computing)
            await loop.obey(SetLoading("Mate", Loading(name, (), 1.025)))
        await eventually(lambda: loop.state()["stability"]["gm_m"])
    assert loop.state()["stability"]["condition"] == "second"
