"""What a form asks, and what it makes of the answers."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from config.client import RefusedError
from config.errors import InputError, OnboardError

Order = tuple[str, dict[str, Any]]
"""A route of the API, and its body."""
Fields = Mapping[str, str]

PIN = "pin"
"""The field of this name is hidden as it is typed."""
FIND = "find"
"""The field of this name narrows the choices."""


@dataclass(frozen=True)
class Ticks:
    """A field of boxes to tick. `ticked` reads its answer."""

    label: str
    items: Sequence[str]
    ticked: Sequence[bool] = ()


@dataclass(frozen=True)
class Form:
    title: str
    choices: Mapping[str, str]
    """Labels by value."""
    fields: Mapping[str, str | Ticks]
    """Labels by name."""
    orders: Callable[[str, Fields], "list[Order] | Form"]
    """From the choice and the fields: what to send, or the form that comes next. May raise InputError."""
    notes: Sequence[str] = ()
    values: Fields = field(default_factory=dict)
    """What the fields hold at first."""
    aliases: Fields = field(default_factory=dict)
    """The field behind each key that the API names otherwise; under "", the one to blame when none is named."""
    then: Callable[[Mapping[str, Any]], None] | None = None
    """Given the answer to its last order."""
    lapsed: Callable[[Mapping[str, Any] | None], str] | None = None
    """Given each state, or None without one: why its title and notes no longer hold, if they do not."""

    def blame(self, error: OnboardError) -> tuple[str | None, str]:
        """The field at fault, if that can be told, and what to say beside it."""
        key, _, rest = str(error).partition(": ")
        named = error.fields if isinstance(error, RefusedError) else {}
        for path, problem in (*named.items(), (key, rest)):
            if path in self.fields and "." in path:
                return path, problem
            if (name := self.aliases.get(root := path.split(".")[0], root)) in self.fields and root and problem:
                return name, problem
        if not isinstance(error, InputError):
            return None, str(error)
        spoken = (name for name in self.fields if len(name) > 4 and re.search(rf"\b{name}\b", str(error)))
        return next(spoken, self.aliases.get("")), str(error)


def refusal(name: str, problem: str) -> RefusedError:
    return RefusedError(problem, {name: problem})


def ticked(answer: str) -> list[bool]:
    return [mark == "x" for mark in answer]


def filled(fields: Fields, *names: str) -> dict[str, str]:
    return {name: fields[name] for name in names if fields.get(name)}
