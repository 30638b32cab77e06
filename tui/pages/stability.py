"""The live loading: her curve, how she floats, her tanks, and each criterion with its margin."""

from collections.abc import Iterator
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import BindingType

from config import words
from tui import circumstances, keys, look, panels, rule_sets
from tui.curve import CurvePanel, heeling_levers
from tui.page import Page
from tui.panel import Panel, Row, State
from tui.sketch import Sketch
from tui.tanks import TanksPanel


class FiguresPanel(panels.StabilityPanel):
    def summary(self, state: State) -> Text:
        gm_m = state["stability"]["gm_m"]
        return Text.assemble(super().summary(state), "" if gm_m is None else f" GM {words.amount(gm_m, 'm', 2)}")

    def rows(self, state: State) -> Iterator[Row]:
        yield from super().rows(state)
        stability, heel = state["stability"], state["heel"]
        figures = [("KG margin", words.amount(stability["kg_margin_m"], "m", 2))]
        if heel and heel["steady_deg"] is not None:
            figures.append(("Steady", words.heel(heel["steady_deg"])))
        if heel and heel["roll_gm_m"] is not None:
            figures.append(("By roll", f"GM about {words.amount(heel['roll_gm_m'], 'm', 1)}, as advice only"))
        elif heel and heel["roll_reason"]:
            figures.append(("By roll", heel["roll_reason"]))
        yield from ((look.text(label, look.QUIET), look.text(value)) for label, value in figures)


class MarginsPanel(Panel):
    TITLE = "Criteria"
    WRAP = True
    _editions = ""

    def summary(self, state: State) -> Text:
        criteria = state["stability"]["criteria"]
        met = sum(each["status"] == "pass" for each in criteria)
        return look.text(f"{met} of {len(criteria)} met" if criteria else "")

    def show(self, state: State | None) -> None:
        super().show(state)
        if (editions := rule_sets.edition_line(state["stability"]) if state else "") != self._editions:
            self._editions, self.border_subtitle = editions, look.text(editions)

    def rows(self, state: State) -> Iterator[Row]:
        stability, is_wide = state["stability"], self.app.size.width >= 120
        letters = heeling_levers(stability)
        yield from rule_sets.heading_rows(stability)
        if not stability["criteria"]:
            yield (look.text("? none could be judged", look.UNKNOWN),)
        for each in sorted(
            stability["criteria"], key=lambda each: (each["status"] == "pass", each != stability["governing"])
        ):
            letter = letters.get(round(each["heeling_lever_m"] or 0, 2)) if each["heeling_lever_m"] else None
            title = Text.assemble(look.text(each["title"]), (f" {letter}" if letter else "", look.WARY))
            more = [each["side"] or "", each["clause"], "governs" if each == stability["governing"] else ""]
            if not is_wide and each["status"] != "pass":
                title.append_text(look.text(f" ({', '.join(filter(None, more[:2]))})", look.QUIET))
            yield (
                look.badge(each["status"]),
                title.append_text(look.text(f" {each['reason']}" if each["reason"] else "", look.QUIET)),
                look.text(panels.against_limit(each)),
                _margin(each),
                *(look.text(part, look.QUIET) for part in more if is_wide),
            )
        yield from rule_sets.closing_rows(stability, 7 if is_wide else 4)


def _margin(criterion: State) -> Text:
    if (margin := criterion["margin"]) is None:
        return Text()
    figure = words.amount(abs(margin), criterion["unit"]).removesuffix(f" {criterion['unit']}")
    if margin >= 0:
        return look.text(f"{figure} to spare")
    return look.text(f"{figure} {'short' if criterion['bound'] == 'at-least' else 'over'}", look.BAD)


class StabilityPage(Page):
    TITLE, SHORT = "Stability", "Stab"
    HELP = (
        "The live loading. A dashed level line is a heeling lever, and its letter stands beside the criteria that "
        "use it. Criteria that are not met come first, then the one that governs. To change the loading, turn to "
        "Departure."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        circumstances.KEY,
        *keys.shown("kln"),
    ]

    def action_circumstance(self) -> None:
        self.frame.open_form(circumstances.form)

    def compose(self) -> ComposeResult:
        yield from (CurvePanel(), Sketch(), FiguresPanel(), TanksPanel(), MarginsPanel())
