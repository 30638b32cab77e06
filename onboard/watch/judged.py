"""A loading with what it comes to, live or as a draft, and with every doubt about it laid on."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from onboard.stability.assessment import Assessment
from onboard.stability.criteria import obstacle
from onboard.stability.vessel import Model
from onboard.watch.calculation import Answer, Arrival, Request
from onboard.watch.departure.orders import Declaration
from onboard.watch.tank_levels import TankLevels

_KNOWN = "loading-known"


@dataclass(frozen=True)
class Judged:
    declaration: Declaration | None
    levels: TankLevels
    now: Assessment
    arrival: Arrival | None = None
    spent: bool = False
    """It was entered before she last arrived, or its entry is void."""
    computing: bool = False
    request: Request | None = None
    """What `now` was computed from."""
    damage: Mapping[str, Any] | None = None
    """A draft's damage cases. Those of the live loading are the watch's own."""

    @property
    def is_in_doubt(self) -> bool:
        """Whether its figures may not be those of what is on board."""
        return any(criterion.id == _KNOWN for criterion in self.now.criteria)


def unassessed(model: Model, name: str, water_t_m3: float, reason: str) -> Assessment:
    return replace(model.blank(name, water_t_m3), criteria=(obstacle(_KNOWN, "Loading known", "not-assessed", reason),))


def with_doubts(found: Assessment, levels: TankLevels, answer: Answer | None, lack: str | None = None) -> Assessment:
    """`answer` is what `found` came from, and `lack` says why there is no loading."""
    doubts, cautions = [lack] if lack else [], tuple(levels.cautions())
    if unknown := levels.unknown:
        doubt = f"The level is unknown in {', '.join(unknown)}."
        if answer and answer.worst_trial and answer.request.unknown == unknown and not lack:
            tried = (
                f"{doubt} She passes with {'each' if unknown[1:] else 'it'} empty, slack and full; the worst is shown."
            )
            found, cautions = answer.worst_trial, (tried, *cautions)
        else:
            doubts.append(doubt)
    if water := levels.compartments.doubt:
        doubts.append(water)
    if doubts:
        stated = obstacle(_KNOWN, "Loading known", "not-assessed", " ".join(doubts))
        found = replace(found, criteria=(stated, *found.criteria), kg_margin_m=None, governing=None)
    return replace(found, cautions=(*cautions, *found.cautions)) if cautions else found
