"""Water in compartments as part of a loading condition."""

from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, cast

from onboard.stability.assessment import Assessment
from onboard.stability.loading import Condition
from onboard.stability.model import Model

if TYPE_CHECKING:
    from onboard.stability.damage.floodwater import Floodwater
    from onboard.stability.damage.subdivision import Subdivision

Levels = tuple[tuple[str, float], ...]
"""Each wet compartment, with its level in metres."""

_LEAP_M = 0.5


@lru_cache(2)
def subdivision_of(model: Model) -> "Subdivision":
    from onboard.stability.damage.subdivision import Subdivision  # A dry ship's daemon does without it.

    return Subdivision(model)


def with_water(model: Model, condition: Condition, levels: Levels, water_t_m3: float) -> Condition:
    return subdivision_of(model).with_water(condition, dict(levels), water_t_m3) if levels else condition


def has_leapt(then: Levels, now: Levels) -> bool:
    """Whether a result for the one is no longer good for the other, even for the moment that the next takes."""
    before, after = dict(then), dict(now)
    return any(abs(before.get(name, 0) - after.get(name, 0)) > _LEAP_M for name in {*before, *after})


def water_of(assessment: Assessment) -> dict[str, "Floodwater"]:
    """By compartment."""
    found = cast("Iterable[Floodwater]", (each for each in assessment.weights if hasattr(each, "compartment")))
    return {each.compartment: each for each in found}
