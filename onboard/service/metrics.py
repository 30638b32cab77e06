"""The state as Prometheus metrics. What is not known has no sample: it is never 0."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, get_args

from prometheus_client import CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from onboard import __version__
from onboard.watch.commands import Priority

MEDIA_TYPE = "text/plain; version=0.0.4; charset=utf-8"

_STABILITY = ("displacement_t", "draught_aft_m", "draught_fwd_m", "trim_m", "heel_deg", "kg_m", "gm_m")
_MOTION = ("speed_kn", "allowable_speed_kn", "wave_height_m", "rms_g", "a100_g", "peak_g", "horizontal_g")
_VERDICTS = ("speed", "wave_height", "wind", "vertical", "horizontal")

State = Mapping[str, Any]


def exposition(state: State | None) -> bytes:
    """`state` is None while the watch is not stepping. Nothing of the ship is then known."""
    registry = CollectorRegistry()
    ProcessCollector(registry=registry)
    registry.register(_Ship(state))
    return generate_latest(registry)


class _Ship(Collector):
    def __init__(self, state: State | None) -> None:
        self._state = state

    def collect(self) -> Iterator[Metric]:
        yield _gauge("watch_up", "1 while the watch steps.", "", [(self._state is not None,)])
        if state := self._state:
            for part in (_of_the_ship, _of_the_sensors, _of_the_record):
                yield from part(state)


def _of_the_ship(state: State) -> Iterator[Metric]:
    stability, motion, alerts = state["stability"], state["motion"], state["alerts"]
    about = (state["ship"], state["logbook"]["origin"], __version__, 1)
    yield _gauge("info", "The ship, and whether her data is real.", "ship origin version", [about])
    yield _gauge("mode", "1 for her mode.", "mode basis", [(state["mode"], state["mode_basis"], 1)])
    doors = ((door_id, door["state"], 1) for door_id, door in state["doors"].items())
    yield _gauge("door", "1 for the state that each door is in.", "door state", doors)
    verdicts = {"stability": stability["verdict"], **{each: motion[f"{each}_verdict"] for each in _VERDICTS}}
    if damage := state.get("damage"):
        verdicts["damage"] = damage["verdict"]
    yield _gauge("verdict", "1 for the verdict of each check.", "check verdict", ((*v, 1) for v in verdicts.items()))
    # Without a verdict they may be those of an empty ship, or of tanks that are only guessed.
    judged = {} if stability["verdict"] == "not-assessed" else stability
    for name, figures, keys in (("stability", judged, _STABILITY), ("motion", motion, _MOTION)):
        yield from (_gauge(f"{name}_{key}", f"The state's {name}.{key}.", "", [(figures.get(key),)]) for key in keys)
    active = [(each["id"], each["priority"], 1) for each in alerts if each["active"]]
    yield _gauge("alert", "1 for each active alert.", "id priority", active)
    waiting = [each["priority"] for each in alerts if each["unanswered"]]
    counts = ((priority, waiting.count(priority)) for priority in get_args(Priority))
    yield _gauge("alerts_unanswered", "Alerts that wait for an acknowledgement.", "priority", counts)


def _of_the_sensors(state: State) -> Iterator[Metric]:
    signals, sources = state["signals"].items(), state["sources"].items()
    values = ((name, each["unit"] or "", each["value"]) for name, each in signals)
    yield _gauge("signal", "The value of each good signal.", "signal unit", values)
    qualities = ((name, each["quality"], 1) for name, each in signals)
    yield _gauge("signal_quality", "1 for the quality of each signal.", "signal quality", qualities)
    statuses = ((name, each["status"], 1) for name, each in sources)
    yield _gauge("source", "1 for the status of each source.", "source status", statuses)
    for key in ("dropped", "garbled"):
        counter = CounterMetricFamily(f"onboard_source_{key}", f"Messages {key}.", labels=["source"])
        for name, each in sources:
            counter.add_metric([name], each[key])
        yield counter


def _of_the_record(state: State) -> Iterator[Metric]:
    statuses = [duty["status"] for duty in state["duties"]]
    counts = ((status, statuses.count(status)) for status in sorted({"ok", "due", "overdue", "never-done", *statuses}))
    yield _gauge("duties", "Duties by their status.", "status", counts)
    yield _gauge("logbook_last_seq", "The number of the last entry.", "", [(state["logbook"]["last_seq"],)])
    yield _gauge("logbook_unwritten", "Entries that are not on disk.", "", [(state["logbook"]["unwritten"],)])


def _gauge(name: str, meaning: str, labels: str, rows: Iterable[tuple[Any, ...]]) -> Metric:
    """Each row is its labels and then its value."""
    family = GaugeMetricFamily(f"onboard_{name}", meaning, labels=labels.split())
    for *named, value in rows:
        if value is not None and math.isfinite(value):
            family.add_metric([str(each) for each in named], float(value))
    return family
