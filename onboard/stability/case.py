"""What a criterion is judged on: a floating ship, with what her file and her booklet say of her at that draught."""

import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, cast

from config.booklet import Tables
from config.booklet_table import Table
from config.rule_sets import figure
from config.ship import Ship
from onboard.stability.afloat import Afloat
from onboard.stability.circumstances import Declared, Value, declared_by
from onboard.stability.curve import RightingCurve
from onboard.stability.loading import Condition
from onboard.stability.lookup import Place
from onboard.stability.unknown import NotAssessedError, Unknown, known, needed, not_given
from onboard.stability.weights import Weight
from onboard.stability.windage import Windage, windage_above

_PROFILE_GAP_M = 0.01

_T = TypeVar("_T")


@dataclass(frozen=True)
class Case:
    ship: Ship
    tables: Tables
    condition: Condition
    afloat: Afloat
    _rows: dict[tuple[str, Place], dict[str, float] | Unknown] = field(default_factory=dict)
    """The search for the KG margin asks for the same rows many times."""
    _remembered: dict[Hashable, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, ship: Ship, tables: Tables, condition: Condition, afloat: Afloat) -> "Case":
        """With the angles of her booklet laid on her curves, and the cautions that go with them."""
        case = cls(ship, tables, condition, afloat)
        unused = () if ship.hull is None else (tables.hydrostatics, tables.cross_curves)
        used = [table for table in vars(tables).values() if table and not any(table is each for each in unused)]
        cautions = [*afloat.cautions, *case.place.trim_cautions(used, ship.ship.length_m)]
        if not isinstance(curves := afloat.curves, Unknown):
            curves = (case._with_angles(curves[0]), case._with_angles(curves[1]))
            if all(each.kind != "unprotected" for each in ship.downflooding) and not tables.flooding_angles:
                cautions.append("The ship file gives no flooding points, so she is judged on her whole curve.")
        return replace(case, afloat=replace(afloat, curves=curves, cautions=tuple(cautions)))

    def raised(self, rise_m: float) -> "Case":
        return replace(self, afloat=self.afloat.raised(rise_m))

    @property
    def mass_t(self) -> float:
        return self.afloat.total.mass_t

    @property
    def kg_m(self) -> float:
        """Solid."""
        return self.afloat.total.vcg_m

    @property
    def draught_m(self) -> float:
        """Amidships and upright."""
        return self.afloat.upright.draught_mid_m

    @property
    def block_coefficient(self) -> float:
        size = self.ship.ship
        if self.draught_m <= 0:
            raise NotAssessedError("Her block coefficient needs a draught amidships above the baseline.")
        return self.mass_t / self.afloat.water_t_m3 / (size.length_m * size.breadth_m * self.draught_m)

    @property
    def place(self) -> Place:
        tabled_t = self.mass_t * self.ship.booklet.water_density_t_m3 / self.afloat.water_t_m3
        return Place(self.draught_m, tabled_t, self.afloat.upright.trim_m)

    def given(self, key: str) -> Any:
        """A rule set's own figure, as SET.KEY; None if her file has none."""
        return figure(self.ship.rules, *key.split(".", 1))

    def figure(self, key: str) -> Any:
        """The same, where nothing can be judged without it."""
        return needed(self.given(key), f"rules.{key}")

    def number(self, key: str) -> float:
        return float(self.figure(key))

    def declared(self, name: str) -> Declared:
        return self.remembered("declared", lambda: declared_by(self.ship, even_if_moot=True))[name]

    def circumstance(self, name: str) -> Value:
        """None where it is unknown."""
        return self.condition._circumstances.get(name, self.declared(name).default)

    def known_circumstance(self, name: str) -> str | float:
        if (value := self.circumstance(name)) is not None:
            return value
        declared = self.declared(name)
        if declared.key and name not in self.condition._circumstances:
            raise NotAssessedError(not_given(declared.key).reason)
        raise NotAssessedError(f"{declared.title}: not known.{' Enter it.' if declared.is_entered else ''}")

    def remembered(self, key: Hashable, find: Callable[[], _T]) -> _T:
        """Of something that does not change as KG is raised."""
        if key not in self._remembered:
            self._remembered[key] = find()
        return cast(_T, self._remembered[key])

    def is_named(self, weight: Weight, cargo: re.Pattern[str]) -> bool:
        """Whether it has any mass, and its row or its stowage place is named as that cargo."""
        names = (weight.item, *(place.name or "" for place in self.ship.stowage if place.id == weight.item))
        return weight.mass_t > 0 and any(map(cargo.search, names))

    def is_on_deck(self, weight: Weight, cargo: re.Pattern[str]) -> bool:
        return weight.vcg_m > self.ship.ship.depth_m and self.is_named(weight, cargo)

    def tabled_deg(self, table: str) -> float | None:
        """The angle in a table of [booklet]; None if she has no such table."""
        found = getattr(self.tables, table)
        return None if found is None else known(self._angle_deg(found, f"booklet.{table}"))

    def row_of(self, table: str, place: Place | None = None) -> dict[str, float]:
        """`table` is a key of [booklet]."""
        place = place or self.place
        if (table, place) not in self._rows:
            self._rows[table, place] = place.look_up(getattr(self.tables, table), f"booklet.{table}")
        return known(self._rows[table, place])

    def windage(self, draught_m: float | None = None) -> Windage:
        """Above her present waterline, or that at another draught."""
        if profile := self.ship.weather.profile:
            waterline_m = draught_m or self.draught_m
            if min(z_m for _, z_m in profile) > waterline_m + _PROFILE_GAP_M:
                raise NotAssessedError("weather.profile does not reach down to the waterline: draw it from the keel.")
            side = windage_above(profile, waterline_m)
            if side.area_m2 == 0:
                raise NotAssessedError("No part of weather.profile stands above the waterline.")
            return side
        if self.tables.windage is None:
            raise NotAssessedError("The ship file gives no weather.profile or booklet.windage.")
        row = self.row_of("windage", None if draught_m is None else self._place_at(draught_m))
        return Windage(row["area_m2"], row["centre_z_m"], self.ship.ship.lpp_m / 2)

    def _place_at(self, draught_m: float) -> Place:
        place = replace(self.place, draught_m=draught_m)
        if self.tables.windage and self.tables.windage.index == "draught_m":
            return place
        return replace(place, displacement_t=self.row_of("hydrostatics", place)["displacement_t"])

    def _angle_deg(self, table: Table | None, key: str) -> float | Unknown:
        row = self.place.at_trim_of(table, self.tables.hydrostatics).look_up(table, key)
        return row if isinstance(row, Unknown) else row["angle_deg"]

    def _with_angles(self, curve: RightingCurve) -> RightingCurve:
        """Where both her hull and her booklet give an angle, the lesser holds."""
        ship, tables = self.ship, self.tables
        flooding_deg, deck_edge_deg = curve.flooding_deg, curve.deck_edge_deg
        # Without a hull, flooding points give no angle; but they show that there is one.
        if tables.flooding_angles or (ship.downflooding and not ship.hull):
            flooding_deg = _lesser(flooding_deg, self._angle_deg(tables.flooding_angles, "booklet.flooding_angles"))
        if tables.deck_edge_angles or not (ship.hull and ship.weather.deck_edge):
            key = "weather.deck_edge" if ship.hull else "booklet.deck_edge_angles"
            deck_edge_deg = _lesser(deck_edge_deg, self._angle_deg(tables.deck_edge_angles, key))
        return replace(curve, flooding_deg=flooding_deg, deck_edge_deg=deck_edge_deg)


def _lesser(computed: float | Unknown | None, tabled: float | Unknown) -> float | Unknown:
    return min(computed, tabled) if isinstance(computed, float) and isinstance(tabled, float) else tabled
