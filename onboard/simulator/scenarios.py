"""The demo's scenarios by name, and those of the catamaran."""

from collections.abc import Mapping

from config.errors import InputError, suggestion
from onboard.simulator.example_ships import BARGE, TUG
from onboard.simulator.scenario import CUT, Action, Scenario, Track


def _loading(at_s: float, name: str, cars: int = 0, passengers: int = 0) -> Action:
    counts = {
        "SALOON": passengers * 4 // 5,
        "UPPER": passengers // 5,
        "CARS-AFT": cars * 4 // 7,
        "CARS-FWD": cars * 3 // 7,
    }
    rows = [_CREW, *({"item": place, "count": count} for place, count in counts.items())]
    return Action(at_s, "departure/apply", {"draft": {"name": name, "rows": rows, "crew": 4}})


def _checked(at_s: float) -> tuple[Action, ...]:
    """With a full load: the hatch is seen shut, the marks are read, and two seconds later the master signs."""
    return (
        Action(at_s, "doors/HATCH1/confirm", {"secured": True}),
        Action(at_s, "departure/marks", {"aft_m": 1.58, "fwd_m": 1.46, "heel_deg": -0.2}),
        Action(at_s + 2, "departure/sign", {}),
    )


_CREW = {"item": "Crew and stores", "mass_t": 2.0, "lcg_m": 21.0, "tcg_m": 0.0, "vcg_m": 6.5}
_CHECKS = "duties/departure-checks/done"
_LORRY = {"item": "Lorry", "mass_t": 14.0, "lcg_m": 29.0, "tcg_m": 0.0, "vcg_m": 5.6}
_FUEL: Track = {2: 60, 20: 88, 40: 88, 220: 86}

_CROSSING = Scenario(
    duration_s=240,
    tracks={
        "door.BOW.locked": {0: 1, 2: 0, 25: 1, 229: 0},
        "door.BOW.closed": {0: 1, 4: 0, 22: 1, 232: 0},
        "door.BOW.leak": {0: 0},
        "door.STERN.closed": {0: 1},
        "door.STERN.locked": {0: 1},
        "door.WT1.open": {0: 1, 16: 0, 152: 1, 183: 0},
        "door.WT1.closed": {0: 0, 19: 1, 150: 0, 185: 1},
        "mode.sea": {0: 0, 32: 1, 225: 0},
        "tank.FO-P.fill": _FUEL,
        "tank.FO-S.fill": _FUEL,
        "tank.FW1.fill": {0: 75},
        # She holds her service speed for too long as the sea gets up.
        "nav.speed": {34: 0, 52: 33, 122: 33, 134: 21, 204: 21, 222: 0},
        "sea.wave_height": {40: 0.4, 70: 1.2, 95: 1.8, 115: 2.4, 170: 2.4, 215: 0.6},
        "sea.wind_speed": {40: 6, 115: 14, 170: 14, 215: 8},
    },
    actions=(
        _loading(0, "empty"),
        _loading(9, "cars on board", 14),
        _loading(15, "departure", 14, 300),
        Action(24, _CHECKS, {}),
        *_checked(28),
        Action(197, "duties/fire-drill/done", {"scenario": "Car on fire on the vehicle deck"}),
        _loading(237, "empty"),
    ),
)

_READY: Mapping[str, Track] = {
    **{
        f"door.{contact}": {0: 1}
        for contact in ("BOW.closed", "BOW.locked", "STERN.closed", "STERN.locked", "WT1.closed")
    },
    "door.BOW.leak": {0: 0},
    "door.WT1.open": {0: 0},
    "tank.FO-P.fill": {0: 88},
    "tank.FO-S.fill": {0: 88},
    "tank.FW1.fill": {0: 75},
    "sea.wave_height": {0: 0.6},
    "sea.wind_speed": {0: 7},
}


