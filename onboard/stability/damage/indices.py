"""The subdivision indices: A and R of A.265 regulations 2, 6 and 7, and A/Amax of MSC/Circ.574."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import count

import numpy as np

from onboard.stability.afloat import NoEquilibriumError
from onboard.stability.damage import a265_criteria, factors
from onboard.stability.damage.extents import a265_breaches, persons
from onboard.stability.damage.geometry import Geometry
from onboard.stability.damage.groups import Flooded, Group, groups_of
from onboard.stability.damage.judgement import Judge, Outcome
from onboard.stability.damage.notional import Notional
from onboard.stability.damage.results import Contribution, Indices
from onboard.stability.damage.state import Damaged
from onboard.stability.damage.subdivided import Subdivided
from onboard.stability.loading import Condition
from onboard.stability.unknown import NotAssessedError, needed, not_given

_DRAUGHTS = ((2 / 3, 0.45), (1 / 3, 0.33), (1 / 6, 0.22))  # Regulation 1(g)(iii), and formula (IX).
_READ_TO_DEG = 40  # Circ.574 reads 15° beyond a heel of 20° at most.
_VEHICLE_PERMEABILITY = 0.9  # Circ.574 on regulation 4(b).

Survival = Callable[[Flooded, int], float]
"""s, from the flooded spaces and the number of compartments."""


def indices_of(subdivided: Subdivided, condition: Condition) -> Indices:
    found = Indices()
    for step in (_required, _attained, _simplified):
        try:
            found = step(subdivided, condition, found)
        except (NotAssessedError, NoEquilibriumError) as lack:
            found = replace(found, notes=(*found.notes, str(lack)))
    return replace(found, notes=tuple(dict.fromkeys(found.notes)))


def _required(subdivided: Subdivided, _: Condition, found: Indices) -> Indices:
    length_m, ship = subdivided.geometry.subdivision_length_m, subdivided.model.ship
    needed(ship.damage.persons, "damage.persons")
    return replace(found, required=factors.required_index(length_m, persons(ship)[1]))


def _attained(subdivided: Subdivided, _: Condition, found: Indices) -> Indices:
    geometry, breaches = subdivided.geometry, a265_breaches(subdivided.geometry)
    lightest_m = needed(geometry.ship.ship.lightest_draught_m, "ship.lightest_draught_m")
    if any(breach.undescribed for breach in breaches):
        raise NotAssessedError("Side damage reaches hull volume that belongs to no compartment or tank.")
    tanks = set(subdivided.model.tanks)
    ways = _largest_first(geometry, {way for each in breaches for way in (each.spaces, each.spaces - tanks)})
    survivals, notes = [], []
    for lightened, weight in _DRAUGHTS:
        ship = Notional(subdivided, geometry.draught_m - lightened * (geometry.draught_m - lightest_m))
        kg_m, hopeless = ship.highest_kg_m(ways, _meets_regulation_5)
        if hopeless:
            spaces = "+".join(geometry.arrangement.in_order(hopeless[0]))
            failure = f"At a draught of {ship.draught_m:.3f} m, no KG lets her meet regulation 5 with {spaces} flooded."
            found = replace(found, notes=(*found.notes, failure))
        kg_m = min(kg_m, ship.limit_kg_m() or kg_m)
        survivals.append((weight, _survival(ship.judge(kg_m), _by_freeboard)))
        notes.append(f"{ship.km_m - kg_m:.3f} m at {ship.draught_m:.3f} m")
    contributions: list[Contribution] = []
    for size in count(1):
        more = [_weighted(group, survivals) for group in groups_of(geometry, size)]
        contributions += (each for each in more if each.s or size == 1)
        if not any(each.s for each in more):
            break
    note = f"A is for the least GM that meets regulation 5 and her limit curve: {', '.join(notes)}."
    return replace(found, attained=_sum(contributions), contributions=tuple(contributions), notes=(*found.notes, note))


def _simplified(subdivided: Subdivided, condition: Condition, found: Indices) -> Indices:
    geometry, model = subdivided.geometry, subdivided.model
    ship = Notional(subdivided, geometry.draught_m, _VEHICLE_PERMEABILITY)
    groups = [*groups_of(geometry, 1), *groups_of(geometry, 2)]
    if any(each.ways is None for group in groups for each in group.penetrations):
        raise NotAssessedError("Side damage reaches hull volume that belongs to no compartment or tank.")

    def index_at(kg_m: float) -> float:
        survival = _survival(ship.judge(kg_m), _by_residual_curve)
        return _sum([_weighted(group, [(1.0, survival)]) for group in groups])

    kg_m, source = ship.limit_kg_m(), "her limit curve"
    if kg_m is None:
        loaded = model.case(condition, ship.water_t_m3)
        kg_m, source = loaded.kg_m + loaded.afloat.free_surface_m, "this loading"
    found = replace(found, simplified=index_at(kg_m))
    note = f"A of Circ.574 is for the KG of {source}, {kg_m:.3f} m"
    if (standard := model.ship.damage.compartment_standard) is None:
        return replace(found, notes=(*found.notes, f"{note}.", not_given("damage.compartment_standard").reason))
    ways = list(dict.fromkeys(_ways_within(groups, standard)))
    notional_m, hopeless = ship.highest_kg_m(ways, lambda judge, way: _survival(judge, _by_residual_curve)(*way) >= 1)
    if hopeless:
        spaces = "+".join(geometry.arrangement.in_order(hopeless[0][0]))
        return replace(found, notes=(*found.notes, f"{note}. There is no Amax: no KG makes s 1 with {spaces} flooded."))
    most = index_at(notional_m)
    notes = (*found.notes, f"{note}, and Amax for {notional_m:.3f} m.")
    return replace(found, simplified_max=most, ratio_pct=100 * (found.simplified or 0) / most, notes=notes)


def _meets_regulation_5(judge: Judge, flooded: Flooded) -> bool:
    return judge.outcome(flooded, ["a265"]).governing.status == "pass"


def _largest_first(geometry: Geometry, ways: Iterable[Flooded]) -> list[Flooded]:
    """The damage that sets her KG then tends to come early, and the rest need one trial each."""
    return sorted(
        ways, key=lambda way: (-sum(geometry.spaces[name].solid.volume() for name in sorted(way)), sorted(way))
    )


def _ways_within(groups: Sequence[Group], standard: int) -> Iterator[tuple[Flooded, int]]:
    """The damages of her standard, which reach to B1/5."""
    for group in (group for group in groups if group.compartments <= standard):
        for each in (each for each in group.penetrations if not each.to_centreline):
            yield from ((way, group.compartments) for way in each.ways or ())


def _weighted(group: Group, survivals: Sequence[tuple[float, Survival]]) -> Contribution:
    """What reaches undescribed volume adds nothing."""
    p = sum(each.p for each in group.penetrations)
    survived = sum(
        each.p * weight * _least(survival(way, group.compartments) for way in each.ways)
        for each in group.penetrations
        for weight, survival in survivals
        if each.ways
    )
    s = survived / p if p > 1e-12 else 0.0
    return Contribution(from_m=group.from_m, to_m=group.to_m, compartments=group.compartments, a=group.a, p=p, s=s)


def _least(figures: Iterator[float]) -> float:
    least = 1.0
    for figure in figures:
        if not (least := min(least, figure)):
            break
    return least


def _sum(contributions: Sequence[Contribution]) -> float:
    return float(np.sum([each.a * each.p * each.s for each in contributions]))


def _survival(judge: Judge, formula: Callable[[Damaged, int], float]) -> Survival:
    """Regulation 6(d)(iii) makes it 0 where the deck or an opening goes under, or she heels past 20° on the way."""

    @cache
    def survival(flooded: Flooded, compartments: int) -> float:
        try:
            state = judge.final(flooded, _READ_TO_DEG, quick=True)
        except NoEquilibriumError:
            state = None
        try:
            state = state or judge.final(flooded)
            if not a265_criteria.deck_freeboard.is_met(state) or not (s := formula(state, compartments)):
                return 0.0
        except NoEquilibriumError:
            return 0.0
        stages = judge.with_stages(state, Outcome(flooded, ()), ["a265"]).criteria
        return s if all(each.status == "pass" for each in stages) else 0.0

    return survival


def _by_freeboard(state: Damaged, _: int) -> float:
    heel_deg, gm_m = state.position.heel_deg, state.afloat.gm_m
    if abs(heel_deg) > 12 or gm_m < 0.05:
        return 0.0
    return factors.survival_factor(a265_criteria.mean_freeboard_m(state) / state.geometry.breadths_m[1], heel_deg, gm_m)


def _by_residual_curve(state: Damaged, compartments: int) -> float:
    return min(
        factors.simplified_survival_factor(
            state.position.heel_deg,
            each.greatest_lever_m(each.from_deg + 15),
            each.range_deg,
            each.area(22 if compartments == 1 else 27),
        )
        for each in state.residuals.values()
    )
