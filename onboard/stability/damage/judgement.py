"""Floods one set of spaces and holds the result against her damage criteria."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from onboard.stability.afloat import NoEquilibriumError, Position
from onboard.stability.case import Case
from onboard.stability.criteria import editions, obstacle
from onboard.stability.criteria.criterion import Criterion, Rule, Status
from onboard.stability.damage import a265_criteria, hsc_criteria
from onboard.stability.damage.extents import CATEGORY_B
from onboard.stability.damage.flooded import Flooder
from onboard.stability.damage.geometry import Geometry
from onboard.stability.damage.residual import Settled
from onboard.stability.damage.stages import WorstStage
from onboard.stability.damage.state import Damaged

EDITIONS = {"hsc": editions.HSC, CATEGORY_B: editions.HSC, "a265": editions.A265, "ship": "whatever her rules"}
NO_RULES = "ship.rules names neither hsc nor a265, so she has no damage criteria."

# A quick answer that is closer than this to a limit, in its unit, is worked out in full.
_ROOM = {"m": 0.02, "m·rad": 0.003, "deg": 1.0}
# The stages are worked out in full unless their bounds are this far inside each limit.
_ROOM_IN_STAGES = {"stage-gz": 0.05, "stage-range": 0.9, "stage-heel": 10.0, "progressive-flooding": 0.5}
_WELL_CLEAR = "It is met with room to spare, so the figure was not sought."
# How far the curve is first taken for a set with this rule in it. A ship that needs more is worked out in full.
_READ_TO_DEG = {"range": 90, "raked-range": 90, "gm": 40}
_LEAST_READ_DEG = 30


@dataclass(frozen=True)
class Outcome:
    flooded: frozenset[str]
    criteria: tuple[Criterion, ...]
    position: Position | None = None
    gm_m: float | None = None
    freeboard_m: float | None = None

    @cached_property
    def governing(self) -> Criterion:
        return min(self.criteria, key=severity)

    @cached_property
    def rank(self) -> tuple[int, float]:
        """The worst is least."""
        return severity(self.governing)


def severity(criterion: Criterion) -> tuple[int, float]:
    """By status, then by the margin as a share of the limit, or of a figure that is above it."""
    order = ("fail", "not-assessed", "pass").index(criterion.status)
    if criterion.margin is None:
        return order, math.inf if order == 2 else -1e9 if criterion.limit is not None else -math.inf
    share = criterion.margin / (abs(criterion.limit or 0) or 1)
    return order, round(share / (1 + share) if share > 0 and criterion.bound == "at-least" else share, 4)


def lacking(criterion_id: str, title: str, reason: str, status: Status = "not-assessed") -> Criterion:
    return obstacle(criterion_id, title, status, reason, "HSC 2.6; A.265 reg. 5")


def afloat_criterion(status: Status, reason: str | None = None) -> Criterion:
    return obstacle("equilibrium", "Stays afloat", status, reason, "HSC 2.6.12; A.265 reg. 5(c)")


@dataclass(frozen=True)
class Judge:
    """For one loading."""

    intact: Case
    geometry: Geometry
    flooder: Flooder

    def outcome(self, flooded: frozenset[str], standards: Sequence[str]) -> Outcome:
        """By the quick calculation where that leaves no doubt. The stages are not sought once she has failed."""
        to_deg = max([_LEAST_READ_DEG, *(_READ_TO_DEG.get(rule.id, 0) for rule in self._rules(standards))])
        for quick in (True, False):
            with suppress(NoEquilibriumError):
                final = self._judged(state := self.final(flooded, to_deg, quick=quick), standards)
                sure = tuple(each for each in final.criteria if _is_beyond_doubt(each, quick=quick))
                if any(each.status == "fail" for each in sure):
                    return replace(final, criteria=sure)
                if sure == final.criteria:
                    return self.with_stages(state, final, standards)
        try:
            final = self._judged(state := self.final(flooded), standards)
        except NoEquilibriumError as error:
            return Outcome(flooded, (afloat_criterion(error.status, str(error)),))
        return final if final.governing.status == "fail" else self.with_stages(state, final, standards)

    def in_full(
        self, flooded: frozenset[str], standards: Sequence[str]
    ) -> tuple[Outcome, Damaged | None, Sequence[Settled]]:
        """With her final state and her stages."""
        try:
            state = self.final(flooded)
        except NoEquilibriumError as error:
            return Outcome(flooded, (afloat_criterion(error.status, str(error)),)), None, ()
        return self._staged(state, self._judged(state, standards), standards)

    def final(self, flooded: frozenset[str], to_deg: int = 90, *, quick: bool = False) -> Damaged:
        """Raises NoEquilibriumError."""
        intact, settled = self.intact, self.flooder.final(flooded, to_deg, quick=quick)
        return Damaged(
            intact.ship,
            intact.tables,
            intact.condition,
            settled.afloat,
            intact=intact,
            geometry=self.geometry,
            flooded=flooded,
            rests=settled.rests,
            openings=self.flooder.openings(flooded),
        )

    def with_stages(self, state: Damaged, final: Outcome, standards: Sequence[str]) -> Outcome:
        """`final`, with the criteria for the stages. Bounds may show that they are met, but give no figure."""
        with suppress(NoEquilibriumError):
            before = self.intact.afloat.at_rest or self.intact.afloat.upright
            bounds = self.flooder.stage_bounds(state.flooded, state.position, before.heel_deg)
            if len(known := [each for each in bounds if each]) == len(bounds):
                met = list(self._criteria(replace(state, stages=known), standards, in_stages=True))
                if all((each.margin or 0) > _ROOM_IN_STAGES[each.id] for each in met):
                    blank = (replace(each, actual=None, margin=None, reason=_WELL_CLEAR) for each in met)
                    return replace(final, criteria=(*final.criteria, *blank))
        outcome, _, stages = self._staged(state, final, standards, quick=True)
        if stages and all(_is_beyond_doubt(each, quick=True) for each in outcome.criteria[len(final.criteria) :]):
            return outcome
        return self._staged(state, final, standards)[0]

    def _staged(
        self, state: Damaged, final: Outcome, standards: Sequence[str], *, quick: bool = False
    ) -> tuple[Outcome, Damaged, Sequence[Settled]]:
        try:
            stages = self.flooder.stages(state.flooded, state.position, quick=quick)
        except NoEquilibriumError as error:
            lost = afloat_criterion(error.status, f"While she floods: {error}")
            return replace(final, criteria=(lost, *(each for each in final.criteria if each.id != lost.id))), state, ()
        points, lpp_m = self.flooder.points(state.flooded), state.ship.ship.lpp_m
        state = replace(state, stages=[WorstStage.of(each, points, lpp_m) for each in stages])
        criteria = (*final.criteria, *self._criteria(state, standards, in_stages=True))
        return replace(final, criteria=criteria), state, stages

    def _judged(self, state: Damaged, standards: Sequence[str]) -> Outcome:
        """In her final state."""
        criteria = (afloat_criterion("pass"), *_obstacles(state, standards), *self._criteria(state, standards))
        freeboard_m = state.lowest_m(self.geometry.deck_line)
        return Outcome(state.flooded, criteria, state.position, state.afloat.gm_m, freeboard_m)

    def _criteria(self, state: Damaged, standards: Sequence[str], *, in_stages: bool = False) -> Iterator[Criterion]:
        for standard in standards:
            for rule in self._rules([standard]):
                if (rule.id in _ROOM_IN_STAGES) == in_stages and (criterion := rule.judge(state)):
                    yield replace(criterion, rule_set=standard)

    def _rules(self, standards: Sequence[str]) -> Sequence[Rule]:
        ship = self.intact.ship.ship
        annexes = {"hsc-multihull": hsc_criteria.MULTIHULL, "hsc-monohull": hsc_criteria.MONOHULL}
        sets = {**annexes, "a265": a265_criteria.RULES, CATEGORY_B: hsc_criteria.RAKED_THROUGHOUT}
        names = [name for name in standards if name != "hsc"]
        if "hsc" in standards:
            names += [name for name in annexes if name in ship.rules] or [
                hsc_criteria.annex_of(self.intact, self.geometry)
            ]
        return list(dict.fromkeys(rule for name in names for rule in sets[name]))


def _obstacles(state: Damaged, standards: Sequence[str]) -> Iterator[Criterion]:
    if not standards:
        yield lacking("rules", "Damage rules", NO_RULES)
    if list(standards) != [CATEGORY_B] and (state.opening_height_m or 0) < 0:
        opening = state.openings[int(state.heights_m([each.point for each in state.openings]).argmin())]
        yield lacking("opening-immersed", "Openings stay dry", f"{opening.label} is under water.", "fail")


def _is_beyond_doubt(criterion: Criterion, *, quick: bool) -> bool:
    """Whether the full calculation would say the same as one that went less far, and may have been quick."""
    if criterion.margin is None:
        return criterion.status == "pass" or (criterion.reason or "").startswith(("The ship file", "ship.rules"))
    return not quick or abs(criterion.margin) > _ROOM[criterion.unit]
