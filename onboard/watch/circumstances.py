"""The circumstances that her rule sets declare, as they are now: entered by an officer, or read from her sensors."""

import math
from collections import deque
from collections.abc import Callable, Mapping
from typing import Any

from config import words
from config.errors import InputError
from config.signals import kind_of
from logbook.entry import Entry, stamp
from onboard.stability.circumstances import CLOSED, OPEN, Declared, Shown, Value, checked
from onboard.watch.refusal import FieldError
from onboard.watch.round import Round

Values = tuple[tuple[str, Value], ...]

_ENTERED = "circumstance.entered"
_PEAK_HELD_S = 10.0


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
    def __init__(self, declared: Mapping[str, Declared]) -> None:
        self._declared = declared
        self._peaks = {name: _Peak(each.signal, each) for name, each in declared.items() if each.signal}
        self._values: dict[str, Value] = {name: None for name, each in declared.items() if not each.is_entered}
        self._entered_at: dict[str, str] = {}
        self.is_awaited = False
        """Whether a signal has not yet had its time to speak."""

    @property
    def values(self) -> Values:
        """Those that are not as the ship file has them."""
        return tuple(sorted(self._values.items()))

    @property
    def remedies(self) -> list[str]:
        """What the bridge can do about those that her sensors show."""
        shown = (self._declared[name] for name, value in self._values.items() if value not in (CLOSED, 0))
        return [each.remedy for each in shown if each.remedy]

    def restore(self, entry: Entry) -> None:
        declared = self._declared.get(entry.subject)
        if entry.kind == _ENTERED and declared and declared.is_entered:
            self._values[entry.subject] = entry.data["value"] if entry.data["value"] in declared.choices else None
            self._entered_at[entry.subject] = entry.time

    def strike(self, void: tuple[str, str, str]) -> bool:
        """Whether an amendment makes void an entry that is in force. Then it is unknown until it is entered again."""
        kind, name, time = void
        if is_struck := kind == _ENTERED and self._entered_at.get(name) == time:
            self._values[name] = None
        return is_struck

    def enter(self, turn: Round, author: str, name: str, given: str) -> None:
        declared = self._declared.get(name)
        if declared and not declared.is_entered:
            raise InputError(f"{declared.title}: her sensors decide that, and it cannot be entered")
        try:
            value = checked(self._declared, name, given)
        except InputError as error:
            raise FieldError({"value" if declared else "name": str(error).removeprefix(f"{name}: ")}) from None
        declared = self._declared[name]
        was = self._values.get(name, declared.default)
        self._values[name], self._entered_at[name] = value, stamp(turn.now.utc)
        where, position = turn.position()
        text = f"{declared.title}: {value}, was {was or words.UNKNOWN}; {where}."
        turn.log(_ENTERED, name, text, author=author, value=value, was=was, **position)

    def read(self, turn: Round, doors: Callable[[], Mapping[str, Any]]) -> None:
        """`doors` gives the state of each."""
        for name, declared in self._declared.items():
            if declared.doors:
                every = doors()
                states = {every[door_id]["state"] for door_id in declared.doors} - {"secured"}
                self._values[name] = OPEN if states - {"unknown"} else None if states else CLOSED
        wired = {name: peak for name, peak in self._peaks.items() if peak.signal in turn.signals}
        for name in self._peaks.keys() - wired.keys():
            self._values.pop(name, None)
        self._values |= {name: peak.read(turn) for name, peak in wired.items()}
        self.is_awaited = any(turn.is_awaited(peak.signal) for peak in wired.values())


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
