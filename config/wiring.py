"""The sources as a whole: their order, the lines they share, and what they take from the rest of the ship file."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from config.points import Point
from config.ship import Ship
from config.signals import is_head_of_liquid, owner_of
from config.sources import (
    ModbusRtuSource,
    ModbusRtuTcpSource,
    MqttSource,
    NmeaUdpSource,
    Serial,
    Source,
    max_ages_s,
    points_of,
)
from config.units import SEA_WATER_T_M3

DEFAULT_SMOOTH_S = 30.0


@dataclass(frozen=True)
class Feed:
    """One signal from one source."""

    source: str
    signal: str
    max_age_s: float
    smooth_s: float = 0.0
    expected: bool = True
    """If not, the signal exists only once it has been heard."""
    highest: float | None = None
    """What this very tank or gauge can read at most, where that is less than for any of its kind."""


def default_smooth_s(signal: str) -> float:
    is_level = signal.startswith("tank.") and signal.endswith((".fill", ".sounding", ".ullage", ".volume"))
    return DEFAULT_SMOOTH_S if is_level or signal.startswith("draught.") else 0.0


def feeds_of(ship: Ship) -> list[Feed]:
    """By priority: the lowest number first, then those without one, each in the file's order."""
    feeds = []
    for source in sorted(ship.sources, key=lambda source: (source.priority is None, source.priority)):
        expected = max_ages_s(source)
        for point in points_of(source):
            smooth_s = default_smooth_s(point.signal) if point.smooth_s is None else point.smooth_s
            max_age_s = expected.get(point.signal, source.silence_s)
            feeds.append(Feed(source.id, point.signal, max_age_s, smooth_s, point.signal in expected))
    return feeds


def sources_of(ship: Ship, folder: Path) -> list[Source]:
    """Ready to be read: paths start from `folder`, and each pressure has its liquid's density."""
    sources = []
    for source in ship.sources:
        changes: dict[str, object] = {}
        if source.points:
            changes["points"] = tuple(_with_density(point, ship) for point in source.points)
        if isinstance(source, Serial):
            changes["device"] = str(folder / source.device)
        placed = source.beside(folder) if isinstance(source, MqttSource) else source
        sources.append(placed.model_copy(update=changes))
    return sources


def lines_of(sources: Iterable[Source]) -> list[list[Source]]:
    """Those that must take turns on one wire, together; any other by itself."""
    lines: dict[tuple[str, str], list[Source]] = {}
    for source in sources:
        if isinstance(source, Serial):
            key = ("serial", source.device)
        elif isinstance(source, ModbusRtuTcpSource | NmeaUdpSource):
            key = (source.protocol, source.address)
        else:
            key = ("alone", source.id)
        lines.setdefault(key, []).append(source)
    return list(lines.values())


def wiring_problems(ship: Ship) -> Iterator[str]:
    for first, *others in lines_of(ship.sources):
        for other in others:
            shares = f"sources[{other.id}]: shares {other.address} with '{first.id}'"
            if other.protocol != first.protocol:
                yield f"{shares}; expected one protocol on a line"
            elif not isinstance(other, ModbusRtuSource | ModbusRtuTcpSource):
                if not (isinstance(other, NmeaUdpSource) and other.sender):
                    yield f"{shares}; expected one source for it"
            elif any(getattr(first, key, None) != getattr(other, key, None) for key in ("baud", "parity", "stop_bits")):
                yield f"{shares}; expected the same baud, parity and stop_bits"


def _with_density(point: Point, ship: Ship) -> Point:
    if not is_head_of_liquid(point.signal, point.measured_unit) or point.density_t_m3:
        return point
    own = (tank.density_t_m3 for tank in ship.tanks if owner_of(point.signal) == ("tank", tank.id))
    return point.model_copy(update={"density_t_m3": next(own, SEA_WATER_T_M3)})
