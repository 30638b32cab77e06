from dataclasses import asdict
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any

import typer

from config.errors import InputError
from onboard.cli.shared import Json, Pdf, ShipPath, show

if TYPE_CHECKING:
    from onboard.stability.model import Model


def check(ship: ShipPath, as_json: Json = False, pdf: Pdf = None) -> None:
    """Find every problem of a ship file and its tables, run her check conditions, and say what can be checked."""
    from onboard.reports.check_text import check_report
    from onboard.stability.commissioning.examination import examine

    found = examine(ship)
    document: dict[str, Any] = {"problems": found.problems, "doubts": found.doubts}
    if found.model:
        document = _findings(found.model) | document
    if pdf and found.model and not found.problems:
        from onboard.reports.stability_pdf import write_check_pdf

        model = found.model
        pages = [model.assess(each, stored.water_density_t_m3).to_dict() for stored, each in model.check_conditions]
        write_check_pdf(pdf, document, pages, datetime.now(UTC))
    if found.model or found.doubts or as_json:
        show(document, as_json, check_report)
    if count := len(found.problems):
        rest = "" if found.has_read_tables else ", before the rest of her can be checked"
        raise InputError("\n".join([*found.problems, f"{count} problem{'s' * (count > 1)} to mend{rest}"]))
    raise typer.Exit(1 if document["agrees"] is False else 0)


def _findings(model: "Model") -> dict[str, Any]:
    from config.abilities import ability, of_each, watch_abilities
    from onboard.stability.assessment import for_json
    from onboard.stability.commissioning.trial import stability_abilities
    from onboard.watch.limits.watched import as_wired

    limits = as_wired(model.ship)
    abilities = [*stability_abilities(model), *watch_abilities(model.ship)]
    if limits:
        watched = {each["id"]: each["watched"] for each in limits}
        abilities.append(of_each("limits", "The limits of her rule sets", "limits", watched, "Not watched"))
    lacking = [] if model.checks else ["The ship file gives no check_conditions."]
    abilities.append(ability("check-conditions", "This program against her booklet", lacking))
    return {
        "ship": model.ship.ship.name,
        "ship_fingerprint": model.file.fingerprint,
        "notices": list(dict.fromkeys(model.spaces.notices)),
        "agrees": all(each.agrees for each in model.checks) if model.checks else None,
        "checks": for_json(model.checks),
        "limits": limits,
        "abilities": [asdict(each) for each in abilities],
    }
