"""A signed departure check in words and rows, the same on the terminal and on paper."""

from collections.abc import Iterator

from config import rule_words, words
from onboard.reports.stability_rows import Document, Rows

_SOURCES = {
    "gauge": "Gauge",
    "held": "Last good level",
    "hand": "By hand",
    "entered": "As entered",
    "empty": "Not listed, so empty",
    "unknown": "UNKNOWN",
}
_CLOSED = {"closed": "{} UTC", "found": "by {} UTC, found so", "confirmed": "by {} UTC, confirmed by an officer"}


def heading(check: Document) -> str:
    return f"{check['ship']}: departure check of '{check['stability']['condition']}'"


def signing(check: Document) -> Iterator[str]:
    local = f" ({words.moment(time['time'])} ship's time, {time['zone']})" if (time := check["ship_time"]) else ""
    yield (
        f"Signed with a PIN by {check['author']}, master, at {words.moment(check['time'])} UTC{local}; "
        f"{words.position(check['lat'], check['lon'])}. Logbook entry {check['seq']}."
    )
    if check["reason"]:
        yield f"The master's {'remark' if check['ready'] else 'reason for signing'}: {check['reason']}"
    stability = check["stability"]
    lines = (*rule_words.editions(stability), rule_words.circumstances(stability))
    yield from (f"{line}." for line in lines if line)
    yield from rule_words.overrides(stability)


def warnings(check: Document) -> Iterator[str]:
    if check["late"]:
        yield "Signed after she had sailed."
    if void := check["void"]:
        yield f"VOID since {words.moment(void['time'])} UTC, entry {void['seq']}: {void['reason']}."
    yield from check.get("cautions", ())


def items(check: Document) -> Rows:
    rows = [(each["title"], each["text"], each["clause"], each["status"]) for each in check["items"]]
    return Rows(("Item", "Finding", "Clause", "Result"), list(rows), text_columns=3)


def draughts(check: Document) -> Rows:
    found = check["draughts"]
    measured, computed = found["measured"] or {}, found["computed"] or {}
    rows: list[tuple[str, ...]] = [
        (
            f"{'Gauge' if found['source'] == 'gauges' else 'Marks,'} {each['id']}",
            *(words.amount(each[key], "m") for key in ("measured_m", "computed_m")),
        )
        for each in found["readings"]
    ]
    rows += [
        ("Amidships", *(words.amount(each.get("draught_mid_m"), "m") for each in (measured, computed))),
        ("Trim", *(words.trim(each.get("trim_m")) for each in (measured, computed))),
        ("List", *(words.heel(each.get("heel_deg")) for each in (measured, computed))),
    ]
    within = f"{words.amount(found['tolerance_m'], 'm')} and {words.amount(found['tolerance_deg'], 'deg')}"
    return Rows((f"Draught, to agree within {within}", "Measured", "Computed"), rows)


def tanks(check: Document) -> Rows:
    rows: list[tuple[str, ...]] = []
    for tank_id, tank in check["tanks"].items():
        source, gauge = _SOURCES[tank["source"]], tank["gauge"]
        if hand := tank["override"]:
            source += f": {hand['author']}, {words.moment(hand['time'])} UTC"
        elif tank["age_s"] is not None:
            source += f", {tank['age_s']} s old"
        reads = (
            "none"
            if gauge is None
            else words.amount(gauge["fill_pct"], "%", 1)
            if gauge["status"] == "live"
            else "lost"
        )
        rows.append(
            (tank_id, source, reads, words.amount(tank["fill_pct"], "%", 1), words.amount(tank["mass_t"], "t", 2))
        )
    return Rows(("Tank", "Level from", "Gauge", "Fill", "Mass"), rows, text_columns=2)


def damages(check: Document) -> Iterator[tuple[str, Rows]]:
    """The worst cases on departure and on arrival, each under its title."""
    damage = check.get("damage") or {"worst": [], "arrival": None}
    for when, found in (("departure", damage), ("arrival", damage["arrival"])):
        if found and (worst := found["worst"]):
            doors = ", ".join(damage["open_doors"]) or "none"
            title = (
                f"Damage stability on {when}: {words.verdict(found['verdict'])}. {found['failed']} of {found['cases']} "
                f"cases fail; the worst {len(worst)} are listed. Openings not secured: {doors}."
            )
            headings = ("Damage case", "Governing", "Actual", "Limit", "List", "Result")
            yield " ".join([title, *found["cautions"]]), Rows(headings, list(map(_damage_case, worst)), text_columns=2)


def _damage_case(case: Document) -> tuple[str, ...]:
    governing, name = case["governing"], case["id"].replace("+", " + ")
    lie = "" if case["heel_deg"] is None else words.heel(case["heel_deg"])
    if governing["limit"] is None:
        return name, governing["reason"] or governing["title"], "", "", lie, case["verdict"]
    actual = words.amount(governing["actual"], governing["unit"])
    limit = words.bound(governing["bound"], governing["limit"], governing["unit"])
    return name, f"{governing['title']} ({governing['clause']})", actual, limit, lie, case["verdict"]


def openings(check: Document) -> Rows:
    rows: list[tuple[str, ...]] = []
    for door_id, door in check["openings"].items():
        closed = door["last_closed"]
        when = _CLOSED.get(closed["how"], "{} UTC").format(words.moment(closed["time"])) if closed else "not on record"
        rows.append((door_id if door["name"] == door_id else f"{door['name']} ({door_id})", door["state"], when))
    return Rows(("Opening", "State", "Last closed"), rows, text_columns=3)
