"""The curves that she is judged on, and the heels that she may not pass: appendix 1.4, 1.5 and 4.1.5."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import wraps

import numpy as np

from onboard.stability.case import Case
from onboard.stability.criteria.inland.vessel import coamings, openings, unsecured_openings
from onboard.stability.curve import SIGNS, Curves, RightingCurve, Side, fine_heels
from onboard.stability.immersion import Points, emergence_deg, immersion_deg, mirrored
from onboard.stability.unknown import Unknown, known, needed

Angle = Callable[[Case, Side], float]


def real_curves(case: Case) -> Curves:
    """With no end: each criterion has an angle of its own."""
    starboard, port = known(case.afloat.curves)
    return replace(starboard, flooding_deg=None), replace(port, flooding_deg=None)


def straight_curves(case: Case) -> Curves:
    """1.5.1 and 1.5.2 are the moments of a curve that goes on as it starts. A list is laid on it."""
    return RightingCurve.both(case.afloat.gm_m * np.radians(fine_heels(90.0)[0]) + case.afloat.total.tcg_m, 90.0)


def curves(case: Case) -> Curves:
    return straight_curves(case) if case.figure("inland.vertical_sides") else real_curves(case)


def best_curves(case: Case) -> Curves:
    """For a heel that may lie beyond her deck edge."""
    return curves(case) if isinstance(case.afloat.curves, Unknown) else real_curves(case)


def _remembered(find: Angle) -> Angle:
    return wraps(find)(lambda case, side: case.remembered((find, side), lambda: find(case, side)))


@_remembered
def deck_edge_deg(case: Case, side: Side) -> float:
    tabled_deg = case.tabled_deg("deck_edge_angles")
    edge = case.ship.weather.deck_edge
    if tabled_deg is None:
        needed(edge or None, "weather.deck_edge")
    return _least(tabled_deg, _under_deg(case, side, mirrored(edge)))


@_remembered
def flooding_deg(case: Case, side: Side) -> float:
    """Through an unsecured opening."""
    return _least(case.tabled_deg("flooding_angles"), _under_deg(case, side, unsecured_openings(case)))


@_remembered
def _bilge_deg(case: Case, side: Side) -> float:
    """Where the middle of the bilge leaves the water."""
    size, inset_m = case.ship.ship, case.number("inland.bilge_radius_m") * (1 - math.sqrt(0.5))
    return _least(emergence_deg(case, side, [(size.lpp_m / 2, SIGNS[side] * (size.breadth_m / 2 - inset_m), inset_m)]))


@_remembered
def critical_deg(case: Case, side: Side) -> float:
    """1.4.5, and no more than her authority permits under 1.4.7."""
    permitted_deg = case.given("inland.permissible_angle_deg")
    return _least(flooding_deg(case, side), deck_edge_deg(case, side), _bilge_deg(case, side), permitted_deg)


@_remembered
def zone_1_critical_deg(case: Case, side: Side) -> float:
    """4.1.5."""
    return _least(
        _past_the_deck_deg(case, side, (*unsecured_openings(case), *coamings(case))),
        case.given("inland.permissible_angle_deg"),
    )


@_remembered
def opening_deg(case: Case, side: Side) -> float:
    """3.4.4.2: where any opening of the hull goes under. A straight curve says nothing beyond the critical angle."""
    angle_deg = _past_the_deck_deg(case, side, openings(case))
    return min(angle_deg, critical_deg(case, side)) if isinstance(case.afloat.curves, Unknown) else angle_deg


def _past_the_deck_deg(case: Case, side: Side, points: Points) -> float:
    """Only her hull or her booklet can show that an opening stays dry once the deck edge is under."""
    tabled_deg = case.tabled_deg("flooding_angles")
    is_shown = case.ship.hull is not None if points else tabled_deg is not None
    return _least(tabled_deg, _under_deg(case, side, points), None if is_shown else deck_edge_deg(case, side))


def _under_deg(case: Case, side: Side, points: Points) -> float | None:
    return immersion_deg(case, side, points) if points else None


def _least(*angles_deg: float | None) -> float:
    return min((each for each in angles_deg if each is not None), default=90.0)
