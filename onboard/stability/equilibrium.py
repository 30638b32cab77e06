"""Floats a hull and its slack tanks at given heels, free in sinkage and trim, all heels at once."""

from dataclasses import dataclass

import numpy as np

from onboard.stability.solids import Floats, Solids, earth_axes

_MOST_STEPS = 200
_VOLUME_TOLERANCE = 1e-8  # Of the displaced volume.
_LEVER_TOLERANCE_M = 1e-6  # Between buoyancy and weight, fore and aft.
_NEAR_ENOUGH_TO_TRIM = 0.05  # Of each body's volume.
_DREGS = 1e-4  # Of the displaced volume: a tank that is out by less does not hold up the search for the trim.
_LONGEST_TRIM_STEP_RAD = np.radians(5)
_UPENDED_RAD = np.radians(75)


@dataclass(frozen=True)
class Problem:
    """The volumes, the fixed moment and the displacement may each have a row for every heel."""

    solids: Solids
    """The hull first, then each slack tank."""
    volumes_m3: Floats
    """To be found under each body's level."""
    densities_t_m3: Floats
    """Negative for the water that the hull displaces."""
    fixed_moment_tm: Floats
    """Of everything that does not shift, about the ship's origin."""
    displacement_t: float | Floats
    leeway: float = 1.0
    """Times the usual tolerances."""


@dataclass(frozen=True)
class Attitudes:
    """One row a heel. Every figure is NaN where no balance was found."""

    trim_rad: Floats
    levels: Floats
    """Of each body's liquid above that body's origin."""
    waterline: Floats
    """Height of the sea above the ship's origin."""
    lever_m: Floats
    """Of buoyancy to starboard of weight."""
    solid_gm_m: Floats
    """Transverse metacentre above the centre of gravity, as if the liquids froze where they lie."""
    inertia_m4: Floats
    """Of each body's liquid surface, athwartships."""
    waterplane_m2: Floats
    upended: Floats
    """1 where she trims past all recovery, which is an answer and not a failure to find one."""


def balance(problem: Problem, heel_rad: Floats, guess: tuple[Floats, Floats] | None = None) -> Attitudes:
    """Newton steps in level and trim from the exact waterplanes, kept inside brackets.

    A heel is done only when both its volumes and its trimming lever are within tolerance. `guess` is a trim
    and the levels for each heel.
    """
    solids, density = problem.solids, problem.densities_t_m3
    count, bodies = len(heel_rad), len(density)
    volumes = np.broadcast_to(problem.volumes_m3, (count, bodies))
    displacements = np.broadcast_to(problem.displacement_t, count)
    found = Attitudes(
        trim_rad=np.full(count, np.nan),
        levels=np.full((count, bodies), np.nan),
        waterline=np.full(count, np.nan),
        lever_m=np.full(count, np.nan),
        solid_gm_m=np.full(count, np.nan),
        inertia_m4=np.full((count, bodies), np.nan),
        waterplane_m2=np.full(count, np.nan),
        upended=np.zeros(count),
    )
    about_origins = problem.fixed_moment_tm + (density * volumes) @ solids.origins
    rows = np.arange(count)
    trim, levels = guess or (np.zeros(count), np.full((count, bodies), np.nan))
    low, high = np.full((count, bodies), -np.inf), np.full((count, bodies), np.inf)
    longest_step, last_step = np.full(count, _LONGEST_TRIM_STEP_RAD), np.zeros(count)

    for _ in range(_MOST_STEPS):
        axes, wanted, mass_t = earth_axes(heel_rad[rows], trim), volumes[rows], displacements[rows]
        heights = solids.heights(axes)
        bottom, top = solids.extents(heights)
        if not (inside := (levels > bottom) & (levels < top)).all():
            levels = np.where(inside, levels, bottom + (top - bottom) * solids.rough_depths(heel_rad[rows], wanted))
        cut = solids.cut(axes, heights, levels)

        area = np.maximum(cut.area, 1e-30)
        shortfall, flotation = wanted - cut.volume, cut.area_forward / area
        # Weight less buoyancy, with each shortfall made up by a thin layer on its waterplane.
        moment = (axes @ about_origins[rows, :, None])[..., 0] + density @ cut.moment
        trimming = moment[:, 0] + (shortfall * flotation) @ density
        near = (np.abs(shortfall) <= _NEAR_ENOUGH_TO_TRIM * wanted + _DREGS * wanted[:, :1]).all(axis=1)
        done = (np.abs(shortfall) <= problem.leeway * _VOLUME_TOLERANCE * wanted[:, :1]).all(axis=1)
        done &= np.abs(trimming) <= problem.leeway * _LEVER_TOLERANCE_M * mass_t
        if done.any():
            at = rows[done]
            found.trim_rad[at], found.levels[at] = trim[done], levels[done]
            found.waterline[at] = levels[done, 0] + axes[done, 2] @ solids.origins[0]
            found.lever_m[at] = moment[done, 1] / mass_t[done]
            found.solid_gm_m[at] = cut.inertia_port[done, 0] / wanted[done, 0] - moment[done, 2] / mass_t[done]
            found.inertia_m4[at], found.waterplane_m2[at] = cut.inertia_port[done], cut.area[done, 0]
        upended = ~done & (np.abs(trim) > _UPENDED_RAD)
        found.upended[rows[upended]] = 1
        going = ~(done | upended)
        if not going.any():
            break

        stiffness = -(cut.inertia_forward @ density) - moment[:, 2]
        # Where she has no stiffness in trim, she goes the way that the moment pushes her.
        step = np.where(near, -trimming / np.maximum(stiffness, 1e-9 * mass_t), 0)
        overshot = (step * last_step < 0) & (np.abs(step) > np.abs(last_step) / 2)
        longest_step = np.where(overshot, np.maximum(np.abs(last_step) / 2, longest_step / 8), longest_step)
        step = np.clip(step, -longest_step, longest_step)
        last_step = np.where(near, step, last_step)

        low = np.where(shortfall > 0, levels, np.maximum(low, bottom))
        high = np.where(shortfall < 0, levels, np.minimum(high, top))
        stepped = levels + shortfall / area
        stepped = np.where((stepped >= low) & (stepped <= high), stepped, (low + high) / 2)
        levels = stepped + flotation * step[:, None]
        low[near], high[near] = -np.inf, np.inf  # A bracket holds for one attitude only.

        rows, trim, levels, low, high = (rows[going], (trim + step)[going], levels[going], low[going], high[going])
        longest_step, last_step = longest_step[going], last_step[going]
    return found
