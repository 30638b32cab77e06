"""The icing allowance of HSC annex 5, 1.1, which is also that of A.749 5.3.1."""

from onboard.stability.case import Case
from onboard.stability.loading import ICE_ALLOWANCE
from onboard.stability.unknown import needed
from onboard.stability.weights import Weight

_ON_DECK_T_M2 = 0.030  # 1.1.1
_ON_EACH_SIDE_T_M2 = 0.0075  # 1.1.2
_FITTINGS_AREA, _FITTINGS_MOMENT = 1.05, 1.10  # 1.1.3; the moment is taken about the baseline.

ONE_SIDED_ICE = "The ice allowance (A.749 5.3.1, HSC annex 5) is even on both sides. Enter one-sided ice as a weight."


def ice_on(case: Case) -> tuple[Weight, ...]:
    """For the ship as she floats without it."""
    ice = case.ship.ice
    decks = needed(ice.decks or None, "ice.decks")
    area_m2 = sum(deck.area_m2 for deck in decks)
    x_m, y_m, z_m = (sum(deck.area_m2 * deck.centre[axis] for deck in decks) / area_m2 for axis in range(3))
    side = case.windage()
    sides_t = ice.factor * 2 * _ON_EACH_SIDE_T_M2 * _FITTINGS_AREA * side.area_m2
    height_m = side.centre_m * _FITTINGS_MOMENT / _FITTINGS_AREA
    return (
        Weight(f"{ICE_ALLOWANCE}, decks", ice.factor * _ON_DECK_T_M2 * area_m2, x_m, y_m, z_m),
        Weight(f"{ICE_ALLOWANCE}, sides", sides_t, side.forward_m, 0.0, height_m),
    )
