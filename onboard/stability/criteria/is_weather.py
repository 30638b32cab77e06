"""Severe wind and rolling: IMO A.749(18), 3.2."""

from onboard.stability.case import Case
from onboard.stability.criteria.sets import formula, stability_sets
from onboard.stability.criteria.weather import roll_deg, weather_rules


def _pressure_pa(case: Case) -> float:
    """3.2.2.2. An Administration may allow less in restricted service, and another of her sets may give its own."""
    by_set = (formula(each.wind_pressure)(case) for each in stability_sets(case.ship) if each.wind_pressure)
    return case.ship.weather.wind_pressure_pa or max(by_set, default=504.0)


steady_heel, area_ratio = weather_rules(
    _pressure_pa, roll_deg, heel_clause="A.749 3.2.2.1.2", area_clause="A.749 3.2.2.1.4"
)
