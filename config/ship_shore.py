"""The two ends of the link ashore: `[shore]` in the ship file, and the station's own file."""

import re
from typing import Annotated

from pydantic import AfterValidator, Field

from config.broker import Broker
from config.errors import InputError
from config.fingerprint import as_fingerprint
from config.schema import Flag, Number


def is_ship_id(text: str) -> bool:
    """It names a folder ashore and a level of a topic, so it has no dot, slash, wildcard or second spelling."""
    return re.fullmatch("[a-z0-9][a-z0-9_-]{0,59}", text) is not None


def as_ship_id(text: str) -> str:
    if not is_ship_id(text):
        raise InputError(f"expected a ship's id of up to 60 of a to z, 0 to 9, '-' and '_', found {text[:80]!r}")
    return text


def _as_topic(text: str) -> str:
    if not re.fullmatch(r"[\w.-]+(/[\w.-]+)*", text):
        raise ValueError(f"expected a topic with no wildcard, space or empty level, found {text!r}")
    return text


class _End(Broker):
    topic: Annotated[str, Field(max_length=200), AfterValidator(_as_topic)] = "onboard/shore"


class Shore(_End):
    id: Annotated[str, AfterValidator(as_ship_id)]
    key: Annotated[str, AfterValidator(as_fingerprint)] | None = None
    """The station's. With it, no other answer is heard."""
    report_s: Annotated[Number, Field(ge=1, le=86_400)] = 300.0
    catch_up_mb_per_day: Annotated[Number, Field(ge=0.1, le=1e6)] = 20.0


class StationSettings(_End):
    pinned_only: Flag = False
