import signal
from pathlib import Path
from typing import Annotated

import typer

from config.words import plain
from onboard.cli.shared import Data, ShipPath, StartingCondition, WaterDensity, load_model


def run(
    ship: ShipPath,
    data: Data,
    condition: StartingCondition = None,
    water_density: WaterDensity = None,
    listen: Annotated[
        str, typer.Option(metavar="ADDRESS:PORT", help="Where the API listens. Port 0 picks a free one.")
    ] = "127.0.0.1:8470",
    tls: Annotated[
        bool, typer.Option("--tls", help="Serve HTTPS with tls.crt in --data, made if absent. Needed beyond loopback.")
    ] = False,
    simulated: Annotated[
        bool, typer.Option("--simulated", help="The sensors are not a real ship's: mark the logbook so.")
    ] = False,
    record_mb: Annotated[
        int, typer.Option(metavar="MB", min=0, help="The most disk that recordings of the signals take; 0 for none.")
    ] = 1000,
    backups: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where the daily backups go; by default, backups in --data.")
    ] = None,
) -> None:
    """Keep the watch and the logbook until stopped. SIGHUP reloads the ship file."""
    signal.signal(signal.SIGHUP, signal.SIG_IGN)  # Until the daemon listens for it.
    from onboard.service.daemon import Settings, run_daemon
    from onboard.service.keeper import starting_loading

    model = load_model(ship)

    def ready(url: str) -> None:
        print(plain(f"Watching {model.ship.ship.name}. The API is at {url} and the logbook in {data}."), flush=True)

    loading = starting_loading(model, condition, model.water(water_density)) if condition else None
    settings = Settings(
        data, listen, "simulated" if simulated else "real", record_mb * 10**6, backups or data / "backups", tls
    )
    run_daemon(model, settings, loading, ready)
