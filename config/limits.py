"""The watched limits that her rule sets and her own file give one ship, each with its figure."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, get_args

from config import rule_sets
from config.errors import suggestion
from config.rule_sets import RuleSet
from config.ship import Ship
from config.ship_limits import ANY, Priority, SetLimit
from config.signals import is_standard
from config.wiring import feeds_of

OPERATOR = "The operator's own limit"


@dataclass(frozen=True)
class HerLimit:
    rule: SetLimit
    rule_set: str | None
    edition: str
    threshold: float | None
    figures: dict[str, Any]
    """Those of its rule set."""
    missing: tuple[str, ...] = ()
    """The keys of the ship file that it needs and does not find."""
    overrides: float | None = None
    """The rule's threshold, where her certificate gives another."""
    exempt: str | None = None


def catalogue(rule_set: RuleSet) -> list[SetLimit]:
    return [SetLimit.model_validate(each) for each in rule_set.part("limits") or ()]


def limits_of(ship: Ship) -> list[HerLimit]:
    """One that two of her sets ask for is kept once, as the stricter gives it."""
    by_id: dict[str, list[HerLimit]] = {}
    for limit in (*_by_rule(ship), *_her_own(ship)):
        by_id.setdefault(limit.rule.id, []).append(limit)
    return [replace(min(alike, key=_laxity), exempt=ship.limits.exempt.get(key)) for key, alike in by_id.items()]


def circumstances_of(ship: Ship) -> dict[str, str]:
    """Their names in words, by id."""
    by_rule = (each.part("circumstances") or {} for each in rule_sets.named(ship.ship.rules))
    return {key: name for names in (*by_rule, ship.limits.circumstances) for key, name in names.items()}


def place_in(signal: str, pattern: str) -> str | None:
    """The id for which the pattern's star stands in this signal, if it fits."""
    before, star, after = pattern.partition(ANY)
    place = signal.removeprefix(before).removesuffix(after)
    return place if star and place and "." not in place and signal == before + place + after else None


def unread_problem(ship: Ship, signal: str) -> str | None:
    """A misspelt or stray signal would be wired, and look as if it were watched."""
    if is_standard(signal):
        return None
    own = [each.signal for each in ship.limits.own] + [f"mode.{each}" for each in ship.limits.circumstances]
    hers = [*own, *(name for each in rule_sets.named(ship.ship.rules) for name in _signals_of(each))]
    if _is_among(signal, hers):
        return None
    if others := [name for name, each in rule_sets.rule_sets().items() if _is_among(signal, _signals_of(each))]:
        return f"no limit of hers reads '{signal}'; expected {' or '.join(others)} in ship.rules, or one in limits.own"
    place = signal.split(".")[1]
    near = suggestion(signal, [name.replace(ANY, place) for name in (*hers, "mode.sea")])
    return f"unknown signal '{signal}', which no limit in limits.own reads; {near}"


def limit_problems(ship: Ship) -> Iterator[str]:
    """What is wrong with the watched limits under `[limits]`."""
    by_rule = {each.rule.id for each in _by_rule(ship)}
    counts = Counter([*by_rule, *(each.id for each in ship.limits.own)])
    yield from (f"limits.own[{key}].id: it is taken; expected each id once" for key in counts if counts[key] > 1)
    for key in ship.limits.exempt.keys() - counts.keys():
        if key not in (placed := _placed_ids(ship)):
            yield f"limits.exempt.{key}: she has no such limit; {suggestion(key, sorted({*counts, *placed}))}"
    for each in (each for each in limits_of(ship) if each.overrides is not None):
        if each.threshold is not None and (kind := each.rule.kind) and (fault := kind.fault(each.threshold)):
            yield f"rules.{each.rule_set}.certificate.{each.rule.id}: {fault}, which its signal can read"
    known = circumstances_of(ship)
    for rule_set in rule_sets.named(ship.ship.rules):
        for key in ship.limits.circumstances.keys() & rule_set.stability_circumstances.keys():
            yield f"limits.circumstances.{key}: the set {rule_set.name} has one of that id; expected another"
    for own in (each for each in ship.limits.own if each.during and each.during not in known):
        near = suggestion(str(own.during), known)
        yield f"limits.own[{own.id}].during: no '{own.during}' in her rule sets or limits.circumstances; {near}"


def _laxity(limit: HerLimit) -> tuple[bool, float, int]:
    threshold = (limit.threshold or 0.0) * (1 if limit.rule.below is None else -1)
    return bool(limit.missing), threshold, get_args(Priority).index(limit.rule.priority)


def _placed_ids(ship: Ship) -> set[str]:
    """LIMIT.ID, for each id that a limit's star can stand for."""
    signals = {*(feed.signal for feed in feeds_of(ship)), *(f"tank.{tank.id}.fill" for tank in ship.tanks)}
    rules = (each.rule for each in limits_of(ship))
    return {f"{rule.id}.{at}" for rule in rules for signal in signals if (at := place_in(signal, rule.signal or ""))}


def _signals_of(rule_set: RuleSet) -> list[str]:
    signals = [each["signal"] for each in rule_set.part("limits") or () if "signal" in each]
    return signals + [f"mode.{each}" for each in rule_set.part("circumstances") or ()]


def _is_among(signal: str, patterns: list[str]) -> bool:
    return any(signal == pattern or place_in(signal, pattern) for pattern in patterns)


def _by_rule(ship: Ship) -> Iterator[HerLimit]:
    for rule_set in rule_sets.named(ship.ship.rules):
        figures = dict(getattr(ship.rules, rule_set.name))
        for rule in catalogue(rule_set):
            if rule.carries in (None, ship.ship.carries):
                yield _resolved(rule, rule_set, figures)


def _resolved(rule: SetLimit, rule_set: RuleSet, figures: dict[str, Any]) -> HerLimit:
    given, overrides = rule.threshold, None
    needs = (given, *rule.needs) if isinstance(given, str) else rule.needs
    if isinstance(given, str):
        threshold = None if figures[given] is None else round(figures[given] * rule.times, 6)
    elif (threshold := getattr(figures.get("certificate"), rule.id, None)) is None:
        threshold = given
    else:
        overrides = given
    missing = tuple(f"rules.{rule_set.name}.{key}" for key in needs if figures[key] in (None, ()))
    return HerLimit(rule, rule_set.name, rule_set.edition, threshold, figures, missing, overrides)


def _her_own(ship: Ship) -> Iterator[HerLimit]:
    for own in ship.limits.own:
        rule = SetLimit.model_validate(own.model_dump(exclude_unset=True))
        yield HerLimit(rule, None, OPERATOR, own.below if own.above is None else own.above, {})
