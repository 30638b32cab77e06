"""The form that sets a circumstance: her zone, being in ice, and the like."""

from urllib.parse import quote

from config import rule_words
from config.errors import InputError
from tui import keys
from tui.form import Fields, Form, Order, filled
from tui.panel import State

KEY = keys.key("c", "circumstance", "Circumstance", "Set her zone, whether she is in ice, and the like")


def form(state: State, only: str | None = None) -> Form:
    known = {name: each for name, each in state.get("circumstances", {}).items() if only in (None, name)}
    choices = {
        f"{name} {value}": f"{each['title']}: {value}{' (as now)' if value == each['value'] else ''}"
        for name, each in known.items()
        for value in each["choices"]
    }
    if not choices:
        raise InputError("Her sensors decide that" if known else "None of her rules depends on a circumstance")

    def order(choice: str, fields: Fields) -> list[Order]:
        name, value = choice.split(" ", 1)
        return [(f"circumstances/{quote(name)}", {"value": value, **filled(fields, "author")})]

    notes = [f"{rule_words.circumstance(each)}." for each in known.values() if each["value"] not in each["choices"]]
    notes.append("A change is logged. One that her stability rests on voids a signed departure check.")
    return Form("Set a circumstance", choices, {"author": "Your name (optional)"}, order, notes)
