"""Where each tank's level comes from: its gauge, an officer's hand, or its row."""

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from config import words
from config.condition import LoadRow
from config.errors import InputError, suggestion
from logbook.entry import Entry, stamp
from onboard.stability.assessment import Assessment
from onboard.stability.vessel import Model
from onboard.watch.calculation import AMOUNTS, has_amount, key_of
from onboard.watch.departure.orders import amount_of
from onboard.watch.flooding.compartments import Compartments
from onboard.watch.gauges import Gauge
from onboard.watch.refusal import FieldError
from onboard.watch.round import Round

MOVED_PCT = 5.0
"""Of a tank: more than this is bunkering or ballasting."""
MOVED_SHARE = 0.005
"""The same for all her tanks together, of her displacement."""

_AMOUNT_WORDS = dict(zip(AMOUNTS, ("{:g} %", "sounding {:g} m", "ullage {:g} m", "{:g} m³", "{:g} t"), strict=True))


@dataclass(frozen=True)
class Override:
    level: LoadRow
    author: str
    time: str
    gauge_pct: float | None = None
    """What a live gauge read at the time."""
    spent: bool = False
    """She has arrived since, or its entry is void, so it will not do for a departure."""

    def is_out_of_date(self, gauge: Gauge | None) -> bool:
        """A gauge that is not believed still shows that the tank has been filled or drawn from since."""
        if self.gauge_pct is None or gauge is None or gauge.fill_pct is None:
            return self.spent
        return self.spent or abs(gauge.fill_pct - self.gauge_pct) > MOVED_PCT


