"""The scenarios of the inland container barge and the ice-class escort tug."""

from collections.abc import Mapping
from typing import Any

from onboard.simulator.scenario import Action, Scenario, Track


def _declared(rows: list[Mapping[str, Any]], water_t_m3: float) -> Action:
    draft = {"name": "departure", "rows": rows, "crew": 4, "water_density_t_m3": water_t_m3}
    return Action(0, "departure/apply", {"draft": draft})


def _zone(at_s: float, zone: int) -> Action:
    return Action(at_s, "circumstances/zone", {"value": str(zone)})


def _quiet(*signals: str) -> dict[str, Track]:
    return {signal: {0: 0} for signal in signals}


_SIGNS = Action(14, "departure/sign", {})  # Once her draught gauges have been steady for long enough.
_BALLAST: Track = {42: 100, 52: 0}

BARGE = Scenario(
    ship="barge",
    start=(51.70, 4.62, 262.0),
    duration_s=122,
    tracks={
        "mode.sea": {0: 0, 18: 1, 118: 0},
        "nav.speed": {19: 0, 29: 8, 105: 8, 115: 0},
        "door.AFT-HATCH.closed": {0: 1},
        "door.FORE-HATCH.closed": {0: 1, 84: 0, 100: 1},
        "tank.FO-P.fill": {0: 80},
        "tank.FO-S.fill": {0: 80},
        "tank.FW.fill": {0: 72},
        # She is ballasted down for the canal's bridges, and too deep for the estuary.
        "tank.WB-P.fill": _BALLAST,
        "tank.WB-S.fill": _BALLAST,
        "sea.wind_speed": {20: 4, 40: 9},
        "bridge.HELM.noise": {19: 52, 29: 64, 105: 64, 115: 52},
        **_quiet("fire.ENGINE.alarm", "bilge.HOLD.high", "steering_power.MAIN.failed", "blackout.alarm"),
    },
    actions=(
        _declared(
            [
                {"item": "Crew and stores", "mass_t": 3.0, "lcg_m": 7.0, "tcg_m": 0.0, "vcg_m": 4.2},
                {"item": "HOLDS", "mass_t": 890.0, "count": 30},
                {"item": "TIER2", "mass_t": 520.0, "count": 24},
                {"item": "TIER3", "mass_t": 100.0, "count": 20},
            ],
            1.0,
        ),
        _zone(0, 3),
        _SIGNS,
        _zone(32, 2),
    ),
)

_PULL_T: Track = {24: 0, 28: 60, 32: 60, 34: 82, 38: 82, 40: 55, 52: 55, 56: 0}

TUG = Scenario(
    ship="tug",
    start=(64.95, 24.30, 40.0),
    duration_s=134,
    tracks={
        "mode.sea": {0: 0, 18: 1, 130: 0},
        "mode.in_ice": {0: 0, 68: 1, 128: 0},
        "nav.speed": {19: 0, 25: 9, 64: 9, 70: 5, 120: 5, 127: 0},
        "towline.pull": {at_s: 9.81 * pull_t for at_s, pull_t in _PULL_T.items()},
        "attitude.heel": {at_s: 0.135 * pull_t for at_s, pull_t in _PULL_T.items()},
        "door.ER-DOOR.closed": {0: 1},
        "tank.FO-P.fill": {0: 88},
        "tank.FO-S.fill": {0: 88},
        "tank.FW.fill": {0: 84},
        "tank.WB-AFT.fill": {102: 0, 112: 100},
        "sea.air_temperature": {20: 0, 26: -6},
        "sea.wind_speed": {20: 6, 26: 12},
        "sea.wave_height": {18: 0.3, 26: 1.5, 62: 1.5, 68: 0.1},
        "heated.WHEELHOUSE.temperature": {0: 19},
        "heated.FIRE-PUMP.temperature": {0: 9},
        **_quiet("heater.DECK.failed"),
    },
    actions=(
        _declared(
            [
                {"item": "Crew and stores", "mass_t": 4.0, "lcg_m": 20.0, "tcg_m": 0.0, "vcg_m": 7.0},
                {"item": "Towing gear", "mass_t": 9.0, "lcg_m": 27.0, "tcg_m": 0.0, "vcg_m": 7.4},
            ],
            1.025,
        ),
        _SIGNS,
        Action(62, "loading/ice-allowance", {}),
    ),
)
