"""Reads a CSV recording: rows of time, signal and value."""

from array import array
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from config import sizes
from config.errors import InputError
from config.ship import Ship
from config.ship_file import signal_problem, spelt_as_in
from config.tables import Row, Wanted, read_table
from config.totals import is_surely_total

_COLUMNS = ("time", "signal", "value")
_WORDS = {"true": 1.0, "false": 0.0, "nan": float("nan"), "inf": float("inf"), "-inf": float("-inf")}


@dataclass(frozen=True)
class Recording:
    """Held by columns, since an accelerometer makes a million rows an hour."""

    start: datetime
    signals: tuple[str, ...]
    _times_s: "array[float]"
    _numbers: "array[int]"
    """Each row's place in `signals`; its complement where the signal was lost."""
    _values: "array[float]"

    @property
    def duration_s(self) -> float:
        return self._times_s[-1]

    def rows(self) -> Iterator[tuple[float, str, float | None]]:
        """Seconds from the start, the signal, and its value or None where it was lost."""
        for at_s, number, value in zip(self._times_s, self._numbers, self._values, strict=True):
            yield (at_s, self.signals[number], value) if number >= 0 else (at_s, self.signals[~number], None)


def read_recording(path: Path, ship: Ship) -> Recording:
    """The file is read as a stream. It may run from its last row to its first."""
    wanted = Wanted(_COLUMNS, required=_COLUMNS)
    table = read_table(path, wanted, most_bytes=sizes.RECORDING_BYTES, most_rows=sizes.RECORDING_ROWS)
    signals: dict[str, int] = {}
    spellings: dict[str, int] = {}
    times_s, numbers, values = array("d"), array("i"), array("d")
    order = _Order()
    for row in table:
        if (written := row.text("time")) != order.written:
            if is_surely_total(written):
                continue
            order.step(row, _time(row, written, in_utc=bool(table.columns["time"].unit)))
        if (spelt := row.text("signal")) not in spellings:
            spellings[spelt] = signals.setdefault(_signal(row, ship), len(signals))
        word = row.text("value").lower()
        value = _WORDS[word] if word in _WORDS else row.number("value")
        times_s.append(order.at_s)
        numbers.append(~spellings[spelt] if value is None else spellings[spelt])
        values.append(value or 0.0)
    if order.first is None:
        raise InputError(f"{path}: no rows under the header")
    if not order.runs_backward():
        return Recording(order.first, tuple(signals), times_s, numbers, values)
    numbers.reverse()
    values.reverse()
    times_s = array("d", (round(at_s - order.at_s, 6) for at_s in reversed(times_s)))
    return Recording(order.first + timedelta(seconds=order.at_s), tuple(signals), times_s, numbers, values)


class _Order:
    """Holds the times to one direction."""

    def __init__(self) -> None:
        self.first: datetime | None = None
        self.written: str | None = None
        self.at_s = 0.0
        self._has_risen, self._falls = False, 0
        self._first_fall: InputError | None = None

    def step(self, row: Row, time: datetime) -> None:
        self.first, self.written = self.first or time, row.text("time")
        before_s, self.at_s = self.at_s, (time - self.first).total_seconds()
        if self.at_s < before_s:
            self._falls += 1
            self._first_fall = self._first_fall or row.error(f"time: {self.written} is earlier than the row before")
        self._has_risen |= self.at_s > before_s
        if self._has_risen and self._first_fall:
            raise self._first_fall

    def runs_backward(self) -> bool:
        """One step back is likelier to be a slip."""
        if self._first_fall and self._falls == 1:
            raise self._first_fall
        return self._falls > 1


def _signal(row: Row, ship: Ship) -> str:
    signal = spelt_as_in(ship, row.text("signal"))
    if problem := signal_problem(ship, signal):
        raise row.error(f"signal: {problem}", "signal")
    return signal


def _time(row: Row, written: str, *, in_utc: bool) -> datetime:
    with suppress(ValueError, OverflowError):
        time = datetime.fromisoformat(written.upper().replace(" UTC", "Z"))
        if time.tzinfo is not None or in_utc:
            return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    raise row.error(
        "time: expected ISO 8601 with its offset, such as 2027-01-05T08:00:00Z, or without one under the heading "
        f"'Time (UTC)'; found {written[:60]!r}",
        "time",
    )
