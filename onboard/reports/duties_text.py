"""Duties and defects for the terminal."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from rich.console import Console, ConsoleOptions, RenderableType, RenderResult, group
from rich.table import Table
from rich.text import Text

from config import state_words
from onboard.reports import console

Part = Mapping[str, Any]

_WIDE = 110
_FLAGS = {
    "checklist": "--all-items",
    "scenario": "--scenario",
    "participants": "--all-crew, or --with for each person",
    "certificate_expires": "--expires",
    "anniversary": "--anniversary, if it was held before its window",
    "defects": "--no-defects, or --defect for each",
    "fields": "--field ID=VALUE for each field",
}


@group()
def duties_report(document: Part) -> Iterator[RenderableType]:
    duties = document["duties"]
    yield DutiesTable(duties) if duties else "No duties: ship.rules names no operating rule set."
    if document["defects"]:
        yield ""
        yield defects_table(document["defects"])
    for duty_id, reason in document["exempt"].items():
        yield console.text(f"Exempt from {duty_id}: {reason}")
    for edition in dict.fromkeys(duty["edition"] for duty in duties if duty["edition"]):
        yield console.text(f"Edition: {edition}")
    if any(duty["lacks_interval"] for duty in duties):
        yield console.text("Where the rule gives no interval, set one under [duties.every] in the ship file.")
    if any(duty["status"] == "never-done" for duty in duties):
        yield console.text("Give the last date of each under [duties.last_done], or with `onboard duty done`.")


class DutiesTable:
    """An id is to be typed, so it is never broken. A narrow terminal loses the last date and the clause instead."""

    def __init__(self, duties: Iterable[Part]) -> None:
        self._rows = [self._row(duty) for duty in state_words.soonest_first(duties)]

    def __rich_console__(self, _: Console, options: ConsoleOptions) -> RenderResult:
        headings = ["Duty", "Status", "Last done", "Due", "Schedule", "Clause"]
        if options.max_width < _WIDE:
            headings = [heading for heading in headings if heading not in ("Last done", "Clause")]
        table = console.table(*headings, right=("Last done", "Due"))
        table.columns[0].no_wrap = table.columns[1].no_wrap = True
        for row in self._rows:
            console.add_row(table, *(row[heading] for heading in headings))
        yield table

    @staticmethod
    def _row(duty: Part) -> dict[str, str | Text]:
        target = duty["target"] and f"target {duty['target']}"
        schedule = "; ".join(filter(None, [duty["schedule"], target, duty["note"]]))
        return {
            "Duty": duty["id"],
            "Status": console.status(duty["status"]),
            "Last done": duty["last_done"] or "",
            "Due": duty["due"] or "",
            "Schedule": f"{duty['person']}, {schedule}" if duty["person"] else schedule,
            "Clause": duty["clause"],
        }


def defects_table(defects: Iterable[Part]) -> Table:
    table = console.table("Open defect", "Since", "Found at", "What", right=("Since",))
    for defect in defects:
        console.add_row(table, defect["id"], defect["opened"][:10], defect["duty"] or "", defect["text"] or "")
    return table


@group()
def duty_sheet(document: Part) -> Iterator[RenderableType]:
    """One duty, with what its record takes."""
    duty = document["duties"][0]
    yield console.text(duty["name"], "bold")
    yield DutiesTable(document["duties"])
    seen = duty["seen"] or [False] * len(duty["checklist"])
    for number, (item, is_seen) in enumerate(zip(duty["checklist"], seen, strict=True), start=1):
        yield console.text(f"{number:>2}. {item}{' (seen worked today)' if is_seen else ''}")
    yield console.figures(
        *(("Recent scenario", scenario) for scenario in duty["scenarios"]),
        *(("" if place else "Its record takes", _FLAGS[asked]) for place, asked in enumerate(duty["asks"])),
        *((each["id"], f"{each['name']}: {each['takes']}") for each in duty["fields"]),
        *([("Edition", duty["edition"])] if duty["edition"] else ()),
        *(("May be extended", f"--ground {ground}") for ground in duty["extensions"]),
    )
