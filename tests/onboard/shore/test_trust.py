"""Whose word the shore takes, and what it does when that word changes."""

import shutil
import zlib
from dataclasses import replace

import pytest

from config.errors import InputError
from logbook.backup import back_up, restore, verify_file
from logbook.seal import Key
from logbook.shore import fleet
from logbook.shore.wire import MOST_BYTES, Call, Envelope, packed
from tests.support.logbooks import NOW, add, behind_the_triggers, entries, five_days
from tests.support.shore import ID, Link, contents, key_of


def cut_short(link, tmp_path):
    behind_the_triggers(link.ship, "DELETE FROM entries WHERE seq > 11")


def rewritten(link, tmp_path):
    cut_short(link, tmp_path)
    add(link.ship, "Door shut", "All well")


def rewritten_and_longer(link, tmp_path):
    rewritten(link, tmp_path)
    add(link.ship, "And more")


def restored(link, tmp_path):
    restore(link.ship, tmp_path / "backup.db", NOW)


def begun_anew(link, tmp_path):
    (link.ship / "logbook.db").unlink()
    add(link.ship, "A clean slate")


def edited_in_place(link, tmp_path):
    behind_the_triggers(link.ship, "UPDATE entries SET text = 'All well' WHERE seq = 4")


@pytest.mark.parametrize(
    ("change", "kind"),
    [
        (cut_short, "cut-short"),
        (rewritten, "rewritten"),
        (rewritten_and_longer, "rewritten"),
        (restored, "restored"),
        (begun_anew, "other-logbook"),
        (edited_in_place, "altered"),
    ],
)
def test_a_changed_history_is_reported_and_the_copy_stays(link, tmp_path, change, kind):
    back_up(link.ship, tmp_path / "backup.db", False, NOW)
    add(link.ship, "Sailed", "Door open at sea", "Aground")
    link.settle()
    held = contents(link.copy)
    change(link, tmp_path)
    if change in (restored, rewritten):  # The others are found while both ends run on.
        link.start_ship()
        link.start_shore()
    assert (link.settle(after_s=300)["status"], link.found) == ("mismatch", [kind])
    evidence = (link.copy / "evidence" / f"{kind}.message").read_bytes()
    assert Envelope.of(evidence, "log", ID).key == key_of(link.ship)
    link.settle(after_s=300)
    assert (contents(link.copy), (link.copy / "evidence" / f"{kind}.message").read_bytes()) == (held, evidence)


def test_a_mismatch_whose_evidence_cannot_be_kept_is_not_complete(link):
    (link.copy / "evidence").touch()
    behind_the_triggers(link.ship, "DELETE FROM entries WHERE seq = 10")
    assert link.settle(after_s=300)["status"] == "fault"


def test_accepting_keeps_the_old_copy_and_no_old_message_comes_back_to_haunt_the_new(link, tmp_path):
    held, old_calls = contents(link.copy), list(link.calls)
    begun_anew(link, tmp_path)
    link.settle()
    aside = fleet.accept(link.fleet, ID, key_of(link.ship), NOW)
    for _ in range(2):
        link.start_shore()
        for call in old_calls:
            link.deliver(call)
        link.settle(after_s=300)
        assert link.is_complete
    assert (contents(aside), link.standing["earlier"]) == (held, [str(aside)])
    assert (aside / "evidence" / "other-logbook.message").exists()


def test_a_new_key_is_reported_until_it_is_accepted(link):
    old_key = key_of(link.ship)
    (link.ship / "ship.key").unlink()
    add(link.ship, "With a new key")
    link.start_ship()
    standing = link.settle()
    assert (standing["status"], standing["key"], standing["last_seq"]) == ("other-key", old_key, 10)
    assert standing["stranger"]["key"] == key_of(link.ship)
    assert "another key" in link.dispatcher.state()["error"]
    with pytest.raises(InputError, match="onboard shore accept"):
        fleet.pin(link.fleet, ID, key_of(link.ship))
    fleet.accept(link.fleet, ID, key_of(link.ship), NOW)
    link.settle(after_s=300)
    assert link.is_complete
    assert [key for key, _ in verify_file(link.copy / "logbook.db").keys] == [old_key, key_of(link.ship)]


def test_a_stranger_under_her_id_neither_spoils_nor_holds_up_her_copy(link, tmp_path):
    other = shutil.copytree(link.ship, tmp_path / "other")
    (other / "ship.key").unlink()
    add(other, "Forged")
    stranger = Link(other, link.fleet)
    stranger.receiver = link.receiver
    (link.fleet / f"{ID}.pin").unlink()  # Her copy itself says whose it is.
    add(link.ship, "Her own")
    hers = link.call()
    stranger.settle()
    link.deliver(hers)
    assert link.is_complete
    assert link.standing["stranger"]["key"] == key_of(other)


