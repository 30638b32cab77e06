from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from config.errors import InputError
from onboard.cli.shared import Json, Pdf, ShipPath, WaterDensity, show


def stability(
    ship: ShipPath,
    condition: Annotated[Path, typer.Argument(metavar="CONDITION", help="The loading condition, CSV or XLSX.")],
    water_density: WaterDensity = None,
    ice: Annotated[bool, typer.Option("--ice", help="Add the ice allowance of A.749 5.3.1 and HSC annex 5.")] = False,
    circumstance: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUE", help="A circumstance of her rule sets, such as zone=2. May be repeated."),
    ] = None,
    as_json: Json = False,
    pdf: Pdf = None,
) -> None:
    """Judge the intact stability of a loading condition."""
    from onboard.reports.stability_text import stability_report
    from onboard.stability import Vessel

    vessel = Vessel.load(ship)
    loaded = vessel.with_circumstances(vessel.read_condition(condition), _by_name(circumstance or []))
    assessment = vessel.assess(vessel.with_ice(loaded) if ice else loaded, water_density_t_m3=water_density)
    document = assessment.to_dict()
    if pdf:
        from onboard.reports.stability_pdf import write_stability_pdf

        write_stability_pdf(pdf, document, datetime.now(UTC))
    show(document, as_json, stability_report)
    raise typer.Exit(0 if assessment.verdict == "pass" else 1)


def _by_name(pairs: list[str]) -> dict[str, str]:
    given: dict[str, str] = {}
    for pair in pairs:
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not equals or name in given:
            raise InputError(f"--circumstance: expected NAME=VALUE, with each name once; found {pair!r}")
        given[name] = value
    return given
