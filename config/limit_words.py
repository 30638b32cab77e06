"""Watched limits in words, the same in an alert, on the bridge, in `onboard status` and on paper."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

Part = Mapping[str, Any]

SIGNS = {"at-most": "≤", "below": "<", "at-least": "≥", "above": ">"}
_STANDINGS = ("fail", "not-assessed", "pass", "not-applicable", "not-measured")


def figure(value: float, unit: str) -> str:
    """With as many decimals as it is judged to, so that one beyond its limit never reads as equal to it."""
    return f"{round(value, 4):z.10g} {'°C' if unit == 'C' else unit}".rstrip()


def title(limit: Part) -> str:
    return f"{limit['name']} ({limit['place']})" if limit["place"] else str(limit["name"])


def bound(limit: Part) -> str:
    """What keeps her within it. Nothing for a contact."""
    if not limit["bound"]:
        return ""
    if limit["limit"] is None:
        return "not given"
    said = f"{SIGNS[limit['bound']]} {figure(limit['limit'], limit['unit'])}"
    if limit["rule_limit"] is None:
        return said
    return f"{said} by her certificate, in place of the rule's {figure(limit['rule_limit'], limit['unit'])}"


def finding(limit: Part) -> str:
    against = f"limit {said}" if limit["limit"] is not None and (said := bound(limit)) else ""
    return "; ".join(filter(None, (limit["found"], against, limit["reason"])))


def set_up(limit: Part) -> str:
    """Whether it can be judged at all, whatever the signals read."""
    if limit["exempt"]:
        return f"Exempt by the ship file: {limit['exempt']}"
    return f"NOT ASSESSED: {limit['reason']}" if limit["reason"] else "Measured"


def standing(limit: Part) -> str:
    """Its status, but for telling one that she does not measure from one whose signal is lost."""
    return "not-measured" if limit["status"] == "not-assessed" and not limit["watched"] else str(limit["status"])


def worst_first(limits: Iterable[Part]) -> list[Part]:
    return sorted(limits, key=lambda limit: _STANDINGS.index(standing(limit)))


def tally(limits: Iterable[Part]) -> str:
    counts = Counter(map(standing, limits))
    return ", ".join(f"{counts[each]} {each.replace('-', ' ')}" for each in _STANDINGS if counts[each])


def editions(limits: Iterable[Part]) -> list[str]:
    """Each text once, after the rule sets that are taken from it."""
    by_edition: dict[str, dict[str, None]] = {}
    for limit in (each for each in limits if each["rule_set"]):
        by_edition.setdefault(limit["edition"], {})[limit["rule_set"]] = None
    return [f"{', '.join(names)}: {edition}" for edition, names in by_edition.items()]
