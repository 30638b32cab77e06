"""The state of the watch, for the terminal."""

from collections.abc import Iterator, Mapping
from typing import Any

from rich.console import RenderableType, group
from rich.text import Text

from config import state_words, words
from onboard.reports import console
from onboard.reports.duties_text import DutiesTable, defects_table
from onboard.reports.forwarding_text import forwarding
from onboard.reports.limits_text import limits_standing
from onboard.reports.stability_text import verdict_line


@group()
def state_report(state: Mapping[str, Any]) -> Iterator[RenderableType]:
    origin = "" if state["logbook"]["origin"] == "real" else f"  {state['logbook']['origin'].upper()}"
    yield console.text(f"{state['ship']}  {words.moment(state['time'])} UTC  {state_words.mode(state)}{origin}", "bold")
    for alert, explained in state_words.folded(state["alerts"]):
        yield Text.assemble(
            console.status(alert["priority"]),
            console.text(f" ({state_words.alert_standing(alert)}) {alert['text']} [{alert['clause']}]"),
        )
        if explained:
            yield console.text(f"  {state_words.consequences(explained)}")
    if silenced_s := state["sound"]["silenced_s"]:
        yield f"Silenced for another {silenced_s} s."
    if not state["alerts"]:
        yield "No alerts."
    yield ""
    yield verdict_line(state["stability"])
    yield from (console.text(f"Caution: {caution}") for caution in state["stability"]["cautions"])
    yield console.figures(*state_words.stability_figures(state["stability"]))
    yield from _damage(state)
    yield from _departure(state)
    yield ""
    yield console.figures(
        *((label, _judged(*check)) for label, *check in state_words.motion_checks(state["motion"])),
        *state_words.motion_details(state),
    )
    if summary := state["last_voyage"]:
        yield console.figures(("Last voyage", _judged(summary["verdict"], state_words.last_voyage(summary))))
    yield ""
    yield console.figures(
        *(
            (door["name"], _judged(door["state"], door["fault"] or state_words.door_remark(door)))
            for door in state["doors"].values()
        ),
        *((f"Source {name}", console.status(source["status"])) for name, source in state["sources"].items()),
    )
    yield from limits_standing(state)
    if state["duties"]:
        yield ""
        if pressing := [duty for duty in state["duties"] if duty["status"] != "ok" and duty["due"]]:
            yield DutiesTable(pressing)
        yield f"Duties: {state_words.duty_tally(state['duties'])}. `onboard duties` lists them all."
    if state["defects"]:
        yield defects_table(state["defects"])
    yield ""
    yield f"Logbook: {state['logbook']['last_seq']} entries."
    if (shore := state.get("shore")) and shore["status"] != "off":
        yield console.text(f"Ashore: {forwarding(shore)}")


def _judged(verdict: str, figures: str) -> Text:
    return Text.assemble(console.status(verdict), "  ", console.text(figures))


def _damage(state: Mapping[str, Any]) -> Iterator[RenderableType]:
    """An exercise is left out."""
    if (damage := state.get("damage")) and damage["required"]:
        said = damage["reason"] or (
            f"All {damage['cases']} are survived." if damage["cases"] else "By her limit curve."
        )
        costs = (f"{cost['text']}." for cost in damage["door_costs"] if cost["lost"])
        yield console.figures(("Damage cases", _judged(damage["verdict"], " ".join([*costs, said]))))
    if found := state.get("flooding", {}).get("outlook"):
        said = f"If the sea is in {', '.join(found['breached'])}. {found['reason'] or ''}"
        yield console.figures(("Flooded, final state", _judged(found["verdict"], said.strip())))


def _departure(state: Mapping[str, Any]) -> Iterator[RenderableType]:
    check, heel = state["departure"], state["heel"]
    if state["mode"] == "harbour":
        yield from ("", console.text(f"Departure check: {check['verdict']}", "bold"))
        if wanting := [item for item in check["items"] if item["status"] != "pass"]:
            yield console.figures(*((item["title"], _judged(item["status"], item["text"])) for item in wanting))
    if signature := check["signature"]:
        void = f" VOID: {signature['void_reason']}." if signature["status"] == "void" else ""
        signed = f"{'READY' if signature['ready'] else 'NOT READY'} by {signature['author']}"
        yield console.text(f"Departure check signed {signed} at {words.moment(signature['time'])} UTC.{void}")
    if heel["roll_gm_m"] is not None:
        gm = words.amount(heel["roll_gm_m"], "m", 1)
        yield f"Her roll of {heel['roll_period_s']:.1f} s suggests a GM of about {gm}: advice only (A.749 7.6)."
