"""What the shore makes of each message, and what it answers.

A report counts only if it bears the challenge last given to that ship, and each challenge serves once. So a duplicate,
a latecomer or a recording can neither pass for news nor look like a logbook that has gone backward.
"""

import secrets
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from config.errors import OnboardError
from config.ship_shore import is_ship_id
from logbook.entry import stamp
from logbook.legible import instant
from logbook.seal import SENT_ALL, SHORE_KEY_NAME, Key
from logbook.shore.copy import Held, MismatchError, check_further, held_in, store
from logbook.shore.fleet import Berth, Stranger, Word, berths, in_turn, make_folder
from logbook.shore.wire import MOST_UNPACKED_BYTES, Answer, Call, Envelope, Outcome, Report, UnreadableError, packed

MOST_AT_FIRST_SIGHT = 1000
_MOST_OF_A_STRANGER_BYTES = 1_000_000
_MOST_REMEMBERED = 20_000


class _Recent:
    def __init__(self) -> None:
        self._seen: dict[object, None] = {}

    def is_new(self, *what: str) -> bool:
        if what in self._seen:
            return False
        self._seen[what] = None
        if len(self._seen) > _MOST_REMEMBERED:
            del self._seen[next(iter(self._seen))]
        return True


def shore_key(fleet: Path) -> Key:
    """Made when it is first needed."""
    with in_turn(fleet):
        if not (fleet / SHORE_KEY_NAME).exists():
            return Key.create(fleet, SHORE_KEY_NAME)
        if (key := Key.read(fleet, SHORE_KEY_NAME)) is None:
            raise OnboardError(f"{fleet / SHORE_KEY_NAME} cannot be read; put it back, or remove it for a new one")
        return key


class Receiver:
    def __init__(self, fleet: Path, pinned_only: bool, tell: Callable[[str], None]) -> None:
        self._fleet, self._pinned_only, self._tell = fleet, pinned_only, tell
        self.key = shore_key(fleet)
        self._first_challenge, self._challenges = secrets.token_hex(12), dict[str, str]()
        self._answered, self._told = _Recent(), _Recent()

    def take(self, ship_id: str, payload: bytes, now: datetime) -> tuple[str, bytes] | None:
        """The caller's fingerprint, and the answer. `ship_id` is from the topic, and may be anything."""
        if not is_ship_id(ship_id):
            return None
        berth, held, call = Berth(self._fleet, ship_id), Held(), None
        try:
            envelope = Envelope.of(payload, "log", ship_id)
            with in_turn(self._fleet):
                pinned = berth.pinned()
                may_be_hers = envelope.key == pinned or not (pinned or self._pinned_only)
                call = envelope.read(Call, MOST_UNPACKED_BYTES if may_be_hers else _MOST_OF_A_STRANGER_BYTES)
                if not self._answered.is_new(ship_id, envelope.key, call.id):
                    return None
                outcome, held = self._judge(berth, pinned, envelope, call.report, now)
        except UnreadableError as error:
            self._tell_once(ship_id, f"a message was passed over: {error}.")
            return None
        except OnboardError as error:
            self._tell_once(ship_id, f"NOT STORED: {error}")
            outcome = "not-stored"
        if call is None:
            return None
        challenge = self._challenges.get(ship_id, self._first_challenge)
        answer = Answer(to=call.id, outcome=outcome, seq=held.seq, hash=held.hash, challenge=challenge, time=stamp(now))
        return envelope.key, packed(answer, ship_id, self.key)

    def _judge(
        self, berth: Berth, pinned: str | None, envelope: Envelope, report: Report | None, now: datetime
    ) -> tuple[Outcome, Held]:
        if report and report.challenge != self._challenges.get(berth.id, self._first_challenge):
            report = None
        if pinned is None:
            if self._pinned_only or len(berths(self._fleet)) >= MOST_AT_FIRST_SIGHT:
                self._tell_once(berth.id, f"not pinned, so not heard. Its key is {envelope.key}.")
                return "not-pinned", Held()
            if report is None:
                return "again", Held()
            berth.pin(envelope.key)
            self._tell(f"{berth.id}: first seen, as {report.header.ship[:200]}. Pinned her key, {envelope.key}.")
        elif envelope.key != pinned:
            if report:
                self._note_stranger(berth, envelope.key, report, now)
            return "other-key", Held()
        if report is None:
            with suppress(OnboardError):
                return "again", held_in(berth.folder)
            return "not-stored", Held()  # Her report is still wanted, for the persons on board.
        self._challenges[berth.id] = secrets.token_hex(12)
        return self._take_report(berth, envelope, report, now), held_in(berth.folder)

    def _take_report(self, berth: Berth, envelope: Envelope, report: Report, now: datetime) -> Outcome:
        word = Word(
            time=stamp(min(instant(report.shore_time) or now, now)),
            name=report.header.ship[:200],
            origin=report.header.origin,
            head_seq=report.head_seq + report.unwritten,
            report_s=report.report_s,
            persons=report.persons,
        )
        heard = berth.heard().model_copy(update={"word": word, "stranger_is_last": False, "fault": None})
        try:
            outcome = self._store(berth, envelope, report, now)
            if outcome == "stored" and (report.seal.reason == SENT_ALL or heard.damage):  # A backlog is not held up.
                heard.checked_seq, heard.damage = check_further(berth.folder, heard.checked_seq, heard.damage)
            if heard.damage:
                self._tell_once(berth.id, f"FAULT ASHORE: {heard.damage}")
            return outcome
        except (OnboardError, OSError) as error:
            heard.fault = str(error)
            raise
        finally:
            berth.note(heard)

    def _store(self, berth: Berth, envelope: Envelope, report: Report, now: datetime) -> Outcome:
        if report.broken:
            text = f"Her own logbook is NOT INTACT: {report.broken[:300]}."
            self._find(berth, MismatchError("altered", text), envelope, now)
        make_folder(berth.folder)
        held_in(berth.folder)  # Nothing is added to a copy whose end was changed.
        try:
            return "stored" if store(berth.folder, report, envelope.key, now) else "again"
        except MismatchError as mismatch:
            self._find(berth, mismatch, envelope, now)
            return "mismatch"

    def _find(self, berth: Berth, mismatch: MismatchError, envelope: Envelope, now: datetime) -> None:
        if berth.keep_evidence(mismatch, envelope.payload, now):
            self._tell(f"{berth.id}: MISMATCH. {mismatch}")

    def _note_stranger(self, berth: Berth, key: str, report: Report, now: datetime) -> None:
        stranger = Stranger(time=stamp(now), key=key, name=report.header.ship[:200])
        berth.note(berth.heard().model_copy(update={"stranger": stranger, "stranger_is_last": True}))
        self._tell_once(berth.id, f"a report came with ANOTHER KEY, {key}. Her copy is unchanged.")

    def _tell_once(self, ship_id: str, text: str) -> None:
        if self._told.is_new(ship_id, text):
            self._tell(f"{ship_id}: {text}")
