"""Doors and hull openings against the rules for harbour and sea (HSC 2.2.2, 2.2.5; A.265 regulations 14, 21)."""

from typing import Any

from config import words
from config.errors import InputError, suggestion
from config.ship import Ship
from config.ship_watch import Door
from logbook.entry import Entry
from onboard.watch import authorisation
from onboard.watch.closing import RemoteClosing
from onboard.watch.commands import AuthoriseOpen, ConfirmOpening
from onboard.watch.contacts import SETTLE_S
from onboard.watch.duty_history import voided
from onboard.watch.opening import IN_WORDS, Opening
from onboard.watch.round import Instant, Round, Timer, Trip
from onboard.watch.voyage import Voyage

_DRY_FOR_S = 3.0
_MOST_NAMED = 8


class _Guard:
    """The alerts of one opening."""

    def __init__(self, door: Door, conventional: bool) -> None:
        self.opening = Opening(door)
        self.leave = authorisation.Authorisation(door) if conventional and door.allows_passage else None
        self._door = door
        self._clause = "A.265 regulation 21(a)" if conventional else "HSC 2.2.5.1"
        self._passage_clause = authorisation.CLAUSE if conventional else "HSC 2.2.2.5"
        self._closing = RemoteClosing(self.opening) if "close_order" in door.indicators else None
        self._fault = Trip(f"door.{door.id}.indicator-fault", clear_after_s=SETTLE_S)
        self._leak = Trip(f"door.{door.id}.leak", clear_after_s=_DRY_FOR_S)
        self._open_at_sea = Timer()
        self._quiet_with: object = None
        """Readings that show it secured with nothing to alert: until they change there is no need to judge it."""

    def restore(self, entry: Entry, now: Instant) -> None:
        self.opening.restore(entry)
        if self.leave:
            self.leave.restore(entry, now)
        if "state" in entry.data:  # A restart gives an open door no more time.
            loose = entry.data["state"] != "secured"
            self._open_at_sea.began(min(now.mono_s_at(entry.time), now.mono_s) if loose else None)

    def strike(self, time: str) -> None:
        self.opening.strike(time)
        self._quiet_with = None

    def judge(self, turn: Round, voyage: Voyage) -> None:
        if self.opening.contacts.values is self._quiet_with and not (self.leave and self.leave.given):
            return
        at_sea, found = voyage.mode == "sea", len(turn.findings) + len(turn.held)
        if voyage.arrived:
            self.opening.end_voyage(turn)
        self._judge_contacts(turn)
        if self._closing:
            self._closing.step(turn)
        if self.leave:
            self.leave.step(turn, at_sea)
        loose = at_sea and self.opening.state != "secured"
        too_long = self._open_at_sea.lasted(loose, turn.now, self._door.access_s)
        if loose:
            self._judge_loose(turn, voyage, too_long)
        contacts, nothing_found = self.opening.contacts, found == len(turn.findings) + len(turn.held)
        if nothing_found and self.opening.state == contacts.shown == "secured" and not contacts.fault:
            self._quiet_with = contacts.values

    def _judge_contacts(self, turn: Round) -> None:
        contacts, door = self.opening.contacts, self._door
        fault = contacts.fault
        excused = contacts.are_awaited(turn) or self.opening.is_crossing
        if self._fault.trips(turn, bad=bool(fault) and not excused, good=not fault):
            text = f"{door.label} has an indicator fault: {fault}. Have it checked by eye."
            turn.alert(self._fault.id, "warning", text, self._clause, contacts.loss_behind(turn))
        leak = contacts.values.get("leak", 0)
        if self._leak.trips(turn, bad=leak == 1, good=leak == 0):
            text = f"Water is leaking at {door.label}. Slow down if under way, and have it looked at now."
            turn.alert(self._leak.id, "alarm", text, "HSC 2.2.5.2")

    def _judge_loose(self, turn: Round, voyage: Voyage, too_long: bool) -> None:
        door, state = self._door, self.opening.state
        not_secured, left_open = f"door.{door.id}.not-secured", f"door.{door.id}.left-open"
        authorised = f"door.{door.id}.authorised-open"
        # HSC 2.2.5.1: one that becomes open sounds, though it was already unlocked or in doubt.
        stage = int(state == "open" or self.opening.contacts.values.get("closed") == 0)
        if self.opening.is_crossing and door.allows_passage:
            turn.hold(not_secured, left_open, authorised)
        elif state == "unknown":
            turn.alert(not_secured, "alarm", self._unknown_text(), self._clause, stage=stage)
            turn.hold(left_open)
        elif self.leave and (given := self.leave.given):
            text = (
                f"{door.label} is {IN_WORDS[state]} by authorisation until {given['until'][11:16]} UTC. "
                "Keep it ready to be closed at once."
            )
            turn.alert(authorised, "caution", text, self._passage_clause)
        else:
            # Passage is allowed at sea, but she may not sail with the door open (HSC 2.2.2.1), and one that
            # was alarmed stays so until it is seen shut.
            if not door.allows_passage or voyage.departed or not_secured in turn.active:
                text = f"{door.label} is {IN_WORDS[state]} at sea. Secure it now."
                turn.alert(not_secured, "alarm", text, self._clause, stage=stage)
            if door.allows_passage and (too_long or left_open in turn.active):
                text = f"{door.label} has been left {IN_WORDS[state]} for over {door.access_s:g} s. Close it."
                turn.alert(left_open, "warning", text, self._passage_clause)

    def _unknown_text(self) -> str:
        if self.opening.contacts.values.get("closed") == 0:
            return f"{self._door.label} shows open at sea, with a contact lost. Secure it now."
        if self.opening.has_contacts:
            return f"{self._door.label} is in an unknown state at sea. Treat it as not secured and check it."
        return f"{self._door.label} is not confirmed secured for this voyage. Check it and confirm."

    def state(self) -> dict[str, Any]:
        opening, door = self.opening, self._door
        leak = opening.contacts.values.get("leak")
        return {
            "state": opening.state,
            "name": door.name or door.id,
            "kind": door.kind,
            "since": opening.since,
            "confirmed_by_officer": not opening.has_contacts,
            "fault": opening.contacts.fault,
            "leak": None if leak is None else bool(leak),
            "may_be_authorised": self.leave is not None,
            "authorised": self.leave.given if self.leave else None,
        }


