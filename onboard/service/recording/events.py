"""What the watch is given, and each as a line of JSON. The format is in docs/recordings.md, and is kept for ever."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, astuple, dataclass
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import Any, get_args

from pydantic import TypeAdapter

from config.signals import kind_of
from config.wiring import Feed
from logbook.entry import Draft, Entry, Origin
from onboard.watch.commands import Command
from onboard.watch.flooding.jobs import Lane
from onboard.watch.round import Instant
from sensors.reading import Batch, Reading

FORMAT = 1
_EPOCH, _MILLISECOND = datetime.fromtimestamp(0, UTC), timedelta(milliseconds=1)
_COMMANDS = {command.__name__: command for command in get_args(Command)}
_json = json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode


@dataclass(frozen=True)
class Opening:
    """What a watch starts from. It opens every file, so that each can be played without those before it."""

    start: Instant
    feeds: tuple[Feed, ...]
    history: tuple[Entry, ...]


@dataclass(frozen=True)
class Header:
    ship: str
    fingerprint: str
    origin: Origin
    run: str
    part: int
    """Counted from 1 within one run of the daemon."""
    follows: bool
    """Whether it goes on from the part before with nothing left out."""
    opening: Opening


@dataclass(frozen=True, slots=True)
class Step:
    now: Instant
    command: Command | None = None
    signed: bool = False


@dataclass(frozen=True)
class Calculation:
    """Stability is computed beside the watch, so when it began and when it was done are inputs too."""

    done: bool


@dataclass(frozen=True)
class Surveyed:
    """The damage job that the watch wanted in this lane was answered, or broke down."""

    lane: Lane
    failure: str | None = None


@dataclass(frozen=True)
class LogFailure:
    reason: str | None


@dataclass(frozen=True)
class End:
    now: Instant


Event = Batch | Step | Draft | Calculation | Surveyed | LogFailure | End


@cache
def _adapter(name: str) -> TypeAdapter[Any]:
    return TypeAdapter(_COMMANDS[name])


def _times(instant: Instant) -> list[float]:
    return [instant.mono_s, (instant.utc - _EPOCH) // _MILLISECOND]


def _instant(mono_s: float, utc_ms: int) -> Instant:
    return Instant(float(mono_s), _EPOCH + utc_ms * _MILLISECOND)


def header_line(header: Header) -> str:
    opening = header.opening
    fields = {"recording": FORMAT, **vars(header), "start": _times(opening.start)}
    fields |= {
        "feeds": [astuple(feed) for feed in opening.feeds],
        "history": [asdict(each) for each in opening.history],
    }
    del fields["opening"]
    return _json(fields)


def header_of(fields: Mapping[str, Any]) -> Header:
    feeds = tuple(
        Feed(
            str(source),
            signal,
            float(max_age_s),
            float(smooth_s),
            bool(expected),
            None if highest is None else float(highest),
        )
        for source, signal, max_age_s, smooth_s, expected, highest in fields["feeds"]
    )
    for feed in feeds:
        kind_of(feed.signal)
    opening = Opening(_instant(*fields["start"]), feeds, tuple(Entry(**entry) for entry in fields["history"]))
    ship, fingerprint, run = (str(fields[key]) for key in ("ship", "fingerprint", "run"))
    return Header(ship, fingerprint, fields["origin"], run, int(fields["part"]), bool(fields["follows"]), opening)


class Encoder:
    """For one file. A source's list of signals is written once and then named by its number."""

    def __init__(self) -> None:
        self._lists: dict[tuple[str, ...], int] = {}

    def lines(self, event: Event) -> Iterator[str]:
        match event:
            case Batch():
                yield from self._batch(event)
            case Step(now, None):
                yield _json(["step", *_times(now)])
            case Step(now, command, signed):
                name = type(command).__name__
                yield _json(["step", *_times(now), name, _adapter(name).dump_python(command, mode="json"), signed])
            case Draft(time, kind, subject, text, author, data):
                yield _json(["entry", _times(Instant(0, time))[1], kind, subject, text, author, data])
            case Calculation(done):
                yield _json(["calculation", done])
            case Surveyed(lane, failure):
                yield _json(["damage", lane, failure])
            case LogFailure(reason):
                yield _json(["log-failure", reason])
            case End(now):
                yield _json(["end", *_times(now)])

    def _batch(self, batch: Batch) -> Iterator[str]:
        if batch.failure or batch.dropped or batch.garbled:
            yield _json(["link", batch.source, batch.at_s, batch.failure, batch.dropped, batch.garbled])
        if not batch.readings:
            return
        names = (batch.source, *[reading.signal for reading in batch.readings])
        if names not in self._lists:
            self._lists[names] = len(self._lists)
            yield _json(["signals", self._lists[names], *names])
        values = [
            each.fault or (each.samples[0] if len(each.samples) == 1 else each.samples) for each in batch.readings
        ]
        yield _json(["readings", self._lists[names], batch.at_s, *values])


class Decoder:
    """For one file. A line that is not of the format raises ValueError, TypeError or LookupError."""

    def __init__(self, header: Header) -> None:
        self._wired = {(feed.source, feed.signal) for feed in header.opening.feeds}
        self._lists: dict[int, tuple[str, list[str]]] = {}

    def event(self, line: bytes) -> Event | None:
        match json.loads(line):
            case ["readings", number, at_s, *values]:
                source, names = self._lists[number]
                return Batch(source, float(at_s), tuple(map(_reading, names, values)))
            case ["step", mono_s, utc_ms]:
                return Step(_instant(mono_s, utc_ms))
            case ["step", mono_s, utc_ms, name, fields, bool(signed)]:
                return Step(_instant(mono_s, utc_ms), _adapter(name).validate_json(_json(fields)), signed)
            case ["entry", utc_ms, str(kind), str(subject), str(text), str(author), dict(data)]:
                return Draft(_instant(0, utc_ms).utc, kind, subject, text, author, data)
            case ["signals", number, source, *names] if all((source, name) in self._wired for name in names):
                self._lists[number] = (source, names)
                return None
            case ["link", str(source), at_s, str() | None as failure, int(dropped), int(garbled)]:
                return Batch(source, float(at_s), (), failure, dropped, garbled)
            case ["calculation", bool(done)]:
                return Calculation(done)
            case ["damage", lane, str() | None as failure] if lane in get_args(Lane):
                return Surveyed(lane, failure)
            case ["log-failure", str() | None as reason]:
                return LogFailure(reason)
            case ["end", mono_s, utc_ms]:
                return End(_instant(mono_s, utc_ms))
        raise ValueError("not an event")


def _reading(signal: str, value: Any) -> Reading:
    if isinstance(value, str):
        return Reading(signal, fault=value)
    return Reading.of(signal, value if isinstance(value, list) else [value])
