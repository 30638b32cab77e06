"""The limits that `docs/tables.md` states, at their real figures."""

import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

from config import progress, sizes
from config.condition import read_condition_rows
from config.errors import InputError
from config.ghs import read_ghs
from config.mesh_file import read_triangles
from config.offsets import read_offsets
from config.recording import read_recording
from config.ship_file import read_ship_file
from tests.support.ships import CATAMARAN, model_of

MB = 1_000_000


def recording(path):
    return read_recording(path, model_of(CATAMARAN).ship)


def test_the_manual_states_each_limit():
    stated = (Path(__file__).parents[2] / "docs/tables.md").read_text().partition("## Limits")[2]
    limits = {name: size for name, size in vars(sizes).items() if name.isupper() and name != "MB"}
    expected = [f"{size // MB:,} MB" if name.endswith("_BYTES") else f"{size:,}" for name, size in limits.items()]
    assert sorted(re.findall(r"\d[\d,]*(?: MB)?", stated)) == sorted(expected)


@pytest.mark.parametrize(
    ("name", "megabytes", "read"),
    [
        ("ship.toml", 5, read_ship_file),
        ("load.csv", 20, read_condition_rows),
        ("load.xlsx", 20, read_condition_rows),
        ("hull.gf", 20, lambda path: read_ghs(path, is_hull=True)),
        ("hull.stl", 300, read_triangles),
        ("voyage.csv", 4000, recording),
    ],
)
def test_a_file_that_is_too_large_is_refused_by_its_size(tmp_path, name, megabytes, read):
    with (tmp_path / name).open("wb") as file:
        file.truncate(megabytes * MB + 1)  # It takes no room on the disk.
    with pytest.raises(InputError, match=f"too large; the limit for such a file is {megabytes:,} MB"):
        read(tmp_path / name)


@pytest.mark.parametrize(
    ("name", "head", "repeated", "count", "read", "message"),
    [
        ("load.csv", "item,mass_t\n", "Car,?\n", 10_001, read_condition_rows, "is 10,000 rows"),
        ("offsets.csv", "x,y,z\n", "?,?,?\n", 100_001, lambda path: read_offsets(path, "m"), "is 100,000 rows"),
        ("load.csv", "item,mass_t\nCar", ",1", 500, read_condition_rows, "line 2: too wide; the limit is 500 columns"),
        ("hull.obj", "\n", "f ?\n", 2_000_001, read_triangles, "the limit for a surface is 2,000,000"),
    ],
)
def test_too_many_are_refused_before_any_is_read(tmp_path, name, head, repeated, count, read, message):
    (tmp_path / name).write_text(head + repeated * count)
    with pytest.raises(InputError, match=message):
        read(tmp_path / name)


@pytest.mark.parametrize(
    ("piece", "count", "message"),
    [(b" " * MB, 101, "too large when unpacked; .* 100 MB"), (b"<c></c>" * 1001, 1000, "1,000,000 cells")],
    ids=["bytes", "cells"],
)
def test_a_small_workbook_that_unpacks_to_a_great_one_is_refused(tmp_path, piece, count, message):
    openpyxl.Workbook().save(path := tmp_path / "load.xlsx")
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/worksheets/sheet2.xml", "w") as part,
    ):
        for _ in range(count):
            part.write(piece)
    assert path.stat().st_size < MB
    with pytest.raises(InputError, match=message):
        read_condition_rows(path)


def test_a_long_recording_tells_its_progress(tmp_path):
    (tmp_path / "r.csv").write_text("time,signal,value\n" + "2027-01-05T08:00:00Z,nav.speed,31.5\n" * 13_000)
    told = []
    token = progress.listener.set(lambda work, share: told.append((work, share)))
    try:
        recording(tmp_path / "r.csv")
    finally:
        progress.listener.reset(token)
    assert [share for _, share in told if share] == pytest.approx([4096 * n / 13_000 for n in (1, 2, 3)], abs=0.03)
    assert told[-1] == ("Reading r.csv", None)
