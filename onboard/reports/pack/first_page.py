"""The one page that an inspector reads in a minute. Whatever the period holds, it is cut to fit."""

from logbook.excerpt import Excerpt
from onboard.reports import pdf
from onboard.reports.gaps.certificates import Held
from onboard.reports.gaps.findings import Findings
from onboard.reports.gaps.gap import Gap, Gaps, counted, moment
from onboard.reports.pack.lines import Cell, Text, lines_of
from onboard.reports.pack.pages import Columns, Pages

_PARTICULARS = Columns((), (62, 0), 8)
_GAPS = Columns(("Gap", "Count", "The worst, with their entry numbers"), (100, 92, 0))
_MOST_NAMED, _MOST_NUMBERS = 3, 4
_NOTE_SIZE = 6.5
CHECKED = (
    "A departure counts as checked when she sailed on a READY departure check, signed by the master and not void, and "
    "an intact stability verdict of pass was in force for the loading as entered."
)
_NOTES = (
    f"{CHECKED} Nothing is known of doors, departures or motion during downtime. "
    f"No amendment removes a finding of the watch. {pdf.NOT_APPROVED}"
)


def first_page(pages: Pages, excerpt: Excerpt, findings: Findings) -> None:
    header = excerpt.logbook.header
    pages.bookmark("Summary")
    pages.write(Text(f"Logbook of {header.ship}", bold=True, most_lines=2), 16)
    if header.mark:
        pages.write(Text(header.mark, bold=True, red=True, most_lines=1), 11)
    pages.table(_PARTICULARS, ((Text(label, bold=True), cell) for label, cell in _particulars(excerpt, findings)))
    pages.skip(7)
    pages.write(_verdict(excerpt, findings), 10)
    notes = 1.25 * _NOTE_SIZE * len(lines_of(_NOTES, pdf.WIDTH, _NOTE_SIZE)) + 25
    pages.table(_GAPS, _rows(findings.gaps, pages.room - notes - _GAPS.height_of(1), excerpt))
    pages.skip(5)
    pages.contents_here()
    pages.write(_NOTES, _NOTE_SIZE)


def _verdict(excerpt: Excerpt, findings: Findings) -> Text:
    kinds = sum(bool(each.found) for each in findings.gaps)
    unknown = sum(bool(each.not_assessed) for each in findings.gaps)
    said = [f"Gaps were found in {kinds} of these {len(findings.gaps)} kinds."] * bool(kinds)
    said += [f"{counted(unknown, 'kind')} NOT FULLY ASSESSED."] * bool(unknown)
    said += ["See the certificates."] * any(not each.is_sound for each in findings.duties.certificates)
    said += ["The record is not intact, so no count can be relied on."] * bool(excerpt.verification.problem)
    return Text(" ".join(said) or "No gap was found in the record.", bold=True, red=bool(said), most_lines=2)


def _particulars(excerpt: Excerpt, findings: Findings) -> list[tuple[str, Cell]]:
    period, ship, span, said = findings.period, findings.ship, excerpt.span, dict(excerpt.particulars())
    if isinstance(ship, str):
        about = Text(f"Particulars not known: {ship}.", red=True, most_lines=2)
    else:
        own = ship.ship
        size = f"{own.lpp_m:g} m between perpendiculars, {own.breadth_m:g} m broad"
        exempt = f" Duties left out as exempt by the ship file: {len(ship.duties.exempt)}." * bool(ship.duties.exempt)
        about = Text(f"Carries {own.carries}; {size}.{exempt} Rules: {', '.join(own.rules) or 'none'}.", most_lines=2)
    when = f"{moment(period.start)} to {moment(period.end)} UTC" if period.is_on_record else said["Period"]
    if period.is_on_record:
        when += f": entries {span.start} to {span.stop - 1}." if span else ": no entries."
    if voyage := excerpt.selection.voyage:
        when += f" The voyage that departed at entry {voyage}{', not yet ended' * excerpt.selection.under_way}."
    return [
        ("Ship", about),
        ("Period", Text(when, bold=True, most_lines=2)),
        ("Certificates", [*_certificates(findings), _crew_certificates(findings)]),
        ("Integrity", _integrity(excerpt)),
        ("Exported", Text(f"{said['Exported']}.", most_lines=2)),
    ]


