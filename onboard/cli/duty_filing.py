"""Hands the record of a duty to the daemon, or with none running, writes it directly."""

from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from urllib.parse import quote

from config.errors import InputError, OnboardError
from config.ship import Ship
from config.ship_file import read_ship_file
from config.words import plain
from logbook.folder import BusyError
from logbook.store import reading
from logbook.writer import writing
from onboard.cli.duties import schedule_of
from onboard.cli.filing import post, validated
from onboard.reports.kept_ship import KeptShipError, kept_ship
from onboard.service.clerk import Clerk
from onboard.service.routes.duties import DefectClosed, DutyDone, DutyExtended, DutyMissed
from onboard.watch.duty_entries import entries_for

_BODIES: dict[str, type[DutyDone | DutyMissed | DutyExtended | DefectClosed]] = {
    "done": DutyDone,
    "missed": DutyMissed,
    "extend": DutyExtended,
    "close": DefectClosed,
}


def ship_of(folder: Path, path: Path | None) -> Ship:
    """That of --ship, or else as the daemon last ran with it."""
    if path:
        return read_ship_file(path).ship
    with reading(folder) as logbook:
        if (started := logbook.latest("service.started")) is None:
            raise InputError(f"{folder}: the logbook has no ship file yet; name it with --ship")
        try:
            return kept_ship(logbook, started)
        except KeptShipError as error:
            raise InputError(f"{folder}: {error}; name the file with --ship") from None


def file_duty(folder: Path, ship: Ship, action: str, subject: str, body: dict[str, Any]) -> None:
    checked = validated(_BODIES[action], body)
    with reading(folder) as logbook:
        origin, last_seq = logbook.header.origin, logbook.span(None, None).stop - 1
    try:
        with writing(folder, ship.ship.name, origin, now := datetime.now(UTC)) as writer:
            writer.append(writer.notices)
            signer = Clerk(folder).signer(checked.author, checked.pin, now, for_master=False)
            command = replace(checked.command(subject), author=signer or checked.author)
            drafts = entries_for(command, schedule_of(ship, folder)[0], now)
            writer.append([each.signed() if signer else each for each in drafts])
    except BusyError:
        route = f"{'defects' if action == 'close' else 'duties'}/{quote(subject, safe='')}/{action}"
        if post(folder, route, body)["unwritten"]:
            raise OnboardError("The daemon has the entry, but the logbook is not being written") from None
    with reading(folder) as logbook:
        for entry in logbook.entries(last_seq + 1):
            if entry.kind.startswith(("duty.", "defect.")) and entry.author != "onboard":
                print(plain(f"Entry {entry.seq}: {entry.text}"))
