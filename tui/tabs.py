"""The line of pages, each with its key."""

from collections.abc import Sequence

from rich.style import Style
from rich.text import Text
from textual.widget import Widget

from tui import look
from tui.page import Page

KEYS = "1234567890-"
"""Along the top row of the keyboard."""


class Tabs(Widget):
    def __init__(self, pages: Sequence[Page]) -> None:
        super().__init__()
        self._pages, self.front = pages, pages[0]
        self.auto_links = False

    def render(self) -> Text:
        """The roomiest form that fits, so that no page drops off the end."""
        titles, shorts = [page.TITLE for page in self._pages], [page.SHORT or page.TITLE for page in self._pages]
        forms = [(titles, " ", 2), (titles, " ", 1), (titles, " ", 0), (shorts, " ", 0)]
        forms += [([name[:letters] for name in shorts], "", 0) for letters in range(7, -1, -1)]
        lines = (self._line(*form) for form in forms)
        return next((line for line in lines if line.cell_len <= self.size.width), Text())

    def _line(self, names: Sequence[str], after_key: str, gap: int) -> Text:
        """The brackets around the page in front stand where spaces would, so that nothing moves."""
        front = self._pages.index(self.front)
        line = Text(no_wrap=True)
        for number, name in enumerate(names):
            tab = Text.assemble((KEYS[number], f"bold {look.DRAWN}"), after_key, (name, look.QUIET))
            if number == front:
                tab = Text(f"[{tab.plain}]", "bold")
            elif gap or number != front + 1:
                line.append(" ")
            tab.stylize(Style(meta={"@click": f"app.page({number})"}))
            line.append_text(tab).append(" " * (gap - (number == front)))
        return line
