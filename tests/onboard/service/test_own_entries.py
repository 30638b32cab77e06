"""What the service writes of itself: gaps, clock steps, a changed ship file, backups and their alerts."""

import asyncio
import os
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace
from unittest.mock import AsyncMock

import pytest

from logbook.backup import back_up, restore
from logbook.entry import Draft
from logbook.folder import last_alive, locked
from logbook.store import reading
from logbook.writer import writing
from onboard.service import calendar
from onboard.service.absence import found_at_start
from onboard.service.keeper import Keeper, opening_of
from onboard.service.tasks import alongside
from onboard.watch.round import Instant
from tests.support.logbooks import NOW, add, behind_the_triggers, entries, five_days
from tests.support.ships import CATAMARAN, changed_ship, model_of

HOUR = timedelta(hours=1)


def watched(folder, start, *instants, ship=CATAMARAN, alive=NOW, stops=True, drafts=()):
    """One run of a watch. Gives its new entries by kind, and its last state."""
    model = model_of(ship)
    with writing(folder, model.ship.ship.name, "simulated", start) as writer:
        before, opening = len(entries(folder)), opening_of(writer, [], Instant(0, start))
        writer.notices += [*found_at_start(writer, model.file, alive, start), *drafts]
        keeper = Keeper(model, writer, opening)
        keeper.write_notices()
        for now in instants or (Instant(0, start),):
            keeper.step(now)
        if stops:
            keeper.end(now)
        keeper.commit()
        alerts = {each["id"] for each in keeper.state()["alerts"] if each["active"] and "logbook" in each["id"]}
    return {entry.kind: entry for entry in entries(folder)[before:]}, alerts


def test_only_an_unclean_stop_leaves_an_entry_with_its_gap(tmp_path):
    watched(tmp_path, NOW)
    assert "service.unclean-stop" not in watched(tmp_path, NOW + HOUR, stops=False)[0]
    gap = watched(tmp_path, NOW + 8 * HOUR, alive=NOW + 3 * HOUR)[0]["service.unclean-stop"]
    assert gap.data == {"since": "2027-01-05T11:00:00.000Z", "gap_s": 5 * 3600}


@pytest.mark.parametrize(("step_s", "words"), [(-3600, "put back by 60 min"), (86_400 * 3, "put forward by 3 days")])
def test_a_clock_that_jumps_is_an_entry_and_one_that_drifts_is_not(tmp_path, step_s, words):
    times = [Instant(mono_s, NOW + timedelta(seconds=utc_s)) for mono_s, utc_s in ((0, 0), (1, 2.5), (2, 3.5 + step_s))]
    watched(tmp_path, NOW, *times)
    (stepped,) = (entry for entry in entries(tmp_path) if entry.kind == "clock.stepped")
    assert (stepped.data["step_s"], stepped.data["was"]) == (step_s, "2027-01-05T08:00:03.500Z")
    assert words in stepped.text


def test_a_clock_found_behind_the_last_entry_is_an_entry(tmp_path):
    watched(tmp_path, NOW)
    assert watched(tmp_path, NOW - HOUR)[0]["clock.stepped"].data["step_s"] == -3600


def test_midnight_is_sealed_even_on_a_quiet_day(tmp_path):
    daily = watched(tmp_path, NOW, Instant(0, NOW), Instant(16 * 3600, NOW + 16 * HOUR))[0]["service.daily"]
    with reading(tmp_path) as logbook:
        assert [seal.reason for seal in logbook.seals(daily.seq, daily.seq)] == ["daily"]


def test_a_changed_ship_file_is_an_entry_that_says_what_changed(tmp_path):
    def change(ship):
        ship["limits"]["wind_m_s"], ship["doors"][0]["access_s"] = 25.0, 60

    watched(tmp_path / "data", NOW)
    assert "ship.changed" not in watched(tmp_path / "data", NOW)[0]
    changed = watched(tmp_path / "data", NOW, ship=changed_ship(tmp_path, change))[0]["ship.changed"]
    assert changed.text == "The ship file has changed: limits.wind_m_s: 20.0 to 25.0; doors[BOW].access_s: none to 60."


def test_an_altered_entry_is_not_believed_and_warns_until_the_master_verifies(tmp_path):
    drill = Draft(NOW, "duty.done", "fire-drill", "Held.", data={"on": "2026-12-16"})
    watched(tmp_path, NOW, drafts=[drill])
    behind_the_triggers(tmp_path, "UPDATE entries SET data = '{\"on\": \"2027-01-05\"}' WHERE kind = 'duty.done'")
    written, alerts = watched(tmp_path, NOW)
    assert (written["logbook.damaged"].data, alerts) == ({"seq": 2}, {"logbook.damaged"})
    assert not [each for each in entries(tmp_path) if each.kind == "alert.cleared" and "fire-drill" in each.subject]
    assert watched(tmp_path, NOW, drafts=[Draft(NOW, "log.verified", "", "Verified.")])[1] == set()


