"""The least that she has on the way to her final state."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from onboard.stability.damage.residual import Residual, Settled
from onboard.stability.solids import Floats, earth_axes
from onboard.stability.sweep import HEEL, LEVER, TRIM, WATERLINE

_SURE_LEVER_M = 0.01  # Well above what a loose solution can be out by.


@dataclass(frozen=True)
class WorstStage:
    """Each figure is the worst of any stage, to either side."""

    heel_deg: float
    greatest_gz_m: float
    range_deg: float
    opening_m: float
    """The height of the lowest above water; infinite if she has none."""

    @classmethod
    def among(cls, stages: Sequence["WorstStage"]) -> "WorstStage":
        heels, *others = np.array([list(vars(each).values()) for each in stages]).T
        return cls(float(heels.max()), *(float(each.min()) for each in others))

    @classmethod
    def of(cls, stage: Settled, openings: Floats, lpp_m: float) -> "WorstStage":
        sides = Residual.both(stage.afloat)
        return cls(
            max(each.from_deg for each in sides),
            min(each.greatest_lever_m() for each in sides),
            min(each.range_deg for each in sides),
            min(float(rest.heights_m(openings, lpp_m).min(initial=np.inf)) for rest in stage.rests),
        )

    @classmethod
    def bounded_by(cls, table: Floats, openings: Floats, unprotected: Floats) -> "WorstStage | None":
        """What she has at the least, from solved heels alone with nothing read between them.

        None unless they show a lever that grows from each heel to the next, and changes sign among them.
        """
        heels, levers = table[:, HEEL], table[:, LEVER]
        to_port, to_starboard = np.flatnonzero(levers < -_SURE_LEVER_M), np.flatnonzero(levers > _SURE_LEVER_M)
        if not ((np.diff(levers) > 0).all() and len(to_port) and len(to_starboard)):
            return None
        before, after = to_port[-1], to_starboard[0]
        up = earth_axes(np.radians(heels), table[:, TRIM])[:, 2]
        lowest_m, ending_m = (
            (points @ up.T).min(axis=0, initial=np.inf) - table[:, WATERLINE] for points in (openings, unprotected)
        )
        wet = np.flatnonzero(ending_m <= 0)
        first, last = wet[wet < after].max(initial=-1) + 1, wet[wet > before].min(initial=len(heels)) - 1
        if first > before or last < after:
            return None
        return cls(
            float(max(-heels[before], heels[after])),
            float(min(-levers[first : before + 1].min(), levers[after : last + 1].max())),
            float(min(heels[before] - heels[first], heels[last] - heels[after])),
            float(lowest_m[before : after + 1].min()),
        )
