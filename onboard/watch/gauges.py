"""Tank gauges: what each says the tank holds, and for how long a last good level may stand in."""

from dataclasses import dataclass
from typing import Any

from config.condition import LoadRow
from config.signals import TANK_MEASURES
from onboard.stability.tanks import Tank
from onboard.watch.round import Round

_OVER_RANGE = 1.05
_DEAD_BAND = 0.002  # Of capacity: less than this is not worth a new calculation.


@dataclass
class Gauge:
    tank: Tank
    signals: dict[str, str]
    hold_s: float
    row: LoadRow | None = None
    """The last good level, moved only by more than the dead band."""
    _volume_m3: float | None = None
    _age_s: float | None = None
    _good_at_s: float | None = None
    _last: tuple[str, float, float | None] | None = None

    @classmethod
    def of(cls, tank: Tank, turn: Round, hold_s: float) -> "Gauge | None":
        signals = {measure: f"tank.{tank.id}.{measure}" for measure in TANK_MEASURES}
        wired = {measure: signal for measure, signal in signals.items() if signal in turn.signals}
        return cls(tank, wired, hold_s) if wired else None

    @property
    def status(self) -> str:
        if self._age_s is None:
            return "live" if self._good_at_s is not None else "lost"
        return "held" if self._age_s <= self.hold_s else "lost"

    @property
    def fill_pct(self) -> float | None:
        """Of the last good level, at even keel."""
        return None if self._volume_m3 is None else 100 * self._volume_m3 / self.tank.capacity_m3

    def moved_pct(self, since: LoadRow) -> float:
        """How far the level is from an earlier `row`."""
        levels = {"volume": since.volume_m3, "sounding": since.sounding_m, "ullage": since.ullage_m}
        then_m3 = next(self._converted(measure, value) for measure, value in levels.items() if value is not None)
        return 100 * abs((self._volume_m3 or 0.0) - (then_m3 or 0.0)) / self.tank.capacity_m3

    def is_awaited(self, turn: Round) -> bool:
        return all(turn.is_awaited(signal) for signal in self.signals.values())

    def loss_is_told(self, turn: Round) -> bool:
        """Whether the alert of a lost source already says why it is silent."""
        return all(turn.loss_behind(signal) for signal in self.signals.values())

    def read(self, turn: Round) -> None:
        for measure, name in self.signals.items():
            signal = turn.signals.get(name, turn.now.mono_s)
            if signal.value is None or (volume_m3 := self._volume_of(measure, signal.value)) is None:
                continue
            if self._volume_m3 is None or abs(volume_m3 - self._volume_m3) > _DEAD_BAND * self.tank.capacity_m3:
                self._volume_m3, self.row = volume_m3, self._row_of(measure, signal.value, volume_m3)
            self._good_at_s, self._age_s = turn.now.mono_s, None
            return
        if self._good_at_s is not None:
            self._age_s = turn.now.mono_s - self._good_at_s

    def state(self) -> dict[str, Any]:
        return {"status": self.status, "held_s": None if self._age_s is None else round(self._age_s)}

    def described(self) -> dict[str, Any]:
        fill_pct = None if self.status == "lost" else self.fill_pct
        return {**self.state(), "fill_pct": None if fill_pct is None else round(fill_pct, 2)}

    def _row_of(self, measure: str, value: float, volume_m3: float) -> LoadRow:
        """A level stays a level, so that the calculation can correct it for heel and trim."""
        if measure in ("volume", "fill"):
            return LoadRow(item=self.tank.id, volume_m3=volume_m3)
        return LoadRow.model_validate({"item": self.tank.id, f"{measure}_m": min(max(value, 0.0), self.tank.height_m)})

    def _volume_of(self, measure: str, value: float) -> float | None:
        if self._last is None or self._last[:2] != (measure, value):
            self._last = (measure, value, self._converted(measure, value))
        return self._last[2]

    def _converted(self, measure: str, value: float) -> float | None:
        """None for a reading that this tank cannot give."""
        tank = self.tank
        full = {"volume": tank.capacity_m3, "fill": 100.0}.get(measure, tank.height_m)
        if value > full * _OVER_RANGE:
            return None
        share = min(max(value / full, 0.0), 1.0)
        if measure in ("volume", "fill"):
            return share * tank.capacity_m3
        return tank.volume_at(tank.height_m * (share if measure == "sounding" else 1 - share))
