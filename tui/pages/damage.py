"""Her damage cases and the water in her; and where a flooding ends, whether it is real or an exercise."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.widget import Widget
from textual.widgets import Static

from config.errors import OnboardError
from tui import keys, look
from tui.damage import forms, outlook, panels
from tui.page import Page
from tui.panel import NO_DATA, State


class Situation(Static):
    pass


class DamagePage(Page):
    TITLE, SHORT = "Damage", "Dmg"
    HELP = (
        "Her damage cases for this loading and these doors, the worst first. With water in a compartment, or a space "
        "marked with f, it shows where the flooding ends if that is open to the sea, and which doors to shut. To try "
        "a damage or hold a drill, press e: that changes nothing live."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        keys.key("f", "mark", "Flooded", "Mark the spaces that are really open to the sea, or clear the marks"),
        keys.key("c", "sound", "Sound", "Enter the water in a compartment that has no working sensor"),
        keys.key("e", "exercise", "Exercise", "Suppose spaces flooded and doors open, for a drill"),
        keys.key("x", "end_exercise", "End it", "End the exercise"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._situation, self._cases, self._final = Situation(), panels.CasesPanel(), outlook.FinalState()
        self._said: object = None

    def compose(self) -> ComposeResult:
        yield from (self._situation, self._final, outlook.ResidualCurve(), outlook.ShutFirst(), self._cases)
        yield from (panels.WaterPanel(), panels.SpacesPlan(), outlook.FloodedSketch())

    def first_stop(self) -> Widget:
        return self._final if self.has_class("-flooded") else self._cases

    def show(self, state: State | None) -> None:
        is_flooded = bool(state and outlook.outlook_of(state))
        self.set_class(bool(state and state["flooding"]["exercise"]), "-exercise")
        if is_flooded != self.has_class("-flooded"):
            self.set_class(is_flooded, "-flooded")
            self.screen.set_focus(self.first_stop())  # Or it would stay on a panel that has gone, and the keys with it.
        super().show(state)
        if (said := (_situation(state) if state else Text.assemble(NO_DATA), self.app.theme)) != self._said:
            self._said = said
            self._situation.update(said[0])

    def action_mark(self) -> None:
        self.frame.open_form(forms.mark)

    def action_sound(self) -> None:
        self.frame.open_form(forms.sounding)

    def action_exercise(self) -> None:
        self.frame.open_form(forms.exercise)

    async def action_end_exercise(self) -> None:
        try:
            await self.frame.link.command("flooding/exercise", {"spaces": []})
        except OnboardError as error:
            self.frame.say(str(error), is_bad=True)


def _situation(state: State) -> Text:
    flooding = state["flooding"]
    if exercise := flooding["exercise"]:
        said = f" Supposed open to the sea: {', '.join(exercise['spaces'])}"
        return Text.assemble(look.text(" EXERCISE: NOT REAL ", outlook.EXERCISE), look.text(said, look.WARY))
    if found := flooding["outlook"]:
        said = f" If open to the sea: {', '.join(found['breached'])}"
        return Text.assemble(look.text(" ✗ FLOODING ", f"{look.BAD} reverse"), look.text(said, "bold"))
    followed = flooding["compartments"].values()
    if any(each["alarm"] for each in followed):
        return Text.assemble(look.text("✗ There is water in her.", look.BAD))
    if not followed or any(each["level_m"] is None for each in followed):
        return Text.assemble(look.text("? No flooding is reported, but not every level is known.", look.UNKNOWN))
    return Text.assemble(look.text("No flooding is reported.", look.QUIET))
