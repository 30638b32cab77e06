"""The rule cases for today's loading and doors, the water in her compartments, and her spaces in profile."""

from collections.abc import Iterator

from rich.text import Text

from config import words
from tui import look
from tui.canvas import Canvas
from tui.damage.outlook import exercise_tag, outlook_of
from tui.panel import Figure, Panel, Row, State

_MOST_NAMED = 6


def door_costs(state: State) -> Iterator[Row]:
    """What each open door costs. The doors page shows it too."""
    damage = state["damage"]
    for cost in damage["door_costs"]:
        if cost["lost"] is not None:
            is_lost = cost["lost"] or damage["verdict"] == "fail"
            yield (look.text(f"{'✗' if is_lost else '!'} {cost['text']}", look.BAD if is_lost else look.WARY),)
    unjudged = [cost["door"] for cost in damage["door_costs"] if cost["lost"] is None]
    if damage["required"] and (doors := unjudged if damage["doors_shut"] else damage["open_doors"]):
        how = "being computed" if damage["computing"] else "not assessed"
        said = f"? {words.few(doors, _MOST_NAMED)} not secured: the cost after damage is {how}"
        yield (look.text(said, look.UNKNOWN),)


class CasesPanel(Panel):
    TITLE = "Damage cases"

    def summary(self, state: State) -> Text:
        damage = state["damage"]
        count = f" {damage['failed']} of {damage['cases']} fail" if damage["cases"] else ""
        wary = look.text(f"  ! cautions below: {len(damage['cautions'])}" * bool(damage["cautions"]), look.WARY)
        return Text.assemble(look.badge(damage["verdict"]), count, wary) if damage["required"] else Text()

    def rows(self, state: State) -> Iterator[Row]:
        damage = state["damage"]
        if damage["required"] and damage["method"] == "booklet":
            yield (look.text("She has no cases of her own: she keeps to her limit curve."),)
        if (shut := damage["doors_shut"] or damage)["reason"]:
            yield (look.text(shut["reason"], look.tone(shut["verdict"]) if damage["required"] else look.QUIET),)
        yield from door_costs(state)
        if (arrival := damage["arrival"]) and arrival["verdict"] != damage["verdict"]:
            yield (look.marked(arrival["verdict"], f"On arrival: {arrival['reason'] or 'every case is survived.'}"),)
        for case in damage["worst"]:
            governing, figures = case["governing"], ""
            if governing["limit"] is not None:
                limit = words.bound(governing["bound"], governing["limit"], governing["unit"])
                figures = f"{words.amount(governing['actual'], governing['unit'])}, must be {limit}"
            why = governing["title"] if figures else governing["reason"] or governing["title"]
            mark = look.text(look.mark(case["verdict"]), look.tone(case["verdict"]))
            yield mark, look.text(case["id"].replace("+", " ")), look.text(why[:40], look.QUIET), look.text(figures)
        yield from ((look.text(f"! {caution}", look.WARY),) for caution in damage["cautions"])


class WaterPanel(Panel):
    TITLE = "Water"
    STRETCH = 2

    def summary(self, state: State) -> Text:
        if state["flooding"]["exercise"]:
            return look.text("as it really is")
        unwatched = _unwatched(state) if state["flooding"]["outlook"] else 0
        return look.text(f"? no sensor in {unwatched} more", look.UNKNOWN) if unwatched else Text()

    def rows(self, state: State) -> Iterator[Row]:
        followed = state["flooding"]["compartments"]
        unknown = [name for name, each in followed.items() if each["level_m"] is None]
        wet = {name: each for name, each in followed.items() if name not in unknown and each["mass_t"] != 0}
        if unknown:
            yield (look.text(f"? Level unknown: {', '.join(unknown)}", look.UNKNOWN),)
        for name, each in sorted(wet.items(), key=lambda pair: pair[1]["full_in_s"] or float("inf")):
            named = look.marked("alarm" if each["alarm"] else "caution", name)
            yield named, look.text(words.amount(each["level_m"], "m", 2)), look.text(_trend(each))
        if wet:
            return
        if state["plan"] and not state["plan"]["compartments"]:
            yield (look.text("The ship file lists no compartments.", look.QUIET),)
        if dry := [name for name in followed if name not in unknown]:
            yield (look.text(f"✓ Dry: {', '.join(dry)}", look.GOOD),)
        if unwatched := _unwatched(state):
            yield (look.text(f"No sensor in {unwatched} of {unwatched + len(followed)} compartments.", look.QUIET),)


