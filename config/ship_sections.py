"""What one section of a ship file asks of another."""

from collections.abc import Iterator

from config import words
from config.errors import suggestion
from config.rule_sets import check_named
from config.ship import MOST_IN_CATEGORY_A, Ship


def section_problems(ship: Ship) -> Iterator[str]:
    if ship.hull is None and ship.booklet.hydrostatics is None:
        yield "expected [hull], or [booklet] with hydrostatics"
    try:
        check_named(ship.rules, ship.ship.rules)
    except ValueError as error:
        yield str(error)
    yield from _openings_off_board(ship)
    yield from _damage_problems(ship)


def layout_problems(ship: Ship) -> Iterator[str]:
    """A layout that misses its table would leave it to be read with other signs."""
    tables = list(dict.fromkeys([*ship.booklet.files.values(), *(tank.table for tank in ship.tanks if tank.table)]))
    for number, layout in enumerate(ship.layouts, start=1):
        described = [name for name in tables if layout.describes(name)]
        if not described:
            yield f"layouts[{number}].table: no table of her booklet or tanks; {suggestion(layout.table, tables)}"
        elif layout.corrections and len(described) > 1:
            yield f"layouts[{number}].corrections: expected a layout for one table, not for {words.few(described, 2)}"


def _openings_off_board(ship: Ship) -> Iterator[str]:
    """One that is given in the units of her mesh might never go under."""
    points = {f"downflooding[{opening.id}].point": opening.point for opening in ship.downflooding}
    points |= {f"weather.deck_edge[{number}]": each for number, each in enumerate(ship.weather.deck_edge, start=1)}
    points |= {f"damage.embarkation[{number}]": each for number, each in enumerate(ship.damage.embarkation, start=1)}
    for key, point in points.items():
        if ship.ship.misplacement(point):
            yield f"{key}: {list(point)} is far outside the ship; expected metres in the ship's axes"


def _damage_problems(ship: Ship) -> Iterator[str]:
    spaces, damage = [space.id for space in (*ship.compartments, *ship.tanks)], ship.damage
    named = [(f"downflooding[{each.id}].leads_to", each.leads_to) for each in ship.downflooding if each.leads_to]
    named += [(f"damage.cases[{case.id}].flooded", each) for case in damage.cases for each in case.flooded]
    for key, space in named:
        if space not in spaces:
            yield f"{key}: no compartment or tank '{space}'; {suggestion(space, spaces)}"
    if damage.persons is not None and damage.persons < (ship.passengers.max or 0):
        yield "damage.persons: expected her passengers and crew, so no fewer than passengers.max"
    if damage.category == "A" and (ship.passengers.max or 0) > MOST_IN_CATEGORY_A:
        yield f"damage.category: expected B with more than {MOST_IN_CATEGORY_A} passengers (HSC 1.4.12)"
