"""Exceedances, voyages on which a limit went unwatched, and the alarms that no other kind of gap counts."""

from logbook.entry import Entry
from logbook.legible import instant
from onboard.reports.gaps.departures import is_at_sea
from onboard.reports.gaps.gap import Gap, Gaps, counted, length, moment, number, ranked, seconds_between
from onboard.reports.gaps.openings import ALARMS
from onboard.reports.gaps.period import Period
from onboard.watch.exceedances import KIND, LIMITS
from onboard.watch.limits.watched import PREFIX

_RAISED = ("alert.raised", "alert.returned")
_UNWATCHED = tuple(f"motion.{limit}-not-assessed" for limit in ("speed", "vertical", "horizontal"))


class Limits:
    def __init__(self, period: Period) -> None:
        self._period = period
        self._in_progress: dict[str, Entry] = {}
        """An exceedance has its own entry only once it is over."""
        self._closed_at: dict[str, str] = {}
        self._doubts: dict[str, Entry] = {}
        """Limits that have gone unwatched on a voyage that has no summary yet."""
        self._exceeded: list[Gap] = []
        self._unwatched: list[Gap] = []

    def take(self, entry: Entry) -> None:
        inside, facts = entry.seq in self._period.span, entry.facts
        if entry.kind == KIND:
            self._in_progress.pop(entry.subject, None)
            self._closed_at[entry.subject] = entry.time
            if inside:
                peak, limit = number(facts.get("peak")), number(facts.get("limit"))
                share = peak / limit if peak and limit else 1
                start = moment(instant(facts.get("start") or entry.time))
                self._exceeded.append(Gap(start, entry.text, (entry.seq,), (_is_of_permit(entry), share)))
        elif entry.kind in _RAISED and entry.subject in LIMITS:
            is_over = facts.get("priority") == LIMITS[entry.subject].raised_as
            if is_over and entry.time != self._closed_at.get(entry.subject):
                self._in_progress.setdefault(entry.subject, entry)
        elif entry.kind in _RAISED and entry.subject in _UNWATCHED:
            self._doubts.setdefault(entry.subject, entry)
        elif entry.kind == "alert.cleared" and not inside:
            self._doubts.pop(entry.subject, None)
        elif entry.kind == "voyage.summary":
            if inside:
                self._note_in_progress()
                # A voyage that failed on one limit may have gone unwatched on another.
                reason = str(facts.get("reason"))
                if facts.get("verdict") not in ("pass", "fail") or "not assessed" in reason or "not watched" in reason:
                    self._unwatched.append(Gap(moment(instant(entry.time)), entry.text, (entry.seq,)))
            self._in_progress, self._doubts = {}, {}

    def finish(self) -> tuple[Gaps, Gaps]:
        self._note_in_progress()
        if doubts := list(self._doubts.values()):
            text = f"On a voyage that had not ended: {' '.join(each.text for each in doubts)}"
            self._unwatched.append(Gap(moment(instant(doubts[0].time)), text, tuple(each.seq for each in doubts)))
        lack = f"a limit went unwatched on {counted(len(self._unwatched), 'voyage')}" if self._unwatched else None
        return ranked("Exceedances", self._exceeded, lack), ranked("Voyages with a limit unwatched", self._unwatched)

    def _note_in_progress(self) -> None:
        for entry in self._in_progress.values():
            text = f"{LIMITS[entry.subject].title} exceeded, with no end logged in the period: {entry.text}"
            self._exceeded.append(Gap(moment(instant(entry.time)), text, (entry.seq,), (_is_of_permit(entry), 1)))


def _is_of_permit(entry: Entry) -> bool:
    return entry.subject not in LIMITS or LIMITS[entry.subject].of_permit


class OtherAlarms:
    """Such as a leak. One about stability counts only at sea, since a ship that is loading may pass through it."""

    def __init__(self, period: Period) -> None:
        self._period = period
        self._is_at_sea = False
        self._standing: dict[str, Entry] = {}
        self._found: list[Gap] = []

    def take(self, entry: Entry) -> None:
        self._is_at_sea = is_at_sea(entry, self._is_at_sea)
        if entry.kind in _RAISED and self._counts(entry):
            self._standing.setdefault(entry.subject, entry)
        elif entry.kind == "alert.cleared":
            raised = self._standing.pop(entry.subject, None)
            if raised and entry.seq in self._period.span:
                self._note(raised, entry)

    def finish(self) -> Gaps:
        for raised in self._standing.values():
            self._note(raised, None)
        return ranked("Other alarms", self._found)

    def _counts(self, entry: Entry) -> bool:
        alert_id = entry.subject
        if alert_id in LIMITS or alert_id == "alarm.test" or alert_id.endswith(ALARMS) or alert_id.startswith(PREFIX):
            return False
        if alert_id.startswith("stability."):
            return self._is_at_sea
        return entry.facts.get("priority") in ("alarm", "emergency") or alert_id.endswith(".closing-time")

    def _note(self, raised: Entry, cleared: Entry | None) -> None:
        self._found.append(lasting(raised, cleared, self._period))


def lasting(raised: Entry, cleared: Entry | None, period: Period) -> Gap:
    """An alarm is worse than what is none, and then the longer the worse."""
    start = instant(raised.time)
    lasted_s = seconds_between(start, instant(cleared.time) if cleared else period.end)
    ending = f"It stood for {length(lasted_s)}." if cleared else "It still stood at the period's end."
    seqs = (raised.seq, cleared.seq) if cleared else (raised.seq,)
    badness = (raised.facts.get("priority") in ("alarm", "emergency"), lasted_s or 0)
    return Gap(moment(start), f"{raised.text} {ending}", seqs, badness)
