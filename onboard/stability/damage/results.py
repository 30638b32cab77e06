"""The outcomes of damage calculations, and their JSON documents."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from onboard.stability.assessment import Assessment, for_json, reason_of
from onboard.stability.criteria.criterion import Criterion, Status


@dataclass(frozen=True, kw_only=True)
class DamageCase:
    """The figures are those of its worst outcome, and None where she has none."""

    id: str
    name: str | None
    kinds: tuple[str, ...]
    clauses: tuple[str, ...]
    breached: tuple[str, ...]
    flooded: tuple[str, ...]
    """What is breached, and what open doors join to it."""
    kept_dry: tuple[str, ...]
    """Of those, the spaces that are worse unflooded: a tank at permeability 0, or one that is yet to fill."""
    verdict: Status
    reason: str | None
    governing: Criterion
    criteria: tuple[Criterion, ...]
    heel_deg: float | None
    trim_m: float | None
    draught_mid_m: float | None
    gm_m: float | None
    freeboard_m: float | None


@dataclass(frozen=True, kw_only=True)
class DoorCost:
    door: str
    lost: tuple[str, ...] | None
    """The cases that have a worse verdict for it. None if that is not assessed."""
    cases: int
    text: str


@dataclass(frozen=True, kw_only=True)
class Contribution:
    """Of one compartment or group, as the mean of her two sides."""

    from_m: float
    to_m: float
    compartments: int
    a: float
    p: float
    s: float


@dataclass(frozen=True, kw_only=True)
class Indices:
    """A figure is None where something that it needs is lacking, and a note says what."""

    required: float | None = None
    attained: float | None = None
    contributions: tuple[Contribution, ...] = ()
    simplified: float | None = None
    """A by MSC/Circ.574."""
    simplified_max: float | None = None
    ratio_pct: float | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class DamageAssessment:
    ship: str
    ship_fingerprint: str
    condition: str
    water_density_t_m3: float
    method: str
    editions: Mapping[str, str]
    open_doors: tuple[str, ...]
    criteria: tuple[Criterion, ...]
    """What is not of any one case: her limit curve, or something lacking."""
    cases: tuple[DamageCase, ...]
    door_costs: tuple[DoorCost, ...]
    cautions: tuple[str, ...]
    notices: tuple[str, ...]
    indices: "Indices | None" = None
    arrival: "DamageAssessment | None" = None

    @property
    def verdict(self) -> Status:
        found = {*(each.status for each in self.criteria), *(case.verdict for case in self.cases)}
        found |= {self.arrival.verdict} if self.arrival else set()
        return "fail" if "fail" in found else "pass" if found == {"pass"} else "not-assessed"

    @property
    def reason(self) -> str | None:
        """What keeps the verdict from being a pass."""
        if (verdict := self.verdict) == "pass":
            return None
        reasons = []
        if cases := [case for case in self.cases if case.verdict == verdict]:
            count = f"{len(cases)} of {len(self.cases)} damage cases {'is' if len(cases) == 1 else 'are'}"
            outcome = "not survived. The worst" if verdict == "fail" else "not assessed. The first"
            reasons.append(f"{count} {outcome} is {cases[0].id}. {cases[0].reason}")
        if any(each.status == verdict for each in self.criteria):
            reasons.append(str(reason_of(self.criteria)))
        if not reasons and self.arrival:
            reasons.append(f"On arrival: {self.arrival.reason}")
        return " ".join(reasons)

    def to_dict(self) -> dict[str, Any]:
        """What `onboard damage --json` prints."""
        return {"verdict": self.verdict, "reason": self.reason, **for_json(vars(self))}


@dataclass(frozen=True)
class Opening:
    id: str
    name: str | None
    kind: str
    height_m: float
    """Above the sea."""


@dataclass(frozen=True)
class Stage:
    floodwater_pct: float
    heel_deg: float
    trim_m: float
    greatest_gz_m: float
    range_deg: float


@dataclass(frozen=True, kw_only=True)
class DoorAdvice:
    """How she would end up with this door shut, and those before it in the list."""

    door: str
    keeps_dry: tuple[str, ...]
    verdict: Status
    heel_deg: float | None
    freeboard_m: float | None


@dataclass(frozen=True, kw_only=True)
class Flooding(Assessment):
    """Her final state. The weights are what is left on board, and the curves are the residual ones."""

    breached: tuple[str, ...] = ()
    flooded: tuple[str, ...] = ()
    open_doors: tuple[str, ...] = ()
    floodwater_t: float | None = None
    freeboard_m: float | None = None
    nearest_opening: Opening | None = None
    stages: tuple[Stage, ...] = ()
    shut_first: tuple[DoorAdvice, ...] = ()
