"""A form that sends its commands. A refused entry keeps what was typed, and says what is wrong."""

from collections.abc import Awaitable, Callable, Sequence
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Input, Label, OptionList, Static
from textual.widgets.option_list import Option

from config.errors import InputError, OnboardError
from tui import look
from tui.box import Box
from tui.form import FIND, PIN, Form, Order, Ticks
from tui.masthead import Masthead
from tui.panel import State
from tui.tick_list import TickList

_KEYS = (
    "[@click=screen.submit]Enter next, save[/] · [@click=screen.dismiss]Esc back[/] · "
    "[@click=app.acknowledge]F2 ack[/] · [@click=app.silence]F3 silence[/]"
)
_TICK_KEYS = "Space ticks, + all"


class Dialog(ModalScreen[bool]):
    """It ends with True once it, or a form that followed it, is saved."""

    # With priority, keys that come in one burst over a slow link still reach the field that they were meant for.
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "dismiss", "Cancel"),
        Binding("enter", "go_on", "Next", priority=True),
        Binding("tab", "app.focus_next", priority=True),
        Binding("shift+tab", "app.focus_previous", priority=True),
        Binding("down", "choose(1)", priority=True),
        Binding("up", "choose(-1)", priority=True),
    ]
    AUTO_FOCUS = "OptionList, Input"

    def __init__(self, form: Form, send: Callable[[Order], Awaitable[State]], pin_notice: str = "") -> None:
        super().__init__()
        self._form, self._send, self._pin_notice = form, send, pin_notice
        self._shown, self._is_saved = list(form.choices), False
        self._choices = OptionList(*self._options(), id="choices", compact=True)
        self._choices.can_focus = FIND not in form.fields
        self._inputs = {
            name: TickList(field)
            if isinstance(field, Ticks)
            else Box(form.values.get(name), password=name == PIN, compact=True, select_on_focus=False)
            for name, field in form.fields.items()
        }
        self._problems = {name: Static(classes="problem") for name in (*form.fields, None)}
        """Under each field, and under the whole form."""
        self._lapse, self._lapsed = Static(classes="problem"), ""

    def compose(self) -> ComposeResult:
        has_ticks = any(isinstance(field, Ticks) for field in self._form.fields.values())
        keys = f"{_TICK_KEYS} · {_KEYS}" if has_ticks else _KEYS
        yield Masthead()
        with Vertical(id="form") as box:
            box.border_title, box.border_subtitle = look.text(self._form.title), keys
            with VerticalScroll(id="fields", can_focus=False):
                yield self._lapse
                yield from (Static(_note(note), classes="note") for note in self._form.notes)
                if self._form.choices:
                    yield self._choices
                for name, field in self._form.fields.items():
                    label = field.label if isinstance(field, Ticks) else field
                    yield Label(
                        look.text(f"{label}. {self._pin_notice}" if name == PIN and self._pin_notice else label)
                    )
                    yield self._inputs[name]
                    yield self._problems[name]
            yield self._problems[None]

    def on_mount(self) -> None:
        # The first field takes the focus, and would push its own label out of sight.
        self.call_after_refresh(self.query_one("#fields").scroll_home, animate=False)

    def follow(self, state: State | None) -> None:
        if self._form.lapsed and self._lapse.is_attached and (lapsed := self._form.lapsed(state)) != self._lapsed:
            self._lapsed, self._lapse.display = lapsed, bool(lapsed)
            self._lapse.update(Text.assemble(look.text(f"? {lapsed}", look.UNKNOWN)))
            self.query(".note").set(display=not lapsed)
            self.query("#form").first().border_title = look.text("? Out of date" if lapsed else self._form.title)

    def on_input_changed(self) -> None:
        self._narrow()

    def action_choose(self, step: int) -> None:
        if isinstance(focused := self.focused, TickList):
            focused.call_later(focused.move, step)
        elif self._form.choices:
            (focused or self).call_later(self._move, step)
        else:
            (self.focus_next if step > 0 else self.focus_previous)()

    def action_go_on(self) -> None:
        if self.focused is (boxes := [self._choices, *self._inputs.values()])[-1]:
            self._save_after([box for box in boxes if box.is_mounted])
        else:
            self.focus_next()

    def action_submit(self) -> None:
        self.call_later(self._save)

    def on_option_list_option_selected(self) -> None:
        """A click. With no field to fill in, it is the whole answer."""
        if not self._inputs:
            self.action_submit()

    def _save_after(self, boxes: Sequence[Widget]) -> None:
        """Each has a queue of its own, and may have keys yet to take."""
        first, *rest = boxes
        first.call_later(partial(self._save_after, rest) if rest else self._save)

    def _options(self) -> list[Option]:
        return [Option(look.text(self._form.choices[value])) for value in self._shown]

    def _narrow(self) -> None:
        wanted = self._inputs[FIND].value.casefold().split() if FIND in self._inputs else []
        shown = [value for value, label in self._form.choices.items() if all(w in label.casefold() for w in wanted)]
        if shown != self._shown:
            self._shown = shown
            self._choices.set_options(self._options())
            self._choices.highlighted = 0

    def _move(self, step: int) -> None:
        self._narrow()
        if self._shown:
            self._choices.highlighted = ((self._choices.highlighted or 0) + step) % len(self._shown)

    def _choice(self) -> str:
        self._narrow()
        if self._form.choices and not self._shown:
            raise InputError("Nothing in the list has those words")
        return self._shown[self._choices.highlighted or 0] if self._shown else ""

    async def _save(self) -> None:
        if self._is_saved or self.app.screen is not self:
            return  # A second Enter, pressed while the first was being answered.
        for problem in self._problems.values():
            problem.display = False
        try:
            made = self._form.orders(self._choice(), {name: box.value.strip() for name, box in self._inputs.items()})
            if isinstance(made, Form):
                # From the app: what a field's own handler asks for is lost when its screen closes.
                self.app.call_later(self.app.push_screen, Dialog(made, self._send, self._pin_notice), self._end)
                self._is_saved = True
                return
            answers = [await self._send(order) for order in made]
        except OnboardError as error:
            name, said = self._form.blame(error)
            problem = self._problems[name]
            problem.update(Text.assemble(look.text(f"✗ {said}", look.BAD)))
            problem.display = True
            if name:
                self.set_focus(self._inputs[name])
                self.call_after_refresh(problem.scroll_visible, animate=False)
            if isinstance(pin := self._inputs.get(PIN), Input) and str(error).startswith("Wrong PIN"):
                pin.clear()  # Nobody can correct what they cannot see.
        else:
            if self._form.then:
                self._form.then(answers[-1])
            self._end(True)

    def _end(self, is_saved: bool | None) -> None:
        self._is_saved = bool(is_saved)
        if is_saved and self.app.screen is self:
            self.dismiss(True)


def _note(note: str) -> Text:
    return Text.assemble(look.text(note, look.WARY if note.startswith("! ") else ""))
