"""Decked fishing vessels: IMO A.749(18), 4.2."""

from collections.abc import Iterator

import numpy as np

from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, at_least, rule
from onboard.stability.immersion import least_height_m, mirrored
from onboard.stability.unknown import NotAssessedError, Unknown, needed

_PRESSURES_PA = (1, 2, 3, 4, 5, 6), (316, 386, 429, 460, 485, 504)  # 4.2.4.2
_TABLE_SERVES_TO_M = 45.0
_SIMPLIFIED_TO_M = 30.0


@rule("gm", "GM", unit="m", clause="A.749 4.2.3.1")
def metacentric_height(case: Case) -> Measure:
    return at_least(case.afloat.gm_m, 0.35).capped(0.15)


def wind_pressure_pa(case: Case) -> float:
    if case.ship.ship.length_m >= _TABLE_SERVES_TO_M:
        return float(_PRESSURES_PA[1][-1])
    return float(np.interp(case.windage().centre_m - case.draught_m, *_PRESSURES_PA))


def remarks(case: Case) -> Iterator[str]:
    if "is-weather" not in case.ship.ship.rules:
        yield "Severe wind and rolling (A.749 4.2.4) is not judged: add is-weather to ship.rules."


@rule("gm", "GM, simplified", unit="m", clause="A.749 4.2.6.1")
def simplified_height(case: Case) -> Measure:
    size = case.ship.ship
    if size.length_m >= _SIMPLIFIED_TO_M or not isinstance(case.afloat.curves, Unknown):
        raise NotAssessedError("A.749 4.2.6 is only for a vessel under 30 m with no GZ curve: use is-fishing.")
    edge = mirrored(needed(case.ship.weather.deck_edge or None, "weather.deck_edge"))
    freeboard = least_height_m(case, edge) / size.breadth_m
    superstructure = case.number("is-fishing-small.superstructure_length_m") / size.length_m
    beam = size.breadth_m / size.depth_m
    ranges = {"f/B": (freeboard, 0.02, 0.20), "ls/L": (superstructure, 0, 0.60), "B/D": (beam, 1.75, 2.15)}
    for name, (value, least, most) in ranges.items():
        if not least <= round(value, 9) <= most or (name, round(value, 9)) == ("ls/L", most):  # "Smaller than".
            raise NotAssessedError(
                f"Her {name} is {value:.3f}, and A.749 4.2.6.1 holds between {least:g} and {most:g}."
            )
    terms = 0.075 - 0.37 * freeboard + 0.82 * freeboard**2 - 0.014 * beam - 0.032 * superstructure
    return at_least(case.afloat.gm_m, 0.53 + 2 * size.breadth_m * terms)
