"""The rule sets that `ship.rules` can name, found in `rules/`. There is no list of them to edit.

The set NAME is the file `NAME.toml`, or the files of the folder `NAME/`, and any of `stability-NAME.toml`,
`limits-NAME.toml` and `duties-NAME.toml`. They are read as one: lists are joined, and tables merged.
`rules/README.md` explains the keys.
"""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import TYPE_CHECKING, Any

from pydantic import ConfigDict, Field

from config.errors import suggestion
from config.figures import Figure, fields_for, model_of
from config.schema import Model, NotNegative
from config.set_stability import Circumstance, Requirement, Variant

_FILE = re.compile(r"(?:(?:stability|limits|duties)-)?(?P<name>.+)\.toml")


class RuleSet(Model):
    """Its other parts, such as `duties`, are kept as they were written, for `part`."""

    model_config = ConfigDict(extra="allow", frozen=True)

    name: str
    edition: str
    figures: dict[str, Figure] = Field(default_factory=dict)
    criteria: tuple[Requirement, ...] = ()
    variants: tuple[Variant, ...] = ()
    stability_circumstances: dict[str, Circumstance] = Field(default_factory=dict)
    caution: str | None = None
    """What a pass of its stability criteria does not cover."""
    remarks: str | None = None
    """The formula for cautions that depend on the ship or her loading."""
    wind_pressure: str | None = None
    """The formula that takes the place of the weather criterion's own."""
    water_density_t_m3: float | None = None
    """Of the water that its ships are taken to float in, where none is given."""

    def part(self, key: str) -> Any:
        """None if it has no such part."""
        return (self.model_extra or {}).get(key)


def read_rule_sets(folder: Traversable) -> dict[str, RuleSet]:
    merged: dict[str, dict[str, Any]] = {}
    for name, file in _files(folder):
        whole = merged.setdefault(name, {"name": name})
        for key, part in tomllib.loads(file.read_text(encoding="utf-8")).items():
            whole[key] = _joined(whole[key], part, f"{file.name}: {key}") if key in whole else part
    for whole in (each for each in merged.values() if "extends" in each):
        for key, part in merged[whole.pop("extends")].items():
            if key != "name":
                whole[key] = _joined(part, whole[key], f"{whole['name']}: {key}") if key in whole else part
    return {name: RuleSet.model_validate(merged[name]) for name in sorted(merged)}


@cache
def rule_sets() -> Mapping[str, RuleSet]:
    return read_rule_sets(files("config") / "rules")


def named(names: Iterable[str]) -> list[RuleSet]:
    """The sets of `ship.rules`, each once, in her order."""
    return [rule_sets()[name] for name in dict.fromkeys(names)]


def known_rule_set(name: str) -> str:
    if name not in rule_sets():
        raise ValueError(f"unknown rule set '{name}'; {suggestion(name, rule_sets())}")
    return name


def _files(folder: Traversable) -> Iterator[tuple[str, Traversable]]:
    for entry in sorted(folder.iterdir(), key=lambda each: each.name):
        if entry.is_dir():
            yield from ((entry.name, file) for _, file in _files(entry))
        elif found := _FILE.fullmatch(entry.name):
            yield found["name"], entry


def _joined(earlier: Any, later: Any, where: str) -> Any:
    if isinstance(earlier, list):
        return earlier + later
    if isinstance(earlier, dict) and not earlier.keys() & later.keys():
        return earlier | later
    if earlier != later:
        raise ValueError(f"{where}: another file of this rule set gives it otherwise")
    return earlier


def _table_of(rule_set: RuleSet) -> Any:
    fields = fields_for(rule_set.name, rule_set.figures)
    thresholds = {each["id"]: each.get("above", each.get("below")) for each in rule_set.part("limits") or ()}
    watched = [key for key, threshold in thresholds.items() if isinstance(threshold, int | float)]
    if rule_set.criteria or watched:
        ids = (*(each.id for each in rule_set.criteria if each.overridable), *watched)
        limits = model_of(f"{rule_set.name}-certificate", dict.fromkeys(ids, (NotNegative | None, None)))
        about = "Limits that her certificate sets in place of the rule's, by criterion or watched limit."
        fields["certificate"] = (limits, Field(default_factory=limits, description=about))
    table = model_of(rule_set.name, fields)
    return table, Field(default_factory=table, description=rule_set.edition)


if TYPE_CHECKING:
    SetFigures = Model
else:
    SetFigures = model_of("set-figures", {name: _table_of(each) for name, each in rule_sets().items()})
    """`[rules]` of the ship file: a table for each set."""


def figure(figures: SetFigures, rule_set: str, key: str) -> Any:
    """What she gives as `rules.RULE_SET.KEY`, or else its default; None if there is neither. KEY may have dots."""
    found = getattr(figures, rule_set)
    for part in key.split("."):
        found = None if found is None else getattr(found, part)
    return found


def lacking(figures: SetFigures, rule_set: RuleSet) -> list[str]:
    """The keys of the set's own that every ship of it needs, and that she does not give."""
    needed = (key for key, each in rule_set.figures.items() if each.is_needed)
    return [f"rules.{rule_set.name}.{key}" for key in needed if figure(figures, rule_set.name, key) is None]


def check_named(figures: SetFigures, names: Iterable[str]) -> None:
    """Figures for a set that is not switched on would look as if they were checked."""
    if stray := sorted(figures.model_fields_set - set(names)):
        raise ValueError(f"rules.{stray[0]}: expected '{stray[0]}' in ship.rules, or nothing is checked by it")
