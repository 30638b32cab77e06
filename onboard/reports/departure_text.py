"""A signed departure check on the terminal."""

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from config import words
from onboard.reports import departure_rows
from onboard.reports.stability_rows import Document, Rows


def departure_text(check: Document) -> RenderableType:
    lines = [check["mark"], departure_rows.heading(check), check["verdict"], *departure_rows.warnings(check)]
    tables = (
        each(check)
        for each in (departure_rows.items, departure_rows.draughts, departure_rows.tanks, departure_rows.openings)
    )
    return Group(
        *(Text(words.plain(line), "bold") for line in lines if line),
        *(Text(words.plain(line)) for line in departure_rows.signing(check)),
        *(part for rows in tables if rows.rows for part in (Text(), _table(rows))),
        *(
            part
            for title, rows in departure_rows.damages(check)
            for part in (Text(), Text(words.plain(title), "bold"), _table(rows))
        ),
    )


def _table(rows: Rows) -> Table:
    table = Table(*rows.headings, box=None, pad_edge=False)
    for row in rows.rows:
        cells = (*row[:-1], words.verdict(row[-1])) if rows.headings[-1] == "Result" else row
        table.add_row(*(Text(words.plain(cell)) for cell in cells))
    return table
