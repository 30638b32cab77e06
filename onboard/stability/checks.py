"""Holds the program's figures for a check condition against those of the approved booklet (A.749 2.1.8)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from config.ship_stability import CheckCondition
from onboard.stability.assessment import Assessment
from onboard.stability.criteria import obstacle
from onboard.stability.criteria.criterion import Criterion

CLAUSE = "A.749 2.1.8"
CRITERION_ID = "check-conditions"
WANTED = 4

_LENGTH_M = 0.05
_DISPLACEMENT_SHARE = 0.01
_LCG_SHARE = 0.001  # Of her length.
_FIGURES = {
    "displacement_t": ("Displacement", "t"),
    "lcg_m": ("LCG", "m"),
    "kg_m": ("KG", "m"),
    "gm_m": ("GM", "m"),
    "draught_aft_m": ("Draught aft", "m"),
    "draught_mid_m": ("Draught amidships", "m"),
    "draught_fwd_m": ("Draught forward", "m"),
    "trim_m": ("Trim", "m"),
    "heel_deg": ("List", "deg"),
    "flooding_angle_deg": ("Flooding angle", "deg"),
}


@dataclass(frozen=True)
class Comparison:
    key: str
    title: str
    unit: str
    booklet: float
    computed: float | None
    tolerance: float
    agrees: bool


@dataclass(frozen=True)
class Check:
    id: str
    name: str
    figures: tuple[Comparison, ...]
    agrees: bool
    reason: str | None
    """What is out of tolerance."""


def compared(stored: CheckCondition, found: Assessment, levers_m: Mapping[float, float], lpp_m: float) -> Check:
    """`levers_m` has those of the stored heels that could be computed."""
    tolerances = {
        "displacement_t": _DISPLACEMENT_SHARE * (stored.displacement_t or 0),
        "lcg_m": max(_LENGTH_M, _LCG_SHARE * lpp_m),
        "trim_m": 2 * _LENGTH_M,
        "heel_deg": 1.0,
        "flooding_angle_deg": 2.0,
    }
    pairs = [(key, *words, getattr(stored, key), getattr(found, key)) for key, words in _FIGURES.items()]
    pairs += [(f"gz_{heel:g}_m", f"GZ at {heel:g}°", "m", gz_m, levers_m.get(heel)) for heel, gz_m in stored.gz]
    figures = []
    for key, title, unit, booklet, computed in pairs:
        if booklet is not None:
            tolerance = tolerances.get(key, _LENGTH_M)
            agrees = computed is not None and bool(abs(computed - booklet) <= tolerance)
            figures.append(Comparison(key, title, unit, booklet, computed, tolerance, agrees))
    missed = ", ".join(figure.title for figure in figures if not figure.agrees)
    cause = f". {found.reason}" if found.gm_m is None else "."
    reason = f"Check condition {stored.label} differs from the booklet in {missed}{cause}" if missed else None
    return Check(stored.id, stored.name or stored.id, tuple(figures), not missed, reason)


def as_checked(criteria: tuple[Criterion, ...], checks: Sequence[Check]) -> tuple[Criterion, ...]:
    """If a check condition has failed, nothing that the program computes is a pass. A fail stands."""
    failed = [check.id for check in checks if not check.agrees]
    if not failed:
        return criteria
    reason = f"Every pass is withdrawn: these check conditions differ from the booklet: {', '.join(failed)}."

    def withdrawn(criterion: Criterion) -> Criterion:
        return replace(criterion, status="not-assessed", reason=reason) if criterion.status == "pass" else criterion

    return (obstacle(CRITERION_ID, "Check conditions", "not-assessed", reason, CLAUSE), *map(withdrawn, criteria))
