"""Which of her tanks she draws on, by what the ship file says is in them."""

import re

from config.ship import Ship

_FUEL = re.compile(r"fuel|diesel|gas.?oil|petrol|methanol|\b(lng|mgo|mdo|hfo|fo|do)\b", re.I)
_STORES = re.compile(r"fresh|potable|drinking|lub|\b(fw|lo)\b", re.I)
_NOT_CONSUMED = re.compile(r"cargo|ballast|waste|dirty|sludge|overflow|drain", re.I)


def fuel_tanks(ship: Ship) -> set[str]:
    return _holding(ship, _FUEL)


def consumed_tanks(ship: Ship) -> set[str]:
    """Fuel, fresh water and lubricating oil."""
    return fuel_tanks(ship) | _holding(ship, _STORES)


def _holding(ship: Ship, liquid: re.Pattern[str]) -> set[str]:
    return {each.id for each in ship.tanks if liquid.search(each.contents) and not _NOT_CONSUMED.search(each.contents)}
