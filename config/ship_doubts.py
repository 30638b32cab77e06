"""Figures of a ship file that are each valid, but do not fit her main dimensions or their own names."""

import re
from collections.abc import Iterator, Mapping

from config.booklet_table import Table
from config.ship import Ship, Tank

_SIDES = {"port": r"p|port", "starboard": r"s|sb|stb|stbd|starboard"}
_OFF_CENTRE = 0.02  # Of her breadth.
_LOWEST_VCG = 0.25  # Of her depth.
_LIGHTEST_T_M3 = 0.4


def is_never_overloaded(ship: Ship) -> bool:
    return (ship.ship.max_draught_m or 0) > ship.ship.depth_m


def misfits(ship: Ship) -> Iterator[str]:
    size = ship.ship
    if is_never_overloaded(ship):
        yield f"ship.max_draught_m: deeper than her depth_m of {size.depth_m:g}, so she would never be overloaded"
    side_m = 0.505 * size.breadth_m
    for tank in ship.tanks if ship.hull is None else ():
        if tank.box and (max(-tank.box[2], tank.box[3]) > side_m or tank.box[4] < -0.1 * size.depth_m):
            yield f"tanks[{tank.id}].box: reaches outside her side or bottom, and she has no hull to cut it"


def doubts(ship: Ship, tank_tables: Mapping[str, Table]) -> Iterator[str]:
    size, first_with = ship.ship, {each.table: each.id for each in reversed(ship.tanks)}
    if not 0.25 <= ship.lightship.lcg_m / size.lpp_m <= 0.75:
        yield f"lightship.lcg_m: {ship.lightship.lcg_m:g} is near an end of her; x counts from the aft perpendicular"
    if ship.lightship.vcg_m < _LOWEST_VCG * size.depth_m:
        yield f"lightship.vcg_m: {ship.lightship.vcg_m:g} is very low for her depth; z counts from the baseline"
    for tank in ship.tanks:
        if tank.density_t_m3 < _LIGHTEST_T_M3:
            yield f"tanks[{tank.id}].density_t_m3: {tank.density_t_m3:g} is lighter than liquefied natural gas"
        if tank.table and first_with[tank.table] != tank.id:
            yield f"tanks[{tank.id}].table: {first_with[tank.table]} has this table too, so both lie in one place"
        tcg_m = sum(tank.box[2:4]) / 2 if tank.box else 0.0
        if table := tank_tables.get(tank.id):
            tcg_m = float(table.pages[0]["tcg_m"][-1])
        side = "port" if tcg_m > 0 else "starboard"
        if abs(tcg_m) > _OFF_CENTRE * size.breadth_m and (named := _named_sides(tank)) and side not in named:
            yield (
                f"tanks[{tank.id}]: named for the other side, but it lies {abs(tcg_m):.2f} m to {side}; "
                "y counts to port, unless a layout says otherwise"
            )


def _named_sides(tank: Tank) -> set[str]:
    ends = (re.findall(r"[^\W\d_]+", text.casefold())[-1:] for text in (tank.id, tank.name or ""))
    return {side for end in ends for word in end for side, words in _SIDES.items() if re.fullmatch(words, word)}
