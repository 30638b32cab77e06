"""What her rule sets rest on besides her loading, and what may change under way: a zone, her hatches, a pull."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from config import rule_words, words
from config.errors import InputError, suggestion
from config.rule_sets import RuleSet, figure, named
from config.set_stability import Circumstance, is_among
from config.ship import Ship
from config.signals import kind_of

CLOSED, OPEN = "closed", "open"

Value = str | float | None
"""One of its choices, or a figure in its unit. None is unknown, as when its signal is lost."""


@dataclass(frozen=True)
class Declared:
    """A circumstance as it applies to one ship."""

    title: str
    choices: tuple[str, ...] = ()
    default: str | None = None
    key: str | None = None
    """Of the ship file, where that gives the default."""
    doors: tuple[str, ...] = ()
    """It is closed while all of these are secured."""
    signal: str | None = None
    unit: str = ""
    step: float = 1.0
    remedy: str | None = None

    @property
    def is_entered(self) -> bool:
        """Whether, on watch, an officer says what it is."""
        return not self.doors and self.signal is None

    def checked(self, name: str, given: object) -> str | float:
        text = str(given).strip()
        if self.signal is None:
            if (choice := {each.casefold(): each for each in self.choices}.get(text.casefold())) is None:
                raise InputError(f"{name}: expected one of {', '.join(self.choices)}; found {text!r}")
            return choice
        kind = kind_of(self.signal)
        most = kind.highest / kind.factor(self.unit)
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not 0 <= value <= most:
            raise InputError(f"{name}: expected 0 to {most:.0f} {self.unit}; found {text!r}")
        return value


@dataclass(frozen=True)
class Shown:
    """A circumstance in an assessment."""

    title: str
    value: Value
    text: str
    choices: tuple[str, ...]
    """What an officer can enter; none where her sensors decide."""


def declared_by(ship: Ship, *, even_if_moot: bool = False) -> dict[str, Declared]:
    """One is moot where her figures show that no criterion can rest on it. Raises InputError."""
    return {
        name: _declared(ship, rule_set, each)
        for rule_set in named(ship.ship.rules)
        for name, each in rule_set.stability_circumstances.items()
        if even_if_moot or not _is_moot(ship, rule_set, each)
    }


def checked(declared: Mapping[str, Declared], name: str, given: object) -> str | float:
    if name not in declared:
        raise InputError(f"she has no circumstance '{name}'; {suggestion(name, declared)}")
    return declared[name].checked(name, given)


def shown(declared: Mapping[str, Declared], given: Mapping[str, Value]) -> dict[str, Shown]:
    found = {}
    for name, each in declared.items():
        value = given.get(name, each.default)
        if value is None:
            text = words.UNKNOWN if name in given else "not measured" if each.signal else rule_words.NOT_GIVEN
        else:
            text = value if isinstance(value, str) else words.amount(value, each.unit)
        found[name] = Shown(each.title, value, text, each.choices if each.is_entered else ())
    return found


def _is_moot(ship: Ship, rule_set: RuleSet, circumstance: Circumstance) -> bool:
    for key, wanted in circumstance.when.items():
        given = ship.ship.carries if key == "carries" else figure(ship.rules, rule_set.name, key)
        if given is not None and not is_among(given, wanted):
            return True
    return False


def _declared(ship: Ship, rule_set: RuleSet, circumstance: Circumstance) -> Declared:
    if circumstance.figure is None:
        return Declared(**circumstance.model_dump(exclude={"figure", "doors", "when"}))
    key, given = f"rules.{rule_set.name}.{circumstance.figure}", figure(ship.rules, rule_set.name, circumstance.figure)
    if circumstance.doors is None:
        choices = tuple(map(str, rule_set.figures[circumstance.figure].choices))
        return Declared(circumstance.title, choices, None if given is None else str(given), key)
    ids = [door.id for door in ship.doors]
    for stray in (door_id for door_id in given or () if door_id not in ids):
        raise InputError(f"{key}: no '{stray}' among the doors; {suggestion(stray, ids)}")
    of_kind = tuple(door.id for door in ship.doors if door.kind == circumstance.doors)
    doors = of_kind if given is None else given
    return Declared(circumstance.title, (CLOSED, OPEN), CLOSED, doors=doors, remedy=circumstance.remedy)
