"""Her rule sets on the terminal: their editions, what her certificate overrides, and the circumstances she is in."""

from collections.abc import Iterator

from rich.text import Text

from config import rule_words, words
from tui import look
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
