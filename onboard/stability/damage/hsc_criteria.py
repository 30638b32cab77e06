"""High-speed craft after damage: HSC 2.6.12, 2.13 and 2.15, and section 2 of annexes 7 and 8."""

from contextlib import suppress

from onboard.stability.case import Case
from onboard.stability.criteria import hsc
from onboard.stability.criteria.criterion import Measure, at_least, at_most, heel_at_most
from onboard.stability.criteria.is_passenger import crowding_lever_m
from onboard.stability.damage.geometry import Geometry
from onboard.stability.damage.residual import Residual
from onboard.stability.damage.state import Damaged, final_rule, residual_rule
from onboard.stability.unknown import NotAssessedError, known, needed

_BALANCE_SOUGHT_TO_DEG = 45.0


def annex_of(intact: Case, geometry: Geometry) -> str:
    """For a craft that names neither: as table 2.3.4 has it for this loading, or by her hulls where it allows both."""
    with suppress(NotAssessedError):
        peaks_early = min(curve.peak_deg() for curve in known(intact.afloat.curves)) <= 25
        is_stiff = intact.afloat.gm_m > 3
        if is_stiff if is_stiff == peaks_early else len(geometry.bodies) > 1:
            return "hsc-multihull"
    return "hsc-monohull"


def _is_cargo(craft: Damaged) -> bool:
    return craft.ship.ship.carries == "cargo"


def _crowding_lever_m(craft: Damaged) -> float:
    return 0.0 if _is_cargo(craft) else crowding_lever_m(craft)


def _wind_lever_m(craft: Damaged, draught_m: float) -> float:
    side = craft.intact.windage(draught_m)
    return hsc.wind_pressure_pa(craft, 120) * side.area_m2 * (side.centre_m - draught_m / 2) / (9800 * craft.mass_t)


def _steady_wind_lever_m(craft: Damaged) -> float:
    """Annex 7, 2.2: HL3."""
    return _wind_lever_m(craft, needed(craft.ship.ship.lightest_draught_m, "ship.lightest_draught_m"))


@final_rule("opening-height", "Opening above water", unit="m", clause="HSC 2.6.12.1")
def opening_height(craft: Damaged) -> Measure | None:
    if (height_m := craft.opening_height_m) is None:
        return None
    return at_least(height_m, 0.5 * needed(craft.ship.limits.wave_height_m, "limits.wave_height_m"))


@final_rule("embarkation-freeboard", "Freeboard at embarkation", unit="m", clause="HSC 2.6.12.3")
def embarkation_freeboard(craft: Damaged) -> Measure | None:
    height_m = craft.lowest_m(craft.ship.damage.embarkation)
    return None if height_m is None else at_least(height_m, 0)


@final_rule("emergency-equipment", "Equipment above water", unit="m", clause="HSC 2.6.12.4")
def emergency_equipment(craft: Damaged) -> Measure | None:
    height_m = craft.lowest_unsheltered_m(craft.ship.damage.emergency_equipment)
    return None if height_m is None else at_least(height_m, 0)


@final_rule("escape-routes", "Escape route above water", unit="m", clause="HSC 2.13.1.2")
def escape_routes(craft: Damaged) -> Measure | None:
    height_m = craft.lowest_unsheltered_m(craft.ship.damage.escape_routes)
    return None if height_m is None else at_least(height_m, 0)


@final_rule("inclination", "Inclination", unit="deg", clause="HSC 2.13.1.1")
def passenger_inclination(craft: Damaged) -> Measure | None:
    return None if _is_cargo(craft) else at_most(craft.inclination_deg, 10)


@final_rule("inclination", "Inclination", unit="deg", clause="HSC 2.15")
def cargo_inclination(craft: Damaged) -> Measure | None:
    return at_most(craft.inclination_deg, 15) if _is_cargo(craft) else None


@final_rule("stage-gz", "Greatest GZ while flooding", unit="m", clause="HSC annex 7, 2.6")
def stage_lever(craft: Damaged) -> Measure | None:
    return at_least(craft.worst_stage.greatest_gz_m, 0.05) if craft.stages else None


