"""Heels a load on a mesh from side to side, and makes her curves and floating position from what is solved."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from onboard.stability.afloat import Afloat, NoEquilibriumError, Position, resting_heel_deg
from onboard.stability.curve import SIGNS, Curves, RightingCurve, fine_heels, first_zero
from onboard.stability.equilibrium import Attitudes, Problem, balance
from onboard.stability.solids import Floats, Solids
from onboard.stability.spline import Spline
from onboard.stability.weights import TankLoad, Weight, total_of

_SPLINE_TOLERANCE_M = 2e-4
_MOST_HALVINGS = 6

# The columns of a table of solved heels; each body's level follows them.
HEEL, LEVER, WATERLINE, TRIM = range(4)


@dataclass(frozen=True)
class Load:
    problem: Problem
    total: Weight
    slack: Sequence[TankLoad]
    virtual_rise_m: float
    """Of the centre of gravity, from free-surface moments that are given and not computed."""

    @classmethod
    def of(cls, solids: Solids, staying: Sequence[Weight], slack: Sequence[TankLoad], water_t_m3: float) -> "Load":
        """`solids` holds what floats her, and then the space of each slack liquid."""
        fixed, total = total_of(staying), total_of([*staying, *slack])
        if total.mass_t >= (buoyancy_t := solids.volumes[0] * water_t_m3):
            raise NoEquilibriumError(
                f"She sinks: {total.mass_t:.1f} t is more than the {buoyancy_t:z.1f} t that her hull can carry.", "fail"
            )
        problem = Problem(
            solids,
            np.array([total.mass_t / water_t_m3, *(tank.volume_m3 for tank in slack)]),
            np.array([-water_t_m3, *(tank.density_t_m3 for tank in slack)]),
            fixed.mass_t * np.array([fixed.lcg_m, fixed.tcg_m, fixed.vcg_m]),
            total.mass_t,
        )
        return cls(problem, total, slack, fixed.fsm_tm / total.mass_t)

    def solve(self, heels_deg: Floats, guess: Floats | None = None) -> tuple[Floats, Attitudes]:
        start = None if guess is None else (np.nan_to_num(guess[:, TRIM]), guess[:, TRIM + 1 :])
        heels_rad = np.radians(heels_deg)
        found = balance(self.problem, heels_rad, start)
        levers = found.lever_m - self.virtual_rise_m * np.sin(heels_rad)
        return np.column_stack([heels_deg, levers, found.waterline, found.trim_rad, found.levels]), found


def solve_together(loads: Sequence[Load], heels_deg: Floats, guess: Floats) -> list[tuple[Floats, Attitudes]]:
    """As `Load.solve` for each of several loads on the same solids, in less time."""
    count, problems = len(heels_deg), [load.problem for load in loads]
    by_heel = {
        key: np.repeat([getattr(problem, key) for problem in problems], count, axis=0)
        for key in ("volumes_m3", "fixed_moment_tm", "displacement_t")
    }
    all_in_one = replace(loads[0], problem=replace(problems[0], **by_heel), virtual_rise_m=0.0)  # type: ignore[arg-type]
    table, found = all_in_one.solve(np.tile(heels_deg, len(loads)), np.tile(guess, (len(loads), 1)))
    solved = []
    for number, load in enumerate(loads):
        rows = slice(number * count, (number + 1) * count)
        table[rows, LEVER] -= load.virtual_rise_m * np.sin(np.radians(heels_deg))
        solved.append((table[rows], Attitudes(**{key: each[rows] for key, each in vars(found).items()})))
    return solved


@dataclass(frozen=True)
class Sweep:
    lpp_m: float
    flooding_points: Floats
    deck_edge: Floats
    heels_deg: Floats
    """The first to be solved: evenly spaced, with upright in the middle."""
    needed_to_deg: float
    """A heel up to this at which she finds no trim ends the calculation."""
    tolerance_share: float = 0.0
    """Of the lever: how much further the spline may miss it before a step is halved."""
    floods_from_rest: bool = False
    """Whether flooding points are watched from where she lies, and not from upright."""

    def afloat(self, load: Load, solved: tuple[Floats, Attitudes] | None = None) -> Afloat:
        """`solved` is the answer at `heels_deg`, if the caller has it."""
        table, found = solved or load.solve(self.heels_deg)
        upright = table[middle := len(table) // 2]
        table, cautions = self._refined(load, table, found)
        spline, to_deg = Spline(table[:, HEEL], table), float(min(-table[0, HEEL], table[-1, HEEL]))
        slack_tm = sum(
            tank.density_t_m3 * inertia
            for tank, inertia in zip(load.slack, found.inertia_m4[middle, 1:], strict=True)
            if not tank.counts_as_full
        )
        free_surface_m = float(slack_tm / load.total.mass_t + load.virtual_rise_m)
        gm_m = float(found.solid_gm_m[middle]) - free_surface_m
        curves, waterplane_m2 = self._curves(spline, to_deg), float(found.waterplane_m2[middle])
        at_rest = None
        if (heel_deg := resting_heel_deg(curves)) is not None:
            at_rest = self.heeled(load, heel_deg, spline(np.array([heel_deg])))
        water_t_m3 = -float(load.problem.densities_t_m3[0])
        afloat = Afloat(load.total, water_t_m3, gm_m, free_surface_m, self._position(upright), at_rest, curves)
        return replace(afloat, cautions=tuple(cautions), waterplane_m2=waterplane_m2, solved=spline)

    def heeled(self, load: Load, heel_deg: float, guess: Floats | None = None) -> Position:
        solved, found = load.solve(np.array([heel_deg]), guess)
        if np.isnan(solved[0, LEVER]):
            raise unsolved(heel_deg, bool(found.upended[0]))
        return self._position(solved[0])

    def _position(self, row: Floats) -> Position:
        heel_deg, waterline, trim_rad = (float(row[column]) for column in (HEEL, WATERLINE, TRIM))
        upward = math.cos(trim_rad) * math.cos(math.radians(heel_deg))
        return Position(waterline / upward, (waterline - self.lpp_m * math.sin(trim_rad)) / upward, heel_deg)

    def _curves(self, spline: Spline, to_deg: float) -> Curves:
        heels = fine_heels(to_deg)[0]
        levers, waterlines, trims = spline(heels, slice(LEVER, TRIM + 1)).T
        heels_rad, level = np.radians(heels), np.cos(trims)
        up = np.column_stack([np.sin(trims), level * np.sin(heels_rad), level * np.cos(heels_rad)])
        curves = RightingCurve.both(np.ascontiguousarray(levers), to_deg)
        from_deg = (resting_heel_deg(curves) or 0.0) if self.floods_from_rest else 0.0

        def immersed_deg(points: Floats, curve: RightingCurve) -> float | None:
            if not len(points):
                return None
            sign = SIGNS[curve.side]
            start = int(heels.searchsorted(sign * from_deg - 1e-9))
            return first_zero(heels[start:], waterlines[::sign][start:] - (points @ up[::sign][start:].T).min(axis=0))

        starboard, port = (
            replace(
                curve,
                flooding_deg=immersed_deg(self.flooding_points, curve),
                deck_edge_deg=immersed_deg(self.deck_edge, curve),
            )
            for curve in curves
        )
        return starboard, port

    def _reach_deg(self, table: Floats, found: Attitudes, cautions: list[str]) -> float:
        """The least heel, to either side, that was not solved. It must lie beyond what the criteria read."""
        missing = np.flatnonzero(np.isnan(table[:, LEVER]))
        if not len(missing):
            return math.inf
        nearest = missing[np.argmin(np.abs(table[missing, HEEL]))]
        limit_deg = abs(float(table[nearest, HEEL]))
        failure = unsolved(limit_deg, bool(found.upended[nearest]))
        if limit_deg <= self.needed_to_deg:
            raise failure
        cautions[:] = [f"{failure} The curve ends before it."]
        return limit_deg

    def _refined(self, load: Load, table: Floats, found: Attitudes) -> tuple[Floats, list[str]]:
        """Halves the steps in heel wherever a spline through the table would miss the solved lever."""
        cautions: list[str] = []
        table = table[np.abs(table[:, HEEL]) < self._reach_deg(table, found, cautions)]
        heels = (table[1:, HEEL] + table[:-1, HEEL]) / 2
        half_step = (table[1, HEEL] - table[0, HEEL]) / 2
        for _ in range(_MOST_HALVINGS):
            expected = Spline(table[:, HEEL], table)(heels)
            solved, found = load.solve(heels, expected)
            reach_deg = self._reach_deg(solved, found, cautions)
            table = np.concatenate([table, solved])
            table = table[np.abs(table[:, HEEL]) < reach_deg]
            table = table[np.argsort(table[:, HEEL])]
            tolerances_m = _SPLINE_TOLERANCE_M + self.tolerance_share * np.abs(solved[:, LEVER])
            missed = heels[np.abs(solved[:, LEVER] - expected[:, LEVER]) > tolerances_m]
            half_step /= 2
            heels = np.concatenate([missed - half_step, missed + half_step])
            if not len(heels := heels[np.abs(heels) < reach_deg]):
                break
        return table, cautions


def unsolved(heel_deg: float, upended: bool) -> NoEquilibriumError:
    where = f"at {abs(heel_deg):.1f}° of heel" if heel_deg else "upright"
    if upended:
        return NoEquilibriumError(f"She goes down by the head or the stern: no trim balances her {where}.", "fail")
    return NoEquilibriumError(f"The calculation did not converge {where}.", "not-assessed")
