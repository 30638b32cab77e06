"""The duties that have a date, as an iCalendar file (RFC 5545)."""

import uuid
from collections.abc import Iterable, Mapping
from datetime import date, datetime, timedelta
from typing import Any

from icalendar import Alarm, Calendar, Event

from config import state_words, words
from onboard import __version__

_NAMESPACE = uuid.UUID("6f1c8f0e-5b0a-4a55-9a53-0d6b7a3c1e42")
_EPOCH = date(2020, 1, 1)


def calendar_of(ship: str, mark: str | None, duties: Iterable[Mapping[str, Any]], today: date, now: datetime) -> bytes:
    """One all-day event for each. What has no date yet stands on `today`, so that it is not forgotten."""
    calendar = Calendar()
    calendar.add("prodid", f"-//onboard//{__version__}//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _text(f"{ship}: duties"))
    for duty in duties:
        if duty["schedule"] not in ("before departure", "as it happens"):
            calendar.add_component(_event(ship, mark, duty, today, now))
    return bytes(calendar.to_ical())


def _event(ship: str, mark: str | None, duty: Mapping[str, Any], today: date, now: datetime) -> Event:
    day = date.fromisoformat(duty["due"]) if duty["due"] else today
    standing = "" if duty["status"] in ("ok", "due") and duty["due"] else f" ({state_words.duty_standing(duty)})"
    title = _text(f"{ship}: {state_words.duty_title(duty)}{standing}")
    facts = {
        "Clause": duty["clause"],
        "Schedule": duty["schedule"],
        "Last done": duty["last_done"],
        "Window opens": duty["window_opens"],
        "Target": duty["target"],
        "Note": duty["note"],
    }
    event = Event()
    # The same duty keeps its id and counts up, so that a calendar moves its event at the next import.
    event.add("uid", str(uuid.uuid5(_NAMESPACE, ascii((ship, duty["id"], duty["person"])))))
    event.add("sequence", max((now.date() - _EPOCH).days * 1440 + now.hour * 60 + now.minute, 0))
    event.add("dtstamp", now)
    event.add("dtstart", day)
    event.add("duration", timedelta(days=1))
    event.add("transp", "TRANSPARENT")
    event.add("summary", title)
    lines = [mark, *(value and f"{label}: {value}" for label, value in facts.items())]
    event.add("description", "\n".join(map(_text, filter(None, lines))))
    if duty["window_opens"]:
        alarm = Alarm()
        alarm.add("action", "DISPLAY")
        alarm.add("description", title)
        alarm.add("trigger", date.fromisoformat(duty["window_opens"]) - day)
        event.add_component(alarm)
    return event


def _text(typed: str) -> str:
    """The library would make a line break of a backslash before a capital N."""
    return words.plain(typed).replace("\\N", "\\\u200bN")
