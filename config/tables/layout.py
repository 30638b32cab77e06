"""The `[[layouts]]` of the ship file: how a booklet's tables are to be read, as they stand."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from config.errors import suggestion
from config.files import file_and_part
from config.schema import Model, Name, Number
from config.tables.cells import tidied
from config.tables.units import SCALED, expected_units, factor_of, quantity_of

BOOKLET_COLUMNS = (
    *("draught_m", "displacement_t", "trim_m", "lcb_m", "lcf_m", "kb_m", "kmt_m", "tpc_t_cm", "mtc_tm_cm"),
    *("angle_deg", "area_m2", "centre_z_m", "min_gm_m", "max_kg_m"),
    *("sounding_m", "volume_m3", "lcg_m", "tcg_m", "vcg_m", "inertia_m4"),
)


def _is_an_encoding(name: str) -> str:
    try:
        b"a".decode(name, "ignore")
    except (LookupError, UnicodeError):
        raise ValueError(f"expected an encoding such as cp1251, found {name!r}") from None
    return name


class Correction(Model):
    cell: Annotated[str, Field(pattern=r"^[A-Z]{1,2}[1-9][0-9]*$")]
    """As a spreadsheet names it, in CSV too."""
    reads: Number | str
    """What stands there. If the file changes, the correction is refused."""
    value: Number
    """In the table's own units and signs."""


class Layout(Model):
    table: Name
    """As the ship file names it. A workbook stands for all its sheets, and * for any text."""
    columns: dict[str, Name] = Field(default_factory=dict)
    """The booklet's heading for each column."""
    units: dict[str, Name] = Field(default_factory=dict)
    """By column, or by quantity for the columns whose headings give none."""
    x_origin: Literal["aft-perpendicular", "midships", "forward-perpendicular"] | Number | None = None
    """Or metres forward of the aft perpendicular."""
    x_positive: Literal["forward", "aft"] | None = None
    y_positive: Literal["port", "starboard"] | None = None
    trim_positive: Literal["stern", "head"] | None = None
    z_origin_m: Number = 0.0
    """How far above the baseline heights count from."""
    draught_origin_m: Number = 0.0
    """How far above the baseline draughts count from: negative for the underside of the keel."""
    decimal_mark: Literal[".", ","] | None = None
    encoding: Annotated[Name, AfterValidator(_is_an_encoding)] | None = None
    corrections: tuple[Correction, ...] = ()

    @model_validator(mode="after")
    def _names_columns_and_their_units(self) -> Self:
        for key, known in (("columns", BOOKLET_COLUMNS), ("units", (*BOOKLET_COLUMNS, *SCALED))):
            if stray := next((name for name in getattr(self, key) if name not in known), None):
                raise ValueError(f"{key}.{stray}: unknown key; {suggestion(stray, known)}")
        for name, unit in self.units.items():
            if factor_of(unit, quantity := quantity_of(name) or name) is None:
                raise ValueError(f"units.{name}: unknown unit '{unit}'; {expected_units(quantity)}")
        if len(set(self.columns.values())) < len(self.columns):
            raise ValueError("columns: expected each heading once")
        return self

    def describes(self, name: str) -> bool:
        pattern = ".*".join(map(re.escape, _comparable(self.table).split("*")))
        return any(re.fullmatch(pattern, _comparable(each)) for each in (name, file_and_part(Path(name))[0]))


PLAIN = Layout(table="*")


def layout_of(name: str, layouts: Iterable[Layout]) -> Layout:
    """All that describe this table as one. A later one adds to an earlier, and prevails."""
    whole = PLAIN
    for layout in (each for each in layouts if each.describes(name)):
        given = {key: getattr(layout, key) for key in layout.model_fields_set}
        given |= {key: getattr(whole, key) | getattr(layout, key) for key in ("columns", "units")}
        whole = whole.model_copy(update=given | {"corrections": (*whole.corrections, *layout.corrections)})
    return whole


def _comparable(name: str | Path) -> str:
    return tidied(str(Path(name))).casefold()