def test_a_pin_made_beforehand_keeps_out_whoever_comes_first(tmp_path):
    ship, other = five_days(tmp_path / "ship"), five_days(tmp_path / "other")
    link = Link(ship, tmp_path / "fleet")
    link.start_shore(pinned_only=True)
    link.settle()
    assert (fleet.berths(link.fleet), link.dispatcher.state()["status"]) == ([], "refused")
    fleet.pin(link.fleet, ID, key_of(ship))
    assert (link.standing["status"], link.standing["persons"]["total"]) == ("never-heard", None)
    assert Link(other, link.fleet).settle()["last_seq"] == 0
    link.settle(after_s=60)
    assert link.is_complete


def signed_body(link, body):
    key = Key.read(link.ship)
    return b"OBS\x01" + bytes.fromhex(key.public) + key.sign(b"OBS\x01" + f"log/{ID}\n".encode() + body) + body


def test_rubbish_and_changed_messages_are_passed_over(link):
    add(link.ship, "One more")
    call = link.call()
    flipped = [call[:at] + bytes([call[at] ^ 1]) + call[at + 1 :] for at in range(0, len(call), 3)]
    bodies = [b"plain", *map(zlib.compress, (b"[]", b"[" * 9999, b'{"id":"a"}' + b" " * 32_000_000))]
    for payload in (b"", call[:-1], call + bytes(MOST_BYTES), *flipped, *(signed_body(link, each) for each in bodies)):
        assert link.deliver(payload) is None
    assert link.deliver(call, "another-ship") is None
    assert link.deliver(signed_body(link, zlib.compress(b'{"id":"a","later":1}')))
    link.deliver(call)
    assert link.is_complete


def test_an_id_from_the_wire_is_no_path(link, tmp_path):
    before = sorted(tmp_path.rglob("*"))
    for ship_id in ("..", "../out", str(tmp_path / "out"), "", "a.pin", "shore.key", "A", "a\n", "a" * 61, "a\0"):
        assert link.deliver(packed(Call(id="a"), ship_id, Key.read(link.ship)), ship_id) is None
        with pytest.raises(InputError, match="expected a ship's id"):
            fleet.pin(link.fleet, ship_id, key_of(link.ship))
    assert sorted(tmp_path.rglob("*")) == before


@pytest.mark.parametrize(
    "spoil",
    [
        lambda report: {"entries": (replace(report.entries[0], text="Other"), *report.entries[1:])},
        lambda report: {"entries": report.entries[:1]},
        lambda report: {"seals": ()},
        lambda report: {"seal": report.seals[0]},
    ],
)
def test_not_even_her_own_key_puts_an_unsound_or_unsealed_entry_ashore(link, spoil):
    add(link.ship, "One", "Two")
    report = Envelope.of(link.call(), "log", ID).read(Call, 10**6).report
    link.deliver(packed(Call(id="a", report=report.model_copy(update=spoil(report))), ID, Key.read(link.ship)))
    assert (link.found, len(entries(link.copy))) == (["unsound"], 10)


def test_she_seals_no_entry_that_was_altered_before_it_left(link):
    add(link.ship, "One", "Two", "Three")
    behind_the_triggers(link.ship, "UPDATE entries SET text = 'Other' WHERE seq = 12")
    assert (link.settle()["last_seq"], link.found) == (11, ["altered"])
    assert "entry 12" in link.dispatcher.state()["error"]


@pytest.mark.parametrize(
    "statement", ["DELETE FROM entries WHERE seq = 10", "DELETE FROM ashore", "DROP TABLE entries"]
)
def test_a_copy_that_was_changed_ashore_is_no_charge_against_the_ship(link, statement):
    behind_the_triggers(link.copy, statement)
    assert verify_file(link.copy / "logbook.db").problem
    assert (link.settle(after_s=300)["status"], link.found) == ("fault", [])
    fleet.accept(link.fleet, ID, key_of(link.ship), NOW)
    link.settle(after_s=300)
    assert link.is_complete


def test_damage_within_a_copy_is_found_and_her_entries_are_still_taken(link):
    add(link.ship, *(f"Note {n}" for n in range(250)))
    link.settle()
    text = entries(link.copy)[229].text
    behind_the_triggers(link.copy, "UPDATE entries SET text = 'Other' WHERE seq = 230")
    link.settle(after_s=300)
    link.settle(after_s=300)
    link.start_shore()
    add(link.ship, "One more")
    standing = link.settle(after_s=300)
    assert (standing["status"], standing["last_seq"], link.found) == ("fault", 261, [])
    assert "entry 230" in standing["fault"]
    behind_the_triggers(link.copy, "UPDATE entries SET text = ? WHERE seq = 230", text)
    link.settle(after_s=300)
    link.settle(after_s=300)
    assert link.is_complete
