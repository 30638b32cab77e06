"""The front of the damage calculations, for the daemon and for `Vessel`. Making one costs nothing."""

from collections.abc import Mapping
from dataclasses import replace

from config.units import SEA_WATER_T_M3
from onboard.stability.damage.arrangement import ids_among
from onboard.stability.damage.floodwater import Floodwater, water_in
from onboard.stability.damage.indices import indices_of
from onboard.stability.damage.lacks import WITHOUT_INDICES
from onboard.stability.damage.results import DamageAssessment
from onboard.stability.damage.subdivided import Subdivided
from onboard.stability.damage.sufficiency import sufficiency
from onboard.stability.damage.survey import Survey
from onboard.stability.loading import Condition
from onboard.stability.model import Model, checked_density


class Subdivision:
    def __init__(self, model: Model) -> None:
        self._subdivided = Subdivided(model)

    def check(self) -> None:
        """Raises InputError if her spaces overlap or lie outside her, as the first calculation otherwise would."""
        _ = self._subdivided.arrangement

    def loaded(self, condition: Condition, water_t_m3: float = SEA_WATER_T_M3) -> Survey:
        """Keep it for as long as the loading stands: it keeps its results."""
        return Survey(self._subdivided, condition, checked_density(water_t_m3))

    def with_indices(self, found: DamageAssessment, condition: Condition) -> DamageAssessment:
        """With her subdivision indices, and regulations 2 and 3 judged if A.265 is among her rules."""
        model = self._subdivided.model
        indices = indices_of(self._subdivided, condition)
        criteria = found.criteria
        if "a265" in model.ship.ship.rules:
            criteria += model.trusted(tuple(sufficiency(self._subdivided, indices)))
        cautions = tuple(each for each in found.cautions if each != WITHOUT_INDICES)
        return replace(found, indices=indices, criteria=criteria, cautions=cautions)

    def water(self, compartment: str, level_m: float, water_t_m3: float = SEA_WATER_T_M3) -> Floodwater:
        """What stands at this level above the compartment's lowest point, at even keel."""
        (name,) = ids_among(
            [compartment], [each.id for each in self._subdivided.model.ship.compartments], "compartment"
        )
        return water_in(self._subdivided.arrangement.spaces[name], level_m, water_t_m3)

    def with_water(
        self, condition: Condition, levels_m: Mapping[str, float], water_t_m3: float = SEA_WATER_T_M3
    ) -> Condition:
        """With the water at these levels, by compartment, as slack weights in place of any that it had."""
        water = (self.water(name, level_m, water_t_m3) for name, level_m in levels_m.items())
        dry = (weight for weight in condition.weights if not isinstance(weight, Floodwater))
        return replace(condition, weights=(*dry, *(each for each in water if each.mass_t)))
