"""Whatever the link and the two ends do, the copy becomes the logbook, and at a bounded cost."""

import random
import shutil
from datetime import timedelta

import pytest

from config.errors import InputError
from logbook.entry import NO_HASH, Draft, stamp
from logbook.seal import Key, fingerprint
from logbook.shore.wire import Answer, Call, Envelope, packed
from logbook.writer import writing
from tests.support.logbooks import NOW, SHIP, add, behind_the_triggers, entries, five_days
from tests.support.shore import ID, Link, contents, key_of


def test_the_copy_is_the_logbook_and_both_ends_say_so(link):
    assert link.is_complete
    assert [link.standing[key] for key in ("name", "key", "last_seq", "behind")] == [SHIP, key_of(link.ship), 10, 0]
    state = link.dispatcher.state()
    assert [state[key] for key in ("status", "acknowledged_seq", "backlog")] == ["complete", 10, 0]


def test_before_any_answer_the_backlog_is_unknown(link):
    link.start_ship()
    link.call()
    assert [link.dispatcher.state()[key] for key in ("status", "backlog")] == ["no-answer", None]


def test_a_new_entry_takes_one_message(link):
    add(link.ship, "Pilot on board")
    link.exchange()
    assert link.is_complete


@pytest.mark.parametrize("seed", range(2))
def test_loss_duplicates_disorder_and_restarts_lose_nothing_and_accuse_nobody(link, tmp_path, seed):
    chance, older = random.Random(seed), shutil.copytree(link.copy, tmp_path / "older")
    for turn in range(100):
        link.time_s += chance.choice([0.1, 7, 7, 400, 200_000])
        match chance.choice(["write"] * 3 + ["exchange"] * 5 + ["call", "old call", "old answer"] * 3 + ["mishap"] * 2):
            case "write":
                add(link.ship, *[f"Note {turn}"] * chance.choice([1, 1, 1, 5, 90]))
            case "exchange":
                link.exchange()
            case "call":
                link.call()
            case "old call":
                link.deliver(chance.choice(link.calls[-chance.choice([1, 3, 99]) :]))
            case "old answer":
                link.dispatcher.hear(chance.choice(link.answers[-chance.choice([1, 3, 99]) :]), link.now)
            case _:
                chance.choice([link.start_ship, link.start_shore, link.dispatcher.relink])()
                if chance.random() < 0.3:
                    shutil.rmtree(link.copy, ignore_errors=True)
                    if chance.random() < 0.5:
                        shutil.copytree(older, link.copy)
        assert link.found == []
    link.settle(after_s=400)
    assert link.is_complete


def test_a_shore_that_lost_everything_gets_it_again_though_she_has_nothing_new(link):
    shutil.rmtree(link.fleet)
    link.start_shore()
    link.settle(after_s=300)
    assert link.is_complete


def test_what_cannot_be_stored_is_not_acknowledged(link):
    add(link.ship, "One more")
    behind_the_triggers(link.copy, "CREATE TRIGGER full BEFORE INSERT ON ashore BEGIN SELECT RAISE(ABORT, 'full'); END")
    standing = link.settle()
    assert (standing["status"], standing["last_seq"], "full" in standing["fault"]) == ("fault", 10, True)
    assert [link.dispatcher.state()[key] for key in ("status", "acknowledged_seq")] == ["refused", None]
    behind_the_triggers(link.copy, "SELECT 1")
    link.settle(after_s=300)
    assert link.is_complete


def test_the_age_is_that_of_her_report_however_late_or_often_it_comes(link):
    link.time_s = 300
    held_up = link.call()
    link.time_s = 5000
    link.deliver(held_up)
    assert (link.standing["age_s"], link.standing["status"]) == (4700, "silent")
    link.start_shore()
    for call in link.calls:
        link.deliver(call)
    assert link.standing["age_s"] == 4700
    link.time_s = 0
    assert (link.standing["age_s"], link.standing["status"]) == (None, "silent")


def test_with_the_shore_away_she_sends_a_backlog_once_and_then_only_asks(link):
    add(link.ship, *(f"Note {n}" for n in range(50)))
    del link.calls[:]
    for link.time_s in range(0, 3600, 5):
        link.call()
    assert link.dispatcher.state()["status"] == "no-answer"
    assert len(link.calls) <= 65
    assert max(map(len, link.calls[1:])) < 200


def test_a_slow_answer_is_as_good_as_a_prompt_one(link):
    add(link.ship, "One more")
    answer = link.deliver(link.call())
    link.time_s += 20
    asked = link.deliver(link.call())
    assert [link.dispatcher.hear(each, link.now) for each in (answer, asked)] == [True, False]
    assert link.call() is None


