from datetime import UTC, datetime

import typer

from onboard.cli.shared import Json, Pdf, ShipPath, load_model, show


def check(ship: ShipPath, as_json: Json = False, pdf: Pdf = None) -> None:
    """Read a ship file and everything that it names, and run her check conditions against the booklet."""
    from onboard.reports.check_text import check_report
    from onboard.stability.assessment import for_json
    from onboard.watch.limits.watched import as_wired

    model = load_model(ship)
    document = {
        "ship": model.ship.ship.name,
        "ship_fingerprint": model.file.fingerprint,
        "notices": list(model.notices),
        "agrees": all(each.agrees for each in model.checks) if model.checks else None,
        "checks": for_json(model.checks),
        "limits": as_wired(model.ship),
    }
    if pdf:
        from onboard.reports.stability_pdf import write_check_pdf

        pages = [model.assess(each, stored.water_density_t_m3).to_dict() for stored, each in model.check_conditions]
        write_check_pdf(pdf, document, pages, datetime.now(UTC))
    show(document, as_json, check_report)
    raise typer.Exit(1 if document["agrees"] is False else 0)
