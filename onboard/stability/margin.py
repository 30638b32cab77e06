"""Which criterion governs, and how far KG may still rise."""

import math
from collections.abc import Sequence

from onboard.stability.case import Case
from onboard.stability.criteria import not_upright
from onboard.stability.criteria.criterion import Criterion
from onboard.stability.criteria.sets import Rules
from onboard.stability.variants import Varied

_RESOLUTION_M = 2.5e-4
_FIRST_STEPS = 6  # A stiffer ship rolls further, so a criterion can fail and be met again as KG goes one way.

Key = tuple[str, str]
"""A criterion's rule set and id."""


def kg_margin(
    case: Case, criteria: Sequence[Criterion], rules: Rules, varied: Sequence[Varied]
) -> tuple[float | None, Key | None]:
    """The rise of KG, in whole millimetres, at which she last complies; and the criterion that sets it.

    It is negative where KG must come down, and None where a figure is lacking or no KG would do.
    """
    if any(criterion.status == "not-assessed" for criterion in criteria):
        return None, worst_failure(criteria)
    failed = {(criterion.rule_set, criterion.id) for criterion in criteria if criterion.status == "fail"}
    if failed - {(name, rule.id) for name, rule in rules} - {("ship", "equilibrium"), *(each.key for each in varied)}:
        return None, worst_failure(criteria)

    def first_unmet(rise_m: float) -> Key | None:
        # The same moment lifts a lighter ship's centre further.
        others = ((each, each.case.raised(rise_m * case.mass_t / each.case.mass_t)) for each in varied)
        unmet = (each.key for each, raised in others if _first_unmet(raised, each.rules))
        return _first_unmet(case.raised(rise_m), rules) or next(unmet, None)

    # From where she is, toward no GM if she complies and toward the keel if not, until the outcome changes.
    reach_m = -case.kg_m if failed else case.afloat.gm_m + _RESOLUTION_M
    near_m, unmet = 0.0, first_unmet(0.0) if failed else None
    for step in range(1, _FIRST_STEPS + 1):
        far_m = reach_m * (step / _FIRST_STEPS) ** (2 if failed else 1)
        found = first_unmet(far_m)
        unmet = found or unmet
        if bool(found) != bool(failed):
            break
        near_m = far_m
    else:
        return None, unmet
    met_m, unmet_m = sorted((near_m, far_m))
    while unmet_m - met_m > _RESOLUTION_M:
        middle_m = (met_m + unmet_m) / 2
        if found := first_unmet(middle_m):
            unmet_m, unmet = middle_m, found
        else:
            met_m = middle_m
    return math.floor(met_m * 1000 + 1e-6) / 1000, unmet


def worst_failure(criteria: Sequence[Criterion]) -> Key | None:
    """The criterion that misses its limit by the greatest share of it."""

    def shortfall(criterion: Criterion) -> float:
        return -math.inf if criterion.margin is None else criterion.margin / (abs(criterion.limit or 0) or 1)

    worst = min((criterion for criterion in criteria if criterion.status == "fail"), key=shortfall, default=None)
    return None if worst is None else (worst.rule_set, worst.id)


def _first_unmet(case: Case, rules: Rules) -> Key | None:
    for name, rule in rules:
        if not rule.is_met(case):
            return name, rule.id
    return (found.rule_set, found.id) if (found := not_upright(case)) else None
