from pathlib import Path
from typing import Annotated

import typer

from config.errors import InputError
from onboard.cli.bridge import TERMINAL, has_terminal
from onboard.simulator.scenarios import SCENARIOS, scenario_named


def demo(
    scenario: Annotated[
        str, typer.Option(metavar="NAME", help=f"What happens to her: {', '.join(SCENARIOS)}.")
    ] = "crossing",
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to keep the logbook; a new temporary folder by default.")
    ] = None,
    headless: Annotated[bool, typer.Option("--headless", help="Print the events, and end with the voyage.")] = False,
    seconds: Annotated[float | None, typer.Option(metavar="N", help="End after so many seconds.")] = None,
) -> None:
    """Watch a simulated catamaran, inland barge or escort tug make a passage, or meet trouble on one."""
    import asyncio
    import tempfile
    from datetime import UTC, datetime

    from logbook.store import FILE_NAME
    from onboard.reports.export import export
    from onboard.simulator.demo import run_demo, say
    from onboard.simulator.demo_crew import PIN_NOTICE

    chosen = scenario_named(scenario)
    if seconds is not None and not 0 < seconds < float("inf"):
        raise InputError(f"--seconds: expected a number above 0, found {seconds:g}")
    folder = data or Path(tempfile.mkdtemp(prefix="onboard-demo-"))
    terminal = None if headless or not has_terminal() else [*TERMINAL, f"--data={folder}", f"--pin-notice={PIN_NOTICE}"]
    if not say(f"Starting the simulated ship and the daemon. {PIN_NOTICE}"):
        return
    asyncio.run(run_demo(chosen, folder, terminal, seconds))
    export(folder, "pdf", folder / "logbook.pdf", datetime.now(UTC))
    say(f"The simulated logbook: {folder.resolve() / FILE_NAME}")
    say(f"Its PDF:               {folder.resolve() / 'logbook.pdf'}")
