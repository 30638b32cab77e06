"""What is wrong with files that can be read, and what that does to a verdict.

`onboard check` lists these among its findings. Every result carries them, since nothing makes a user run it.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from config.booklet import Tables
from config.booklet_table import Table
from config.mesh import solid_of
from config.ship import Ship
from config.ship_doubts import is_never_overloaded, misfits
from config.ship_file import ShipFile
from config.table_agreement import disagreements, tank_disagreements
from config.table_doubts import slips
from onboard.stability.checks import WANTED
from onboard.stability.commissioning.against_hull import booklet_against_hull, tank_against_hull
from onboard.stability.criteria import obstacle
from onboard.stability.criteria.criterion import Criterion
from onboard.stability.shaped_tank import ShapedTank
from onboard.stability.spaces import Spaces, overlaps
from onboard.stability.tabled_tank import TabledTank
from onboard.stability.tanks import Tank

CRITERION_ID = "tables-agree"

_WITHDRAWN = "Every pass is withdrawn: her tables disagree, as onboard check shows."
_NO_LIMIT = "ship.max_draught_m is deeper than her depth, so overloading cannot be seen."


@dataclass(frozen=True)
class Flaws:
    problems: str | None = None
    doubts: str | None = None
    withdraws_passes: bool = False
    voids_max_draught: bool = False

    @property
    def cautions(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.problems, self.doubts)))

    def applied(self, criteria: tuple[Criterion, ...]) -> tuple[Criterion, ...]:
        """A fail stands."""

        def withdrawn(each: Criterion) -> Criterion:
            is_void = self.voids_max_draught and each.id == "max-draught"
            if each.status != "pass" or not (is_void or self.withdraws_passes):
                return each
            if is_void:
                return replace(each, status="not-assessed", reason=_NO_LIMIT, limit=None, margin=None)
            return replace(each, status="not-assessed", reason=_WITHDRAWN)

        stated = [obstacle(CRITERION_ID, "Her tables agree", "not-assessed", _WITHDRAWN)] * self.withdraws_passes
        return (*stated, *map(withdrawn, criteria))


def flaws_of(file: ShipFile, tables: Tables, spaces: Spaces, tanks: Mapping[str, Tank]) -> Flaws:
    ship = file.ship
    tabled = {name: tank.table for name, tank in tanks.items() if isinstance(tank, TabledTank)}
    shaped = {name: solid_of(tank.mesh, name) for name, tank in tanks.items() if isinstance(tank, ShapedTank)}
    at_odds = [*among_tables(file, tables, tabled), *against_hull(file, tables, tabled, spaces)]
    problems = [*at_odds, *misfits(ship), *overlaps("tanks", shaped)]
    return Flaws(
        _told(file, "Her files have", "problem", problems, "Do not rely on her stability figures meanwhile."),
        _told(file, "Her tables have", "doubtful figure", list(slips_in(tables, tabled)), "Compare with the booklet."),
        withdraws_passes=bool(at_odds) and not _is_vouched_for(ship),
        voids_max_draught=is_never_overloaded(ship),
    )


def among_tables(file: ShipFile, tables: Tables, tank_tables: Mapping[str, Table]) -> Iterator[str]:
    for table in tank_tables.values():
        yield from tank_disagreements(file.ship, table)
    for problem in disagreements(file.ship, tables):
        yield f"{file.path}: {problem}" if problem.startswith("lightship.") else problem


def against_hull(file: ShipFile, tables: Tables, tank_tables: Mapping[str, Table], spaces: Spaces) -> Iterator[str]:
    if spaces.hull is not None:
        if tables.hydrostatics or tables.cross_curves:
            yield from booklet_against_hull(file.ship, spaces.hull, tables)
        for table in tank_tables.values():
            yield from tank_against_hull(spaces, table)


def slips_in(tables: Tables, tank_tables: Mapping[str, Table]) -> Iterator[str]:
    for table in (*filter(None, vars(tables).values()), *tank_tables.values()):
        yield from slips(table)


def _is_vouched_for(ship: Ship) -> bool:
    """The tests of tables allow for usual forms only, so an odd ship needs another proof. It is run anyway."""
    has_levers = ship.hull or ship.booklet.cross_curves
    return len(ship.check_conditions) >= WANTED and (not has_levers or any(each.gz for each in ship.check_conditions))


def _told(file: ShipFile, opening: str, noun: str, found: list[str], advice: str) -> str | None:
    """Without her folder's path, so that a replay elsewhere writes the same entries."""
    if not (found := list(dict.fromkeys(found))):
        return None
    first = re.sub(rf"(?<!\S){re.escape(str(file.path.parent).rstrip('/'))}/", "", found[0]).removesuffix(".")
    count = (
        f"{len(found)} {noun}s that onboard check names. One is" if found[1:] else f"a {noun} that onboard check names"
    )
    return f"{opening} {count}: {first}{'' if first.endswith('?') else '.'} {advice}"
