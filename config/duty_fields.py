"""The typed fields of a duty's record: what each takes, and what the rule wants of the answer."""

import math
import operator
import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from pydantic import Field

from config.errors import InputError, suggestion
from config.limit_words import figure
from config.schema import Id, Model, Name, Number

Answer = float | str

_TESTS = {"at_most": operator.le, "below": operator.lt, "at_least": operator.ge, "above": operator.gt}
_TIME = re.compile(r"([01]?\d|2[0-3]):?([0-5]\d)", re.ASCII)
_LONGEST = 500


class DutyField(Model):
    id: Id
    name: Name
    type: Literal["text", "number", "choice", "time"] = "text"
    unit: str = ""
    least: Number = 0.0
    most: Number = 1e9
    choices: tuple[Name, ...] = ()
    optional: bool = False
    when: dict[str, str] = Field(default_factory=dict)
    """It is needed only with these answers to earlier fields."""
    complies: dict[Literal["at_most", "below", "at_least", "above"], Number] = Field(default_factory=dict)
    """An answer that does not is recorded all the same, as a defect."""

    @property
    def takes(self) -> str:
        said = {
            "number": f"a number{f' in {self.unit}' * bool(self.unit)}",
            "choice": " or ".join(self.choices),
            "time": "HH:MM",
        }.get(self.type, "text")
        return said + "".join(f"; for {each}" for each in self.when.values()) + "; optional" * self.optional

    def checked(self, given: Answer) -> Answer:
        """Raises ValueError."""
        typed = str(given).strip()
        if self.type == "number":
            return self._number(typed)
        if self.type == "choice":
            by_folded = {each.casefold(): each for each in self.choices}
            if (choice := by_folded.get(typed.casefold()) or by_folded.get("-".join(typed.casefold().split()))) is None:
                raise ValueError(f"expected {' or '.join(self.choices)}; found {typed[:60]!r}")
            return choice
        if self.type == "time":
            if not (time := _TIME.fullmatch(typed)):
                raise ValueError(f"expected a time as HH:MM; found {typed[:60]!r}")
            return f"{int(time[1]):02d}:{time[2]}"
        if len(typed) > _LONGEST:
            raise ValueError(f"expected at most {_LONGEST} characters")
        return typed

    def applies(self, values: Mapping[str, Answer]) -> bool:
        return all(values.get(key) == want for key, want in self.when.items())

    def breach(self, values: Mapping[str, Answer]) -> str | None:
        value = values.get(self.id) if self.applies(values) else None
        for test, bound in self.complies.items():
            if isinstance(value, float) and not _TESTS[test](value, bound):
                wanted = f"{test.replace('_', ' ')} {figure(bound, self.unit)}"
                return f"{self.name} was {figure(value, self.unit)}, and is to be {wanted}"
        return None

    def _number(self, typed: str) -> float:
        try:
            number = float(typed.removesuffix(self.unit))
        except ValueError:
            number = math.nan
        if not self.least <= number <= self.most:
            raise ValueError(
                f"expected a number from {self.least:g} to {figure(self.most, self.unit)}; found {typed[:60]!r}"
            )
        return number


def well_formed(fields: tuple[DutyField, ...]) -> tuple[DutyField, ...]:
    earlier: dict[str, DutyField] = {}
    for each in fields:
        if each.id in earlier:
            raise ValueError(f"'{each.id}' is used more than once; expected each id once")
        if (each.type == "choice") != bool(each.choices):
            raise ValueError(f"{each.id}: expected type = 'choice' together with its choices")
        if each.type != "number" and (given := each.model_fields_set & {"unit", "least", "most", "complies"}):
            raise ValueError(f"{each.id}: expected type = 'number' with {min(given)}")
        if not all(key in earlier and want in earlier[key].choices for key, want in each.when.items()):
            raise ValueError(f"{each.id}.when: expected an earlier field, with one of its choices")
        earlier[each.id] = each
    return fields


def answered(
    fields: Sequence[DutyField], given: Mapping[str, Answer], *, in_full: bool
) -> tuple[list[dict[str, Any]], dict[str, str]]:
    """As a record keeps them, so that it can be read without the catalogue; and what is wrong, by field."""
    known = {each.id: each for each in fields}
    if unknown := next((key for key in given if key not in known), None):
        raise InputError(f"This duty has no field '{unknown}'; {suggestion(unknown, known)}")
    values: dict[str, Answer] = {}
    problems = {}
    for each in fields:
        try:
            if str(given.get(each.id, "")).strip():
                values[each.id] = each.checked(given[each.id])
            elif in_full and not each.optional and each.applies(values):
                raise ValueError(f"expected {each.takes}")
        except ValueError as error:
            problems[each.id] = f"{each.name} ({each.id}): {error}"
    kept = [
        {"id": key, "name": known[key].name, "value": value, "unit": known[key].unit} for key, value in values.items()
    ]
    return kept, problems


def in_words(answer: Mapping[str, Any]) -> str:
    """Of one that a record keeps, which may hold anything."""
    value = answer.get("value")
    return f"{answer.get('name')}: {figure(value, str(answer.get('unit'))) if isinstance(value, float) else value}"
