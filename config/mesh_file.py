"""Reads the triangles of an STL or OBJ file, as they stand."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

from config import sizes
from config.errors import InputError
from config.files import encoding_of, read_bytes
from config.mesh import Points
from config.progress import working

# Binary STL: 80 bytes of title, the number of triangles in 4, and then these.
_STL_HEADER = 84
_STL_TRIANGLE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])


def read_triangles(path: Path) -> Points:
    """Shaped (triangle, corner, axis)."""
    kind = path.suffix.upper().lstrip(".")
    if kind not in ("STL", "OBJ"):
        raise InputError(f"{path}: expected an STL, OBJ or GHS geometry file")
    raw = read_bytes(path, sizes.MESH_BYTES)
    check_triangles(path, _counted(raw, kind))
    try:
        with working(f"Reading {path.name}") as reached:
            corners = _stl(raw, reached) if kind == "STL" else _obj(raw, reached)
    except (ValueError, IndexError, OverflowError) as error:
        raise InputError(f"{path}: not an {kind} mesh, or one that is cut short") from error
    check_triangles(path, len(corners))
    if len(corners) < 4:
        raise InputError(f"{path}: not an {kind} mesh, or one that is cut short or has no triangles")
    if not np.isfinite(corners).all():
        raise InputError(f"{path}: a corner of triangle {np.argwhere(~np.isfinite(corners))[0, 0] + 1} is not a number")
    return corners


def check_triangles(path: Path, count: int) -> None:
    if count > sizes.TRIANGLES:
        raise InputError(f"{path}: {count:,} triangles; the limit for a surface is {sizes.TRIANGLES:,}")


def _counted(raw: bytes, kind: str) -> int:
    """At least so many triangles, before the slow work of reading them."""
    if kind == "OBJ":
        return raw.count(b"\nf ")
    return _binary_count(raw) or raw.count(b"endfacet") + raw.count(b"ENDFACET")


def _binary_count(raw: bytes) -> int:
    """0 for text. The size tells, since a binary file's title may also start with "solid"."""
    count = int.from_bytes(raw[_STL_HEADER - 4 : _STL_HEADER], "little")
    return count if len(raw) == _STL_HEADER + _STL_TRIANGLE.itemsize * count else 0


def _stl(raw: bytes, reached: Callable[[float], None]) -> Points:
    if count := _binary_count(raw):
        return np.frombuffer(raw, _STL_TRIANGLE, count, _STL_HEADER)["corners"].astype(np.float64)
    lines = [line for line in _lines(raw, reached) if line[0] != "solid"]
    if not any(line[0].startswith("end") and "solid" in "".join(line[:2]) for line in lines[-2:]):
        raise ValueError("no endsolid")
    words = [word for line in lines if line[0] != "endsolid" for word in line]
    return _points([words[at + 1 : at + 4] for at, word in enumerate(words) if word == "vertex"]).reshape(-1, 3, 3)


def _obj(raw: bytes, reached: Callable[[float], None]) -> Points:
    vertices: list[list[str]] = []
    triangles: list[tuple[int, int, int]] = []
    for keyword, *words in _lines(raw, reached):
        if keyword == "v":
            vertices.append(words[:3])
        elif keyword == "f":
            numbers = (int(word.partition("/")[0]) for word in words)
            # A negative number counts back from the vertices so far.
            first, *others = (len(vertices) + each if each < 0 else each - 1 for each in numbers)
            triangles += ((first, *side) for side in pairwise(others))
    corners = np.array(triangles, dtype=np.int64).reshape(-1, 3)
    if (corners < 0).any():
        raise IndexError("no such vertex")
    return _points(vertices)[corners]


def _points(figures: list[list[str]]) -> Points:
    return np.array(figures, dtype=np.float64).reshape(len(figures), 3)


def _lines(raw: bytes, reached: Callable[[float], None]) -> Iterator[list[str]]:
    """The words of each line that has any. Names and comments may be in any code page."""
    text = raw.decode(encoding_of(raw), errors="replace").replace("\\\r\n", " ").replace("\\\n", " ")
    lines = text.lower().splitlines()
    for number, line in enumerate(lines):
        if not number % 10_000:
            reached(number / len(lines))
        if words := line.partition("#")[0].split():
            yield words
