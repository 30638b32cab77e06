"""The limits that a ship has from her own papers, whatever her rule sets."""

from collections.abc import Iterator
from dataclasses import replace

from config.ship import Ship
from config.ship_stability import PASSENGER_T
from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Criterion, Measure, at_least, at_most, rule
from onboard.stability.immersion import deepest_draught_m
from onboard.stability.loading import Condition, passengers_of

OWN_LIMITS = "ship"
_BOOKLET = "A.749 2.1.3.7"
_MOST_ON_A_CARGO_SHIP = 12
_HEAVIEST_PASSENGER_T = 2 * PASSENGER_T  # With luggage.


@rule("max-draught", "Draught amidships", unit="m", clause="HSC 2.9.1; A.265 reg. 12")
def greatest_draught(case: Case) -> Measure | None:
    if (limit_m := case.ship.ship.max_draught_m) is None:
        return None
    return at_most(deepest_draught_m(case), limit_m)


@rule("trim-by-stern", "Trim by the stern", unit="m", clause=_BOOKLET)
def trim_by_stern(case: Case) -> Measure | None:
    limit_m = case.ship.ship.max_trim_by_stern_m
    return None if limit_m is None else at_most(max(_trim_m(case), 0.0), limit_m)


@rule("trim-by-head", "Trim by the head", unit="m", clause=_BOOKLET)
def trim_by_head(case: Case) -> Measure | None:
    limit_m = case.ship.ship.max_trim_by_head_m
    return None if limit_m is None else at_most(max(-_trim_m(case), 0.0), limit_m)


@rule("min-gm", "GM, limit curve", unit="m", clause=_BOOKLET)
def least_gm(case: Case) -> Measure | None:
    limit_m = _limit_m(case, "min_gm_m")
    return None if limit_m is None else at_least(case.afloat.gm_m, limit_m)


@rule("max-kg", "KG corrected, limit curve", unit="m", clause=_BOOKLET)
def greatest_kg(case: Case) -> Measure | None:
    limit_m = _limit_m(case, "max_kg_m")
    return None if limit_m is None else at_most(case.kg_m + case.afloat.free_surface_m, limit_m)


RULES = (greatest_draught, trim_by_stern, trim_by_head, least_gm, greatest_kg)


def capacities(ship: Ship, condition: Condition) -> Iterator[Criterion]:
    """Passengers and stowage, which can be judged whether or not she floats."""
    if criterion := _passenger_number(ship, condition):
        yield criterion
    for place in ship.stowage:
        stowed = [weight for weight in condition.weights if weight.item == place.id]
        if stowed and place.max_mass_t is not None:
            measure = at_most(sum(weight.mass_t for weight in stowed), place.max_mass_t)
            yield _capacity(f"mass-in-{place.id}", f"Mass in {place.name or place.id}", "t", measure, _BOOKLET)
        if place.max_count is not None and any(weight.count is not None for weight in stowed):
            measure = at_most(sum(weight.count or 0 for weight in stowed), place.max_count)
            unit = "persons" if place.kind == "passengers" else "units"
            yield _capacity(f"count-in-{place.id}", f"Number in {place.name or place.id}", unit, measure, _BOOKLET)


def unchecked(ship: Ship, condition: Condition) -> Iterator[str]:
    """A caution for each of her limits that cannot be held against this condition."""
    if ship.ship.max_draught_m is None:
        yield "Her draught is not checked: the ship file gives no ship.max_draught_m."
    passengers = [weight for weight in passengers_of(condition, ship) if weight.mass_t]
    if passengers and _most_passengers(ship) is None:
        yield "The number of passengers is not checked: the ship file gives no passengers.max."
    elif uncounted := [weight.item for weight in passengers if weight.count is None]:
        yield f"The number of passengers is not checked: the row '{uncounted[0]}' has no count."
    elif not passengers and ship.ship.carries == "passengers" and any(weight.mass_t for weight in condition.weights):
        yield "The number of passengers is not checked: no row is a passenger place or is named 'Passengers'."
    for place in (place for place in ship.stowage if place.max_count is not None):
        if any(weight.item == place.id and weight.mass_t and weight.count is None for weight in condition.weights):
            yield f"The number in {place.label} is not checked: its row has no count."


def _passenger_number(ship: Ship, condition: Condition) -> Criterion | None:
    """A mass with no count may have luggage in it. It cannot show that they are few enough, only that they are not."""
    passengers, most = passengers_of(condition, ship), _most_passengers(ship)
    if most is None or not passengers:
        return None
    count = sum(weight.count or 0 for weight in passengers)
    uncounted_t = sum(weight.mass_t for weight in passengers if weight.count is None)
    found = _capacity("max-passengers", "Passengers", "persons", at_most(count, most), "HSC annex 2; A.749 1.3.2")
    if count > most or not uncounted_t:
        return found
    if uncounted_t <= (most - count) * _HEAVIEST_PASSENGER_T:
        return None
    reason = (
        f"{uncounted_t:g} t of passengers have no count, and she has room for {most - count}: "
        f"that is over {1000 * _HEAVIEST_PASSENGER_T:g} kg each. Give their count."
    )
    return replace(found, status="not-assessed", actual=None, limit=None, margin=None, bound=None, reason=reason)


def _most_passengers(ship: Ship) -> int | None:
    most = ship.passengers.max
    return _MOST_ON_A_CARGO_SHIP if most is None and ship.ship.carries == "cargo" else most


def _capacity(criterion_id: str, title: str, unit: str, measure: Measure, clause: str) -> Criterion:
    blank = Criterion(rule_set=OWN_LIMITS, id=criterion_id, title=title, clause=clause, unit=unit, status="fail")
    return measure.entered_in(blank)


def _trim_m(case: Case) -> float:
    return round((case.afloat.at_rest or case.afloat.upright).trim_m, 4)


def _limit_m(case: Case, column: str) -> float | None:
    table = case.tables.stability_limits
    return case.row_of("stability_limits")[column] if table and column in table.columns else None
