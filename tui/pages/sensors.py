"""Each source and each signal, with its quality. Those in trouble come first."""

from collections.abc import Iterator

from rich.text import Text
from textual.app import ComposeResult

from config import words
from tui import keys, look
from tui.page import Page
from tui.panel import Panel, Row, State

_MOST_SIGNALS = 300
_SIDED = {"attitude.heel": words.heel}


class SignalsPanel(Panel):
    TITLE = "Signals"
    STRETCH = 5

    def summary(self, state: State) -> Text:
        count = len(state["signals"])
        if poor := sum(each["quality"] != "good" for each in state["signals"].values()):
            return look.text(f"? {poor} of {count} not good", look.UNKNOWN)
        return look.text(f"✓ all {count} good" if count else "none wired", look.GOOD if count else look.QUIET)

    def rows(self, state: State) -> Iterator[Row]:
        signals = sorted(state["signals"].items(), key=lambda pair: (pair[1]["quality"] == "good", pair[0]))
        if not signals:
            yield (look.text("The ship file wires no sensor. All is entered by hand.", look.QUIET),)
        if (more := len(signals) - _MOST_SIGNALS) > 0:
            yield (look.text(f"{more} more are not shown; `onboard status --json` has them all.", look.QUIET),)
        for name, signal in signals[:_MOST_SIGNALS]:
            age_s = signal["age_s"]
            yield (
                look.badge(signal["quality"]),
                look.text(name),
                look.padded(_value(name, signal), 18),
                look.text("never" if age_s is None else "now" if age_s < 2 else f"{age_s:.0f} s ago", look.QUIET),
                look.text(signal["source"] or "", look.QUIET),
                look.text(signal["fault"] or "", look.WARY),
            )


def _value(name: str, signal: State) -> Text:
    if (value := signal["value"]) is None:
        return look.text(words.UNKNOWN, look.UNKNOWN)
    if isinstance(value, bool):
        return Text("yes" if value else "no")
    if not isinstance(value, int | float):
        return look.text(str(value))
    if name in ("nav.lat", "nav.lon"):
        return Text(f"{abs(value):.4f}° {('NS' if name == 'nav.lat' else 'EW')[value < 0]}")
    return look.text(_SIDED[name](value) if name in _SIDED else words.amount(value, signal["unit"]))


class SourcesPanel(Panel):
    TITLE = "Sources"
    STRETCH = 3
    WRAP = True

    def rows(self, state: State) -> Iterator[Row]:
        for name, source in sorted(state["sources"].items(), key=lambda pair: pair[1]["status"] == "ok"):
            counts = look.text(f"{source['dropped']} dropped, {source['garbled']} garbled", look.QUIET)
            yield look.badge(source["status"]), look.text(name), counts, look.text(source["error"] or "", look.WARY)
        if recording := state.get("recording"):
            status = look.badge("failed") if recording["status"] == "failed" else Text()
            yield (
                status,
                Text("recording"),
                look.text(recording["status"], look.QUIET),
                look.text(recording["error"] or "", look.WARY),
            )


class SensorsPage(Page):
    TITLE = "Sensors"
    HELP = "Only a good signal has a value. Stale is too old, bad is implausible, and missing was never heard."
    BINDINGS = keys.shown("kzn")

    def compose(self) -> ComposeResult:
        yield from (SignalsPanel(), SourcesPanel())
