"""Writes a part of the logbook to a file, whole or not at all, and seals the chain."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from pathlib import Path
from typing import BinaryIO

from config.errors import InputError
from config.files import replacing
from logbook.entry import stamp
from logbook.excerpt import Excerpt
from logbook.folder import is_service_file
from logbook.seal import Key
from logbook.selection import select
from logbook.store import reading
from logbook.verify import Verification, verify_logbook
from logbook.writer import keep_seal
from onboard import __version__


@dataclass(frozen=True)
class Exported:
    count: int
    verification: Verification
    sealed: bool


def export(
    folder: Path,
    form: str,
    output: Path,
    now: datetime,
    first_day: date | None = None,
    last_day: date | None = None,
    voyage: str | None = None,
) -> Exported:
    if is_service_file(output):
        raise InputError(f"{output}: the name of a logbook's own file; expected another")
    with reading(folder) as logbook, replacing(output) as file:
        selection = select(logbook, first_day, last_day, voyage)
        is_whole = selection.is_from_the_beginning and last_day is None
        verification = verify_logbook(logbook, None if is_whole else selection.span)
        key = None if verification.problem or logbook.is_copy else Key.read(folder)
        excerpt = Excerpt(logbook, selection, stamp(now), f"onboard {__version__}", verification, key)
        excerpt = _write(form, excerpt, file)
        seal = excerpt.seal() if selection.span else None
    if seal:
        keep_seal(folder, seal)
    return Exported(len(selection.span), excerpt.verification, excerpt.is_sealed)


def _write(form: str, excerpt: Excerpt, file: BinaryIO) -> Excerpt:
    """As it was written: a pack may find more wrong with it. Each format's library is loaded only for it."""
    if form == "pdf":
        from onboard.reports.gaps.findings import find
        from onboard.reports.logbook_pdf import write_pdf

        findings = find(excerpt)
        if (problem := findings.period.problem) and not excerpt.verification.problem:
            excerpt = replace(excerpt, verification=replace(excerpt.verification, problem=problem), key=None)
        write_pdf(excerpt, findings, file)
    elif form == "jsonl":
        from logbook.jsonl import write_jsonl

        write_jsonl(excerpt, file)
    else:
        from logbook.spreadsheet import write_csv, write_xlsx

        (write_csv if form == "csv" else write_xlsx)(excerpt, file)
    return excerpt