class Doors:
    def __init__(self, ship: Ship) -> None:
        conventional = "a265" in ship.ship.rules and "hsc" not in ship.ship.rules
        self._guards = {door.id: _Guard(door, conventional) for door in ship.doors}
        self._openings = {door_id: guard.opening for door_id, guard in self._guards.items()}

    @property
    def not_tight(self) -> tuple[str, ...]:
        openings = self._openings.items()
        return tuple(name for name, each in openings if each.state != "secured" or each.contacts.values.get("leak"))

    def restore(self, entry: Entry, now: Instant) -> None:
        if entry.kind.startswith("door.") and (guard := self._guards.get(entry.subject)):
            guard.restore(entry, now)
        elif (void := voided(entry)) and void[0] == "door.confirmed" and (guard := self._guards.get(void[1])):
            guard.strike(void[2])

    def read(self, turn: Round) -> None:
        """Before the mode is decided, so that a departure records the doors as they are."""
        for opening in self._openings.values():
            opening.read(turn)

    def settle(self, turn: Round) -> None:
        for opening in self._openings.values():
            opening.settle(turn)

    def judge(self, turn: Round, voyage: Voyage) -> None:
        for guard in self._guards.values():
            guard.judge(turn, voyage)

    def confirm(self, turn: Round, command: ConfirmOpening) -> None:
        self._guard(command.door_id).opening.confirm(turn, command)

    def authorise(self, turn: Round, command: AuthoriseOpen, voyage: Voyage) -> None:
        guard = self._guard(command.door_id)
        if guard.leave:
            guard.leave.give(turn, command, voyage.mode == "sea")
        elif guard.opening.door.allows_passage:
            raise InputError("Only a ship under a265 may keep a watertight door open; HSC 2.2.2.5 allows passage alone")
        else:
            raise InputError(f"{guard.opening.door.label} must stay shut at sea, and nobody can authorise it open")

    def departure_record(self, turn: Round) -> tuple[str, dict[str, Any]]:
        """When each opening was last closed (HSC 18.5.8.2): in brief, and as an entry's data."""
        self.settle(turn)
        openings = self._openings
        record = {door_id: {"state": each.state, "last_closed": each.last_closed} for door_id, each in openings.items()}
        loose = [door_id for door_id, opening in openings.items() if opening.state != "secured"]
        shut = [
            (each.last_closed, door_id)
            for door_id, each in openings.items()
            if each.last_closed and door_id not in loose
        ]
        shut.sort(key=lambda each: each[0]["time"], reverse=True)
        text = f"Not secured: {words.few(loose, _MOST_NAMED)}." if loose else "Every opening is secured."
        if shut:
            times = (f"{door_id} {_when(closed, turn.now)}" for closed, door_id in shut)
            text += f" Last closed: {words.few(times, _MOST_NAMED)}."
        return text if openings else "", {"openings": record}

    def state(self) -> dict[str, Any]:
        return {door_id: guard.state() for door_id, guard in self._guards.items()}

    def _guard(self, door_id: str) -> _Guard:
        if door_id not in self._guards:
            raise InputError(f"There is no opening '{door_id}'; {suggestion(door_id, self._guards)}")
        return self._guards[door_id]


def _when(closed: dict[str, Any], now: Instant) -> str:
    """Of a door that was found or confirmed shut, only a latest time is known."""
    time = words.moment(closed["time"]).removeprefix(f"{now.utc.date()} ")
    return f"at {time}" if closed["how"] == "closed" else f"by {time}"
