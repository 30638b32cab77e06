"""From a point's raw number to its signal's own unit, and back for the simulator."""

from collections.abc import Sequence

from config.points import Point
from config.signals import PASCALS, is_head_of_liquid, kind_of
from config.units import GRAVITY_M_S2
from sensors.reading import Reading

_LEAST_MA, _MOST_MA = 3.8, 20.5  # NAMUR NE 43: a transmitter that is out of its range rests at these.
_DRY_M = 0.02
"""Under less liquid than this, a pressure sensor is taken to be dry."""


class Scale:
    """raw × scale + offset is in the point's `unit`. From there: a current to its span, a pressure to a depth."""

    def __init__(self, point: Point) -> None:
        self._point, self._kind = point, kind_of(point.signal)
        unit = point.measured_unit
        if unit is None or not is_head_of_liquid(point.signal, unit):
            gain, base = self._kind.factor(unit), 0.0
        elif point.density_t_m3:
            gain, base = PASCALS[unit] / (point.density_t_m3 * 1000 * GRAVITY_M_S2), point.sensor_height_m
        else:
            raise ValueError(f"{point.signal}: a pressure without a density")
        if point.span:
            per_ma = (point.span[1] - point.span[0]) / 16
            gain, base = gain * per_ma, gain * (point.span[0] - 4 * per_ma) + base
        self._gain, self._base = (-gain, 1 - base) if point.invert else (gain, base)
        self._steps = 1e5 if point.signal.startswith("accel.") else 1e7
        """To a unit. Finer ones are noise, which a recording cannot compress."""

    def reading(self, numbers: Sequence[float], raw: bytes | str = "") -> Reading:
        point, gain, base, steps = self._point, self._gain, self._base, self._steps
        if point.no_value and (codes := [number for number in numbers if number in point.no_value]):
            return Reading(point.signal, (), f"the code for no value, {codes[0]:g}", raw)
        in_unit = [number * point.scale + point.offset for number in numbers]
        if point.span:
            for current in in_unit:
                if not _LEAST_MA < round(current, 6) < _MOST_MA:
                    side = "over range" if current > 20 else "under range; the loop may be broken"
                    return Reading(point.signal, (), f"{current:.2f} mA is {side}", raw)
            in_unit = [self._within_kind(current) for current in in_unit]
        try:
            values = [round((each * gain + base) * steps) / steps for each in in_unit]
        except (ValueError, OverflowError):  # NaN or infinity, which the kind will refuse by name.
            values = [each * gain + base for each in in_unit]
        if point.sensor_height_m > 0 and 0 <= values[-1] < point.sensor_height_m + _DRY_M:
            if point.signal.startswith("draught."):
                return Reading(point.signal, (), "the sensor is out of the water", raw)
            values = [0.0] if point.signal.endswith(".level") else values
        return Reading.of(point.signal, values, raw)

    def raw_of(self, value: float) -> float:
        return ((value - self._base) / self._gain - self._point.offset) / self._point.scale

    def _within_kind(self, current_ma: float) -> float:
        """A healthy loop on an empty tank may read a little under 4 mA: that is empty, not less than empty."""
        believable = self._kind.fault(current_ma * self._gain + self._base) is None
        return current_ma if believable else min(max(current_ma, 4.0), 20.0)
