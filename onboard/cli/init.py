import shlex
import sys
from pathlib import Path
from typing import Annotated

import typer

from config.words import plain


def init(folder: Annotated[Path, typer.Argument(metavar="DIR", help="It is made if it is not there.")]) -> None:
    """Write a commented, working ship with her tables, to make your own."""
    from config.starter import write_starter

    names = write_starter(folder)
    ship, condition = (plain(shlex.quote(str(folder / name))) for name in ("ship.toml", "departure.csv"))
    print(f"Wrote {ship} and {len(names) - 1} files beside it: an invented ferry, to edit from the top down. Try:\n")
    print(f"  onboard check {ship}\n  onboard stability {ship} {condition}")


def schema() -> None:
    """Print the JSON Schema of the ship file, for editors."""
    from config.json_schema import ship_schema_text

    sys.stdout.buffer.write(ship_schema_text().encode())
