"""Where a limit gets its value: a signal, a tank's gauge, or the last record of a duty."""

import re
from collections.abc import Callable, Collection, Container, Sequence
from dataclasses import dataclass

from config.limits import HerLimit, place_in
from config.ship import Ship
from config.ship_limits import ANY
from onboard.stability.vessel import Model
from onboard.watch.gauges import Gauge
from onboard.watch.judged import Judged
from onboard.watch.round import Round

_LOSSES = {"stale": "is lost", "missing": "has not been heard", "bad": "cannot be believed"}


@dataclass(frozen=True)
class View:
    """What a probe can see."""

    turn: Round
    model: Model
    judged: Judged
    recorded: Callable[[str, str], tuple[float, str] | None]
    """By a duty and a field of it: the answer in its last record, and the day."""


@dataclass(frozen=True)
class Found:
    value: float | None
    remark: str = ""
    """What the value rests on, or why there is none. For a value that is no measurement, what it means."""
    lost: str | None = None
    """The signal that is wanting."""
    is_partial: bool = False
    """It rests on too few readings to clear an alert that an earlier watch raised."""


class Probe:
    """One place at which a limit is judged."""

    place: str | None = None
    signals: tuple[str, ...] = ()
    unit = ""
    times: float | None = 1.0
    """What the limit's figure is multiplied by here, if that is known."""

    def lack(self, wired: Container[str]) -> str | None:
        """Why she does not measure it, if she does not."""
        wanting = [signal.replace(ANY, "ID") for signal in self.signals if signal not in wired]
        return f"no source brings {' or '.join(wanting)}" if wanting else None

    def hear(self, signal: str, samples: Sequence[float], at_s: float) -> None:
        """For one that needs every sample, and not only the last."""

    def read(self, view: View) -> Found:
        raise NotImplementedError


def loss_of(turn: Round, *signals: str) -> Found:
    """Of the first of these that has no value."""
    signal = next((each for each in signals if turn.value(each) is None), signals[0])
    found = turn.signals.get(signal, turn.now.mono_s)
    said = f"{signal} {_LOSSES.get(found.quality, _LOSSES['bad'])}"
    return Found(None, f"{said}: {found.fault}" if found.fault else said, signal)


class _Signal(Probe):
    def __init__(self, limit: HerLimit, signal: str, place: str | None) -> None:
        self.place, self.signals, kind = place, (signal,), limit.rule.kind
        self.unit = limit.rule.unit or (kind.unit if kind else "")
        self._recorded = limit.rule.recorded

    def lack(self, wired: Container[str]) -> str | None:
        return None if self._recorded else super().lack(wired)

    def read(self, view: View) -> Found:
        (signal,) = self.signals
        if self._recorded and signal not in view.turn.signals:
            duty_id, field_id = self._recorded.split(".")
            if (last := view.recorded(duty_id, field_id)) is None:
                return Found(None, f"no source brings {signal}, and no {duty_id} is on record")
            return Found(last[0], f"as recorded on {last[1]}")
        value = view.turn.value(signal)
        return loss_of(view.turn, signal) if value is None else Found(value)


class _Worst(_Signal):
    """For a limit with no delay: the worst sample since the last look, or a peak between two looks would pass."""

    def __init__(self, limit: HerLimit, signal: str, place: str | None) -> None:
        super().__init__(limit, signal, place)
        self._worse = max if limit.rule.below is None else min
        self._worst: float | None = None

    def hear(self, signal: str, samples: Sequence[float], at_s: float) -> None:
        self._worst = self._worse(samples if self._worst is None else (self._worst, *samples))

    def read(self, view: View) -> Found:
        worst, self._worst, found = self._worst, None, super().read(view)
        is_smoothed = view.turn.signals.get(self.signals[0], view.turn.now.mono_s).unsmoothed is not None
        return found if worst is None or found.value is None or is_smoothed else Found(self._worse(worst, found.value))


class _Fill(Probe):
    """By whichever gauge the tank has. Unlike her loading, a limit makes no use of the last good level."""

    unit = "%"

    def __init__(self, tank_id: str, place: str | None) -> None:
        self.place, self._tank_id = place, tank_id
        self.signals = tuple(f"tank.{tank_id}.{measure}" for measure in ("fill", "volume", "sounding", "ullage"))

    def lack(self, wired: Container[str]) -> str | None:
        return None if any(signal in wired for signal in self.signals) else f"tank {self._tank_id} has no gauge"

    def read(self, view: View) -> Found:
        turn = view.turn
        if (fill_pct := turn.value(self.signals[0])) is None:
            # A new one each time, since an old one would keep its level within a dead band.
            if gauge := Gauge.of(view.model.tanks[self._tank_id], turn, 0):
                gauge.read(turn)
            fill_pct = gauge.fill_pct if gauge else None
        if fill_pct is None:
            return loss_of(turn, *(signal for signal in self.signals if signal in turn.signals))
        return Found(round(fill_pct, 2))


class Absent(Probe):
    """Stands for a limit that has no place on her, so that it is listed all the same."""

    def __init__(self, reason: str, unit: str) -> None:
        self._reason, self.unit = reason, unit

    def lack(self, wired: Container[str]) -> str | None:
        return self._reason


def signal_probes(limit: HerLimit, ship: Ship, signals: Collection[str]) -> list[Probe]:
    """`signals` are all that her sources may bring."""
    pattern, contents = str(limit.rule.signal), limit.rule.contents
    if pattern == f"tank.{ANY}.fill":
        tanks = [tank.id for tank in ship.tanks if not contents or re.search(contents, tank.contents, re.I)]
        lack = f"no tank's contents are {contents.replace('|', ' or ')}" if contents else "the ship file lists no tanks"
        return [_Fill(tank_id, tank_id) for tank_id in tanks] or [Absent(lack, "%")]
    if tank_id := place_in(pattern, f"tank.{ANY}.fill"):
        return [_Fill(tank_id, None)]
    places = {signal: place for signal in signals if (place := place_in(signal, pattern))}
    probe = _Signal if limit.rule.threshold is None or limit.rule.delay_s else _Worst
    return [probe(limit, *each) for each in sorted(places.items())] or [probe(limit, pattern, None)]
