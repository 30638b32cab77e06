"""Changes to a condition: its soundings corrected for how she floats, and what is left of it on arrival."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from config import words
from onboard.stability.afloat import Position
from onboard.stability.assessment import Assessment
from onboard.stability.criteria import obstacle
from onboard.stability.loading import Condition
from onboard.stability.tanks import Tank
from onboard.stability.weights import TankLoad

_DREGS_PCT = 1.0


def sounded_at(position: Position, condition: Condition, tanks: Mapping[str, Tank]) -> Condition:
    """Raises OutsideTableError."""

    def corrected(load: TankLoad) -> TankLoad:
        if (sounding_m := condition._soundings_m.get(load.item)) is None:
            return load
        tank = tanks[load.item]
        volume_m3 = tank.volume_when_inclined(sounding_m, position.heel_deg, position.trim_m)
        fsm_tm = load.fsm_tm if load.fsm_given else None
        return replace(tank.load(volume_m3, load.density_t_m3, fsm_tm, load.consumed_t), sounding_m=sounding_m)

    return replace(condition, tanks=tuple(map(corrected, condition.tanks)))


def dry_gauges(condition: Condition) -> Iterator[str]:
    """A caution for each tank that a corrected sounding of nothing does not show to be empty."""
    for load in condition.tanks:
        if condition._soundings_m.get(load.item) == 0 and load.fill_pct >= _DREGS_PCT:
            yield (
                f"Tank {load.item} sounds dry, but as she floats {words.amount(load.mass_t, 't')} could lie in it "
                "unseen, and is counted. If it is empty, judge her with a fill_pct of 0 as well."
            )


def plans_consumption(condition: Condition) -> bool:
    return any(weight.consumed_t for weight in (*condition.weights, *condition.tanks))


def on_arrival(condition: Condition, tanks: Mapping[str, Tank]) -> Condition:
    def drawn(load: TankLoad) -> TankLoad:
        if not load.consumed_t:
            return load
        tank, volume_m3 = tanks[load.item], load.volume_m3 - load.consumed_t / load.density_t_m3
        computed = tank.load(volume_m3, load.density_t_m3, None)
        # A moment that was given for a full tank must not hide the free surface of a slack one.
        given_holds = load.fsm_given and load.fsm_tm > computed.fsm_tm
        return tank.load(volume_m3, load.density_t_m3, load.fsm_tm) if given_holds else computed

    weights = (
        replace(each, mass_t=max(each.mass_t - each.consumed_t, 0), consumed_t=0.0) for each in condition.weights
    )
    arrived = replace(condition, weights=tuple(weights), tanks=tuple(map(drawn, condition.tanks)), _soundings_m={})
    return replace(arrived, name=f"{condition.name}, on arrival", _arriving=True)


def with_arrival(departure: Assessment, arrival: Assessment) -> Assessment:
    """The departure, which passes only if the arrival does, and whose KG margin serves for both."""
    reason = arrival.reason and f"On arrival: {arrival.reason}"
    outcome = obstacle("arrival", "On arrival", arrival.verdict, reason, "A.749 3.1.2.9")
    margin_m, governing = departure.kg_margin_m, departure.governing
    if margin_m is not None and arrival.kg_margin_m is None:
        margin_m = None
        if departure.verdict == "pass":
            governing = outcome if outcome.status == "fail" else None
    elif margin_m is not None and arrival.kg_margin_m is not None:
        # The same moment lifts the lighter ship's centre further.
        share = (arrival.displacement_t or 0) / (departure.displacement_t or 1)
        if (on_arrival_m := math.floor(1000 * arrival.kg_margin_m * share) / 1000) < margin_m:
            margin_m, governing = on_arrival_m, outcome
    criteria = (*departure.criteria, outcome)
    return replace(departure, criteria=criteria, governing=governing, kg_margin_m=margin_m, arrival=arrival)
