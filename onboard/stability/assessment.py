"""The outcome of a stability check, and its JSON document."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from config.citations import PRACTICE, hers
from onboard.stability.afloat import Afloat
from onboard.stability.circumstances import Shown
from onboard.stability.criteria.criterion import Criterion, Status, verdict_of
from onboard.stability.criteria.ship_limits import OWN_LIMITS
from onboard.stability.unknown import Unknown
from onboard.stability.weights import TankLoad, Weight

_STEP_DEG = 2.5


@dataclass(frozen=True)
class LeverPoint:
    heel_deg: float
    gz_m: float


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """A figure is None where she has none, as when she sinks."""

    ship: str
    ship_fingerprint: str
    condition: str
    water_density_t_m3: float
    method: str
    displacement_t: float | None = None
    lcg_m: float | None = None
    tcg_m: float | None = None
    kg_m: float | None = None
    free_surface_m: float | None = None
    gm_m: float | None = None
    draught_aft_m: float | None = None
    draught_mid_m: float | None = None
    draught_fwd_m: float | None = None
    trim_m: float | None = None
    heel_deg: float | None = None
    flooding_angle_deg: float | None = None
    gz: Mapping[str, tuple[LeverPoint, ...]] = field(default_factory=lambda: {"starboard": (), "port": ()})
    criteria: tuple[Criterion, ...]
    governing: Criterion | None = None
    kg_margin_m: float | None = None
    editions: Mapping[str, str] = field(default_factory=dict)
    circumstances: Mapping[str, Shown] = field(default_factory=dict)
    cautions: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()
    weights: tuple[Weight, ...] = ()
    tanks: tuple[TankLoad, ...] = ()
    arrival: "Assessment | None" = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "criteria", tuple(map(self._cited, self.criteria)))
        object.__setattr__(self, "governing", self.governing and self._cited(self.governing))

    def _cited(self, criterion: Criterion) -> Criterion:
        """What is asked of every ship cites only the texts that she is under."""
        if criterion.rule_set != OWN_LIMITS:
            return criterion
        clause = hers(criterion.clause, (name for name in self.editions if name != OWN_LIMITS))
        clause = clause or ("Her ship file" if criterion.unit else PRACTICE)
        return criterion if clause == criterion.clause else replace(criterion, clause=clause)

    @property
    def verdict(self) -> Status:
        return verdict_of(self.criteria)

    @property
    def reason(self) -> str | None:
        """What keeps the verdict from being a pass."""
        return reason_of(self.criteria)

    def to_dict(self) -> dict[str, Any]:
        """What `onboard stability --json` prints."""
        return {"verdict": self.verdict, "reason": self.reason, **for_json(vars(self))}


_A = TypeVar("_A", bound=Assessment)


def reason_of(criteria: Sequence[Criterion]) -> str | None:
    if (verdict := verdict_of(criteria)) == "pass":
        return None
    blocking = [criterion for criterion in criteria if criterion.status == verdict]
    stated = dict.fromkeys(each.reason for each in blocking if each.reason and each.limit is None)
    missed = dict.fromkeys(each.title for each in blocking if each.limit is not None and verdict == "fail")
    return " ".join([*stated, *([f"Not met: {'; '.join(missed)}."] if missed else [])])


def with_figures(assessment: _A, afloat: Afloat) -> _A:
    assessment = replace(assessment, gm_m=afloat.gm_m, free_surface_m=afloat.free_surface_m)
    if not isinstance(afloat.curves, Unknown):
        gz: dict[str, tuple[LeverPoint, ...]] = {}
        for curve in afloat.curves:
            heels = np.arange(0, curve.known_to_deg + 1e-9, _STEP_DEG)
            levers = np.interp(heels, curve.heels_deg, curve.levers_m)
            gz[curve.side] = tuple(map(LeverPoint, heels.tolist(), levers.tolist()))
        flooding = [curve.flooding_deg for curve in afloat.curves if isinstance(curve.flooding_deg, float)]
        assessment = replace(assessment, gz=gz, flooding_angle_deg=min(flooding, default=None))
    if (position := afloat.at_rest) is None:
        return assessment
    return replace(
        assessment,
        draught_aft_m=position.draught_aft_m,
        draught_mid_m=position.draught_mid_m,
        draught_fwd_m=position.draught_fwd_m,
        trim_m=position.trim_m,
        heel_deg=position.heel_deg,
    )


def for_json(value: Any) -> Any:
    if isinstance(value, float):
        return round(float(value), 6) + 0.0
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, tuple):
        return [for_json(item) for item in value]
    if hasattr(value, "to_dict"):
        return value.to_dict()
    return {key: for_json(item) for key, item in (value if isinstance(value, dict) else vars(value)).items()}
