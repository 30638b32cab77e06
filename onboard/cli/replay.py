import sys
from pathlib import Path
from typing import Annotated

import typer

from config.words import plain
from onboard.cli.shared import Data, Json, ShipPath, StartingCondition, WaterDensity, load_model, show


def replay(
    ship: ShipPath,
    recording: Annotated[
        Path,
        typer.Argument(
            metavar="RECORDING",
            help="A daemon's data folder or one of its recordings, or CSV with time, signal, value.",
        ),
    ],
    data: Data,
    condition: StartingCondition = None,
    water_density: WaterDensity = None,
    as_json: Json = False,
) -> None:
    """Run the watch over a recording, and print the final state."""
    from onboard.reports.state_text import state_report
    from onboard.service.keeper import starting_loading
    from onboard.service.replay import replay as play

    model = load_model(ship)
    loading = starting_loading(model, condition, model.water(water_density)) if condition else None

    def notice(text: str) -> None:
        print(f"onboard: {plain(text)}", file=sys.stderr)

    show(play(model, recording, data, loading, notice), as_json, state_report)
