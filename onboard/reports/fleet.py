"""Where each ship of a fleet stands, as the shore knows it."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from config import words
from config.errors import OnboardError
from logbook.legible import instant
from logbook.shore.copy import held_in
from logbook.shore.fleet import Berth, Word
from logbook.shore.wire import Persons
from logbook.store import reading
from onboard.reports.on_board import persons_on_board

_GRACE_S = 60
_CLOCK_SLACK_S = 2


def standing_of(berth: Berth, now: datetime) -> dict[str, Any]:
    heard, findings = berth.heard(), berth.findings()
    word, fault, key, held_seq = heard.word, heard.fault or heard.damage, None, None
    persons, source = (word.persons, "report") if word else (Persons(remark="Nothing has been heard from her."), None)
    try:
        key, held_seq = berth.pinned(), held_in(berth.folder).seq
        # While the copy lags or is in dispute, her signed report is later than anything in it.
        if held_seq and not (word and (findings or fault or held_seq < word.head_seq)):
            with reading(berth.folder) as logbook:
                persons, source = persons_on_board(logbook), "copy"
    except OnboardError as error:
        fault = str(error)
    for former in [berth.folder] * bool(findings) + berth.earlier()[-1:]:
        with suppress(OnboardError):
            persons = _unless_outdated(persons, former)
    age_s = _age_s(word, now)
    behind = None if word is None or held_seq is None or findings else max(word.head_seq - held_seq, 0)
    ranked = {
        "mismatch": findings,
        "other-key": heard.stranger_is_last,
        "fault": fault,
        "never-heard": not word and not held_seq,
        "silent": word is None or age_s is None or age_s > 2 * word.report_s + _GRACE_S,
        "behind": behind,
    }
    return {
        "id": berth.id,
        "name": word and word.name,
        "origin": word and word.origin,
        "status": next((status for status, applies in ranked.items() if applies), "complete"),
        "key": key,
        "heard_at": word and word.time,
        "age_s": age_s,
        "last_seq": held_seq,
        "behind": behind,
        "persons": {**persons.model_dump(), "source": source},
        "findings": [finding.model_dump(exclude={"format"}) for finding in findings],
        "stranger": heard.stranger and heard.stranger.model_dump(),
        "fault": fault,
        "data": str(berth.folder),
        "earlier": [str(folder) for folder in berth.earlier()],
    }


def _unless_outdated(hers: Persons, former: Path) -> Persons:
    """A logbook that went back, or began anew, has lost what `former` holds. Her clock may be wrong too."""
    with reading(former) as logbook:
        held, same = persons_on_board(logbook), logbook.entry(hers.seq) if hers.seq else None
    is_new = hers.seq is not None and not (same and same.time == hers.time)
    if is_new or held.time is None or (held.seq, held.total, held.at_sea) == (hers.seq, hers.total, hers.at_sea):
        return hers
    if hers.total is None and (held.total is None or held.seq == hers.seq):
        return hers
    count = f"{words.amount(held.total, 'persons')}, counted {words.moment(held.time)} UTC"
    care = f" Special care: {held.special_care}." if held.special_care else ""
    voyage = f" {held.voyage}" if held.voyage else ""
    return Persons(remark=f"Her logbook has no count later than the copy in {former.name}: {count}.{care}{voyage}")


def _age_s(word: Word | None, now: datetime) -> float | None:
    """Not known if the shore's clock has been put back behind it."""
    if word is None or (time := instant(word.time)) is None:
        return None
    age_s = (now - time).total_seconds()
    return round(max(age_s, 0.0), 1) if age_s > -_CLOCK_SLACK_S else None
