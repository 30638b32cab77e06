"""Every kind of table, in each form that people save it in, gives the figures that its clean form states."""

import csv
import io
import re
import unicodedata
from datetime import UTC, datetime

import openpyxl
import pytest

from config.booklet import read_part_of_booklet, read_tank_table
from config.condition import read_condition_rows
from config.errors import InputError
from config.offsets import read_offsets
from config.recording import read_recording
from config.ship_file import read_ship_file
from tests.support.ships import CATAMARAN, model_of, written_ship
from tests.support.starter import edit, starter

TABLES = {
    "condition": "item,mass_t,lcg_m,tcg_m,vcg_m\nCars,1234.5,16.8,-0.58,4.83\nStores,2.25,31,0.5,6.5\nMail,1,9,0,5",
    "hydrostatics": "draught_m,displacement_t,lcb_m,lcf_m,kmt_m,mtc_tm_cm\n"
    "1.5,1107.5,27.9,28.5,8.75,36.9\n2,1476.5,28.25,28.75,7,37.5\n2.5,1845.5,28.5,29,6.05,38.25",
    "cross_curves": "displacement_t,10,20,30\n1107.5,1.54,3.02,3.7\n1476.5,1.23,2.53,3.5\n1845.5,1.06,2.2,3.25",
    "tank": "sounding_m,volume_m3,lcg_m,tcg_m,vcg_m,inertia_m4\n"
    "0.25,20,25,-0.58,0.125,1426.5\n0.5,40,25,-0.58,0.25,1426.5\n1,80,25,-0.58,0.5,1426.5",
    "offsets": "x,0,2.5,5\n0,3.5,5.5,6\n30.5,5.25,6,6\n60,0.5,1.5,2.25",
    "recording": "time,signal,value\n2027-01-05T08:00:00Z,attitude.heel,-0.58\n"
    "2027-01-05T08:00:01Z,draught.AFT,1.64\n2027-01-05T08:00:02Z,nav.speed,31.5",
}
HEADINGS = {
    "item": "Description",
    "mass_t": "Weight (t)",
    "draught_m": "Draft [m]",
    "displacement_t": "Displ. (tonnes)",
    "lcg_m": "LCG (m)",
    "vcg_m": "KG",
    "kmt_m": "KM",
    "mtc_tm_cm": "MCT (tm/cm)",
    "sounding_m": "Sounding (m)",
    "volume_m3": "Vol. (m³)",
    "time": "Timestamp",
    "signal": "Tag",
}
UNITS = {"_tm_cm": "tm/cm", "_m": "m", "_t": "t", "_m3": "m³", "_m4": "m⁴"}


def rows_of(kind):
    return [line.split(",") for line in TABLES[kind].splitlines()]


def is_number(cell):
    return bool(re.fullmatch(r"-?[\d.]+", cell))


def text(rows, delimiter=",", end="\n"):
    csv.writer(out := io.StringIO(), delimiter=delimiter, lineterminator=end).writerows(rows)
    return out.getvalue()


def figures(rows, change):
    return [rows[0], *([change(cell) if is_number(cell) else cell for cell in row] for row in rows[1:])]


def grouped(thousands, decimal):
    return lambda cell: f"{float(cell):,}".translate({44: thousands, 46: decimal})


def with_units(rows):
    endings = [next((end for end in UNITS if heading.endswith(end)), "") for heading in rows[0]]
    names = [heading.removesuffix(end) for heading, end in zip(rows[0], endings, strict=True)]
    return [names, [UNITS.get(end, "") for end in endings], *rows[1:]]


def with_total(rows):
    sums = (f"{sum(map(float, cells)):g}" if is_number(cells[0]) else "" for cells in zip(*rows[1:], strict=True))
    return [*rows, ["Total", *list(sums)[1:]]]


