import json
import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from config import words
from config.errors import InputError
from onboard.cli.shared import Data, Json

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Read-only tokens, for repeater displays.")

Name = Annotated[str, typer.Argument(metavar="NAME", help="Of the display, such as wing-port.")]


@app.command()
def add(name: Name, data: Data) -> None:
    """Print a new token. It cannot be shown again."""
    from logbook.entry import stamp
    from onboard.service.tokens import add_token

    print(add_token(_folder(data), name, stamp(datetime.now(UTC))))
    print(f"That is the read-only token of {name}. It cannot be shown again.", file=sys.stderr)


@app.command("list")
def list_tokens(data: Data, as_json: Json = False) -> None:
    """List the tokens by name."""
    from onboard.service.tokens import tokens_in

    found = tokens_in(_folder(data))
    if as_json:
        print(json.dumps({"tokens": [{"name": each.name, "created": each.created} for each in found]}, indent=2))
        return
    for each in found:
        print(words.plain(f"{each.name}  {f'{words.moment(each.created)} UTC' if each.created else 'cannot be read'}"))
    if not found:
        print("There are no read-only tokens.")


@app.command()
def revoke(name: Name, data: Data) -> None:
    """End a token, at once."""
    from onboard.service.tokens import revoke_token

    revoke_token(_folder(data), name)
    print(words.plain(f"The token of {name} is revoked."))


def _folder(data: Path) -> Path:
    if not data.is_dir():
        raise InputError(f"{data}: no such folder; expected the one given to `onboard run` as --data")
    return data
