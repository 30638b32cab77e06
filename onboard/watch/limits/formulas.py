"""The formulas that a rule set's limit can name in place of a signal."""

from collections.abc import Callable, Collection
from functools import partial

from config.limits import HerLimit
from config.ship import Ship
from onboard.watch.limits import cold, polar, refuge
from onboard.watch.limits.probe import Probe, signal_probes

_FORMULAS: dict[str, Callable[[HerLimit, Ship], list[Probe]]] = {
    "icing": lambda limit, ship: [cold.Icing()],
    "daily-mean-air": lambda limit, ship: [cold.DailyMean()],
    "draught-aft": lambda limit, ship: [polar.Draught(ship, 0)],
    "draught-mid": lambda limit, ship: [polar.Draught(ship, 0.5)],
    "draught-fwd": lambda limit, ship: [polar.Draught(ship, 1)],
    **{f"ice-shock-{axis}": partial(polar.shocks, axis) for axis in "xyz"},
    "refuge-distance": lambda limit, ship: [refuge.Distance(limit)],
    "refuge-time": lambda limit, ship: [refuge.Time(limit)],
}


def probes_of(limit: HerLimit, ship: Ship, signals: Collection[str]) -> list[Probe]:
    formula = limit.rule.formula
    return _FORMULAS[formula](limit, ship) if formula else signal_probes(limit, ship, signals)
