"""The pages of watched limits: each with its figure, its edition, and what became of it in the period."""

from collections.abc import Mapping
from typing import Any

from config import limit_words, words
from onboard.reports.gaps.findings import Findings
from onboard.reports.gaps.gap import counted
from onboard.reports.pack.entries import by, corrected
from onboard.reports.pack.lines import Cell, Text
from onboard.reports.pack.pages import Columns, Pages

_LIMITS = Columns(("Limit", "Held to", "Applies", "Set and clause", "In the period"), (112, 78, 56, 98, 0))
_CIRCUMSTANCES = Columns(("When (UTC)", "Circumstance", "By"), (115, 0, 90))


def watched_limits(pages: Pages, findings: Findings) -> None:
    watched, remarks = findings.watched, findings.period.remarks
    if not ((watched.listings or watched.circumstances) and findings.period.is_on_record):
        return
    pages.heading("Limits")
    if watched.listings:
        pages.write("Each exceedance is under Gaps in full. Nothing is known of a limit during downtime.")
    for listing in watched.listings:
        if entry := listing.entry:
            pages.heading(f"In force from {words.moment(entry.time)} [{entry.seq}]", 1)
        pages.write([Text(f"Edition of {each}.") for each in limit_words.editions(listing.limits)])
        limits = sorted(listing.limits, key=lambda each: not each["watched"])
        pages.table(_LIMITS, (_row(each, *watched.counts(each)) for each in limits))
    if watched.circumstances:
        pages.heading("Circumstances", 1)
        rows = (
            (f"{words.moment(each.time)} [{each.seq}]", corrected(each, remarks, Text(each.text)), by(each, remarks))
            for each in watched.circumstances
        )
        pages.table(_CIRCUMSTANCES, rows)


def _row(limit: Mapping[str, Any], exceeded: int, unseen: int) -> tuple[Cell, ...]:
    said = [Text(f"EXCEEDED {counted(exceeded, 'time')}", bold=True, red=True)] * bool(exceeded)
    if limit["reason"]:
        said.append(Text(limit_words.set_up(limit), red=not limit["exempt"]))
    elif unseen:
        said.append(Text(f"NOT ASSESSED {counted(unseen, 'time')}", red=True))
    held_to = Text(limit_words.bound(limit), bold=limit["rule_limit"] is not None)
    source = f"{limit['rule_set']}: {limit['clause']}" if limit["rule_set"] else limit["clause"]
    return limit_words.title(limit), held_to, limit["applies"], source, said or "No exceedance recorded"
