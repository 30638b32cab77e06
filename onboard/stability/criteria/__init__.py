"""The formulas of the stability criteria, and the judging of a case by the sets in `config/rules` that she names."""

from collections.abc import Iterator
from dataclasses import replace

from config import words
from onboard.stability.case import Case
from onboard.stability.criteria import limit_curve
from onboard.stability.criteria.criterion import Criterion, Status
from onboard.stability.criteria.sets import Rules, stability_sets
from onboard.stability.criteria.ship_limits import OWN_LIMITS
from onboard.stability.unknown import Unknown


def obstacle(criterion_id: str, title: str, status: Status, reason: str | None, clause: str = "HSC 2.8") -> Criterion:
    """Something that stands in the way of a pass, and has no figure."""
    return Criterion(rule_set=OWN_LIMITS, id=criterion_id, title=title, clause=clause, status=status, reason=reason)


def not_floating(status: Status, reason: str | None) -> Criterion:
    return obstacle("equilibrium", "Floats upright", status, reason)


def judge(case: Case, rules: Rules) -> Iterator[Criterion]:
    if found := not_upright(case):
        yield found
    if not stability_sets(case.ship) and case.tables.stability_limits is None:
        reason = "ship.rules names no stability rule set, and there is no booklet.stability_limits."
        yield obstacle("rules", "Stability rules", "not-assessed", reason)
    for name, rule in rules:
        if criterion := rule.judge(case):
            yield replace(criterion, rule_set=name)


def not_upright(case: Case) -> Criterion | None:
    afloat = case.afloat
    curves = () if isinstance(afloat.curves, Unknown) else afloat.curves
    if over := next((curve for curve in curves if curve.rest_deg is None), None):
        reach = "" if over.known_to_deg >= 90 else f" up to {over.known_to_deg:g}°"
        return not_floating("fail", f"She capsizes: no heel{reach} balances this loading.")
    if afloat.gm_m <= 0:
        loll = words.amount(abs(afloat.at_rest.heel_deg), "deg") if afloat.at_rest else "an unknown angle"
        return not_floating("fail", f"GM is negative: she lolls to {loll}.")
    if any(isinstance(each.flooding_deg, float) and each.flooding_deg <= (each.rest_deg or 0) for each in curves):
        return not_floating("fail", "A flooding point is under water as she lies.")
    by_limit_alone = not curves or not stability_sets(case.ship)
    if by_limit_alone and (reason := limit_curve.list_not_covered(case)):
        return not_floating("not-assessed", reason)
    return None
