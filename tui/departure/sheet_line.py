"""One line of the loading on the screen: its cells, what they come to, and what is wrong with them."""

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widgets import Input, Label, Static

from config import words
from tui import look, tanks
from tui.box import Box
from tui.departure.sheet import TANKS, VOYAGE, Line
from tui.panel import State


class SheetLine(Vertical):
    def __init__(self, line: Line, label_width: int) -> None:
        super().__init__()
        self.line, self._label = line, look.shortened(line.label, label_width - 1)
        self.boxes = {
            column: Box(words.plain(text), placeholder=line.hints.get(column, ""), compact=True)
            for column, text in line.cells.items()
        }
        for box in self.boxes.values():
            box.set_class(line.section == VOYAGE, "long")
        self._remark, self._problem = Static(classes="remark"), Static(classes="problem")
        self._said: object = None

    @property
    def first(self) -> Input:
        return next(iter(self.boxes.values()))

    def compose(self) -> ComposeResult:
        with Horizontal():
            yield Label(look.text(self._label))
            yield from self.boxes.values()
            if self.line.section != VOYAGE:
                yield self._remark
        yield self._problem

    def read(self) -> None:
        cells, now = self.line.cells, {column: box.value.strip() for column, box in self.boxes.items()}
        if now.get("count") != cells.get("count") and now["mass_t"] == self.line.mass_for(cells["count"]):
            mass = self.boxes["mass_t"]
            if (following := self.line.mass_for(now["count"])) != now["mass_t"]:
                now["mass_t"] = mass.value = following
                mass.select_all()
        cells.update(now)

    def show(self, result: State | None, problem: str | None) -> None:
        remark = self._comes_to(result) if result else Text()
        if (said := (remark, problem)) != self._said:
            self._said = said
            self._remark.update(Text.assemble(remark), layout=False)
            if problem or self._problem.display:
                self._problem.update(Text.assemble(look.text(f"✗ {problem}", look.BAD)))
                self._problem.display = bool(problem)

    def _comes_to(self, result: State) -> Text:
        item = self.line.row.get("item", "")
        if self.line.section == TANKS and (tank := result["tanks"].get(item)):
            if tank["source"] in ("unknown", "held") or tank["needs_sounding"]:
                return tanks.origin(tank)
            is_by_hand = tank["source"] == "hand"
            return look.text(tanks.level(tank) + " ! hand" * is_by_hand, look.WARY if is_by_hand else look.QUIET)
        mass_t = result["places"].get(item, {}).get("mass_t")
        return look.text("" if mass_t is None else words.amount(mass_t, "t"), look.QUIET)