FORMS = {
    "clean": text,
    "semicolons": lambda rows: text(rows, ";"),
    "tabs": lambda rows: text(rows, "\t"),
    "decimal commas": lambda rows: text(figures(rows, lambda cell: cell.replace(".", ",")), ";"),
    "decimal commas in quotes": lambda rows: text(figures(rows, lambda cell: cell.replace(".", ","))),
    "1,234.5": lambda rows: text(figures(rows, grouped(",", "."))),
    "1.234,5": lambda rows: text(figures(rows, grouped(".", ",")), ";"),
    "1 234,5": lambda rows: text(figures(rows, grouped("\xa0", ",")), ";"),
    "1'234.5": lambda rows: text(figures(rows, grouped("'", "."))),
    "UTF-8 with a mark": lambda rows: text(rows).encode("utf-8-sig"),
    "UTF-16": lambda rows: text(rows, "\t", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda rows: text(rows).encode("utf-16-be"),
    "cp1252": lambda rows: text([["Fähre Süderoog, 15 °C"], *rows], ";").encode("cp1252"),
    "cp1251": lambda rows: text([["Информация об остойчивости"], *rows], ";").encode("cp1251"),
    "CRLF": lambda rows: text(rows, end="\r\n"),
    "CR": lambda rows: text(rows, end="\r"),
    "titles": lambda rows: text([["MV Example"], ["Printed", "2027-01-05"], [], *rows]),
    "a row of units": lambda rows: text(with_units(rows)),
    "empty rows": lambda rows: text([each for row in rows for each in (row, [], [""] * len(row))]),
    "a total": lambda rows: text(with_total(rows)),
    "capitals": lambda rows: text([[cell.upper() for cell in row] for row in rows]),
    "synonyms": lambda rows: text([[HEADINGS.get(cell, cell) for cell in rows[0]], *rows[1:]]),
    "stray spaces": lambda rows: text([[f" {cell}\xa0" for cell in row] for row in rows]),
    "Unicode minus": lambda rows: text(figures(rows, lambda cell: cell.replace("-", "−"))),
    "descending": lambda rows: text([rows[0], *rows[:0:-1]]),
    "XLSX": None,
}


def saved(folder, rows, form):
    if form == "XLSX":
        book = openpyxl.Workbook()
        for title, scale in (("Old", 2), ("Table 4", 1)):
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append([float(cell) * scale if is_number(cell) else cell for cell in row])
        book.save(folder / "t.xlsx")
        return "t.xlsx#table 4"
    content = FORMS[form](rows)
    (folder / "t.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return "t.csv"


def booklet_rows(folder, kind, name, layouts=None):
    size = '[ship]\nname = "Box"\ncarries = "cargo"\nlpp_m = 60\nbreadth_m = 12\ndepth_m = 5'
    light = "[lightship]\nmass_t = 20\nlcg_m = 30\ntcg_m = 0\nvcg_m = 0"
    tables = f'[booklet]\nhydrostatics = "{name}"\ncross_curves = "{name}"'
    layout = f'[[layouts]]\ntable = "{name}"\n{layouts}' if layouts else ""
    (folder / "ship.toml").write_text("\n".join(["format = 1", size, light, tables, layout]))
    file = read_ship_file(folder / "ship.toml")
    (page,) = (read_tank_table(file, name) if kind == "tank" else read_part_of_booklet(file, kind)).pages
    return [list(row) for row in zip(*(page[column] for column in rows_of(kind)[0]), strict=True)]


def stated(kind):
    return [pytest.approx([float(cell) for cell in row]) for row in rows_of(kind)[1:]]


@pytest.mark.parametrize("form", FORMS)
def test_a_booklets_tables(tmp_path, form):
    for kind in ("hydrostatics", "cross_curves", "tank"):
        assert booklet_rows(tmp_path, kind, saved(tmp_path, rows_of(kind), form)) == stated(kind), kind


@pytest.mark.parametrize("form", FORMS)
def test_a_condition_offsets_and_a_recording(tmp_path, form):
    rows = read_condition_rows(tmp_path / saved(tmp_path, rows_of("condition"), form)).values()
    assert {row.item.title(): [row.mass_t, row.lcg_m, row.tcg_m, row.vcg_m] for row in rows} == {
        item: [float(cell) for cell in cells] for item, *cells in rows_of("condition")[1:]
    }

    corners = read_offsets(tmp_path / saved(tmp_path, rows_of("offsets"), form), "m").reshape(-1, 3).tolist()
    (_, *heights), *stations = rows_of("offsets")
    points = [[float(x), float(y), float(z)] for x, *ys in stations for y, z in zip(ys, heights, strict=True)]
    assert [point for point in points if point not in corners] == []

    recording = read_recording(tmp_path / saved(tmp_path, rows_of("recording"), form), model_of(CATAMARAN).ship)
    assert recording.start == datetime(2027, 1, 5, 8, tzinfo=UTC)
    assert list(recording.rows()) == [(0, "attitude.heel", -0.58), (1, "draught.AFT", 1.64), (2, "nav.speed", 31.5)]


def condition(folder, content):
    (folder / "c.csv").write_text(content)
    model = model_of(CATAMARAN)
    return model.condition("", model.rows_in(folder / "c.csv"))


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Weight (t),LCG,TCG,VCG", "12 t,17.9,0.58 S,4.5"),
        ("Weight (kg),LCG (m from midships),TCG,VCG (cm)", "12000,2.1 A,0.58 stbd,450"),
        ("Mass,LCG from midships (+aft),TCG (+stbd),KG", "12,2.1,0.58,4.5"),
        ('Mass,"LCG (m from midships, +fwd)",TCG,KG', "12,-2.1,-0.58,4.5"),
    ],
)
def test_sides_origins_and_units_become_the_ships(tmp_path, headings, cells):
    (weight,) = condition(tmp_path, f"Item,{headings}\nCars,{cells}\n").weights
    assert [weight.mass_t, weight.lcg_m, weight.tcg_m, weight.vcg_m] == pytest.approx([12, 17.9, -0.58, 4.5])


