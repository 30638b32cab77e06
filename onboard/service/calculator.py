"""Answers the watch's requests for a stability calculation."""

import logging

from onboard.stability.vessel import Model
from onboard.watch.calculation import Answer, Request
from onboard.watch.circumstances import Values
from onboard.watch.commands import Loading
from onboard.watch.declared import check_declaration
from onboard.watch.departure.orders import Declaration
from onboard.watch.judged import Judged, unassessed, with_doubts
from onboard.watch.tank_levels import TankLevels

_log = logging.getLogger(__name__)


def answer(model: Model, request: Request) -> Answer:
    try:
        now = request.assess(model)
        worst_trial = request.worst_trial(model) if now.verdict == "pass" else None
        return Answer(request, now, model.checks, request.arrival(model, now), worst_trial, model.flaws)
    except Exception as error:  # It withdraws the verdict, and the doors are still watched.
        _log.exception("The stability calculation failed")
        return Answer(request, f"The calculation failed: {error}.")


def judge_draft(
    model: Model, levels: TankLevels, draft: Declaration, at_sea: bool, circumstances: Values = ()
) -> Judged:
    """`levels` is a copy with the draft's overrides. Raises FieldError."""
    check_declaration(model, levels, draft)
    entered = Loading(draft.name, draft.rows, draft.water_density_t_m3)
    tried = levels.unknown if at_sea else ()
    request = Request(entered, levels.gauged, levels.by_hand, tried, True, circumstances, levels.compartments.levels)
    found = answer(model, request)
    if isinstance(now := found.outcome, str):
        now = unassessed(model, draft.name, draft.water_density_t_m3, now)
    return Judged(draft, levels, with_doubts(now, levels, found), found.arrival, request=request)
