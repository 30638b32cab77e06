"""What a signal's name says: the quantity, its units, and the values that can be believed."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

from config.errors import suggestion
from config.units import GRAVITY_M_S2, KNOT_M_S

TANK_MEASURES = ("volume", "fill", "sounding", "ullage")
"""What a tank's gauge may give."""


@dataclass(frozen=True)
class Kind:
    unit: str
    lowest: float
    highest: float
    factors: Mapping[str, float]
    """To `unit`, from each other unit that a point may be given in."""
    two_state: bool = False

    def factor(self, unit: str | None) -> float:
        if unit is None or unit == self.unit:
            return 1.0
        if unit not in self.factors:
            known = [name for name in (self.unit, *self.factors) if name]
            raise ValueError(f"unknown unit '{unit}' for this signal; {suggestion(unit, known)}")
        return self.factors[unit]

    def fault(self, value: float) -> str | None:
        """Why the value cannot be believed, if it cannot. NaN is in no range."""
        if self.two_state:
            return None if value in (0, 1) else f"{value:g} is neither true nor false"
        if self.lowest <= value <= self.highest:
            return None
        if not math.isfinite(value):
            return "not a number" if math.isnan(value) else "infinite"
        return f"{value:g} is outside {self.lowest:g} to {self.highest:g} {self.unit}"


PASCALS = {"Pa": 1.0, "kPa": 1e3, "mbar": 100.0, "bar": 1e5, "psi": 6894.757, "mmH2O": 9.80665, "mH2O": 9806.65}

_LENGTHS = {"cm": 0.01, "mm": 0.001, "ft": 0.3048}
_ANGLES = {"rad": 180 / math.pi}
_CONTACT = Kind("", 0, 1, {}, two_state=True)
_LEVEL = Kind("m", -0.05, 60, _LENGTHS)
_ACCELERATION = Kind("g", -20, 20, {"m/s2": 1 / GRAVITY_M_S2, "mg": 0.001})
_BEARING = Kind("deg", 0, 360, _ANGLES)
_WIND = Kind("m/s", 0, 100, {"kn": KNOT_M_S, "km/h": 1 / 3.6})
_INCLINATION = Kind("deg", -90, 90, _ANGLES)
_FORCE = Kind("kN", -50, 20_000, {"t": GRAVITY_M_S2, "N": 0.001, "MN": 1000})
_TEMPERATURE = Kind("C", -200, 1200, {})
_PRESSURE = Kind("bar", -1.1, 1000, {unit: pascals / 1e5 for unit, pascals in PASCALS.items() if unit != "bar"})

_KINDS = {
    **{f"door.ID.{contact}": _CONTACT for contact in ("closed", "open", "locked", "leak", "close_order")},
    "tank.ID.fill": Kind("%", -2, 105, {}),
    "tank.ID.sounding": _LEVEL,
    "tank.ID.ullage": _LEVEL,
    "tank.ID.high": _CONTACT,
    "tank.ID.low": _CONTACT,
    "tank.ID.temperature": _TEMPERATURE,
    "tank.ID.pressure": _PRESSURE,
    "tank.ID.volume": Kind("m3", -0.5, 100_000, {"l": 0.001}),
    "compartment.ID.level": _LEVEL,
    "draught.ID": Kind("m", 0, 35, _LENGTHS),
    **{f"accel.ID.{axis}": _ACCELERATION for axis in "xyz"},
    "nav.speed": Kind("kn", 0, 100, {"m/s": 1 / KNOT_M_S, "km/h": 1 / 1.852}),
    "nav.lat": _INCLINATION,
    "nav.lon": Kind("deg", -180, 180, _ANGLES),
    "nav.course": _BEARING,
    "nav.heading": _BEARING,
    "nav.depth": Kind("m", 0, 11_000, _LENGTHS),
    "attitude.heel": _INCLINATION,
    "attitude.pitch": _INCLINATION,
    "sea.wave_height": Kind("m", 0, 25, _LENGTHS),
    "sea.wind_speed": _WIND,
    "sea.wind_direction": _BEARING,
    "sea.apparent_wind_speed": _WIND,
    "sea.apparent_wind_angle": _BEARING,
    "sea.air_temperature": Kind("C", -70, 60, {}),
    "towline.pull": _FORCE,
    "mode.sea": _CONTACT,
}
_OWNED = {pattern.split(".")[0] for pattern in _KINDS if ".ID" in pattern}
_CLOSED = {pattern.split(".")[0] for pattern in _KINDS} - {"towline"}
"""Families that have no signals but those above, and the circumstances under `mode`."""

_QUANTITIES = {
    **dict.fromkeys(("alarm", "failed", "high", "low", "overload", "running"), _CONTACT),
    "temperature": _TEMPERATURE,
    "pressure": _PRESSURE,
    "level": _LEVEL,
    "tension": _FORCE,
    "noise": Kind("dB(A)", 10, 160, {}),
    "lel": Kind("% LEL", -5, 200, {}),
    "oil": Kind("ppm", 0, 10_000, {}),
    "sulphur": Kind("%", 0, 10, {"ppm": 1e-4}),
    "air_changes": Kind("per h", 0, 1000, {}),
    "value": Kind("", -1e9, 1e9, {}),
}
"""By the last word of any other signal, which a watched limit names."""
_FOR_A_LIMIT = re.compile(r"(?P<family>[a-z][a-z0-9_]*)(?:\.[\w-]{1,60})?\.(?P<quantity>[a-z][a-z0-9_]*)")


def owner_of(signal: str) -> tuple[str, str] | None:
    """("door", "BOW") for door.BOW.closed; None for a signal of the ship as a whole."""
    family, _, rest = signal.partition(".")
    return (family, rest.partition(".")[0]) if family in _OWNED else None


def takes_pressure(signal: str) -> bool:
    """Whether it is a depth of liquid, which a pressure can measure."""
    return signal.startswith("draught.") or signal.endswith((".sounding", ".level"))


def is_head_of_liquid(signal: str, unit: str | None) -> bool:
    """Whether a pressure in this unit stands for something other than itself."""
    return unit in PASCALS and kind_of(signal) is not _PRESSURE


def is_standard(signal: str) -> bool:
    """Whether it has a meaning without a limit that names it."""
    return signal in _standard(signal) and not (signal.startswith("tank.") and signal.rpartition(".")[2] in _QUANTITIES)


def _standard(signal: str) -> dict[str, Kind]:
    owner = owner_of(signal)
    return {pattern.replace("ID", owner[1] if owner else "ID"): kind for pattern, kind in _KINDS.items()}


@cache
def kind_of(signal: str) -> Kind:
    if signal in (known := _standard(signal)):
        return known[signal]
    if named := _FOR_A_LIMIT.fullmatch(signal):
        family, quantity = named["family"], named["quantity"]
        if signal == f"mode.{quantity}":
            return _CONTACT
        if family not in _CLOSED and quantity in _QUANTITIES:
            return _QUANTITIES[quantity]
        if family not in _CLOSED and not get_close_matches(signal, known, cutoff=0.85):
            raise ValueError(
                f"unknown signal '{signal}': its last word says what it measures; {suggestion(quantity, _QUANTITIES)}"
            )
    raise ValueError(f"unknown signal '{signal}'; {suggestion(signal, known)}")