def test_a_tank_is_known_in_any_case_and_sounded_in_centimetres(tmp_path):
    clean = condition(tmp_path, "item,sounding_m\nFO-P,0.85\n").tanks
    assert condition(tmp_path, "Tank,Sounding (cm)\n fo-p ,85\n").tanks == clean
    assert sum(tank.mass_t for tank in clean) > 1


def test_subtotals_and_totals_are_never_weights(tmp_path):
    rows = "Cars,20,16,0,5\nVans,10,22,0,5\nDeck total,30,18,0,5\nStores,2,9,0,6\nSubtotal,2,,,\nИтого,32,17.4,0,5.1\n"
    assert [each.mass_t for each in condition(tmp_path, f"item,mass,lcg,tcg,vcg\n{rows}").weights] == [20, 10, 2]


HEAD = "item,mass_t,lcg_m,tcg_m,vcg_m\n"


@pytest.mark.parametrize("title", ["Voyage,12", "Crew:,8", "1,2,3,4,5", "Date,2027-01-05", "Ship,Example,Voyage,12"])
def test_a_title_with_a_figure_is_no_weight(tmp_path, title):
    assert [each.item for each in condition(tmp_path, f"{title}\n{HEAD}Vans,3,18,0,4").weights] == ["Vans"]


@pytest.mark.parametrize(("item", "fsm_tm", "count"), [("fo p", "", 1), ("FO P", 3, 0), ("Drums", "", 0)])
def test_a_weight_that_is_named_like_a_tank_brings_a_caution(tmp_path, item, fsm_tm, count):
    loaded = condition(tmp_path, f"item,mass_t,lcg_m,tcg_m,vcg_m,fsm_tm\n{item},3,18,0,1,{fsm_tm}")
    cautions = model_of(CATAMARAN).assess(loaded, 1.025).cautions
    assert sum("solid weight" in each and "FO-P" in each for each in cautions) == count


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"{HEAD}Cars,12,2.1 A,0,4", "line 2: lcg_m: .* does not say aft of what"),
        (f"{HEAD}Cars,12,18,-0.58 S,4", "line 2: tcg_m: .* both a sign and a side"),
        (f"{HEAD}Cars,12,18,0,04-May", "line 2: vcg_m: .* make a date of it"),
        (f"{HEAD}Cars,12,5,18,0,4", "line 2: .* has no heading"),
        (f'{HEAD}"Cars,12,18,0,4\nVans,3,18,0,4', "line 2: .* a quote is left open"),
        ("Weights in kg\nitem,weight,lcg,tcg,vcg\nCars,12,18,0,4", "line 1: .* may give the unit of mass_t"),
        (f"{HEAD}Cars,12,18,0,4\n{HEAD}Cars,9,18,0,4", "line 4: .* expected one condition"),
        ("item,mass_t,LCG from midships,tcg_m,vcg_m\nCars,12,2.1,0,4", "line 2: lcg_m: .* does not say which way"),
        ("item,mass_t,lcg_m,tcg_m,side,vcg_m\nCars,12,18,0.58,S,4", "line 2: tcg_m: 'S' in column 5 is not read"),
        ("item;mass_t;lcg_m;tcg_m;vcg_m\nCars;1.234;18;0;4", "line 2: mass_t: '1.234' could be 1.234 or 1234"),
        (f"Cars,12,18,0,4\n{HEAD}Vans,3,18,0,4", "line 1: Cars: stands above the header"),
        ("FO-P,,90\nFO-S,,90\nitem,count,fill %\nSALOON,9,", "line 1: FO-P: stands above the header"),
        ("FO-P,90\nitem,fill %\nWB1,50", "line 1: FO-P: stands above the header"),
        (f"{HEAD}Cars,-12,18,0,4", "line 2: Cars: mass_t: expected greater than or equal to 0"),
        (f"{HEAD}Cars,12,18,0,4\nLanded,-2,18,0,4", "line 3: Landed: mass_t: expected greater than or equal to 0"),
        ("item,fill\nFO-P,0.9", "line 2: fill_pct: 0.9 could be a fraction"),
    ],
)
def test_what_has_two_readings_is_refused_by_line_and_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        condition(tmp_path, content)