def _unwatched(state: State) -> int:
    return len(state["plan"]["compartments"]) - len(state["flooding"]["compartments"]) if state["plan"] else 0


def _trend(compartment: State) -> str:
    rise, full_in_s = compartment["rise_m_min"], compartment["full_in_s"]
    if compartment["source"] == "hand":
        return f"by hand, {words.moment(compartment['sounded'])[5:16]} UTC"
    if full_in_s == 0:
        return "full"
    if not rise:
        return "rate not yet known" if rise is None else "steady"
    if full_in_s is None:
        return f"{'↑' if rise > 0 else '↓'}{abs(rise):.2f} m/min"
    left = f"{round(full_in_s / 3600)} h" if full_in_s > 7200 else f"{max(round(full_in_s / 60), 1)} min"
    return f"↑{rise:.2f}/min, full in {left}"


class SpacesPlan(Figure):
    TITLE = "Her spaces from the side, bow to the right"

    def inputs(self, state: State) -> object:
        return bool(state["plan"]), _standings(state), bool(state["flooding"]["exercise"])

    def draw(self, state: State, width: int, height: int) -> Text:
        if not (plan := state["plan"]) or not (spaces := plan["compartments"]):
            return Text.assemble(look.text("? no compartments are described", look.UNKNOWN))
        canvas, standings, rows = Canvas(width, height), _standings(state), height // 2
        heights = [z for each in spaces for z in each["box"][4:]]
        along = [x for each in spaces for x in each["box"][:2]]
        for top, side, sign in ((0, "port", 1), (rows, "starboard", -1)):
            canvas.view((0, top + 1, width, rows - 1), (min(along), max(along)), (min(heights), max(heights)))
            canvas.write(0, top, side, look.QUIET)
            own = [each for each in spaces if max(sign * y for y in each["box"][2:4]) > 0]
            # The outermost are seen from the side, and any that has water is drawn over them.
            own.sort(key=lambda each: (each["id"] not in standings, -max(sign * y for y in each["box"][2:4])))
            for each in reversed(own):
                x0, x1, _, _, z0, z1 = each["box"]
                style = standings.get(each["id"], ("", look.QUIET))[1]
                canvas.line([(x0, z0), (x1, z0), (x1, z1), (x0, z1), (x0, z0)], style)
            for each in own:
                x0, x1, _, _, z0, z1 = each["box"]
                sign_of, style = standings.get(each["id"], ("", ""))
                label, (column, row) = sign_of + each["id"], canvas.cell(((x0 + x1) / 2, (z0 + z1) / 2))
                canvas.write_near(column - len(label) // 2, row, label, style and f"{style} reverse", [0])
        legend = look.text("✗ open to the sea  ≈ floods from there  ? level unknown")
        self.border_subtitle = Text.assemble(exercise_tag(state), " ", legend)
        return canvas.text()


def _standings(state: State) -> dict[str, tuple[str, str]]:
    """The mark and style of each space that is not simply dry."""
    followed, found = state["flooding"]["compartments"], outlook_of(state) or {"breached": [], "final": None}
    return {
        **{name: ("?", look.UNKNOWN) for name, each in followed.items() if each["level_m"] is None},
        **{name: ("≈", look.WARY) for name, each in followed.items() if each["alarm"]},
        **dict.fromkeys(found["final"]["flooded"] if found["final"] else (), ("≈", look.WARY)),
        **dict.fromkeys(found["breached"], ("✗", look.BAD)),
    }