def test_a_link_that_carries_only_small_messages_still_brings_it_all(link):
    add(link.ship, *(f"Note {n}" for n in range(200)))
    while link.standing["last_seq"] < 210:
        link.time_s += 10
        if (call := link.call()) and len(call) < 3000:
            link.dispatcher.hear(link.deliver(call), link.now)
        assert link.time_s < 600
    assert link.is_complete


def test_an_entry_too_large_for_the_broker_does_not_silence_her(link):
    add(link.ship, random.Random(1).randbytes(1500).hex())
    for _ in range(30):
        link.time_s += 10
        if (call := link.call()) and len(call) < 1500:
            link.dispatcher.hear(link.deliver(call), link.now)
    assert [link.standing[key] for key in ("status", "behind")] == ["behind", 1]
    assert link.standing["age_s"] < 60


def test_a_disk_that_takes_no_new_file_still_tells_of_her_last_report(link, monkeypatch):
    def full(path, content):
        raise InputError(f"{path}: cannot be written: No space left on device")

    add(link.ship, "One more")
    with monkeypatch.context() as patch:
        patch.setattr("logbook.shore.fleet._write", full)
        standing = link.settle(after_s=100)
    assert (standing["status"], standing["age_s"], "No space" in standing["fault"]) == ("fault", 0, True)
    link.settle(after_s=300)
    assert link.is_complete


def forged(link, call, key, seq=0, outcome="again"):
    to = Envelope.of(call, "log", ID).read(Call, 10**7).id
    hash_ = entries(link.ship)[seq - 1].hash if seq else NO_HASH
    return packed(Answer(to=to, outcome=outcome, seq=seq, hash=hash_, challenge="x", time=stamp(NOW)), ID, key)


def test_no_answer_makes_her_spend_more_than_her_ration_or_changes_her_log(tmp_path):
    ship = five_days(tmp_path / "ship")
    add(ship, *(random.Random(n).randbytes(100).hex() for n in range(150)))
    link, before = Link(ship, tmp_path / "fleet", catch_up_mb_per_day=0.1), contents(ship)
    for link.time_s in range(600):
        if call := link.dispatcher.next_call(link.now):
            link.calls.append(call)
            link.dispatcher.hear(forged(link, call, link.receiver.key), link.now)
    largest, ten_reports = max(map(len, link.calls)), 10 * 1000
    assert 100_000 < sum(map(len, link.calls)) < 100_000 + largest + ten_reports
    assert (link.dispatcher.state()["status"], contents(ship)) == ("rationed", before)
    link.settle(after_s=86_400)
    assert link.is_complete


def test_new_entries_go_when_the_ration_is_spent(link):
    link.dispatcher.ration.spend(10**9)
    add(link.ship, "Man overboard")
    link.settle()
    assert link.is_complete


def test_with_the_stations_key_she_hears_no_other(link, tmp_path):
    link.start_ship(key=fingerprint(link.receiver.key.public))
    add(link.ship, "Not yet ashore")
    call = link.call()
    assert not link.dispatcher.hear(forged(link, call, Key.create(tmp_path), 11, "stored"), link.now)
    assert key_of(tmp_path) in link.dispatcher.state()["error"]
    assert link.dispatcher.hear(link.deliver(call), link.now)
    link.settle()
    assert link.is_complete


def test_she_hears_no_leftover_and_no_rubbish(link):
    add(link.ship, "One more")
    link.call()
    for payload in (*link.answers, *link.calls, b"", b"OBS\x01" + bytes(200), b'{"seq": 11}'):
        assert not link.dispatcher.hear(payload, link.now)
    assert link.dispatcher.state()["backlog"] == 1


def test_awkward_data_and_a_long_backlog_arrive_as_they_were_written(link):
    data = {
        "big": 10**30,
        "small": 5e-324,
        "whole": 1.0,
        "minus": -0.0,
        "far": 1e22,
        "text": "\0\u2028😀",
        "none": None,
    }
    with writing(link.ship, SHIP, "simulated", NOW) as writer:
        writer.append([Draft(NOW + timedelta(hours=n), "note", "", "x" * 900, data=data) for n in range(450)])
    link.exchange()
    assert link.standing["status"] == "behind"
    assert link.standing["behind"] == 460 - link.standing["last_seq"] == link.dispatcher.state()["backlog"]
    link.settle()
    assert link.is_complete
