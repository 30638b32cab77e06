"""Passenger ships after damage: IMO resolution A.265(VIII), regulations 4 and 5(c)."""

import math
from itertools import groupby

import numpy as np

from onboard.stability.criteria.criterion import Measure, at_least, at_most
from onboard.stability.damage.extents import persons
from onboard.stability.damage.geometry import Geometry
from onboard.stability.damage.sections import SLIVER_M
from onboard.stability.damage.state import Damaged, final_rule
from onboard.stability.unknown import NotAssessedError, needed

_STRIPS = 200


def cargo_permeability(geometry: Geometry, draught_m: float) -> float:
    """Regulation 4(b)."""
    deepest_m = geometry.draught_m
    lightest_m = needed(geometry.ship.ship.lightest_draught_m, "ship.lightest_draught_m")
    lightened = (deepest_m - draught_m) / (deepest_m - lightest_m) if deepest_m > lightest_m else 0.0
    return min(max(1 - 1.2 * (draught_m - lightest_m) / deepest_m - 0.05 * lightened, 0.6), 0.95)


def mean_freeboard_m(ship: Damaged) -> float:
    """Regulation 1(h): F1."""
    geometry, upright = ship.geometry, ship.afloat.upright
    breadth_m, line = geometry.breadths_m[1], geometry.deck_line
    along = (np.arange(_STRIPS) + 0.5) / _STRIPS - 0.5
    x_m = sum(geometry.terminals_m) / 2 + along * 2 / 3 * geometry.subdivision_length_m
    waterline_m = upright.draught_aft_m - upright.trim_m * x_m / ship.ship.ship.lpp_m
    mean_m = float(np.clip(np.interp(x_m, line[:, 0], line[:, 2]) - waterline_m, 0, 0.2 * breadth_m).mean())
    flooding_deg = min(each.curve.end_deg for each in ship.residuals.values())
    return min(mean_m, breadth_m * math.tan(math.radians(min(flooding_deg, 89))) / 3)


def compartments_flooded(ship: Damaged) -> int:
    """The most adjacent zones between main bulkheads that each hold the whole of a flooded compartment."""
    geometry = ship.geometry
    spaces = [each for each in map(geometry.spaces.__getitem__, ship.flooded) if not each.is_tank]
    spans = [
        np.clip((each.low[0], each.high[0]), *geometry.terminals_m) for each in spaces if geometry.is_below_deck(each)
    ]
    wet = (
        any(aft_m - SLIVER_M <= low_m and high_m <= fore_m + SLIVER_M for low_m, high_m in spans)
        for aft_m, fore_m in geometry.zones_m
    )
    return max((sum(run) for _, run in groupby(wet)), default=0)


@final_rule("gm", "GM, flooded", unit="m", clause="A.265 reg. 5(c)(i)(1)")
def metacentric_height(ship: Damaged) -> Measure:
    breadth_m, freeboard_m = ship.geometry.breadths_m[1], mean_freeboard_m(ship)
    if freeboard_m <= 0:
        return Measure(None, 0.05, "at-least", lack="She has no mean freeboard left, so no GM is enough.")
    crowded_m = 0.003 * breadth_m**2 * persons(ship.ship)[0] / (ship.intact.mass_t * freeboard_m)
    return at_least(ship.afloat.gm_m, max(crowded_m, 0.015 * breadth_m / freeboard_m, 0.05))


@final_rule("heel", "Heel", unit="deg", clause="A.265 reg. 5(c)(i)(2)")
def heel(ship: Damaged) -> Measure:
    return at_most(abs(ship.position.heel_deg), 12 if compartments_flooded(ship) > 1 else 7)


@final_rule("deck-freeboard", "Deck above water", unit="m", clause="A.265 reg. 5(c)(i)(3)")
def deck_freeboard(ship: Damaged) -> Measure:
    if (height_m := ship.lowest_m(ship.deck_clear_of_damage)) is None:
        raise NotAssessedError(
            "The ship file leaves no bulkhead deck clear of this damage: see damage.bulkhead_deck_m."
        )
    return at_least(height_m, 0)


@final_rule("stage-heel", "Heel while flooding", unit="deg", clause="A.265 reg. 5(c)(iv)")
def stage_heel(ship: Damaged) -> Measure | None:
    return at_most(ship.worst_stage.heel_deg, 20) if ship.stages else None


@final_rule("progressive-flooding", "Opening, at any stage", unit="m", clause="A.265 reg. 5(c)(iv)")
def no_progressive_flooding(ship: Damaged) -> Measure | None:
    if (final_m := ship.opening_height_m) is None:
        return None
    return at_least(min(final_m, ship.worst_stage.opening_m) if ship.stages else final_m, 0)


RULES = (metacentric_height, heel, deck_freeboard, stage_heel, no_progressive_flooding)
