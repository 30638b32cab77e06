"""The end of a voyage: whether she stayed within her permit (HSC 18.1.3.16.1)."""

from collections.abc import Iterable, Mapping
from typing import Any

from config import words
from config.ship import Ship
from logbook.entry import Entry, stamp
from onboard.watch.assessed import verdict
from onboard.watch.exceedances import LIMITS
from onboard.watch.limits.permit import PermitLimits
from onboard.watch.round import Round

_ALLOWED_UNWATCHED_S = 15.0
"""In a whole voyage, for each limit: time for an accelerometer to settle, and no more."""
_HIGHEST = {
    "speed_kn": ("speed", "kn", 1),
    "wave_height_m": ("waves", "m", 1),
    "wind_m_s": ("wind", "m/s", 1),
    "a100_g": ("vertical", "g", 2),
    "horizontal_g": ("horizontal", "g", 2),
}
_OUTCOMES = {
    "pass": "within her permit",
    "fail": "outside her permit",
    "not-assessed": "not shown to be within her permit",
}


class Summary:
    def __init__(self, ship: Ship) -> None:
        self._limits = PermitLimits(ship)
        self.last: dict[str, Any] | None = None
        self._departed: str | None = None
        self._whole = False
        """Whether this watch has seen the voyage from its departure."""
        self._highest: dict[str, float] = {}
        self._unwatched_s: dict[str, float] = {}
        self._noted_s: float | None = None
        self._slams_before = 0
        self._alarmed: set[str] = set()
        """The openings that were not secured, or leaked."""

    def restore(self, entry: Entry) -> None:
        if entry.kind == "voyage.departed":
            self._departed = None if entry.data["found"] else entry.time
            self._alarmed = set()
            self._limits.begin()
        elif entry.kind in ("alert.raised", "alert.returned"):
            self._note_openings([entry.subject])
            self._limits.note([entry.subject])
        elif entry.kind == "voyage.summary":
            self.last = dict(entry.data)

    def begin(self, turn: Round, slams_ever: int, *, seen: bool) -> None:
        self._departed, self._whole = stamp(turn.now.utc) if seen else None, seen
        self._highest, self._unwatched_s, self._noted_s, self._slams_before = {}, {}, None, slams_ever
        self._alarmed = set()
        self._limits.begin()

    def note(self, turn: Round, figures: Mapping[str, float | None], watched: Mapping[str, bool]) -> None:
        """`watched` has each limit that she has."""
        for name, value in figures.items():
            if value is not None and value >= self._highest.get(name, 0):
                self._highest[name] = round(value, 4)
        self._note_openings(turn.findings)
        self._limits.note(turn.active)
        passed_s = 0 if self._noted_s is None else turn.now.mono_s - self._noted_s
        self._noted_s = turn.now.mono_s
        for name, is_watched in watched.items():
            self._unwatched_s[name] = self._unwatched_s.get(name, 0) + (0 if is_watched else passed_s)

    def end(self, turn: Round, exceedances: Mapping[str, int], slams_ever: int) -> None:
        breaches = [f"{LIMITS[name].title.lower()} exceeded{_times(count)}" for name, count in exceedances.items()]
        doubts = [
            f"{name.replace('_', ' ')} not assessed for {_span(span_s)}"
            for name, span_s in self._unwatched_s.items()
            if span_s > _ALLOWED_UNWATCHED_S
        ]
        breaches += (beyond := self._limits.said("exceeded"))
        doubts += self._limits.said("not-assessed")
        if not self._whole:
            doubts.append("a part of the voyage was not watched")
        elif not self._unwatched_s:
            doubts.append("the ship file gives no limits")
        outcome = verdict(bool(beyond) or any(LIMITS[name].of_permit for name in exceedances), "; ".join(doubts))
        reason = "; ".join([*breaches, *doubts]) or None
        slams = slams_ever - self._slams_before if "a100_g" in self._highest else None
        self.last = {
            "verdict": outcome,
            "reason": reason,
            "departed": self._departed,
            "ended": stamp(turn.now.utc),
            "highest": {name: self._highest.get(name) for name in _HIGHEST},
            "slams": slams,
            "exceedances": dict(exceedances),
            "not_assessed_s": {name: round(span_s, 1) for name, span_s in self._unwatched_s.items()},
            "openings_alarmed": sorted(self._alarmed),
            "clause": "HSC 18.1.3.16.1",
        }
        highest = ", ".join(
            f"{label} {words.amount(self._highest[name], unit, decimals)}"
            for name, (label, unit, decimals) in _HIGHEST.items()
            if name in self._highest
        )
        text = f"Voyage {_OUTCOMES[outcome]}{f': {reason}' if reason else ''}."
        text += f" Door alarms at sea: {', '.join(sorted(self._alarmed))}." if self._alarmed else ""
        text += f" Highest {highest}." if highest else ""
        text += f" Heavy slams: {slams}." if slams else ""
        turn.log("voyage.summary", "", text, **self.last)

    def _note_openings(self, alert_ids: Iterable[str]) -> None:
        self._alarmed.update(each.split(".")[1] for each in alert_ids if each.endswith((".not-secured", ".leak")))


def _times(count: int) -> str:
    return f" {count} times" if count > 1 else ""


def _span(span_s: float) -> str:
    return f"{span_s:.0f} s" if span_s < 120 else f"{span_s / 60:.0f} min"
