"""The ship file that the logbook kept when a watch began."""

import hashlib
import sqlite3
import tomllib
from functools import lru_cache

from config.errors import OnboardError
from config.ship import Ship
from logbook.entry import Entry
from logbook.store import Logbook


class KeptShipError(OnboardError):
    """It cannot be used."""


class AlteredShipError(KeptShipError):
    pass


def kept_ship(logbook: Logbook, started: Entry) -> Ship:
    """That of this `service.started` entry, whose data may hold anything."""
    sha256, which = ascii(started.facts.get("ship_file")).strip("'"), f"the ship file of entry {started.seq}"
    try:
        text = logbook.ship_file(sha256)
    except sqlite3.DatabaseError:
        raise KeptShipError(f"{which} cannot be read") from None
    if text is None:
        raise KeptShipError(f"{which} is not in the logbook")
    if hashlib.sha256(text.encode()).hexdigest() != sha256:
        raise AlteredShipError(f"{which} was altered")
    try:
        return _parsed(text)
    except (ValueError, RecursionError):
        raise KeptShipError(f"{which} is not one that this version understands") from None


@lru_cache(maxsize=8)
def _parsed(text: str) -> Ship:
    return Ship.model_validate(tomllib.loads(text))