def test_a_whole_day_without_the_masters_verification_is_a_caution_once_there_is_a_master(tmp_path):
    joined = Draft(NOW, "crew.joined", "Ada", "", data={"role": "master", "enclosed_space": False})
    assert watched(tmp_path, NOW - 72 * HOUR)[1] == watched(tmp_path, NOW, drafts=[joined])[1] == set()
    assert [watched(tmp_path, NOW + hours * HOUR)[1] for hours in (39, 40)] == [set(), {"logbook.unverified"}]


async def test_a_backup_is_made_once_a_day_and_a_failure_is_entered(tmp_path, monkeypatch):
    folder, shelf = five_days(tmp_path / "data"), tmp_path / "shelf.1"

    async def looked_after(hours):
        monkeypatch.setattr(calendar.clock, "now", lambda: Instant(0, NOW + hours * HOUR))
        if draft := await calendar.backup_if_due(folder, shelf):
            with reading(folder) as logbook, writing(folder, logbook.header.ship, "simulated", NOW) as writer:
                writer.append([draft])
        return draft and draft.text

    assert await looked_after(23) is None
    assert "Backup of 10 entries made and verified" in await looked_after(24)
    assert await looked_after(47) is None
    behind_the_triggers(folder, "UPDATE entries SET text = '' WHERE seq = 2")
    assert await looked_after(48) == "The backup failed: entry 2 was altered."
    assert len(list(shelf.iterdir())) == 1


def test_a_verification_dated_ahead_by_a_wrong_clock_does_not_stand_for_the_days_until_then(tmp_path):
    watched(tmp_path, NOW, drafts=[Draft(NOW + 9000 * HOUR, "log.verified", "", "Verified.")])
    assert watched(tmp_path, NOW + 72 * HOUR)[1] == {"logbook.unverified"}


@pytest.mark.parametrize("machine", ["data", "spare"])
def test_after_a_restore_the_gap_runs_from_the_backups_last_entry(tmp_path, machine):
    watched(tmp_path / "data", NOW, Instant(0, NOW), Instant(16 * 3600, NOW + 16 * HOUR), stops=False)
    backup, _ = back_up(tmp_path / "data", tmp_path / "copy.db", False, NOW + 16 * HOUR)
    os.utime(tmp_path / "data" / "logbook.lock", ((NOW + 39 * HOUR).timestamp(),) * 2)
    restore(folder := tmp_path / machine, backup, NOW + 40 * HOUR)
    gap = watched(folder, NOW + 40 * HOUR, alive=last_alive(folder))[0]["service.unclean-stop"]
    assert gap.data == {"since": "2027-01-06T00:00:00.000Z", "gap_s": 24 * 3600}


def test_a_lock_file_that_is_made_anew_is_no_sign_of_a_watch(tmp_path):
    start = datetime.now(UTC) - 5 * HOUR
    watched(tmp_path, start, stops=False)
    (tmp_path / "logbook.lock").unlink()
    with locked(tmp_path):
        alive = last_alive(tmp_path)
    assert watched(tmp_path, start + 5 * HOUR, alive=alive)[0]["service.unclean-stop"].data["gap_s"] == 5 * 3600


async def test_a_watch_leaves_a_sign_of_life_only_while_its_entries_reach_the_disk(tmp_path, monkeypatch):
    said, marks, done = [(0, []), (0, ["unwritten"]), (60, []), (0, [])], [], asyncio.Event()

    class Loop:
        obey, watching = AsyncMock(), asyncio.Event()

        def turn(self, *_):
            if not said:
                done.set()
            stalled_s, unwritten = said.pop(0) if said else (60, [])
            self.keeper = SimpleNamespace(stepped_s=calendar.clock.now().mono_s - stalled_s, unwritten=unwritten)

    loop = Loop()
    monkeypatch.setattr(calendar, "ALIVE_EVERY_S", 0)
    monkeypatch.setattr(calendar.clock, "step_s", loop.turn)
    monkeypatch.setattr(calendar, "mark_alive", lambda folder: marks.append(len(said)))
    async with alongside(calendar.keep_calendar(loop, tmp_path, tmp_path)):
        await asyncio.wait_for(done.wait(), 5)
    assert marks == [3, 0]


@pytest.mark.parametrize("time", ["2027-01-05T08:00:00.000Z", "2027-01-05T08:00:00.000", "2O27"])
async def test_a_backup_that_hangs_is_a_failure_and_a_spoilt_time_does_not_end_the_daemon(tmp_path, monkeypatch, time):
    add(five_days(tmp_path), "To be spoilt")
    behind_the_triggers(tmp_path, "UPDATE entries SET kind = 'logbook.backed-up', time = ? WHERE seq = 11", time)
    monkeypatch.setattr(calendar.clock, "now", lambda: Instant(0, NOW + 24 * HOUR))
    monkeypatch.setattr(calendar, "_BACKUP_WITHIN_S", 0, raising=False)
    monkeypatch.setattr(calendar, "run_errand", lambda *arguments: asyncio.Event().wait())
    draft = await asyncio.wait_for(calendar.backup_if_due(tmp_path, tmp_path), 5)
    assert (draft.kind, draft.data) == ("logbook.backup-failed", {"why": "it was not done in 0 s"})
