"""One stability calculation for the watch: its inputs, and the heavy work that is done on them elsewhere."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import product

from config import words
from config.condition import LoadRow
from onboard.stability.assessment import Assessment
from onboard.stability.checks import Check
from onboard.stability.commissioning.flaws import Flaws
from onboard.stability.consumables import consumed_tanks, fuel_tanks
from onboard.stability.criteria import obstacle
from onboard.stability.loading import Condition
from onboard.stability.vessel import Model
from onboard.stability.voyage import on_arrival
from onboard.watch.circumstances import Values
from onboard.watch.commands import Loading
from onboard.watch.flooding.water import Levels, with_water

AMOUNTS = ("fill_pct", "sounding_m", "ullage_m", "volume_m3", "mass_t")
ARRIVAL_CLAUSE = "A.749 3.1.2.9"
MOST_TRIED = 3
"""Unknown tanks, whose levels are tried in every combination."""

_TRIED_PCT = (50.0, 95.0, 0.0, 100.0)  # At 95 % it is nearly at its heaviest, and still has a free surface.
_LEFT_ON_ARRIVAL = 0.1  # A.749 3.5.1.1.2, 3.5.1.2.2
_NO_FUEL = "No tank is named as fuel: give consumed_t for what she will use, even if it is 0."


def key_of(row: LoadRow) -> str:
    return row.item.strip().casefold()


def has_amount(row: LoadRow) -> bool:
    return any(getattr(row, column) is not None for column in AMOUNTS)


def standing_alone(row: LoadRow, measured: Collection[str]) -> LoadRow:
    """As it can be held against the ship. The amount of a `measured` tank, named by its key, comes from elsewhere."""
    if key_of(row) not in measured:
        return row
    return row.model_copy(update={"consumed_t": None, **({} if has_amount(row) else {"fill_pct": 0.0})})


@dataclass(frozen=True)
class Arrival:
    assessment: Assessment
    basis: str
    """What she is taken to have used."""
    condition: Condition


@dataclass(frozen=True)
class Request:
    entered: Loading
    gauged: tuple[LoadRow, ...]
    by_hand: tuple[LoadRow, ...] = ()
    unknown: tuple[str, ...] = ()
    """The tanks to try empty, slack and full."""
    with_arrival: bool = False
    circumstances: Values = ()
    water: Levels = ()

    def condition(self, model: Model, tried: Iterable[LoadRow] = ()) -> Condition:
        """As she is now."""
        tanks = {tank_id.casefold() for tank_id in model.tanks}
        densities = {key_of(row): row.density_t_m3 for row in self.entered.rows}
        levels = {
            key_of(row): row.model_copy(update={"density_t_m3": densities.get(key_of(row))})
            for row in (*self.gauged, *self.by_hand, *tried)
        }
        kept = [standing_alone(row, tanks) for row in self.entered.rows if key_of(row) not in levels]
        condition = model.condition(self.entered.name, [*kept, *levels.values()])
        condition = with_water(model, condition, self.water, self.entered.water_density_t_m3)
        return replace(condition, _circumstances=dict(self.circumstances))

    def assess(self, model: Model, tried: Iterable[LoadRow] = ()) -> Assessment:
        return model.assess(self.condition(model, tried), self.entered.water_density_t_m3)

    def worst_trial(self, model: Model) -> Assessment | None:
        """The one with the least margin, if she passes whatever the unknown tanks hold."""
        if not 0 < len(self.unknown) <= MOST_TRIED:
            return None
        passes = []
        for fills in product(_TRIED_PCT, repeat=len(self.unknown)):
            tried = (LoadRow(item=tank_id, fill_pct=fill) for tank_id, fill in zip(self.unknown, fills, strict=True))
            if (found := self.assess(model, tried)).verdict != "pass":
                return None
            passes.append(found)
        return min(passes, key=lambda each: (each.kg_margin_m is None, each.kg_margin_m or 0, each.gm_m or 0))

    def arrival(self, model: Model, now: Assessment) -> Arrival | None:
        """Soundings are read as she floats on departure, so the tanks are those of `now`."""
        if not self.with_arrival or now.displacement_t is None:
            return None
        used_t, basis = self._consumption(model, now)
        tanks = tuple(replace(load, consumed_t=used_t.get(load.item, 0.0)) for load in now.tanks)
        leaving = replace(self.condition(model), tanks=tanks)
        found = model.assess(arriving := on_arrival(leaving, model.tanks), self.entered.water_density_t_m3)
        if beyond := " ".join(_beyond_her_tanks(model, now, used_t)):
            lack = obstacle("consumption", "Planned consumption", "fail", beyond, ARRIVAL_CLAUSE)
            found = replace(found, criteria=(lack, *found.criteria))
        elif not fuel_tanks(model.ship) and all(row.consumed_t is None for row in self.entered.rows):
            lack = obstacle("consumption", "Planned consumption", "not-assessed", _NO_FUEL, ARRIVAL_CLAUSE)
            found = replace(found, criteria=(lack, *found.criteria))
        return Arrival(found, basis, arriving)

    def _consumption(self, model: Model, now: Assessment) -> tuple[dict[str, float], str]:
        """By tank. Where no fuel is planned, she arrives as the booklet's standard conditions do."""
        ids = {tank_id.casefold(): tank_id for tank_id in model.tanks}
        rows = (row for row in self.entered.rows if key_of(row) in ids)
        planned = {ids[key_of(row)]: row.consumed_t for row in rows if row.consumed_t is not None}
        fuel, consumed = fuel_tanks(model.ship), consumed_tanks(model.ship)
        if fuel & planned.keys() or (planned and not consumed - planned.keys()):
            return planned, "with the planned consumption"
        if not consumed:
            return planned, "with her tanks as they are"
        drawn = {
            load.item: max(load.volume_m3 - _LEFT_ON_ARRIVAL * model.tanks[load.item].capacity_m3, 0)
            * load.density_t_m3
            for load in now.tanks
            if load.item in consumed
        }
        return drawn | planned, "with 10 % of fuel and fresh water left"


def _beyond_her_tanks(model: Model, now: Assessment, used_t: dict[str, float]) -> Iterator[str]:
    loads = {load.item: load for load in now.tanks}
    for tank_id, consumed_t in used_t.items():
        tank, load = model.tanks[tank_id], loads.get(tank_id)
        held_t, full_t = load.mass_t if load else 0.0, tank.capacity_m3 * (load or tank).density_t_m3
        if not -0.001 * full_t <= held_t - consumed_t <= 1.001 * full_t:
            yield (
                f"Tank {tank_id} holds {words.amount(held_t, 't')} of {words.amount(full_t, 't')}, and is planned to "
                f"{'give' if consumed_t > 0 else 'take'} {words.amount(abs(consumed_t), 't')}."
            )


@dataclass(frozen=True)
class Answer:
    request: Request
    outcome: Assessment | str
    """Or why the calculation broke down."""
    checks: tuple[Check, ...] = ()
    """Her check conditions, which are run before the first calculation."""
    arrival: Arrival | None = None
    worst_trial: Assessment | None = None
    flaws: Flaws | None = None
    """Of her files. They too are sought before the first calculation."""
