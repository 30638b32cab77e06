"""When each duty falls due. It follows from the ship file and the logbook alone."""

from dataclasses import replace
from datetime import date
from itertools import islice, takewhile
from typing import Any

from config.duties import Duty, duties_of
from config.ship import Ship
from config.ship_duties import Certificate
from logbook.crew import CREW_KINDS
from logbook.entry import Entry
from onboard.watch.before_departure import BeforeDeparture
from onboard.watch.certificates import Term, anniversary_window, term_on
from onboard.watch.door_operation import DoorOperation
from onboard.watch.duty_history import History
from onboard.watch.personal import personal_standings
from onboard.watch.standing import Standing as Standing

RECALLED_KINDS = (
    "duty.done",
    "duty.extended",
    "defect.opened",
    "defect.closed",
    "amendment",
    "clock.stepped",
    *CREW_KINDS,
)
"""All of these are needed, not only the latest: a duty may be entered late, or made void."""
_SCENARIOS_REMEMBERED = 4


class Schedule:
    def __init__(self, ship: Ship) -> None:
        self.duties = {duty.id: duty for duty in duties_of(ship)}
        self.history, self.doors = History(ship.duties.last_done), DoorOperation(ship)
        duties = self.duties.values()
        self.departure = BeforeDeparture((d for d in duties if d.follows == "departure"), ship.duties.last_done)
        self._certificates = ship.certificates.by_id
        self._renewals = {duty.certificate: duty.id for duty in duties if duty.follows == "expiry"}
        self._surveys = {duty.certificate: duty.id for duty in duties if duty.endorses}

    def restore(self, entry: Entry) -> None:
        """Takes any entry."""
        self.history.restore(entry)
        self.departure.restore(entry)
        self.doors.restore(entry)

    def standings(self, today: date) -> list[Standing]:
        """Of all that the calendar brings round, as they stood at the end of this day."""
        duties = [duty for duty in self.duties.values() if duty.follows != "departure"]
        return [
            *(self.standing(duty, today) for duty in duties if not duty.persons),
            *personal_standings((duty for duty in duties if duty.persons), self.history, today),
        ]

    def listed(self, today: date) -> list[Standing]:
        """With those due before departure, which stand as the latest entries leave them."""
        return [*self.standings(today), *self.departure.standings(today)]

    def described(self, standing: Standing, today: date) -> dict[str, Any]:
        """With what a form needs to record it."""
        duty = standing.duty
        return {
            **standing.to_dict(),
            "asks": duty.asks,
            "checklist": list(duty.checklist),
            "fields": [{**each.model_dump(mode="json"), "takes": each.takes} for each in duty.fields],
            "edition": duty.edition,
            "extensions": list(duty.extensions),
            "scenarios": [scenario for _, scenario in self.scenarios(duty, today)],
            "seen": self.doors.seen(today) if duty.doors else None,
            "offered": self.is_offered(standing, today),
        }

    def is_offered(self, standing: Standing, today: date) -> bool:
        """Whether the indicators show it done today, and only an officer's word is wanting."""
        return standing.duty.doors and standing.last_done != today and self.doors.is_complete(today)

    def scenarios(self, duty: Duty, up_to: date) -> list[tuple[date, str]]:
        """Of the last few drills, the latest first."""
        drills = islice(self.history.done(duty.id, up_to), _SCENARIOS_REMEMBERED)
        return [(drill.on, drill.facts["scenario"]) for drill in drills if drill.facts.get("scenario")]

    def certificate(self, today: date, name: str = "safety") -> Certificate | None:
        """It expires as extended."""
        if (term := self.term(name, today)) is None:
            return None
        until = self._extended(self._renewals.get(name, ""), term.expires, today)
        return Certificate.model_construct(issued=term.issued, expires=until, anniversary=term.anniversary)

    def term(self, name: str, today: date) -> Term | None:
        first = self._certificates.get(name)
        return term_on(today, first, self.history, self._renewals.get(name, ""), self._surveys.get(name))

    def standing(self, duty: Duty, today: date) -> Standing:
        standing = self.unextended(duty, today)
        if standing.due is None or standing.window_opens is None:
            return standing
        # What is done at the renewal survey waits with the certificate.
        granted_to = self._renewals.get(duty.certificate, "") if duty.follows == "anniversary" else duty.id
        if (until := self._extended(granted_to, standing.due, today)) > standing.due:
            extended = Standing.within(duty, today, standing.last_done, standing.window_opens, until)
            standing = replace(extended, note=f"extended from {standing.due}")
        if duty.endorses and standing.status == "overdue":
            return replace(standing, note="the certificate has ceased to be valid (HSC 1.8.13)")
        return standing

    def unextended(self, duty: Duty, today: date) -> Standing:
        last_done = self.history.last_done(duty.id, today)
        if duty.follows == "event":
            return Standing(duty, "ok", last_done)
        if duty.follows == "last-done":
            return self._at_interval(duty, today, last_done)
        if (term := self.term(duty.certificate, today)) is None:
            return Standing(duty, "never-done", last_done, note=f"no [certificates.{duty.certificate}] to date it by")
        if duty.follows == "expiry":
            return Standing.within(duty, today, last_done, term.expires - duty.notice.delta, term.expires)
        if last_done is None and not duty.endorses:
            return Standing(duty, "never-done")
        return Standing.within(duty, today, last_done, *anniversary_window(duty, term, last_done))

    def last_answer(self, duty_id: str, field_id: str, today: date) -> tuple[float, str] | None:
        """The number in this field of the duty's last record, and the day of that.

        Of one day's records, the last is that with the latest time among its answers, whenever it was written.
        """
        day = self.history.last_done(duty_id, today)
        records = takewhile(lambda each: each.on == day, self.history.done(duty_id, today))
        answers = [{field["id"]: field["value"] for field in each.facts.get("fields") or ()} for each in records]
        if day is None or duty_id not in self.duties:
            return None
        times = [each.id for each in self.duties[duty_id].fields if each.type == "time"]
        value = max(answers, key=lambda each: [each.get(key, "24:00") for key in times]).get(field_id)
        return (value, day.isoformat()) if isinstance(value, int | float) else None

    def _at_interval(self, duty: Duty, today: date, last_done: date | None) -> Standing:
        usual = Standing.after(duty, today, last_done)
        if last_done is None or duty.every is None or usual.due is None:
            return usual
        sooner = []
        if (again := duty.again) and (answer := self.last_answer(duty.id, again.field, today)):
            sooner += [(last_done + again.within.delta, "sooner, for what was found")] * (answer[0] >= again.at_least)
        before = next((each.on for each in self.history.done(duty.id, today) if each.on < last_done), date.min)
        for granted in self.history.extensions(duty.id, today):
            ground, was = duty.extensions.get(granted.facts.get("ground", "")), granted.day("was")
            if ground and ground.keeps_cycle and was and before < was < last_done and before < granted.on:
                sooner.append((was + duty.every.delta, f"counted from {was}, when it was due before its extension"))
        due, note = min(sooner, default=(usual.due, ""))
        if due >= usual.due:
            return usual
        return replace(Standing.within(duty, today, last_done, due - duty.notice.delta, due), note=note)

    def _extended(self, duty_id: str, due: date, today: date) -> date:
        granted = (each.day("until") for each in self.history.extensions(duty_id, today) if each.day("was") == due)
        return next(filter(None, granted), due)
