"""The doors and instruments of a ship file that no source speaks for."""

from collections.abc import Iterator

from config.ship import Ship
from config.ship_watch import Door
from config.wiring import feeds_of


def signals_of(ship: Ship) -> set[str]:
    return {feed.signal for feed in feeds_of(ship) if feed.expected}


def missing_contacts(door: Door, signals: set[str]) -> list[str]:
    return [signal for contact in door.indicators if (signal := f"door.{door.id}.{contact}") not in signals]


def unwired_doors(ship: Ship) -> Iterator[str]:
    signals = signals_of(ship)
    for door in ship.doors:
        if missing := missing_contacts(door, signals):
            yield (
                f"doors[{door.id}].indicators: no source gives {', '.join(missing)}; "
                "add a point for each, or take it out of the indicators"
            )


def idle_instruments(ship: Ship) -> Iterator[str]:
    signals = signals_of(ship)
    wanted = {f"draught_gauges[{each.id}]": f"draught.{each.id}" for each in ship.draught_gauges}
    wanted |= {f"accelerometers[{each.id}]": f"accel.{each.id}.z" for each in ship.accelerometers}
    yield from (
        f"{key}: no source gives {signal}" for key, signal in wanted.items() if ship.sources and signal not in signals
    )
