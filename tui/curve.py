"""The curve of righting levers, with the heeling levers that the criteria set against it."""

from string import ascii_uppercase

from rich.text import Text

from config import words
from tui import look
from tui.canvas import Canvas
from tui.panel import Figure, State

_MOST_DEG, _MARGIN = 60, 5


def heeling_levers(stability: State) -> dict[float, str]:
    """The letter of each, the greatest first."""
    levers_m = {round(each["heeling_lever_m"], 2) for each in stability["criteria"] if each["heeling_lever_m"]}
    return dict(zip(sorted(levers_m, reverse=True), ascii_uppercase, strict=False))


class CurvePanel(Figure):
    TITLE = "GZ in m, by heel"
    _keyed_in = ""

    def inputs(self, state: State) -> object:
        stability = state["stability"]
        levers_m = [round(point["gz_m"], 2) for points in stability["gz"].values() for point in points]
        return levers_m, heeling_levers(stability), words.amount(stability["flooding_angle_deg"], "deg", 0)

    def draw(self, state: State, width: int, height: int) -> Text:
        stability, canvas = state["stability"], Canvas(width, height)
        curves = {
            side: [(point["heel_deg"], point["gz_m"]) for point in points if point["heel_deg"] <= _MOST_DEG]
            for side, points in stability["gz"].items()
        }
        if not (levers_m := [gz_m for points in curves.values() for _, gz_m in points]):
            return Text.assemble(look.text("? no curve: her stability is not known", look.UNKNOWN))
        heeling = heeling_levers(stability)
        top_m = max(*levers_m, *heeling, 0.1)
        low_m = max(min(*levers_m, 0), -top_m / 2)
        canvas.view((_MARGIN, 0, width - _MARGIN, height - 1), (0, _MOST_DEG), (low_m, top_m))
        canvas.line([(0, top_m), (0, 0), (_MOST_DEG, 0)], look.QUIET)
        for gz_m in (0, top_m):
            canvas.write(0, canvas.cell((0, gz_m))[1], f"{gz_m:4.2f}", look.QUIET)
        for heel_deg in range(0, _MOST_DEG + 1, 10 if width > 50 else 20):
            canvas.write(canvas.cell((heel_deg, 0))[0], height - 1, f"{heel_deg}°", look.QUIET)
        for number, (lever_m, letter) in enumerate(heeling.items()):
            canvas.line([(0, lever_m), (_MOST_DEG, lever_m)], look.WARY, dashed=True)
            column, row = canvas.cell((_MOST_DEG * 0.3, lever_m))
            room = (width - column) // len(heeling)
            labels = (f"{letter} heeling {lever_m:.2f}", f"{letter} {lever_m:.2f}")
            canvas.write(
                column + room * number, row, next((each for each in labels if len(each) <= room), letter), look.WARY
            )
        if (flooding_deg := stability["flooding_angle_deg"]) is not None and flooding_deg <= _MOST_DEG:
            canvas.line([(flooding_deg, 0), (flooding_deg, top_m)], look.BAD)
            canvas.write_near(canvas.cell((flooding_deg, 0))[0] + 1, 2, f"floods {flooding_deg:.0f}°", look.BAD)
        canvas.line(curves.get("port", []), "", dashed=True)
        canvas.line(curves.get("starboard", []), look.DRAWN)
        if self._keyed_in != self.app.theme:  # A new subtitle has the whole panel painted again.
            self._keyed_in = self.app.theme
            self.border_subtitle = Text.assemble(("⠒⠒ starboard", look.DRAWN), "  ⠒ ⠒ port")
        return canvas.text()
