"""The schema of the ship file. Each model checks itself; `ship_file` checks them against each other."""

import unicodedata
from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from config.rule_sets import SetFigures, known_rule_set
from config.schema import Density, Flag, Id, Model, Name, Named, NotNegative, Number, Point2, Point3, Positive, Whole
from config.ship_damage import Damage
from config.ship_duties import Certificates, Duties
from config.ship_publish import Publish
from config.ship_shore import Shore
from config.ship_stability import Booklet, CheckCondition, Hull, Ice, Stowage
from config.ship_watch import Accelerometer, Door, Limits
from config.sources import Source
from config.tables.layout import Layout

OPERATING_SETS = ("hsc", "a265")
MOST_IN_CATEGORY_A = 450


def _has_volume(box: tuple[float, ...]) -> tuple[float, ...]:
    if not all(low < high for low, high in zip(box[::2], box[1::2], strict=True)):
        raise ValueError(f"expected [x0, x1, y0, y1, z0, z1] with each pair rising, found {list(box)}")
    return box


def _as_it_looks(name: str) -> str:
    """Her logbook is bound to her name, and editors differ in how they save an accent or a space."""
    return unicodedata.normalize("NFC", name).replace("\xa0", " ")


Box = Annotated[tuple[Number, ...], Field(min_length=6, max_length=6), AfterValidator(_has_volume)]


class Particulars(Model):
    name: Annotated[Name, AfterValidator(_as_it_looks)]
    carries: Literal["passengers", "cargo"]
    lpp_m: Positive
    breadth_m: Positive
    depth_m: Positive
    max_draught_m: Positive | None = None
    lightest_draught_m: Positive | None = None
    max_trim_by_stern_m: NotNegative | None = None
    max_trim_by_head_m: NotNegative | None = None
    waterline_length_m: Positive | None = None
    service_speed_kn: Positive | None = None
    rules: tuple[Annotated[str, AfterValidator(known_rule_set)], ...] = ()

    @property
    def length_m(self) -> float:
        """The L of the stability rules."""
        return self.waterline_length_m or self.lpp_m

    @property
    def reach(self) -> dict[str, tuple[float, float]]:
        """Where the centre of anything on board can lie, generously."""
        return {
            "lcg_m": (-0.2 * self.lpp_m, 1.2 * self.lpp_m),
            "tcg_m": (-self.breadth_m, self.breadth_m),
            "vcg_m": (-0.1 * self.depth_m, self.depth_m + 3 * self.breadth_m),
        }

    def misplacement(self, centre: Sequence[float]) -> str | None:
        """Why no weight on board can have its centre here, if none can."""
        for (name, (low, high)), value in zip(self.reach.items(), centre, strict=True):
            if not low <= value <= high:
                return f"{name} {value:g} is far outside the ship; expected {low:g} to {high:g}"
        return None

    @model_validator(mode="after")
    def _draughts_in_order(self) -> Self:
        if (self.lightest_draught_m or 0) > (self.max_draught_m or self.depth_m):
            raise ValueError("expected lightest_draught_m no greater than max_draught_m and depth_m")
        return self


class Lightship(Model):
    mass_t: Positive
    lcg_m: Number
    tcg_m: Number
    vcg_m: Number


def _is_an_outline(points: tuple[tuple[float, ...], ...]) -> tuple[tuple[float, ...], ...]:
    """Where an outline crosses itself, part of its area is taken from the rest."""

    def is_astride(line: Sequence[Sequence[float]], ends: Sequence[Sequence[float]]) -> bool:
        (x0, z0), (x1, z1) = line
        one, other = ((x1 - x0) * (z - z0) - (z1 - z0) * (x - x0) for x, z in ends)
        return one * other < -1e-12

    for ours, theirs in combinations(pairwise([*points, points[0]]), 2):
        if is_astride(ours, theirs) and is_astride(theirs, ours):
            lines = " crosses that ".join(f"from {list(start)} to {list(end)}" for start, end in (ours, theirs))
            raise ValueError(f"the line {lines}; expected the points in order round her side")
    return points


class Weather(Model):
    bilge: Literal["round", "sharp"] | None = None
    bilge_keel_area_m2: NotNegative = 0.0
    profile: Annotated[tuple[Point2, ...], Field(min_length=3), AfterValidator(_is_an_outline)] | None = None
    deck_edge: tuple[Point3, ...] = ()
    wind_pressure_pa: Positive | None = None
    roll_deg: Annotated[Positive, Field(le=60)] | None = None


class Passengers(Model):
    max: Whole | None = None
    crowding_moment_tm: Positive | None = None


class Space(Named):
    box: Box | None = None
    mesh: Name | None = None

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        shapes = [key for key in ("box", "mesh", "table") if key in type(self).model_fields]
        if sum(getattr(self, key) is not None for key in shapes) != 1:
            raise ValueError(f"expected one of {', '.join(shapes[:-1])} and {shapes[-1]}")
        return self


class Tank(Space):
    contents: Name
    density_t_m3: Density
    table: Name | None = None
    gauge: Annotated[tuple[Number, ...], Field(min_length=2, max_length=3)] | None = None
    """Where it is sounded, as [x, y]; and z, if soundings do not count from its lowest point."""

    @model_validator(mode="after")
    def _has_one_datum(self) -> Self:
        if self.table and self.gauge and len(self.gauge) == 3:
            raise ValueError("expected gauge as [x, y]: a sounding table has its own zero")
        return self


class Compartment(Space):
    permeability: Annotated[Number, Field(ge=0, le=1)]
    cargo: Flag = False


class FloodingPoint(Named):
    point: Point3
    kind: Literal["unprotected", "weathertight"] = "unprotected"
    leads_to: Id | None = None


class DraughtGauge(Named):
    point: Point2


class Ship(Model):
    format: Literal[1]
    ship: Particulars
    lightship: Lightship
    hull: Hull | None = None
    booklet: Booklet = Booklet()
    layouts: tuple[Layout, ...] = ()
    weather: Weather = Weather()
    passengers: Passengers = Passengers()
    limits: Limits = Limits()
    tanks: tuple[Tank, ...] = ()
    stowage: tuple[Stowage, ...] = ()
    ice: Ice = Ice()
    check_conditions: tuple[CheckCondition, ...] = ()
    compartments: tuple[Compartment, ...] = ()
    downflooding: tuple[FloodingPoint, ...] = ()
    damage: Damage = Damage()
    doors: tuple[Door, ...] = ()
    draught_gauges: tuple[DraughtGauge, ...] = ()
    accelerometers: tuple[Accelerometer, ...] = ()
    sources: tuple[Annotated[Source, Field(discriminator="protocol")], ...] = ()
    certificates: Certificates = Certificates()
    duties: Duties = Duties()
    publish: Publish | None = None
    shore: Shore | None = None
    rules: SetFigures = SetFigures()
