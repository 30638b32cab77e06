"""The fleet's standing and a ship's persons on board, for the terminal."""

from collections.abc import Iterator, Mapping
from typing import Any

from rich.console import RenderableType, group
from rich.text import Text

from config import words
from onboard.reports import console
from onboard.reports.gaps.gap import length

_WHERE = {True: "at sea", False: "in harbour", None: words.UNKNOWN}
_BASIS = {"signed": "the departure check that the master signed", "entered": "the loading as entered, NOT SIGNED"}
_SOURCE = {"copy": "in the copy", "report": "by her signed report; the copy does not show it"}


@group()
def fleet_report(fleet: Mapping[str, Any]) -> Iterator[RenderableType]:
    table = console.table(
        "Id", "Ship", "Copy", "Entries", "Behind", "Heard", "Where", "Persons", right=("Entries", "Behind", "Persons")
    )
    for ship in fleet["ships"]:
        persons = ship["persons"]
        held = map(_number, (ship["last_seq"], ship["behind"]))
        where = _WHERE[persons["at_sea"]]
        console.add_row(
            table, ship["id"], _name(ship), _status(ship), *held, _heard(ship), where, _number(persons["total"])
        )
    yield table if fleet["ships"] else "No ship has been pinned or heard."
    for ship in fleet["ships"]:
        yield from (console.text(f"{ship['id']}: {trouble}") for trouble in _troubles(ship))
    if fleet["key"]:
        yield f"The station's key is {fleet['key']}."


@group()
def persons_report(ship: Mapping[str, Any]) -> Iterator[RenderableType]:
    persons = ship["persons"]
    total = _number(persons["total"]).upper()
    when = "" if persons["total"] is None else f", as last heard {_heard(ship)}"
    yield console.text(f"{_name(ship)} ({ship['id']}): persons on board {total}{when}", "bold")
    if persons["remark"]:
        yield console.text(persons["remark"])
    care = persons["special_care"]
    rows: list[tuple[str, str | Text]] = [
        ("Passengers", _number(persons["passengers"])),
        ("Crew", _number(persons["crew"])),
        ("Special care", words.UNKNOWN if care is None else care or "none recorded"),
    ]
    if persons["basis"]:
        entry = f"entry {persons['seq']}, {_SOURCE[persons['source']]}"
        rows.append(("Counted", f"{words.moment(persons['time'])} UTC, in {_BASIS[persons['basis']]}: {entry}"))
    at = f", at {words.moment(ship['heard_at'])} UTC. Nothing later is known" if ship["heard_at"] else ""
    rows += [
        ("Where", ". ".join(filter(None, (_WHERE[persons["at_sea"]], persons["voyage"])))),
        ("Heard", f"{_heard(ship)}{at}"),
        ("Copy", _status(ship)),
    ]
    yield console.figures(*rows)
    yield from map(console.text, _troubles(ship))


def _troubles(ship: Mapping[str, Any]) -> Iterator[str]:
    for finding in ship["findings"]:
        yield f"MISMATCH, found {words.moment(finding['time'])} UTC. {finding['text']}"
    if stranger := ship["stranger"]:
        when = words.moment(stranger["time"])
        yield f"At {when} UTC a report as {stranger['name']} came with ANOTHER KEY, {stranger['key']}."
    if ship["findings"] or ship["status"] == "other-key":
        yield f"Her pinned key is {ship['key']}. Ask her master why before `onboard shore accept`."
    if ship["fault"]:
        yield f"FAULT ASHORE: {ship['fault']}"


def _name(ship: Mapping[str, Any]) -> str:
    mark = "" if ship["origin"] in (None, "real") else f" {ship['origin'].upper()}"
    return f"{ship['name'] or words.UNKNOWN}{mark}"


def _status(ship: Mapping[str, Any]) -> Text:
    styles = {"complete": "green", "behind": "yellow"}
    return console.text(words.verdict(ship["status"]), styles.get(ship["status"], "bold red"))


def _heard(ship: Mapping[str, Any]) -> str:
    return "never" if ship["status"] == "never-heard" else f"{length(ship['age_s'])} ago"


def _number(value: int | None) -> str:
    return words.UNKNOWN if value is None else str(value)
