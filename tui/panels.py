"""The panels of the overview, some of which other pages share."""

from collections import Counter
from collections.abc import Iterator
from typing import ClassVar

from rich.text import Text

from config import rule_words, state_words, words
from tui import look
from tui.panel import Panel, Row, State

_MOST_DUTIES = 60
"""A large crew brings a thousand."""
_SHORT_NAME = 20
"""A longer one may be cut short, and then needs its id."""
_SHORT = {"Weather": "Sea", "Vertical": "Vert.", "Horizontal": "Horiz.", "acknowledged": "seen", "standing": ""}


class StabilityPanel(Panel):
    TITLE = "Stability"

    def summary(self, state: State) -> Text:
        return look.badge(state["stability"]["verdict"])

    def rows(self, state: State) -> Iterator[Row]:
        stability = state["stability"]
        if outlook := state.get("flooding", {}).get("outlook"):  # A pass is only for the water that is in so far.
            yield (Text.assemble(look.text("✗ FLOODING", look.BAD), ", final state ", look.badge(outlook["verdict"])),)
        if stability["reason"]:
            yield (look.text(stability["reason"], look.tone(stability["verdict"])),)
        yield from ((look.text(caution, look.WARY),) for caution in stability["cautions"])
        figures = state_words.stability_figures(stability)
        yield from ((look.text(label, look.QUIET), look.text(value)) for label, value in figures)


class CriteriaPanel(Panel):
    TITLE = "Criteria"
    STRETCH = 0

    def rows(self, state: State) -> Iterator[Row]:
        for criterion in sorted(state["stability"]["criteria"], key=lambda each: each["status"] == "pass"):
            yield look.text(criterion["title"]), look.text(against_limit(criterion)), look.badge(criterion["status"])


def against_limit(criterion: State) -> str:
    if (limit := criterion["limit"]) is None:
        return ""
    actual = words.amount(criterion["actual"], criterion["unit"]).removesuffix(f" {criterion['unit']}")
    mark = rule_words.OVERRIDDEN if criterion.get("overridden") else ""
    return f"{actual} {words.bound(criterion['bound'], limit, criterion['unit'])}{mark}"


class DoorsPanel(Panel):
    TITLE = "Doors"
    MADE_FROM: ClassVar[tuple[str, ...]] = ("doors",)
    STRETCH = 0

    def summary(self, state: State) -> Text:
        if not state["doors"]:
            return Text()
        if any(door["leak"] for door in state["doors"].values()):
            return look.text("✗ LEAK", look.BAD)
        if loose := sum(door["state"] != "secured" for door in state["doors"].values()):
            return look.text(f"! {loose} of {len(state['doors'])} not secured", look.WARY)
        if faults := sum(bool(door["fault"]) for door in state["doors"].values()):
            return look.text(f"? secured, {faults} with a fault", look.UNKNOWN)
        return look.text("✓ all secured", look.GOOD)

    def rows(self, state: State) -> Iterator[Row]:
        if not state["doors"]:
            yield (look.text("None in the ship file.", look.QUIET),)
        doors = state["doors"]
        for key in sorted(doors, key=lambda key: calm(doors[key])):
            yield self.cells(key, doors[key])

    def cells(self, door_id: str, door: State) -> Row:
        return (
            look.text(door["name"] if len(door["name"]) <= _SHORT_NAME else f"{door_id} {door['name']}"),
            look.text(state_words.door_remark(door), look.BAD if door["leak"] else look.WARY),
            look.badge(door["state"]),
            look.text((door["since"] or "")[11:16], look.QUIET),
        )


def calm(door: State) -> tuple[bool, ...]:
    """The worst sorts first."""
    return not door["leak"], door["state"] == "secured", door["state"] == "unknown", not door["fault"]


