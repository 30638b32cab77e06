"""Where a flooding ends, real or supposed: her figures, her curve, how she lies and which doors to shut."""

from collections.abc import Iterator

from rich.text import Text

from config import words
from tui import look
from tui.curve import CurvePanel
from tui.panel import Panel, Row, State
from tui.sketch import Sketch

EXERCISE = f"bold {look.WARY} reverse"


def outlook_of(state: State) -> State | None:
    """A real flooding ends an exercise, so there is never both."""
    flooding = state["flooding"]
    found: State | None = flooding["outlook"] or (flooding["exercise"] or {}).get("outlook")
    return found


def exercise_tag(state: State) -> Text:
    return look.text(" EXERCISE ", EXERCISE) if state["flooding"]["exercise"] else Text()


def _final(state: State | None) -> State | None:
    """The state with the flooded ship in the place of the intact one."""
    final = state and (outlook_of(state) or {}).get("final")
    return {**state, "stability": final} if state and final else None


def _height(height_m: float | None) -> Text:
    if height_m is None:
        return look.text(words.UNKNOWN, look.UNKNOWN)
    said = f"{words.amount(abs(height_m), 'm', 2)} {'above' if height_m >= 0 else 'UNDER'} water"
    return look.text(said, look.BAD * (height_m < 0))


class FinalState(Panel):
    TITLE = "Final state"
    WRAP = True

    def summary(self, state: State) -> Text:
        found = outlook_of(state)
        return Text.assemble(look.badge(found["verdict"]), " ", exercise_tag(state)) if found else Text()

    def rows(self, state: State) -> Iterator[Row]:
        if (found := outlook_of(state)) is None:
            return
        if found["reason"]:
            yield (look.text(found["reason"], look.tone(found["verdict"])),)
        if not (final := found["final"]) or final["heel_deg"] is None:
            return
        opening = look.text("none is described", look.UNKNOWN)
        if nearest := final["nearest_opening"]:
            opening = Text.assemble(look.text(f"{nearest['name'] or nearest['id']} "), _height(nearest["height_m"]))
        figures = {
            "List": look.text(words.heel(final["heel_deg"])),
            "Trim": look.text(words.trim(final["trim_m"])),
            "Deck edge": _height(final["freeboard_m"]),
            "Opening": opening,
            "GM": look.text(words.amount(final["gm_m"], "m", 2)),
            "Flooded": look.text(f"{words.amount(final['floodwater_t'], 't', 0)} in {', '.join(final['flooded'])}"),
        }
        yield from ((look.text(label, look.QUIET), figure) for label, figure in figures.items())


class ShutFirst(Panel):
    TITLE = "Shut first"
    WRAP = True

    def summary(self, state: State) -> Text:
        return exercise_tag(state)

    def rows(self, state: State) -> Iterator[Row]:
        if (found := outlook_of(state)) is None:
            return
        advice = found["final"]["shut_first"] if found["final"] else []
        for number, each in enumerate(advice, start=1):
            name = state["doors"][each["door"]]["name"]
            door = look.text(name if name == each["door"] else f"{name} ({each['door']})", "bold")
            dry = f" keeps the sea from {', '.join(each['keeps_dry'])}" if each["keeps_dry"] else ""
            lie = "" if each["heel_deg"] is None else f", {words.heel(each['heel_deg'])}"
            # What keeps the whole from being assessed keeps this too.
            verdict = found["verdict"] if found["verdict"] == "not-assessed" else each["verdict"]
            then = Text.assemble(door, look.text(f"{dry}. Then "), look.badge(verdict), look.text(lie))
            yield look.text(f"{number}", "bold"), then
        if others := [door for door in found["open_doors"] if all(door != each["door"] for each in advice)]:
            yield look.text("!", look.WARY), look.text(f"Not secured: {', '.join(others)}", look.WARY)
        elif not advice:
            yield (look.text("✓ Every opening is secured.", look.GOOD),)


class ResidualCurve(CurvePanel):
    TITLE = "Residual GZ in m, by heel"

    def show(self, state: State | None) -> None:
        super().show(_final(state))


class FloodedSketch(Sketch):
    TITLE = "How she would lie, exaggerated"

    def show(self, state: State | None) -> None:
        super().show(_final(state))
