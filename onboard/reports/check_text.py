"""What `onboard check` found, as a report for the terminal."""

from collections.abc import Iterator

from rich.console import RenderableType, group
from rich.padding import Padding

from config import words
from onboard.reports import console
from onboard.reports.limits_text import limits_set_up
from onboard.reports.stability_rows import Document, Rows
from onboard.reports.stability_text import table_of
from onboard.stability.checks import WANTED

_ABILITIES = {
    "yes": ("She can be checked for", "green"),
    "partly": ("She can be checked in part for", "yellow"),
    "no": ("She cannot be checked for", "yellow"),
}


@group()
def check_report(document: Document) -> Iterator[RenderableType]:
    doubts = [console.text(f"Doubt: {doubt}", "yellow") for doubt in document["doubts"]]
    if "ship" not in document:
        yield from doubts
        return
    standing = "has problems" if document["problems"] else "is valid"
    yield console.text(f"{document['ship']}: the ship file {standing}.", "bold")
    yield console.text(f"Fingerprint {document['ship_fingerprint']}")
    yield from (console.text(f"Notice: {notice}", "yellow") for notice in document["notices"])
    yield from doubts
    yield from limits_set_up(document["limits"])
    for check in document["checks"]:
        yield from ("", console.text(check["name"], "bold"), table_of(comparisons(check)))
    yield ""
    yield console.text(outcome(document), {True: "green", False: "bold red", None: "yellow"}[document["agrees"]])
    for checked, (heading, style) in _ABILITIES.items():
        if listed := [each for each in document["abilities"] if each["checked"] == checked]:
            yield from ("", console.text(heading, f"bold {style}"))
            grid = console.figures(*((each["title"], each["reason"] or "") for each in listed))
            grid.columns[0].no_wrap = True
            yield Padding.indent(grid, 2)


def comparisons(check: Document) -> Rows:
    def row(figure: Document) -> tuple[str, ...]:
        difference = None if figure["computed"] is None else figure["computed"] - figure["booklet"]
        amounts = (figure["booklet"], figure["computed"], difference, figure["tolerance"])
        shown = [words.amount(each, figure["unit"]) for each in amounts]
        if sided := {"trim_m": words.trim, "heel_deg": words.heel}.get(figure["key"]):
            shown[:2] = map(sided, amounts[:2])
        return (figure["title"], *shown, "pass" if figure["agrees"] else "fail")

    return Rows(("Figure", "Booklet", "Computed", "Difference", "Allowed", "Result"), list(map(row, check["figures"])))


def outcome(document: Document) -> str:
    checks = document["checks"]
    if failed := [check["reason"] for check in checks if not check["agrees"]]:
        return f"{' '.join(failed)} No condition will pass until this is mended."
    if not checks:
        return f"The ship file has no check conditions; A.749 2.1.8 asks for {WANTED} from the booklet."
    few = f" A.749 2.1.8 asks for {WANTED}." if len(checks) < WANTED else ""
    return f"Check conditions that agree with the booklet: {len(checks)} of {len(checks)}.{few}"
