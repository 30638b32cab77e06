"""Drills, checks, surveys, certificates and open defects, the most pressing first."""

from collections.abc import Mapping

from rich.text import Text
from textual.binding import Binding

from config import state_words
from tui import duty_forms, keys, look, panels
from tui.listing import Facts, Listing
from tui.panel import State


class DutiesPage(Listing):
    TITLE = "Duties"
    EMPTY = "None for her rule sets."
    HELP = "Open defects come first, then what is overdue or due. A date is the last day for it."
    BINDINGS = [  # noqa: RUF012
        Binding(
            "enter", "record", "Record chosen", priority=True, key_display="Enter", tooltip="Record the chosen one"
        ),
        *keys.shown("dn"),
    ]

    def show(self, state: State | None) -> None:
        self.picker.entitle(Text.assemble("Duties ", panels.duties_summary(state) if state else ""))
        super().show(state)

    def things(self, state: State) -> Mapping[str, State]:
        return {
            **{f"defect {each['id']}": each for each in state["defects"]},
            **{f"{each['id']}/{each['person']}": each for each in state_words.soonest_first(state["duties"])},
        }

    def line(self, thing: State) -> Text:
        if "opened" in thing:
            return Text.assemble(look.text(f"{'! DEFECT':<25}", look.WARY), look.text(f"{thing['id']} {thing['text']}"))
        word = "confirm" if thing["offered"] else "no-interval" if thing["lacks_interval"] else thing["status"]
        due = look.text(f"{thing['due'] or '':<10}", look.QUIET)
        return Text(" ").join([look.padded(look.badge(word), 13), due, look.text(state_words.duty_title(thing))])

    def facts(self, thing: State) -> Facts:
        if "opened" in thing:
            yield from (("Defect", thing["text"]), ("Found", f"{thing['opened'][:10]}, in {thing['duty']}"))
            return
        yield "Duty", f"{state_words.duty_title(thing)}: {thing['schedule']}"
        yield "Last done", thing["last_done"] or "no record"
        yield (
            "Due",
            thing["due"] and thing["due"] + (f", and open from {opens}" if (opens := thing["window_opens"]) else ""),
        )
        yield from (("Target", thing["target"]), ("Note", thing["note"]), ("Clause", thing["clause"]))
        yield "Edition", thing.get("edition")
        yield from (("" if at else "Checklist", f"· {item}") for at, item in enumerate(thing["checklist"] or ()))

    def action_record(self) -> None:
        if chosen := self.chosen:
            form = duty_forms.closing if "opened" in chosen else duty_forms.outcome
            self.frame.open_form(lambda state: form(state, chosen))
