"""`onboard duty`: one duty's sheet, its record, its extension, and closing a defect."""

from datetime import UTC, date, datetime
from pathlib import Path
from typing import Annotated, Any

import typer

from config.errors import InputError
from onboard.cli import shared
from onboard.cli.duties import schedule_of
from onboard.cli.filing import signed_by
from onboard.cli.shared import Data, Json, day_option

app = typer.Typer(no_args_is_help=True, help="Record a drill, inspection or survey, and close defects.")

DutyId = Annotated[str, typer.Argument(metavar="DUTY", help="Its id, as `onboard duties` lists it.")]
Author = Annotated[str, typer.Option("--author", metavar="NAME", help="Who makes this record.")]
Sign = Annotated[bool, typer.Option("--sign", help="Sign it. The author's PIN is asked for.")]
ShipFile = Annotated[
    Path | None, typer.Option("--ship", metavar="SHIP", help="The ship file; by default, the daemon's last.")
]
On = Annotated[date | None, day_option("--on", "The day, for a late entry; today in UTC by default.")]
Scenario = Annotated[str, typer.Option("--scenario", metavar="TEXT", help="What was simulated.")]
With = Annotated[list[str] | None, typer.Option("--with", metavar="NAME", help="Who took part; repeat it.")]
AllCrew = Annotated[bool, typer.Option("--all-crew", help="Everyone on the crew list that day took part.")]
Defects = Annotated[list[str] | None, typer.Option("--defect", metavar="TEXT", help="A defect found; repeat it.")]
NoDefects = Annotated[bool, typer.Option("--no-defects", help="None was found.")]
Answers = Annotated[
    list[str] | None, typer.Option("--field", metavar="ID=VALUE", help="One of its own fields; `show` lists them.")
]
Remarks = Annotated[str, typer.Option("--remarks", metavar="TEXT")]


@app.command()
def show(duty_id: DutyId, data: Data, ship: ShipFile = None, as_json: Json = False) -> None:
    """Print a duty's checklist, and what its record takes."""
    from onboard.cli.duty_filing import ship_of
    from onboard.reports.duties_text import duty_sheet
    from onboard.watch.duty_entries import duty_named

    schedule, today = schedule_of(ship_of(data, ship), data)[0], datetime.now(UTC).date()
    duty = duty_named(schedule, duty_id)
    if not (found := [schedule.described(each, today) for each in schedule.listed(today) if each.duty is duty]):
        raise InputError(f"{duty.name} concerns nobody who is on board")
    shared.show({"duties": found}, as_json, duty_sheet)


@app.command()
def done(
    duty_id: DutyId,
    data: Data,
    author: Author,
    on: On = None,
    all_items: Annotated[bool, typer.Option("--all-items", help="Each item of its checklist was done.")] = False,
    scenario: Scenario = "",
    persons: With = None,
    all_crew: AllCrew = False,
    defects: Defects = None,
    no_defects: NoDefects = False,
    remarks: Remarks = "",
    answers: Answers = None,
    expires: Annotated[date | None, day_option("--expires", "After a renewal, the new certificate's expiry.")] = None,
    special: Annotated[
        bool, typer.Option("--special-circumstances", help="The new term counts from the survey (HSC 1.8.11).")
    ] = False,
    anniversary: Annotated[date | None, day_option("--anniversary", "As endorsed after an early survey.")] = None,
    sign: Sign = False,
    ship: ShipFile = None,
) -> None:
    """Record a duty as done in full."""
    body: dict[str, Any] = {
        "on": on,
        "scenario": scenario,
        "remarks": remarks,
        "fields": _fields(answers),
        "defects": _defects(defects, no_defects),
    }
    body |= {"certificate_expires": expires, "special_circumstances": special, "anniversary": anniversary}
    _record(data, ship, "done", duty_id, author, sign, body, [] if all_items else None, persons or [], all_crew)


