"""One requirement with its outcome, and the ways to state one."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Literal

from onboard.stability.case import Case
from onboard.stability.curve import Curves, RightingCurve, Side
from onboard.stability.unknown import NotAssessedError, known

Status = Literal["pass", "fail", "not-assessed"]
Bound = Literal["at-least", "at-most"]


@dataclass(frozen=True, kw_only=True)
class Criterion:
    rule_set: str = ""
    id: str
    title: str
    clause: str
    status: Status
    actual: float | None = None
    limit: float | None = None
    margin: float | None = None
    """How far inside the limit, in `unit`; negative when it fails."""
    unit: str = ""
    bound: Bound | None = None
    side: Side | None = None
    heeling_lever_m: float | None = None
    reason: str | None = None
    """Why there is no figure."""
    overridden: bool = False
    """Whether `limit` is from her certificate."""
    rule_limit: float | None = None
    """The rule's own, where it is overridden."""


@dataclass(frozen=True)
class Measure:
    actual: float | None
    """None where she fails before there is one."""
    limit: float
    bound: Bound
    lever_m: float | None = None
    lack: str = "She floods or capsizes first."
    rule_limit: float | None = None
    never_beyond: float | None = None
    """What no certificate can move the limit past, such as the angle at which she floods."""
    has_figures: bool = True

    def held_to(self, limit: float) -> "Measure":
        if self.never_beyond is not None:
            limit = (max if self.bound == "at-least" else min)(limit, self.never_beyond)
        return replace(self, limit=limit)

    def by_certificate(self, limit: float | None) -> "Measure":
        return self if limit is None else replace(self.held_to(limit), rule_limit=self.limit)

    def capped(self, limit: float | None) -> "Measure":
        return self if limit is None else replace(self, never_beyond=limit).held_to(self.limit)

    @property
    def margin(self) -> float | None:
        if self.actual is None:
            return None
        return self.actual - self.limit if self.bound == "at-least" else self.limit - self.actual

    @property
    def is_met(self) -> bool:
        return (margin := self.margin) is not None and margin >= -1e-9

    def entered_in(self, criterion: Criterion, side: Side | None = None) -> Criterion:
        if not self.has_figures:
            return (
                replace(criterion, status="pass")
                if self.is_met
                else replace(criterion, status="fail", reason=self.lack)
            )
        return replace(
            criterion,
            status="pass" if self.is_met else "fail",
            actual=self.actual,
            limit=self.limit,
            margin=self.margin,
            bound=self.bound,
            side=side,
            heeling_lever_m=self.lever_m,
            reason=self.lack if self.actual is None else None,
            overridden=self.rule_limit is not None,
            rule_limit=self.rule_limit,
        )


def at_least(actual: float | None, limit: float, lever_m: float | None = None) -> Measure:
    return Measure(actual, limit, "at-least", lever_m)


def at_most(actual: float | None, limit: float) -> Measure:
    return Measure(actual, limit, "at-most")


def holds(is_so: bool, otherwise: str) -> Measure:
    """A requirement that has no figure."""
    return Measure(0.0 if is_so else None, 0.0, "at-least", lack=otherwise, has_figures=False)


def heel_at_most(curve: RightingCurve, lever_m: float, limit_deg: float) -> Measure:
    return Measure(curve.heel_under(lever_m), limit_deg, "at-most", lever_m)


def _her_curves(case: Case) -> Curves:
    return known(case.afloat.curves)


@dataclass(frozen=True)
class Rule:
    id: str
    title: str
    unit: str
    clause: str
    measure: Callable[..., Measure | None]
    """Of the case, and of a curve if the rule is sided. None where the rule does not apply to this ship."""
    sided: bool
    curves: Callable[[Case], Curves] = _her_curves
    applies: Callable[[Case], bool] | None = None

    @property
    def needs_gz(self) -> bool:
        """Whether it is read from her GZ curve as it stands, so that a booklet's limit curve can stand for it."""
        return self.sided and self.curves is _her_curves

    def under(self, clause: str) -> "Rule":
        """The same requirement, as another text makes it."""
        return replace(self, clause=clause)

    def held_to(self, limit: float, *, by_certificate: bool = False) -> "Rule":
        """The same measure, against another limit."""

        def measure(*judged: Case | RightingCurve) -> Measure | None:
            found = self.measure(*judged)
            return found and (found.by_certificate(limit) if by_certificate else found.held_to(limit))

        return replace(self, measure=measure)

    def is_met(self, case: Case) -> bool:
        try:
            return all(measure.is_met for measure, _ in self._measures(case))
        except NotAssessedError:
            return False

    def judge(self, case: Case) -> Criterion | None:
        """For the side with the least margin."""
        unjudged = Criterion(id=self.id, title=self.title, clause=self.clause, unit=self.unit, status="not-assessed")
        try:
            sides = self._measures(case)
        except NotAssessedError as lack:
            return replace(unjudged, reason=str(lack))
        if not sides:
            return None
        worst, side = min(sides, key=lambda pair: -math.inf if pair[0].margin is None else round(pair[0].margin, 6))
        return worst.entered_in(unjudged, side)

    def _measures(self, case: Case) -> list[tuple[Measure, Side | None]]:
        if self.applies and not self.applies(case):
            return []
        if not self.sided:
            return [(measure, None)] if (measure := self.measure(case)) else []
        return [(measure, each.side) for each in self.curves(case) if (measure := self.measure(case, each))]


def rule(name: str, title: str, *, unit: str, clause: str) -> Callable[[Callable[[Case], Measure | None]], Rule]:
    return lambda measure: Rule(name, title, unit, clause, measure, sided=False)


def curve_rule(
    name: str, title: str, *, unit: str, clause: str, curves: Callable[[Case], Curves] = _her_curves
) -> Callable[[Callable[[Case, RightingCurve], Measure | None]], Rule]:
    """A rule that is read from the curve to each side."""
    return lambda measure: Rule(name, title, unit, clause, measure, sided=True, curves=curves)


def verdict_of(criteria: Iterable[Criterion]) -> Status:
    statuses = {criterion.status for criterion in criteria}
    return "fail" if "fail" in statuses else "pass" if statuses == {"pass"} else "not-assessed"