def _short_passage(arrives_s: float, tracks: Mapping[str, Track], *, signed: bool = True) -> Scenario:
    """Loaded and closed up, she sails at 6 s, makes 25 kn and arrives, but for what `tracks` change."""
    passage: Mapping[str, Track] = {
        "mode.sea": {0: 0, 6: 1, arrives_s: 0},
        "nav.speed": {7: 0, 19: 25, arrives_s - 15: 25, arrives_s - 3: 0},
    }
    crew = (_loading(0, "departure", 14, 300), Action(0, _CHECKS, {}), *_checked(2)[: None if signed else 1])
    return Scenario(arrives_s + 4, {**_READY, **passage, **tracks}, crew)


def _holed() -> Scenario:
    """Her port side is opened at 30 s. The voids fill at once, and then the spaces above them and the engine room."""
    tracks: Mapping[str, Track] = {
        "door.WT1.closed": {0: 1, 20: 0, 62: 1},
        "door.WT1.open": {0: 0, 22: 1, 60: 0},
        "mode.sea": {0: 0, 6: 1},
        "nav.speed": {7: 0, 19: 25, 30: 25, 45: 5},
        **{f"compartment.{void}.level": {30: 0, 33: 1.3} for void in ("V3P", "V4P")},
        **{f"compartment.{space}.level": {32: 0, 60: 0.6, 90: 0.8} for space in ("C3P", "C4P")},
        "compartment.C2P.level": {38: 0, 61: 0.7},
    }
    return _short_passage(106, tracks)


SCENARIOS = {
    "crossing": _CROSSING,
    "bow-door-open": _short_passage(
        64,
        {
            "door.BOW.closed": {0: 0, 38: 1},
            "door.BOW.locked": {0: 0, 41: 1},
            "mode.sea": {0: 0, 45: 1, 64: 0},
            "nav.speed": {4: 0, 14: 12, 24: 12, 30: 5, 56: 5, 61: 0},
        },
        signed=False,
    ),
    "bow-lock-fails": _short_passage(
        70,
        {
            "door.BOW.locked": {0: 1, 22: 0, 52: 1},
            "door.BOW.leak": {0: 0, 32: 1, 46: 0},
            "nav.speed": {7: 0, 19: 25, 34: 25, 43: 6, 62: 6, 67: 0},
        },
    ),
    "door-left-open": _short_passage(
        70,
        {
            "door.WT1.closed": {0: 1, 10: 0, 17: 1, 22: 0, 54: 1},
            "door.WT1.open": {0: 0, 12: 1, 15: 0, 24: 1, 52: 0},
        },
    ),
    "cut-cable": _short_passage(60, {"door.STERN.locked": {0: 1, 20: CUT, 42: 1}}),
    "rising-sea": _short_passage(
        110,
        {
            "nav.speed": {7: 0, 23: 33, 62: 33, 70: 18, 97: 18, 107: 0},
            "sea.wave_height": {20: 0.8, 55: 2.9, 72: 2.9, 76: 3.3, 84: 3.3, 94: 1.8},
            "sea.wind_speed": {20: 9, 76: 18, 94: 14},
        },
    ),
    "crash-stop": _short_passage(70, {"nav.speed": {7: 0, 23: 34, 28: 34, 29: 29, 32: 5, 34: 0}}),
    "holed": _holed(),
    "undeclared-weight": Scenario(
        duration_s=90,
        tracks={**_READY, "mode.sea": {0: 0, 56: 1, 86: 0}, "nav.speed": {57: 0, 69: 20, 71: 20, 83: 0}},
        actions=(
            _loading(0, "departure", 14, 300),
            Action(0, _CHECKS, {}),
            Action(2, "doors/HATCH1/confirm", {"secured": True}),
            Action(45, "departure/undeclared", {}),
            Action(51, "departure/sign", {}),
        ),
        undeclared=((4, _LORRY),),
    ),
    "inland-barge": BARGE,
    "escort-tug": TUG,
}


def scenario_named(name: str) -> Scenario:
    if name not in SCENARIOS:
        raise InputError(f"--scenario: there is no '{name}'; {suggestion(name, SCENARIOS)}")
    return SCENARIOS[name]
