"""Escort tugs: RS XVII 2.2. The text gives no formula for the lever, so its arm is from her own papers."""

import math
from collections.abc import Callable, Iterator

from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, Rule, at_least, at_most, curve_rule, rule
from onboard.stability.curve import RightingCurve

_PULL = "towline_pull_t"


def _ratios(pull_t: Callable[[Case], float | None]) -> tuple[Rule, Rule]:
    def lever_m(case: Case) -> float | None:
        pulled_t = pull_t(case)
        return pulled_t * case.number("escort.heeling_arm_m") / case.mass_t if pulled_t else None

    @curve_rule("area-ratio-20", "Areas from equilibrium to 20°", unit="", clause="RS XVII 2.2.2.1.1")
    def to_20(case: Case, curve: RightingCurve) -> Measure | None:
        if (heeling_m := lever_m(case)) is None:
            return None
        if (heel_deg := curve.heel_under(heeling_m)) is None or heel_deg >= 20:
            return Measure(None, 1.25, "at-least", heeling_m, "The pull heels her to 20°, or floods her.")
        righting = curve.work(heel_deg, min(20, curve.end_deg))
        return at_least(righting / (heeling_m * math.radians(20 - heel_deg)), 1.25, heeling_m)

    @curve_rule("area-ratio-40", "Areas from upright to 40°", unit="", clause="RS XVII 2.2.2.1.2")
    def to_40(case: Case, curve: RightingCurve) -> Measure | None:
        if (heeling_m := lever_m(case)) is None:
            return None
        end_deg = min(40, curve.end_deg)
        return at_least(
            curve.work(0, end_deg) / (heeling_m * math.radians(end_deg)) if end_deg else None, 1.4, heeling_m
        )

    return to_20, to_40


def _measured_t(case: Case) -> float | None:
    """All of it is taken to pull athwartships. Where there is none, the ratios at her greatest pull still stand."""
    pull_t = case.circumstance(_PULL)
    return None if pull_t is None else float(pull_t)


ratio_to_20, ratio_to_40 = _ratios(lambda case: case.number("escort.steering_pull_t"))
measured_to_20, measured_to_40 = _ratios(_measured_t)


def _greatest_pull_t(case: Case) -> float:
    return float(case.given("escort.towline_pull_t") or case.number("escort.steering_pull_t"))


@rule("towline-pull", "Towline pull", unit="t", clause="RS XVII 2.4.3")
def towline_pull(case: Case) -> Measure | None:
    if _PULL not in case.condition._circumstances:
        return None
    return at_most(float(case.known_circumstance(_PULL)), _greatest_pull_t(case))


@rule("towline-strength", "Towline's breaking strength", unit="t", clause="RS XVII 2.2.1.3")
def towline_strength(case: Case) -> Measure | None:
    breaking_t = case.given("escort.towline_breaking_t")
    return None if breaking_t is None else at_least(breaking_t, 2.2 * _greatest_pull_t(case))


def remarks(case: Case) -> Iterator[str]:
    if case.circumstance(_PULL) is None:
        yield "The towline's pull is not known: she is judged at the greatest steering pull of her certificate."
