"""Reads a ship file and all that it names, going on past each problem so that one run finds them all."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from config.booklet import Tables, read_part_of_booklet, read_tank_table
from config.booklet_table import Table
from config.condition import read_condition_rows
from config.errors import InputError
from config.problems import Problems
from config.progress import counted
from config.ship_doubts import doubts, misfits
from config.ship_file import ShipFile, examined, located
from config.starter import leftovers
from config.unwired import idle_instruments, unwired_doors
from onboard.stability.commissioning.flaws import against_hull, among_tables, slips_in
from onboard.stability.damage.subdivision import Subdivision
from onboard.stability.loading import resolve
from onboard.stability.model import Model
from onboard.stability.spaces import Spaces


@dataclass(frozen=True)
class Examination:
    model: Model | None
    """None unless the other commands can read her."""
    problems: list[str]
    doubts: list[str]
    """What may be right, and is worth a second look."""
    has_read_tables: bool = True


def examine(path: Path) -> Examination:
    try:
        reading = examined(path)
    except InputError as error:
        return Examination(None, str(error).split("\n"), [], has_read_tables=False)
    if (file := reading.file) is None:
        return Examination(None, reading.problems, [], has_read_tables=False)
    examiner = _Examiner(file, reading.set_aside)
    model = examiner.run()
    problems = [*reading.problems, *_with_lines(file, examiner.found.lines)]
    is_whole = model and model.file is file and not reading.problems
    return Examination(model if is_whole else None, problems, _with_lines(file, examiner.doubts))


def _with_lines(file: ShipFile, found: list[str]) -> list[str]:
    """Those about a key of the ship file first, each with its line."""
    start = f"{file.path}: "
    keyed = [each.removeprefix(start) for each in found if each.startswith(start)]
    return [*located(file.path, file.text, keyed), *dict.fromkeys(e for e in found if not e.startswith(start))]


class _Examiner:
    def __init__(self, file: ShipFile, set_aside: frozenset[str]) -> None:
        self._file, self._ship, self._set_aside = file, file.ship, set_aside
        self.found = Problems()
        self.doubts: list[str] = []

    def run(self) -> Model | None:
        """The model of her, or of as much of her as could be read."""
        if not self._set_aside & {"sources", "doors"}:
            # A ship with no sources at all may be kept for stability, or for replaying recordings.
            (self.found.lines if self._ship.sources else self.doubts).extend(self._keyed(unwired_doors(self._ship)))
            self.doubts += self._keyed(idle_instruments(self._ship))
        self.doubts += self._keyed(leftovers(self._file))
        tables, tank_tables = self._tables()
        self.found.lines += self._keyed(misfits(self._ship))
        if "lightship" not in self._set_aside:
            self.doubts += self._keyed(doubts(self._ship, tank_tables))
        self.doubts += slips_in(tables, tank_tables)
        self.found.lines += among_tables(self._file, tables, tank_tables)
        if model := self._model(tables, tank_tables):
            with self.found.noted():
                Subdivision(model).check()
            self.found.lines += against_hull(self._file, tables, tank_tables, model.spaces)
        return model

    def _keyed(self, found: Iterator[str]) -> list[str]:
        return [f"{self._file.path}: {each}" for each in found]

    def _tables(self) -> tuple[Tables, dict[str, Table]]:
        booklet, tanks = {}, {}
        if "layouts" not in self._set_aside:  # Without its layout, every cell of a table would be blamed.
            for key, name in self._ship.booklet.files.items():
                with self.found.noted():
                    if self._file.has(name):
                        booklet[key] = read_part_of_booklet(self._file, key)
            for tank in counted("Reading the sounding tables", self._ship.tanks):
                with self.found.noted():
                    if tank.table and self._file.has(tank.table):
                        tanks[tank.id] = read_tank_table(self._file, tank.table)
        return Tables(**booklet), tanks

    def _model(self, tables: Tables, tank_tables: dict[str, Table]) -> Model | None:
        file, ship = self._file, self._ship
        failure: list[str] = []
        if file.fingerprint:
            try:
                return Model(file)
            except InputError as error:
                failure = str(error).split("\n")
        model = None
        has_hull = not ship.hull or file.has(str(ship.hull.mesh or ship.hull.offsets))
        with self.found.noted():
            if has_hull and "hull" not in self._set_aside:
                model = self._what_is_left(tables, tank_tables)
        for stored in (each for each in ship.check_conditions if file.has(each.condition)):
            with self.found.noted():
                rows = read_condition_rows(file.beside(stored.condition), ship.ship.lpp_m)
                if model and not self._set_aside & {"tanks", "stowage"}:
                    lost = {tank.id.casefold() for tank in ship.tanks if tank.id not in model.tanks}
                    rows = {where: row for where, row in rows.items() if row.item.casefold() not in lost}
                    resolve(stored.id, rows, ship, model.tanks)
        if not self.found.lines:
            self.found.lines += failure
        return model

    def _what_is_left(self, tables: Tables, tank_tables: dict[str, Table]) -> Model:
        """Without the tables and spaces that cannot be read, so that the others can be held against each other."""
        file, ship, spaces = self._file, self._ship, Spaces(self._file)
        tanks = []
        for tank in ship.tanks:
            with self.found.noted():
                if tank.id in tank_tables or (not tank.table and file.has(tank.mesh) and spaces.tank(tank)):
                    tanks.append(tank)
        left = {
            "tanks": tuple(tanks),
            "compartments": tuple(each for each in ship.compartments if file.has(each.mesh)),
            "booklet": ship.booklet.model_copy(update={key: None for key, each in vars(tables).items() if not each}),
            "check_conditions": (),
        }
        return Model(replace(file, ship=ship.model_copy(update=left)))
