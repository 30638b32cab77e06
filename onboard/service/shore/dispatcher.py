"""What the ship sends ashore, and when. It has no wire or clock of its own, and only reads the logbook.

One call is in the air at a time. An unanswered one is never sent again: she asks what the shore holds instead.
"""

import math
import secrets
from collections import deque
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import Any

from config import words
from config.ship_shore import Shore
from logbook.entry import stamp
from logbook.folder import last_alive
from logbook.legible import instant
from logbook.seal import SENT_ALL, SENT_PART, Key
from logbook.shore.parcel import MOST_ENTRIES, Audit, Parcel, hash_at, parcel_after
from logbook.shore.wire import MOST_ANSWER_BYTES, Answer, Call, Envelope, Persons, Report, UnreadableError, packed
from logbook.store import Logbook, reading
from onboard.reports.on_board import persons_on_board
from onboard.service.shore.ration import Ration
from onboard.watch.round import Instant

LONGEST_WAIT_S = 60.0
_FIRST_WAIT_S = 5.0
_AUDIT_REST = 10
"""After a pass along the chain, it rests for at least so many times as long as that took."""
_REFUSALS = {
    "not-pinned": "the shore has not pinned her key",
    "other-key": "the shore has pinned another key for her id",
    "mismatch": "the shore holds another history than this logbook",
    "not-stored": "the shore cannot store her copy",
}


