"""Keeps keys, tokens and PINs from the machine's other users."""

import contextlib
import stat
from collections.abc import Sequence
from pathlib import Path

from config import words
from config.broker import Broker
from config.endpoint import TLS_KEY_NAME
from config.ship_file import ShipFile
from logbook.pins import PINS_NAME
from logbook.seal import KEY_NAME
from onboard.service import tokens
from onboard.service.faults import FaultList

_OTHERS = stat.S_IRWXG | stat.S_IRWXO


def guard_secrets(folder: Path, ship: ShipFile, faults: FaultList) -> None:
    own = [folder / name for name in (KEY_NAME, PINS_NAME, TLS_KEY_NAME, tokens.FOLDER_NAME)]
    parts = (*ship.ship.sources, *(part for _, part in ship.ship))
    if text := exposure(own, [part.beside(ship.path.parent) for part in parts if isinstance(part, Broker)]):
        faults.begin("secrets", "caution", f"{text} Close it with `chmod go=`, and reload.")
    else:
        faults.end("secrets")


def exposure(own: Sequence[Path], brokers: Sequence[Broker]) -> str | None:
    """What stays open, in words. Its `own` files it closes again, as after a copy; a broker's are not its to change."""
    for path in filter(_is_open, own):
        with contextlib.suppress(OSError):
            path.chmod(stat.S_IMODE(path.stat().st_mode) & ~_OTHERS)
    # A certificate with no key file beside it holds its own key.
    named = [Path(name) for each in brokers for name in (each.password_file, each.key_file or each.cert_file) if name]
    if exposed := [str(path) for path in dict.fromkeys((*own, *named)) if _is_open(path)]:
        return f"A password or key is open to this machine's other users: {words.few(exposed, 3)}."
    return None


def _is_open(path: Path) -> bool:
    try:
        return bool(path.stat().st_mode & _OTHERS)
    except (OSError, ValueError):
        return False
