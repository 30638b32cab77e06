"""The ship file made computable: it floats a condition and judges it."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np

from config.booklet import read_booklet
from config.booklet_table import OutsideTableError
from config.condition import LoadRow, read_condition_rows
from config.errors import InputError
from config.ship_file import ShipFile
from config.ship_stability import CheckCondition
from config.units import SEA_WATER_T_M3
from onboard.stability.afloat import Afloat, Form, NoEquilibriumError
from onboard.stability.assessment import Assessment, with_figures
from onboard.stability.booklet_form import BookletForm
from onboard.stability.case import Case
from onboard.stability.checks import Check, as_checked, compared
from onboard.stability.circumstances import declared_by, shown
from onboard.stability.commissioning.flaws import Flaws, flaws_of
from onboard.stability.criteria import judge, not_floating, ship_limits
from onboard.stability.criteria.criterion import Criterion
from onboard.stability.criteria.sets import cautions_of, editions_of, remarks_on, rules_of, stability_sets
from onboard.stability.hull_form import HullForm
from onboard.stability.ice import ONE_SIDED_ICE, ice_on
from onboard.stability.loading import Condition, resolve, taken_as_solid
from onboard.stability.margin import kg_margin, worst_failure
from onboard.stability.shaped_tank import ShapedTank
from onboard.stability.solids import Floats
from onboard.stability.spaces import Spaces
from onboard.stability.tanks import Tank
from onboard.stability.unknown import NotAssessedError
from onboard.stability.variants import variants_of
from onboard.stability.voyage import dry_gauges, on_arrival, plans_consumption, sounded_at, with_arrival
from onboard.stability.weights import Weight, total_of

_MOST_SOUNDING_PASSES = 40
_SOUNDINGS_SETTLE = 1e-6  # Of her displacement.


class Model:
    """The daemon works with this; other programs get `Vessel`."""

    def __init__(self, file: ShipFile) -> None:
        self.file, self.ship = file, file.ship
        try:
            self.circumstances = declared_by(file.ship)
        except InputError as error:
            raise InputError(f"{file.path}: {error}") from None
        self._rules, self._cautions = rules_of(file.ship), cautions_of(file.ship)
        self.tables = tables = read_booklet(file)
        self.spaces = spaces = Spaces(file)
        self.hull = hull = spaces.hull
        self.tanks: Mapping[str, Tank] = {tank.id: spaces.tank(tank) for tank in file.ship.tanks}
        self.notices = tuple(spaces.notices)
        shaped = {tank.id: tank for tank in self.tanks.values() if isinstance(tank, ShapedTank)}
        self.form: Form
        if hull is not None:
            self.form = HullForm(file.ship, hull, shaped)
        elif tables.hydrostatics is not None:
            self.form = BookletForm(file.ship, tables.hydrostatics, tables.cross_curves, shaped)
        self.lightship = Weight("Light ship", **file.ship.lightship.model_dump())
        self.check_conditions = [
            (each, self.condition(each.name or each.id, self.rows_in(file.beside(each.condition))))
            for each in file.ship.check_conditions
        ]

    def rows_in(self, path: Path) -> dict[str, LoadRow]:
        return read_condition_rows(path, self.ship.ship.lpp_m)

    def condition(self, name: str, rows: Mapping[str, LoadRow] | Iterable[LoadRow]) -> Condition:
        if not isinstance(rows, Mapping):
            rows = {f"row {number}": row for number, row in enumerate(rows, start=1)}
        return resolve(name, rows, self.ship, self.tanks)

    def water(self, given_t_m3: float | None = None) -> float:
        """The density that she floats in: as given, or else the lightest that her rule sets sail in."""
        if given_t_m3 is not None:
            return given_t_m3
        return min(
            (each.water_density_t_m3 or SEA_WATER_T_M3 for each in stability_sets(self.ship)), default=SEA_WATER_T_M3
        )

    def weights(self, condition: Condition) -> tuple[Weight, ...]:
        return (self.lightship, *condition.weights, *condition.tanks)

    def blank(self, name: str, water_t_m3: float) -> Assessment:
        return Assessment(
            ship=self.ship.ship.name,
            ship_fingerprint=self.file.fingerprint,
            condition=name,
            water_density_t_m3=water_t_m3,
            method="hull" if self.ship.hull else "booklet",
            criteria=(),
            editions=editions_of(self.ship),
            notices=self.notices,
        )

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """Her check conditions, run once, before the first verdict is given."""
        return tuple(self._check(stored, condition) for stored, condition in self.check_conditions)

    @cached_property
    def flaws(self) -> Flaws:
        """Sought once, before the first verdict is given, and not while she is read: the doors are watched sooner."""
        return flaws_of(self.file, self.tables, self.spaces, self.tanks)

    def trusted(self, criteria: tuple[Criterion, ...]) -> tuple[Criterion, ...]:
        """Without the passes that her check conditions or the flaws of her files withdraw."""
        return self.flaws.applied(as_checked(criteria, self.checks))

    def levers(self, condition: Condition, water_t_m3: float, heels_deg: Floats) -> Floats:
        if condition.iced or condition._soundings_m:
            condition = self.case(condition, water_t_m3).condition
        return self.form.levers(self.weights(condition), water_t_m3, heels_deg)

    def assess(self, condition: Condition, water_t_m3: float) -> Assessment:
        """As she is now."""
        found = self._assess(condition, checked_density(water_t_m3))
        if (criteria := self.trusted(found.criteria)) != found.criteria:
            governing = found.governing if found.verdict == "fail" else None
            found = replace(found, criteria=criteria, kg_margin_m=None, governing=governing)
        return replace(found, cautions=(*self.flaws.cautions, *found.cautions))

    def assess_voyage(self, condition: Condition, water_t_m3: float) -> Assessment:
        """As she is now, and as she will arrive if the condition plans any consumption (A.749 3.1.2.9)."""
        departure = self.assess(condition, water_t_m3)
        if not plans_consumption(condition) or departure.gm_m is None:
            return departure
        return with_arrival(departure, self.assess(self.arriving(condition, water_t_m3), water_t_m3))

    def arriving(self, condition: Condition, water_t_m3: float) -> Condition:
        """After the planned consumption. Soundings are read as she floats on departure."""
        return on_arrival(self._sounded(condition, water_t_m3)[0] if condition._soundings_m else condition, self.tanks)

    def _assess(self, condition: Condition, water_t_m3: float) -> Assessment:
        capacities = tuple(ship_limits.capacities(self.ship, condition))
        cautions = [*ship_limits.unchecked(self.ship, condition), *([ONE_SIDED_ICE] if condition.iced else [])]
        cautions += (*taken_as_solid(condition, self.ship), *self._cautions)
        try:
            case = self.case(condition, water_t_m3)
        except NoEquilibriumError as error:
            found = self.loaded(condition, water_t_m3)
            criteria = (not_floating(error.status, str(error)), *capacities)
            margin_m, key = None, worst_failure(criteria)
        else:
            found = with_figures(self.loaded(case.condition, water_t_m3), case.afloat)
            varied, outcomes = variants_of(case, self._rules, self.tanks, self.form)
            criteria = (*judge(case, self._rules), *outcomes, *capacities)
            cautions = [*case.afloat.cautions, *cautions, *remarks_on(case), *dry_gauges(case.condition)]
            margin_m, key = kg_margin(case, criteria, self._rules, varied)
        # Floating upright is listed only when it is in doubt, but it can still be what sets the margin.
        candidates = (*criteria, not_floating("pass", None))
        governing = next((each for each in candidates if (each.rule_set, each.id) == key), None)
        return replace(found, criteria=criteria, governing=governing, kg_margin_m=margin_m, cautions=tuple(cautions))

    def loaded(self, condition: Condition, water_t_m3: float) -> Assessment:
        total = total_of(self.weights(condition))
        return replace(
            self.blank(condition.name, water_t_m3),
            displacement_t=total.mass_t,
            lcg_m=total.lcg_m,
            tcg_m=total.tcg_m,
            kg_m=total.vcg_m,
            weights=(self.lightship, *condition.weights),
            tanks=condition.tanks,
            circumstances=shown(self.circumstances, condition._circumstances),
        )

    def case(self, condition: Condition, water_t_m3: float) -> Case:
        """Its condition has the soundings corrected, and the ice among its weights."""
        case = Case.of(self.ship, self.tables, *self._sounded(condition, water_t_m3))
        if not condition.iced:
            return case
        try:
            iced = replace(case.condition, weights=(*case.condition.weights, *ice_on(case)))
        except NotAssessedError as lack:
            raise NoEquilibriumError(f"The ice allowance cannot be found. {lack}", "not-assessed") from None
        return Case.of(self.ship, self.tables, iced, self.form.afloat(self.weights(iced), water_t_m3))

    def _sounded(self, condition: Condition, water_t_m3: float) -> tuple[Condition, Afloat]:
        """What a sounding means depends on how she floats, which depends on what the soundings mean."""
        for _ in range(_MOST_SOUNDING_PASSES):
            afloat = self.form.afloat(self.weights(condition), water_t_m3)
            if not condition._soundings_m or afloat.at_rest is None:
                return condition, afloat
            try:
                corrected = sounded_at(afloat.at_rest, condition, self.tanks)
            except OutsideTableError as error:
                raise NoEquilibriumError(str(error), "not-assessed") from None
            moved_t = sum(
                abs(new.mass_t - old.mass_t) for new, old in zip(corrected.tanks, condition.tanks, strict=True)
            )
            if moved_t <= _SOUNDINGS_SETTLE * afloat.total.mass_t:
                return condition, afloat
            condition = corrected
        raise NoEquilibriumError("The correction of the soundings for heel and trim did not converge.", "not-assessed")

    def _check(self, stored: CheckCondition, condition: Condition) -> Check:
        water_t_m3, heels_deg = stored.water_density_t_m3, [heel_deg for heel_deg, _ in stored.gz]
        levers_m: dict[float, float] = {}
        with suppress(NoEquilibriumError):
            if heels_deg:
                levers_m = dict(
                    zip(heels_deg, self.levers(condition, water_t_m3, np.array(heels_deg)).tolist(), strict=True)
                )
        return compared(stored, self._assess(condition, water_t_m3), levers_m, self.ship.ship.lpp_m)


def checked_density(water_t_m3: float) -> float:
    if not 0.9 <= water_t_m3 <= 1.3:
        raise InputError(f"water density: expected 0.9 to 1.3 t/m³, found {water_t_m3:g}")
    return water_t_m3
