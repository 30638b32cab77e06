"""A ship that is judged by her booklet's limit on GM or KG, with no criterion read from a GZ curve."""

import math
from collections.abc import Iterable

from config import words
from config.ship import Ship
from onboard.stability.case import Case
from onboard.stability.criteria.ship_limits import greatest_kg, least_gm

_UPRIGHT_TO_DEG, _SERVES_TO_DEG = 1.0, 5.0
# The least heel that a criterion names. A rise of KG that costs as much GZ there as a list does, costs more beyond.
_MATCHED_AT_DEG = 10.0


def stands_for_curves(ship: Ship) -> bool:
    """Whether her papers give a limit and nothing to compute a GZ curve from."""
    return ship.booklet.stability_limits is not None and ship.hull is None and ship.booklet.cross_curves is None


def cautions(ship: Ship, rule_sets: Iterable[str]) -> list[str]:
    if not stands_for_curves(ship):
        return []
    sets = ", ".join(rule_sets) or "her stability rules"
    return [
        "She has no cross curves, so no criterion of the GZ curve is computed. "
        f"Her booklet's limit curve stands for those of {sets}, and must have been approved for them."
    ]


def list_not_covered(case: Case) -> str | None:
    """A limit curve is drawn for an upright ship. Why it says nothing of her as she lists, if it does not."""
    afloat = case.afloat
    if afloat.at_rest is None:
        return None
    off_centre_m = abs(afloat.total.tcg_m)
    # The second follows KG through the search for her margin.
    list_deg = max(abs(afloat.at_rest.heel_deg), math.degrees(math.atan2(off_centre_m, afloat.gm_m)))
    if list_deg <= _UPRIGHT_TO_DEG:
        return None
    lists = f"She lists {words.heel(afloat.at_rest.heel_deg)}, and a limit on GM or KG holds for an upright ship."
    if list_deg > _SERVES_TO_DEG:
        return lists
    cost_m = off_centre_m / math.tan(math.radians(_MATCHED_AT_DEG))
    margins_m = [each.margin for rule in (least_gm, greatest_kg) if (each := rule.judge(case))]
    if 0 <= min((margin_m for margin_m in margins_m if margin_m is not None), default=math.inf) < cost_m:
        return f"{lists} Bring her upright, or keep {words.amount(cost_m, 'm')} inside the limit."
    return None