@app.command()
def missed(
    duty_id: DutyId,
    data: Data,
    author: Author,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why it was not held in full.")],
    extent: Annotated[str, typer.Option(metavar="TEXT", help="How much was done, if anything.")],
    on: On = None,
    skipped: Annotated[
        list[int] | None, typer.Option(metavar="N", help="For a partial one, an item that was left out; repeat it.")
    ] = None,
    scenario: Scenario = "",
    persons: With = None,
    all_crew: AllCrew = False,
    defects: Defects = None,
    no_defects: NoDefects = False,
    remarks: Remarks = "",
    answers: Answers = None,
    sign: Sign = False,
    ship: ShipFile = None,
) -> None:
    """Record a duty as missed, or held only in part. It stays due."""
    body: dict[str, Any] = {
        "on": on,
        "scenario": scenario,
        "remarks": remarks,
        "defects": _defects(defects, no_defects),
    }
    body |= {"reason": reason, "extent": extent, "fields": _fields(answers)}
    _record(data, ship, "missed", duty_id, author, sign, body, skipped or None, persons or [], all_crew)


@app.command()
def extend(
    duty_id: DutyId,
    data: Data,
    author: Author,
    until: Annotated[date, day_option("--until", "The new last day.")],
    authority: Annotated[str, typer.Option(metavar="TEXT", help="Who granted it, and their reference.")],
    ground: Annotated[str, typer.Option(metavar="NAME", help="For a certificate; `show` lists them.")] = "",
    on: On = None,
    sign: Sign = False,
    ship: ShipFile = None,
) -> None:
    """Record an extension that the Administration has granted."""
    from onboard.cli.duty_filing import file_duty, ship_of

    body = {"until": until, "authority": authority, "ground": ground, "on": on}
    file_duty(data, ship_of(data, ship), "extend", duty_id, _body(author, sign, body))


@app.command()
def close_defect(
    defect_id: Annotated[str, typer.Argument(metavar="DEFECT", help="Its id, such as D1.")],
    data: Data,
    author: Author,
    remedy: Annotated[str, typer.Option(metavar="TEXT", help="How it was put right.")],
    sign: Sign = False,
    ship: ShipFile = None,
) -> None:
    """Record that a defect has been put right."""
    from onboard.cli.duty_filing import file_duty, ship_of

    file_duty(data, ship_of(data, ship), "close", defect_id, _body(author, sign, {"remedy": remedy}))


def _defects(defects: list[str] | None, no_defects: bool) -> list[str] | None:
    if defects and no_defects:
        raise InputError("Expected either --defect or --no-defects")
    return [] if no_defects else defects or None


def _fields(answers: list[str] | None) -> dict[str, str]:
    fields: dict[str, str] = {}
    for answer in answers or ():
        key, equals, value = (part.strip() for part in answer.partition("="))
        if not equals or key in fields:
            raise InputError(f"--field: expected ID=VALUE, and each id once; found {answer!r}")
        fields[key] = value
    return fields


def _body(author: str, sign: bool, given: dict[str, Any]) -> dict[str, Any]:
    answers = {key: str(value) if isinstance(value, date) else value for key, value in given.items()}
    return {**answers, **(signed_by(author) if sign else {"author": author})}


def _record(
    data: Path,
    path: Path | None,
    action: str,
    duty_id: str,
    author: str,
    sign: bool,
    body: dict[str, Any],
    skipped: list[int] | None,
    persons: list[str],
    all_crew: bool,
) -> None:
    """With `skipped` None, the checklist is not answered."""
    from onboard.cli.duty_filing import file_duty, ship_of
    from onboard.watch.duty_entries import duty_named

    schedule = schedule_of(ship := ship_of(data, path), data)[0]
    numbers = range(1, len(duty_named(schedule, duty_id).checklist) + 1)
    if wrong := [number for number in skipped or () if number not in numbers]:
        raise InputError(f"--skipped: the checklist has {len(numbers)} items; found {wrong[0]}")
    crew = [member.name for member in schedule.history.roster(body["on"] or date.max).members] if all_crew else []
    if all_crew and not crew:
        raise InputError("--all-crew: nobody was on the crew list that day; name each person with --with")
    checklist = None if skipped is None else [number not in skipped for number in numbers]
    answers = {**body, "checklist": checklist, "participants": [*crew, *persons]}
    file_duty(data, ship, action, duty_id, _body(author, sign, answers))
