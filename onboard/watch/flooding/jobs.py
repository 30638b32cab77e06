"""The damage calculations that the watch asks for. They take seconds, so they are done elsewhere."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from onboard.watch.calculation import Request
from onboard.watch.circumstances import apart_from_drift

Lane = Literal["flooding", "cases", "exercise", "refresh"]
"""What a job is for, the most urgent first. Each has one job at a time."""

Document = dict[str, Any]
Outcome = Document | str
"""Or why the calculation broke down, which may not happen again."""

RETRY_S = 60.0


@dataclass(frozen=True)
class Cases:
    loading: Request
    open_doors: tuple[str, ...]
    on_arrival: bool = False


@dataclass(frozen=True)
class Flood:
    loading: Request
    open_doors: tuple[str, ...]
    spaces: tuple[str, ...]


Job = Cases | Flood


def as_loading(request: Request) -> Request:
    """Without what differs between harbour and sea."""
    return replace(request, unknown=(), with_arrival=True)


def is_same_declaration(one: Request, other: Request) -> bool:
    """Whether only gauges and water set them apart."""
    first, second = (
        (each.entered, each.by_hand, len(each.gauged), apart_from_drift(each.circumstances)) for each in (one, other)
    )
    return first == second
