"""The catalogue in `rules/`, and the duties that it and her own file give one ship."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from config.duty_fields import DutyField, well_formed
from config.errors import suggestion
from config.rule_sets import rule_sets
from config.schema import Model
from config.ship import OPERATING_SETS, Ship
from config.ship_duties import Interval, OwnDuty, Span

_NOTICES = ((1, Span()), (14, Span(days=1)), (125, Span(days=7)), (731, Span(months=1)))
"""By the longest interval, in days, that each serves."""
_LONG_NOTICE = Span(months=3)
_ARRANGEMENTS = {"falls-inspected", "extended-service-liferafts", "long-voyages"}
"""Never assumed. Whatever else a duty needs is taken to be on board until the ship file lists her equipment."""
_CERTIFICATES = {
    "safety": ("safety-certificate", "Safety certificate"),
    "permit": ("permit-to-operate", "Permit to Operate"),
}
"""They expire all the same on a ship whose rule sets have no duty for them."""


class Extension(Model):
    clause: str
    by: Interval | None = None
    """None stretches a short certificate to the full term."""
    keeps_cycle: bool = False
    """The next one counts from the day on which this was first due."""


class Again(Model):
    """It is due again `within` this time where the record's `field` was `at_least` so much."""

    field: str
    at_least: float
    within: Interval


class Duty(Model):
    """The head of `rules/duties-hsc.toml` explains each key."""

    id: str
    name: str
    clause: str
    carries: Literal["passengers", "cargo"] | None = None
    needs: str | None = None
    unless: str | None = None
    follows: Literal["last-done", "anniversary", "expiry", "departure", "crew-certificate", "event"] = "last-done"
    every: Interval | None = None
    target: Interval | None = None
    window: Span | None = None
    certificate: str = "safety"
    endorses: bool = False
    extensions: dict[str, Extension] = Field(default_factory=dict)
    persons: Literal["all", "officers", "enclosed-space"] | None = None
    attends: str | None = None
    drill: bool = False
    varies: bool = False
    doors: bool = False
    checklist: tuple[str, ...] = ()
    fields: Annotated[tuple[DutyField, ...], AfterValidator(well_formed)] = ()
    again: Again | None = None
    edition: str | None = None
    """That of its rule set."""

    @property
    def notice(self) -> Span:
        """How long ahead it counts as due."""
        if self.window is not None:
            return self.window
        days = interval.about_days if (interval := self.target or self.every) else 365
        return next((notice for longest, notice in _NOTICES if days <= longest), _LONG_NOTICE)

    @property
    def lacks_interval(self) -> bool:
        return self.follows == "last-done" and self.every is None

    @property
    def schedule(self) -> str:
        if self.follows == "last-done":
            every = f"{self.target}, at most {self.every}" if self.target else self.every
            return f"every {every}" if every else "no interval set"
        when = {"anniversary": "at each anniversary", "departure": "before departure", "event": "as it happens"}
        return when.get(self.follows, "at expiry")

    @property
    def asks(self) -> list[str]:
        """What its record takes. Nothing, for one that is recorded through another duty or the crew list."""
        if self.attends or self.follows == "crew-certificate":
            return []
        asked = {
            "checklist": self.checklist,
            "scenario": self.varies,
            "participants": self.drill or self.persons,
            "certificate_expires": self.follows == "expiry",
            "anniversary": self.endorses,
            "defects": (self.follows not in ("expiry", "event"))
            or (self.follows == "event" and (self.checklist or not self.fields))
            or (self.certificate == "safety" and self.every),
            "fields": self.fields,
        }
        return [name for name, is_asked in asked.items() if is_asked]


@cache
def catalogue(rule_set: str) -> tuple[Duty, ...]:
    found = rule_sets()[rule_set]
    return tuple(Duty.model_validate({**duty, "edition": found.edition}) for duty in found.part("duties") or ())


def duties_of(ship: Ship) -> tuple[Duty, ...]:
    every = ship.duties.every
    return tuple(
        duty.model_copy(update={"every": every[duty.id]}) if duty.id in every else duty
        for duty in (*_by_rule(ship), *_her_own(ship))
        if duty.id not in ship.duties.exempt
    )


