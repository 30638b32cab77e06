"""What can be read from a copy: the exports, and the persons on board."""

import json
import shutil
from datetime import date, timedelta
from hashlib import sha256

import pytest

from config.condition import LoadRow
from config.errors import InputError
from config.files import read_text
from logbook.backup import back_up, restore, verify_file
from logbook.entry import Draft, canonical
from logbook.jsonl import verify_jsonl
from logbook.legible import instant
from logbook.shore.fleet import Berth, accept
from logbook.shore.wire import Answer, Call, Envelope
from logbook.writer import writing
from onboard.reports.export import export
from onboard.reports.fleet import standing_of
from onboard.watch.departure.orders import SignDeparture
from tests.support.departure import CARS, apply, fitted_ship, prepared
from tests.support.logbooks import NOW, SHIP, add, behind_the_triggers, entries, exported
from tests.support.processes import pdf_text
from tests.support.ships import DATA
from tests.support.shore import ID, Link, key_of


def entry_lines(path):
    return [line for line in path.read_text().splitlines() if "seq" in json.loads(line)]


@pytest.mark.parametrize(
    ("selection", "summary"),
    [
        ({}, "Intact: 10 entries, 1 to 10."),
        ({"first_day": date(2027, 1, 6), "last_day": date(2027, 1, 7)}, "Intact: 4 entries, 3 to 6."),
        ({"first_day": date(2030, 1, 1)}, "Intact: no entries."),
    ],
)
def test_an_export_made_ashore_has_her_entries_and_verifies_with_her_key(link, selection, summary):
    done = export(link.copy, "jsonl", ashore := link.fleet / "out.jsonl", NOW, **selection)
    assert done.sealed
    assert entry_lines(ashore) == entry_lines(exported(link.ship, **selection))
    found = verify_jsonl(ashore)
    assert (found.summary, found.is_copy, [key for key, _ in found.keys]) == (summary, True, [key_of(link.ship)])


def test_any_line_lost_or_changed_in_an_export_made_ashore_is_found(link):
    path = exported(link.copy, last_day=date(2027, 1, 7))
    lines = path.read_text().splitlines(keepends=True)
    for at, line in enumerate(lines):
        for instead in ([], [line, line], [line.replace("2027", "2028")]):
            path.write_text("".join([*lines[:at], *instead, *lines[at + 1 :]]))
            assert verify_jsonl(path).problem, (at, instead)


def test_her_own_export_cannot_be_cut_short_and_passed_off_as_a_copys(link):
    path = exported(link.ship)
    header, entry, seal = path.read_text().splitlines()[:3]
    frame = sha256("".join(canonical(json.loads(each)) for each in (header, seal)).encode()).hexdigest()
    end = json.dumps({"type": "copy", "frame": frame, "seal": json.loads(seal)})
    path.write_text("\n".join([header, entry, seal, end]))
    assert verify_jsonl(path).problem


def test_the_pack_ends_where_the_shores_knowledge_does(link):
    export(link.copy, "pdf", pack := link.fleet / "pack.pdf", link.now.utc + timedelta(days=30))
    text = " ".join(pdf_text(pack).split())
    assert "2027-01-05 08:00:00 to 2027-01-15 08:00:00 UTC" in text
    assert "tells nothing after 2027-01-15 08:00:00" in text
    assert "NOT SEALED" not in text


def test_a_copy_that_was_changed_gives_no_sealed_export(link):
    behind_the_triggers(link.copy, "UPDATE entries SET text = 'Other' WHERE seq = 4")
    assert not export(link.copy, "jsonl", link.fleet / "out.jsonl", NOW).sealed
    assert "entry 4" in verify_jsonl(link.fleet / "out.jsonl").problem


def test_nothing_but_the_ship_writes_in_a_copy(link, tmp_path):
    back_up(link.ship, tmp_path / "backup.db", False, NOW)
    with pytest.raises(InputError, match="is a copy ashore"):
        add(link.copy, "From the office")
    with pytest.raises(InputError, match="is a copy ashore"):
        restore(link.copy, tmp_path / "backup.db", NOW)
    assert link.is_complete


def test_a_ship_that_lost_her_logbook_goes_on_from_the_copy(link, tmp_path):
    back_up(link.copy, tmp_path / "backup.db", False, NOW)
    (link.ship / "logbook.db").unlink()
    restore(link.ship, tmp_path / "backup.db", NOW)
    assert link.settle()["last_seq"] == 11
    assert link.is_complete


def test_the_sample_of_format_1_is_still_understood(tmp_path):
    sample = shutil.copytree(DATA / "shore-1", tmp_path / "sample")
    calls = [Envelope.of(each.read_bytes(), "log", ID).read(Call, 10**6) for each in sorted(sample.glob("*.call"))]
    last = Envelope.of(max(sample.glob("*.answer")).read_bytes(), "ack", ID).read(Answer, 1000)
    sent = [entry for call in calls if call.report for entry in call.report.entries]
    assert sent == entries(sample / "fleet" / ID)[: len(sent)]
    assert (last.outcome, last.seq, last.hash) == ("mismatch", sent[-1].seq, sent[-1].hash)
    assert verify_file(sample / "fleet" / ID / "logbook.db").problem is None
    assert verify_jsonl(sample / "copy.jsonl").problem is None
    standing = standing_of(Berth(sample / "fleet", ID), NOW)
    assert (standing["persons"]["total"], [each["kind"] for each in standing["findings"]]) == (288, ["cut-short"])


