"""Whether a ship file may take the place of the one in force."""

import logging
from pathlib import Path

from config.errors import InputError, OnboardError
from config.ship_file import read_ship_file
from logbook.entry import Origin
from onboard.service.faults import FaultList
from onboard.service.keeper import Keeper
from onboard.stability.vessel import Model
from onboard.watch.declared import check_rows
from onboard.watch.tank_levels import TankLevels

FAULT = "ship-file"
_MOST_LETTERS = 500

_log = logging.getLogger(__name__)


def changed_model(path: Path, fingerprint: str) -> Model | None:
    """None if she is as she was. It is slow: keep it off the event loop."""
    file = read_ship_file(path)
    return None if file.fingerprint == fingerprint else Model(file)


def check_succession(keeper: Keeper, model: Model, origin: Origin, new_origin: Origin) -> None:
    """Raises OnboardError if the watch could not go on under `model` with all that it has."""
    path, name, new_name = model.file.path, keeper.model.ship.ship.name, model.ship.ship.name
    if new_name != name:
        raise InputError(f"{path}: ship.name: the logbook is that of {name!r}, not of {new_name!r}")
    if new_origin != origin:
        raise InputError(f"{path}: her sources would be {new_origin}, and the logbook is a {origin} one")
    if keeper.watch.log_failure:
        raise OnboardError("The logbook is not being written, and the entries that wait for it would be lost")
    loading = keeper.watch.loading
    try:
        if entered := loading.judged.declaration:
            check_rows(model, entered.rows, model.tanks)
        if problem := next(filter(None, map(TankLevels(model).problem_with, loading.levels.by_hand)), None):
            raise InputError(problem)
    except InputError as error:
        raise InputError(
            f"{path}: the loading in force does not fit it ({error}); enter one that does, or restart the service"
        ) from error


def refused(error: Exception, faults: FaultList) -> OnboardError:
    """Raises the alert. Gives the error for whoever asked."""
    if not isinstance(error, OnboardError):
        _log.error("A fault in onboard itself, at a reload", exc_info=error)
        error = OnboardError(f"It meets a fault in onboard itself: {type(error).__name__}")
    _log.warning("The ship file is refused, and the running one is kept:\n%s", error)
    first, *others = str(error).split("\n")
    why = first[:_MOST_LETTERS].removesuffix(".") + f", and {len(others)} more" * bool(others)
    advice = "Mend it and reload, since the next start will read it as it is."
    faults.begin(FAULT, "warning", f"The changed ship file is refused, and the running one is kept. {why}. {advice}")
    return error
