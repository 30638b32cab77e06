"""A plan of the ship with each opening in its place, and the list of them."""

from collections.abc import Iterator

from rich.text import Text
from textual.app import ComposeResult

from config import state_words
from tui import keys, look, panels
from tui.canvas import Canvas
from tui.damage.panels import door_costs
from tui.page import Page
from tui.panel import Figure, Row, State


def _standing(door: State) -> str:
    return "leak" if door["leak"] else "fault" if door["fault"] and door["state"] == "secured" else door["state"]


class Plan(Figure):
    TITLE = "From above, bow to the right"

    def inputs(self, state: State) -> object:
        return bool(state["plan"]), {door_id: _standing(door) for door_id, door in state["doors"].items()}

    def draw(self, state: State, width: int, height: int) -> Text:
        if not (plan := state["plan"]):
            return Text.assemble(look.text("? her plan has not come yet", look.UNKNOWN))
        canvas, outline = Canvas(width, height), [(x, y) for x, y in plan["outline"]["plan"]]
        along, across = [x for x, _ in outline], [y for _, y in outline]
        canvas.view((2, 1, width - 4, height - 2), (min(along), max(along)), (min(across), max(across)))
        for x0, x1, y0, y1, *_ in (each["box"] for each in plan["compartments"]):
            if x1 < max(along) - 0.1 * plan["lpp_m"]:
                canvas.line([(x1, max(y0, min(across))), (x1, min(y1, max(across)))], look.QUIET)
                canvas.line([(x0, max(y0, min(across))), (x0, min(y1, max(across)))], look.QUIET)
        canvas.line([*outline, outline[0]], look.DRAWN)
        crowded, doors = 0, [(each, _standing(state["doors"][each["id"]])) for each in plan["doors"]]
        for door, standing in sorted(doors, key=lambda pair: panels.calm(state["doors"][pair[0]["id"]])):
            column, row = canvas.cell((door["point"][0], door["point"][1]))
            row, mark = min(max(row, 0), height - 1), look.mark(standing)
            labels = [f"{mark} {door['id']}{'' if standing == 'secured' else f' {standing.upper()}'}", mark]
            if width > 120 and len(doors) <= 12:
                labels.insert(0, f"{mark} {door['name']}: {standing}")
            is_minor = len(doors) > width // 4 and look.tone(standing) != look.BAD  # Room for the marks of all.
            labels = [mark] if is_minor else labels
            style = look.tone(standing) + " reverse" * (standing != "secured" and not is_minor)
            crowded += not any(canvas.write_near(column - len(each) // 2, row, each, style) for each in labels)
        canvas.write_near(2, 0, "port", look.QUIET, [0])
        canvas.write_near(2, height - 1, "starboard", look.QUIET, [0])
        notes = [f"{crowded} more in the list"] if crowded else []
        notes += ["places are approximate"] if any(door["placed"] != "given" for door, _ in doors) else []
        self.border_subtitle = "; ".join(notes)
        return canvas.text()


class OpeningsPanel(panels.DoorsPanel):
    MADE_FROM = ("doors", "damage")
    STRETCH = 2
    WRAP = True

    def cells(self, door_id: str, door: State) -> Row:
        said = f"? {door['fault']}" if door["fault"] else state_words.door_remark({**door, "leak": False})
        remark = look.text(said, look.WARY)
        return (
            look.badge(door["state"]),
            look.text(door_id, look.QUIET),
            Text.assemble(("LEAK " * bool(door["leak"]), look.BAD), look.text(door["name"]), " ", remark),
            look.text("no indicator" if door["confirmed_by_officer"] else door["kind"].replace("-", " "), look.QUIET),
            look.text(f"since {door['since'][11:16]}" if door["since"] else "", look.QUIET),
        )

    def rows(self, state: State) -> Iterator[Row]:
        yield from door_costs(state)
        for door in state["doors"].values():
            if given := door["authorised"]:
                yield (
                    look.text(f"! {door['name']} may stand open, by {given['author']}: {given['reason']}", look.WARY),
                )
        yield from super().rows(state)


class DoorsPage(Page):
    TITLE = "Doors"
    HELP = "Secured means closed and locked. An opening whose indicator cannot be read is unknown, not closed."
    BINDINGS = keys.shown("oumn")

    def compose(self) -> ComposeResult:
        yield from (Plan(), OpeningsPanel())
