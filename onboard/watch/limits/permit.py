"""The watched limits that belong to her permit, and so bear on the summary of a voyage."""

from collections.abc import Iterable

from config.limits import limits_of
from config.ship import Ship
from onboard.watch.limits.watched import PREFIX


class PermitLimits:
    def __init__(self, ship: Ship) -> None:
        self._names = {each.rule.id: each.rule.name.lower() for each in limits_of(ship) if each.rule.of_permit}
        self._noted: set[tuple[str, str]] = set()

    def begin(self) -> None:
        self._noted = set()

    def note(self, alert_ids: Iterable[str]) -> None:
        for parts in (each.split(".") for each in alert_ids if each.startswith(PREFIX)):
            if parts[1] in self._names:
                self._noted.add((self._names[parts[1]], parts[-1]))

    def said(self, ending: str) -> list[str]:
        """Of the alerts on this voyage whose ids end so."""
        return sorted(f"{name} {ending.replace('-', ' ')}" for name, last in self._noted if last == ending)
