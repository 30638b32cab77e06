"""The master's leave for a watertight door to stand open for the working of the ship (A.265 regulation 14(m))."""

from typing import Any

from config.errors import InputError
from config.ship_watch import Door
from logbook.entry import SERVICE, Entry, stamp
from onboard.watch.commands import AuthoriseOpen
from onboard.watch.round import Instant, Round

CLAUSE = "A.265 regulation 14(m)"


class Authorisation:
    def __init__(self, door: Door) -> None:
        self._door = door
        self._until_s = 0.0
        self.given: dict[str, Any] | None = None
        """By whom, why and until when, while it is in force."""

    def restore(self, entry: Entry, now: Instant) -> None:
        if entry.kind == "door.authorised":
            self.given = {"author": entry.author, "reason": entry.data["reason"], "until": entry.data["until"]}
            # With the clock set back, there is no telling how much of it is left.
            self._until_s = (
                now.mono_s_at(entry.data["until"]) if now.mono_s_at(entry.time) <= now.mono_s else now.mono_s
            )
        elif entry.kind == "door.authorisation-ended":
            self.given = None

    def give(self, turn: Round, command: AuthoriseOpen, at_sea: bool) -> None:
        label, reason = self._door.label, command.reason.strip()
        if not command.minutes:
            if not self.given:
                raise InputError(f"{label} has no authorisation to withdraw")
            self._end(turn, "withdrawn", command.author)
            return
        if not at_sea:
            raise InputError("A door is authorised open at sea only; she must sail with every one shut")
        if not reason:
            raise InputError("Expected the reason why the door must stand open")
        self._until_s = turn.now.mono_s + 60 * command.minutes
        until = stamp(turn.now.utc_at(self._until_s))
        self.given = {"author": command.author, "reason": reason, "until": until}
        text = f"{label} is authorised open for {command.minutes:g} min, until {until[11:16]} UTC: {reason}"
        turn.log(
            "door.authorised", self._door.id, text, author=command.author, until=until, reason=reason, clause=CLAUSE
        )

    def step(self, turn: Round, at_sea: bool) -> None:
        if self.given and turn.now.mono_s >= self._until_s:
            self._end(turn, "expired")
        elif self.given and not at_sea:
            self._end(turn, "ended with the voyage")
        elif self.given:
            self.given = {**self.given, "until": turn.now.restated(self.given["until"], self._until_s)}

    def _end(self, turn: Round, how: str, author: str = SERVICE) -> None:
        self.given = None
        text = f"Authorisation for {self._door.label} to stand open {how}."
        turn.log("door.authorisation-ended", self._door.id, text, author=author)
