"""What she is under the inland rules just now: her zone, her type and her openings."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from config import words
from onboard.stability.case import Case
from onboard.stability.circumstances import CLOSED
from onboard.stability.consumables import consumed_tanks
from onboard.stability.criteria.criterion import Measure, holds, rule
from onboard.stability.immersion import mirrored
from onboard.stability.loading import Condition
from onboard.stability.tanks import Tank
from onboard.stability.unknown import needed

_BRACKISH_T_M3 = 1.005


def zone(case: Case) -> int:
    return int(case.known_circumstance("zone"))


def of_zone(case: Case, key: str) -> Any:
    """What her certificate gives for the zone that she is in, if anything."""
    return case.given(f"inland.zone_{zone(case)}.{key}")


def needed_of_zone(case: Case, key: str) -> float:
    return case.number(f"inland.zone_{zone(case)}.{key}")


def is_open(case: Case) -> bool:
    """3-2: type C. A hatch that is not known to be closed is open."""
    return case.circumstance("hatches") != CLOSED or case.figure("inland.type") == "C"


def coamings(case: Case) -> tuple[tuple[float, ...], ...]:
    """Their tops. A vessel that has holds must give them."""
    if not (tops := case.given("inland.coamings")) and (case.declared("hatches").doors or is_open(case)):
        tops = needed(None, "rules.inland.coamings")
    return mirrored(tops or ())


def openings(case: Case) -> tuple[tuple[float, ...], ...]:
    """All that is not watertight."""
    return (*(each.point for each in case.ship.downflooding), *coamings(case))


def unsecured_openings(case: Case) -> tuple[tuple[float, ...], ...]:
    unprotected = (each.point for each in case.ship.downflooding if each.kind == "unprotected")
    return (*unprotected, *(coamings(case) if is_open(case) else ()))


@rule("zone", "Zone", unit="", clause="Inland 3-1.3")
def certified_zone(case: Case) -> Measure | None:
    if (zones := case.given("inland.certified_zones")) is None:
        return None
    return holds(zone(case) in zones, f"Her certificate is not for zone {zone(case)}.")


def half_stores(case: Case, tanks: Mapping[str, Tank]) -> Condition | None:
    """Appendix 1.6, 3.4.1.6 and 3.4.4.4. None if that is how she is loaded."""
    loads = {load.item: load for load in case.condition.tanks}
    halved = {
        tank_id: tanks[tank_id].load(
            tanks[tank_id].capacity_m3 / 2, loads.get(tank_id, tanks[tank_id]).density_t_m3, None
        )
        for tank_id in sorted(consumed_tanks(case.ship))
        if tank_id not in loads or round(loads[tank_id].fill_pct, 6) != 50
    }
    if not halved or case.condition._arriving:
        return None
    return replace(case.condition, tanks=tuple((loads | halved).values()))


def remarks(case: Case) -> Iterator[str]:
    if (water_t_m3 := case.afloat.water_t_m3) > _BRACKISH_T_M3:
        yield f"She is judged in water of {words.amount(water_t_m3, 't/m³', 3)}. In fresh water she floats deeper."
    if case.figure("inland.weather_exempt"):
        yield "Her authority exempts her from the weather criterion (Inland app. 2.2)."
    if (kind := case.figure("inland.type")) != "C" and is_open(case):
        yield f"Her cargo hatches are not known to be closed, so she is judged as type C, not {kind} (Inland 3-2)."
