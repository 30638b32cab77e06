"""Her rule sets on the terminal: their editions, what her certificate overrides, and the circumstances she is in."""

from collections.abc import Iterator

from rich.text import Text

from config import rule_words, words
from config.errors import InputError
from tui import look
from tui.form import Fields, Form, Order, filled
from tui.panel import Row, State


def heading_rows(stability: State) -> Iterator[Row]:
    if said := rule_words.circumstances(stability):
        is_in_doubt = any(each["text"] == words.UNKNOWN for each in stability["circumstances"].values())
        yield (look.text(said, look.UNKNOWN if is_in_doubt else ""),)


def closing_rows(stability: State, columns: int) -> Iterator[Row]:
    """Under the criteria, in the column of their titles."""
    notes = [look.text(text, look.WARY) for text in rule_words.overrides(stability)]
    if len(editions := rule_words.editions(stability)) > 1:  # The border has room for one.
        notes += (look.text(text, look.QUIET) for text in editions)
    yield from ((Text(), note, *[Text()] * (columns - 2)) for note in notes)


def edition_line(stability: State) -> str:
    return ". ".join(rule_words.editions(stability))


def circumstance(state: State) -> Form:
    choices = {
        f"{name} {value}": f"{each['title']}: {value}{' (as now)' if value == each['value'] else ''}"
        for name, each in state["stability"]["circumstances"].items()
        for value in each["choices"]
    }
    if not choices:
        raise InputError("Her rule sets have no zone or other circumstance to enter")

    def order(choice: str, fields: Fields) -> list[Order]:
        name, value = choice.split(" ", 1)
        return [(f"stability/circumstances/{name}", {"value": value, **filled(fields, "author")})]

    notes = ["A change is logged, and voids a departure check that she has not yet sailed on."]
    return Form("Enter her zone or another circumstance", choices, {"author": "Your name (optional)"}, order, notes)
