"""A stability document as a report for the terminal."""

from collections.abc import Iterator, Sequence
from itertools import chain

from rich.console import RenderableType, group
from rich.table import Table
from rich.text import Text

from onboard.reports import console, stability_rows
from onboard.reports.curve_text import curve_lines
from onboard.reports.stability_rows import Document, Rows


@group()
def stability_report(document: Document) -> Iterator[RenderableType]:
    """The verdict on the whole comes last, where the eye falls."""
    yield from condition_report(document)
    if arrival := document["arrival"]:
        yield ""
        yield from condition_report({**arrival, "notices": []})
    yield verdict_line(document)


def verdict_line(document: Document, subject: str = "Stability") -> Text:
    return Text.assemble(
        f"{subject}: ", console.status(document["verdict"]), console.text(f"  {document['reason'] or ''}".rstrip())
    )


def table_of(rows: Rows) -> Table:
    table = console.table(
        *rows.headings, right=tuple(each for each in rows.headings[rows.text_columns :] if each != "Result")
    )
    for row in rows.rows:
        console.add_row(table, *row[:-1], console.status(row[-1]) if rows.headings[-1] == "Result" else row[-1])
    return table


def condition_report(document: Document, more: Sequence[RenderableType] = ()) -> Iterator[RenderableType]:
    """`more` follows her floating position."""
    yield console.text(stability_rows.heading(document), "bold")
    for rows in (stability_rows.weights(document), stability_rows.tanks(document)):
        if rows.rows:
            yield from ("", table_of(rows))
    position = Table.grid(padding=(0, 2))
    for row in stability_rows.in_columns(stability_rows.position(document), 2):
        console.add_row(position, *row)
    yield from ("", position, *more)
    if plot := stability_rows.plot(document):
        yield from chain(
            [""], map(console.text, curve_lines(plot)), ["", table_of(stability_rows.levers(document, 10))]
        )
    for title, rows in stability_rows.criteria(document):
        yield from ("", console.text(title, "bold"), table_of(rows))
    yield ""
    yield from (console.text(f"Also under {edition}.") for edition in stability_rows.other_editions(document))
    yield from (console.text(remark, "yellow") for remark in stability_rows.remarks(document))
    if governing := stability_rows.governing(document):
        yield console.text(governing)
