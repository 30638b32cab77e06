"""The inspection pack: the logbook as an inspector reads it."""

from typing import BinaryIO

from logbook.excerpt import Excerpt
from onboard.reports.gaps.findings import Findings
from onboard.reports.pack import duties, limits, voyages
from onboard.reports.pack.entries import full_log
from onboard.reports.pack.first_page import first_page
from onboard.reports.pack.lines import Text
from onboard.reports.pack.pages import Columns, Pages

_GAPS = Columns(("When (UTC)", "Gap", "Entries"), (90, 0, 70))


def write_pdf(excerpt: Excerpt, findings: Findings, file: BinaryIO) -> None:
    header, (head_seq, head_hash) = excerpt.logbook.header, excerpt.head
    mark = " · ".join(filter(None, ("NOT INTACT" if excerpt.verification.problem else None, header.mark)))
    pages = Pages(file, f"{header.ship}: inspection pack", mark, f"Head hash {head_hash[:64]} (entry {head_seq})")
    first_page(pages, excerpt, findings)
    pages.new_page()
    _gaps_in_full(pages, findings)
    voyages.departures(pages, findings)
    voyages.door_times(pages, findings)
    limits.watched_limits(pages, findings)
    duties.drills(pages, findings)
    duties.defects(pages, findings)
    full_log(pages, excerpt)
    pages.close()


def _gaps_in_full(pages: Pages, findings: Findings) -> None:
    pages.heading("Gaps in full")
    kinds = [each for each in findings.gaps if each.found or each.not_assessed]
    pages.write("Within each kind, the worst comes first." if kinds else "None recorded.")
    for gaps in kinds:
        pages.heading(gaps.title + f": {gaps.count}" * bool(gaps.found), 1)
        if gaps.not_assessed:
            pages.write(Text(f"NOT ASSESSED: {gaps.not_assessed}.", bold=True, red=True))
        pages.table(_GAPS, ((gap.when, gap.text, ", ".join(map(str, gap.seqs))) for gap in gaps.found), "")
