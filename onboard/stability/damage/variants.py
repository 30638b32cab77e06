"""The ways that one damage can leave her. Less water can be worse than more, so each of them is judged."""

from collections.abc import Iterator, Mapping
from itertools import combinations

from config.ship import Ship
from onboard.stability.damage.arrangement import Space, spread
from onboard.stability.damage.sections import SLIVER_M

_MOST_TANKS_IN_EVERY_MIX = 3
_MOST_STEPS = 16


def with_tanks_dry(flooded: frozenset[str], spaces: Mapping[str, Space]) -> Iterator[frozenset[str]]:
    """HSC 2.6.2, A.265 regulation 4(a): at permeability 0, nothing enters a tank or leaves it."""
    tanks = [name for name, space in spaces.items() if space.is_tank and name in flooded]
    count = len(tanks)
    for size in range(count + 1) if count <= _MOST_TANKS_IN_EVERY_MIX else (0, 1, count - 1, count):
        yield from (flooded.difference(dry) for dry in combinations(tanks, size))
    for side in _sides(spaces):
        yield flooded - side.intersection(tanks)


def part_way(
    ship: Ship, breached: frozenset[str], open_doors: frozenset[str], spaces: Mapping[str, Space]
) -> Iterator[frozenset[str]]:
    """Water takes time to pass a door, and one that counts as open may be shut: neither may be what rights her."""
    ways = {door.id: frozenset(door.between) for door in ship.doors if door.between and door.id in open_doors}
    steps = [breached]
    for wet in steps:
        further = (wet | way for way in ways.values() if way & wet)
        steps += [each for each in dict.fromkeys(further) if each not in steps][: _MOST_STEPS - len(steps)]
    yield from steps
    if len(steps) == _MOST_STEPS:
        yield from (spread(ship, breached, open_doors - {door}) for door in ways)
        for side in _sides(spaces):
            yield spread(ship, breached, [door for door, way in ways.items() if not way & side - breached])


def _sides(spaces: Mapping[str, Space]) -> Iterator[frozenset[str]]:
    """The spaces to port, then those to starboard."""
    for sign in (1, -1):
        yield frozenset(name for name, each in spaces.items() if sign * (each.low[1] + each.high[1]) > SLIVER_M)
