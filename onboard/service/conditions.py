"""The conditions that a draft can start from: those saved in the logbook, her booklet's, and a spreadsheet."""

import base64
import binascii
import contextlib
import tempfile
from datetime import datetime
from pathlib import Path
from typing import Any

from config.condition import read_condition_rows
from config.errors import InputError, OnboardError, suggestion
from config.files import file_and_part
from config.ship_file import ShipFile
from logbook.entry import Draft, Entry
from logbook.store import reading
from onboard.watch.departure.orders import Declaration
from onboard.watch.refusal import FieldError

_SAVED, _REMOVED = "condition.saved", "condition.removed"


def saved_conditions(folder: Path) -> dict[str, Entry]:
    saved = {}
    with reading(folder) as logbook:
        for entry in logbook.of_kinds(_SAVED, _REMOVED):
            saved[entry.subject] = entry
    return {name: saved[name] for name in sorted(saved, key=str.casefold) if "draft" in saved[name].facts}


def listed(folder: Path, booklet: list[dict[str, Any]]) -> list[dict[str, Any]]:
    officers = [
        {"name": name, "source": "officer", "author": entry.author, "time": entry.time, "draft": entry.facts["draft"]}
        for name, entry in saved_conditions(folder).items()
    ]
    return [*officers, *booklet]


def of_the_booklet(file: ShipFile) -> list[dict[str, Any]]:
    lpp_m = file.ship.ship.lpp_m
    drafts = (
        Declaration(each.name or each.id, tuple(read_condition_rows(file.beside(each.condition), lpp_m).values()))
        for each in file.ship.check_conditions
    )
    return [
        {"name": each.name, "source": "booklet", "author": None, "time": None, "draft": each.to_dict()}
        for each in drafts
    ]


def saving(draft: Declaration, author: str, now: datetime) -> Draft:
    """Soundings and those who need care belong to one day, and are not kept."""
    kept = {**draft.to_dict(), "overrides": {}, "special_care": ""}
    return Draft(now, _SAVED, draft.name, f"Loading condition '{draft.name}' saved.", author, {"draft": kept})


def removing(folder: Path, name: str, author: str, now: datetime) -> Draft:
    if name not in (saved := saved_conditions(folder)):
        raise FieldError({"name": f"No officer has saved a condition '{name}'; {suggestion(name, saved)}"})
    return Draft(now, _REMOVED, name, f"The saved condition '{name}' is removed.", author)


def imported(filename: str, content_base64: str, lpp_m: float) -> Declaration:
    name, sheet = file_and_part(Path(filename.replace("\\", "/")))
    if name.suffix.lower() not in (".csv", ".tsv", ".txt", ".xlsx", ".xlsm"):
        raise FieldError({"filename": f"Expected a .csv or .xlsx file, found {name.name!r}"})
    try:
        content = base64.b64decode("".join(content_base64.split()), validate=True)
    except (binascii.Error, ValueError):
        raise FieldError({"content_base64": "Expected the file's content in Base64"}) from None
    with contextlib.ExitStack() as stack:
        try:
            folder = stack.enter_context(tempfile.TemporaryDirectory())
            (path := Path(folder) / f"condition{name.suffix.lower()}").write_bytes(content)
        except OSError as error:
            raise OnboardError("The disk has no room to read a file; enter the loading by hand") from error
        try:
            rows = read_condition_rows(Path(f"{path}#{sheet}") if sheet else path, lpp_m)
            return Declaration(sheet or name.stem, tuple(rows.values()))
        except InputError as error:
            problem = str(error).replace(str(path), name.name).replace(f" {path.name}#", f" {name.name}#")
            raise FieldError({"content_base64": problem}) from None