@final_rule("stage-range", "Range while flooding", unit="deg", clause="HSC annex 7, 2.6")
def stage_range(craft: Damaged) -> Measure | None:
    return at_least(craft.worst_stage.range_deg, 7) if craft.stages else None


@residual_rule("residual-area", "Residual area in waves", unit="m·rad", clause="HSC annex 7, 2.1.1")
def area_in_waves(craft: Damaged, residual: Residual) -> Measure:
    curve, lever_m = residual.curve, _steady_wind_lever_m(craft) + _crowding_lever_m(craft)  # HL4
    if (heel_deg := curve.heel_under(lever_m)) is None or heel_deg >= curve.end_deg:
        curve.at(min(curve.end_deg, curve.vanishing_deg, _BALANCE_SOUGHT_TO_DEG))  # Raises if the curve stops short.
        return at_least(0.0, 0.028, lever_m)
    return at_least(curve.work(heel_deg, min(heel_deg + hsc.roll_deg(craft), curve.end_deg), lever_m), 0.028, lever_m)


@residual_rule("wind-heel", "Heel in steady wind", unit="deg", clause="HSC annex 7, 3.2.2")
def wind_heel(craft: Damaged, residual: Residual) -> Measure:
    return heel_at_most(residual.curve, _steady_wind_lever_m(craft), 20 if _is_cargo(craft) else 15)


@residual_rule("range", "Range of stability", unit="deg", clause="HSC annex 8, 2.1.1")
def monohull_range(craft: Damaged, residual: Residual) -> Measure:
    """Short of 15°, the area must make up for it."""
    return at_least(residual.range_deg, 10)


@residual_rule("area", "Area to 27°", unit="m·rad", clause="HSC annex 8, 2.1.1, 2.1.2")
def monohull_area(craft: Damaged, residual: Residual) -> Measure:
    return at_least(residual.area(up_to_deg=27), 0.015 * 15 / min(max(residual.range_deg, 10), 15))


@residual_rule("residual-gz", "Greatest residual GZ", unit="m", clause="HSC annex 8, 2.1.3")
def monohull_lever(craft: Damaged, residual: Residual) -> Measure:
    launching_m = (craft.ship.damage.launching_moment_tm or 0) / craft.mass_t
    lever_m = max(_crowding_lever_m(craft), launching_m, _wind_lever_m(craft, craft.intact.draught_m))
    return at_least(residual.greatest_lever_m(), max(lever_m + 0.04, 0.1), lever_m)


@final_rule("raked-inclination", "Inclination", unit="deg", clause="HSC 2.13.2.1")
def raked_inclination(craft: Damaged) -> Measure:
    return at_most(craft.inclination_deg, 20)


@residual_rule("raked-range", "Range of stability", unit="deg", clause="HSC 2.13.2.2")
def raked_range(craft: Damaged, residual: Residual) -> Measure:
    return at_least(residual.range_deg, 15)


@residual_rule("raked-area", "Positive area", unit="m·rad", clause="HSC 2.13.2.3")
def raked_area(craft: Damaged, residual: Residual) -> Measure:
    return at_least(residual.area(up_to_deg=90), 0.015)


_EVERY_CRAFT = (
    opening_height,
    embarkation_freeboard,
    emergency_equipment,
    escape_routes,
    passenger_inclination,
    cargo_inclination,
)
_STAGES = (stage_lever, stage_range)
MULTIHULL = (*_EVERY_CRAFT, area_in_waves, wind_heel, *_STAGES)
MONOHULL = (
    *_EVERY_CRAFT,
    monohull_range,
    monohull_area,
    monohull_lever,
    *(each.under("HSC annex 8, 2.2") for each in _STAGES),
)
RAKED_THROUGHOUT = (
    raked_inclination,
    raked_range,
    raked_area,
    embarkation_freeboard.under("HSC 2.13.2.4"),
    escape_routes.under("HSC 2.13.2.4"),
    *(each.under("HSC 2.13.2.5") for each in _STAGES),
)
