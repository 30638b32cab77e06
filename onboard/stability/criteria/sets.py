"""Makes her rules from the sets in `config/rules` that she names, and the formulas that those name."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Any

from config.rule_sets import RuleSet, figure, named
from config.set_stability import Requirement, When, is_among
from config.ship import Ship
from onboard.stability.case import Case
from onboard.stability.criteria import limit_curve, ship_limits
from onboard.stability.criteria.criterion import Rule
from onboard.stability.criteria.ship_limits import OWN_LIMITS
from onboard.stability.unknown import NotAssessedError

Rules = Sequence[tuple[str, Rule]]
"""Each with the name of its set."""


def stability_sets(ship: Ship) -> list[RuleSet]:
    return [each for each in named(ship.ship.rules) if each.criteria]


def editions_of(ship: Ship) -> dict[str, str]:
    return {each.name: each.edition for each in named(ship.ship.rules)} | {OWN_LIMITS: "her own limits"}


def rules_of(ship: Ship) -> Rules:
    """Those of her sets, then her own limits."""
    by_limit = limit_curve.stands_for_curves(ship)
    kept = [(name, rule) for name, rule in _asked_for(ship) if not (by_limit and rule.needs_gz)]
    return [*kept, *((OWN_LIMITS, rule) for rule in ship_limits.RULES)]


def cautions_of(ship: Ship) -> list[str]:
    """What a pass does not cover, whatever her loading."""
    by_gz = dict.fromkeys(name for name, rule in _asked_for(ship) if rule.needs_gz)
    return [*(each.caution for each in stability_sets(ship) if each.caution), *limit_curve.cautions(ship, by_gz)]


def remarks_on(case: Case) -> Iterator[str]:
    for rule_set in stability_sets(case.ship):
        with suppress(NotAssessedError):  # A criterion names the figure that is lacking.
            yield from formula(rule_set.remarks)(case) if rule_set.remarks else ()


def formula(name: str) -> Any:
    module, _, member = name.rpartition(".")
    return getattr(import_module(f"{__package__}.{module}"), member)


def _asked_for(ship: Ship) -> Rules:
    return [(each.name, _rule(ship, each, asked)) for each in stability_sets(ship) for asked in each.criteria]


def _rule(ship: Ship, rule_set: RuleSet, asked: Requirement) -> Rule:
    rule: Rule = formula(asked.formula)
    rule = replace(rule, id=asked.id, title=asked.title or rule.title, clause=asked.clause or rule.clause)
    if asked.when:
        rule = replace(rule, applies=partial(_applies, rule_set, asked.when))
    if asked.limit is not None:
        rule = rule.held_to(asked.limit)
    certified = figure(ship.rules, rule_set.name, f"certificate.{asked.id}") if asked.overridable else None
    return rule if certified is None else rule.held_to(certified, by_certificate=True)


def _applies(rule_set: RuleSet, when: When, case: Case) -> bool:
    """One term that is not so settles it, though another is unknown."""
    lacks = []
    for key, wanted in when.items():
        try:
            if not is_among(_term(rule_set, key, case), wanted):
                return False
        except NotAssessedError as lack:
            lacks.append(lack)
    if lacks:
        raise lacks[0]
    return True


def _term(rule_set: RuleSet, key: str, case: Case) -> object:
    if key == "carries":
        return case.ship.ship.carries
    if key in rule_set.stability_circumstances:
        return case.known_circumstance(key)
    return case.figure(f"{rule_set.name}.{key}")
