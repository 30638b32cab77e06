"""The keys that work on every page. A page shows in its footer those that belong to it."""

from dataclasses import replace

from textual.binding import Binding, BindingType

from tui.tabs import KEYS


def key(letter: str, action: str, label: str, does: str, *, show: bool = True) -> Binding:
    return Binding(letter, action, label, show=show, tooltip=does)


_ELSEWHERE = (
    key("m", "app.form('mode')", "Mode", "Set harbour or sea mode"),
    key("o", "app.form('opening')", "Door", "Confirm an opening that has no indicator"),
    key("u", "app.authorise", "Allow", "The master authorises a watertight door to stand open (A.265)"),
    key("w", "app.form('weather')", "Sea", "Enter the wave height or the wind"),
    key("d", "app.duty", "Duty", "Record a drill, a survey or a defect put right"),
    key("b", "app.logbook", "Log", "Write a note; amend, sign or verify the logbook"),
    key("p", "app.pack", "Pack", "Write the inspection pack"),
    key("l", "app.form('loading')", "Load file", "Make a file the live loading, at once"),
    key("k", "app.form('sounding')", "Tank", "Enter a tank's level by hand, or go back to its gauge"),
    key("t", "app.form('alarm_test')", "Test", "Test the alarm on every terminal"),
    key("z", "app.form('ship_time')", "Time", "Set ship's time"),
)

EVERYWHERE: list[BindingType] = [
    key("a", "acknowledge", "Ack", "Acknowledge the alert on the second line; F2 does it over a form"),
    key("s", "silence", "Silence", "Silence every terminal for 30 s; F3 does it over a form"),
    *(replace(each, show=False) for each in _ELSEWHERE),
    key("n", "palette", "Light", "Choose the night, dusk or day palette", show=False),
    key("question_mark", "help", "Help", "This help"),
    key("q", "leave", "Quit", "Close this terminal; the watch goes on"),
    Binding("A", "acknowledge", show=False),  # Caps Lock must not leave an alarm sounding.
    Binding("S", "silence", show=False),
    # These also work over a form, where a letter would be typed.
    Binding("f2", "acknowledge", show=False, priority=True),
    Binding("f3", "silence", show=False, priority=True),
    Binding("ctrl+c", "quit", show=False, priority=True),
    *(Binding(each, f"page({number})", show=False) for number, each in enumerate(KEYS)),
]


def shown(letters: str) -> list[BindingType]:
    by_letter = {each.key: each for each in (*_ELSEWHERE, Binding("n", "app.palette", "Light"))}
    return [replace(by_letter[letter], tooltip="") for letter in letters]
