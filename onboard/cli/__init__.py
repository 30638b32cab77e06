"""The `onboard` command. Each command imports what is heavy only when it runs, so that --help is quick."""

import logging
import os
import sys

import typer

from config.errors import OnboardError
from config.heap import keep_freed_memory
from config.words import plain
from onboard import __version__
from onboard.cli import (
    bridge,
    check,
    crew,
    damage,
    demo,
    departure,
    duties,
    duty,
    init,
    log,
    reload,
    replay,
    run,
    sensors,
    shore,
    simulate,
    stability,
    status,
    token,
)
from onboard.cli.progress import progress_shown

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (
    demo.demo,
    stability.stability,
    damage.damage,
    init.init,
    check.check,
    init.schema,
    run.run,
    reload.reload,
    bridge.bridge,
    status.status,
    departure.departure,
    replay.replay,
    duties.duties,
    sensors.sensors,
    simulate.simulate,
):
    app.command()(command)
app.add_typer(duty.app, name="duty")
app.add_typer(log.app, name="log")
app.add_typer(crew.app, name="crew")
app.add_typer(token.app, name="token")
app.add_typer(shore.app, name="shore")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"onboard {__version__}")
        raise typer.Exit


@app.callback()
def _onboard(
    version: bool = typer.Option(False, "--version", callback=_print_version, is_eager=True, help="Print the version."),
) -> None:
    """On-board monitoring and logbook service for ships: an aid to the master, with no class or flag approval.

    Exit status: 0 done and complies; 1 done, and the verdict is not a pass; 2 bad input; 3 anything else.
    """


def main() -> None:
    # The matrices are small: more threads would only take the core that the watch needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    keep_freed_memory()
    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    for library in ("pymodbus", "mqtt", "amqtt", "transitions"):  # Their failures come back as errors.
        logging.getLogger(library).setLevel(logging.CRITICAL)
    try:
        with progress_shown():
            app(prog_name="onboard")
    except OnboardError as error:
        for line in str(error).split("\n"):
            print(f"onboard: {plain(line)}", file=sys.stderr)
        sys.exit(error.exit_status)
    except Exception:  # Python's own status for this is 1, which here means a verdict.
        logging.getLogger("onboard").exception("A fault in onboard itself")
        sys.exit(OnboardError.exit_status)
