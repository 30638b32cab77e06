"""`onboard simulate`: a ship file's own points on loopback, and a copy of the file that reads them."""

import asyncio
import contextlib
import os
import signal
import sys
import tempfile
import threading
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import tomli_w

from config.errors import InputError
from config.files import read_text, replacing
from config.ship_file import ShipFile
from onboard.service.tasks import on_stop_signal
from onboard.simulator.device import HOST, Served
from onboard.simulator.moored import Moored
from onboard.simulator.rig import serve_ship

_STEP_S = 0.1
_NOT_SIMULATED = ("username", "password_env", "password_file", "tls", "ca_file", "cert_file", "key_file")
_WORDS_NOT_PATHS = ("id", "name", "contents", "sources", "rules", "between", "indicators")


async def simulate(
    file: ShipFile, moored: Moored, output: Path | None, seconds: float | None, say: Callable[[str], None]
) -> None:
    """Until stopped. Each line of standard input sets a signal."""
    loop, ended = asyncio.get_running_loop(), asyncio.Event()
    on_stop_signal(ended.set)

    def obey(line: str) -> None:
        try:
            moored.set(line)
            say(f"Set {line}")
        except InputError as error:
            say(f"Not set: {error}")

    with tempfile.TemporaryDirectory(prefix="onboard-simulated-") as scratch:
        async with serve_ship(file.ship, own_ports=True) as rig:
            began_s = loop.time()
            await rig.show(moored.advance(0))
            copy = output or Path(scratch) / file.path.name
            write_rewired(file, rig.sources, copy)
            for source in file.ship.sources:
                served = rig.sources[source.id]
                say(f"{source.id}: {source.protocol} on {served.serial_port or f'{HOST}:{served.port}'}")
            say(f"Simulating. This copy of the ship file reads it: {copy}")
            say("Type SIGNAL=VALUE to change a signal. Ctrl-C stops.")
            _read_lines(lambda line: loop.call_soon_threadsafe(obey, line))
            while not ended.is_set() and (seconds is None or loop.time() - began_s < seconds):
                await asyncio.sleep(_STEP_S)
                await rig.show(moored.advance(loop.time() - began_s))


def write_rewired(file: ShipFile, served: Mapping[str, Served], path: Path) -> None:
    if path.exists() and path.samefile(file.path):
        raise InputError(f"{path}: that is the ship file itself; expected another name for its copy")
    ship = _with_whole_paths(tomllib.loads(read_text(file.path)), file.path.parent.resolve())
    ship.pop("publish", None)  # Her displays must not be sent a simulated state.
    for source in ship.get("sources", ()):
        place = served[source["id"]]
        for key in (*_NOT_SIMULATED, "sender", "interface", "parity"):  # A pseudo-terminal takes no parity.
            source.pop(key, None)
        source["simulated"] = True
        source |= {"device": place.serial_port} if place.serial_port else {"host": HOST, "port": place.port}
    with replacing(path) as copy:
        copy.write(b"# A copy that reads simulated sources.\n" + tomli_w.dumps(ship).encode())


def _with_whole_paths(part: Any, folder: Path) -> Any:
    if isinstance(part, dict):
        return {key: each if key in _WORDS_NOT_PATHS else _with_whole_paths(each, folder) for key, each in part.items()}
    if isinstance(part, list):
        return [_with_whole_paths(each, folder) for each in part]
    return str(folder / part) if isinstance(part, str) and (folder / part).is_file() else part


def _read_lines(take: Callable[[str], object]) -> None:
    def read() -> None:
        # Unbuffered: a thread that waits inside sys.stdin would hold its lock while Python exits.
        with contextlib.suppress(OSError, RuntimeError), os.fdopen(0, "rb", buffering=0, closefd=False) as lines:
            for line in lines:
                if text := line.decode(errors="replace").strip():
                    take(text)

    if sys.stdin is not None:
        signal.signal(signal.SIGTTIN, signal.SIG_IGN)  # In the background, reading then fails and stops nothing.
        threading.Thread(target=read, daemon=True).start()
