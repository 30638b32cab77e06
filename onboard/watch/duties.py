"""Duties on the watch: reminders, alerts, and the record of those done."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from config import words
from config.ship import Ship
from logbook.entry import Draft, Entry, stamp
from onboard.watch.door_operation import MOVES
from onboard.watch.duty_entries import DutyCommand, entries_for, record_of
from onboard.watch.personal import NO_CREW
from onboard.watch.round import Finding, Round
from onboard.watch.schedule import Schedule
from onboard.watch.standing import Standing
from onboard.watch.voyage import Voyage

_MOST_NAMED = 3
_RECORDS = "HSC 18.1.3.16"


class Duties:
    def __init__(self, ship: Ship) -> None:
        self._schedule = Schedule(ship)
        self._reminded_of: dict[str, set[str]] = {}
        """By duty, the dates that were near at its last reminder, each with its person."""
        self._day: date | None = None
        """For which the rest was worked out; None once an entry has overtaken that."""
        self._standings: dict[str, list[Standing]] = {}
        self._findings: dict[str, Finding] = {}
        self._state: dict[str, Any] = {"duties": [], "defects": [], "crew": []}

    def restore(self, entry: Entry) -> None:
        self._schedule.restore(entry)
        if entry.kind == "duty.reminder":
            self._reminded_of[entry.subject] = set(entry.facts.get("about") or [entry.facts.get("due", "")])
        if entry.kind.startswith(("duty.", "defect.", "crew.", "voyage.", "amendment")):
            self._day = None

    def remind(self, turn: Round) -> None:
        today = self._refresh(turn)
        for duty_id, standings in self._standings.items():
            near = _near(standings, today)
            if new := [each for about, each in near.items() if about not in self._reminded_of.get(duty_id, ())]:
                data = {"due": str(min(each.due or today for each in new)), "clause": new[0].duty.clause}
                turn.log("duty.reminder", duty_id, _due_text(new, today), **data, about=list(near))
                self.restore(_entry(turn.drafts[-1]))

    def obey(self, turn: Round, command: DutyCommand) -> None:
        for draft in entries_for(command, self._schedule, turn.now.utc):
            turn.drafts.append(draft)
            self.restore(_entry(draft))

    def step(self, turn: Round, voyage: Voyage) -> None:
        for draft in turn.drafts:
            if draft.kind in ("voyage.departed", "voyage.arrived"):
                self.restore(_entry(draft))
            elif draft.kind in MOVES and self._schedule.doors.restore(_entry(draft)):
                self._day = None
        today = self._refresh(turn)
        if voyage.departed:
            self._log_unchecked(turn, today)
        turn.findings.update(self._findings)

    def last_answer(self, duty_id: str, field_id: str) -> tuple[float, str] | None:
        """As of the last step."""
        return self._schedule.last_answer(duty_id, field_id, self._day) if self._day else None

    def state(self) -> dict[str, Any]:
        return self._state

    def _log_unchecked(self, turn: Round, today: date) -> None:
        """Each stands where its record should have: above the departure."""
        for duty in (each.duty for each in self._schedule.departure.standings(today) if each.status != "ok"):
            data = record_of(duty, today) | {"reason": "She sailed with no record of it", "extent": "Not known"}
            missed = Draft(turn.now.utc, "duty.missed", duty.id, f"{duty.name}: not on record as she sails.", data=data)
            turn.drafts.insert([draft.kind for draft in turn.drafts].index("voyage.departed"), missed)

    def _refresh(self, turn: Round) -> date:
        if self._day == (today := turn.now.utc.date()):
            return today
        schedule = self._schedule
        listed, defects = schedule.listed(today), schedule.history.open_defects()
        self._day, self._standings = today, defaultdict(list)
        for standing in listed:
            self._standings[standing.duty.id].append(standing)
        self._findings = dict(pair for standings in self._standings.values() for pair in self._judge(standings, today))
        if undated := _undated_text(listed):
            self._findings["duty.undated"] = Finding("caution", undated, _RECORDS)
        if defects:
            named = words.few([f"{defect['id']} {defect['text'][:60]}" for defect in defects], _MOST_NAMED)
            self._findings["defect.open"] = Finding("caution", f"Open defects: {named}. Mend and close them.", _RECORDS)
        self._state = {
            "duties": [schedule.described(standing, today) for standing in listed],
            "defects": defects,
            "crew": [{"name": each.name, "role": each.role} for each in schedule.history.roster().members],
        }
        return today

    def _judge(self, standings: Sequence[Standing], today: date) -> Iterator[tuple[str, Finding]]:
        """One alert for a duty, however many persons it concerns."""
        first = standings[0]
        duty, reminded_of = first.duty, self._reminded_of.get(first.duty.id, ())
        offered = self._schedule.is_offered(first, today)
        if offered:
            text = f"{duty.name} is shown by the indicators. Confirm it, with any defects."
            yield f"duty.{duty.id}.confirm", Finding("caution", text, duty.clause)
        overdue_id = f"duty.{duty.id}.overdue"
        if duty.follows == "departure":
            if first.status == "overdue":
                text = f"{duty.name}: not on record for this voyage. See to it and record it."
                yield overdue_id, Finding("caution", text, duty.clause)
        elif late := [each for each in standings if each.status == "overdue"]:
            note = f"; {first.note}" if first.note and not first.person else ""
            text = f"{_title(late)} was due by {min(each.due or today for each in late)}{note}."
            yield overdue_id, Finding("warning", f"{text} See to it and record it.", duty.clause)
        elif not offered and (near := [each for key, each in _near(standings, today).items() if key in reminded_of]):
            yield f"duty.{duty.id}.due", Finding("caution", _due_text(near, today), duty.clause)


def _entry(draft: Draft) -> Entry:
    return Entry(0, **{**vars(draft), "time": stamp(draft.time)}, prev_hash="", hash="")


def _near(standings: Sequence[Standing], today: date) -> dict[str, Standing]:
    return {f"{day} {each.person or ''}".strip(): each for each in standings if (day := each.reminder_for(today))}


def _title(standings: Sequence[Standing]) -> str:
    persons = [each.person for each in standings if each.person]
    return standings[0].duty.name + (f" of {words.few(persons, _MOST_NAMED)}" if persons else "")


def _due_text(standings: Sequence[Standing], today: date) -> str:
    first = min(standings, key=lambda each: each.due or today)
    if first.reminder_for(today) != first.due:
        return f"{_title(standings)} should be held by {first.target}, and must be by {first.due}."
    return f"{_title(standings)} is due by {first.due}."


def _undated_text(standings: Sequence[Standing]) -> str | None:
    """One caution for all that cannot be dated, or a newly commissioned ship would have dozens."""
    followed = [each for each in standings if each.note != NO_CREW]
    lacks = {
        "No record of": {each.duty.name: None for each in followed if each.status == "never-done"},
        "No interval set for": {each.duty.name: None for each in followed if each.duty.lacks_interval},
    }
    said = [
        f"{lack} {f'{len(names)} duties' if len(names) > _MOST_NAMED else words.few(list(names), _MOST_NAMED)}."
        for lack, names in lacks.items()
        if names
    ]
    return " ".join([*said, "See `onboard duties`."]) if said else None
