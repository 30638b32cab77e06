"""The one reader of users' tables, CSV or XLSX. `docs/tables.md` lists the forms that it takes."""

from pathlib import Path

from config import sizes, words
from config.errors import InputError
from config.files import file_and_part
from config.tables.columns import columns_of
from config.tables.csv_file import csv_grids
from config.tables.header import Wanted, best_line, header_of
from config.tables.layout import PLAIN, Layout
from config.tables.rows import Row, Rows, TwoReadingsError

__all__ = ["Row", "Rows", "TwoReadingsError", "Wanted", "read_table"]


def read_table(
    path: Path,
    wanted: Wanted,
    layout: Layout = PLAIN,
    *,
    lpp_m: float | None = None,
    most_bytes: int = sizes.TABLE_BYTES,
    most_rows: int = sizes.TABLE_ROWS,
) -> Rows:
    """`path` may end in `#` and the name of a sheet. `lpp_m` is needed for figures that count from amidships."""
    file, sheet = file_and_part(path)
    if is_workbook := file.suffix.lower() in (".xlsx", ".xlsm"):
        from config.tables.workbook import sheet_grids  # openpyxl is slow to import.

        grids = sheet_grids(file, sheet, most_rows)
    else:
        grids = csv_grids(path, layout.encoding, most_bytes, most_rows)
    found = sorted(((best_line(grid, wanted, layout), grid) for grid in grids), key=lambda each: -each[0][0])
    if not found or not found[0][0][0]:
        named = ", ".join(wanted.required or wanted.columns)
        raise InputError(f"{path}: expected a header row with columns such as {named}")
    (score, at), grid = found[0]
    # A cover sheet may have a word such as 'Name' on it. Two known headings make a table.
    rivals = [each.name.removeprefix(f"{file}#") for (other, _), each in found if other >= min(score, 4)]
    if is_workbook and len(rivals) > 1:
        raise InputError(
            f"{path}: this table could be on several sheets: {words.few(rivals, 5)}; "
            f"name one, as in {file.name}#{rivals[0]}"
        )
    header = header_of(grid, at, wanted, layout)
    return Rows(grid, header, columns_of(grid, header, layout, lpp_m), wanted, layout)
