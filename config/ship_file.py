"""Reads a ship file, and checks that its parts refer to each other rightly."""

import hashlib
import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from config.duties import duty_problems
from config.errors import InputError, suggestion
from config.files import read_bytes, read_text
from config.limits import limit_problems, unread_problem
from config.schema import Named, problems
from config.ship import Ship
from config.signals import kind_of, owner_of
from config.sources import points_of
from config.wiring import wiring_problems

_OWNERS = {
    "door": "doors",
    "tank": "tanks",
    "compartment": "compartments",
    "draught": "draught_gauges",
    "accel": "accelerometers",
}


@dataclass(frozen=True)
class ShipFile:
    path: Path
    ship: Ship
    fingerprint: str
    """SHA-256 over the ship file and every file that it names."""
    text: str
    """As it was read: the file may have been edited since."""

    def beside(self, name: str) -> Path:
        return self.path.parent / name


def read_ship_file(path: Path) -> ShipFile:
    try:
        given = tomllib.loads(text := read_text(path))
        ship = Ship.model_validate(given)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}") from error
    except ValidationError as error:
        raise _refusal(path, problems(error, Ship, given)) from error
    named_files = dict(_named_files(ship))
    found = [*_repeated_ids(ship), *_loose_references(ship), *_loose_signals(ship), *_misplaced(ship)]
    found += [*wiring_problems(ship), *duty_problems(ship), *limit_problems(ship), *_loose_limits(ship)]
    found += [
        f"{key}: expected a file at {path.parent / name}"
        for key, name in named_files.items()
        if not (path.parent / name).is_file()
    ]
    if found:
        raise _refusal(path, found)
    digest = hashlib.sha256()
    for file in (path, *(path.parent / name for name in named_files.values())):
        digest.update(hashlib.sha256(read_bytes(file)).digest())
    return ShipFile(path, ship, digest.hexdigest(), text)


def signal_problem(ship: Ship, signal: str) -> str | None:
    """Why this ship can have no such signal, if she cannot."""
    try:
        kind_of(signal)
    except ValueError as error:
        return str(error)
    if (owner := owner_of(signal)) is None:
        return unread_problem(ship, signal)
    family, owner_id = owner
    parts = {part.id: part for part in getattr(ship, _OWNERS[family])}
    if owner_id not in parts:
        return f"no '{owner_id}' among the {_OWNERS[family]}; {suggestion(owner_id, parts)}"
    contact = signal.rpartition(".")[2]
    if family == "door" and contact not in parts[owner_id].indicators:
        return f"expected '{contact}' among the indicators of door {owner_id}"
    return None


def _refusal(path: Path, found: list[str]) -> InputError:
    return InputError("\n".join(f"{path}: {problem}" for problem in found))


def _named_files(ship: Ship) -> Iterator[tuple[str, str]]:
    if ship.hull:
        yield "hull.mesh" if ship.hull.mesh else "hull.offsets", str(ship.hull.mesh or ship.hull.offsets)
    for key, spaces in (("tanks", ship.tanks), ("compartments", ship.compartments)):
        yield from ((f"{key}[{space.id}].mesh", space.mesh) for space in spaces if space.mesh)
    yield from ((f"booklet.{key}", name) for key, name in ship.booklet.files.items())
    yield from ((f"tanks[{tank.id}].table", tank.table) for tank in ship.tanks if tank.table)
    yield from ((f"check_conditions[{check.id}].condition", check.condition) for check in ship.check_conditions)


def _misplaced(ship: Ship) -> Iterator[str]:
    light = ship.lightship
    centres = {
        "lightship": (light.lcg_m, light.tcg_m, light.vcg_m),
        **{f"stowage[{place.id}].centre": place.centre for place in ship.stowage},
        **{f"ice.decks[{number}].centre": deck.centre for number, deck in enumerate(ship.ice.decks, start=1)},
        **{f"tanks[{tank.id}].gauge": (*tank.gauge, 0.0)[:3] for tank in ship.tanks if tank.gauge},
    }
    yield from (f"{key}: {problem}" for key, centre in centres.items() if (problem := ship.ship.misplacement(centre)))


def _repeated_ids(ship: Ship) -> Iterator[str]:
    for key in (*_OWNERS.values(), "downflooding", "sources", "stowage", "check_conditions"):
        parts: tuple[Named, ...] = getattr(ship, key)
        counts = Counter(part.id.casefold() for part in parts)
        for repeated in {part.id for part in parts if counts[part.id.casefold()] > 1}:
            yield f"{key}[{repeated}].id: used more than once; expected each id once"
    tanks = {tank.id.casefold() for tank in ship.tanks}
    for place in (place for place in ship.stowage if place.id.casefold() in tanks):
        yield f"stowage[{place.id}].id: a tank has this id too; a condition could not tell them apart"


def _loose_references(ship: Ship) -> Iterator[str]:
    compartments = [compartment.id for compartment in ship.compartments]
    for door in ship.doors:
        for side in door.between or ():
            if side not in compartments:
                yield f"doors[{door.id}].between: no compartment '{side}'; {suggestion(side, compartments)}"


def _loose_limits(ship: Ship) -> Iterator[str]:
    for own in ship.limits.own:
        if "*" not in own.signal and (problem := signal_problem(ship, own.signal)):
            yield f"limits.own[{own.id}].signal: {problem}"


def _loose_signals(ship: Ship) -> Iterator[str]:
    for source in ship.sources:
        seen = set()
        for point in points_of(source):
            key = f"sources[{source.id}].points[{point.signal}]"
            if problem := signal_problem(ship, point.signal):
                yield f"{key}: {problem}"
            if point.signal in seen:
                yield f"{key}: listed twice; expected each signal once in a source"
            seen.add(point.signal)
