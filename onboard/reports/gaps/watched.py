"""The watched limits of a period: which were in force, when they were exceeded, and when they could not be judged."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from config import limit_words
from config.ship import Ship
from logbook.entry import Entry
from onboard.reports.gaps.gap import Gap, Gaps, counted, number, ranked
from onboard.reports.gaps.limits import lasting
from onboard.reports.gaps.period import Period
from onboard.watch.circumstances import KIND as CIRCUMSTANCE
from onboard.watch.limits.limits import LISTED, LOST
from onboard.watch.limits.watched import EXCEEDED, PREFIX, listed

_WORDS = ("id", "name", "place", "unit", "applies", "rule_set", "edition", "clause", "reason", "exempt")


@dataclass(frozen=True)
class Listing:
    entry: Entry | None
    """None where no limit was ever measured, and the list is from the ship file."""
    limits: list[dict[str, Any]]


class WatchedLimits:
    def __init__(self, period: Period) -> None:
        self._period = period
        self._standing: dict[str, Entry] = {}
        self._exceeded: dict[str, list[Gap]] = {}
        self._unseen: dict[str, list[Gap]] = {}
        self._lost: Entry | None = None
        """Of the limits that are lost with their source, and so have no alert on record."""
        self._circumstances: dict[str, list[Entry]] = {}
        self.listings: list[Listing] = []

    @property
    def circumstances(self) -> list[Entry]:
        """How each stood when the period began, and every change in it."""
        return sorted((each for entries in self._circumstances.values() for each in entries), key=lambda e: e.seq)

    def take(self, entry: Entry) -> None:
        inside = entry.seq in self._period.span
        if entry.kind == LISTED:
            rows = entry.facts.get("limits")
            limits = [_legible(each) for each in rows if isinstance(each, Mapping)] if isinstance(rows, list) else []
            self.listings = [*(self.listings if inside else ()), Listing(entry, limits)]
        elif entry.kind == LOST:
            if inside:
                self._note_lost(entry)
            self._lost = entry
        elif entry.kind == CIRCUMSTANCE:
            earlier = self._circumstances.get(entry.subject, []) if inside else []
            self._circumstances[entry.subject] = [*earlier, entry]
        elif not entry.subject.startswith(PREFIX):
            return
        elif entry.kind in ("alert.raised", "alert.returned"):
            self._standing.setdefault(entry.subject, entry)
        elif entry.kind == "alert.cleared" and (raised := self._standing.pop(entry.subject, None)) and inside:
            self._note(raised, entry)

    def finish(self, ship: Ship | str, exceedances: Gaps) -> tuple[Gaps, list[Gaps]]:
        """The exceedances with these among them; and, if there were any, the times when a limit was not assessed."""
        for raised in self._standing.values():
            self._note(raised, None)
        self._note_lost(None)
        if not self.listings and not isinstance(ship, str) and (limits := listed(ship, ())):
            unmeasured = [
                each if each["exempt"] else each | {"reason": "no measurement is on record"} for each in limits
            ]
            self.listings = [Listing(None, [each | {"watched": False} for each in unmeasured])]
        unseen = list(dict.fromkeys(gap for gaps in self._unseen.values() for gap in gaps))
        found = [*exceedances.found, *(gap for gaps in self._exceeded.values() for gap in gaps)]
        lack = f"a watched limit could not be judged {counted(len(unseen), 'time')}" if unseen else None
        joined = ranked(exceedances.title, found, "; ".join(filter(None, (exceedances.not_assessed, lack))) or None)
        last = self.listings[-1].limits if self.listings else []
        if idle := sum(not (each["watched"] or each["exempt"]) for each in last):
            joined = replace(joined, remark=f"{counted(idle, 'limit')} unmeasured")
        return joined, [ranked("Watched limits not assessed", unseen)] if unseen else []

    def counts(self, limit: Mapping[str, Any]) -> tuple[int, int]:
        """How often it was exceeded in the period, and how often not assessed."""
        return len(self._exceeded.get(limit["id"], ())), len(self._unseen.get(limit["id"], ()))

    def _note(self, raised: Entry, cleared: Entry | None) -> None:
        limit_id, _, what = raised.subject.removeprefix(PREFIX).rpartition(".")
        gap = lasting(raised, cleared, self._period)
        priority = raised.facts.get("priority")
        badness = (priority != "caution", 2 if priority == "emergency" else 1, gap.badness[-1])
        gap = replace(gap, text=f"{gap.text} [{raised.facts.get('clause')}]", badness=badness)
        (self._exceeded if what == EXCEEDED else self._unseen).setdefault(limit_id, []).append(gap)

    def _note_lost(self, following: Entry | None) -> None:
        if self._lost and isinstance(ids := self._lost.facts.get("ids"), list):
            gap = lasting(self._lost, following, self._period)
            for limit_id in ids:
                self._unseen.setdefault(str(limit_id), []).append(replace(gap, badness=(True, 1, gap.badness[-1])))


def _legible(limit: Mapping[str, Any]) -> dict[str, Any]:
    """An entry's data may hold anything."""
    return {
        **{key: str(limit.get(key) or "") for key in _WORDS},
        **{key: number(limit.get(key)) for key in ("limit", "rule_limit")},
        "bound": next((each for each in limit_words.SIGNS if each == limit.get("bound")), None),
        "watched": limit.get("watched") is True,
    }
