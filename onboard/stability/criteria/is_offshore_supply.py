"""Offshore supply vessels: IMO A.749(18), 4.5."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, at_least, rule
from onboard.stability.immersion import deepest_draught_m, least_height_m, mirrored
from onboard.stability.loading import Condition
from onboard.stability.tanks import Tank
from onboard.stability.unknown import NotAssessedError

_PIPES = re.compile(r"\b(pipes?|casings?|tubulars?|tubing|risers?)\b", re.I)
_LONGEST_M = 100.0
_STERN_SHARE = 0.05  # Of her length: a deck-edge point this far aft is at her stern.


@rule("length", "Length", unit="m", clause="A.749 4.5.1.1")
def within_scope(case: Case) -> None:
    if case.ship.ship.length_m > _LONGEST_M:
        raise NotAssessedError("The criteria of A.749 4.5.6.2 are for ships of up to 100 m: use is-general.")


@rule("length", "Length", unit="m", clause="A.749 4.3.2")
def within_special_purpose_scope(case: Case) -> None:
    if case.ship.ship.length_m >= _LONGEST_M:
        raise NotAssessedError(
            "The criteria of A.749 4.5.6.2 are for special purpose ships under 100 m: leave out supply_vessel_form."
        )


@rule("stern-freeboard", "Freeboard at the stern", unit="m", clause="A.749 4.5.5.2")
def stern_freeboard(case: Case) -> Measure:
    size = case.ship.ship
    stern = [point for point in case.ship.weather.deck_edge if point[0] <= _STERN_SHARE * size.lpp_m]
    height_m = least_height_m(case, mirrored(stern or [(0.0, size.breadth_m / 2, size.depth_m)]))
    return at_least(height_m, 0.005 * size.length_m)


def flooded_pipes(case: Case, tanks: Mapping[str, Tank]) -> Condition | None:
    """4.5.8.4."""
    if not (pipes := [each for each in case.condition.weights if case.is_on_deck(each, _PIPES)]):
        return None
    size = case.ship.ship
    share = float(np.interp((size.depth_m - deepest_draught_m(case)) / size.length_m, (0.015, 0.03), (0.3, 0.1)))
    water_t_t = share * case.number("is-offshore-supply.pipe_net_volume_m3_t") * case.afloat.water_t_m3
    water = (replace(each, mass_t=water_t_t * each.mass_t, fsm_tm=0.0) for each in pipes)
    return replace(case.condition, weights=(*case.condition.weights, *water))
