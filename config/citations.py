"""A barge is checked for much that the HSC Code asks, but not because it says so: she is cited only her own texts."""

from collections.abc import Iterable
from functools import cache

from config.rule_sets import named

PRACTICE = "Good practice"
"""In place of a clause, where none of her texts has one."""

_BORNE_BY = {"HSC": ("HSC",), "A.265": ("A.265",), "A.749": ("A.749", "HSC", "A.265")}
"""How a text's clauses begin, and the words in an edition that put her under it."""


def hers(clauses: str, rule_sets: Iterable[str]) -> str:
    """Those of `clauses`, parted by semicolons, that are of no text foreign to her sets. There may be none."""
    return _hers(clauses, tuple(rule_sets))


@cache
def _hers(clauses: str, rule_sets: tuple[str, ...]) -> str:
    editions = " ".join(each.edition for each in named(rule_sets))
    foreign = tuple(text for text, marks in _BORNE_BY.items() if not any(mark in editions for mark in marks))
    return "; ".join(clause for clause in clauses.split("; ") if not clause.startswith(foreign))
