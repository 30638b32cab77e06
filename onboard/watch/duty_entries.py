"""Checks an officer's record of a duty, an extension or a defect put right, and words it as entries."""

import re
from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

from config.duties import Duty
from config.duty_fields import answered, in_words
from config.errors import InputError, suggestion
from logbook.crew import name_key
from logbook.entry import Draft
from onboard.watch.certificates import latest_expiry
from onboard.watch.commands import CloseDefect, ExtendDuty, RecordDuty
from onboard.watch.refusal import FieldError
from onboard.watch.schedule import Schedule

DutyCommand = RecordDuty | ExtendDuty | CloseDefect


def entries_for(command: DutyCommand, schedule: Schedule, now: datetime) -> list[Draft]:
    """Raises InputError if it is refused. It changes nothing."""
    if isinstance(command, CloseDefect):
        return [_closing(command, schedule, now)]
    duty = duty_named(schedule, command.duty_id)
    today = now.date()
    if not today.year - 50 < (on := command.on or today).year or on > today:
        raise InputError(f"Expected a date in the past or today, {today} UTC; found {on}")
    if isinstance(command, ExtendDuty):
        return [_extension(command, duty, schedule, on, now)]
    return _record(command, duty, schedule, on, now)


def duty_named(schedule: Schedule, duty_id: str) -> Duty:
    if (duty := schedule.duties.get(duty_id)) is None:
        raise InputError(f"This ship has no duty '{duty_id}'; {suggestion(duty_id, schedule.duties)}")
    return duty


def record_of(duty: Duty, on: date) -> dict[str, Any]:
    """The keys that every record has, with nothing answered."""
    named = {"on": on.isoformat(), "name": duty.name, "clause": duty.clause, "participants": [], "checklist": []}
    return {**named, "defects": None, **dict.fromkeys(("remarks", "scenario", "reason", "extent"), "")}


def _record(command: RecordDuty, duty: Duty, schedule: Schedule, on: date, now: datetime) -> list[Draft]:
    _check_answers(command, duty)
    answers, problems = answered(duty.fields, command.fields, in_full=command.in_full and not command.missed)
    if problems:
        raise FieldError({f"fields.{key}": problem for key, problem in problems.items()})
    values = {each["id"]: each["value"] for each in answers}
    defects = command.defects
    if breaches := [f"{breach} ({duty.clause})" for each in duty.fields if (breach := each.breach(values))]:
        defects = (*(defects or ()), *breaches)
    ticks = zip(duty.checklist, command.checklist or (), strict=False)
    data: dict[str, Any] = record_of(duty, on) | {
        **{key: getattr(command, key) for key in ("remarks", "scenario", "reason", "extent")},
        "participants": _participants(command, schedule),
        "checklist": [{"item": item, "done": done} for item, done in ticks],
        "defects": None if defects is None else list(defects),
        **({"fields": answers} if answers else {}),
    }
    if command.missed:
        kind, said = "duty.missed", [f"{duty.name} not held in full on {on}", f"Reason: {command.reason}"]
        said.append(f"Extent: {command.extent}")
    else:
        kind = "duty.checked" if duty.follows == "departure" else "duty.done"
        said = [f"{duty.name} {'held' if duty.drill else 'done'} on {on}", *_dates(command, duty, schedule, on, data)]
    said += map(in_words, answers)
    if duty.doors:
        data["seen"] = schedule.doors.seen(on)
        said.append(f"The indicators showed {sum(data['seen'])} of {len(data['seen'])} doors worked")
    if command.scenario:
        said.append(f"Scenario: {command.scenario}")
        same = (day for day, old in schedule.scenarios(duty, on) if _gist(old) == _gist(command.scenario))
        if repeats := next(same, None):
            data["repeats"] = repeats.isoformat()
            said.append(f"This repeats the scenario of {repeats}; vary the next")
    if data["participants"]:
        said.append(f"Took part: {', '.join(data['participants'])}")
    if defects is not None:
        said.append(f"Defects: {'; '.join(defects)}" if defects else "No defects")
    text = " ".join([*(f"{part.removesuffix('.')}." for part in said), command.remarks]).strip()
    drafts, found = [Draft(now, kind, duty.id, text, command.author, data)], defects or ()
    for defect_id, defect in zip(schedule.history.new_defect_ids(len(found)), found, strict=True):
        text = f"Defect {defect_id} ({duty.name}): {defect}"
        drafts.append(Draft(now, "defect.opened", defect_id, text, command.author, {"duty": duty.id, "text": defect}))
    return drafts


