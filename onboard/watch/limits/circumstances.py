"""Circumstances, such as being in ice: by a signal while that is good, and otherwise on an officer's word."""

from collections.abc import Mapping
from typing import Any

from config.errors import InputError, suggestion
from logbook.entry import SERVICE, Entry, stamp
from onboard.watch.commands import SetCircumstance
from onboard.watch.duty_history import voided
from onboard.watch.round import Round

KIND = "circumstance.set"


class Circumstances:
    def __init__(self, names: Mapping[str, str]) -> None:
        self.names = names
        self._logged: dict[str, tuple[bool, str, str]] = {}
        """Whether it holds, on what basis, and the time of that entry."""
        self.holds: dict[str, bool | None] = dict.fromkeys(names)

    def restore(self, entry: Entry) -> None:
        if entry.kind == KIND:
            self._logged[entry.subject] = (entry.data["holds"], entry.data["basis"], entry.time)
        elif (void := voided(entry)) and void[0] == KIND and void[2] in self._logged.get(void[1], ()):
            del self._logged[void[1]]

    def order(self, turn: Round, command: SetCircumstance) -> None:
        if (key := command.circumstance_id) not in self.names:
            raise InputError(f"This ship has no circumstance '{key}'; {suggestion(key, self.names)}")
        if (wired := turn.value(f"mode.{key}")) is not None:
            raise InputError(f"mode.{key} is wired, and says {'yes' if wired else 'no'}; change it there")
        self._log(turn, key, command.holds, "officer", command.author)

    def step(self, turn: Round) -> None:
        for key in self.names:
            logged = self._logged.get(key, (None, None))[:2]
            if (wired := turn.value(f"mode.{key}")) is None:
                self.holds[key] = logged[0] if logged[1] == "officer" else None
                continue
            self.holds[key] = bool(wired)
            if logged != (bool(wired), "signal"):
                self._log(turn, key, bool(wired), "signal", SERVICE)

    def state(self) -> dict[str, Any]:
        state = {}
        for key, holds in self.holds.items():
            _, basis, since = (None, None, None) if holds is None else self._logged.get(key, (None, None, None))
            state[key] = {"name": self.names[key], "holds": holds, "basis": basis, "since": since}
        return state

    def _log(self, turn: Round, key: str, holds: bool, basis: str, author: str) -> None:
        self._logged[key] = (holds, basis, stamp(turn.now.utc))
        where, position = turn.position()
        text = f"{self.names[key]}: {'yes' if holds else 'no'}{', by its signal' * (basis == 'signal')}; {where}."
        turn.log(KIND, key, text, author=author, holds=holds, basis=basis, **position)
