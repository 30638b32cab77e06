"""A loading condition: its rows held against the ship and turned into weights."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from config.condition import LoadRow
from config.errors import InputError, suggestion
from config.problems import Problems
from config.ship import Ship
from config.ship_stability import PASSENGER_T, Stowage
from onboard.stability.circumstances import Value
from onboard.stability.tanks import Tank
from onboard.stability.weights import TankLoad, Weight

ICE_ALLOWANCE = "Ice allowance"

_ROUNDING = 1.001  # A full tank's volume or mass, rounded up, is still a full tank.
_AMOUNTS = ("fill_pct", "sounding_m", "ullage_m", "volume_m3", "mass_t")
_PLACE = ("lcg_m", "tcg_m", "vcg_m")
_PASSENGERS = re.compile(r"\b(passengers?|pax)\b", re.I)
_THEIR_THINGS = re.compile(r"(?<!and )(?<!with )(?<![&+] )\b(luggage|baggage|effects|cars?|vehicles?|coach)", re.I)


@dataclass(frozen=True)
class Condition:
    """What is on board besides the light ship. Made by `Vessel.read_condition` or `Vessel.condition`."""

    name: str
    weights: tuple[Weight, ...]
    """That of a stowage place has the place's id as its item."""
    tanks: tuple[TankLoad, ...]
    iced: bool = False
    _soundings_m: Mapping[str, float] = field(default_factory=dict)
    """As they were read, in the tanks where heel and trim change what they mean."""
    _circumstances: Mapping[str, Value] = field(default_factory=dict)
    """Those that are not as the ship file has them."""
    _arriving: bool = False


def resolve(name: str, rows: Mapping[str, LoadRow], ship: Ship, tanks: Mapping[str, Tank]) -> Condition:
    """`rows` are keyed by where they stand, for the message about a wrong one."""
    tank_by_id = {tank.id.casefold(): tank for tank in tanks.values()}
    place_by_id = {place.id.casefold(): place for place in ship.stowage}
    weights, loads, soundings_m, iced, found = [], {}, {}, False, Problems()
    for where, row in rows.items():
        item = row.item.strip().casefold()
        try:
            if (tank := tank_by_id.get(item)) is not None:
                if tank.id in loads:
                    raise InputError("this tank is listed twice")
                loads[tank.id] = _tank_load(row, tank)
                if tank.corrects_soundings and (sounding_m := _sounding_m(row, tank)) is not None:
                    soundings_m[tank.id] = sounding_m
            elif item == ICE_ALLOWANCE.casefold() and row == LoadRow(item=row.item):
                iced = True
            else:
                weights.append(_weight(_stowed(row, place_by_id[item]) if item in place_by_id else row, ship))
        except InputError as error:
            found.lines.append(f"{where}: {row.item}: {error}")
    found.refuse()
    return Condition(name, tuple(weights), tuple(loads.values()), iced, soundings_m)


def passengers_of(condition: Condition, ship: Ship) -> list[Weight]:
    """The weights in her passenger places, and any other that is named as passengers."""
    kinds = {place.id: place.kind for place in ship.stowage}
    return [
        weight
        for weight in condition.weights
        if (kinds[weight.item] == "passengers" if weight.item in kinds else _names_passengers(weight.item))
    ]


def taken_as_solid(condition: Condition, ship: Ship) -> Iterator[str]:
    """Cautions for weights that seem meant for a tank. They have no free surface, and its gauge would add to them."""
    tank_ids = {_bare(text): tank.id for tank in ship.tanks for text in (tank.name, tank.id) if text}
    places = {place.id for place in ship.stowage}
    for weight in (each for each in condition.weights if each.mass_t and not each.fsm_tm and each.item not in places):
        if tank_id := tank_ids.get(_bare(weight.item)):
            yield f"{weight.item!r} is taken as a solid weight, with no free surface. For the tank, name it {tank_id}."


