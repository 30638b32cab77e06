"""One writer, damage, backups and schema versions."""

import copy
import os
import shutil
import sqlite3
from contextlib import closing
from datetime import timedelta

import pytest

from config.errors import InputError, OnboardError
from logbook import schema, store, writer
from logbook.backup import back_up, restore, verify_file
from logbook.entry import Draft
from logbook.writer import NotWrittenError, writing
from tests.support.logbooks import NOW, SHIP, add, behind_the_triggers, entries
from tests.support.ships import DATA

NOTE = Draft(NOW, "note", "", "Later")


@pytest.mark.parametrize(("ship", "origin"), [(SHIP, "real"), (SHIP, "replayed"), ("Other", "simulated")])
def test_origins_and_ships_are_never_mixed(folder, ship, origin):
    with pytest.raises(InputError, match="use another folder"), writing(folder, ship, origin, NOW):
        pass


def test_a_second_writer_is_refused(folder):
    with writing(folder, SHIP, "simulated", NOW), pytest.raises(OnboardError, match="another daemon"):
        add(folder, "Second")


@pytest.mark.parametrize(
    "damage",
    [
        lambda raw: b"not a database" * 100,
        lambda raw: b"",
        lambda raw: raw[: len(raw) // 2],
        lambda raw: raw[:4096] + bytes(len(raw) - 4096),
    ],
)
def test_a_damaged_database_is_set_aside_untouched_each_time_and_a_new_one_says_so(folder, damage):
    path, damaged = folder / "logbook.db", []
    for _ in range(2):
        damaged.append(damage(path.read_bytes()))
        path.write_bytes(damaged[-1])
        assert "damaged" in verify_file(path).problem
        notice, _ = add(folder, "Later")
        assert (notice.seq, notice.kind) == (1, "logbook.set-aside")
        assert (folder / notice.data["file"]).read_bytes() == damaged[-1]
    assert len(list(folder.glob("logbook.set-aside-*.db"))) == 2
    assert verify_file(path).problem is None


def test_a_database_that_is_removed_under_the_writer_is_not_written_into_the_void(folder):
    with writing(folder, SHIP, "simulated", NOW) as open_writer:
        (folder / "logbook.db").unlink()
        open_writer.append([NOTE])
        assert "removed" in open_writer.notices[0].text
    assert [entry.text for entry in entries(folder)] == ["Later"]


def test_a_database_that_breaks_under_the_writer_is_set_aside_and_the_entry_goes_in_the_next(folder):
    with writing(folder, SHIP, "simulated", NOW) as open_writer:
        behind_the_triggers(folder, "DROP TABLE seals")
        with pytest.raises(NotWrittenError):
            open_writer.append([NOTE])
        assert [entry.seq for entry in open_writer.append([NOTE])] == [1]
        with closing(sqlite3.connect(folder / open_writer.notices[0].data["file"])) as aside:
            assert aside.execute("SELECT count(*) FROM entries").fetchone() == (10,)


@pytest.mark.parametrize("spoilt", ["CAST(x'61ff' AS TEXT)", "x'61'"])
def test_a_spoilt_kind_hides_no_other_from_recall(folder, spoilt):
    behind_the_triggers(folder, f"UPDATE entries SET kind = {spoilt} WHERE seq = 2")
    with store.reading(folder) as logbook:
        assert [entry.seq for entry in logbook.recall()] == [10]


def test_a_later_schema_is_refused_and_left_alone(folder):
    behind_the_triggers(folder, f"PRAGMA user_version = {schema.VERSION + 1}")
    with pytest.raises(OnboardError, match="needs a later version"):
        add(folder, "Later")
    assert not list(folder.glob("*set-aside*"))


def test_every_schema_version_has_a_stored_sample_that_a_later_migration_takes_up_whole(tmp_path, monkeypatch):
    later = copy.deepcopy(schema.migrations)

    @later()
    def next_version(db):
        db.create_table("more", {"id": int})
        db.execute(f"PRAGMA user_version = {schema.VERSION + 1}")

    monkeypatch.setattr(writer, "migrations", later)
    for module in (writer, store):
        monkeypatch.setattr(module, "VERSION", schema.VERSION + 1)
    for version in range(1, schema.VERSION + 1):
        folder = shutil.copytree(DATA / f"logbook-{version}", tmp_path / str(version))
        stored = entries(folder)
        with writing(folder, "Reference Catamaran", "simulated", NOW) as migrated:
            migrated.append([NOTE])
        assert entries(folder)[:-1] == stored
        assert verify_file(folder / "logbook.db").problem is None
        with closing(sqlite3.connect(folder / "logbook.db")) as db:
            assert db.execute("SELECT count(*) FROM more").fetchone() == (0,)


def test_a_backup_made_while_writing_is_restored_and_what_it_replaces_is_kept(folder, tmp_path):
    with writing(folder, SHIP, "simulated", NOW) as open_writer:
        open_writer.append([NOTE])
        path, _ = back_up(folder, tmp_path / "copy.db", False, NOW)
        backed_up = entries(folder)
        open_writer.append([NOTE])
        with pytest.raises(OnboardError, match="another daemon"):
            restore(folder, path, NOW)
    _, aside = restore(folder, path, NOW)
    *restored, notice = entries(folder)
    assert (restored, notice.kind, verify_file(aside).count) == (backed_up, "logbook.restored", 12)
    assert len(verify_file(folder / "logbook.db").keys) == 1
    restore(tmp_path / "new-machine", path, NOW)
    assert [entry.kind for entry in entries(tmp_path / "new-machine")[11:]] == ["logbook.key-replaced", notice.kind]


def test_the_newest_seven_backups_stay_and_one_that_fails_displaces_none(folder, tmp_path):
    (shelf := tmp_path / "shelf").mkdir()
    (shelf / "other.db").touch()
    made = [back_up(folder, shelf, True, NOW + timedelta(days=day))[0] for day in range(9)]
    behind_the_triggers(folder, "UPDATE entries SET text = 'x' WHERE seq = 3")
    assert back_up(folder, shelf, True, NOW + timedelta(days=9))[1].problem == "entry 3 was altered"
    assert set(shelf.iterdir()) == {*made[2:], shelf / "other.db"}


def test_a_bad_backup_or_another_ships_is_not_restored_and_none_is_overwritten(folder, tmp_path):
    before, (path, _) = entries(folder), back_up(folder, tmp_path / "copy.db", False, NOW)
    with pytest.raises(InputError, match="expected a new name"):
        back_up(folder, path, False, NOW)
    with pytest.raises(InputError, match="use another folder"):
        restore(folder, DATA / "logbook-1" / "logbook.db", NOW)
    for spoilt in (path.read_bytes().replace(b"Note 3", b"Note 4"), b"no database"):
        path.write_bytes(spoilt)
        with pytest.raises(InputError, match=r"not restored\. NOT INTACT"):
            restore(folder, path, NOW)
    assert entries(folder) == before


def test_a_backup_restored_under_another_key_says_so_once(folder, tmp_path):
    path, _ = back_up(folder, tmp_path / "copy.db", False, NOW)
    add(spare := tmp_path / "spare", "The spare machine has made a key of its own")
    restore(spare, path, NOW)
    add(spare, "Later")
    assert [entry.kind for entry in entries(spare)[10:]] == ["logbook.key-replaced", "logbook.restored", "note"]
    assert verify_file(spare / "logbook.db").summary.endswith("but only if each of its 2 keys is the ship's.")


def test_a_second_writer_is_refused_though_the_lock_file_was_removed(folder):
    with writing(folder, SHIP, "simulated", NOW):
        (folder / "logbook.lock").unlink()
        with pytest.raises(OnboardError, match="another daemon"):
            add(folder, "Second")


def test_a_folder_that_goes_and_comes_back_is_written_on_as_the_same_logbook(folder, tmp_path):
    with writing(folder, SHIP, "simulated", NOW) as open_writer:
        folder.rename(tmp_path / "away")
        with pytest.raises(NotWrittenError, match="folder is gone"):
            open_writer.append([NOTE])
        (tmp_path / "away").rename(folder)
        assert ([entry.seq for entry in open_writer.append([NOTE])], open_writer.notices) == ([11], [])


def test_a_folder_that_was_emptied_gets_the_ships_key_back_with_its_new_logbook(folder):
    ((key, _),) = verify_file(folder / "logbook.db").keys
    with writing(folder, SHIP, "simulated", NOW) as open_writer:
        shutil.rmtree(folder)
        folder.mkdir()
        open_writer.append([NOTE])
    assert [entry.kind for entry in add(folder, "Later")] == ["note"]
    assert verify_file(folder / "logbook.db").keys == ((key, 1),)


def test_the_half_made_copy_of_a_backup_that_was_killed_is_cleared_away_a_day_later(folder, tmp_path):
    (shelf := tmp_path / "shelf").mkdir()
    old, new = (shelf / f".onboard-{digit * 12}.db" for digit in "01")
    old.touch()
    new.touch()
    os.utime(old, (0, 0))
    path, _ = back_up(folder, shelf, True, NOW)
    assert set(shelf.iterdir()) == {path, new}


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can write as one user in the folder of another")
def test_what_is_written_under_sudo_belongs_to_the_folders_owner(folder, tmp_path):
    back_up(folder, tmp_path / "backup.db", False, NOW)
    (data := tmp_path / "theirs").mkdir()
    os.chown(data, 4321, 4322)
    restore(data, tmp_path / "backup.db", NOW)
    owners = {each.name: (each.stat().st_uid, each.stat().st_gid) for each in data.iterdir()}
    assert owners == dict.fromkeys(("logbook.db", "logbook.lock", "ship.key"), (4321, 4322))
