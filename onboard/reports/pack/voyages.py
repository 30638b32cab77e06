"""The pages of departures and of door times."""

from collections.abc import Iterator, Mapping

from config import rule_words, words
from config.citations import hers
from config.rule_sets import named
from logbook.entry import Entry
from logbook.excerpt import Remarks
from logbook.legible import instant
from onboard.reports.gaps.departures import Departure
from onboard.reports.gaps.findings import Findings
from onboard.reports.gaps.gap import length, number, seconds_between
from onboard.reports.gaps.openings import Spell
from onboard.reports.pack.entries import corrected
from onboard.reports.pack.first_page import CHECKED
from onboard.reports.pack.lines import Cell, Text
from onboard.reports.pack.pages import Columns, Pages
from onboard.watch.opening import IN_WORDS

_DEPARTURES = Columns(("Voyage", "Stability at departure", "Openings and checks"), (165, 0, 140))
_DOORS = Columns(("Opening", "From", "Secured", "For", "State", "At sea"), (0, 88, 88, 52, 118, 62))
_STATES = {"open": "Open", "unsecured": "Shut, unlocked", "unknown": "Unknown"}
_FOUND = {"door.found": "found so", "door.confirmed": "by an officer", "voyage.departed": "at departure"}


def _in_brackets(clauses: str, findings: Findings) -> str:
    found = clauses if isinstance(findings.ship, str) else hers(clauses, findings.ship.ship.rules)
    return f" ({found})" if found else ""


def departures(pages: Pages, findings: Findings) -> None:
    pages.heading("Departures")
    stability, closed = _in_brackets("HSC 2.8", findings), _in_brackets("HSC 18.5.8.2", findings)
    pages.write(f"Stability{stability}, and when each opening was last closed{closed}. {CHECKED}")
    if editions := rule_words.editions({"editions": _editions(findings)}):
        pages.write([Text(f"Edition of {each}.") for each in editions])
    remarks = findings.period.remarks
    rows = (
        (_voyage(each, remarks), _stability(each, remarks), [*_openings(each.entry), *_checks(each, remarks)])
        for each in findings.departures
    )
    pages.table(_DEPARTURES, rows)


def _editions(findings: Findings) -> dict[str, str]:
    """Of her sets now, and of those that a departure was judged by."""
    ship = findings.ship
    found = {} if isinstance(ship, str) else {each.name: each.edition for each in named(ship.ship.rules)}
    for check in filter(None, (each.check for each in findings.departures)):
        if isinstance(logged := check.facts.get("editions"), Mapping):
            found |= {str(name): str(edition) for name, edition in logged.items()}
    return found


def _cited(entry: Entry) -> str:
    return f"{words.moment(entry.time)} [{entry.seq}]"


def _voyage(departure: Departure, remarks: Remarks) -> list[Text]:
    said = []
    for entry, seen, found in (
        (departure.entry, "Departed", "Found at sea"),
        (departure.arrival, "Arrived", "In harbour"),
    ):
        if entry is None:
            said.append(Text("No arrival in the period."))
            continue
        where = words.position(number(entry.facts.get("lat")), number(entry.facts.get("lon")))
        event = Text(f"{found if entry.facts.get('found') else seen} {_cited(entry)}", bold=entry is departure.entry)
        said += corrected(entry, remarks, event, Text(where))
    if summary := departure.summary:
        said += corrected(
            summary, remarks, Text(f"{summary.text} [{summary.seq}]", red=summary.facts.get("verdict") != "pass")
        )
    return said


def _stability(departure: Departure, remarks: Remarks) -> list[Text]:
    said = [Text(f"GAP. {departure.lack}" if departure.lack else "Checked: READY", True, bool(departure.lack))]
    for signed in filter(None, (departure.signed, departure.signed_late)):
        stands = signed is departure.signed and signed.facts.get("ready") is True and not departure.voided
        said += corrected(signed, remarks, Text(f"{signed.text} By {signed.author}, {_cited(signed)}.", red=not stands))
    if loading := departure.loading:
        entered = f"Loading '{loading.facts.get('name')}' entered {_cited(loading)} by {loading.author}."
        said += corrected(loading, remarks, Text(entered))
        said += [Text("No loading was entered since her departure before.", red=True)] * departure.same_loading
    else:
        said.append(Text("No loading was entered.", red=True))
    if (check := departure.check) and not departure.ended_by:
        said += corrected(check, remarks, *map(Text, _figures(check)))
    return said