class Dispatcher:
    def __init__(self, shore: Shore, folder: Path, key: Key, now: Instant) -> None:
        self._shore, self._folder, self._key = shore, folder, key
        self.ration = Ration(shore.catch_up_mb_per_day * 1e6, now.mono_s)
        self._audit, self._next_audit_s = Audit(), now.mono_s
        self._head: tuple[int, str] | None = None
        self._persons = Persons()
        self.unwritten = 0
        """How many entries the disk has refused. While there are any, the logbook does not tell all."""
        self._sent_seq = 0
        """Entries beyond it were written during this watch and have never been sent."""
        self._stuck: tuple[int, str] | None = None
        """The entry after which the chain cannot be followed, and why."""
        self._unanswered: deque[str] = deque(maxlen=20)
        self._answer: tuple[Answer, float] | None = None
        """With when it came. A report uses it up."""
        self._wait_s, self._ask_at_s = _FIRST_WAIT_S, -math.inf
        self._reported: object = None
        self._reported_s, self._is_heard = -math.inf, False
        self._acknowledged: tuple[int, str] | None = None
        self._refusal: str | None = None
        self._doubt: str | None = None
        self._is_rationed = False
        self._report_id: str | None = None
        """Of the last report, until an answer comes."""
        self._most_entries = MOST_ENTRIES
        """It may fall to none, so that an entry which cannot get through does not keep back her persons on board."""

    def look(self, now: Instant) -> None:
        """At the logbook, whether or not there is a link."""
        with reading(self._folder) as logbook:
            self._catch_up(logbook)
            if now.mono_s >= self._next_audit_s and self._audit.step(logbook):
                rest_s = max(self._shore.report_s, _AUDIT_REST * (now.mono_s - self._next_audit_s))
                self._next_audit_s = now.mono_s + rest_s

    def relink(self) -> None:
        """The link is new or gone, and what was in the air is lost."""
        self._answer, self._wait_s, self._ask_at_s = None, _FIRST_WAIT_S, -math.inf

    def hear(self, payload: bytes, now: Instant) -> bool:
        """Whether it was an answer to a call of hers. Nothing else counts."""
        try:
            envelope = Envelope.of(payload, "ack", self._shore.id)
            answer = envelope.read(Answer, MOST_ANSWER_BYTES)
        except UnreadableError:
            return False
        if answer.to not in self._unanswered or instant(answer.time) is None:
            return False
        if self._shore.key not in (None, envelope.key):
            self._doubt = f"an answer came with the key {envelope.key}, which is not shore.key"
            return False
        with reading(self._folder) as logbook:
            is_ours = hash_at(logbook, answer.seq) == answer.hash and answer.seq <= logbook.span(None, None).stop - 1
        self._unanswered.clear()
        self._answer, self._wait_s, self._doubt = (answer, now.mono_s), _FIRST_WAIT_S, None
        self._refusal = _REFUSALS.get(answer.outcome if is_ours else "mismatch")
        self._acknowledged = None if self._refusal else (answer.seq, stamp(now.utc))
        self._is_heard = answer.to == self._report_id and answer.outcome != "again"
        if self._report_id:  # On a link that seldom lasts, only a small message gets through.
            fitting = 2 * self._most_entries + 1 if answer.to == self._report_id else self._most_entries // 4
            self._most_entries, self._report_id = min(fitting, MOST_ENTRIES), None
        return True

    def next_call(self, now: Instant) -> bytes | None:
        if self._answer is None:
            return self._call(None, now) if now.mono_s >= self._ask_at_s else None
        answer, came_s = self._answer
        has_ration = self.ration.has_some(now.mono_s)
        with reading(self._folder) as logbook:
            head_seq = self._catch_up(logbook)
            seq, news = min(answer.seq, head_seq), (self._on_board, self._broken)
            is_wanted = seq < head_seq and not self._refusal and not (self._stuck and self._stuck[0] == seq)
            is_new = is_wanted and seq >= self._sent_seq
            is_known = self._is_heard and answer.outcome != "not-pinned"  # Or her persons on board are not ashore.
            every_s = self._shore.report_s if is_known else min(self._shore.report_s, LONGEST_WAIT_S)
            is_due = news != self._reported or now.mono_s - self._reported_s >= every_s
            self._is_rationed = is_wanted and not (is_new or has_ration)
            if not (is_due or is_new or (has_ration and (is_wanted or not self._is_heard))):
                return None
            parcel = Parcel((seq, hash_at(logbook, seq)))
            if is_wanted and self._most_entries and not self._is_rationed:
                parcel = parcel_after(logbook, seq, self._most_entries)
                self._stuck = None if parcel.entries else (seq, parcel.broken or f"entry {seq + 1} is missing")
            report = self._report(logbook, parcel, answer, now.mono_s - came_s, now)
        payload = self._call(report, now)
        if not is_new and (parcel.entries or not is_due):
            self.ration.spend(len(payload))
        self._sent_seq = max(self._sent_seq, parcel.last[0]) if parcel.entries else self._sent_seq
        self._reported, self._reported_s, self._is_heard = news, now.mono_s, False
        return payload

    def state(self) -> dict[str, Any]:
        seq, time = self._acknowledged or (None, None)
        backlog = None if seq is None or self._head is None else max(self._head[0] - seq, 0)
        error: str | None
        if self._refusal or self._stuck:
            status, error = "refused", self._refusal or f"the logbook is not intact: {self._broken}"
        elif seq is None or self._wait_s > 2 * _FIRST_WAIT_S:
            status, error = "no-answer", self._doubt
        else:
            status, error = "rationed" if self._is_rationed else "sending" if backlog else "complete", None
        return {"status": status, "error": error, "acknowledged_seq": seq, "acknowledged_at": time, "backlog": backlog}

    @property
    def _on_board(self) -> Persons:
        if not self.unwritten:
            return self._persons
        last = words.amount(self._persons.total, "persons")
        return Persons(remark=f"Her logbook cannot be written, and may lack a later count. The last in it: {last}.")

    @property
    def _broken(self) -> str | None:
        return self._stuck[1] if self._stuck else self._audit.broken

    def _catch_up(self, logbook: Logbook) -> int:
        head_seq = logbook.span(None, None).stop - 1
        if (head := (head_seq, hash_at(logbook, head_seq))) != self._head:
            if self._head is None or hash_at(logbook, self._head[0]) != self._head[1]:  # Not the logbook that it was.
                self._sent_seq, self._reported, self._acknowledged = head_seq, None, None
            self._head, self._persons = head, persons_on_board(logbook)
        return head_seq

    def _report(self, logbook: Logbook, parcel: Parcel, answer: Answer, held_s: float, now: Instant) -> Report:
        head_seq, restored, alive = logbook.span(None, None).stop - 1, logbook.latest("logbook.restored"), None
        with suppress(OSError):
            alive = stamp(last_alive(self._folder))
        reason = SENT_ALL if parcel.last[0] == head_seq + self.unwritten else SENT_PART
        return Report(
            challenge=answer.challenge,
            shore_time=stamp((instant(answer.time) or now.utc) + timedelta(seconds=held_s)),
            report_s=self._shore.report_s,
            header=logbook.header,
            head_seq=head_seq,
            unwritten=self.unwritten,
            after_seq=parcel.after[0],
            after_hash=parcel.after[1],
            entries=tuple(parcel.entries),
            seals=tuple(parcel.seals),
            ship_files=tuple(parcel.ship_files),
            seal=self._key.seal(logbook.header, parcel.last, stamp(now.utc), reason),
            alive=alive,
            restored=(restored.seq, restored.hash[:64]) if restored else None,
            broken=self._broken,
            persons=self._on_board,
        )

    def _call(self, report: Report | None, now: Instant) -> bytes:
        call = Call(id=secrets.token_hex(8), report=report)
        self._unanswered.append(call.id)
        self._answer, self._report_id = None, call.id if report else self._report_id
        self._ask_at_s, self._wait_s = now.mono_s + self._wait_s, min(2 * self._wait_s, LONGEST_WAIT_S)
        return packed(call, self._shore.id, self._key)
