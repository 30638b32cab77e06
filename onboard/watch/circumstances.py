"""The circumstances that her criteria and limits rest on, as they are now: by her sensors, or on an officer's word."""

import math
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from config import words
from config.errors import InputError
from config.limits import circumstances_of
from config.signals import kind_of
from logbook.entry import SERVICE, Entry, stamp
from onboard.stability.circumstances import CLOSED, OPEN, Declared, Shown, Value, checked, shown
from onboard.stability.vessel import Model
from onboard.watch.commands import SetCircumstance
from onboard.watch.refusal import FieldError
from onboard.watch.round import Round

Values = tuple[tuple[str, Value], ...]

KIND = "circumstance.set"
YES, NO = "yes", "no"
_PEAK_HELD_S = 10.0


@dataclass(frozen=True)
class _Logged:
    value: Value
    basis: Literal["officer", "signal"]
    time: str


class _Peak:
    """The greatest reading of the last few seconds, rounded up to a step: a line that surges is judged by its worst."""

    def __init__(self, signal: str, declared: Declared) -> None:
        self.signal, self._step = signal, declared.step
        self._per_step = kind_of(signal).factor(declared.unit) * declared.step
        self._recent: deque[tuple[float, int]] = deque()

    def read(self, turn: Round) -> float | None:
        recent = self._recent
        while recent and turn.now.has_passed(_PEAK_HELD_S, recent[0][0]):
            recent.popleft()
        if (value := turn.value(self.signal)) is None:
            return None
        steps = max(math.ceil(round(value / self._per_step, 6)), 0)
        while recent and recent[-1][1] <= steps:
            recent.pop()
        recent.append((turn.now.mono_s, steps))
        return recent[0][1] * self._step


class LiveCircumstances:
    def __init__(self, model: Model) -> None:
        self._of_stability = model.circumstances
        self._of_limits = {name: Declared(title, (YES, NO)) for name, title in circumstances_of(model.ship).items()}
        """Each has a contact, which goes before an officer's word while it is good."""
        self._declared = {**self._of_stability, **self._of_limits}
        self._peaks = {name: _Peak(each.signal, each) for name, each in self._declared.items() if each.signal}
        self._values: dict[str, Value] = {name: None for name, each in self._declared.items() if not each.is_entered}
        self._values |= dict.fromkeys(self._of_limits)
        self._logged: dict[str, _Logged] = {}
        self.is_awaited = False
        """Whether a signal that her stability rests on has not yet had its time to speak."""

    @property
    def values(self) -> Values:
        """Those that her stability rests on, and that are not as the ship file has them."""
        return tuple(sorted(each for each in self._values.items() if each[0] in self._of_stability))

    @property
    def remedies(self) -> list[str]:
        """What the bridge can do about those that her sensors show."""
        amiss = (self._declared[name] for name, value in self._values.items() if value not in (CLOSED, 0))
        return [each.remedy for each in amiss if each.remedy]

    def holds(self, name: str) -> bool | None:
        """Of one that is yes or no."""
        return None if self._values[name] is None else self._values[name] == YES

    def restore(self, entry: Entry) -> None:
        declared = self._declared.get(entry.subject)
        if entry.kind == KIND and declared and declared.is_entered:
            value, basis = entry.data["value"], entry.data["basis"]
            self._values[entry.subject] = value if value in declared.choices and basis == "officer" else None
            self._logged[entry.subject] = _Logged(value, basis, entry.time)

    def strike(self, void: tuple[str, str, str]) -> bool:
        """Whether an amendment makes void an entry that is in force. Then it is unknown until it is set again."""
        kind, name, time = void
        if is_struck := kind == KIND and name in self._logged and self._logged[name].time == time:
            self._values[name] = None
            del self._logged[name]
        return is_struck

    def set(self, turn: Round, command: SetCircumstance) -> None:
        declared = self._declared.get(name := command.circumstance_id)
        if declared and not declared.is_entered:
            raise InputError(f"{declared.title}: her sensors decide that, and it cannot be entered")
        if name in self._of_limits and (wired := _contact(turn, name)):
            raise InputError(f"mode.{name} is wired, and says {wired}; change it there")
        try:
            value = checked(self._declared, name, command.value)
        except InputError as error:
            raise FieldError({"value" if declared else "name": str(error).removeprefix(f"{name}: ")}) from None
        self._log(turn, name, _Logged(value, "officer", stamp(turn.now.utc)), command.author)

    def read(self, turn: Round, doors: Callable[[], Mapping[str, Any]]) -> None:
        """`doors` gives the state of each."""
        for name, declared in self._of_stability.items():
            if declared.doors:
                every = doors()
                states = {every[door_id]["state"] for door_id in declared.doors} - {"secured"}
                self._values[name] = OPEN if states - {"unknown"} else None if states else CLOSED
        for name in self._of_limits:
            self._follow_contact(turn, name)
        wired = {name: peak for name, peak in self._peaks.items() if peak.signal in turn.signals}
        for name in self._peaks.keys() - wired.keys():
            self._values.pop(name, None)
        self._values |= {name: peak.read(turn) for name, peak in wired.items()}
        self.is_awaited = any(turn.is_awaited(peak.signal) for peak in wired.values())

    def state(self) -> dict[str, Any]:
        state = {}
        for name, each in shown(self._declared, self._values).items():
            logged = None if each.value is None else self._logged.get(name)
            source = logged.basis if logged else "ship-file" if self._declared[name].is_entered else "signal"
            basis = None if each.value is None else source
            choices = [] if basis == "signal" else list(each.choices)
            state[name] = {**vars(each), "choices": choices, "basis": basis, "since": logged and logged.time}
        return state

    def _follow_contact(self, turn: Round, name: str) -> None:
        wired, logged = _contact(turn, name), self._logged.get(name)
        if logged and logged.basis == "signal" and wired in (None, logged.value):
            self._values[name] = wired
        elif wired:
            self._log(turn, name, _Logged(wired, "signal", stamp(turn.now.utc)), SERVICE)

    def _log(self, turn: Round, name: str, now: _Logged, author: str) -> None:
        declared = self._declared[name]
        was = self._values.get(name, declared.default)
        self._values[name], self._logged[name] = now.value, now
        where, position = turn.position()
        how = " by its signal" if now.basis == "signal" else ""
        text = f"{declared.title}: {now.value}{how}, was {was or words.UNKNOWN}; {where}."
        turn.log(KIND, name, text, author=author, value=now.value, was=was, basis=now.basis, **position)


def _contact(turn: Round, name: str) -> str | None:
    return None if (closed := turn.value(f"mode.{name}")) is None else YES if closed else NO


def apart_from_drift(values: Values) -> Values:
    """A calculation serves for a measured figure while the next is made, but not once that figure is lost."""
    return tuple((name, "measured" if isinstance(value, float) else value) for name, value in values)


def entered(shown: Mapping[str, Shown]) -> dict[str, Value]:
    return {name: each.value for name, each in shown.items() if each.choices}


def changed_since(signed: Mapping[str, Any], shown: Mapping[str, Shown]) -> str | None:
    """What an officer has entered since the stability document `signed`, as a reason for voiding its signature."""
    then = signed.get("circumstances", {})
    for name, value in entered(shown).items():
        if name in then and then[name]["value"] != value:
            return f"'{shown[name].title}' has changed from {then[name]['text']} to {shown[name].text}"
    return None