def _check_answers(command: RecordDuty, duty: Duty) -> None:
    if not (asks := duty.asks):
        way = f"as a participant in '{duty.attends}'" if duty.attends else "with `onboard crew certificate`"
        raise InputError(f"{duty.name} is recorded {way}")
    if command.checklist is not None and len(command.checklist) != len(duty.checklist):
        raise InputError(f"Expected {len(duty.checklist)} answers to the checklist; found {len(command.checklist)}")
    if command.missed:
        if not (command.reason and command.extent):
            raise InputError("Expected the reason, and the extent of what was done, even if nothing (HSC 18.5.8.1)")
    elif left := [item for item, done in zip(duty.checklist, command.checklist or (), strict=False) if not done]:
        raise InputError(f"Not done: {'; '.join(left)}. Record it as missed or partial, with the reason")
    if not command.in_full or (command.missed and not any(command.checklist or ())):
        return
    lacking = {
        "checklist": command.checklist is None and "an answer to each item of the checklist",
        "scenario": not command.scenario and "the scenario",
        "participants": not command.participants and "who took part",
        "defects": command.defects is None and "the defects found, or 'no defects' in so many words",
    }
    if wanted := [what for key in asks if (what := lacking.get(key))]:
        raise InputError(f"Expected {'; '.join(wanted)}")


def _participants(command: RecordDuty, schedule: Schedule) -> list[str]:
    """A misspelt name would cost someone their attendance. Those who have since left are known too."""
    crew = {name_key(entry.subject): entry.subject for entry in schedule.history.crew_entries()}
    for name in command.participants:
        if crew and name_key(name) not in crew:
            raise InputError(f"'{name}' is not among the crew; {suggestion(name, crew.values())}")
    return list({name_key(name): crew.get(name_key(name), name) for name in command.participants}.values())


def _gist(scenario: str) -> set[str]:
    """The same words in any order and case are the same scenario."""
    return set(re.findall(r"\w+", name_key(scenario))) - {"the", "in", "on", "at", "of"}


def _dates(command: RecordDuty, duty: Duty, schedule: Schedule, on: date, data: dict[str, Any]) -> Iterator[str]:
    """What it does to a certificate, in words and into `data`."""
    expires, anniversary = command.certificate_expires, command.anniversary
    if duty.follows == "expiry":
        latest = latest_expiry(duty, schedule.term(duty.certificate, on), on, command.special_circumstances)
        if expires is None or not on < expires <= (latest or date(2999, 12, 31)):
            limit = f" and no later than {latest} (HSC 1.8.5 to 1.8.11)" if latest else ""
            raise InputError(f"Expected the new certificate's expiry date, after {on}{limit}")
        data |= {"certificate_expires": expires.isoformat(), "special_circumstances": command.special_circumstances}
        yield f"The new certificate expires on {expires}"
    elif expires or command.special_circumstances:
        raise InputError("Only a renewal brings a new certificate")
    before = schedule.unextended(duty, on) if duty.follows == "anniversary" else None
    is_early = bool(before and before.window_opens and on < before.window_opens)
    if anniversary:
        if not (duty.endorses and is_early):
            raise InputError("Only a periodical survey held before its window moves the anniversary (HSC 1.8.12)")
        if not on <= anniversary <= (latest := on + duty.notice.delta):
            raise InputError(f"Expected the new anniversary between {on} and {latest} (HSC 1.8.12)")
        data["anniversary"] = anniversary.isoformat()
        yield f"The anniversary is now {anniversary}"
    elif before and is_early:
        unless = ", since no new anniversary was endorsed" if duty.endorses else ""
        yield f"That is outside its window, and it is still due by {before.due}{unless}"


def _extension(command: ExtendDuty, duty: Duty, schedule: Schedule, on: date, now: datetime) -> Draft:
    if not duty.extensions:
        raise InputError(f"{duty.name} cannot be extended: {duty.clause} provides for none")
    ground = command.ground or (next(iter(duty.extensions)) if len(duty.extensions) == 1 else "")
    if (extension := duty.extensions.get(ground)) is None:
        raise InputError(f"Expected the ground of the extension; {suggestion(ground, duty.extensions)}")
    if (was := schedule.unextended(duty, on).due) is None:
        raise InputError(f"{duty.name} has no due date to extend")
    term = schedule.term(duty.certificate, on)
    latest = was + extension.by.delta if extension.by else term and latest_expiry(duty, None, term.issued, False)
    if not was < command.until <= (latest or was):
        raise InputError(f"Expected a date after {was} and no later than {latest} ({extension.clause})")
    text = f"{duty.name} extended from {was} to {command.until} under {extension.clause}, by {command.authority}."
    days = {"on": on.isoformat(), "was": was.isoformat(), "until": command.until.isoformat()}
    data = {"name": duty.name, "clause": extension.clause, "ground": ground, "authority": command.authority}
    return Draft(now, "duty.extended", duty.id, text, command.author, {**days, **data, "new_term": not extension.by})


def _closing(command: CloseDefect, schedule: Schedule, now: datetime) -> Draft:
    still_open = {defect["id"]: defect for defect in schedule.history.open_defects()}
    if (defect := still_open.get(command.defect_id.upper())) is None:
        others = f"those open are {', '.join(still_open)}" if still_open else "none is open"
        raise InputError(f"There is no open defect '{command.defect_id}'; {others}")
    text = f"Defect {defect['id']} ({defect['text']}) closed: {command.remedy}"
    data = {"duty": defect["duty"], "text": command.remedy, "defect": defect["text"]}
    return Draft(now, "defect.closed", defect["id"], text, command.author, data)
