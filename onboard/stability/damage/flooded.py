"""Floats a loaded ship with spaces open to the sea: by lost buoyancy at the end, by added weight on the way there."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np

from config.mesh import Mesh
from config.ship import FloodingPoint
from onboard.stability.afloat import NoEquilibriumError, Position
from onboard.stability.curve import SIGNS
from onboard.stability.damage.arrangement import weighted
from onboard.stability.damage.floodwater import Floodwater
from onboard.stability.damage.geometry import Geometry
from onboard.stability.damage.residual import Residual, Settled
from onboard.stability.damage.stages import WorstStage
from onboard.stability.equilibrium import Attitudes
from onboard.stability.hull_form import EVERY_HEEL_DEG
from onboard.stability.model import Model
from onboard.stability.shaped_tank import ShapedTank, split_by_shift
from onboard.stability.solids import Floats, Solids
from onboard.stability.sweep import LEVER, TRIM, Load, Sweep, solve_together, unsolved
from onboard.stability.weights import TankLoad, Weight

STAGES = (0.1, 0.25, 0.5, 0.75, 0.9)  # Shares of the final floodwater.

_STEP_DEG = 5
_QUICK_STEP_DEG, _QUICK_TOLERANCE = 10, 0.02
_QUICK_LEEWAY = 4e3  # 0.004 % of her volume, and 4 mm of trimming lever.
_BOUNDED_STAGES = STAGES[1:-1]
_BEYOND_RESTS_DEG = np.array([2, 6, 14])
_BOUNDING_LEEWAY = 2e4
_SAME_REST_DEG = 0.1
_NO_WATER = 1e-4  # Of her displacement.


class Flooder:
    """For one loading. Its methods raise NoEquilibriumError."""

    def __init__(
        self,
        model: Model,
        geometry: Geometry,
        weights: Sequence[Weight],
        water_t_m3: float,
        shares: Mapping[str, float],
    ) -> None:
        """`shares` are the permeabilities that differ from the ship file's."""
        self._geometry, self._weights, self._water_t_m3 = geometry, weights, water_t_m3
        self._permeabilities = {name: space.permeability for name, space in geometry.spaces.items()} | dict(shares)
        self._tanks = {name: tank for name, tank in model.tanks.items() if isinstance(tank, ShapedTank)}
        self._lpp_m = model.ship.ship.lpp_m
        intact = _loosened(self._lost(()), _BOUNDING_LEEWAY)
        self._slack = [tank.item for tank in intact.slack]
        self._intact = intact.solve(EVERY_HEEL_DEG)[0]

    def openings(self, flooded: Collection[str]) -> list[FloodingPoint]:
        """Those through which more could flood."""
        return [each for each in self._geometry.ship.downflooding if each.leads_to not in flooded]

    def final(self, flooded: Collection[str], to_deg: int = 90, *, quick: bool = False) -> Settled:
        """With her curves to that heel. A quick answer takes longer steps where the lever is large."""
        load, sweep = self._lost(flooded), self._sweep(flooded, to_deg, quick=quick)
        if quick:
            load = _loosened(load, _QUICK_LEEWAY)
            return _settled(sweep, load, load.solve(sweep.heels_deg, self._guess(sweep.heels_deg, load.slack)))
        guess = self._guess(sweep.heels_deg, load.slack)
        upright, found = load.solve(np.zeros(1), guess[len(guess) // 2, None].copy())
        if np.isnan(upright[0, LEVER]):
            raise unsolved(0, bool(found.upended[0]))
        return _settled(sweep, load, load.solve(sweep.heels_deg, guess + upright - guess[len(guess) // 2]))

    def floodwater_m3(self, flooded: Collection[str], position: Position) -> float:
        if not (body := self._permeable(flooded)):
            return 0.0
        return self._under_water_m3(weighted([body]), position)

    def stages(self, flooded: Collection[str], position: Position, *, quick: bool = False) -> list[Settled]:
        """At each of `STAGES` on the way to this position. There are none if no water comes in."""
        loads, sweep = self._stage_loads(flooded, position, STAGES), self._sweep(flooded, 90, quick=quick)
        loads = [_loosened(load, _QUICK_LEEWAY) for load in loads] if quick else loads
        solved = self._solved(loads, sweep.heels_deg)
        return [_settled(sweep, load, each) for load, each in zip(loads, solved, strict=True)]

    def stage_bounds(self, flooded: Collection[str], position: Position, from_deg: float) -> list[WorstStage | None]:
        """Quickly, what she has at the least in the main stages; None where that cannot be told.

        `from_deg` is her list before the damage. The heels tried lie to each side of where she should rest.
        """
        loads = [_loosened(each, _BOUNDING_LEEWAY) for each in self._stage_loads(flooded, position, _BOUNDED_STAGES)]
        points = self.points(flooded), self.points(flooded, "unprotected")
        apart_deg = abs(position.heel_deg - from_deg) / 4 + _BEYOND_RESTS_DEG
        solved = self._solved(loads, (from_deg + position.heel_deg) / 2 + np.concatenate([-apart_deg[::-1], apart_deg]))
        return [WorstStage.bounded_by(table, *points) for table, _ in solved]

    def points(self, flooded: Collection[str], kind: str | None = None) -> Floats:
        """Of her openings, or those of one kind."""
        return np.array([each.point for each in self.openings(flooded) if kind in (None, each.kind)]).reshape(-1, 3)

    def left(self, flooded: Collection[str], share: float = 0) -> list[Weight]:
        """What is on board, with this share of the liquids that were in the flooded spaces, where they lay."""
        left = []
        for each in self._weights:
            space = (
                each.item if isinstance(each, TankLoad) else each.compartment if isinstance(each, Floodwater) else ""
            )
            if space not in flooded:
                left.append(each)
            elif share:
                left.append(Weight(each.item, share * each.mass_t, each.lcg_m, each.tcg_m, each.vcg_m))
        return left

    def _stage_loads(self, flooded: Collection[str], position: Position, shares: Sequence[float]) -> list[Load]:
        """The water has one free surface, and a tank's contents leave as it comes."""
        if not (body := self._permeable(flooded)):
            return []
        slack = split_by_shift(self.left(flooded), self._tanks)[1]
        solids = weighted([[(self._geometry.hull, 1.0)], *self._bodies(slack), body])
        final_m3 = self._under_water_m3(solids, position)
        if final_m3 * self._water_t_m3 <= _NO_WATER * sum(weight.mass_t for weight in self._weights):
            return []
        loads = []
        for share in shares:
            staying = split_by_shift(self.left(flooded, 1 - share), self._tanks)[0]
            loads.append(Load.of(solids, staying, [*slack, self._water(share * final_m3, solids)], self._water_t_m3))
        return loads

    def _solved(self, stages: Sequence[Load], heels_deg: Floats) -> list[tuple[Floats, Attitudes]]:
        if not stages:
            return []
        guess = np.column_stack([self._guess(heels_deg, stages[0].slack[:-1]), np.full(len(heels_deg), np.nan)])
        return solve_together(stages, heels_deg, guess)

    def _under_water_m3(self, solids: Solids, position: Position) -> float:
        """Of the last body."""
        axes, levels = position.axes(self._lpp_m), -position.heights_m(solids.origins, self._lpp_m)[None]
        return max(float(solids.cut(axes, solids.heights(axes), levels).volume[0, -1]), 0.0)

    def _water(self, volume_m3: float, solids: Solids) -> TankLoad:
        x_m, y_m, z_m = solids.origins[-1].tolist()
        figures = {"volume_m3": volume_m3, "fill_pct": 0.0, "sounding_m": 0.0, "density_t_m3": self._water_t_m3}
        return TankLoad(
            "Floodwater", volume_m3 * self._water_t_m3, x_m, y_m, z_m, fsm_given=False, count=None, **figures
        )

    def _permeable(self, flooded: Collection[str]) -> list[tuple[Mesh, float]]:
        spaces = self._geometry.spaces
        return [(spaces[name].mesh, share) for name, share in self._permeabilities.items() if name in flooded and share]

    def _bodies(self, slack: Sequence[TankLoad]) -> list[list[tuple[Mesh, float]]]:
        return [[(self._tanks[tank.item].mesh, 1.0)] for tank in slack]

    def _lost(self, flooded: Collection[str]) -> Load:
        """Her loading on what is left of her buoyancy."""
        staying, slack = split_by_shift(self.left(flooded), self._tanks)
        buoyant = [(self._geometry.hull, 1.0), *((mesh, -share) for mesh, share in self._permeable(flooded))]
        return Load.of(weighted([buoyant, *self._bodies(slack)]), staying, slack, self._water_t_m3)

    def _guess(self, heels_deg: Floats, slack: Sequence[TankLoad]) -> Floats:
        """As she lay at each heel before the damage."""
        columns = [*range(TRIM + 2), *(TRIM + 2 + self._slack.index(tank.item) for tank in slack)]
        return np.column_stack([np.interp(heels_deg, EVERY_HEEL_DEG, self._intact[:, each]) for each in columns])

    def _sweep(self, flooded: Collection[str], to_deg: int, *, quick: bool) -> Sweep:
        step_deg = _QUICK_STEP_DEG if quick else _STEP_DEG
        return Sweep(
            self._lpp_m,
            self.points(flooded, "unprotected"),
            np.empty((0, 3)),
            np.arange(-to_deg, to_deg + 1.0, step_deg),
            needed_to_deg=2 * step_deg,
            tolerance_share=_QUICK_TOLERANCE if quick else 0.0,
            floods_from_rest=True,
        )


def _settled(sweep: Sweep, load: Load, solved: tuple[Floats, Attitudes]) -> Settled:
    afloat = sweep.afloat(load, solved)
    if (rest := afloat.at_rest) is None:
        raise NoEquilibriumError("She capsizes: no heel balances her.", "fail")
    heels_deg = (SIGNS[each.curve.side] * each.from_deg for each in Residual.both(afloat))
    others = (sweep.heeled(load, each) for each in heels_deg if abs(each - rest.heel_deg) > _SAME_REST_DEG)
    return Settled(afloat, (rest, *others))


def _loosened(load: Load, leeway: float) -> Load:
    return replace(load, problem=replace(load.problem, leeway=leeway))
