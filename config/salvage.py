"""Sets aside the faulty parts of a ship file, so that the rest of it can be checked in the same run."""

import copy
import re
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError

from config.schema import problems
from config.ship import Ship

_MOST_ROUNDS = 8
_ALL_OR_NOTHING = ("hull", "booklet")  # Read with a default in place of a key, they would seem wrong throughout.


@dataclass
class Salvage:
    ship: Ship | None = None
    """What is left of her, which is fit only to be checked further."""
    problems: list[str] = field(default_factory=list)
    sections: set[str] = field(default_factory=set)
    """Those of which something was set aside."""
    ids: set[str] = field(default_factory=set)

    def follows_from_a_loss(self, problem: str) -> bool:
        """Whether it may be true only of what is left."""
        if any(re.search(rf"no [a-z ]*'{re.escape(each)}'", problem) for each in self.ids):
            return True
        if "ship.rules" in self.sections and re.search(r"ship\.rules|^(duties|limits)\.|no limit", problem):
            return True
        if self.sections & {"limits", "rules", "duties"} and re.search(r"^(duties|limits)\.|no limit", problem):
            return True
        return bool(self.sections & set(_ALL_OR_NOTHING)) and problem.startswith(("expected [hull]", "layouts["))


def salvaged(given: dict[str, Any]) -> Salvage:
    found, left = Salvage(), copy.deepcopy(given)
    for _ in range(_MOST_ROUNDS):
        try:
            found.ship = Ship.model_validate(left)
            break
        except ValidationError as error:
            # A table's own checks run only once its keys are right, so a later round can find more.
            news = problems(error, Ship, left)
            found.problems += [each for each in news if not found.sections & {re.split(r"[.\[:]", each)[0]}]
            if not _set_aside(error, news, left, found):
                break
    found.problems = [each for each in found.problems if not _is_only_misspelt(each, found.problems)]
    return found


def _is_only_misspelt(problem: str, others: list[str]) -> bool:
    table, dot, key = problem.partition(": missing; ")[0].rpartition(".")
    pattern = re.compile(rf"{re.escape(table + dot)}[^.]+: unknown key; did you mean '{re.escape(key)}'\?")
    return ": missing; " in problem and any(map(pattern.fullmatch, others))


def _set_aside(error: ValidationError, said: list[str], left: dict[str, Any], found: Salvage) -> bool:
    """Whether anything could be."""
    doomed: list[tuple[Any, Any]] = []
    is_changed = False
    for detail in sorted(error.errors(), key=lambda each: each["type"] != "extra_forbidden"):
        steps = _steps(detail["loc"], left)
        if not steps or (detail["type"] == "missing" and steps[-1][1] == detail["loc"][-1]):
            continue  # A misspelt key has been given its right name.
        if detail["type"] == "too_short" and steps[-1][0][steps[-1][1]] and error.error_count() > 1:
            continue
        if detail["type"] == "extra_forbidden" and _renamed(*steps[-1], said):
            is_changed = True
            continue
        section = str(steps[0][1])
        if section == "ship" and detail["type"] == "float_type" and re.fullmatch(r"\d+\.?\d*", str(detail["input"])):
            left["ship"][steps[-1][1]], is_changed = float(detail["input"]), True  # Her tables need her dimensions.
            continue
        items = [step for step in steps if isinstance(step[1], int) and isinstance(step[0][step[1]], dict)]
        if detail["type"] == "extra_forbidden" and section not in (*_ALL_OR_NOTHING, "layouts"):
            holder, key = steps[-1]
        elif section in (*_ALL_OR_NOTHING, "lightship"):
            holder, key = steps[0]
        else:
            holder, key = items[-1] if items else steps[:2][-1]
            if isinstance(holder[key], dict):
                found.ids.add(str(holder[key].get("id")))
        if (section, key) == ("ship", "rules"):
            found.sections.add("ship.rules")
        found.sections.add(section)
        doomed.append((holder, key))
    for holder, key in sorted({(id(each[0]), each[1]): each for each in doomed}.values(), key=_last_first):
        del holder[key]
    if "lightship" not in left:  # Nothing else depends on it.
        left["lightship"], is_changed = {"mass_t": 1.0, "lcg_m": 0.0, "tcg_m": 0.0, "vcg_m": 0.0}, True
    if left.setdefault("format", 1) == 1 and any(each["loc"] == ("format",) for each in error.errors()):
        is_changed = True
    return is_changed or bool(doomed)


def _last_first(step: tuple[Any, Any]) -> int:
    return -step[1] if isinstance(step[1], int) else 0


def _steps(location: tuple[int | str, ...], given: Any) -> list[tuple[Any, Any]]:
    """The holder and key of each value on the way, as far as the file has them."""
    steps = []
    for part in location:
        if part in (given if isinstance(given, dict) else range(len(given)) if isinstance(given, list) else ()):
            steps.append((given, part))
            given = given[part]
    return steps


def _renamed(holder: dict[str, Any], key: str, said: list[str]) -> bool:
    """To the key that its message suggests, unless that is there too."""
    pattern = re.compile(rf"(?:^|\.){re.escape(str(key))}: unknown key; did you mean '(.*)'\?$")
    meant = next((found[1] for each in said if (found := pattern.search(each))), None)
    if meant is None or meant in holder:
        return False
    holder[meant] = holder.pop(key)
    return True
