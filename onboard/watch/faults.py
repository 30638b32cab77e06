"""The alerts about the service itself. The daemon enters each fault and its end, and they follow from those entries."""

from logbook.entry import Entry
from onboard.watch.round import Finding, Round

BEGAN, ENDED = "service.fault", "service.fault-ended"
CLAUSE = "A.686 3.9"


class Faults:
    def __init__(self) -> None:
        self.standing: dict[str, Finding] = {}

    def restore(self, entry: Entry) -> None:
        if entry.kind == BEGAN:
            self.standing[entry.subject] = Finding(entry.data["priority"], entry.text, CLAUSE)
        elif entry.kind == ENDED:
            self.standing.pop(entry.subject, None)

    def step(self, turn: Round) -> None:
        turn.findings.update({f"service.{subject}": finding for subject, finding in self.standing.items()})
