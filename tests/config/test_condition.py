import openpyxl
import pytest

from config.condition import LoadRow, read_condition_rows
from config.errors import InputError

CLEAN = "item,mass_t,lcg_m,tcg_m,vcg_m,fill_pct\nCars,23.5,16.8,-1.1,4.83,\nFO-P,,,,,90\n"
ROWS = [LoadRow(item="Cars", mass_t=23.5, lcg_m=16.8, tcg_m=-1.1, vcg_m=4.83), LoadRow(item="FO-P", fill_pct=90)]


def read(tmp_path, raw):
    (tmp_path / "load.csv").write_bytes(raw)
    return list(read_condition_rows(tmp_path / "load.csv").values())


@pytest.mark.parametrize(
    "raw",
    [
        CLEAN.encode(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode(),
        f"Voyage 12\n\n{CLEAN}\n,,,\n".replace("mass_t", "Mass (t)").replace("-1.1", "−1.1").encode(),
    ],
)
def test_a_condition_reads_the_same_however_it_was_saved(tmp_path, raw):
    assert read(tmp_path, raw) == ROWS


def test_a_cell_formatted_as_a_percentage_is_read_as_it_shows(tmp_path):
    book = openpyxl.Workbook()
    for row in (["item", "fill_pct"], ["FO-P", 0.9]):
        book.active.append(row)
    book.active["B2"].number_format = "0%"
    book.save(tmp_path / "load.xlsx")
    assert list(read_condition_rows(tmp_path / "load.xlsx").values()) == ROWS[1:]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("23.5", "2e"), "line 2: mass_t: expected a number"),
        (CLEAN.replace("23.5", "nan"), "line 2: mass_t: expected a number"),
        (CLEAN.replace("23.5", '"1,234"'), "could be 1.234 or 1234"),
        (CLEAN.replace("23.5", "23,5").replace("4.83,", "4.83,,1"), "line 2: .* has no heading"),
        (CLEAN.replace("90", "140"), "line 3: FO-P: fill_pct"),
        (CLEAN.replace("vcg_m", "vgc_m"), "did you mean 'vcg_m'"),
        (CLEAN + "Total deck,30,16.8,-1.1,4.83,\n", "would count twice"),
        ("", "expected a header row"),
    ],
)
def test_a_doubtful_cell_is_refused_by_line(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text.encode())
