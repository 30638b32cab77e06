"""Reads a ship file, and checks that its parts refer to each other rightly."""

import hashlib
import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from config.duties import duty_problems
from config.errors import InputError, suggestion
from config.files import absence, file_and_part, read_bytes, read_text
from config.limits import limit_problems, unread_problem
from config.salvage import salvaged
from config.schema import Named
from config.ship import Ship
from config.ship_sections import layout_problems, section_problems
from config.signals import kind_of, owner_of
from config.sources import points_of
from config.tables.layout import Layout, layout_of
from config.toml_lines import KeyLines
from config.toml_slips import parsed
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

    def has(self, name: str | None) -> bool:
        """Whether the file is there, if one is named."""
        return name is None or not absence(file_and_part(self.beside(name))[0])

    def layout(self, name: str) -> Layout:
        return layout_of(name, self.ship.layouts)


@dataclass(frozen=True)
class Reading:
    """A ship file as far as it could be read."""

    file: ShipFile | None
    """With problems, this is what is left of her without the faulty parts, and is fit only to be checked further."""
    problems: list[str]
    set_aside: frozenset[str] = frozenset()
    """The sections that are not whole."""


def read_ship_file(path: Path) -> ShipFile:
    reading = examined(path)
    if reading.file is None or reading.problems:
        raise InputError("\n".join(reading.problems))
    return reading.file


def examined(path: Path) -> Reading:
    text, given = parsed(path, read_text(path))
    left = salvaged(given)
    if (ship := left.ship) is None:
        return Reading(None, located(path, text, left.problems))
    named_files = {key: file_and_part(path.parent / name)[0] for key, name in _named_files(ship)}
    found = [*_repeated_ids(ship), *_loose_references(ship), *_loose_signals(ship), *_misplaced(ship)]
    found += [*wiring_problems(ship), *duty_problems(ship), *limit_problems(ship), *_loose_limits(ship)]
    found += [*section_problems(ship), *([] if left.sections & {"tanks", "layouts"} else layout_problems(ship))]
    found += [f"{key}: {problem}" for key, file in named_files.items() if (problem := absence(file))]
    if found := [*left.problems, *(each for each in found if not left.follows_from_a_loss(each))]:
        return Reading(ShipFile(path, ship, "", text), located(path, text, found), frozenset(left.sections))
    digest = hashlib.sha256()
    for file in (path, *named_files.values()):
        digest.update(hashlib.sha256(read_bytes(file)).digest())
    return Reading(ShipFile(path, ship, digest.hexdigest(), text), [])


def located(path: Path, text: str, found: Iterable[str]) -> list[str]:
    """Each `key: problem` after the file and the line of its key, from the top down."""
    lines = KeyLines(text, tomllib.loads(text))
    placed = sorted(((lines.line_of(each), each) for each in dict.fromkeys(found)), key=lambda pair: pair[0] or 0)
    return [f"{path}, line {line}: {each}" if line else f"{path}: {each}" for line, each in placed]


def spelt_as_in(ship: Ship, signal: str) -> str:
    """A signal that was written in another case, or with stray spaces, as her file has it."""
    if signal_problem(ship, signal) is None:
        return signal
    parts = [part.strip() for part in signal.split(".")]
    hers = {point.signal.casefold(): point.signal for source in ship.sources for point in points_of(source)}
    lower = [part.lower() for part in parts]
    if lower[0] in _OWNERS and len(parts) > 1:
        ids = {each.id.casefold(): each.id for each in getattr(ship, _OWNERS[lower[0]])}
        lower[1] = ids.get(parts[1].casefold(), parts[1])
    return hers.get(".".join(parts).casefold(), ".".join(lower))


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
    return unread_problem(ship, signal)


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
