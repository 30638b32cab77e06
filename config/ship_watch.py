"""The parts of the ship file that the watch holds her to: operating limits, doors and accelerometers."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from config.schema import Flag, Id, Model, Name, Named, NotNegative, Number, Point2, Point3, Positive
from config.ship_limits import CircumstanceId, OwnLimit


class SpeedRow(Model):
    wave_height_m: Positive
    speed_kn: Positive


def _rises(rows: tuple[SpeedRow, ...]) -> tuple[SpeedRow, ...]:
    for number, (calmer, rougher) in enumerate(pairwise(rows), start=2):
        if rougher.wave_height_m <= calmer.wave_height_m or rougher.speed_kn > calmer.speed_kn:
            raise ValueError(f"row {number}: expected a greater wave height and no greater speed")
    return rows


class SpeedFormula(Model):
    """The hull's figures in HSC C3.3.2."""

    trim_deg: Annotated[NotNegative, Field(le=30)]
    draught_m: Positive
    block_coefficient: Annotated[Positive, Field(le=1)]
    waterline_breadth_m: Positive
    deadrise_deg: Annotated[NotNegative, Field(le=90)]
    waterline_length_m: Positive


class Limits(Model):
    wind_m_s: Positive | None = None
    wave_height_m: Annotated[Positive, Field(le=25)] | None = None
    turning_speed_kn: Positive | None = None
    turning_radius_m: Positive | None = None
    vertical_acceleration_g: Positive | None = None
    speed_table: Annotated[tuple[SpeedRow, ...], AfterValidator(_rises)] = ()
    speed_formula: SpeedFormula | None = None
    slam_g: Positive = 0.5
    underway_kn: Positive = 3.0
    gauge_hold_s: NotNegative = 3600.0
    water_alarm_m: Annotated[Number, Field(ge=0.05, le=2)] = 0.1
    wave_entry_valid_s: Annotated[Positive, Field(le=7 * 86400)] = 3 * 3600.0
    draught_tolerance_m: Annotated[Number, Field(ge=0.005, le=0.5)] = 0.03
    list_tolerance_deg: Annotated[Number, Field(ge=0.1, le=5)] = 1.0
    draught_marks_x_m: Point2 | None = None
    """Aft and forward; by default at the perpendiculars."""
    marks_valid_s: Annotated[Positive, Field(le=86400)] = 1800.0
    still_kn: Annotated[Positive, Field(le=3)] = 0.5
    undeclared_vcg_m: Positive | None = None
    signature_valid_s: Annotated[Positive, Field(le=7 * 86400)] = 6 * 3600.0
    unexplained_list_deg: Annotated[Number, Field(ge=0.5, le=15)] = 3.0
    roll_coefficient: Annotated[Number, Field(ge=0.2, le=2)] | None = None
    """The f of A.749 7.6.2."""
    own: tuple[OwnLimit, ...] = ()
    circumstances: dict[CircumstanceId, Name] = Field(default_factory=dict)
    """The operator's own, each with its name in words."""
    exempt: dict[str, Name] = Field(default_factory=dict)
    """The reason, by watched limit."""

    @model_validator(mode="after")
    def _marks_in_order(self) -> Self:
        if self.draught_marks_x_m and self.draught_marks_x_m[0] >= self.draught_marks_x_m[1]:
            raise ValueError("expected draught_marks_x_m as [aft, forward], with x rising")
        return self

    @model_validator(mode="after")
    def _formula_has_its_limits(self) -> Self:
        if self.speed_formula and not self.speed_table and not (self.vertical_acceleration_g and self.wave_height_m):
            raise ValueError("expected vertical_acceleration_g and wave_height_m, to derive a table by speed_formula")
        return self


class Door(Named):
    kind: Literal["watertight-door", "shell-door", "cargo-door", "hatch", "sidescuttle", "portable-plate", "valve"]
    indicators: tuple[Literal["closed", "open", "locked", "leak", "close_order"], ...] = ()
    between: Annotated[tuple[Id, ...], Field(min_length=2, max_length=2)] | None = None
    point: Point3 | None = None
    """Where a plan of the ship shows it."""
    access_s: Positive = 120.0
    never_at_sea: Flag = False

    @property
    def allows_passage(self) -> bool:
        return self.kind == "watertight-door" and not self.never_at_sea

    @model_validator(mode="after")
    def _can_be_seen_shut(self) -> Self:
        if {"open", "locked", "close_order"} & set(self.indicators) and "closed" not in self.indicators:
            raise ValueError("expected 'closed' among the indicators: no other shows that it is shut")
        return self


class Accelerometer(Named):
    point: Point3
    rate_hz: Annotated[Number, Field(ge=1, le=5000)]
