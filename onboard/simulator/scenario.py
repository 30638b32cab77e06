"""What happens to a simulated ship, second by second."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

Track = Mapping[float, float]
"""Values by the second. A contact holds its value until the next; a measurement moves evenly to it.
That of `attitude.heel` adds to her list."""
CUT = math.nan
"""In a contact's track: nothing is heard from it."""


@dataclass(frozen=True)
class Action:
    """Something that the crew enters, as an officer would at the terminal."""

    at_s: float
    route: str
    body: Mapping[str, Any]


@dataclass(frozen=True)
class Scenario:
    duration_s: float
    tracks: Mapping[str, Track]
    actions: tuple[Action, ...]
    undeclared: tuple[tuple[float, Mapping[str, Any]], ...] = ()
    """Weights that come on board, each at its second, and that nobody enters."""
    ship: str = "demo"
    """Her folder in `config/ships`."""
    start: tuple[float, float, float] = (57.5, 11.0, 65.0)
    """Her latitude, longitude and course."""
