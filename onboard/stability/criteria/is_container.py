"""Container ships of more than 100 m: IMO A.749(18), 4.9."""

import math
from collections.abc import Iterator

from onboard.stability.case import Case
from onboard.stability.criteria.criterion import Measure, at_least, curve_rule
from onboard.stability.curve import RightingCurve
from onboard.stability.unknown import NotAssessedError


def form_factor(case: Case) -> float:
    """4.9.2.6: C. Our copy has a minus for the first product, and the square under the root."""
    size, draught_m = case.ship.ship, case.draught_m
    depth_m = size.depth_m
    if height_m := case.number("is-container.coaming_height_m"):
        across = (2 * case.number("is-container.hatch_breadth_m") - size.breadth_m) / size.breadth_m
        along = 2 * case.number("is-container.hatch_length_m") / size.length_m
        if max(across, along) > 1:  # D' would reach above the coamings, and every limit fall with it.
            raise NotAssessedError(
                "rules.is-container: expected hatch_breadth_m within her breadth, and hatch_length_m within half "
                "her length. Only hatches within L/4 of amidships count."
            )
        depth_m += height_m * across * along
    fullness = case.block_coefficient / (_waterplane_m2(case) / (size.length_m * size.breadth_m))
    slenderness = math.sqrt(draught_m / max(case.kg_m, draught_m) * 100 / size.length_m)
    if (factor := draught_m * depth_m / size.breadth_m**2 * slenderness * fullness**2) <= 0:
        raise NotAssessedError("Her form factor is not positive: check the hatches in rules.is-container.")
    return factor


def _waterplane_m2(case: Case) -> float:
    if (area_m2 := case.afloat.waterplane_m2) is not None:
        return area_m2
    place = case.place.at_trim_of(case.tables.hydrostatics, case.tables.hydrostatics)
    if "tpc_t_cm" not in (row := case.row_of("hydrostatics", place)):
        raise NotAssessedError("Her waterplane coefficient needs the column tpc_t_cm in booklet.hydrostatics.")
    return 100 * row["tpc_t_cm"] / case.ship.booklet.water_density_t_m3


@curve_rule("area-0-30", "Area to 30°", unit="m·rad", clause="A.749 4.9.2.1")
def area_to_30(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.area(up_to_deg=30), 0.009 / form_factor(case))


@curve_rule("area-0-40", "Area to 40°", unit="m·rad", clause="A.749 4.9.2.1")
def area_to_40(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.area(up_to_deg=40), 0.016 / form_factor(case))


@curve_rule("area-30-40", "Area from 30° to 40°", unit="m·rad", clause="A.749 4.9.2.2")
def area_30_to_40(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.area(from_deg=30, up_to_deg=40), 0.006 / form_factor(case))


@curve_rule("gz-at-30", "GZ at 30° or beyond", unit="m", clause="A.749 4.9.2.3")
def lever_from_30(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.greatest_lever(from_deg=30), 0.033 / form_factor(case))


@curve_rule("max-gz", "Greatest GZ", unit="m", clause="A.749 4.9.2.4")
def greatest_lever(case: Case, curve: RightingCurve) -> Measure:
    return at_least(curve.greatest_lever(from_deg=0), 0.042 / form_factor(case))


@curve_rule("area-to-flooding", "Area to the flooding angle", unit="m·rad", clause="A.749 4.9.2.5")
def area_to_flooding(case: Case, curve: RightingCurve) -> Measure:
    """Where her range of stability ends before she floods, so does the area."""
    end_deg = min(curve.end_deg, curve.vanishing_deg)
    found = at_least(curve.area(up_to_deg=min(end_deg, curve.known_to_deg)), 0.029 / form_factor(case))
    if curve.known_to_deg < min(end_deg, 90) and not found.is_met:
        raise NotAssessedError(f"Her GZ curve is known only to {curve.known_to_deg:g}°.")
    return found


def remarks(case: Case) -> Iterator[str]:
    yield (
        f"Her form factor C is {form_factor(case):.4f}. Its formula is restored from a damaged copy of "
        "A.749 4.9.2.6: compare it with her booklet's."
    )
    if case.ship.ship.length_m <= 100:
        yield "The criteria of A.749 4.9 are meant for ships of more than 100 m."
