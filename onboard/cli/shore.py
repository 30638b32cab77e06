import contextlib
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from config.words import plain
from onboard.cli.shared import Json, show

app = typer.Typer(no_args_is_help=True, help="Keep and read the copies of a fleet's logbooks ashore.")

Fleet = Annotated[Path, typer.Option("--data", metavar="DIR", help="The folder that holds the fleet's copies.")]
ShipId = Annotated[str, typer.Argument(metavar="ID", help="The ship's id, as under [shore] in her ship file.")]
Fingerprint = Annotated[
    str, typer.Option("--key", metavar="FINGERPRINT", help="Of her key, as `onboard log verify` prints it on board.")
]


@app.command()
def run(
    settings: Annotated[Path, typer.Argument(metavar="FILE", help="A TOML file that says how to reach the broker.")],
    data: Fleet,
) -> None:
    """Receive the fleet's logbooks until stopped."""
    from onboard.service.shore.station import run_station

    def tell(text: str) -> None:
        with contextlib.suppress(OSError, UnicodeError):  # The copies matter more than the account of them.
            print(plain(f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} {text}"), flush=True)

    run_station(settings, data, tell)


@app.command()
def status(data: Fleet, as_json: Json = False) -> None:
    """Print where each ship's copy stands, and her persons on board."""
    from logbook.seal import SHORE_KEY_NAME, Key, fingerprint
    from logbook.shore.fleet import berths
    from onboard.reports.fleet import standing_of
    from onboard.reports.fleet_text import fleet_report

    ships, key = [standing_of(berth, datetime.now(UTC)) for berth in berths(data)], Key.read(data, SHORE_KEY_NAME)
    show({"key": key and fingerprint(key.public), "ships": ships}, as_json, fleet_report)
    raise typer.Exit(0 if {ship["status"] for ship in ships} == {"complete"} else 1)


@app.command()
def persons(ship_id: ShipId, data: Fleet, as_json: Json = False) -> None:
    """Print a ship's persons on board, and how old that knowledge is."""
    from logbook.shore.fleet import known_berth
    from onboard.reports.fleet import standing_of
    from onboard.reports.fleet_text import persons_report

    ship = standing_of(known_berth(data, ship_id), datetime.now(UTC))
    show(ship, as_json, persons_report)
    raise typer.Exit(0 if ship["persons"]["total"] is not None and ship["status"] in ("complete", "behind") else 1)


@app.command()
def pin(ship_id: ShipId, data: Fleet, key: Fingerprint) -> None:
    """Pin a ship's key before she is first heard."""
    from config.fingerprint import as_fingerprint
    from logbook.shore import fleet

    fleet.pin(data, ship_id, key := as_fingerprint(key))
    print(f"Pinned {key} for {ship_id}.")


@app.command()
def accept(ship_id: ShipId, data: Fleet, key: Fingerprint) -> None:
    """Accept a ship's new logbook or key. Her old copy is kept, with the evidence."""
    from config.fingerprint import as_fingerprint
    from logbook.shore import fleet

    aside = fleet.accept(data, ship_id, key := as_fingerprint(key), datetime.now(UTC))
    kept = f" The old one is now {aside}." if aside else ""
    print(plain(f"Pinned {key} for {ship_id}. Her copy begins anew with her next report.{kept}"))
