"""Other loadings that a rule set derives from hers, such as half her stores, and that must comply as well."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from config.set_stability import Variant
from onboard.stability.afloat import Form, NoEquilibriumError
from onboard.stability.case import Case
from onboard.stability.criteria import judge
from onboard.stability.criteria.criterion import Criterion, verdict_of
from onboard.stability.criteria.sets import Rules, formula, stability_sets
from onboard.stability.criteria.ship_limits import OWN_LIMITS
from onboard.stability.tanks import Tank
from onboard.stability.unknown import NotAssessedError
from onboard.stability.weights import Weight


@dataclass(frozen=True)
class Varied:
    key: tuple[str, str]
    """The rule set and id of the criterion that stands for it."""
    case: Case
    rules: Rules


def variants_of(
    case: Case, rules: Rules, tanks: Mapping[str, Tank], form: Form
) -> tuple[list[Varied], list[Criterion]]:
    """Those that float, and one criterion for each that applies."""
    varied, outcomes = [], []
    lightship = Weight("Light ship", **case.ship.lightship.model_dump())
    for name, variant in ((each.name, variant) for each in stability_sets(case.ship) for variant in each.variants):
        blank = Criterion(
            rule_set=name, id=variant.id, title=variant.title, clause=variant.clause, status="not-assessed"
        )
        try:
            if (condition := formula(variant.formula)(case, tanks)) is None:
                continue
            afloat = form.afloat((lightship, *condition.weights, *condition.tanks), case.afloat.water_t_m3)
        except NotAssessedError as lack:
            outcomes.append(replace(blank, reason=str(lack)))
        except NoEquilibriumError as error:
            outcomes.append(replace(blank, status=error.status, reason=f"{variant.title}: {error}"))
        else:
            other = Case.of(case.ship, case.tables, condition, afloat)
            varied.append(Varied((name, variant.id), other, _kept(rules, name, variant)))
            if criteria := list(judge(other, varied[-1].rules)):
                outcomes.append(_standing_for(criteria, blank))
    return varied, outcomes


def _kept(rules: Rules, rule_set: str, variant: Variant) -> Rules:
    """She does not really float at that draught, so of her own limits only those on GM and KG are kept."""
    return [
        (name, rule)
        for name, rule in rules
        if (
            rule.id in ("min-gm", "max-kg")
            if name == OWN_LIMITS
            else name != rule_set or rule.id not in variant.leaves_out
        )
    ]


def _standing_for(criteria: list[Criterion], blank: Criterion) -> Criterion:
    """The one that comes nearest to its limit, or goes furthest beyond it."""

    def room(criterion: Criterion) -> float:
        if criterion.margin is None:
            return math.inf if criterion.status == "pass" else -math.inf
        return criterion.margin / abs(criterion.limit) if criterion.limit else math.copysign(1e9, criterion.margin)

    verdict = verdict_of(criteria)
    worst = min((each for each in criteria if each.status == verdict), key=room)
    reason = f"{blank.title}: {worst.reason}" if worst.reason and verdict == "fail" else worst.reason
    named = replace(worst, rule_set=blank.rule_set, id=blank.id, title=f"{blank.title}: {worst.title}")
    return replace(named, clause=blank.clause, reason=reason, heeling_lever_m=None)
