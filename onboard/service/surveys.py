"""Answers the watch's damage jobs: in the daemon's worker, and in a replay."""

import logging
import textwrap
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING

from config.errors import InputError
from onboard.stability.assessment import for_json
from onboard.stability.model import Model
from onboard.watch.calculation import Request
from onboard.watch.flooding.basis import unjudged
from onboard.watch.flooding.jobs import Cases, Document, Flood, Job, Outcome
from onboard.watch.flooding.water import subdivision_of

if TYPE_CHECKING:
    from onboard.stability.damage.results import DamageAssessment, DamageCase
    from onboard.stability.damage.survey import Survey

_LOADINGS_KEPT, _WORST_KEPT, _LONGEST_REASON = 8, 20, 400
_FINAL = (
    *("flooded", "heel_deg", "trim_m", "draught_aft_m", "draught_mid_m", "draught_fwd_m", "gm_m", "freeboard_m"),
    *("floodwater_t", "nearest_opening", "flooding_angle_deg", "gz", "criteria", "shut_first", "cautions"),
)

_log = logging.getLogger(__name__)


class Surveys:
    def __init__(self, model: Model, heed: Callable[[], None] = lambda: None) -> None:
        """`heed` is called between cases. It may break a job off with a BaseException, and no work is then lost."""
        self._model, self._heed = model, heed
        self._kept = lru_cache(_LOADINGS_KEPT)(self._survey)

    def answer(self, job: Job) -> Outcome:
        try:
            return self._cases(job) if isinstance(job, Cases) else self._flood(job)
        except InputError as error:  # Her ship file has a fault, and to try again would not mend it.
            lack = f"{error}."
            return unjudged(lack) if isinstance(job, Cases) else {"reason": lack, "final": None}
        except Exception as error:
            _log.exception("The damage calculation failed")
            return f"The damage calculation failed: {error}."

    def prepare(self, job: Cases) -> None:
        """For a change of any one door, so that it is answered at once."""
        for on_arrival in (False, True)[: 1 + job.on_arrival]:
            if survey := self._kept(job.loading, on_arrival):
                survey.prepare(job.open_doors)

    def _survey(self, loading: Request, on_arrival: bool) -> "Survey | None":
        model = self._model
        if not on_arrival:
            condition = loading.condition(model)
        elif arrival := loading.arrival(model, loading.assess(model)):
            condition = arrival.condition
        else:
            return None
        survey = subdivision_of(model).loaded(condition, loading.entered.water_density_t_m3)
        survey.heed = self._heed
        return survey

    def _cases(self, job: Cases) -> Document:
        if (survey := self._kept(job.loading, job.on_arrival)) is None:
            return unjudged("Her loading on arrival is not known.")
        found = survey.assess(job.open_doors)
        return {
            **_verdict(found),
            "computing": False,
            "cases": len(found.cases),
            "failed": sum(case.verdict == "fail" for case in found.cases),
            "doors_shut": _verdict(survey.assess() if job.open_doors else found),
            "worst": [_in_brief(case) for case in found.cases[:_WORST_KEPT]],
            "door_costs": [
                {"door": cost.door, "lost": None if cost.lost is None else len(cost.lost), "text": cost.text}
                for cost in found.door_costs
            ],
            "cautions": list(found.cautions),
        }

    def _flood(self, job: Flood) -> Document:
        """Its survey is not kept: rising water would push out those that took seconds."""
        survey = self._survey(job.loading, on_arrival=False)
        assert survey is not None
        found = survey.flood(job.spaces, job.open_doors).to_dict()
        reason = found["reason"] and textwrap.shorten(found["reason"], _LONGEST_REASON)
        return {"verdict": found["verdict"], "reason": reason, "final": {key: found[key] for key in _FINAL}}


def _verdict(found: "DamageAssessment") -> Document:
    return {"verdict": found.verdict, "reason": found.reason and textwrap.shorten(found.reason, _LONGEST_REASON)}


def _in_brief(case: "DamageCase") -> Document:
    governing = {key: getattr(case.governing, key) for key in ("title", "clause", "actual", "limit", "unit", "bound")}
    figures = {key: getattr(case, key) for key in ("id", "flooded", "verdict", "heel_deg")}
    return dict(for_json({**figures, "governing": {**governing, "reason": case.governing.reason}}))
