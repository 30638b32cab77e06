"""The arguments and the output that commands share."""

import io
import json
import sys
from collections.abc import Callable, Mapping
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from rich.console import RenderableType

    from onboard.stability.vessel import Model

ShipPath = Annotated[Path, typer.Argument(metavar="SHIP", help="The ship file.")]
DATA = typer.Option("--data", metavar="DIR", help="The folder that holds the logbook.")
Data = Annotated[Path, DATA]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
Pdf = Annotated[Path | None, typer.Option("--pdf", metavar="FILE", help="Also write the report as a PDF.")]
StartingCondition = Annotated[
    Path | None, typer.Option("--condition", metavar="FILE", help="The loading condition to start from.")
]
WaterDensity = Annotated[
    float | None,
    typer.Option("--water-density", metavar="T_M3", help="Of the water she floats in: by default 1.025, or inland 1."),
]


def day_option(flag: str, help_text: str) -> Any:
    def parse(given: str) -> date:
        try:
            return date.fromisoformat(given)
        except ValueError:
            raise typer.BadParameter(f"expected a date such as 2027-01-31, found {given!r}") from None

    return typer.Option(flag, metavar="DATE", parser=parse, help=help_text)


def load_model(path: Path) -> "Model":
    from config.ship_file import read_ship_file
    from onboard.stability.vessel import Model

    return Model(read_ship_file(path))


def show(document: Mapping[str, Any], as_json: bool, report: Callable[[Mapping[str, Any]], "RenderableType"]) -> None:
    if as_json:
        print(json.dumps(document, indent=2, allow_nan=False))
        return
    from rich.console import Console

    if isinstance(sys.stdout, io.TextIOWrapper):  # A terminal that has no ° or ≥ still gets its report.
        sys.stdout.reconfigure(errors="replace")
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = max(console.width, 120)
    console.print(report(document))
