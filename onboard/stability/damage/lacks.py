"""What keeps any damage verdict from being a pass, and what a pass does not cover."""

from collections.abc import Collection, Iterator

from config import words
from config.ship import Ship
from onboard.stability.assessment import Assessment
from onboard.stability.criteria.criterion import Criterion
from onboard.stability.criteria.ship_limits import OWN_LIMITS
from onboard.stability.damage.extents import is_category_b, standards_of
from onboard.stability.damage.judgement import lacking

BY_BOOKLET = "She is known by her booklet and has no hull to flood, so no damage is computed."
WITHOUT_INDICES = "Her subdivision (A.265 reg. 2(b)(ii), 3) is judged only with the indices: onboard damage --indices."
_UPRIGHT_TO_DEG = 1.0
_LEAST_PERMEABILITY = 0.6


def obstacles(ship: Ship, open_doors: Collection[str]) -> Iterator[Criterion]:
    for door in ship.doors:
        if door.id in open_doors and not (door.between and ship.hull):
            reason = "the ship file does not say what it joins" if ship.hull else "her limit curve takes it as shut"
            yield lacking(f"door-{door.id}", f"{door.label} shut", f"{door.label} is open, and {reason}.")
    if ship.hull is None:
        return
    if ship.booklet.flooding_angles and not ship.downflooding:
        reason = "Her booklet's flooding angles do not hold after damage, and the ship file gives no downflooding."
        yield lacking("openings", "Openings described", reason)
    if "a265" in ship.ship.rules and ship.damage.persons is None:
        reason = "The ship file gives no damage.persons, on which the extent of damage and the least GM depend."
        yield lacking("persons", "Persons on board", reason)


def by_limit_curve(ship: Ship, intact: Assessment) -> tuple[Criterion, ...]:
    """A booklet ship's limits stand for her damage stability only if her file says that they were drawn for it."""
    if ship.booklet.stability_limits is None:
        return (
            lacking(
                "limit-curve", "Limit curve", "She has no hull to flood, and no booklet.stability_limits to keep to."
            ),
        )
    limits = tuple(each for each in intact.criteria if each.rule_set == OWN_LIMITS)
    if ship.damage.in_limit_curve and (not intact.heel_deg or abs(intact.heel_deg) <= _UPRIGHT_TO_DEG):
        return limits
    reason = "She is held to her limit curve, but damage.in_limit_curve does not say that it covers damage."
    if ship.damage.in_limit_curve:
        reason = f"She lists {words.heel(intact.heel_deg)}, and her limit curve is for damage to an upright ship."
    return (*limits, lacking("limit-curve", "Limit curve", reason))


def cautions(ship: Ship, *, of_cases: bool = True) -> Iterator[str]:
    if ship.hull is None:
        yield BY_BOOKLET
        return
    damage, standards = ship.damage, standards_of(ship)
    generated = of_cases and not damage.cases
    if not ship.downflooding:
        yield "The ship file gives no flooding points, so no opening is checked and her whole curve counts."
    if tabled := [tank.id for tank in ship.tanks if tank.table]:
        yield f"These tanks have no shape, and keep their contents in any damage: {', '.join(tabled)}."
    if tight := [each.id for each in ship.compartments if each.permeability < _LEAST_PERMEABILITY]:
        yield f"The permeability of {words.few(tight, 6)} is under 0.60, the least in HSC 2.6.2 and A.265 reg. 4."
    if generated and "a265" in standards and damage.persons is not None and damage.lifeboat_persons is None:
        yield "The ship file gives no damage.lifeboat_persons, so N counts everyone twice (A.265 reg. 2(c))."
    if of_cases and "a265" in standards:
        yield WITHOUT_INDICES
    if "hsc" in standards:
        yield from _hsc_cautions(ship, generated=generated)


def _hsc_cautions(ship: Ship, *, generated: bool) -> Iterator[str]:
    damage = ship.damage
    if generated and not damage.raking_limit:
        yield "The ship file gives no damage.raking_limit, so all her shell under water may be raked (HSC 2.6.9.1)."
    if not damage.embarkation:
        yield "Freeboard at embarkation is not checked: the ship file gives no damage.embarkation (HSC 2.6.12.3)."
    if damage.cases and is_category_b(ship):
        yield "Her approved cases are judged by HSC 2.13.1. Raking of her whole length (2.13.2) is not tried."
    if generated and ship.ship.carries == "passengers" and damage.category is None and not is_category_b(ship):
        yield "The ship file gives no damage.category, so HSC 2.13.2 for category B is not applied."
    if damage.launching_moment_tm is None and "hsc-multihull" not in ship.ship.rules:
        yield "Davit-launched craft are not allowed for: the ship file gives no damage.launching_moment_tm."
    if not damage.emergency_equipment:
        yield "Emergency equipment is not checked: the ship file gives no damage.emergency_equipment (HSC 2.6.12.4)."
    if ship.ship.carries == "passengers" and not damage.escape_routes:
        yield "Escape routes are not checked: the ship file gives no damage.escape_routes (HSC 2.13.1.2)."
