"""How the figures of one column become the ship's: their unit, origin and sign."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from config.errors import InputError
from config.tables.cells import Grid, Line, text_of
from config.tables.header import Header
from config.tables.headings import AXES, DIRECTIONS, Heading, direction_of
from config.tables.layout import Layout
from config.tables.units import SCALED, expected_units, factor_of, folded, is_imperial, quantities_in, quantity_of

_SHARE_OF_LENGTH = {"aft-perpendicular": 0.0, "midships": 0.5, "forward-perpendicular": 1.0}
_HEIGHTS = ("vcg_m", "kb_m", "kmt_m", "centre_z_m", "max_kg_m")
_UNIT_IN_A_TITLE = re.compile(
    r"(?:\bin |[(\[]|\bunits?\W+)"
    r"(kgs?|kilo\w+|lbs?|pounds|[ls]t|(?:long|short) tons|feet|ft|inches|[cm]m|(?:centi|milli)met\w+|lit(?:re|er)s)\b"
)
_ORIGIN_IN_A_TITLE = re.compile(r"\b(from|of|origin|datum) (at |the )?(a?midships?|fp|forward perpendicular)\b")
_SIGN_IN_A_TITLE = re.compile(r"(?:\+|positive) (?:to |by |the )*(\w+)|(\w+) (?:is )?positive")


@dataclass(frozen=True)
class Column:
    name: str
    place: int
    quantity: str | None
    unit: str | None
    """None where nothing states it."""
    factor: float
    origin_m: float | None
    """None for a distance along her that does not say where it counts from."""
    sign: int | None
    """None where a figure needs a letter to say which way it counts."""

    def converted(self, value: float, mark: str) -> float:
        """Raises ValueError with the cause."""
        factor, sign = self.factor, self.sign
        if mark:
            factor, sign = self._marked(value, mark)
        if sign is None and value:
            raise ValueError("does not say which way; add F or A, or put '+fwd' or '+aft' in the heading")
        return (self.origin_m or 0.0) + (sign or 1) * value * factor + 0.0

    def is_gainsaid(self, value: float, word: str) -> bool:
        """Whether a side or unit that stands in a cell of its own would make another figure of this one."""
        if factor := factor_of(word, self.quantity):
            return factor != self.factor
        if not (way := direction_of(word, axis := AXES.get(self.name, ""))):
            return False
        return self.origin_m is None or (value - self.origin_m) * _sign(axis, way) < 0

    def _marked(self, value: float, mark: str) -> tuple[float, int | None]:
        axis, words = AXES.get(self.name, ""), folded(mark).split()
        if axis == "y" and not value and words in (["c"], ["cl"]):
            return self.factor, self.sign
        ends = [(words[:at], words[at:]) for at in range(len(words))] + [(words[1:], words[:1])]
        unit, way = next(
            ((" ".join(rest), way) for rest, side in ends if (way := direction_of(" ".join(side), axis))), (mark, None)
        )
        factor = factor_of(unit, self.quantity) if unit else self.factor
        if factor is None:
            sides = f", or {' or '.join(DIRECTIONS[axis])}" if axis else ""
            units = f"; as its unit, {expected_units(self.quantity)}{sides}" if self.quantity else ""
            raise ValueError(f"is not a number alone{units}")
        if self.unit and factor != self.factor:
            raise ValueError(f"has another unit than its column, which is in {self.unit}")
        if way is None:
            return factor, self.sign
        if value < 0:
            raise ValueError("has both a sign and a side; expected one")
        if self.origin_m is None and axis == "x":
            raise ValueError(
                f"does not say {way} of what; put 'from midships' or 'from AP' in the heading, "
                "or for a booklet's table give x_origin in its layout"
            )
        return factor, _sign(axis, way)


def columns_of(grid: Grid, header: Header, layout: Layout, lpp_m: float | None) -> dict[str, Column]:
    columns = {}
    for name, heading in header.headings.items():
        try:
            columns[name] = _column(heading, header.places[name], layout, lpp_m)
        except ValueError as error:
            raise InputError(f"{grid.where(header.lines[0].number, header.places[name])}: {name}: {error}") from None
    bare = [each for each in columns.values() if each.unit is None and each.quantity in SCALED]
    if bare and (foreign := next((each for each in columns.values() if is_imperial(each.unit or "")), None)):
        where = grid.where(header.lines[0].number, bare[0].place)
        raise InputError(f"{where}: {bare[0].name}: expected its unit, since {foreign.name} is in {foreign.unit}")
    for line in header.titles:
        check_title(grid, line, columns, header, layout)
    return columns


def check_title(grid: Grid, line: Line, columns: dict[str, Column], header: Header, layout: Layout) -> None:
    """Or a remark."""
    title = " ".join(map(text_of, line.cells)).strip()
    for column, what in _doubts(title, columns, header, layout):
        raise InputError(f"{grid.where(line.number)}: {title!r} may give the {what} of {column}; put it in the heading")


def _column(heading: Heading, place: int, layout: Layout, lpp_m: float | None) -> Column:
    name, axis = heading.column, AXES.get(heading.column)
    quantity = quantity_of(name) or ("length" if any(map(str.isdigit, name)) else None)
    described = layout.units.get(name)
    if heading.unit and described and factor_of(heading.unit, quantity) != factor_of(described, quantity):
        raise ValueError(f"its heading says {heading.unit}, and its layout {described}")
    unit = heading.unit or described or layout.units.get(quantity or "")
    factor = factor_of(unit or "", quantity) or 1.0
    if axis is None:
        origin_m = layout.z_origin_m if name in _HEIGHTS else layout.draught_origin_m if name == "draught_m" else 0.0
        return Column(name, place, quantity, unit, factor, origin_m, 1)
    positive = _agreed(heading.positive, getattr(layout, f"{axis}_positive"))
    origin = _agreed(heading.origin, layout.x_origin) if axis == "x" else 0.0
    if isinstance(origin, str):
        if lpp_m is None and _SHARE_OF_LENGTH[origin]:
            raise ValueError("her length is not known here; expected distances from the aft perpendicular")
        origin = _SHARE_OF_LENGTH[origin] * (lpp_m or 0.0)
    # Booklets that count from amidships are positive forward about as often as aft.
    sign = _sign(axis, str(positive)) if positive else None if origin else 1
    return Column(name, place, quantity, unit, factor, origin, sign)


def _agreed(headed: str | None, described: str | float | None) -> str | float | None:
    if headed and isinstance(described, str) and headed != described:
        raise ValueError(f"its heading says {headed}, and its layout {described}")
    return headed or described


def _sign(axis: str, way: str) -> int:
    return 1 if way == next(iter(DIRECTIONS[axis])) else -1


def _doubts(title: str, columns: dict[str, Column], header: Header, layout: Layout) -> Iterator[tuple[str, str]]:
    """A title such as 'All weights in kg' is not acted on. But a column that it may speak of must say for itself."""
    quantities = {each for unit in _UNIT_IN_A_TITLE.findall(title.casefold()) for each in quantities_in(unit)}
    ways = ["".join(found) for found in _SIGN_IN_A_TITLE.findall(folded(title))]
    for name, column in columns.items():
        if column.unit is None and column.quantity in quantities:
            yield name, "unit"
        if column.origin_m is None and _ORIGIN_IN_A_TITLE.search(folded(title)):
            yield name, "origin"
        if (axis := AXES.get(name)) and not (header.headings[name].positive or getattr(layout, f"{axis}_positive")):
            yield from ((name, "sign") for word in ways if direction_of(word, axis) == list(DIRECTIONS[axis])[1])