class MotionPanel(Panel):
    TITLE = "Motion"
    WRAP = True

    def summary(self, state: State) -> Text:
        position = (state["signals"].get(f"nav.{name}", {}).get("value") for name in ("lat", "lon"))
        return look.text(words.position(*position), f"not bold {look.QUIET}")

    def rows(self, state: State) -> Iterator[Row]:
        for label, verdict, figures in state_words.motion_checks(state["motion"]):
            line = look.marked(verdict, figures)
            line.no_wrap, line.overflow = True, "ellipsis"  # So that all four stay in sight on a small screen.
            yield look.text(_SHORT.get(label, label), look.QUIET), line
        if (summary := state["last_voyage"]) and state["mode"] == "harbour":
            yield look.text("Voyage", look.QUIET), look.marked(summary["verdict"], state_words.last_voyage(summary))
        yield from (
            (look.text(label, look.QUIET), look.text(value)) for label, value in state_words.motion_details(state)
        )


class DutiesPanel(Panel):
    TITLE = "Duties"
    MADE_FROM = ("duties", "defects")
    STRETCH = 0

    def summary(self, state: State) -> Text:
        return duties_summary(state)

    def rows(self, state: State) -> Iterator[Row]:
        if not state["duties"]:
            yield (look.text("None for her rule sets.", look.QUIET),)
        for defect in state["defects"]:
            yield look.text(f"{defect['id']} {defect['text']}"), look.text("! DEFECT", look.WARY)
        for duty in state_words.soonest_first(state["duties"])[:_MOST_DUTIES]:
            yield look.text(state_words.duty_title(duty)), _duty_mark(duty)
        if (more := len(state["duties"]) - _MOST_DUTIES) > 0:
            yield look.text(f"and {more} more", look.QUIET), Text()


def duties_summary(state: State) -> Text:
    counts = Counter("never-done" if duty["lacks_interval"] else duty["status"] for duty in state["duties"])
    marks = [("overdue", "overdue"), ("due", "due"), ("never-done", "undated")]
    pressing = [look.marked(status, f"{counts[status]} {word}") for status, word in marks if counts[status]]
    if state["defects"]:
        pressing.append(look.text(f"! {len(state['defects'])} to mend", look.WARY))
    return Text(" ").join(pressing) if pressing or not counts else look.text("✓ all in date", look.GOOD)


def _duty_mark(duty: State) -> Text:
    """The date where all is in hand, and otherwise a word: a narrow panel has no room for both."""
    if duty["offered"]:
        return look.badge("confirm")
    if duty["lacks_interval"]:
        return look.badge("no-interval")
    if duty["due"] and duty["status"] != "overdue":
        return look.marked(duty["status"], duty["due"])
    return look.badge(duty["status"])


class AlertsPanel(Panel):
    TITLE = "Alerts"
    MADE_FROM = ("alerts",)
    STRETCH = 2
    WRAP = True

    def summary(self, state: State) -> Text:
        return look.text(f"({len(state_words.folded(state['alerts']))})" if state["alerts"] else "")

    def rows(self, state: State) -> Iterator[Row]:
        if not state["alerts"]:
            yield (look.text("None.", look.QUIET),)
        for alert, explained in state_words.folded(state["alerts"]):
            standing = state_words.alert_standing(alert)
            yield (
                look.badge(alert["priority"]),
                look.text(_SHORT.get(standing, standing), "bold" if alert["unanswered"] else look.QUIET),
                Text.assemble(look.text(alert["text"]), " ", look.text(f"({alert['clause']})", look.QUIET)),
            )
            if explained:
                yield Text(), Text(), look.text(state_words.consequences(explained), look.QUIET)


class LogPanel(Panel):
    TITLE = "Logbook"
    STRETCH = 1

    def summary(self, state: State) -> Text:
        return look.text(f"({state['logbook']['last_seq']} entries)")

    def rows(self, state: State) -> Iterator[Row]:
        for entry in reversed(state["logbook"]["recent"]):
            yield look.text(entry["time"][11:19], look.QUIET), look.text(entry["text"])
