"""The items of the departure check. Each is a function of the facts, and a new one is added to `_ITEMS`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from config import words
from config.citations import hers
from config.duties import Duty
from config.ship import Ship
from config.ship_doubts import is_never_overloaded
from onboard.stability.assessment import Assessment
from onboard.stability.criteria.criterion import Status
from onboard.watch.calculation import ARRIVAL_CLAUSE
from onboard.watch.departure.damage import damage_remarks
from onboard.watch.departure.persons import Persons
from onboard.watch.departure.weighing import UNDECLARED, Weighing
from onboard.watch.judged import Judged
from onboard.watch.limits.departure import limit_remarks

_MOST_NAMED = 6
_OPERATING = {"hsc", "a265"}

Remark = tuple[Status, str]


@dataclass(frozen=True)
class Facts:
    ship: Ship
    duties: Mapping[str, Duty]
    judged: Judged
    tanks: Mapping[str, Any]
    weighing: Weighing
    persons: Persons
    watch: Mapping[str, Any]
    """The state of the rest of the watch."""


@dataclass(frozen=True)
class Item:
    id: str
    title: str
    status: Status
    text: str
    clause: str


def items_of(facts: Facts) -> list[Item]:
    """An item is as bad as its worst remark, and one with nothing to say is not a pass."""
    items = []
    for item_id, title, clause, judge in _ITEMS:
        remarks = sorted(judge(facts), key=lambda remark: ("fail", "not-assessed", "pass").index(remark[0]))
        if not remarks and item_id in ("damage", "limits"):  # Her rules bring no cases, or she measures no limit.
            continue
        status = remarks[0][0] if remarks else "not-assessed"
        said = " ".join(text for _, text in remarks)
        items.append(Item(item_id, title, status, said, hers(clause, facts.ship.ship.rules)))
    return items


def _tanks(facts: Facts) -> Iterable[Remark]:
    def named(source: str, needs_sounding: bool = False) -> str:
        tanks = facts.tanks.items()
        return words.few(
            (name for name, each in tanks if (each["source"], each["needs_sounding"]) == (source, needs_sounding)),
            _MOST_NAMED,
        )

    if failed := ", ".join(filter(None, (named("unknown", True), named("held", True)))):
        yield "not-assessed", f"The gauge cannot be read: sound {failed}."
    if old := named("hand", True):
        yield "not-assessed", f"The level by hand is out of date or void: sound {old} again."
    for source, said in (
        ("gauge", "By gauge"),
        ("hand", "By hand"),
        ("entered", "As entered"),
        ("empty", "Taken as empty"),
    ):
        if names := named(source):
            yield "pass", f"{said}: {names}."
    if not facts.tanks:
        yield "pass", "The ship file lists no tanks."


def _verdict(found: Assessment, opening: str = "") -> Remark:
    if found.verdict != "pass":
        return found.verdict, f"{opening}{found.reason}"
    margin = "" if found.kg_margin_m is None else f"; KG may rise by {words.amount(found.kg_margin_m, 'm', 2)}"
    return "pass", f"{opening}Every intact criterion is met. GM {words.amount(found.gm_m, 'm', 2)}{margin}."


def _stability(facts: Facts) -> Iterable[Remark]:
    yield _verdict(facts.judged.now)


def _arrival(facts: Facts) -> Iterable[Remark]:
    judged = facts.judged
    if judged.is_in_doubt:
        yield "not-assessed", "The loading on departure is not known."
    elif judged.arrival is None:
        at_sea = facts.watch["mode"] == "sea"
        yield "not-assessed", "It is judged in harbour mode." if at_sea else "It is not yet computed."
    else:
        yield _verdict(judged.arrival.assessment, f"Judged {judged.arrival.basis}. ")


def _damage(facts: Facts) -> Iterable[Remark]:
    return damage_remarks(facts.judged.damage or facts.watch["damage"], facts.judged.levels.compartments)


def _draught(facts: Facts) -> Iterable[Remark]:
    weighing, most_m = facts.weighing, facts.ship.ship.max_draught_m
    statuses: dict[str, Status] = {"agrees": "pass", "mismatch": "fail", "not-compared": "not-assessed"}
    yield statuses[weighing.status], weighing.text
    if added_t := sum(weight.mass_t for weight in facts.judged.now.weights if weight.item == UNDECLARED):
        yield "pass", f"The loading includes {words.amount(added_t, 't')} of undeclared weight."
    computed = next((each.actual for each in facts.judged.now.criteria if each.id == "max-draught"), None)
    measured = (weighing.measured or {}).get("draught_mid_m")
    if most_m is None:
        yield "not-assessed", "The ship file gives no maximum draught."
    elif is_never_overloaded(facts.ship):
        yield "not-assessed", "The ship file's maximum draught is deeper than her depth."
    elif known := [(each, how) for each, how in ((computed, "computed"), (measured, "measured")) if each is not None]:
        deepest_m, how = max(known)
        against = f"{words.amount(deepest_m, 'm')} amidships, {how}, against a maximum of {words.amount(most_m, 'm')}."
        yield ("fail", f"Overloaded: {against}") if deepest_m > most_m + 1e-9 else ("pass", against)


def _openings(facts: Facts) -> Iterable[Remark]:
    doors = facts.watch["doors"]

    def named(test: Callable[[Mapping[str, Any]], object]) -> str:
        return words.few((door["name"] for door in doors.values() if test(door)), _MOST_NAMED)

    if loose := named(lambda door: door["state"] in ("open", "unsecured")):
        yield "fail", f"Not secured: {loose}."
    if leaking := named(lambda door: door["leak"]):
        yield "fail", f"Leaking: {leaking}."
    if unconfirmed := named(lambda door: door["state"] == "unknown" and door["confirmed_by_officer"]):
        yield "not-assessed", f"Not confirmed shut: {unconfirmed}."
    if unknown := named(
        lambda door: door["fault"] or (door["state"] == "unknown" and not door["confirmed_by_officer"])
    ):
        yield "not-assessed", f"An indicator cannot be read: {unknown}."
    if not doors:
        yield "not-assessed" if _OPERATING & set(facts.ship.ship.rules) else "pass", "The ship file lists no openings."
    elif not (loose or leaking or unconfirmed or unknown):
        yield "pass", "Every opening is secured."


def _persons(facts: Facts) -> Iterable[Remark]:
    persons = facts.persons
    if persons.max_passengers is not None and (persons.passengers or 0) > persons.max_passengers:
        yield "fail", f"{persons.passengers} passengers, and she may carry {persons.max_passengers}."
    if facts.judged.spent:
        yield "not-assessed", "This loading is void or of her last voyage: count again, and apply it."
    if persons.passengers is None:
        yield "not-assessed", "The passengers are not counted: give their number, even if it is 0."
    elif persons.passengers and persons.max_passengers is None:
        yield "not-assessed", "The ship file gives no greatest number of passengers."
    if persons.crew is None:
        yield "not-assessed", "The crew is not counted."
    if persons.total is not None:
        yield "pass", f"{persons.total} on board: {persons.passengers} passengers and {persons.crew} crew."
    if persons.special_care:
        yield "pass", f"Special care: {persons.special_care}"


def _weather(facts: Facts) -> Iterable[Remark]:
    motion = facts.watch["motion"]
    elements = [
        (name, motion[f"{key}_{suffix}"], motion[f"{key}_limit_{suffix}"], motion[f"{key}_verdict"], unit)
        for name, key, suffix, unit in (("Waves", "wave_height", "m", "m"), ("Wind", "wind", "m_s", "m/s"))
        if motion[f"{key}_limit_{suffix}"] is not None
    ]
    for name, value, limit, status, unit in elements:
        found = "not known: enter a figure" if value is None else words.amount(value, unit, 1)
        yield status, f"{name} {found}; the permit allows {words.amount(limit, unit, 1)}."
    if not elements:
        has_permit = "hsc" in facts.ship.ship.rules
        yield "not-assessed" if has_permit else "pass", "The ship file sets no limit on waves or wind."


def _is_certificate(duty: Duty | None) -> bool:
    """A further certificate that one of the crew holds is in no list of duties."""
    return duty is None or duty.follows in ("expiry", "crew-certificate") or duty.endorses


def _standings(facts: Facts, *, certificates: bool) -> Iterable[Remark]:
    overdue, waiting, undated = [], [], []
    listed = [each for each in facts.watch["duties"] if _is_certificate(facts.duties.get(each["id"])) == certificates]
    for standing in listed:
        name = standing["name"] + (f" of {standing['person']}" if standing["person"] else "")
        if not certificates and facts.duties[standing["id"]].follows == "departure":
            waiting += [name] * (standing["status"] != "ok")
        elif standing["status"] == "overdue":
            overdue.append(name)
        elif standing["status"] == "never-done":
            undated.append(name)
    if overdue:
        yield "fail", f"{'Expired or overdue' if certificates else 'Overdue'}: {words.few(overdue, _MOST_NAMED)}."
    if waiting:
        yield "fail", f"To do before she sails: {words.few(waiting, _MOST_NAMED)}."
    if undated:
        yield "not-assessed", f"No record of: {words.few(undated, _MOST_NAMED)}."
    if listed and not (overdue or waiting or undated):
        yield "pass", "All are in date." if certificates else "None is overdue."


def _duties(facts: Facts) -> Iterable[Remark]:
    yield from list(_standings(facts, certificates=False)) or [("pass", "The ship file brings no duties.")]
    if defects := facts.watch["defects"]:
        yield "pass", f"Open defects: {words.few((str(defect['id']) for defect in defects), _MOST_NAMED)}."


def _certificates(facts: Facts) -> Iterable[Remark]:
    remarks = list(_standings(facts, certificates=True))
    if any(duty.follows == "expiry" for duty in facts.duties.values()):
        return remarks
    lacking: Remark = ("not-assessed", "The ship file lists none of her certificates.")
    return [*(each for each in remarks if each[0] != "pass"), lacking]


_ITEMS: tuple[tuple[str, str, str, Callable[[Facts], Iterable[Remark]]], ...] = (
    ("tanks", "Tanks", "HSC 2.8", _tanks),
    ("stability", "Stability on departure", "HSC 2.8", _stability),
    ("arrival", "Stability on arrival", ARRIVAL_CLAUSE, _arrival),
    ("damage", "Damage stability", "HSC 2.6; A.265 reg. 5", _damage),
    ("draught", "Draught and list", "HSC 2.8, 2.9.1", _draught),
    ("openings", "Openings", "HSC 18.5.8.2; A.265 reg. 21", _openings),
    ("persons", "Persons on board", "HSC 18.2.5", _persons),
    ("weather", "Weather", "HSC 18.1.2", _weather),
    ("duties", "Duties", "HSC 18.5", _duties),
    ("certificates", "Certificates", "HSC 1.8, 1.9, 18.3", _certificates),
    ("limits", "Measured limits", "Her rule sets", lambda facts: limit_remarks(facts.watch)),
)
