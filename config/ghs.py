"""Reads a GHS geometry file: shapes of sections, components that place them, and parts made of components.

It is always in feet, with x aft, y to starboard and z up. A line of one, two or three stars begins a shape, a
component or a part, and one of four ends the file.
"""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import manifold3d
import numpy as np

from config import sizes, words
from config.errors import InputError, suggestion
from config.files import encoding_of, file_and_part, read_bytes
from config.loft import lofted
from config.mesh import Mesh, Points, mesh_of, solid_of
from config.mesh_file import check_triangles
from config.progress import counted

_DISPLACER = 1
_MOST_POINTS = 1000  # On a section; the format itself allows 255.

_Shape = list[tuple[float, Points]]


@dataclass(frozen=True)
class _Component:
    where: str
    side: int
    """1 as drawn, -1 on the other side, and 0 for both."""
    effectiveness: float
    shift: list[float]
    shape: _Shape


@dataclass(frozen=True)
class _Part:
    kind: int
    components: list[_Component]


def is_ghs(path: Path) -> bool:
    return bool(re.fullmatch(r"\.gf\w?", file_and_part(path)[0].suffix, re.IGNORECASE))


def read_ghs(path: Path, *, is_hull: bool) -> tuple[Mesh, list[str]]:
    """The part that `path` names after a #; or else, for a hull, all that displace. With notices."""
    file, name = file_and_part(path)
    parts = _parts(_Lines(file))
    if name:
        names = [each for each in parts if each.casefold() == name.strip().casefold()]
    else:
        names = [each for each, part in parts.items() if (part.kind == _DISPLACER if is_hull else len(parts) == 1)]
    if not names:
        wanted = f"no part '{name}'" if name else f"expected a part to be named, as in {file.name}#HULL"
        raise InputError(f"{file}: {wanted}; {suggestion(name or '', parts)}")
    components = [each for part in names for each in parts[part].components]
    check_triangles(file, sum(8 * len(outline) for each in components for _, outline in each.shape))
    notices = [f"{words.few(names, 5)}: lofted with straight lines between the sections."]
    for each in (each for each in components if abs(each.effectiveness) != 1):
        if is_hull:
            raise InputError(
                f"{each.where}: expected an effectiveness of 1 or -1 in a hull, found {each.effectiveness:g}"
            )
        notices.append(f"Its permeability of {abs(each.effectiveness):g} in that file is not used.")
    solids = [_solid(parts[part], str(path)) for part in counted(f"Lofting {file.name}", names)]
    whole = manifold3d.Manifold.batch_boolean(solids, manifold3d.OpType.Add)
    if whole.volume() <= 0:
        raise InputError(f"{path}: encloses no volume")
    return mesh_of(whole), list(dict.fromkeys(notices))


def _solid(part: _Part, where: str) -> manifold3d.Manifold:
    whole = manifold3d.Manifold()
    for each in sorted(part.components, key=lambda each: each.effectiveness < 0):
        # A half section reaches across to its mirror image, unless it is closed and clear of the centreline.
        is_apart = all(outline[:, 0].min() > 0 and (outline[0] == outline[-1]).all() for _, outline in each.shape)
        is_half = each.side == 0 and not is_apart and all(outline[:, 0].min() > -0.01 for _, outline in each.shape)
        shape = [(x, np.concatenate([half, half[::-1] * (-1, 1)])) for x, half in each.shape] if is_half else each.shape
        solid = solid_of(lofted(shape), where)
        if each.side != 1 and not is_half:
            solid = solid.mirror((0, 1, 0)) if each.side else solid + solid.mirror((0, 1, 0))
        solid = solid.translate(each.shift)
        whole = whole + solid if each.effectiveness > 0 else whole - solid
    return whole


class _Lines:
    def __init__(self, path: Path) -> None:
        raw = read_bytes(path, sizes.TABLE_BYTES)
        lines = enumerate(re.split(r"\r\n?|\n", raw.decode(encoding_of(raw), errors="replace")), start=1)
        self._left = [(number, line.strip()) for number, line in lines if number > 1 and not line.startswith("\\")][
            ::-1
        ]
        self._path, self.where = path, str(path)

    def text(self, *, may_be_empty: bool = False) -> str:
        while self._left:
            number, line = self._left.pop()
            self.where = f"{self._path}, line {number}"
            if line or may_be_empty:
                return line
        raise InputError(f"{self._path}: not a GHS geometry file, or one that is cut short: it should end in ****")

    def numbers(self, count: int, what: str, *, more: bool = False) -> list[float]:
        line = self.text()
        try:
            found = [float(each) for each in line.split(",")[: count if more else None]]
        except ValueError:
            found = []
        if len(found) != count or not all(map(math.isfinite, found)):
            raise InputError(f"{self.where}: expected {what}, found {line[:60]!r}")
        return found

    def whole(self, what: str, allowed: range) -> int:
        (found,) = self.numbers(1, what)
        if not found.is_integer() or int(found) not in allowed:
            raise InputError(f"{self.where}: expected {what}, from {allowed[0]} to {allowed[-1]}, found {found:g}")
        return int(found)

    def known(self, kind: str, names: list[str]) -> str:
        if (name := self.text()) not in names:
            raise InputError(f"{self.where}: no {kind} '{name}' above; {suggestion(name, names)}")
        return name

    def end_shape(self) -> None:
        """Only its shell's thickness and a table of properties may follow, or a count above was too small."""
        rest = next((line for _, line in reversed(self._left) if line), "*")
        if not rest.upper().startswith(("*", "PROP")):
            self.numbers(3, "the three thicknesses of its shell, after as many sections as it says it has")


def _parts(lines: _Lines) -> dict[str, _Part]:
    shapes: dict[str, _Shape] = {}
    components: dict[str, _Component] = {}
    parts = {}
    while (mark := lines.text()) != "****":
        if mark == "*":
            name = lines.text()
            shapes[name] = _shape(lines)
        elif mark == "**":
            name, side = lines.text(), lines.whole("its side", range(-1, 2))
            (effectiveness,), where = lines.numbers(1, "its effectiveness"), lines.where
            shift = lines.numbers(3, "the shift of its origin")
            components[name] = _Component(where, side, effectiveness, shift, shapes[lines.known("shape", [*shapes])])
        elif mark == "***":
            name, _ = lines.text().partition("\\")[0].strip(), lines.text(may_be_empty=True)
            kind = lines.whole("its type", range(100))
            lines.numbers(1, "a specific gravity", more=True)
            lines.numbers(3, "its reference point")
            count = lines.whole("the number of its components", range(1, 1000))
            parts[name] = _Part(kind, [components[lines.known("component", [*components])] for _ in range(count)])
    return parts


def _shape(lines: _Lines) -> _Shape:
    sections: _Shape = []
    for _ in range(lines.whole("the number of its sections", range(2, 10_000))):
        x, count = lines.numbers(2, "a section's place and number of points")
        if not count.is_integer() or not 1 <= count <= _MOST_POINTS or (sections and x < sections[-1][0]):
            raise InputError(f"{lines.where}: expected a section aft of the last, with 1 to {_MOST_POINTS} points")
        sections.append((x, np.array([lines.numbers(2, "a point as y, z", more=True) for _ in range(int(count))])))
    lines.end_shape()
    return sections
