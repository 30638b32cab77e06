"""The bodies of the departure check's routes."""

from typing import Annotated

from pydantic import Field

from config.condition import LoadRow
from config.schema import Model, Name, NotNegative, Number, Whole
from config.units import SEA_WATER_T_M3
from onboard.service.paperwork import Seq
from onboard.service.routes.signed import Signed
from onboard.watch.departure.orders import Declaration

MOST_ROWS = 2000
_LARGEST_FILE_BYTES = 2 * 2**20

Remark = Annotated[str, Field(max_length=2000)]


class Amount(Model):
    fill_pct: Annotated[NotNegative, Field(le=100)] | None = None
    sounding_m: NotNegative | None = None
    ullage_m: NotNegative | None = None
    volume_m3: NotNegative | None = None
    mass_t: Annotated[NotNegative, Field(le=1e6)] | None = None

    def level(self, tank_id: str) -> LoadRow:
        return LoadRow(item=tank_id, **self.model_dump(include=set(Amount.model_fields)))


class Sounding(Signed, Amount):
    pass


class DraftCondition(Model):
    name: Name
    rows: Annotated[tuple[LoadRow, ...], Field(max_length=MOST_ROWS)] = ()
    water_density_t_m3: Number | None = None
    overrides: Annotated[dict[Name, Amount], Field(max_length=MOST_ROWS)] = Field(default_factory=dict)
    crew: Annotated[Whole, Field(ge=1, le=10_000)] | None = None
    special_care: Remark = ""

    def declared(self, usual_t_m3: float = SEA_WATER_T_M3) -> Declaration:
        water_t_m3 = usual_t_m3 if self.water_density_t_m3 is None else self.water_density_t_m3
        overrides = tuple(amount.level(tank_id) for tank_id, amount in self.overrides.items())
        return Declaration(self.name, self.rows, water_t_m3, overrides, self.crew, self.special_care.strip())


class WithDraft(Signed):
    draft: DraftCondition


class ByName(Signed):
    name: Name


class Spreadsheet(Signed):
    filename: Name
    content_base64: Annotated[str, Field(max_length=_LARGEST_FILE_BYTES * 7 // 5)]


class MarksRead(Signed):
    aft_m: Number | None = None
    fwd_m: Number | None = None
    port_m: Number | None = None
    starboard_m: Number | None = None
    heel_deg: Annotated[Number, Field(ge=-30, le=30)] | None = None


class Signing(Signed):
    reason: Remark = ""
    seen: Name | None = None


class Printing(Signed):
    seq: Seq | None = None


class Zone(Signed):
    zone: Annotated[str, Field(max_length=60)] | None
