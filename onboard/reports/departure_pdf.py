"""The printout of a signed departure check: one page of findings, then her stability, intact and damaged."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from reportlab.lib import colors
from reportlab.platypus import Flowable, PageBreak, Spacer, Table

from config import words
from config.files import replacing
from onboard.reports import departure_rows, pdf
from onboard.reports.stability_pdf import condition_page
from onboard.reports.stability_rows import Document, Rows

_SIZE = 8
_DAMAGE_SHARES = (0.3, 0.24, 0.1, 0.11, 0.14, 0.11)


def write_departure_pdf(path: Path, check: Document) -> None:
    """Nothing on it is of the day on which it is printed, or of the ship file as it is then."""
    story = [*_findings(check), PageBreak(), *condition_page(check["stability"])]
    if check["arrival"]:
        story += (PageBreak(), *condition_page(check["arrival"]))
    for title, rows in departure_rows.damages(check):
        story += (PageBreak(), pdf.paragraph(title, 9, bold=True), Spacer(0, 6), _table(rows, _DAMAGE_SHARES))
    footer = (
        f"Entry {check['seq']} · hash {check['hash'][:16]} · computed by onboard {check['version']} · "
        f"ship data {check['stability']['ship_fingerprint'][:16]}"
    )
    with replacing(path) as file:
        pdf.build(file, story, title=f"{check['ship']}: departure check", mark=check["mark"], footer=footer)


def _findings(check: Document) -> Iterator[Flowable]:
    yield from (pdf.paragraph(departure_rows.heading(check), 11, bold=True), Spacer(0, 4))
    yield from (pdf.paragraph(check["verdict"], 20, bold=True, alarming=not check["ready"]), Spacer(0, 4))
    yield from (pdf.paragraph(text, 10, bold=True, alarming=True) for text in departure_rows.warnings(check))
    yield from (pdf.paragraph(text, 9) for text in departure_rows.signing(check))
    tables = (
        (departure_rows.items(check), (0.19, 0.49, 0.16, 0.16)),
        (departure_rows.draughts(check), (0.5, 0.25, 0.25)),
        (departure_rows.tanks(check), (0.16, 0.48, 0.12, 0.12, 0.12)),
        (departure_rows.openings(check), (0.36, 0.12, 0.52)),
    )
    for rows, shares in tables:
        if rows.rows:
            yield from (Spacer(0, 10), _table(rows, shares))
    yield from (Spacer(0, 10), pdf.paragraph(pdf.NOT_APPROVED, 6.5))


def _table(rows: Rows, shares: Sequence[float]) -> Table:
    cells = [[pdf.paragraph(heading, _SIZE, bold=True) for heading in rows.headings]]
    for row in rows.rows:
        judged = rows.headings[-1] == "Result"
        wanting, texts = judged and row[-1] != "pass", (*row[:-1], words.verdict(row[-1])) if judged else row
        cells.append(
            [pdf.paragraph(text, _SIZE, bold=wanting and text is texts[-1], alarming=wanting) for text in texts]
        )
    style: list[Any] = [
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LINEBELOW", (0, 0), (-1, -1), 0.25, colors.silver),
        ("LINEBELOW", (0, 0), (-1, 0), 0.6, colors.black),
        *((side, (0, 0), (-1, -1), 2) for side in ("TOPPADDING", "BOTTOMPADDING", "LEFTPADDING", "RIGHTPADDING")),
    ]
    return Table(cells, [share * pdf.WIDTH for share in shares], style=style, repeatRows=1, splitInRow=1)