class Voyage:
    """The real watch's entries, in a logbook with a link ashore."""

    def __init__(self, folder, **changes):
        self._ship, self._log = fitted_ship(folder), folder / "log"
        self.bench, self._written = prepared(self._ship, **changes), 0
        self.begin()
        self.link = Link(self._log, folder / "fleet")

    def begin(self):
        with writing(self._log, SHIP, "simulated", NOW) as writer:
            data = {"ship_file": writer.keep_ship_file(read_text(self._ship))}
            writer.append([Draft(self.bench.now.utc, "service.started", "", "Watch begun.", data=data)])

    def write(self, *more):
        new, self._written = self.bench.entries[self._written :], len(self.bench.entries)
        with writing(self.link.ship, SHIP, "simulated", NOW) as writer:
            writer.append([Draft(instant(e.time), e.kind, e.subject, e.text, e.author, e.data) for e in new])
            writer.append(more)

    def ashore(self, *keys):
        self.write()
        persons = self.link.settle()["persons"]
        return [persons[key] for key in keys]


def test_the_count_follows_her_through_a_voyage(tmp_path):
    voyage = Voyage(tmp_path, special_care="One wheelchair")
    bench = voyage.bench
    assert voyage.ashore("total", "basis", "at_sea", "source") == [288, "entered", False, "copy"]
    bench.do(SignDeparture("Master"))
    bench.settle({"mode.sea": 1})
    told = voyage.ashore("passengers", "crew", "special_care", "basis", "at_sea")
    assert told == [280, 8, "One wheelchair", "signed", True]
    apply(bench, rows=(LoadRow(item="saloon", count=283), CARS, LoadRow(item="FW1", fill_pct=80)))
    assert voyage.ashore("total", "basis") == [291, "entered"]
    bench.settle({"mode.sea": 0})
    total, at_sea, remark = voyage.ashore("total", "at_sea", "remark")
    assert (total, at_sea, "291 persons" in remark) == (None, False, True)
    bench.settle({"mode.sea": 1})
    assert voyage.ashore("total", "passengers", "at_sea") == [None, None, True]


@pytest.mark.parametrize(
    ("changes", "counted"),
    [({"crew": None}, [None, 280, None]), ({"rows": (LoadRow(item="SALOON", mass_t=20.0),)}, [None, None, 8])],
)
def test_what_was_not_counted_is_unknown(tmp_path, changes, counted):
    assert Voyage(tmp_path, **changes).ashore("total", "passengers", "crew") == counted


def test_a_count_made_void_is_unknown(tmp_path):
    voyage = Voyage(tmp_path)
    (seq,) = voyage.ashore("seq")
    voyage.write(Draft(NOW, "amendment", str(seq), "Wrong ship", data={"amends": seq, "void": True}))
    assert voyage.ashore("total") == [None]


def test_the_count_arrives_ahead_of_a_backlog_and_despite_a_mismatch(tmp_path):
    voyage = Voyage(tmp_path)
    voyage.link.dispatcher.ration.spend(10**9)
    assert voyage.ashore("total", "source") == [288, "report"]
    assert voyage.link.standing["status"] == "behind"
    voyage.link.start_ship()
    held = voyage.link.settle()["last_seq"]
    behind_the_triggers(voyage.link.ship, "DELETE FROM entries WHERE seq = ?", held)
    apply(voyage.bench, crew=9)
    assert (voyage.ashore("total", "source"), voyage.link.found) == ([289, "report"], ["rewritten"])


def test_the_count_in_a_restored_backup_is_not_her_present_one(tmp_path):
    voyage = Voyage(tmp_path)
    voyage.write()
    back_up(voyage.link.ship, tmp_path / "backup.db", False, NOW)
    restore(voyage.link.ship, tmp_path / "backup.db", NOW)
    total, at_sea, remark = voyage.ashore("total", "at_sea", "remark")
    assert (total, at_sea, "288 persons" in remark, voyage.link.found) == (None, None, True, [])
    apply(voyage.bench, crew=9)
    assert voyage.ashore("total") == [289]


@pytest.mark.parametrize("loss", ["restored", "copied back", "begun anew"])
def test_a_count_that_her_logbook_has_lost_is_told_from_the_copy_until_she_counts_again(tmp_path, loss):
    voyage = Voyage(tmp_path)
    link, backup = voyage.link, tmp_path / "backup.db"
    voyage.write()
    back_up(link.ship, backup, False, NOW)
    apply(voyage.bench, crew=12, special_care="One cot")
    assert voyage.ashore("total") == [292]
    (link.ship / "logbook.db").unlink()
    if loss == "restored":
        restore(link.ship, backup, NOW)
    elif loss == "copied back":
        shutil.copy(backup, link.ship / "logbook.db")
    voyage.begin()
    for status in ("mismatch", "complete"):
        link.time_s += 300
        total, remark = voyage.ashore("total", "remark")
        assert (link.standing["status"], total) == (status, None)
        assert "292 persons" in remark
        assert "One cot" in remark
        if status == "mismatch":
            accept(link.fleet, ID, key_of(link.ship), link.now.utc)
    apply(voyage.bench, crew=9)
    assert voyage.ashore("total") == [289]


def test_a_logbook_that_cannot_be_written_vouches_for_no_count(tmp_path):
    voyage = Voyage(tmp_path)
    assert voyage.ashore("total") == [288]
    voyage.link.dispatcher.unwritten = 3
    assert voyage.ashore("total", "at_sea") == [None, None]
    assert [voyage.link.standing[key] for key in ("status", "behind")] == ["behind", 3]
    voyage.link.dispatcher.unwritten = 0
    assert voyage.ashore("total") == [288]
