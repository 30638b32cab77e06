"""READY or NOT READY, and why; and the keys that take the master from the loading to the signature."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.widgets import Static

from config import words
from config.errors import OnboardError
from tui import keys, look
from tui.departure import forms, panels
from tui.departure.editor import Editor
from tui.departure.sheet import Sheet
from tui.page import Page
from tui.panel import NO_DATA, State
from tui.panels import StabilityPanel
from tui.sketch import Sketch
from tui.tanks import TanksPanel


class Verdict(Static):
    pass


class DeparturePage(Page):
    TITLE, SHORT = "Departure", "Depart"
    HELP = (
        "Enter the loading with e and apply it with F5. Put right whatever is marked ✗ or ?, then sign with g. "
        "She is READY only when every item passes. A later change of loading voids the signature."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        keys.key("e", "edit", "Loading", "Enter passengers, vehicles and tanks, on a draft"),
        keys.key(
            "f", "start", "From", "Start the draft from the last loading, a saved one or a spreadsheet; or delete one"
        ),
        keys.key("r", "marks", "Marks", "Enter the draught marks, read by eye"),
        keys.key("x", "undeclared", "Add", "Add the weight that the draughts show undeclared", show=False),
        *keys.shown("k"),
        keys.key("g", "sign", "Sign", "The master signs, with a PIN"),
        keys.key("i", "print", "Print", "Write a signed check as a PDF"),
        keys.key("enter", "in_full", "More", "On a small screen, show what has passed in full", show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._verdict, self._items, self._draughts = Verdict(), panels.ItemsPanel(), panels.DraughtsPanel()
        self._said: object = None
        self._sheet: Sheet | None = None
        self._begun_on: object = None
        """The live loading when the draft was begun."""

    def compose(self) -> ComposeResult:
        yield self._verdict
        yield from (self._items, self._draughts, Sketch(), StabilityPanel(), TanksPanel())

    def show(self, state: State | None) -> None:
        self.set_class(bool(state and state["departure"]["draughts"]["measured"]), "-measured")
        super().show(state)
        self._draughts.show(state)  # It is still hidden when the first measurement comes.
        lines = [Text.assemble(NO_DATA)]
        if state:
            check = state["departure"]
            has_sailed = state["mode"] == "sea" and (check["signature"] or {}).get("status") == "sailed"
            verdict = look.text(" SAILED ", "bold reverse") if has_sailed else panels.verdict(check)
            lines = [
                Text("  ").join([verdict, panels.signature(check)]),
                *self._cautions(check),
                self._next_step(state),
            ]
        if (said := (lines, self.app.theme)) != self._said:
            self._said = said
            self._verdict.update(Text("\n").join(lines))

    def _cautions(self, check: State) -> list[Text]:
        cautions = panels.cautions(check)
        for caution in cautions if self._items.is_brief else ():
            caution.truncate(self.app.size.width - 2, overflow="ellipsis")
        return cautions

    def _next_step(self, state: State) -> Text:
        check = state["departure"]
        wanting = {item["id"] for item in check["items"] if item["status"] != "pass"}
        if self._has_draft():
            return look.text("! Your draft is not applied. Press e to go on with it, or f to start anew.", look.WARY)
        if state["mode"] == "sea" and state["mode_basis"] != "assumed":
            if any(alert["id"] == "departure.unchecked" and alert["active"] for alert in state["alerts"]):
                return look.text("She sailed without a signature. Press g to sign now.", look.WARY)
            return look.text("She is at sea. The next check is made in harbour mode.", look.QUIET)
        if check["computing"]:
            return look.text("The new loading is being computed.", look.QUIET)
        if any(tank["needs_sounding"] for tank in state["tanks"].values()):
            return look.text("Next: press k to enter a sounding.")
        if "persons" in wanting:
            return look.text("Next: press e to enter the loading and the persons on board.")
        if weight := check["draughts"]["undeclared"]:
            step = f"Press x to add the undeclared {words.amount(weight['mass_t'], 't')} and judge again."
            return Text.assemble(look.text(step, "bold"))
        cases = (state["damage"], state["damage"]["arrival"])
        if wanting == {"damage"} and any(each and each["computing"] for each in cases):
            return look.text("Wait a few seconds: the damage cases are being computed.", look.QUIET)
        if wanting:
            return look.text("Next: put right what is marked below.")
        is_signed = check["signature"] and check["signature"]["status"] == "valid"
        return look.text("Press i for the printout." if is_signed else "Next: press g to sign.")

    def _has_draft(self) -> bool:
        return bool(self._sheet and (self._sheet.is_touched or any(line.is_changed for line in self._sheet.lines)))

    async def action_edit(self) -> None:
        """A draft that was left is taken up again, unless the live loading has changed under it."""
        if conditions := await self._read("departure/conditions"):
            if self._has_draft() and conditions["last"] == self._begun_on:
                self._open()
            else:
                notice = "The live loading has changed, so this starts from it and not from your draft."
                self._begin(conditions, conditions["last"], notice * self._has_draft())

    async def action_start(self) -> None:
        if conditions := await self._read("departure/conditions"):
            picked: list[State] = []

            def closed() -> None:
                if picked:
                    self._begin(conditions, picked[-1])
                else:
                    self.frame.say("The saved loading is deleted.")

            self.frame.open_form(lambda _: forms.start(conditions, picked.append), closed)

    def action_in_full(self) -> None:
        self._items.is_in_full = not self._items.is_in_full
        self.show(self.frame.link.state)

    def action_marks(self) -> None:
        self.frame.open_form(forms.marks)

    async def action_undeclared(self) -> None:
        await self.frame.press("departure/undeclared")

    def action_sign(self) -> None:
        if self._has_draft():
            self.frame.say("Your draft is not applied. Apply it (e, F5) or drop it (f, Enter, Esc).", is_bad=True)
        else:
            self.frame.open_form(lambda _: forms.sign(self.frame.link.present))

    async def action_print(self) -> None:
        if signed := await self._read("departure/signed?limit=200"):
            self.frame.open_form(lambda _: forms.printout(signed["checks"]))

    async def _read(self, route: str) -> State | None:
        link = self.frame.link
        try:
            link.present()
            await link.fetch_plan()
            return await link.client.read(route)
        except OnboardError as error:
            self.frame.say(str(error), is_bad=True)
            return None

    def _begin(self, conditions: State, draft: State, notice: str = "") -> None:
        """A saved loading brings no soundings of its own day: those that stand now are kept."""
        if not (plan := self.frame.link.plan):
            self.frame.say("The ship's description has not come yet; try again.", is_bad=True)
            return
        last = self._begun_on = conditions["last"]
        self._sheet = Sheet(plan, {**draft, "overrides": last["overrides"]})
        self._sheet.is_touched = draft is not last
        self._open(notice)

    def _open(self, notice: str = "") -> None:
        def closed(is_applied: bool | None) -> None:
            self._sheet = None if is_applied else self._sheet
            self.show(self.frame.link.state)

        if self._sheet:
            self.app.push_screen(Editor(self._sheet, notice), closed)
