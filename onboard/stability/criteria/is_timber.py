"""Cargo ships with timber on deck: IMO A.749(18), 4.1."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from config import words
from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, at_least, curve_rule, rule
from onboard.stability.curve import RightingCurve
from onboard.stability.loading import Condition
from onboard.stability.tanks import Tank
from onboard.stability.unknown import NotAssessedError
from onboard.stability.weights import Weight

_TIMBER = re.compile(r"^(?!.*pulp(?!.?wood)).*(timber|lumber|wood|\blogs?\b|\bpoles\b|deck.?(cargo|load))", re.I)
"""Pulpwood is timber, and wood pulp is not (4.1.2.1)."""
_SOAKED = 1.10  # 4.1.8
_STIFF_SHARE = 0.03  # 4.1.5.5, of her breadth.


@curve_rule("max-gz", "Greatest GZ", unit="m", clause="A.749 4.1.3.2")
def greatest_lever(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.greatest_lever(from_deg=0), 0.25)


@rule("gm", "GM", unit="m", clause="A.749 4.1.3.3")
def metacentric_height(case: Case) -> Measure | None:
    """On arrival it need only be positive, which is asked of every ship."""
    return None if case.condition._arriving else at_least(case.afloat.gm_m, 0.10)


def soaked(case: Case, tanks: Mapping[str, Tank]) -> Condition | None:
    if case.known_circumstance("deck_load") != "timber":
        return None
    if not (timber := _on_deck(case)):
        raise NotAssessedError(
            "No row is timber on deck. Name its row 'Timber', or list it in rules.is-timber.deck_cargo; "
            "with none on deck, set the circumstance deck_load to none."
        )
    weights = (
        replace(each, mass_t=_SOAKED * each.mass_t) if each in timber else each for each in case.condition.weights
    )
    return replace(case.condition, weights=tuple(weights), _arriving=True)


def remarks(case: Case) -> Iterator[str]:
    if case.known_circumstance("deck_load") != "timber":
        return
    yield "The timber criteria hold only for a deck cargo that is stowed and secured as A.749 4.1.3 requires."
    if case.afloat.gm_m > (stiff_m := _STIFF_SHARE * case.ship.ship.breadth_m):
        yield f"A GM above {words.amount(stiff_m, 'm', 2)} may strain the lashings (A.749 4.1.5.5)."


def _on_deck(case: Case) -> list[Weight]:
    listed = {item.casefold() for item in case.given("is-timber.deck_cargo") or ()}
    laden = (each for each in case.condition.weights if each.mass_t)
    return [each for each in laden if each.item.casefold() in listed or case.is_on_deck(each, _TIMBER)]
