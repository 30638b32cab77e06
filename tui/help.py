"""Help on `?`, made from the keys themselves so that it cannot fall behind them."""

from collections.abc import Iterable, Iterator
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Static

from tui import look
from tui.masthead import Masthead
from tui.page import Page
from tui.panel import Row

_MOVING = (
    ("1 2 3 …", "Turn to a page: its key stands before its name on the third line"),
    ("Tab ↑ ↓", "Move between panels, and scroll or choose in one"),
    ("Marks", "✓ good   ✗ bad   ! needs attention   ? not known, which is never good"),
)


class Help(ModalScreen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,question_mark,q", "dismiss"),
        Binding("a", "app.acknowledge"),
        Binding("s", "app.silence"),
    ]
    AUTO_FOCUS = "#help"

    def __init__(self, page: Page) -> None:
        super().__init__()
        self._page = page

    def compose(self) -> ComposeResult:
        yield Masthead()
        with VerticalScroll(id="help") as box:
            box.border_title, box.border_subtitle = (
                f"Help: {self._page.TITLE}",
                "↑ ↓ scroll · [@click=screen.dismiss]Esc back[/]",
            )
            yield Static(look.text(self._page.HELP))
            yield Static(look.columns(self._keys(self._page.BINDINGS), 2, stretch=1, wrap=True))
            yield Static("On every page", classes="heading")
            moving = [(look.text(key, look.DRAWN), look.text(does)) for key, does in _MOVING]
            yield Static(look.columns([*moving, *self._keys(self.app.BINDINGS)], 2, stretch=1, wrap=True))

    def _keys(self, bindings: Iterable[BindingType]) -> Iterator[Row]:
        for each in bindings:
            if isinstance(each, Binding) and each.tooltip:
                yield look.text(f"{self.app.get_key_display(each):<7}", look.DRAWN), look.text(each.tooltip)
