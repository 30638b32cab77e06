"""All that the pack has to say of a period, from one pass over its entries."""

from dataclasses import dataclass, replace
from itertools import chain

from config.ship import Ship
from logbook.excerpt import Excerpt
from onboard.reports.gaps.departures import Departure, Departures
from onboard.reports.gaps.drills import Drills
from onboard.reports.gaps.duties import Duties
from onboard.reports.gaps.gap import Gap, Gaps
from onboard.reports.gaps.limits import Limits, OtherAlarms
from onboard.reports.gaps.openings import Openings, lead_up
from onboard.reports.gaps.period import Period
from onboard.reports.gaps.record import Record
from onboard.reports.gaps.ship_files import ShipFiles
from onboard.reports.gaps.watched import WatchedLimits

_NO_RECORD = "the logbook holds nothing of this period"


@dataclass(frozen=True)
class Findings:
    period: Period
    ship: Ship | str
    """As at the period's end; or why she is not known."""
    gaps: tuple[Gaps, ...]
    departures: list[Departure]
    openings: Openings
    duties: Duties
    drills: Drills
    watched: WatchedLimits


def find(excerpt: Excerpt) -> Findings:
    period = Period(excerpt)
    ships = ShipFiles(period)
    departures, openings, limits = Departures(period), Openings(period, ships), Limits(period)
    alarms, record, duties, drills = OtherAlarms(period), Record(period), Duties(period, ships), Drills(period)
    watched = WatchedLimits(period)
    recalled = period.recalled(period.span.start)
    before = {entry.seq: entry for entry in chain(recalled, lead_up(period, recalled), departures.lead_up(recalled))}
    for entry in chain((before[seq] for seq in sorted(before)), excerpt.legible_entries()):
        for finder in (departures, openings, limits, alarms, record, duties, watched):
            finder.take(entry)
        if entry.seq in period.span:
            for other in (*excerpt.remarks.amendments(entry), *excerpt.remarks.signatures(entry)):
                period.relied_on(other)
            if original := excerpt.remarks.original(entry):
                period.relied_on(original)
    (overdue, undated), (exceeded, unwatched) = duties.finish(record.days), limits.finish()
    ship = ships.at(period.span.stop - 1)
    exceeded, unseen = watched.finish(ship, exceeded)
    downtime = record.downtime()
    seen = [departures.gaps(), openings.finish(), exceeded, alarms.finish(), unwatched, *unseen]
    if not record.was_watched:
        seen = [replace(each, not_assessed="no watch was kept at any time in the period") for each in seen]
    recorded = [record.unverified(), downtime, drills.missed(), drills.open_defects()]
    gaps = [overdue, *seen[:3], *recorded, *seen[3:], undated, record.mishaps()]
    if not period.is_on_record:
        gaps = [Gaps(each.title, (), _NO_RECORD) for each in gaps]
    noted = tuple(replace(each, found=tuple(_noted(gap, period) for gap in each.found)) for each in gaps)
    return Findings(period, ship, noted, departures.listed(), openings, duties, drills, watched)


def _noted(gap: Gap, period: Period) -> Gap:
    """An amendment is mentioned, and removes nothing."""
    amendments = [period.relied_on(each) for seq in gap.seqs for each in period.remarks.amendments_of(seq)]
    said = (
        f" Entry {each.subject} is {'declared void' if each.facts.get('void') else 'amended'} by entry {each.seq}."
        for each in amendments
    )
    return replace(gap, text=gap.text + "".join(said))
