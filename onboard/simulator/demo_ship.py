"""The demo's ship file, fitted to this run."""

import shutil
import tomllib
from collections.abc import Mapping
from datetime import date, timedelta
from pathlib import Path

import tomli_w

import config
from config.duties import Duty, duties_of
from config.errors import InputError
from config.ship import Ship
from onboard.simulator.device import HOST


def example_file(name: str) -> Path:
    return Path(config.__file__).parent / "ships" / name / "ship.toml"


SHIP_FILE = example_file("demo")

# The fire drill falls due tomorrow, and the periodical survey's window opens next month.
_DONE_DAYS_AGO = {"fire-drill": 6, "evacuation-drill": 2, "damage-control-drill": 3, "departure-checks": 0}
_SURVEYED_DAYS_AGO = 260
_CERTIFICATE_DAYS_OLD, _CERTIFICATE_DAYS = 605, 1825


def done_days_ago(duty: Duty) -> int:
    """Her yearly work was done at the last survey, and the longer-lived at the renewal before it."""
    if duty.id in _DONE_DAYS_AGO:
        return _DONE_DAYS_AGO[duty.id]
    days = interval.about_days if (interval := duty.target or duty.every) else 365
    return _CERTIFICATE_DAYS_OLD if days > 365 else _SURVEYED_DAYS_AGO if days == 365 else round(0.4 * days)


def write_demo_ship(folder: Path, ports: Mapping[str, int], today: date, name: str = "demo") -> Path:
    """A copy that reads from these ports, by source, with dates that suit today."""
    original = example_file(name)
    ship = tomllib.loads(original.read_text(encoding="utf-8"))
    for source in ship["sources"]:
        source |= {"host": HOST, "port": ports[source["id"]]}
    issued = today - timedelta(days=_CERTIFICATE_DAYS_OLD)
    term = {"issued": issued, "expires": issued + timedelta(days=_CERTIFICATE_DAYS)}
    ship["certificates"] = dict.fromkeys(ship.get("certificates", ()), term)
    duties = (duty for duty in duties_of(Ship.model_validate(ship)) if not duty.persons)
    ship.setdefault("duties", {})["last_done"] = {
        duty.id: today - timedelta(days=done_days_ago(duty)) for duty in duties
    }
    try:
        shutil.copytree(original.parent, folder, copy_function=shutil.copyfile, dirs_exist_ok=True)
        (folder / original.name).write_text(tomli_w.dumps(ship), encoding="utf-8")
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror or error}") from error
    return folder / original.name
