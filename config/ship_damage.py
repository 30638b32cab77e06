"""The part of the ship file that the damage rules need."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from config.schema import Flag, Id, Model, Named, NotNegative, Point2, Point3, Positive, Whole


class ApprovedCase(Named):
    flooded: Annotated[tuple[Id, ...], Field(min_length=1)]


class Damage(Model):
    cases: tuple[ApprovedCase, ...] = ()
    in_limit_curve: Flag = False
    bulkhead_deck_m: Positive | None = None
    category: Literal["A", "B"] | None = None
    raking_limit: Annotated[tuple[Point2, ...], Field(min_length=2)] | None = None
    bow_length_m: Positive | None = None
    embarkation: tuple[Point3, ...] = ()
    emergency_equipment: tuple[Point3, ...] = ()
    escape_routes: tuple[Point3, ...] = ()
    launching_moment_tm: NotNegative | None = None
    persons: Whole | None = None
    lifeboat_persons: Whole | None = None
    compartment_standard: Literal[1, 2] | None = None

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if any(aft[0] >= fore[0] for aft, fore in pairwise(self.raking_limit or ())):
            raise ValueError("expected raking_limit as [x, z] points from aft to forward")
        if any(z_m <= 0 for _, z_m in self.raking_limit or ()):
            raise ValueError("expected raking_limit above the baseline")
        ids = [case.id.casefold() for case in self.cases]
        if repeated := next((case.id for case in self.cases if ids.count(case.id.casefold()) > 1), None):
            raise ValueError(f"cases[{repeated}].id: used more than once; expected each id once")
        return self
