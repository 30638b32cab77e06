"""The loading, to type over. The daemon judges each change as a draft; the live one waits until it is applied."""

import asyncio
import contextlib
import math
import time
from collections.abc import Iterator
from itertools import groupby
from typing import Any, ClassVar, cast

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Input, Static

from config.client import RefusedError
from config.errors import OnboardError
from tui import look
from tui.curve import CurvePanel
from tui.departure import forms
from tui.departure.panels import DraftChecks, DraftFigures
from tui.departure.sheet import TANKS, WEIGHTS, Sheet
from tui.departure.sheet_line import SheetLine
from tui.key_line import KeyLine
from tui.link import SAVE_S
from tui.masthead import Masthead
from tui.message_line import MessageLine
from tui.page import Frame
from tui.panel import State

_FOLLOW_GAUGES_S, _PROMPT_S = 3.0, 0.3
_COLUMNS = {WEIGHTS: "count   tonnes", TANKS: "level   burns t"}


class Editor(ModalScreen[bool]):
    """It ends with True once the draft is applied."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f5", "apply", "Apply", key_display="F5", priority=True),
        Binding("f6", "add", "Add weight", key_display="F6"),
        Binding("f7", "save", "Save", key_display="F7"),
        Binding("escape", "dismiss", "Back", key_display="Esc"),
        Binding("enter", "move(1)", "Next", key_display="Enter", priority=True),
        Binding("f2", "app.acknowledge", "Ack", key_display="F2"),
        Binding("down", "move(1)", show=False, priority=True),
        Binding("pagedown", "scroll_checks(1)", "More", key_display="PgDn", priority=True),
        Binding("pageup", "scroll_checks(-1)", show=False, priority=True),
        Binding("up", "move(-1)", show=False, priority=True),
        Binding("tab", "across(1)", "Across", key_display="Tab", priority=True),
        Binding("shift+tab", "across(-1)", show=False, priority=True),
    ]
    AUTO_FOCUS = "Input"

    def __init__(self, sheet: Sheet, notice: str = "") -> None:
        super().__init__()
        self._sheet, self._frame = sheet, cast(Frame, self.app)
        self._lines: list[SheetLine] = []
        self._results = (DraftFigures(), DraftChecks())
        self._curve = CurvePanel()
        self._message, self._changed, self._is_sending = MessageLine(), asyncio.Event(), False
        self._notice, self._named, self._label_width = notice, "", 26 if self.app.size.width >= 120 else 18
        self._unanswered_since_s = math.inf
        self._result: State | None = None

    def compose(self) -> ComposeResult:
        yield Masthead()
        with Container(id="sheet"):
            with VerticalScroll(id="lines", can_focus=False) as box:
                box.border_title = "Draft: nothing changes until F5"
                yield from self._laid_out()
            yield Vertical(*self._results, self._curve, id="outcome")
        yield self._message
        yield KeyLine()

    def _laid_out(self) -> Iterator[Widget]:
        width = self._label_width
        self._lines = [SheetLine(line, width) for line in self._sheet.lines]
        for section, lines in groupby(self._lines, key=lambda each: each.line.section):
            yield Static(f"{section:<{width}}{_COLUMNS.get(section, '')}", classes="heading")
            yield from lines

    def on_mount(self) -> None:
        self.run_worker(self._judge())
        self.set_interval(0.25, self._blank_if_stale)
        if self._notice:
            self._message.say(self._notice, 15)

    def on_descendant_focus(self) -> None:
        """A long name is cut short beside its cells."""
        label = next((each.line.label for each in self._lines if self.focused in each.boxes.values()), "")
        if (whole := label if len(label) >= self._label_width else "") != self._named:
            self._named = whole
            self.query_one("#lines").border_subtitle = look.text(whole)

    def on_input_changed(self) -> None:
        self._read()

    def _judge_again(self) -> None:
        self._unanswered_since_s = min(self._unanswered_since_s, time.monotonic())
        self._changed.set()

    def action_move(self, step: int) -> None:
        at = next((number for number, line in enumerate(self._lines) if self.focused in line.boxes.values()), 0)
        self.set_focus(self._lines[(at + step) % len(self._lines)].first)

    def action_across(self, step: int) -> None:
        boxes = [box for line in self._lines for box in line.boxes.values()]
        self.set_focus(boxes[(boxes.index(self.focused) + step) % len(boxes) if self.focused in boxes else 0])

    def action_scroll_checks(self, pages: int) -> None:
        checks = self._results[1]
        checks.scroll_relative(y=pages * checks.size.height, animate=False)

    def action_apply(self) -> None:
        self._send_when_typed("departure/apply", [box for line in self._lines for box in line.boxes.values()])

    def action_save(self) -> None:
        self._send_when_typed("departure/conditions", [box for line in self._lines for box in line.boxes.values()])

    def action_add(self) -> None:
        self._frame.open_form(lambda state: forms.weight(self._add))

    def _add(self, row: dict[str, Any]) -> None:
        self._sheet.add(row)
        self.call_later(self._lay_out_again)

    async def _lay_out_again(self) -> None:
        box = self.query_one("#lines")
        await box.remove_children()
        await box.mount_all(list(self._laid_out()))
        self.set_focus(self._lines[0].first)
        self._judge_again()

    def _send_when_typed(self, route: str, boxes: list[Input]) -> None:
        """Each cell has a queue of its own, and may have keys yet to take."""
        if boxes:
            boxes[0].call_later(self._send_when_typed, route, boxes[1:])
        elif not self._is_sending:
            self._is_sending = True
            self.run_worker(self._send(route))

    async def _send(self, route: str) -> None:
        self._read()
        try:
            await self._frame.link.command(route, body := self._body(), SAVE_S)
        except OnboardError as error:
            self._message.say(f"Not {'applied' if route.endswith('apply') else 'saved'}: {error}", 8, is_bad=True)
            if problems := self._refused(error):
                self.set_focus(self._lines[min(problems)].first)
        else:
            if route.endswith("apply") and self.app.screen is self:
                self.dismiss(True)
                return
            self._message.say(f"Saved as {body['draft']['name']}. It is not applied yet.", 8)
        self._is_sending = False

    def _body(self) -> dict[str, Any]:
        return self._sheet.body(self._frame.link.present()["tanks"])

    def _read(self) -> None:
        """Each cell also reports what it holds as it is first drawn, which is no change."""
        before = [dict(line.cells) for line in self._sheet.lines]
        for line in self._lines:
            line.read()
        if before != [line.cells for line in self._sheet.lines]:
            self._message.display = False
            self._judge_again()

    async def _judge(self) -> None:
        """One request at a time, always of the latest that was typed."""
        while True:
            self._changed.clear()
            try:
                result = await self._frame.link.client.command("departure/draft", self._body(), SAVE_S)
                if not self._changed.is_set():
                    self._show(result, {})
            except OnboardError as error:
                if not self._changed.is_set() and not self._refused(error):
                    self._message.say(str(error), _FOLLOW_GAUGES_S, is_bad=True)
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._changed.wait(), _FOLLOW_GAUGES_S)

    def _refused(self, error: OnboardError) -> dict[int, str]:
        """The last result goes, since it is no longer that of what is typed."""
        self._show(None, problems := self._sheet.blame(error) if isinstance(error, RefusedError) else {})
        return problems

    def _blank_if_stale(self) -> None:
        """The result of what was typed before must not pass for that of what is typed now."""
        if self._frame.link.state is None:
            self._show(None, {})
        elif self._result and time.monotonic() > self._unanswered_since_s + _PROMPT_S:
            for panel in self._results:
                panel.show({**self._result, "computing": True})

    def _show(self, result: State | None, problems: dict[int, str]) -> None:
        self._result, self._unanswered_since_s = result, math.inf
        for panel in self._results:
            panel.show(result)
        for number, line in enumerate(self._lines):
            line.show(result, problems.get(number))
        self.call_after_refresh(self._curve.show, result)  # The figures need not wait for it.
