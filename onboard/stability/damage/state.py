"""What a damage criterion is judged on, and the figures that several of them read."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from config.ship import FloodingPoint
from onboard.stability.afloat import Position
from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, Rule
from onboard.stability.damage.geometry import Geometry
from onboard.stability.damage.residual import Residual
from onboard.stability.damage.stages import WorstStage
from onboard.stability.solids import Floats


@dataclass(frozen=True, kw_only=True)
class Damaged(Case):
    """`afloat` is her final state."""

    intact: Case
    geometry: Geometry
    flooded: frozenset[str]
    rests: tuple[Position, ...]
    """As `Settled` has them. Heights and her inclination are for the worse."""
    openings: Sequence[FloodingPoint]
    stages: Sequence[WorstStage] = ()

    @property
    def position(self) -> Position:
        return self.rests[0]

    @cached_property
    def residuals(self) -> dict[str, Residual]:
        return {each.curve.side: each for each in Residual.both(self.afloat)}

    @cached_property
    def worst_stage(self) -> WorstStage:
        return WorstStage.among(self.stages)

    @property
    def inclination_deg(self) -> float:
        """Of heel and trim together."""
        return math.degrees(math.acos(min(1, *(each.axes(self.ship.ship.lpp_m)[0, 2, 2] for each in self.rests))))

    def heights_m(self, points: Sequence[Sequence[float]] | Floats) -> Floats:
        """Above the sea."""
        at = np.array(points).reshape(-1, 3)
        return np.asarray(np.min([each.heights_m(at, self.ship.ship.lpp_m) for each in self.rests], axis=0))

    def lowest_m(self, points: Sequence[Sequence[float]] | Floats) -> float | None:
        return float(self.heights_m(points).min()) if len(points) else None

    @cached_property
    def opening_height_m(self) -> float | None:
        """Of the lowest, whether unprotected or weathertight."""
        return self.lowest_m([each.point for each in self.openings])

    def lowest_unsheltered_m(self, points: Sequence[tuple[float, ...]]) -> float | None:
        """Of those that are in no space, or in a flooded one."""
        return self.lowest_m([each for each in points if self.geometry.shelters[each] in (None, *self.flooded)])

    @property
    def deck_clear_of_damage(self) -> Floats:
        """The bulkhead deck at side, but for where a flooded space is directly under it."""
        return self.geometry.deck_line[[name not in self.flooded for name in self.geometry.under_deck_line]]


def final_rule(
    name: str, title: str, *, unit: str, clause: str
) -> Callable[[Callable[[Damaged], Measure | None]], Rule]:
    return lambda measure: Rule(name, title, unit, clause, measure, sided=False)


def residual_rule(
    name: str, title: str, *, unit: str, clause: str
) -> Callable[[Callable[[Damaged, Residual], Measure | None]], Rule]:
    """A rule that is read from the residual curve to each side."""
    return lambda measure: Rule(
        name, title, unit, clause, lambda ship, curve: measure(ship, ship.residuals[curve.side]), sided=True
    )
