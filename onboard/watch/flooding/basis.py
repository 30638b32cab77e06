"""One loading, with what its damage cases come to for each set of doors. Live loadings and drafts have one alike."""

from config import words
from config.ship import OPERATING_SETS, Ship
from onboard.stability.assessment import Assessment
from onboard.watch.calculation import Request
from onboard.watch.flooding.jobs import Cases, Document, as_loading, is_same_declaration
from onboard.watch.flooding.water import water_of
from onboard.watch.judged import Judged
from onboard.watch.tank_levels import MOVED_PCT, MOVED_SHARE

COMPUTING = "The damage cases are being computed."
_NO_RULES = "Her rules bring no damage cases."
_MOST_KEPT, _MOST_NAMED = 64, 6
_MOST_SURFACE_M = 0.02


def has_damage_rules(ship: Ship) -> bool:
    return any(name in ship.ship.rules for name in OPERATING_SETS)


def unjudged(reason: str) -> Document:
    """In the shape of a result."""
    return {
        "verdict": "not-assessed",
        "reason": reason,
        "computing": reason == COMPUTING,
        **dict.fromkeys(("cases", "failed", "doors_shut")),
        **{key: [] for key in ("worst", "door_costs", "cautions")},
    }


def lack_of(ship: Ship, judged: Judged) -> str | None:
    """Why no cases can be worked out for it, if none can."""
    if not has_damage_rules(ship):
        return _NO_RULES
    if judged.declaration is None:
        return "No loading condition has been entered."
    if wet := judged.levels.compartments.wet:
        return f"There is water in {words.few(wet, _MOST_NAMED)}, and the cases are for an intact ship."
    if judged.computing:
        return COMPUTING
    if judged.levels.unknown:
        return f"The level is unknown in {', '.join(judged.levels.unknown)}."
    if judged.is_in_doubt or judged.request is None:
        return judged.levels.compartments.doubt or "Her loading is not known."
    return None


def described(ship: Ship, open_doors: tuple[str, ...], now: Document, arrival: Document | None = None) -> Document:
    """`damage`, as the state and a departure check have it."""
    method = "hull" if ship.hull else "booklet"
    return {
        "required": has_damage_rules(ship),
        "method": method,
        "open_doors": [*open_doors],
        **now,
        "arrival": arrival,
    }


class Basis:
    def __init__(self, request: Request, intact: Assessment) -> None:
        self.loading, self._intact = as_loading(request), intact
        self._results: dict[tuple[tuple[str, ...], bool], Document] = {}
        self._drift: tuple[object, float] = ((intact.weights, intact.tanks), 0.0)

    def drift(self, request: Request, intact: Assessment) -> float:
        """How far she is from it. Above 1 it is another loading, by the measure that voids a signature."""
        if not is_same_declaration(self.loading, request):
            return float("inf")
        if self._drift[0] != (on_board := (intact.weights, intact.tanks)):
            then, now = _liquids(self._intact), _liquids(intact)
            moved_t = sum(abs(now.get(name, 0) - then.get(name, 0)) for name in sorted({*then, *now}))
            fills = {load.item: load.fill_pct for load in self._intact.tanks}
            moved_pct = max((abs(load.fill_pct - fills.get(load.item, 0)) for load in intact.tanks), default=0)
            drift = max(moved_pct / MOVED_PCT, moved_t / (MOVED_SHARE * (intact.displacement_t or 1)))
            # A film of water, or the first few litres out of a full tank, weigh nothing and bring a whole free surface.
            surface_m = abs((intact.free_surface_m or 0) - (self._intact.free_surface_m or 0))
            self._drift = on_board, max(drift, surface_m / _MOST_SURFACE_M)
        return self._drift[1]

    def wanted(self, open_doors: tuple[str, ...], with_arrival: bool) -> Cases | None:
        for on_arrival in (False, True)[: 1 + with_arrival]:
            if (open_doors, on_arrival) not in self._results:
                return Cases(self.loading, open_doors, on_arrival)
        return None

    def accept(self, job: Cases, found: Document) -> None:
        if len(self._results) >= _MOST_KEPT:
            self._results.clear()
        self._results[job.open_doors, job.on_arrival] = found

    def described(self, ship: Ship, open_doors: tuple[str, ...], with_arrival: bool, lack: str = COMPUTING) -> Document:
        now, arrival = (self._results.get((open_doors, when)) or unjudged(lack) for when in (False, True))
        return described(ship, open_doors, now, arrival if with_arrival else None)


def _liquids(intact: Assessment) -> dict[str, float]:
    return {each.item: each.mass_t for each in (*intact.tanks, *water_of(intact).values())}