def _bare(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def _names_passengers(item: str) -> bool:
    return bool(_PASSENGERS.search(item)) and not _THEIR_THINGS.search(item)


def _given(row: LoadRow, columns: tuple[str, ...]) -> list[str]:
    return [column for column in columns if getattr(row, column) is not None]


def _stowed(row: LoadRow, place: Stowage) -> LoadRow:
    """The row, with what it leaves out taken from the place."""
    if stray := _given(row, (*_AMOUNTS[:-1], "density_t_m3")):
        raise InputError(f"a stowage place is loaded by count or mass_t; expected no {', '.join(stray)}")
    unit_t = place.unit_mass_t or (PASSENGER_T if place.kind == "passengers" else None)
    mass_t, count = row.mass_t, row.count
    if mass_t is None:
        if count is None or unit_t is None:
            raise InputError("expected count or mass_t" if unit_t else "expected mass_t: the place has no unit_mass_t")
        mass_t = count * unit_t
    elif count is None and unit_t and place.kind == "passengers":
        count = math.ceil(round(mass_t / unit_t, 6))
    centre = {column: at for column, at in zip(_PLACE, place.centre, strict=True) if getattr(row, column) is None}
    return row.model_copy(update={"item": place.id, "mass_t": mass_t, "count": count, **centre})


def _weight(row: LoadRow, ship: Ship) -> Weight:
    tank_ids = [tank.id for tank in ship.tanks]
    if _given(row, (*_AMOUNTS[:-1], "density_t_m3")):
        raise InputError(f"no such tank; {suggestion(row.item, tank_ids)}")
    if row.item.casefold().replace(" ", "").replace("-", "") in ("lightship", "lightweight"):
        raise InputError("the light ship comes from the ship file and would count twice; remove the row")
    if row.mass_t is None and row.count is not None and _names_passengers(row.item):
        row = row.model_copy(update={"mass_t": row.count * PASSENGER_T})
    if row.mass_t is None or row.lcg_m is None or row.tcg_m is None or row.vcg_m is None:
        missing = ", ".join(column for column in ("mass_t", *_PLACE) if getattr(row, column) is None)
        ids = [] if _given(row, _PLACE) else [*tank_ids, *(place.id for place in ship.stowage)]
        kinds = "a tank or a stowage place" if ship.stowage else "a tank"
        raise InputError(f"expected {missing}" + (f"; if it is {kinds}, {suggestion(row.item, ids)}" if ids else ""))
    if problem := ship.ship.misplacement((row.lcg_m, row.tcg_m, row.vcg_m)):
        raise InputError(problem)
    consumed_t = _consumed_t(row, row.mass_t, math.inf)
    return Weight(row.item, row.mass_t, row.lcg_m, row.tcg_m, row.vcg_m, row.fsm_tm or 0.0, row.count, consumed_t)


def _tank_load(row: LoadRow, tank: Tank) -> TankLoad:
    amounts = _given(row, _AMOUNTS)
    if len(amounts) != 1:
        raise InputError(f"expected one of {', '.join(_AMOUNTS)}; found {' and '.join(amounts) or 'none'}")
    if stray := _given(row, (*_PLACE, "count")):
        raise InputError(f"a tank's liquid finds its own centre; expected no {', '.join(stray)}")
    column, density = amounts[0], row.density_t_m3 or tank.density_t_m3
    full_t = tank.capacity_m3 * density
    full = {"fill_pct": 100.0, "volume_m3": tank.capacity_m3, "mass_t": full_t}.get(column, tank.height_m)
    if (amount := getattr(row, column)) > full * _ROUNDING:
        raise InputError(f"{column} {amount:g} is more than the tank can take; expected at most {full:.3f}")
    sounding_m = _sounding_m(row, tank)
    volume_m3 = tank.capacity_m3 * amount / full if sounding_m is None else tank.volume_at(sounding_m)
    load = tank.load(volume_m3, density, row.fsm_tm, _consumed_t(row, volume_m3 * density, full_t))
    return load if sounding_m is None else replace(load, sounding_m=sounding_m)


def _sounding_m(row: LoadRow, tank: Tank) -> float | None:
    return row.sounding_m if row.ullage_m is None else max(tank.height_m - row.ullage_m, 0.0)


def _consumed_t(row: LoadRow, mass_t: float, most_t: float) -> float:
    consumed_t = row.consumed_t or 0.0
    if consumed_t > mass_t * _ROUNDING:
        raise InputError(f"consumed_t {consumed_t:g} is more than the {mass_t:.3f} t on board")
    if mass_t - consumed_t > most_t * _ROUNDING:
        raise InputError(f"consumed_t {consumed_t:g} would overfill the tank, which takes {most_t:.3f} t")
    return consumed_t
