from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from config.errors import InputError
from onboard.cli.shared import Json, Pdf, ShipPath, WaterDensity, show

Flood = Annotated[
    list[str] | None, typer.Option("--flood", metavar="ID,ID", help="Open these compartments and tanks to the sea.")
]
Open = Annotated[list[str] | None, typer.Option("--open", metavar="ID,ID", help="Take these doors as open.")]


def damage(
    ship: ShipPath,
    condition: Annotated[Path, typer.Argument(metavar="CONDITION", help="The loading condition, CSV or XLSX.")],
    flood: Flood = None,
    open_doors: Open = None,
    indices: Annotated[bool, typer.Option("--indices", help="Add the subdivision indices A, R and A/Amax.")] = False,
    water_density: WaterDensity = None,
    as_json: Json = False,
    pdf: Pdf = None,
) -> None:
    """Judge a loading condition after each damage that her rules assume, or show one damage in full."""
    from onboard.reports.damage_text import damage_report
    from onboard.stability import Vessel

    spaces, doors = _ids(flood, "--flood"), _ids(open_doors, "--open")
    if spaces and indices:
        raise InputError("--indices: they are of the whole ship; expected no --flood with it")
    vessel = Vessel.load(ship)
    loaded = vessel.read_condition(condition)
    if spaces:
        document = vessel.flood(loaded, spaces, open_doors=doors, water_density_t_m3=water_density).to_dict()
    else:
        document = vessel.assess_damage(
            loaded, open_doors=doors, indices=indices, water_density_t_m3=water_density
        ).to_dict()
    if pdf:
        from onboard.reports.damage_pdf import write_damage_pdf

        write_damage_pdf(pdf, document, datetime.now(UTC))
    show(document, as_json, damage_report)
    raise typer.Exit(0 if document["verdict"] == "pass" else 1)


def _ids(given: list[str] | None, flag: str) -> list[str]:
    ids = [each.strip() for listed in given or () for each in listed.split(",")]
    if not all(ids):
        raise InputError(f"{flag}: expected ids with commas between them, found {','.join(given or ())!r}")
    return ids
