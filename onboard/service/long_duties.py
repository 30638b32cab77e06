"""With a large crew the duties are most of the state, though they seldom change. Two ways not to send them all."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic_core import to_json

from onboard.watch.standing import WORST_FIRST

Listed = Sequence[Mapping[str, Any]]


class Tagger:
    """For a client that keeps what it was last sent."""

    def __init__(self) -> None:
        self._duties: Listed | None = None
        self._tag = ""

    def tagged(self, state: Mapping[str, Any], held_tag: str) -> dict[str, Any]:
        if state["duties"] is not self._duties:  # The watch makes a new list for each change.
            self._duties = state["duties"]
            self._tag = hashlib.sha256(to_json(self._duties)).hexdigest()[:32]
        sent = {**state, "duties_tag": self._tag}
        if held_tag == self._tag:
            del sent["duties"]
        return sent


def folded(duties: Listed) -> list[Mapping[str, Any]]:
    """Each duty once. One that is followed for each person stands as it does for the worst placed, and counts all."""
    by_id: dict[str, list[Mapping[str, Any]]] = defaultdict(list)
    for duty in duties:
        by_id[duty["id"]].append(duty)
    return [
        {
            **min(standings, key=lambda each: (WORST_FIRST.index(each["status"]), each["due"] or "")),
            "persons": dict(Counter(each["status"] for each in standings if each["person"])),
        }
        for standings in by_id.values()
    ]
