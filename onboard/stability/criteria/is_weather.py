"""Severe wind and rolling: IMO A.749(18), 3.2."""

from collections.abc import Iterator

from onboard.stability.case import Case
from onboard.stability.criteria.sets import formula, stability_sets
from onboard.stability.criteria.weather import roll_deg, weather_rules


def _rule_pressure_pa(case: Case) -> float:
    """3.2.2.2, unless another of her sets gives its own."""
    by_set = (formula(each.wind_pressure)(case) for each in stability_sets(case.ship) if each.wind_pressure)
    return float(max(by_set, default=504.0))


def _pressure_pa(case: Case) -> float:
    """An Administration may allow less in restricted service."""
    return case.ship.weather.wind_pressure_pa or _rule_pressure_pa(case)


def remarks(case: Case) -> Iterator[str]:
    if (own_pa := _pressure_pa(case)) != (rule_pa := _rule_pressure_pa(case)):
        yield f"The wind's pressure is her own {own_pa:g} Pa, in place of the rule's {rule_pa:.0f} Pa (A.749 3.2.2.2)."


steady_heel, area_ratio = weather_rules(
    _pressure_pa, roll_deg, heel_clause="A.749 3.2.2.1.2", area_clause="A.749 3.2.2.1.4"
)
