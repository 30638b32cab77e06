"""A stability document laid out as a page of the booklet, and the printout of the check conditions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from reportlab.lib import colors
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable, KeepTogether, PageBreak, Spacer, Table

from config import words
from config.files import replacing
from onboard import __version__
from onboard.reports import check_text, pdf, stability_rows
from onboard.reports.curve_pdf import curve_drawing
from onboard.reports.stability_rows import Document, Rows

TEXT_SIZE = 7
_PADDING = 3
_CURVE_HEIGHT = 130
_TIGHT: list[Any] = [
    ("FONT", (0, 0), (-1, -1), pdf.FONT, TEXT_SIZE, TEXT_SIZE * 1.25),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    *((side, (0, 0), (-1, -1), 0.6) for side in ("TOPPADDING", "BOTTOMPADDING")),
    *((side, (0, 0), (-1, -1), _PADDING) for side in ("LEFTPADDING", "RIGHTPADDING")),
]


def write_stability_pdf(path: Path, document: Document, made: datetime) -> None:
    write_report(path, list(_voyage(document)), document, f"{document['ship']}: intact stability", made)


def write_check_pdf(path: Path, document: Document, conditions: Sequence[Document], made: datetime) -> None:
    """A.749 2.1.8: the printouts that are kept on board."""
    story: list[Flowable] = [
        pdf.paragraph(check_text.outcome(document), 10, bold=True, alarming=not document["agrees"])
    ]
    story += (pdf.paragraph(f"Notice: {notice}", TEXT_SIZE) for notice in document["notices"])
    for check in document["checks"]:
        story += (_heading(check["name"]), table_of(check_text.comparisons(check)))
    for condition in conditions:
        story += (PageBreak(), *condition_page(condition))
    write_report(path, story, document, f"{document['ship']}: check conditions", made)


def write_report(path: Path, story: list[Flowable], document: Document, title: str, made: datetime) -> None:
    when = words.moment(made.astimezone(UTC).isoformat())
    footer = f"{when} UTC · onboard {__version__} · ship data {document['ship_fingerprint']}"
    with replacing(path) as file:
        pdf.build(
            file, [*story, Spacer(0, 4), pdf.paragraph(pdf.NOT_APPROVED, 6)], title=title, mark=None, footer=footer
        )


def _voyage(document: Document) -> Iterator[Flowable]:
    yield from condition_page(document)
    if document["arrival"]:
        yield from (PageBreak(), *condition_page(document["arrival"]))
    yield from signature()


def signature() -> Iterator[Flowable]:
    yield Spacer(0, 12)
    yield pdf.paragraph(f"Master {'_' * 45}   Date and time {'_' * 35}", TEXT_SIZE)


def condition_page(document: Document, subject: str = "Stability", more: Sequence[Flowable] = ()) -> Iterator[Flowable]:
    """`more` goes before the weights."""
    verdict, failed = words.verdict(document["verdict"]), document["verdict"] != "pass"
    yield pdf.paragraph(stability_rows.heading(document), 10, bold=True)
    yield Spacer(0, 3)
    yield pdf.paragraph(f"{subject}: {verdict}", 10, bold=True, alarming=failed)
    yield from (pdf.paragraph(text, 8) for text in (document["reason"], stability_rows.governing(document)) if text)
    yield from (pdf.paragraph(remark, TEXT_SIZE) for remark in stability_rows.remarks(document))
    yield from more
    yield from (Spacer(0, 5), table_of(stability_rows.weights(document), totalled=True))
    if (tanks := stability_rows.tanks(document)).rows:
        yield from (Spacer(0, 5), table_of(tanks))
    position = stability_rows.in_columns(stability_rows.position(document), 3)
    widths = [share * pdf.WIDTH for share in (0.16, 0.16, 0.1, 0.24, 0.16, 0.18)]
    yield KeepTogether([_heading("Floating position"), Table(position, widths, style=_TIGHT)])
    if plot := stability_rows.plot(document):
        legend = [
            (f"{letter}  {words.amount(lever_m, 'm')}", titles)
            for letter, (lever_m, titles) in zip(ascii_uppercase, plot.heeling_levers, strict=False)
        ]
        widths = [share * pdf.WIDTH for share in (0.1, 0.4, 0.1, 0.4)]
        key = [Table(stability_rows.in_columns(legend, 2), widths, style=_TIGHT)] if legend else []
        levers = table_of(stability_rows.levers(document, 5))
        yield KeepTogether([Spacer(0, 4), curve_drawing(plot, pdf.WIDTH, _CURVE_HEIGHT), *key, Spacer(0, 3), levers])
    yield Spacer(0, 5)
    widths = [share * pdf.WIDTH for share in (0.27, 0.24, 0.14, 0.11, 0.10, 0.14)]
    for number, (title, rows) in enumerate(stability_rows.criteria(document)):
        headings = [] if number else [table_of(replace(rows, rows=[]), widths)]
        yield KeepTogether([*headings, _heading(title, above=2), table_of(rows, widths, headed=False)])
    if editions := stability_rows.other_editions(document):
        yield pdf.paragraph(f"Also under {'; '.join(editions)}.", TEXT_SIZE)


def _heading(text: str, above: float = 5) -> Flowable:
    style = [*_TIGHT, ("TOPPADDING", (0, 0), (-1, -1), above)]
    return Table([[pdf.paragraph(text, TEXT_SIZE, bold=True)]], [pdf.WIDTH], style=style)


def table_of(rows: Rows, widths: list[float] | None = None, *, totalled: bool = False, headed: bool = True) -> Table:
    """The first column takes the room that the figures leave, and wraps."""
    judged, texts = rows.headings[-1] == "Result", rows.text_columns
    body = [(*row[:-1], words.verdict(row[-1])) if judged else row for row in rows.rows]
    if widths is None:
        columns = list(zip(rows.headings, *body, strict=True))[1:]
        least = 0.75 * pdf.WIDTH / max(len(columns), 8)
        widths = [
            max(least, *(stringWidth(cell, pdf.BOLD, TEXT_SIZE) + 2 * _PADDING for cell in each)) for each in columns
        ]
        widths.insert(0, pdf.WIDTH - sum(widths))
    style = [*_TIGHT, ("ALIGN", (texts, 0), (-1, -1), "RIGHT")]
    cells: list[list[Any]] = []
    if headed:
        cells.append(list(rows.headings))
        style.append(("LINEBELOW", (0, 0), (-1, 0), 0.5, colors.black))
    for row in body:
        number = len(cells)
        is_total, alarming = totalled and number == len(body), judged and row[-1] != "PASS"
        bold = is_total or alarming
        cells.append(
            [*(pdf.paragraph(cell, TEXT_SIZE, bold=bold, alarming=alarming) for cell in row[:texts]), *row[texts:]]
        )
        if bold:
            style.append(("FONT", (0, number), (-1, number), pdf.BOLD, TEXT_SIZE, TEXT_SIZE * 1.25))
            style.append(("TEXTCOLOR", (0, number), (-1, number), pdf.RED if alarming else colors.black))
        if is_total:
            style.append(("LINEABOVE", (0, number), (-1, number), 0.5, colors.black))
    return Table(cells, widths, style=style, repeatRows=int(headed))
