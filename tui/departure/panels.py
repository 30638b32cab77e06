"""READY or NOT READY, and why: of the live loading, and of a draft."""

from collections import Counter
from collections.abc import Iterator

from rich.text import Text

from config import words
from tui import look
from tui.panel import Panel, Row, State


def verdict(check: State) -> Text:
    if check.get("computing"):
        return look.text(" ? NOT READY: computing ", f"{look.UNKNOWN} reverse")
    style = f"bold {look.GOOD}" if check["ready"] else look.BAD
    return look.text(" ✓ READY " if check["ready"] else " ✗ NOT READY ", f"{style} reverse")


def signature(check: State) -> Text:
    if not (signed := check["signature"]):
        return look.text("! Not signed", look.WARY)
    if signed["status"] == "void":
        return look.text(f"✗ Signature void: {signed['void_reason']}", look.BAD)
    said = f"Signed{' late' * bool(signed['late'])} by {signed['author']} at {signed['time'][11:16]} UTC"
    if not signed["ready"]:
        return look.text(f"! {said}, against NOT READY: {signed['reason']}", look.WARY)
    if signed["status"] == "sailed":
        return look.text(f"{said}, when she was READY", look.QUIET)
    return (
        look.text(f"✓ {said}", look.GOOD) if check["ready"] else look.text(f"! {said}, but no longer READY", look.WARY)
    )


def cautions(check: State) -> list[Text]:
    """What her rules ask for and the check leaves out. READY is never shown without them."""
    return [look.text(f"! {caution}", look.WARY) for caution in check["cautions"]]


def worst_first(items: list[State]) -> list[State]:
    return sorted(items, key=lambda item: (item["status"] == "pass", item["status"] != "fail"))


class ItemsPanel(Panel):
    TITLE = "Departure check"
    WRAP = True
    is_in_full = False

    @property
    def is_brief(self) -> bool:
        """On a low screen what has passed takes one line, so that every item is in sight."""
        return self.app.size.height < 34 and not self.is_in_full

    def summary(self, state: State) -> Text:
        """One long item can push the others out of sight."""
        counts = Counter(item["status"] for item in state["departure"]["items"])
        named = {"fail": "failed", "not-assessed": "not known", "pass": "passed"}
        return Text(" ").join(look.marked(each, f"{counts[each]} {named[each]}") for each in named if counts[each])

    def on_mount(self) -> None:
        self.border_subtitle = "Enter: more or less" * (self.app.size.height < 34)

    def rows(self, state: State) -> Iterator[Row]:
        is_wide = self.app.size.width >= 120
        for item in worst_first(state["departure"]["items"]):
            is_cited = item["clause"] and (item["status"] != "pass" or self.is_in_full) and not is_wide
            clause = f" ({item['clause']})" if is_cited else ""
            text = Text.assemble(look.text(item["text"]), look.text(clause, look.QUIET))
            text.no_wrap = item["status"] == "pass" and self.is_brief
            yield look.marked(item["status"], item["title"]), text, *[look.text(item["clause"], look.QUIET)] * is_wide


class DraughtsPanel(Panel):
    TITLE = "Draughts"
    STRETCH = 2

    def summary(self, state: State) -> Text:
        status = state["departure"]["draughts"]["status"]
        return look.marked({"agrees": "ok", "mismatch": "fail"}.get(status, status), status.replace("-", " "))

    def rows(self, state: State) -> Iterator[Row]:
        draughts = state["departure"]["draughts"]
        yield from _across(draughts) if self.app.size.height < 34 else self._down(draughts)

    def _down(self, draughts: State) -> Iterator[Row]:
        heads = ("", "By the loading", f"By the {draughts['source']}" if draughts["source"] else "Measured")
        yield tuple(look.text(head, look.QUIET) for head in heads)
        columns = [_floating(draughts[which] or {}) for which in ("computed", "measured")]
        for label, *figures in zip(("Aft", "Amidships", "Forward", "Trim", "List"), *columns, strict=True):
            cells = (look.text(f"{each:<20}", look.UNKNOWN * (each == words.UNKNOWN)) for each in figures)
            yield look.text(label, look.QUIET), *cells


def _across(draughts: State) -> Iterator[Row]:
    """For a low screen: two lines in all."""
    for label, which in (("Loading", "computed"), ((draughts["source"] or "measured").capitalize(), "measured")):
        aft, mid, fwd, trim, heel = (each.removesuffix(" m") for each in _floating(draughts[which] or {}))
        cells = [f"{aft} aft, {mid} mid, {fwd} fwd", trim, heel] if draughts[which] else [words.UNKNOWN, "", ""]
        yield look.text(label, look.QUIET), *(look.text(each, look.UNKNOWN * (words.UNKNOWN in each)) for each in cells)


def _floating(found: State) -> list[str]:
    draughts = [words.amount(found.get(f"draught_{place}_m"), "m", 2) for place in ("aft", "mid", "fwd")]
    return [*draughts, words.trim(found.get("trim_m")), words.heel(found.get("heel_deg"))]


class DraftFigures(Panel, can_focus=False):
    TITLE = "Stability"

    def summary(self, state: State) -> Text:
        return look.badge("computing" if state.get("computing") else state["stability"]["verdict"])

    def rows(self, state: State) -> Iterator[Row]:
        stability, persons = state["stability"], state["persons"]
        _, mid, _, trim, heel = _floating(stability)
        figures = {
            "Weight": words.amount(stability["displacement_t"], "t"),
            "GM": words.amount(stability["gm_m"], "m", 2),
            "Draught": mid,
            "Trim": trim,
            "List": heel,
            "Persons": "not counted" if persons["total"] is None else str(persons["total"]),
        }
        for label, value in figures.items():
            yield look.text(label, look.QUIET), look.text("…" if state.get("computing") else value)


class DraftChecks(Panel, can_focus=False):
    TITLE = "Would be"

    def summary(self, state: State) -> Text:
        return look.badge("computing") if state.get("computing") else verdict(state)

    def rows(self, state: State) -> Iterator[Row]:
        if state.get("computing"):
            return
        yield from ((caution,) for caution in cautions(state) if state["ready"])
        for item in worst_first(state["items"]):
            why = look.text("" if item["status"] == "pass" else f" {item['text']}")
            yield (Text.assemble(look.marked(item["status"], item["title"]), why),)