class TankLevels:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._wired = False
        self._now: datetime | None = None
        self.gauges: dict[str, Gauge] = {}
        self.overrides: dict[str, Override] = {}
        self.compartments = Compartments(model.ship)

    @property
    def followed(self) -> dict[str, Gauge]:
        """The gauges that no officer has overridden."""
        return {tank_id: gauge for tank_id, gauge in self.gauges.items() if tank_id not in self.overrides}

    @property
    def gauged(self) -> tuple[LoadRow, ...]:
        return tuple(gauge.row for gauge in self.followed.values() if gauge.row)

    @property
    def by_hand(self) -> tuple[LoadRow, ...]:
        return tuple(self.overrides[tank_id].level for tank_id in self._model.tanks if tank_id in self.overrides)

    @property
    def unknown(self) -> tuple[str, ...]:
        return tuple(tank_id for tank_id, gauge in self.followed.items() if gauge.status == "lost")

    def restore(self, entry: Entry) -> None:
        if entry.kind == "voyage.arrived":
            self.arrive()
        elif entry.kind in ("tank.overridden", "tank.released"):
            self.overrides.pop(entry.subject, None)
            if entry.kind == "tank.overridden":
                level = LoadRow(item=entry.subject, **entry.data["amount"])
                if not self.problem_with(level):  # The ship file may have changed since.
                    self.overrides[entry.subject] = Override(
                        level, entry.author, entry.time, _live_pct(entry.data.get("gauge"))
                    )

    def strike(self, void: tuple[str, str, str]) -> bool:
        """Whether the entry that an amendment makes void is that of an override or a sounding in force."""
        kind, tank_id, time = void
        if kind != "tank.overridden" or (hand := self.overrides.get(tank_id)) is None or hand.time != time:
            return self.compartments.strike(void)
        self.overrides[tank_id] = replace(hand, spent=True)
        return True

    def arrive(self) -> None:
        self.overrides = {tank_id: replace(each, spent=True) for tank_id, each in self.overrides.items()}

    def wire(self, turn: Round) -> None:
        if not self._wired:
            hold_s = self._model.ship.limits.gauge_hold_s
            found = (Gauge.of(tank, turn, hold_s) for tank in self._model.tanks.values())
            self._wired, self.gauges = True, {gauge.tank.id: gauge for gauge in found if gauge}

    def read(self, turn: Round) -> None:
        self.wire(turn)
        self._now = turn.now.utc
        self.compartments.read(turn)
        for tank_id, gauge in self.gauges.items():
            gauge.read(turn)
            alert_id = f"tank.{tank_id}.gauge-lost"
            if gauge.is_awaited(turn):
                turn.hold(alert_id)
            elif gauge.status != "live" and not gauge.loss_is_told(turn):
                advice = "Sound the tank and enter it."
                if tank_id in self.overrides:
                    advice = "A sounding stands in: renew it as the level changes."
                elif gauge.status == "held":
                    advice = f"Its last level stands in for {gauge.hold_s / 60:g} min. {advice}"
                turn.alert(alert_id, "caution", f"The gauge of tank {tank_id} cannot be read. {advice}", "HSC 2.8")

    def problem_with(self, level: LoadRow) -> str | None:
        if level.item not in self._model.tanks:
            return f"There is no tank '{level.item}'; {suggestion(level.item, self._model.tanks)}"
        try:
            self._model.condition("", {"tank": level})
        except InputError as error:
            return str(error).removeprefix("tank: ")
        return None

    def override(self, turn: Round, author: str, level: LoadRow) -> None:
        amount, tank_id = amount_of(level), level.item
        if problem := self.problem_with(level):
            raise FieldError({next(iter(amount), "fill_pct"): problem})
        gauge = self.gauges.get(tank_id)
        read = gauge.described() if gauge else None
        self.overrides[tank_id] = Override(level, author, stamp(turn.now.utc), _live_pct(read))
        text = f"Tank {tank_id} entered by hand: {_in_words(level)}.{_of_gauge(gauge)}"
        turn.log("tank.overridden", tank_id, text, author=author, amount=amount, gauge=read)

    def release(self, turn: Round, author: str, tank_id: str) -> None:
        if self.overrides.pop(tank_id, None) is None:
            raise InputError(f"Tank '{tank_id}' is not overridden")
        follows = "gauge" if tank_id in self.gauges else "row in the condition"
        text = f"Tank {tank_id} follows its {follows} again.{_of_gauge(self.gauges.get(tank_id))}"
        turn.log("tank.released", tank_id, text, author=author)

    def trying(self, levels: Iterable[LoadRow]) -> "TankLevels":
        """A copy, as it would be with these overrides and no others."""
        tried, now = copy(self), stamp(self._now) if self._now else ""
        standing = {each.level: each for each in self.overrides.values()}
        tried.gauges = {tank_id: copy(gauge) for tank_id, gauge in self.gauges.items()}
        tried.overrides = {level.item: standing.get(level) or Override(level, "", now) for level in levels}
        return tried

    def cautions(self) -> Iterator[str]:
        for tank_id, gauge in self.followed.items():
            if gauge.status == "held":
                yield f"Tank {tank_id} is taken at its last good level, {gauge.state()['held_s']} s old."
        for tank_id, each in self.overrides.items():
            when = f"{words.moment(each.time)} UTC"
            yield f"Tank {tank_id} is by hand, as at {when}.{_of_gauge(self.gauges.get(tank_id))}"

    def state(self, assessment: Assessment, rows: Iterable[LoadRow]) -> dict[str, Any]:
        loads, listed = {load.item: load for load in assessment.tanks}, {key_of(row) for row in rows if has_amount(row)}
        state = {}
        for tank_id in self._model.tanks:
            gauge, hand, load = self.gauges.get(tank_id), self.overrides.get(tank_id), loads.get(tank_id)
            source, age_s = "entered" if tank_id.casefold() in listed else "empty", None
            if hand:
                source, age_s = "hand", self._age_s(hand)
            elif gauge:
                source = {"live": "gauge", "held": "held", "lost": "unknown"}[gauge.status]
                age_s = gauge.state()["held_s"] if source == "held" else None
            figures: dict[str, float | None] = dict.fromkeys(("fill_pct", "mass_t"), 0.0 if source == "empty" else None)
            if load and source != "unknown":
                figures = {"fill_pct": round(load.fill_pct, 2), "mass_t": round(load.mass_t, 3)}
            state[tank_id] = {
                "source": source,
                **figures,
                "age_s": age_s,
                "gauge": gauge and gauge.described(),
                "override": hand and {"amount": amount_of(hand.level), "author": hand.author, "time": hand.time},
                "needs_sounding": hand.is_out_of_date(gauge) if hand else source in ("held", "unknown"),
            }
        return state

    def _age_s(self, override: Override) -> int | None:
        """One from the future, as after the clock was set back, is of no known age."""
        age_s = (self._now - datetime.fromisoformat(override.time)).total_seconds() if self._now else -1
        return round(age_s) if age_s > -1 else None


def _live_pct(described: dict[str, Any] | None) -> float | None:
    return described["fill_pct"] if described and described["status"] == "live" else None


def _in_words(level: LoadRow) -> str:
    return ", ".join(_AMOUNT_WORDS[column].format(amount) for column, amount in amount_of(level).items())


def _of_gauge(gauge: Gauge | None) -> str:
    if gauge is None:
        return ""
    return f" Its gauge reads {gauge.fill_pct:.0f} %." if gauge.status == "live" else " Its gauge cannot be read."
