"""The persons on board, as a logbook or its copy ashore tells them (HSC 18.2.5.4)."""

from typing import Any

from config import words
from config.condition import LoadRow
from config.errors import OnboardError
from logbook.entry import Entry
from logbook.shore.wire import Persons
from logbook.store import Logbook
from logbook.verify import matches_its_hash
from onboard.reports.departure_record import signed_check
from onboard.reports.kept_ship import kept_ship
from onboard.stability.loading import resolve
from onboard.watch.departure.orders import Declaration
from onboard.watch.departure.persons import persons_in
from onboard.watch.departure.signature import SIGNED

_MODE_KINDS = ("voyage.departed", "voyage.arrived", "voyage.mode-known")
_RESTORED = "logbook.restored"


def persons_on_board(logbook: Logbook) -> Persons:
    """From the last loading entered. A count ends with the voyage that it was made for."""
    try:
        return Persons(**_whereabouts(logbook), **_count(logbook))
    except (OnboardError, ValueError, LookupError, TypeError) as error:
        return Persons(remark=f"The count cannot be read from the logbook: {str(error)[:200]}.")


def _whereabouts(logbook: Logbook) -> dict[str, Any]:
    modes = [_sound(logbook, each) for kind in _MODE_KINDS if (each := logbook.latest(kind))]
    if (last := max(modes, key=lambda each: each.seq, default=None)) is None:
        return {}
    is_doubted = any(_came_after(logbook, kind, last) for kind in ("voyage.sea-assumed", _RESTORED))
    at_sea = None if is_doubted else last.facts["mode"] == "sea"
    return {"at_sea": at_sea, "voyage": f"{words.moment(last.time)} UTC: {last.text[:300]}"}


def _count(logbook: Logbook) -> dict[str, Any]:
    loadings = filter(None, map(logbook.entry, reversed(logbook.numbers_of("loading.changed"))))
    if (loading := next((each for each in loadings if each.subject != "undeclared"), None)) is None:
        return {"remark": "No count has been entered."}
    _sound(logbook, loading)
    amendments = (each for each in logbook.of_kinds("amendment") if each.subject == str(loading.seq))
    if any(each.facts.get("void") for each in amendments):
        return _lapsed(loading, f"The last count, entry {loading.seq}, was made void.")
    signed = logbook.latest(SIGNED)
    check = signed_check(logbook, signed.seq) if signed and signed.seq > loading.seq else None
    source, basis = (signed, "signed") if signed and check and not check["void"] else (loading, "entered")
    counted = check["persons"] if check else _entered(logbook, loading)
    before = words.amount(counted["total"], "persons")
    if _came_after(logbook, "voyage.arrived", loading):
        return _lapsed(source, f"Not counted since she last arrived. On that voyage: {before}.")
    if _came_after(logbook, _RESTORED, loading):
        return _lapsed(source, f"Not counted since her logbook was restored from a backup. In the backup: {before}.")
    lacking = " and ".join(part for part in ("passengers", "crew") if counted[part] is None)
    return {
        **{key: counted[key] for key in ("total", "passengers", "crew", "special_care")},
        "basis": basis,
        "seq": source.seq,
        "time": source.time,
        "remark": f"The {lacking} were not counted." if lacking else "",
    }


def _lapsed(count: Entry, remark: str) -> dict[str, Any]:
    return {"seq": count.seq, "time": count.time, "remark": remark}


def _came_after(logbook: Logbook, kind: str, entry: Entry) -> bool:
    return (latest := logbook.latest(kind)) is not None and latest.seq > entry.seq


def _entered(logbook: Logbook, loading: Entry) -> dict[str, Any]:
    """As the departure check counts them, under the ship file then in force."""
    started = logbook.latest("service.started", before_seq=loading.seq)
    if started is None:
        raise OnboardError("its ship file was not kept")
    ship, facts = kept_ship(logbook, _sound(logbook, started)), loading.facts
    tanks = {tank.id.casefold() for tank in ship.tanks}
    rows = tuple(LoadRow.model_validate(row) for row in facts["rows"] if row["item"].strip().casefold() not in tanks)
    declared = Declaration("", rows, crew=facts.get("crew"), special_care=facts.get("special_care", ""))
    weights = resolve("", {f"row {number}": row for number, row in enumerate(rows, start=1)}, ship, {}).weights
    return vars(persons_in(ship, declared, weights))


def _sound(logbook: Logbook, entry: Entry) -> Entry:
    if not matches_its_hash(logbook.header, vars(entry)):
        raise OnboardError(f"entry {entry.seq} is not as it was written")
    return entry
