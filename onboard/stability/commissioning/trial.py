"""Finds what her stability can be checked for, by judging a trial loading and seeing what is not assessed."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from config.abilities import Ability, ability
from config.errors import InputError
from config.units import SEA_WATER_T_M3
from onboard.stability.commissioning.against_hull import Hydrostatics, hydrostatics_of
from onboard.stability.criteria.criterion import Criterion
from onboard.stability.criteria.sets import stability_sets
from onboard.stability.criteria.ship_limits import OWN_LIMITS
from onboard.stability.damage import lacks
from onboard.stability.damage.subdivided import Subdivided
from onboard.stability.loading import Condition
from onboard.stability.model import Model
from onboard.stability.solids import Solids
from onboard.stability.weights import Weight

_OF_DEEPEST = 0.85


def stability_abilities(model: Model) -> Iterator[Ability]:
    ship, condition = model.ship, _trial(model)
    criteria = model.assess(condition, SEA_WATER_T_M3).criteria
    # What stands in the way of every set, such as a check condition that differs.
    barred = _reasons(
        each for each in criteria if each.id in ("equilibrium", "rules", "check-conditions", "tables-agree")
    )
    for name in (each.name for each in stability_sets(ship)):
        own = [each for each in criteria if each.rule_set == name]
        lacking = barred or _reasons(own)
        is_part = not barred and any(each.status != "not-assessed" for each in own)
        yield ability(f"stability.{name}", f"Intact stability by {name}", lacking, partly=is_part)
    if model.tables.stability_limits or not stability_sets(ship):
        limits = (each for each in criteria if each.rule_set == OWN_LIMITS and each.id in ("min-gm", "max-kg"))
        title = "Her limit curve" if model.tables.stability_limits else "Intact stability"
        yield ability("stability.limits", title, barred or _reasons(limits))
    has_openings = model.tables.flooding_angles or any(each.kind == "unprotected" for each in ship.downflooding)
    yield ability("flooding-angle", "Flooding angle", _unless(has_openings, "downflooding or booklet.flooding_angles"))
    yield ability("max-draught", "Overloading", _unless(ship.ship.max_draught_m, "ship.max_draught_m"))
    if ship.ship.carries == "passengers":
        yield ability("passengers", "Number of passengers", _unless(ship.passengers.max, "passengers.max"))
    iced = model.assess(replace(condition, iced=True), SEA_WATER_T_M3).criteria if ship.ice.decks else ()
    yield ability(
        "ice", "Icing", _unless(ship.ice.decks, "ice.decks") or _reasons(e for e in iced if e.id == "equilibrium")
    )
    yield _damage(model)


def _unless(given: object, key: str) -> list[str]:
    return [] if given else [f"The ship file gives no {key}."]


def _reasons(criteria: Iterable[Criterion]) -> list[str]:
    return list(dict.fromkeys(each.reason or each.title for each in criteria if each.status == "not-assessed"))


def _damage(model: Model) -> Ability:
    ship, title = model.ship, "Damage stability"
    if ship.hull is None:
        is_covered = ship.damage.in_limit_curve and model.tables.stability_limits
        return ability(
            "damage", f"{title}, by her limit curve" if is_covered else title, [] if is_covered else [lacks.BY_BOOKLET]
        )
    try:
        breaches = Subdivided(model).breaches
    except InputError:
        return ability("damage", title, ["Her spaces have a problem to mend."])
    if isinstance(breaches, Criterion):
        return ability("damage", title, _reasons([breaches]))
    lacking = _reasons(lacks.obstacles(ship, ()))
    if count := sum(bool(each.undescribed) for each in breaches):
        lacking.append(f"{count} of the cases reach hull volume that belongs to no compartment or tank.")
    return ability("damage", f"{title}, {len(breaches)} cases", lacking, partly=count < len(breaches))


def _trial(model: Model) -> Condition:
    """Upright and on an even keel, a little short of her deepest draught, and stiff."""
    ship, light = model.ship, model.lightship
    draught_m = _OF_DEEPEST * (ship.ship.max_draught_m or 0.7 * ship.ship.depth_m)
    if (found := _floating_at(model, draught_m)) is None or found.displacement_t <= 1.02 * light.mass_t:
        return Condition("trial", (), ())
    total_t = found.displacement_t * SEA_WATER_T_M3 / ship.booklet.water_density_t_m3
    kg_m = min(light.vcg_m, (found.kb_m + found.kmt_m) / 2)
    wanted, hers = np.array([found.lcb_m, 0.0, kg_m]), np.array([light.lcg_m, light.tcg_m, light.vcg_m])
    x_m, y_m, z_m = ((total_t * wanted - light.mass_t * hers) / (total_t - light.mass_t)).tolist()
    return Condition("trial", (Weight("Trial load", total_t - light.mass_t, x_m, y_m, z_m),), ())


def _floating_at(model: Model, draught_m: float) -> Hydrostatics | None:
    if model.hull is not None:
        return hydrostatics_of(Solids([model.hull]), model.ship, draught_m)
    if (table := model.tables.hydrostatics) is None:
        return None
    page = table.page(min(table.trims_m, key=abs))
    row = {column: float(np.interp(draught_m, page["draught_m"], figures)) for column, figures in page.items()}
    return Hydrostatics(row["displacement_t"], row["lcb_m"], row.get("kb_m", draught_m / 2), row["kmt_m"])
