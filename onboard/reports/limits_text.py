"""Watched limits for the terminal: as they stand in `onboard status`, and as `onboard check` finds them set up."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rich.console import RenderableType

from config import limit_words, rule_words
from onboard.reports import console

Part = Mapping[str, Any]


def limits_standing(state: Part) -> Iterator[RenderableType]:
    """An older daemon's state has none."""
    if circumstances := state.get("circumstances"):
        yield from ("", console.text("Circumstances", "bold"))
        yield from (console.text(f"{rule_words.circumstance(each)}.") for each in circumstances.values())
    if not (limits := limit_words.worst_first(state.get("limits", ()))):
        return
    yield from ("", console.text(f"Watched limits: {limit_words.tally(limits)}", "bold"))
    if measured := [each for each in limits if limit_words.standing(each) != "not-measured"]:
        table = console.table("Limit", "Result", "Found")
        for each in measured:
            found = f"{limit_words.finding(each)} [{each['clause']}]"
            console.add_row(table, limit_words.title(each), console.status(each["status"]), found)
        yield table
    if idle := [limit_words.title(each) for each in limits if each not in measured]:
        yield console.text(f"NOT ASSESSED, since not measured: {', '.join(idle)}. `onboard check` says why.", "yellow")
    yield from map(console.text, limit_words.editions(limits))


def limits_set_up(limits: Sequence[Part]) -> Iterator[RenderableType]:
    if not limits:
        return
    table = console.table("Watched limit", "Limit", "Set up", "Clause")
    table.columns[0].no_wrap = True
    for each in sorted(limits, key=lambda each: not each["watched"]):
        set_up = console.text(limit_words.set_up(each), "yellow" if each["reason"] else "green")
        console.add_row(table, each["id"], limit_words.bound(each), set_up, each["clause"])
    yield from ("", table)
    yield from map(console.text, limit_words.editions(limits))
