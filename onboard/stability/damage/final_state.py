"""One damage in full: where the water ends up, how she lies, and which doors to shut."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from onboard.stability.assessment import with_figures
from onboard.stability.damage.arrangement import spread
from onboard.stability.damage.flooded import STAGES
from onboard.stability.damage.judgement import Judge, Outcome, lacking
from onboard.stability.damage.residual import Settled
from onboard.stability.damage.results import DoorAdvice, Flooding, Opening, Stage
from onboard.stability.damage.state import Damaged
from onboard.stability.weights import TankLoad


def settled(
    judge: Judge, breached: frozenset[str], open_doors: frozenset[str], standards: Sequence[str]
) -> tuple[Outcome, Damaged | None, Sequence[Settled]]:
    """The water passes open doors, and each opening that goes under where the ship file says what it leads to."""
    ship, through = judge.intact.ship, []
    flooded = spread(ship, breached, open_doors)
    while True:
        outcome, state, stages = judge.in_full(flooded, standards)
        under = [] if state is None else [each for each in state.openings if state.heights_m([each.point])[0] < 0]
        if not (leading := [each for each in under if each.leads_to in judge.geometry.spaces]):
            break
        through += [f"{each.leads_to} floods through {each.label}." for each in leading]
        flooded = spread(ship, flooded | {str(each.leads_to) for each in leading}, open_doors)
    if through:
        failed = lacking("openings-passed", "No progressive flooding", " ".join(through), "fail")
        outcome = replace(outcome, criteria=(*outcome.criteria, failed))
    return outcome, state, stages


def described(flooding: Flooding, judge: Judge, state: Damaged, stages: Sequence[Settled]) -> Flooding:
    afloat, left = state.afloat, judge.flooder.left(state.flooded)
    heights_m = state.heights_m([each.point for each in state.openings]).tolist()
    openings = [Opening(each.id, each.name, each.kind, at) for each, at in zip(state.openings, heights_m, strict=True)]
    on_the_way = (
        Stage(round(100 * share, 6), each.rests[0].heel_deg, each.rests[0].trim_m, least.greatest_gz_m, least.range_deg)
        for share, each, least in zip(STAGES, stages, state.stages, strict=False)
    )
    return replace(
        with_figures(flooding, afloat),
        displacement_t=afloat.total.mass_t,
        lcg_m=afloat.total.lcg_m,
        tcg_m=afloat.total.tcg_m,
        kg_m=afloat.total.vcg_m,
        weights=tuple(each for each in left if not isinstance(each, TankLoad)),
        tanks=tuple(each for each in left if isinstance(each, TankLoad)),
        cautions=(*afloat.cautions, *flooding.cautions),
        floodwater_t=judge.flooder.floodwater_m3(state.flooded, state.position) * afloat.water_t_m3,
        nearest_opening=min(openings, key=lambda each: each.height_m, default=None),
        stages=tuple(on_the_way),
    )


def shut_first(
    judge: Judge, breached: frozenset[str], open_doors: frozenset[str], outcome_of: Callable[[frozenset[str]], Outcome]
) -> Iterator[DoorAdvice]:
    """Each open door that the water reaches. The next is always the one whose shutting leaves her best off.

    `outcome_of` takes the flooded spaces.
    """
    ship, geometry = judge.intact.ship, judge.geometry
    wet = spread(ship, breached, open_doors)
    sides = {door.id: set(door.between) for door in ship.doors if door.id in open_doors and door.between}
    doors = [door for door, joined in sides.items() if joined & wet and not joined <= breached]

    def merit(door: str) -> tuple[object, ...]:
        flooded = spread(ship, breached, open_doors - {door})
        volume_m3 = sum(geometry.spaces[name].solid.volume() for name in flooded)
        return flooded != wet, outcome_of(flooded).rank, -volume_m3, bool(sides[door] & breached)

    while doors:
        doors.remove(door := max(doors, key=merit))
        open_doors -= {door}
        before, wet = wet, spread(ship, breached, open_doors)
        outcome = outcome_of(wet)
        yield DoorAdvice(
            door=door,
            keeps_dry=geometry.arrangement.in_order(before - wet),
            verdict=outcome.governing.status,
            heel_deg=outcome.position.heel_deg if outcome.position else None,
            freeboard_m=outcome.freeboard_m,
        )
