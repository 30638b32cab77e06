"""A ship that can be loaded and judged: the front of the package."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from pydantic import ValidationError

from config.condition import LoadRow
from config.errors import InputError
from config.schema import problems
from config.ship_file import read_ship_file
from onboard.stability.assessment import Assessment
from onboard.stability.circumstances import checked
from onboard.stability.loading import Condition
from onboard.stability.model import Model, checked_density

if TYPE_CHECKING:
    from onboard.stability.damage.results import DamageAssessment, Flooding
    from onboard.stability.damage.subdivision import Subdivision

__all__ = ["Model", "Vessel", "checked_density"]


class Vessel:
    """A ship as her ship file describes her. Make one with `Vessel.load`."""

    def __init__(self, _model: Model) -> None:
        self._model = _model

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Vessel":
        return cls(Model(read_ship_file(Path(path))))

    def read_condition(self, path: str | PathLike[str]) -> Condition:
        """From CSV or XLSX, named after the file."""
        return self._model.condition(Path(path).stem, self._model.rows_in(Path(path)))

    def condition(self, rows: Iterable[Mapping[str, Any]], name: str = "condition") -> Condition:
        """From rows with the columns of a condition file as their keys."""
        checked = []
        for number, row in enumerate(rows, start=1):
            try:
                checked.append(LoadRow.model_validate(row))
            except ValidationError as error:
                raise InputError(f"row {number}: {'; '.join(problems(error, LoadRow, row))}") from error
        return self._model.condition(name, checked)

    def with_ice(self, condition: Condition) -> Condition:
        """With the ice allowance of A.749 5.3.1 and HSC annex 5."""
        return replace(condition, iced=True)

    def with_circumstances(self, condition: Condition, circumstances: Mapping[str, str | float]) -> Condition:
        """In other circumstances than her ship file's, such as `{"zone": 1}`. Her rule sets say which there are."""
        given = {name: checked(self._model.circumstances, name, value) for name, value in circumstances.items()}
        return replace(condition, _circumstances={**condition._circumstances, **given})

    def gz_curve(
        self, condition: Condition, heels_deg: Iterable[float], *, water_density_t_m3: float | None = None
    ) -> list[float]:
        """Metres by which buoyancy acts to starboard of weight, free in trim. A negative heel is to port."""
        heels = np.array(list(heels_deg), dtype=np.float64)
        if not (np.abs(heels) <= 180).all():
            raise InputError("heels_deg: expected angles from -180 to 180")
        if not len(heels):
            return []
        water_t_m3 = checked_density(self._model.water(water_density_t_m3))
        return [float(lever) for lever in self._model.levers(condition, water_t_m3, heels)]

    def assess(self, condition: Condition, *, water_density_t_m3: float | None = None) -> Assessment:
        """Her floating position, curves and criteria; on arrival too, if the condition plans any consumption."""
        return self._model.assess_voyage(condition, self._model.water(water_density_t_m3))

    def assess_damage(
        self,
        condition: Condition,
        *,
        open_doors: Iterable[str] = (),
        indices: bool = False,
        water_density_t_m3: float | None = None,
    ) -> "DamageAssessment":
        """Her damage cases, worst first; on arrival too, if the condition plans any consumption."""
        found = self._subdivision.loaded(condition, self._model.water(water_density_t_m3)).assess_voyage(open_doors)
        return self._subdivision.with_indices(found, condition) if indices else found

    def flood(
        self,
        condition: Condition,
        spaces: Iterable[str],
        *,
        open_doors: Iterable[str] = (),
        water_density_t_m3: float | None = None,
    ) -> "Flooding":
        """How she ends up with these compartments and tanks open to the sea."""
        return self._subdivision.loaded(condition, self._model.water(water_density_t_m3)).flood(spaces, open_doors)

    @cached_property
    def _subdivision(self) -> "Subdivision":
        from onboard.stability.damage.subdivision import Subdivision  # The intact check does without it.

        return Subdivision(self._model)
