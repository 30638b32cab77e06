"""What a stability document says of her rule sets, in the same words on the terminal and on paper.

A document in an old logbook entry may lack the keys that are read with `get`.
"""

from collections.abc import Mapping
from typing import Any

from config import words

NOT_GIVEN = "not given"
OVERRIDDEN = "*"
"""Marks a limit that is from her certificate."""


def editions(document: Mapping[str, Any]) -> list[str]:
    """Each text once, after the sets that are taken from it."""
    by_edition: dict[str, list[str]] = {}
    for name, edition in document["editions"].items():
        if name != "ship":
            by_edition.setdefault(edition, []).append(name)
    return [f"{', '.join(names)}: {edition}" for edition, names in by_edition.items()]


def circumstances(document: Mapping[str, Any]) -> str:
    """One that her file does not begin with, and that nobody has entered, is left out."""
    said = (each for each in document.get("circumstances", {}).values() if each["text"] != NOT_GIVEN)
    return "; ".join(f"{each['title']}: {each['text']}" for each in said)


def circumstance(each: Mapping[str, Any]) -> str:
    """One of the state's, with whose word it is."""
    basis = {"officer": ", by an officer", "signal": ", by her sensors", "ship-file": ", by the ship file"}
    return f"{each['title']}: {each['text']}{basis.get(each['basis'], '')}"


def overrides(document: Mapping[str, Any]) -> list[str]:
    return [
        f"{each['title']} ({each['rule_set']}) is held to {words.amount(each['limit'], each['unit'])}{OVERRIDDEN} by "
        f"her certificate, in place of the rule's {words.amount(each['rule_limit'], each['unit'])}."
        for each in document["criteria"]
        if each.get("overridden")
    ]