def _figures(check: Entry) -> Iterator[str]:
    facts = check.facts

    def amount(key: str, unit: str = "m") -> str:
        return words.amount(number(facts.get(key)), unit, 1 if unit == "t" else 2)

    yield f"Computed {_cited(check)}: {words.verdict(str(facts.get('verdict') or 'unknown'))}."
    yield (
        f"Displacement {amount('displacement_t', 't')}; draught aft {amount('draught_aft_m')}, forward "
        f"{amount('draught_fwd_m')}; trim {words.trim(number(facts.get('trim_m')))}; list "
        f"{words.heel(number(facts.get('heel_deg')))}; KG {amount('kg_m')}; GM {amount('gm_m')}."
    )
    criteria, cautions = (each if isinstance(each := facts.get(key), list) else [] for key in ("criteria", "cautions"))
    criteria = [each for each in criteria if isinstance(each, Mapping)]
    if criteria:
        yield f"Criteria met: {sum(each.get('status') == 'pass' for each in criteria)} of {len(criteria)}."
    for each in (each for each in criteria if each.get("status") != "pass"):
        yield f"{words.verdict(str(each.get('status')))}: {_criterion(each)}"
    if isinstance(governing := facts.get("governing"), Mapping) and governing.get("status") == "pass":
        yield f"Governing: {_criterion(governing)}"
    for each in (each for each in criteria if each.get("overridden")):
        own = words.amount(number(each.get("rule_limit")), str(each.get("unit")))
        yield f"By her certificate, in place of the rule's {own}: {_criterion(each)}"
    told = facts.get("circumstances")
    for each in told.values() if isinstance(told, Mapping) else ():
        if isinstance(each, Mapping) and each.get("text") != rule_words.NOT_GIVEN:
            yield f"{each.get('title')}: {each.get('text')}."
    yield from (f"Caution: {each}" for each in cautions)


def _criterion(criterion: Mapping[str, object]) -> str:
    actual, limit, unit = number(criterion.get("actual")), number(criterion.get("limit")), str(criterion.get("unit"))
    said = f"{criterion.get('title')}" + f" ({criterion.get('clause')})" * bool(criterion.get("clause"))
    if actual is None or limit is None:
        return f"{said}."
    return f"{said}, {words.amount(actual, unit)} against {words.bound(str(criterion.get('bound')), limit, unit)}."


def _openings(departure: Entry) -> list[Text]:
    openings, said = departure.facts.get("openings"), list[Text]()
    for door_id, record in openings.items() if isinstance(openings, Mapping) else ():
        state, closed = (record.get(key) if isinstance(record, Mapping) else None for key in ("state", "last_closed"))
        if state != "secured":
            said.insert(0, Text(f"{door_id}: {IN_WORDS.get(str(state), IN_WORDS['unknown'])}", bold=True, red=True))
        elif isinstance(closed, Mapping):
            when = words.moment(str(closed.get("time"))).removeprefix(f"{departure.time[:10]} ")
            how = "closed" if closed.get("how") == "closed" else f"{closed.get('how')} shut"
            said.append(Text(f"{door_id}: {how} {when}"))
        else:
            said.append(Text(f"{door_id}: secured, time not known"))
    return said or [Text("No openings recorded.")]


def _checks(departure: Departure, remarks: Remarks) -> Iterator[Text]:
    for entry in departure.duties:
        name, missed = entry.facts.get("name") or entry.subject, entry.kind == "duty.missed"
        outcome = "NOT ON RECORD" if missed else f"{entry.author}, {words.moment(entry.time)}"
        yield from corrected(entry, remarks, Text(f"{name}: {outcome} [{entry.seq}]", red=missed))


def door_times(pages: Pages, findings: Findings) -> None:
    pages.heading("Door times")
    clauses = _in_brackets("HSC C2.6.14.2; A.265 regulation 21", findings)
    pages.write(
        f"Each time that an opening was not known to be secured, with the entries' numbers{clauses}. "
        "Where it was 'found so', nobody saw it move, and the time is that of the finding."
    )
    pages.table(_DOORS, (_spell(each, findings) for each in findings.openings.spells))


def _spell(spell: Spell, findings: Findings) -> tuple[Cell, ...]:
    period, first, last = findings.period, spell.first, spell.last
    door = findings.openings.door(spell.door_id, first.seq)
    lasted = length(seconds_between(instant(first.time), instant(last.time) if last else period.end))
    if spell.is_gap:
        at_sea = Text("YES: a gap", bold=True, red=True)
    elif spell.authorised:
        at_sea = Text(f"Authorised by {spell.authorised.author} [{spell.authorised.seq}]")
    else:
        at_sea = Text("For passage" if spell.at_sea else "No")
    return (
        door.label if door else spell.door_id,
        _end(first, period.remarks),
        _end(last, period.remarks) if last else "Not in the period",
        lasted if last else f"{lasted} so far",
        list(_states(spell)),
        at_sea,
    )


def _states(spell: Spell) -> Iterator[Text]:
    for state, entry in zip(spell.states, spell.changes, strict=True):
        when = _cited(entry).removeprefix(f"{spell.first.time[:10]} ")
        yield Text(_STATES[state] if entry is spell.first else f"{_STATES[state]} {when}")


def _end(entry: Entry, remarks: Remarks) -> list[Text]:
    amendments = [Text(f"Amended [{each.seq}]", bold=True) for each in remarks.amendments(entry)]
    when = Text(f"{_cited(entry)} {_FOUND.get(entry.kind, '')}", struck=bool(amendments))
    return [when, *amendments]
