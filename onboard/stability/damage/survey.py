"""The damage cases of one loading. What has been worked out is kept, so a change of doors costs little."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from onboard.stability.afloat import NoEquilibriumError
from onboard.stability.assessment import reason_of
from onboard.stability.criteria.criterion import Criterion, Status
from onboard.stability.damage import door_costs, final_state, lacks, variants
from onboard.stability.damage.arrangement import ids_among, spread
from onboard.stability.damage.extents import Breach, standards_of
from onboard.stability.damage.judgement import EDITIONS, Judge, Outcome, afloat_criterion, lacking, severity
from onboard.stability.damage.results import DamageAssessment, DamageCase, Flooding
from onboard.stability.damage.subdivided import Subdivided
from onboard.stability.loading import Condition
from onboard.stability.unknown import NotAssessedError
from onboard.stability.voyage import plans_consumption

_UNDESCRIBED = "The damage reaches hull volume that belongs to no compartment or tank."


class Survey:
    """Made by `Subdivision.loaded`. Doors and spaces are given by id, and an unknown id raises InputError."""

    def __init__(self, subdivided: Subdivided, condition: Condition, water_t_m3: float) -> None:
        self._subdivided, self._model, self._ship = subdivided, subdivided.model, subdivided.model.ship
        self.condition, self.water_t_m3 = condition, water_t_m3
        self._outcomes: dict[tuple[frozenset[str], tuple[str, ...]], Outcome] = {}
        self.heed: Callable[[], None] = lambda: None
        """Called before each outcome is sought. What it raises breaks the work off, and what was done is kept."""

    def assess(self, open_doors: Iterable[str] = ()) -> DamageAssessment:
        """Every case, worst first, and what each open door costs."""
        doors, ship = self._doors(open_doors), self._ship
        cases, criteria = self._cases(doors)
        return DamageAssessment(
            ship=ship.ship.name,
            ship_fingerprint=self._model.file.fingerprint,
            condition=self.condition.name,
            water_density_t_m3=self.water_t_m3,
            method="hull" if ship.hull else "booklet",
            editions={name: EDITIONS[name] for name in standards_of(ship)},
            open_doors=tuple(door.id for door in ship.doors if door.id in doors),
            criteria=(*criteria, *lacks.obstacles(ship, doors)),
            cases=cases,
            door_costs=tuple(door_costs.costs(ship, doors, cases, self._verdict)),
            cautions=(*self._model.flaws.cautions, *self._overloaded(), *lacks.cautions(ship)),
            notices=tuple(self._model.spaces.notices),
        )

    def assess_voyage(self, open_doors: Iterable[str] = ()) -> DamageAssessment:
        """As `assess`, and on arrival too if the condition plans any consumption."""
        doors = self._doors(open_doors)
        departure = self.assess(doors)
        return replace(departure, arrival=self._arrival.assess(doors)) if self._arrival else departure

    def prepare(self, open_doors: Iterable[str] = ()) -> None:
        """Works out ahead all that is needed when any one door changes from this."""
        doors = self._doors(open_doors)
        for door in (door for door in self._ship.doors if door.between):
            self.assess(doors ^ {door.id})

    def flood(self, spaces: Iterable[str], open_doors: Iterable[str] = ()) -> Flooding:
        """Her final state with these compartments and tanks open to the sea."""
        ship, doors, standards = self._ship, self._doors(open_doors), standards_of(self._ship)
        breached = ids_among(spaces, self._subdivided.space_ids, "compartment or tank")
        blank = Flooding(**vars(self._model.loaded(self.condition, self.water_t_m3)))
        found = replace(
            blank,
            editions={name: EDITIONS[name] for name in (*standards, "ship")},
            breached=self._in_order(breached),
            flooded=self._in_order(spread(ship, breached, doors)),
            open_doors=tuple(door.id for door in ship.doors if door.id in doors),
            cautions=(*self._model.flaws.cautions, *lacks.cautions(ship, of_cases=False)),
        )
        judge = (self._shapeless(breached) if ship.hull else None) or self._judge
        if isinstance(judge, Criterion):
            return replace(found, criteria=(judge,), governing=judge)
        outcome, state, stages = final_state.settled(judge, breached, doors, standards)
        criteria = self._model.trusted((*outcome.criteria, *lacks.obstacles(ship, doors)))

        def with_doors_shut(wet: frozenset[str]) -> Outcome:
            shut = self._outcome(judge, wet, standards)
            return replace(shut, criteria=(*shut.criteria, *lacks.obstacles(ship, doors)))

        advice = final_state.shut_first(judge, breached, doors, with_doors_shut)
        return replace(
            found if state is None else final_state.described(found, judge, state, stages),
            flooded=self._in_order(outcome.flooded),
            criteria=criteria,
            governing=min(criteria, key=severity),
            freeboard_m=outcome.freeboard_m,
            shut_first=tuple(advice),
        )

    @cached_property
    def _judge(self) -> Judge | Criterion:
        """Or why there can be none."""
        try:
            intact = self._model.case(self.condition, self.water_t_m3)
            return self._subdivided.judge(intact, self._model.weights(intact.condition))
        except NoEquilibriumError as error:
            return afloat_criterion(error.status, f"Before any damage: {error}")
        except NotAssessedError as lack:
            return lacking("damage", "Damage stability", str(lack))

    @cached_property
    def _arrival(self) -> "Survey | None":
        if not plans_consumption(self.condition):
            return None
        try:
            return Survey(self._subdivided, self._model.arriving(self.condition, self.water_t_m3), self.water_t_m3)
        except NoEquilibriumError:  # Her departure says so already.
            return None

    def _cases(self, doors: frozenset[str]) -> tuple[tuple[DamageCase, ...], Sequence[Criterion]]:
        if self._ship.hull is None:
            return (), self._by_limit_curve
        if isinstance(judge := self._judge, Criterion):
            return (), (judge,)
        if isinstance(breaches := self._subdivided.breaches, Criterion):
            return (), (breaches,)
        cases = (self._case(judge, breach, doors) for breach in breaches)
        return tuple(sorted(cases, key=lambda case: (severity(case.governing), -len(case.flooded)))), ()

    @cached_property
    def _by_limit_curve(self) -> tuple[Criterion, ...]:
        return lacks.by_limit_curve(self._ship, self._model.assess(self.condition, self.water_t_m3))

    def _case(self, judge: Judge, breach: Breach, doors: frozenset[str]) -> DamageCase:
        flooded, worst = spread(self._ship, breach.spaces, doors), self._worst(judge, breach, doors)
        position = worst.position
        return DamageCase(
            id=breach.id,
            name=breach.name,
            kinds=breach.kinds,
            clauses=breach.clauses,
            breached=self._in_order(breach.spaces),
            flooded=self._in_order(flooded),
            kept_dry=self._in_order(flooded - worst.flooded),
            verdict=worst.governing.status,
            reason=reason_of(worst.criteria),
            governing=worst.governing,
            criteria=worst.criteria,
            heel_deg=position.heel_deg if position else None,
            trim_m=position.trim_m if position else None,
            draught_mid_m=position.draught_mid_m if position else None,
            gm_m=worst.gm_m,
            freeboard_m=worst.freeboard_m,
        )

    def _worst(self, judge: Judge, breach: Breach, doors: frozenset[str]) -> Outcome:
        flooded, spaces = spread(self._ship, breach.spaces, doors), judge.geometry.spaces
        if breach.undescribed:
            return Outcome(flooded, (lacking("undescribed", "Spaces described", _UNDESCRIBED),))
        if shapeless := self._shapeless(breach.spaces):
            return Outcome(flooded, (shapeless,))

        def worst_of(steps: Iterable[frozenset[str]]) -> Outcome:
            tried = (each for wet in steps for each in variants.with_tanks_dry(wet, spaces))
            return min((self._outcome(judge, wet, breach.standards) for wet in tried), key=lambda each: each.rank)

        if (worst := worst_of((flooded, breach.spaces))).governing.status == "fail":
            return worst
        return worst_of((flooded, *variants.part_way(self._ship, breach.spaces, doors, spaces)))

    def _verdict(self, case: str, doors: frozenset[str]) -> Status:
        judge, breaches = self._judge, self._subdivided.breaches
        if isinstance(judge, Criterion) or isinstance(breaches, Criterion):
            return "not-assessed"
        return self._worst(judge, next(each for each in breaches if each.id == case), doors).governing.status

    def _overloaded(self) -> list[str]:
        deepest_m = self._ship.ship.max_draught_m
        is_deeper = deepest_m and isinstance(self._judge, Judge) and self._judge.intact.draught_m > deepest_m + 0.001
        return ["She is deeper than ship.max_draught_m, for which her damages are drawn."] if is_deeper else []

    def _outcome(self, judge: Judge, flooded: frozenset[str], standards: tuple[str, ...]) -> Outcome:
        self.heed()
        if (key := (flooded, standards)) not in self._outcomes:
            outcome = judge.outcome(flooded, standards)
            self._outcomes[key] = replace(outcome, criteria=self._model.trusted(outcome.criteria))
        return self._outcomes[key]

    def _shapeless(self, spaces: frozenset[str]) -> Criterion | None:
        tabled = ", ".join(tank.id for tank in self._ship.tanks if tank.table and tank.id in spaces)
        return lacking("shape", "Spaces described", f"{tabled} has a table and no shape to flood.") if tabled else None

    def _doors(self, given: Iterable[str]) -> frozenset[str]:
        return ids_among(given, [door.id for door in self._ship.doors], "door")

    def _in_order(self, spaces: frozenset[str]) -> tuple[str, ...]:
        return tuple(name for name in self._subdivided.space_ids if name in spaces)
