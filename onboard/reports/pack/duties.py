"""The pages of drills with their attendance, of where each duty stands, of the crew, and of defects."""

from collections import Counter
from collections.abc import Iterator, Mapping

from config import words
from config.duties import duties_of
from config.duty_fields import in_words
from logbook.crew import name_key
from logbook.excerpt import Remarks
from onboard.reports.gaps.drills import Defect, Drill
from onboard.reports.gaps.duties import day_of, named
from onboard.reports.gaps.findings import Findings
from onboard.reports.pack.entries import by, corrected
from onboard.reports.pack.first_page import certificate_text
from onboard.reports.pack.lines import Cell, Text
from onboard.reports.pack.pages import Columns, Pages
from onboard.watch.standing import WORST_FIRST

_RECORDED = Columns(("Day", "Duty", "What was done and found", "Attendance", "By"), (62, 92, 0, 105, 64))
_STANDINGS = Columns(("Duty", "Clause", "Last done", "Due", "Status"), (0, 130, 54, 54, 70))
_CREW = Columns(("Name", "Role", "Joined", "Took part in", "Certificates"), (100, 40, 54, 0, 150))
_DEFECTS = Columns(("Defect", "Found", "What", "Closed"), (50, 92, 0, 160))
_EXEMPT = Columns(("Duty", "Reason given"), (160, 0))
_TYPED = {
    "reason": "Reason",
    "extent": "Extent",
    "scenario": "Scenario",
    "repeats": "Repeats the scenario of",
    "certificate_expires": "The new certificate expires",
    "anniversary": "New anniversary",
    "remarks": "Remarks",
}


def drills(pages: Pages, findings: Findings) -> None:
    remarks, last_day, duties = findings.period.remarks, findings.period.last_day, findings.duties
    pages.heading("Drills and duties")
    pages.heading("Recorded, with attendance", 1)
    pages.table(_RECORDED, (_recorded(each, remarks) for each in findings.drills.recorded))
    if not findings.period.is_on_record:
        return
    pages.heading(f"Crew on board on {last_day}", 1)
    pages.table(_CREW, _crew(findings), "Nobody is registered.")
    pages.heading(f"Certificates on {last_day}", 1)
    pages.write([certificate_text(each) for each in duties.certificates] or "Not assessed.")
    pages.heading(f"Where each duty stood on {last_day}", 1)
    if duties.not_assessed:
        pages.write(Text(f"NOT ASSESSED: {duties.not_assessed}.", bold=True, red=True))
    if not isinstance(findings.ship, str):
        editions = dict.fromkeys(duty.edition for duty in duties_of(findings.ship) if duty.edition)
        pages.write([Text(f"Edition: {edition}.") for edition in editions])
    pages.table(_STANDINGS, _standings(findings), "" if duties.not_assessed else "The ship file gives her no duties.")
    if not isinstance(findings.ship, str) and (exempt := findings.ship.duties.exempt):
        pages.heading("Left out as exempt by the ship file", 1)
        pages.table(_EXEMPT, exempt.items())


def _what_was_done(drill: Drill) -> list[Text]:
    facts, missed = drill.entry.facts, drill.entry.kind == "duty.missed"
    if drill.entry.kind == "duty.extended":
        return [Text("Extended", bold=True), Text(drill.entry.text)]
    said = [Text("MISSED OR PARTIAL" if missed else "Done", bold=True, red=missed)]
    said += (Text(f"{label}: {facts[key]}") for key, label in _TYPED.items() if facts.get(key))
    said += (Text(in_words(each)) for each in drill.listed("fields") if isinstance(each, Mapping))
    for label, items in (("Checked", drill.checklist(done=True)), ("NOT DONE", drill.checklist(done=False))):
        said += [Text(f"{label}: {'; '.join(items)}", red=label.isupper())] * bool(items)
    said += (Text(f"Defect: {each}", red=True) for each in drill.listed("defects"))
    if not drill.listed("defects") and not (drill.listed("fields") and facts.get("defects") is None):
        said.append(Text("No defects, as stated." if facts.get("defects") == [] else "Defects: no answer recorded."))
    return said


def _recorded(drill: Drill, remarks: Remarks) -> tuple[Cell, ...]:
    entry, facts = drill.entry, drill.entry.facts
    present = [str(name) for name in drill.listed("participants")]
    attendance = [Text(f"{len(present)} present: {', '.join(present)}" if present else "Not recorded")]
    attendance += [Text(f"Not present: {', '.join(drill.absent)}", bold=True)] * bool(drill.absent)
    late = f" Late entry, written {words.moment(entry.time)}" * bool(entry.happened)
    when = [Text(str(day_of(entry) or "Unknown")), Text(f"[{entry.seq}]{late}")]
    duty = [Text(drill.name, bold=True), Text(str(facts.get("clause") or ""))]
    return when, duty, corrected(entry, remarks, *_what_was_done(drill)), attendance, by(entry, remarks)


def _crew(findings: Findings) -> Iterator[tuple[Cell, ...]]:
    day, attended = findings.period.last_day, dict[str, Counter[str]]()
    for drill in findings.drills.recorded:
        if drill.entry.kind == "duty.done" and not findings.period.remarks.is_void(drill.entry):
            for name in drill.listed("participants"):
                attended.setdefault(name_key(str(name)), Counter())[drill.name] += 1
    for member in findings.drills.crew_on(day):
        took_part = "; ".join(f"{name} × {times}" for name, times in attended.get(name_key(member.name), {}).items())
        held = [
            Text(f"{name}: {'EXPIRED' if expires < day else 'to'} {expires}", bold=expires < day, red=expires < day)
            for name, expires in member.certificates.items()
        ]
        yield (
            member.name,
            str(member.role),
            str(member.joined),
            took_part or "None in the period",
            held or "None on record",
        )


def _standings(findings: Findings) -> Iterator[tuple[Cell, ...]]:
    for each in sorted(findings.duties.standings, key=lambda each: WORST_FIRST.index(each["status"])):
        status = {"never-done": "NO RECORD"}.get(each["status"], words.verdict(each["status"]))
        status = "NO INTERVAL" if each["lacks_interval"] and each["status"] == "due" else status
        bad, duty = status not in ("OK", "DUE"), named(each) + f": {each['note']}" * bool(each["note"])
        is_record = each["status"] == "ok" and each["schedule"] == "as it happens"
        due = "As it happens" if is_record else each["due"] or "Not known"
        yield duty, each["clause"], each["last_done"] or "", due, "" if is_record else Text(status, bad, bad)


def defects(pages: Pages, findings: Findings) -> None:
    period = findings.period
    pages.heading("Defects")
    pages.write("Each one that was open at any time in the period. A defect stays open until an entry closes it.")

    def closing(defect: Defect) -> list[Text]:
        said = [Text("OPEN at the period's end", bold=True, red=True)] * findings.drills.is_open(defect)
        if entry := defect.closed:
            closed = Text(
                f"{words.moment(entry.time)} [{entry.seq}] by {entry.author}: {entry.facts.get('text') or entry.text}"
            )
            said += corrected(entry, period.remarks, closed)
        return said

    rows = (
        (
            each.opened.subject,
            [
                Text(f"{words.moment(each.opened.time)} [{each.opened.seq}]"),
                Text(str(each.opened.facts.get("duty") or "")),
            ],
            corrected(each.opened, period.remarks, Text(each.text)),
            closing(each),
        )
        for each in findings.drills.defects
    )
    pages.table(_DEFECTS, rows)
