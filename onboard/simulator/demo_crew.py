"""The demo's simulated crew: on the books before the daemon starts, and holding their drills in full."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from config.ship import Ship
from logbook.crew import Role
from logbook.entry import Draft
from logbook.pins import Pins
from logbook.writer import writing
from onboard.service.clerk import roster_of
from onboard.watch.commands import RecordDuty
from onboard.watch.duty_entries import entries_for
from onboard.watch.schedule import Schedule

MASTER, PIN = "Sim Master", "1234"
PIN_NOTICE = f"The simulated master is {MASTER}, with the PIN {PIN}."

_CREW: Mapping[str, tuple[Role, bool]] = {
    MASTER: ("master", False),
    "Sim Mate": ("officer", True),
    "Sim Engineer": ("crew", True),
    "Sim Deckhand": ("crew", False),
}
"""Each one's role, and whether they enter enclosed spaces."""
_VALID_DAYS = {"medical": 300, "type-rating": 420}
_PAST_SCENARIOS = {
    "fire-drill": "Fire in the galley",
    "evacuation-drill": "Collision, leaving by the starboard side",
    "damage-control-drill": "Port engine room flooding",
    "enclosed-space-drill": "",
    "refresher-training": "",
}


def sign_on(folder: Path, ship: Ship, now: datetime) -> None:
    """With their certificates, and their last drills as late entries. A logbook that has a crew is left as it is."""
    with writing(folder, ship.ship.name, "simulated", now) as writer:
        writer.append(writer.notices)
        if roster_of(writer).members:
            return
        Pins(folder).set(MASTER, PIN)
        schedule = Schedule(ship)
        for entry in writer.append(
            [draft for number, name in enumerate(_CREW) for draft in _papers(name, number, now, ship)]
        ):
            schedule.restore(entry)
        for duty_id, scenario in _PAST_SCENARIOS.items():
            if duty_id not in schedule.duties:
                continue
            on = ship.duties.last_done.get(duty_id, now.date() - timedelta(days=90))
            held = RecordDuty(MASTER, duty_id, on, scenario=scenario, participants=tuple(_CREW), defects=())
            ticks = (True,) * len(schedule.duties[duty_id].checklist)
            writer.append(entries_for(replace(held, checklist=ticks), schedule, now))


def in_full(duty_id: str, state: Mapping[str, Any]) -> dict[str, Any]:
    """The record of a duty that all hands did without a fault, but for its scenario."""
    duty = next(each for each in state["duties"] if each["id"] == duty_id)
    hands = [member["name"] for member in state["crew"]] if "participants" in duty["asks"] else []
    return {"checklist": [True] * len(duty["checklist"]), "participants": hands, "defects": []}


def _papers(name: str, number: int, now: datetime, ship: Ship) -> list[Draft]:
    role, enclosed_space = _CREW[name]
    data = {"role": role, "enclosed_space": enclosed_space, "pin_set": name == MASTER}
    drafts = [Draft(now, "crew.joined", name, f"{name} joined as {role}.", MASTER, data)]
    for certificate in ("medical",) if role == "crew" or "hsc" not in ship.ship.rules else _VALID_DAYS:
        expires = (now.date() + timedelta(days=_VALID_DAYS[certificate] + 37 * number)).isoformat()
        text = f"{name}: '{certificate}' valid until {expires}."
        drafts.append(
            Draft(now, "crew.certificate", name, text, MASTER, {"certificate": certificate, "expires": expires})
        )
    return drafts
