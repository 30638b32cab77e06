"""The water in one compartment: its level, by sensor or by hand, and its alerts."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from config import ship as schema
from config import words
from config.ship_watch import Limits
from onboard.watch.flooding.rise import Rise
from onboard.watch.round import Round, Trip

if TYPE_CHECKING:
    from onboard.stability.damage.floodwater import Floodwater

SUPERSEDED = "compartment.sensor-back"
_BILGE, _FLOODING = "HSC 11.4.1.2.4", "HSC C11.4.1.1.4"
_DRY_M = 0.02
_DEAD_BAND_M, _LEAP_M, _RECOUNT_S = 0.01, 0.1, 2.0
_DRY_FOR_S = 5.0
_FILLS_SOON_S = 3600.0


@dataclass(frozen=True)
class Sounding:
    level_m: float
    at_s: float
    time: str
    """Of its entry."""


class Compartment:
    def __init__(self, space: schema.Compartment, limits: Limits) -> None:
        self.id, self._label, self._limits = space.id, space.label, limits
        self.signal = f"compartment.{space.id}.level"
        self.has_sensor = False
        self.source = "unknown"
        self.level_m: float | None = None
        self.counted_m = 0.0
        """What the live condition has in it. A level that is lost leaves its water on board."""
        self.wet_since_s: float | None = None
        """While its alarm stands."""
        self.rise = Rise()
        self.sounding: Sounding | None = None
        self._is_struck = False
        self._counted_s = 0.0
        self._alarm = Trip(f"compartment.{space.id}.flooding", clear_after_s=_DRY_FOR_S)
        self._is_quiet = False

    @property
    def is_followed(self) -> bool:
        return self.has_sensor or self.sounding is not None

    def sound(self, sounding: Sounding) -> None:
        self.sounding, self._is_struck = sounding, False

    def strike(self, time: str) -> bool:
        """An amendment has made void the sounding of this time. If that is the one in force, the level is unknown."""
        is_in_force = self.sounding is not None and self.sounding.time == time
        self._is_struck |= is_in_force
        return is_in_force

    def has_lapsed(self, now_s: float) -> bool:
        """With no sensor, water that was found stays on board, but she is not called dry for ever."""
        is_dry_by_hand = not (self.has_sensor or self._is_struck) and self.source == "hand" and not self.counted_m
        return is_dry_by_hand and not self._is_fresh(now_s)

    def read(self, turn: Round) -> None:
        now_s = turn.now.mono_s
        level_m, source = turn.value(self.signal) if self.has_sensor else None, "sensor"
        if level_m is not None:
            if self.sounding:  # Logged, or a restart would bring the sounding back.
                self.sounding = None
                turn.log(SUPERSEDED, self.id, f"The sensor in {self._label} takes the place of the sounding again.")
            if self._is_quiet and level_m <= _DRY_M:
                self.level_m = level_m
                return
        elif self.sounding and not self._is_struck and (not self.has_sensor or self._is_fresh(now_s)):
            level_m, source = self.sounding.level_m, "hand"
        else:
            source = "unknown"
        self.level_m, self.source = level_m, source
        if source == "sensor" and level_m is not None and level_m > _DRY_M:
            self.rise.add(level_m, now_s)
        else:
            self.rise.forget()
        if level_m is not None:
            self._count(level_m if level_m > _DRY_M else 0.0, now_s)
        elif self.sounding and not self.counted_m:  # After a restart, it is the last that is known.
            self.counted_m = self.sounding.level_m
        self._is_quiet = False

    def judge(self, turn: Round, water: "Floodwater | None") -> None:
        if self._is_quiet:
            return
        level_m, alarm_m = self.level_m, self._limits.water_alarm_m
        is_wet, is_dry = level_m is not None and level_m >= alarm_m, level_m is not None and level_m < alarm_m / 2
        if self._alarm.trips(turn, bad=is_wet, good=is_dry, gone=is_dry and self.source == "hand"):
            self._raise_alarm(turn, water)
        if not (is_wet or self._alarm.id in turn.held):
            self.wet_since_s = None
        elif self.wet_since_s is None:
            self.wet_since_s = turn.now.mono_s
        if self.has_sensor and self.source != "sensor":
            self._report_loss(turn)
        self._is_quiet = self.source == "sensor" and not self.counted_m and self.wet_since_s is None

    def state(self, water: "Floodwater | None") -> dict[str, Any]:
        is_full = water is not None and (self.level_m or 0) >= water.height_m - _DRY_M
        rate_m_s, full_in_s = self.rise.rate_m_s, 0 if is_full else self._full_in_s(water)
        mass_t = water.mass_t if water else None if self.counted_m else 0.0
        return {
            "source": self.source,
            "level_m": self.level_m,
            "sounded": self.sounding.time if self.sounding and self.source == "hand" else None,
            "alarm": self.wet_since_s is not None,
            "mass_t": None if mass_t is None or self.level_m is None else round(mass_t, 2),
            "rise_m_min": None if rate_m_s is None else round(60 * rate_m_s, 3),
            "full_in_s": None if full_in_s is None else round(full_in_s),
        }

    def _is_fresh(self, now_s: float) -> bool:
        return self.sounding is not None and -1 < now_s - self.sounding.at_s <= self._limits.gauge_hold_s

    def _count(self, level_m: float, now_s: float) -> None:
        """Water that sloshes is not worth a calculation at each swing."""
        moved_m = abs(level_m - self.counted_m)
        is_due = now_s - self._counted_s >= _RECOUNT_S and (moved_m > _DEAD_BAND_M or not level_m)
        if moved_m and (is_due or moved_m >= _LEAP_M or self.source == "hand"):
            self.counted_m, self._counted_s = level_m, now_s

    def _full_in_s(self, water: "Floodwater | None") -> float | None:
        rate_m_s = self.rise.rate_m_s
        if water is None or self.level_m is None or not rate_m_s or rate_m_s < 0:
            return None
        return max(water.height_m - self.level_m, 0) / rate_m_s

    def _raise_alarm(self, turn: Round, water: "Floodwater | None") -> None:
        level, full_in_s = words.amount(self.level_m, "m", 2), self._full_in_s(water)
        if full_in_s is not None and full_in_s <= _FILLS_SOON_S:
            text = (
                f"{self._label} is flooding. Shut the watertight doors. The water is at {level} and rises "
                f"{60 * (self.rise.rate_m_s or 0):.2f} m a minute: full in {max(round(full_in_s / 60), 1)} min."
            )
            turn.alert(self._alarm.id, "emergency", text, _FLOODING)
        else:
            text = f"Water in {self._label}. Shut the watertight doors and find its source. It is at {level}."
            turn.alert(self._alarm.id, "alarm", text, _BILGE)

    def _report_loss(self, turn: Round) -> None:
        alert_id = f"compartment.{self.id}.level-lost"
        if turn.is_awaited(self.signal):
            turn.hold(alert_id)
        elif self.source == "hand":
            text = f"The level in {self._label} cannot be read. A sounding stands in: renew it in time."
            turn.alert(alert_id, "caution", text, _BILGE, turn.loss_expected(self.signal))
        else:
            text = f"The level in {self._label} cannot be read. It is not known to be dry: sound it and enter that."
            turn.alert(alert_id, "warning", text, _BILGE, turn.loss_expected(self.signal))
