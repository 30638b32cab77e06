"""The two lines that stay above everything: the ship, her mode and the time; and the top alert."""

from datetime import UTC, datetime
from typing import cast

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.strip import Strip
from textual.widget import Widget

from config import state_words, words
from tui import look, table
from tui.page import Frame
from tui.panel import Row, State, painted

_LEAST_OF_NAME = 12


class _Line(Widget):
    """Its first cell takes what the others leave."""

    _cells: tuple[table.Cell, ...] = ()

    def show(self, row: Row) -> None:
        if (cells := tuple(map(table.frozen, row))) != self._cells:
            self._cells = cells
            self.refresh()

    def render_line(self, y: int) -> Strip:
        return painted(self, table.lines([self._cells], self.size.width, 0, False), y)


class Masthead(Vertical):
    def __init__(self) -> None:
        super().__init__()
        self._heading, self._banner = _Line(id="heading"), _Line(id="banner")
        self._style = ""
        self._ship = "onboard"

    def compose(self) -> ComposeResult:
        yield self._heading
        yield self._banner

    def on_mount(self) -> None:
        """A form's own masthead must not open blank."""
        link = cast(Frame, self.app).link
        self.show(link.state, link.trouble, True)

    def show(self, state: State | None, trouble: str | None, lit: bool) -> None:
        """`lit` is the phase of the flashing."""
        if state:
            self._ship = state["ship"]
        self._heading.show(_heading(state, self.app.size.width) if state else _heading_alone(self._ship))
        style, banner = _banner(state, trouble, lit)
        self._banner.show((look.text(banner), look.text(_tally(state) if state else "")))
        if style != self._style:
            self._style = style
            self._banner.set_classes(style)


def _heading_alone(ship: str) -> tuple[Text, Text, Text]:
    return look.text(ship, "bold"), look.text("? mode unknown ", look.UNKNOWN), look.text(f"{datetime.now(UTC):%X} UTC")


def _heading(state: State, width: int) -> tuple[Text, Text, Text]:
    """A long name gives way to what stands after it."""
    is_wide, remarks = width >= 120, Text()
    if (origin := state["logbook"]["origin"]) != "real":
        remarks.append_text(look.text(f"  {origin.upper()}", look.UNKNOWN))
    if lost := [name for name, source in state["sources"].items() if source["status"] == "lost"]:
        remarks.append_text(look.text(f"  ✗ lost: {', '.join(lost)}", look.BAD))
    utc, local = words.moment(state["time"])[0 if is_wide else 11 :], state["ship_time"]
    clocks = (
        f"{utc} UTC  ship{'’s time' * is_wide} {local['time'][11:16] if local else 'not set' if is_wide else '--:--'}"
    )
    name, mode = look.text(state["ship"], "bold"), f"{state_words.mode(state)} "
    name.truncate(max(width - 4 - len(mode + clocks) - remarks.cell_len, _LEAST_OF_NAME), overflow="ellipsis")
    return Text.assemble(name, remarks), look.text(mode, "bold"), look.text(clocks)


def _banner(state: State | None, trouble: str | None, lit: bool) -> tuple[str, str]:
    if state is None:
        return ("alarm" if lit else "alarm dark", f"No connection. {trouble}") if trouble else ("", "Connecting")
    if not state["alerts"]:
        return "", "No alerts"
    alert = state["alerts"][0]
    standing = state_words.alert_standing(alert)
    style = f"{alert['priority']} dark" if alert["unanswered"] and not lit else alert["priority"]
    remark = f" ({standing})" if standing in ("cleared", "flapping") else ""
    return style, f"{alert['priority'].upper()}{remark}: {alert['text']}"


def _tally(state: State) -> str:
    """What the one line cannot show: the other alerts, and for how long the bridge is silenced."""
    more, silenced_s = len(state_words.folded(state["alerts"])) - 1, state["sound"]["silenced_s"]
    silenced = f"silent {silenced_s} s" if silenced_s and not state["sound"]["priority"] else ""
    return ", ".join(filter(None, [f"+{more}" if more > 0 else "", silenced]))