def _certificates(findings: Findings) -> list[Text]:
    held = findings.duties.certificates if findings.period.is_on_record else []
    if not held:
        return [Text(f"Ship's certificates NOT ASSESSED: {findings.gaps[0].not_assessed}.", True, True, most_lines=2)]
    said = [certificate_text(each, 2) for each in held[:_MOST_NAMED]]
    if rest := held[_MOST_NAMED:]:
        bad = sum(not each.is_sound for each in rest)
        said.append(Text(f"And {len(rest)} more, of which {bad} not in order: see Drills and duties.", red=bad > 0))
    return said


def certificate_text(held: Held, most_lines: int | None = None) -> Text:
    return Text(held.text, bold=not held.is_sound, red=not held.is_sound, most_lines=most_lines)


def _crew_certificates(findings: Findings) -> Text:
    day = findings.period.last_day
    crew = findings.drills.crew_on(day) if findings.period.is_on_record else []
    held = sorted((expires, member.name, name) for member in crew for name, expires in member.certificates.items())
    if expired := [f"{person}, {name}, {expires}" for expires, person, name in held if expires < day]:
        text = f"Crew certificates: {len(expired)} of {len(held)} EXPIRED: {'; '.join(expired)}."
        return Text(text, bold=True, red=True, most_lines=2)
    if not held:
        return Text("Crew certificates: none on record.", red=True)
    text = f"Crew certificates: {len(held)} in date; the first expires {held[0][0]}."
    bare = sum(not member.certificates for member in crew)
    return Text(text + f" {bare} of the {len(crew)} crew have none on record." * bool(bare), red=bare > 0)


def _integrity(excerpt: Excerpt) -> list[Text]:
    found = excerpt.verification
    if found.problem:
        return [Text(found.summary, bold=True, red=True, most_lines=3), Text("This export is NOT SEALED.", red=True)]
    partial = " The rest of the logbook was not verified for this pack." * (found.count < excerpt.head[0])
    seal = dict(excerpt.particulars())["Export seal"]
    return [
        Text(found.summary + partial, bold=True),
        Text(found.sealing, red=len(found.keys) > 1 or not found.keys, most_lines=3),
        Text(f"Export seal: {seal}.", red=not excerpt.is_sealed),
    ]


def _rows(kinds: tuple[Gaps, ...], room: float, excerpt: Excerpt) -> list[list[Cell]]:
    """Each kind names its worst instance, and then each in turn names one more while there is room."""
    intact = excerpt.verification.problem is None
    for named, lines in ((1, 2), (1, 1), (0, 1)):
        rows = [_row(each, named, lines, intact) for each in kinds]
        if sum(map(_GAPS.height, rows)) <= room:
            break
    for more in range(named + 1, _MOST_NAMED + 1):
        for place, each in enumerate(kinds):
            fuller = [*rows[:place], _row(each, more, lines, intact), *rows[place + 1 :]]
            if sum(map(_GAPS.height, fuller)) <= room:
                rows = fuller
    return rows


def _row(gaps: Gaps, named: int, lines: int, intact: bool) -> list[Cell]:
    bad = bool(gaps.found or gaps.not_assessed)
    worst = [Text(f"Not assessed: {gaps.not_assessed}.", red=True, most_lines=lines)] * bool(gaps.not_assessed)
    worst += (Text(_instance(gap), most_lines=lines) for gap in gaps.found[:named])
    if len(gaps.found) > named > 0:
        worst.append(Text(f"And {len(gaps.found) - named} more, under Gaps in full.", bold=True))
    if gaps.not_assessed:
        total = f"At least {gaps.count}" if gaps.found else "Not assessed"
    else:
        total = str(gaps.count) if gaps.found else "None recorded" if intact else "Unknown"
    remark = [Text(gaps.remark, most_lines=1)] * bool(gaps.remark)
    return [Text(gaps.title, bold=bad), [Text(total, bold=bad, red=bad), *remark], worst]


def _instance(gap: Gap) -> str:
    """The numbers come first, where they cannot be cut off."""
    numbers = ", ".join(map(str, gap.seqs[:_MOST_NUMBERS])) + ", …" * (len(gap.seqs) > _MOST_NUMBERS)
    when = gap.when[:16] if ":" in gap.when else gap.when
    return f"• {f'[{numbers}] ' * bool(numbers)}{f'{when}: ' * bool(when)}{gap.text}"
