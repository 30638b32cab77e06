"""The count of persons on board (HSC 18.2.5.1), and of what is in each stowage place."""

from dataclasses import dataclass
from typing import Any

from config.ship import Ship
from onboard.stability.loading import Condition, passengers_of
from onboard.stability.weights import Weight
from onboard.watch.departure.orders import Declaration
from onboard.watch.judged import Judged

_MOST_ON_A_CARGO_SHIP = 12  # A.749 1.3.2


@dataclass(frozen=True)
class Persons:
    passengers: int | None
    max_passengers: int | None
    crew: int | None
    total: int | None
    special_care: str


def persons_of(ship: Ship, judged: Judged) -> Persons:
    return persons_in(ship, judged.declaration, judged.now.weights)


def persons_in(ship: Ship, declared: Declaration | None, weights: tuple[Weight, ...]) -> Persons:
    """On a passenger ship, no row of passengers is no count of them. Nor is a mass."""
    carries_cargo = ship.ship.carries == "cargo"
    most = _MOST_ON_A_CARGO_SHIP if ship.passengers.max is None and carries_cargo else ship.passengers.max
    if declared is None:
        return Persons(None, most, None, None, "")
    rows = passengers_of(Condition(declared.name, weights, ()), ship)
    by_mass = {row.item.strip().casefold() for row in declared.rows if row.count is None and row.mass_t}
    counted = weights and (rows or carries_cargo) and not any(row.item.strip().casefold() in by_mass for row in rows)
    passengers = sum(row.count or 0 for row in rows) if counted else None
    total = None if passengers is None or declared.crew is None else passengers + declared.crew
    return Persons(passengers, most, declared.crew, total, declared.special_care)


def places_of(ship: Ship, judged: Judged) -> dict[str, Any]:
    places = {}
    for place in ship.stowage:
        stowed = [weight for weight in judged.now.weights if weight.item == place.id]
        counts = [weight.count for weight in stowed if weight.count is not None]
        places[place.id] = {
            "count": sum(counts) if stowed and len(counts) == len(stowed) else None,
            "mass_t": round(sum(weight.mass_t for weight in stowed), 3) if stowed else None,
        }
    return places