@pytest.mark.parametrize(
    ("spoil", "name", "message"),
    [
        (lambda sheet: sheet.cell(3, 2, "=1+1"), "c.xlsx", "cell B3: mass_t: a formula with no saved result"),
        (lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True), "c.xlsx", "row 3: Stores: hidden"),
        (lambda sheet: sheet.parent.copy_worksheet(sheet), "c.xlsx", "could be on several sheets"),
        (lambda sheet: None, "c.xlsx#Sheet1", "no sheet 'Sheet1'; did you mean 'Sheet'"),
    ],
)
def test_a_doubtful_workbook_is_refused(tmp_path, spoil, name, message):
    book = openpyxl.Workbook()
    for row in rows_of("condition"):
        book.active.append(row)
    spoil(book.active)
    book.save(tmp_path / "c.xlsx")
    with pytest.raises(InputError, match=message):
        read_condition_rows(tmp_path / name)


GERMAN = """Tiefgang;Verdrängung;XB;XF;ZM;ETM;Völligkeit
152;1107,5;2,1;1,5;8,75;36,9;0,71
202;14?6,5;1,75;1,25;7;37,5;0,72
252;1845,5;1,5;1;6,05;38,25;0,73
"""
LAYOUT = """columns = { draught_m = "Tiefgang", displacement_t = "Verdrängung", kmt_m = "ZM", mtc_tm_cm = "ETM" }
units = { draught_m = "cm" }
draught_origin_m = -0.02
x_origin = "midships"
x_positive = "aft"
"""


def test_a_booklet_with_its_own_headings_origin_signs_and_units_is_described_and_corrected(tmp_path):
    (tmp_path / "t.csv").write_text(GERMAN, encoding="cp1252")
    with pytest.raises(InputError, match="line 3: displacement_t: expected a number"):
        booklet_rows(tmp_path, "hydrostatics", "t.csv", LAYOUT)
    corrected = LAYOUT + 'corrections = [{ cell = "B3", reads = "14?6,5", value = 1476.5 }]'
    assert booklet_rows(tmp_path, "hydrostatics", "t.csv", corrected) == stated("hydrostatics")
    (tmp_path / "t.csv").write_text(GERMAN.replace("14?6,5", "1480"))
    with pytest.raises(InputError, match="has the file changed"):
        booklet_rows(tmp_path, "hydrostatics", "t.csv", corrected)


def test_a_layout_that_fits_no_table_is_refused(tmp_path):
    path = written_ship(tmp_path, layouts=[{"table": "tanks.xlsx", "y_positive": "starboard"}])
    with pytest.raises(InputError, match=r"layouts\[1\].table: no table"):
        read_ship_file(path)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: unicodedata.normalize("NFD", text).encode(),
        lambda text: text.replace(" ", "\xa0").encode(),
    ],
)
def test_a_ship_file_is_the_same_ship_from_any_editor(tmp_path, save):
    edit(path := starter(tmp_path), "Example Ferry", "Fähre Süderoog")
    clean = read_ship_file(path).ship
    path.write_bytes(save(path.read_text()))
    assert read_ship_file(path).ship == clean
