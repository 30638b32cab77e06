"""What a page is made of: a table, a drawing and a list to pick from. Each blanks when there is no state."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any, ClassVar

from rich.text import Text
from textual.geometry import Region, Size
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widget import Widget
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from tui import look, table

State = Mapping[str, Any]
Row = tuple[Text, ...]

NO_DATA = look.text("? no data", look.UNKNOWN)


class Panel(ScrollView, can_focus=True):
    """Draws again only when its rows change."""

    TITLE: ClassVar[str]
    STRETCH: ClassVar[int] = 1
    WRAP: ClassVar[bool] = False
    MADE_FROM: ClassVar[tuple[str, ...]] = ()
    """For one whose rows are many: the only keys of the state that it reads."""

    def __init__(self) -> None:
        super().__init__()
        self.border_title = self.TITLE
        self._rows: list[tuple[table.Cell, ...]] = []
        self._lines: list[Strip] = []
        self._titled: object = None
        self._made_from: object = None

    def rows(self, state: State) -> Iterator[Row]:
        """A row of one cell spans the panel, above the others."""
        raise NotImplementedError

    def summary(self, state: State) -> Text:
        """For the border, where it shows however far the panel is scrolled."""
        return Text()

    def show(self, state: State | None) -> None:
        if self.MADE_FROM:
            state = state and {key: state[key] for key in self.MADE_FROM}  # To read any other would show it stale.
            if (made_from := (self.app.theme, state)) == self._made_from:
                return
            self._made_from = made_from
        rows = [tuple(map(table.frozen, row)) for row in (self.rows(state) if state else [(NO_DATA,)])]
        summary = self.summary(state) if state else Text()
        if (titled := (self.app.theme, table.frozen(summary))) != self._titled:
            self._titled = titled
            self.border_title = Text.assemble(self.TITLE, " " if summary else "", summary)
        if rows != self._rows:
            self._rows = rows
            self.on_resize()

    def on_show(self) -> None:
        self.on_resize()

    def watch_show_vertical_scrollbar(self) -> None:
        self.call_after_refresh(self.on_resize)

    def on_resize(self) -> None:
        width, height = self.content_size
        if width < 2:
            self._lines = []
            return
        before, self._lines = self._lines, table.lines(self._rows, width, self.STRETCH, self.WRAP)
        if len(self._lines) > height or self.show_vertical_scrollbar:  # The scroll bar takes a column.
            self._lines = table.lines(self._rows, width - 1, self.STRETCH, self.WRAP)
        self.virtual_size = Size(width - 1, max(len(self._lines), height))  # Each new size lays out the whole page.
        _repaint(self, before, self._lines)

    def render_line(self, y: int) -> Strip:
        return painted(self, self._lines, y + self.scroll_offset.y)


class Figure(Widget):
    """Drawn to fit, and again only when its size or what it is drawn from changes."""

    TITLE: ClassVar[str] = ""

    def __init__(self) -> None:
        super().__init__()
        self.border_title = self.TITLE
        self._state: State | None = None
        self._drawn: object = None
        self._lines: list[Strip] = []

    def inputs(self, state: State) -> object:
        raise NotImplementedError

    def draw(self, state: State, width: int, height: int) -> Text:
        raise NotImplementedError

    def on_show(self) -> None:
        self.show(self._state)

    def on_resize(self) -> None:
        self.show(self._state)

    def show(self, state: State | None) -> None:
        self._state, (width, height) = state, self.content_size
        if state and (width < 12 or height < 3):
            return
        if (drawing := (self.app.theme, width, height, state and (self.inputs(state),))) != self._drawn:
            self._drawn = drawing
            before, self._lines = self._lines, table.drawn(self.draw(state, width, height) if state else NO_DATA)
            _repaint(self, before, self._lines)

    def render_line(self, y: int) -> Strip:
        return painted(self, self._lines, y)


class Picker(OptionList):
    """The choice stays on the same thing when the list changes under it."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.border_title = title
        self._titled: object = None
        self._listed: object = None
        self._prompts: dict[str, table.Cell] = {}

    @property
    def chosen(self) -> str | None:
        return self.highlighted_option.id if self.highlighted_option else None

    def entitle(self, title: Text) -> None:
        """A title that is set anew has the whole list painted again."""
        if (titled := (self.app.theme, table.frozen(title))) != self._titled:
            self._titled, self.border_title = titled, title

    def offer(self, lines: Mapping[str, Text] | None, otherwise: str) -> None:
        listed = (self.app.theme, otherwise, None if lines is None else list(lines))
        before, self._prompts = self._prompts, {key: table.frozen(line) for key, line in (lines or {}).items()}
        if listed != self._listed:
            self._listed = listed
            self._list(lines, otherwise)
            return
        for key, line in (lines or {}).items():  # A figure that moves must not scroll the list back.
            if self._prompts[key] != before[key]:
                self.replace_option_prompt(key, line)

    def _list(self, lines: Mapping[str, Text] | None, otherwise: str) -> None:
        chosen = self.chosen
        if not lines:
            empty = NO_DATA if lines is None else look.text(otherwise, look.QUIET)
            self.set_options([Option(Text.assemble(empty), disabled=True)])
            return
        self.set_options(Option(line, key) for key, line in lines.items())
        self.highlighted = list(lines).index(chosen) if chosen and chosen in lines else 0


def painted(widget: Widget, lines: Sequence[Strip], number: int) -> Strip:
    line = lines[number] if number < len(lines) else Strip([])
    return line.adjust_cell_length(widget.size.width).apply_style(widget.visual_style.rich_style)


def _repaint(widget: Widget, before: Sequence[Strip], lines: Sequence[Strip]) -> None:
    """Only the lines that differ: painting is most of what an idle terminal does."""
    (width, height), top = widget.size, widget.scroll_offset.y
    changed = [at - top for at, (old, new) in enumerate(zip_longest(before, lines)) if old is not new and old != new]
    if regions := [Region(0, y, width, 1) for y in changed if 0 <= y < height]:
        widget.refresh(*regions)
