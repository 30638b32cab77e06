"""What the watched limits say in the departure check. Each is judged as it would be once she has sailed."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from config import limit_words, words
from onboard.stability.criteria.criterion import Status
from onboard.watch.circumstances import NO

Part = Mapping[str, Any]

_MOST_NAMED = 4


def limit_remarks(watch: Part) -> Iterator[tuple[Status, str]]:
    """Nothing where she measures no limit that binds her: the item is then left out, and never passes for them."""
    binding = [each for each in _in_force(watch) if each["priority"] != "caution"]
    statuses: tuple[tuple[Status, str], ...] = (("fail", "Beyond its limit"), ("not-assessed", "Not assessed"))
    for status, opening in statuses:
        if found := [each for each in binding if each["on_sailing"] == status]:
            yield status, f"{opening}: {_told(found)}."
    if binding and (idle := _unmeasured(watch)):
        yield "pass", f"{len(idle)} limits are NOT measured." if idle[1:] else "One limit is NOT measured."
    if within := [each for each in binding if each["on_sailing"] == "pass"]:
        yield "pass", f"Measured and within their limits: {len(within)}."
    if overridden := [each for each in within if each["rule_limit"] is not None]:
        yield "pass", f"{_told(overridden)}."
    if editions := limit_words.editions(binding):
        yield "pass", f"By {'. '.join(editions)}."


def limit_cautions(watch: Part) -> list[str]:
    """They do not stand in the way of READY."""
    cautions = []
    if idle := _unmeasured(watch):
        names = words.few(dict.fromkeys(limit_words.title(each) for each in idle), _MOST_NAMED)
        cautions.append(f"NOT measured, so not checked: {names}.")
    if exempt := [limit_words.title(each) for each in watch["limits"] if each["exempt"]]:
        cautions.append(f"Exempt by the ship file, so not checked: {words.few(exempt, _MOST_NAMED)}.")
    for each in (each for each in watch["circumstances"].values() if (each["value"], each["basis"]) == (NO, "officer")):
        since = words.moment(each["since"])
        cautions.append(
            f"'{each['title']}' is no, by an officer's entry of {since} UTC, so its limits are not checked."
        )
    if advice := [each for each in _in_force(watch) if each["priority"] == "caution" and each["on_sailing"] != "pass"]:
        cautions.append(f"Advice: {_told(advice)}.")
    return cautions


def _unmeasured(watch: Part) -> list[Part]:
    return [each for each in watch["limits"] if limit_words.standing(each) == "not-measured"]


def _in_force(watch: Part) -> list[Part]:
    return [each for each in watch["limits"] if each["watched"] and each["on_sailing"] != "not-applicable"]


def _told(limits: Sequence[Part]) -> str:
    return words.few((f"{limit_words.title(each)} [{limit_words.finding(each)}]" for each in limits), _MOST_NAMED)