def duty_problems(ship: Ship) -> Iterator[str]:
    """What is wrong under `[duties]` and `[certificates]`."""
    every_duty = [duty for rule_set in rule_sets() for duty in catalogue(rule_set)]
    listed = {duty.id for duty in every_duty}
    known = sorted({name for duty in every_duty for name in (duty.needs, duty.unless) if name})
    for name in (name for name in ship.duties.equipment or () if name not in known):
        yield f"duties.equipment: unknown equipment '{name}'; {suggestion(name, known)}"
    by_rule, own = {duty.id: duty for duty in _by_rule(ship)}, list(_her_own(ship))
    for duty_id, count in Counter([*by_rule, *_CERTIFICATES, *(each.id for each in own)]).items():
        if count > 1:
            yield f"duties.own, certificates.other: the id '{duty_id}' is taken; expected each id once"
    hers = by_rule | {duty.id: duty for duty in own}
    for key in ("last_done", "every", "exempt"):
        for duty_id in getattr(ship.duties, key):
            if duty_id not in listed and duty_id not in hers:
                yield f"duties.{key}.{duty_id}: unknown duty; {suggestion(duty_id, sorted({*listed, *hers}))}"
    for duty_id, every in ship.duties.every.items():
        if (duty := hers.get(duty_id)) and duty.follows != "last-done":
            yield f"duties.every.{duty_id}: it falls due {duty.schedule}, and takes no interval"
        elif duty and duty.every and _may_be_longer(every, duty.every):
            yield f"duties.every.{duty_id}: expected no more than the {duty.every} of {duty.clause}; found {every}"
    for duty in by_rule.values():
        if duty.follows == "expiry" and duty.every and (held := ship.certificates.by_id.get(duty.certificate)):
            latest = held.issued + duty.notice.delta + duty.every.delta
            if held.expires > latest:
                yield f"certificates.{duty.certificate}.expires: expected {latest} at the latest (HSC 1.8.4, 1.8.5)"


def _may_be_longer(interval: Span, limit: Span) -> bool:
    """30 days are longer than a month that has February in it."""
    counts_days = interval.days or interval.weeks
    return interval.about_days > limit.about_days - (2 if counts_days and limit.months else 0)


def _by_rule(ship: Ship) -> list[Duty]:
    """A duty that two of her rule sets ask for is kept once, as the first gives it, with the operating sets first."""
    names = dict.fromkeys(name for name in (*OPERATING_SETS, *ship.ship.rules) if name in ship.ship.rules)
    listed = [duty for name in names for duty in catalogue(name)]
    assumed = {duty.needs for duty in listed if duty.needs} - _ARRANGEMENTS
    equipment = assumed if ship.duties.equipment is None else set(ship.duties.equipment)
    used_at_sea = tuple(door.label for door in ship.doors if door.allows_passage)
    chosen: dict[str, Duty] = {}
    for duty in listed:
        if duty.carries not in (None, ship.ship.carries) or duty.needs not in (None, *equipment):
            continue
        if duty.unless in equipment or (duty.doors and ship.doors and not used_at_sea):
            continue
        chosen.setdefault(duty.id, duty.model_copy(update={"checklist": used_at_sea}) if duty.doors else duty)
    return list(chosen.values())


def _her_own(ship: Ship) -> Iterator[Duty]:
    yield from map(_own, ship.duties.own)
    followed = {duty.certificate for duty in _by_rule(ship) if duty.follows == "expiry"}
    for key in (key for key in _CERTIFICATES if key in ship.certificates.by_id and key not in followed):
        duty_id, name = _CERTIFICATES[key]
        yield Duty(id=duty_id, name=name, clause="Operator", follows="expiry", certificate=key)
    for each in ship.certificates.other:
        yield Duty(id=each.id, name=each.name, clause=each.clause, follows="expiry", certificate=each.id)


def _own(own: OwnDuty) -> Duty:
    return Duty(
        **{key: value for key, value in own if key not in ("notice", "per_person")},
        window=own.notice or (_LONG_NOTICE if own.follows == "anniversary" else None),
        persons="all" if own.per_person else None,
    )
