"""What a ship can and cannot be watched for, by what her file describes and her sources give."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from config import words
from config.duties import duties_of
from config.ship import Ship
from config.signals import TANK_MEASURES
from config.unwired import missing_contacts, signals_of


@dataclass(frozen=True)
class Ability:
    id: str
    title: str
    checked: Literal["yes", "partly", "no"]
    reason: str | None
    """What is lacking."""


def ability(name: str, title: str, lacking: Sequence[str], *, partly: bool = False) -> Ability:
    return Ability(name, title, "yes" if not lacking else "partly" if partly else "no", " ".join(lacking) or None)


def of_each(name: str, title: str, key: str, served: dict[str, bool], otherwise: str) -> Ability:
    """Of the parts under `key`, each served or not."""
    if not served:
        return ability(name, title, [f"The ship file gives no {key}."])
    others = [part for part, is_served in served.items() if not is_served]
    return ability(
        name, title, [f"{otherwise}: {words.few(others, 6)}."] if others else [], partly=any(served.values())
    )


def watch_abilities(ship: Ship) -> Iterator[Ability]:
    signals, limits, unwired = signals_of(ship), ship.limits, "No source for"
    doors = {door.id: "closed" in door.indicators and not missing_contacts(door, signals) for door in ship.doors}
    yield of_each("doors", "Doors, by their contacts", "doors", doors, "No contact or no source for")
    tanks = {tank.id: any(f"tank.{tank.id}.{each}" in signals for each in TANK_MEASURES) for tank in ship.tanks}
    yield of_each("tanks", "Tank levels, by gauge", "tanks", tanks, "To be sounded by hand")
    draughts = {each.id: f"draught.{each.id}" in signals for each in ship.draught_gauges}
    yield of_each("draughts", "Draughts, by gauge", "draught_gauges", draughts, unwired)
    levels = {each.id: f"compartment.{each.id}.level" in signals for each in ship.compartments}
    yield of_each("water", "Water in compartments", "compartments", levels, unwired)
    motion = {each.id: f"accel.{each.id}.z" in signals for each in ship.accelerometers}
    yield of_each("motion", "Accelerations", "accelerometers", motion, unwired)
    lacking = [] if limits.speed_table or limits.speed_formula else ["The ship file gives no limits.speed_table."]
    lacking += [] if "nav.speed" in signals else ["No source gives nav.speed."]
    yield ability("speed", "Speed against the sea state", lacking)
    duties = {duty.id: not duty.lacks_interval for duty in duties_of(ship)}
    yield of_each(
        "duties", "Drills and surveys falling due", "duties, nor rules that bring any", duties, "No interval for"
    )
    yield ability("certificates", "Certificates", [] if ship.certificates.by_id else ["The ship file gives none."])
