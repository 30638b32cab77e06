"""A field to type in."""

from textual.events import Key
from textual.widgets import Input

_EDITS = {
    "backspace": "delete_left",
    "delete": "delete_right",
    "left": "cursor_left",
    "right": "cursor_right",
    "home": "home",
    "end": "end",
}


class Box(Input):
    """Textual's own takes a letter at once and Backspace later. A slow link sends keys in a burst, and `281`,
    Backspace, `0` would come to 281."""

    def on_mount(self) -> None:
        self.cursor_blink = False

    def on_key(self, event: Key) -> None:
        if edit := _EDITS.get(event.key):
            event.stop()
            getattr(self, f"action_{edit}")()
