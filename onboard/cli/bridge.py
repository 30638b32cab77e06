import os
import shlex
import shutil
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from config.endpoint import TOKEN_VARIABLE, Endpoint
from config.errors import InputError, OnboardError
from config.files import read_text
from onboard.cli.shared import DATA

TERMINAL = (sys.executable, "-P", "-m", "tui")
"""-P keeps a `config` folder in the working directory from being taken for ours."""


def has_terminal() -> bool:
    return os.isatty(0) and os.isatty(1) and os.environ.get("TERM") != "dumb"


def bridge(
    data: Annotated[Path | None, DATA] = None,
    url: Annotated[
        str | None, typer.Option(metavar="URL", help=f"The daemon's API, with its token in {TOKEN_VARIABLE}.")
    ] = None,
    certificate: Annotated[
        Path | None, typer.Option(metavar="FILE", help="With --url, the certificate to trust: a copy of her tls.crt.")
    ] = None,
    palette: Annotated[Literal["day", "dusk", "night"], typer.Option(help="The colours to start with.")] = "dusk",
    sounder: Annotated[
        str, typer.Option(metavar="COMMAND", help="Run with the priority to sound, or off, at each change.")
    ] = "",
) -> None:
    """Open the bridge terminal."""
    if (data is None) == (url is None):
        raise InputError("Expected one of --data and --url")
    if data is not None and not data.is_dir():
        raise InputError(f"{data}: no such folder; expected the one given to `onboard run` as --data")
    if url is not None:
        _check_remote(url, certificate)
    elif certificate:
        raise InputError("--certificate goes with --url; with --data, the daemon's own is trusted")
    try:
        command = shlex.split(sounder)
    except ValueError as error:
        raise InputError(f"--sounder: {error}") from None
    if command and not shutil.which(command[0]):
        raise InputError(f"--sounder: expected a program that can be run, found {command[0]!r}")
    if not has_terminal():
        raise OnboardError("The bridge needs a terminal; without one, use `onboard status`")
    place = [f"--data={data}"] if data else [f"--url={url}", *[f"--certificate={certificate}"] * bool(certificate)]
    os.execv(sys.executable, [*TERMINAL, *place, f"--palette={palette}", f"--sounder={sounder}"])


def _check_remote(url: str, certificate: Path | None) -> None:
    from config.trust import trust_for

    trust_for(Endpoint(url, "", read_text(certificate) if certificate else None))
    token = os.environ.get(TOKEN_VARIABLE, "").strip()
    if not (token and token.isascii() and token.isprintable()):
        raise InputError(f"With --url, expected in {TOKEN_VARIABLE} a token from `onboard token add` or daemon.json")
