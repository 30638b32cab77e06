"""Everything at a glance."""

from collections.abc import Iterator

from rich.text import Text
from textual.app import ComposeResult

from tui import keys, look, panels, tanks
from tui.curve import CurvePanel
from tui.message_line import MessageLine
from tui.page import Page
from tui.panel import Row, State


class LoadingPanel(panels.StabilityPanel):
    def rows(self, state: State) -> Iterator[Row]:
        if state["damage"]["required"] and not state["flooding"]["outlook"]:
            yield look.text("Damage", look.QUIET), look.marked(state["damage"]["verdict"], _cases(state["damage"]))
        yield from super().rows(state)
        for tank_id, tank in state["tanks"].items():
            line = Text(" ").join([tanks.bar(tank, 8), Text(tanks.level(tank)), tanks.origin(tank)])
            yield look.text(look.shortened(tank_id, 10), look.QUIET), line


def _cases(damage: State) -> str:
    if damage["computing"]:
        return "being computed"
    if damage["verdict"] == "not-assessed":
        return "not assessed"
    if not damage["cases"]:
        return "within her limit curve" if damage["verdict"] == "pass" else "beyond her limit curve"
    return f"{damage['failed']} of {damage['cases']} cases fail"


class OverviewPage(Page):
    TITLE, SHORT = "Overview", "All"
    HELP = "The whole watch at a glance. Each panel has a page of its own, with more."
    BINDINGS = keys.shown("mouwdbn")

    def compose(self) -> ComposeResult:
        yield from (LoadingPanel(), panels.DoorsPanel(), panels.MotionPanel(), panels.DutiesPanel())
        yield from (CurvePanel(), panels.CriteriaPanel(), panels.AlertsPanel(), panels.LogPanel())

    def show(self, state: State | None) -> None:
        self.set_class(bool(state and state["alerts"]) or self.screen.query_one(MessageLine).display, "-crowded")
        super().show(state)
