"""The live loading: the entered condition with the gauges laid over it, and what its stability comes to.

The calculation is heavy, so it is asked for here and done elsewhere.
"""

from dataclasses import replace
from typing import Any

from config import words
from config.condition import LoadRow
from config.errors import InputError
from logbook.entry import Entry, stamp
from onboard.stability.assessment import Assessment, for_json
from onboard.stability.checks import CLAUSE, Check
from onboard.stability.circumstances import shown
from onboard.stability.commissioning.flaws import Flaws
from onboard.stability.vessel import Model, checked_density
from onboard.watch.calculation import Answer as Answer
from onboard.watch.calculation import Request as Request
from onboard.watch.circumstances import LiveCircumstances, apart_from_drift
from onboard.watch.commands import Loading, SetLoading
from onboard.watch.declared import check_declaration, check_rows
from onboard.watch.departure.orders import Declaration
from onboard.watch.flooding.water import has_leapt
from onboard.watch.judged import Judged, unassessed, with_doubts
from onboard.watch.round import Priority, Round
from onboard.watch.tank_levels import TankLevels
from onboard.watch.voyage import Voyage

_NOT_ASSESSED = "stability.not-assessed"
_CHECK_FAILED = "stability.check-conditions"
_FLAWED = "stability.ship-file"
_SLOWEST_ANSWER_S = 30.0
_DRIFT_PCT = 2.0  # A gauge that is further than this from what was computed has not drifted, but moved.


class LiveLoading:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._nothing = Loading("none entered", (), model.water())
        self._entered: Loading | None = None
        self._given_at_start: Loading | None = None
        self._crew: int | None = None
        self._special_care = ""
        self._spent = False
        self._entered_at: set[str] = set()
        """The times of the entries that make up the loading: its own, and those of undeclared weight."""
        self._no_loading = "No loading condition has been entered."
        self._wanted: Request | None = None
        self._answer: Answer | None = None
        self._answered_at: str | None = None
        self._behind_since_s: float | None = None
        self._logged: tuple[object, ...] | None = None
        self._checks: tuple[Check, ...] = ()
        self.flaws: Flaws | None = None
        """Of her files; None until the first calculation is done."""
        self.levels, self.circumstances = TankLevels(model), LiveCircumstances(model)
        self.judged = Judged(None, self.levels, self._unassessed("Not yet computed."), computing=True)
        """As of the last step."""

    @property
    def assessment(self) -> Assessment:
        return self.judged.now

    @property
    def request(self) -> Request | None:
        """What needs computing, if anything."""
        if self._answer is None or self._wanted is None:
            return self._wanted
        answered = self._answer.request
        is_met = answered == self._wanted or (
            answered.with_arrival and replace(answered, with_arrival=False) == self._wanted
        )
        return None if is_met else self._wanted

    def restore(self, entry: Entry) -> None:
        self.levels.restore(entry)
        self.circumstances.restore(entry)
        self._spent |= entry.kind == "voyage.arrived"
        if entry.kind != "loading.changed":
            return
        rows = tuple(LoadRow.model_validate(row) for row in entry.data["rows"])
        loading = Loading(entry.data["name"], rows, entry.data["water_density_t_m3"])
        self._crew, self._special_care = entry.data.get("crew"), entry.data.get("special_care", "")
        self._spent &= entry.subject == "undeclared"
        self._note_entry(entry.subject, entry.time)
        if entry.subject == "start":
            self._given_at_start = loading
        try:
            check_rows(self._model, rows, self._model.tanks)
            self._entered = loading
        except InputError as error:
            self._entered, self._no_loading = None, f"The last loading no longer fits the ship file: {error}."

    def strike(self, void: tuple[str, str, str]) -> bool:
        """Whether the entry that an amendment makes void is that of a loading, override or circumstance in force."""
        if void[0] != "loading.changed" or void[2] not in self._entered_at:
            return self.levels.strike(void) or self.circumstances.strike(void)
        self._spent = True
        return True

    def enter(self, turn: Round, command: SetLoading) -> None:
        loading = command.loading
        checked_density(loading.water_density_t_m3)
        self._model.condition(loading.name, loading.rows)
        if command.at_start:
            # A restart with the same old file must not undo what an officer has entered since.
            if loading == self._given_at_start and self._entered:
                return
            self._given_at_start = loading
        if self._spent:  # This command counts no crew, and the last voyage's count will not do.
            self._crew, self._special_care, self._spent = None, "", False
        self._take(turn, command.author, loading, "start" if command.at_start else "officer")

    def apply(self, turn: Round, author: str, draft: Declaration) -> None:
        levels = self.levels
        levels.wire(turn)
        check_declaration(self._model, levels, draft)
        self._crew, self._special_care, self._spent = draft.crew, draft.special_care, False
        self._take(turn, author, Loading(draft.name, draft.rows, draft.water_density_t_m3), "officer")
        for level in levels.by_hand:
            if not any(each.item == level.item for each in draft.overrides):
                levels.release(turn, author, level.item)
        for level in draft.overrides:
            if level not in levels.by_hand:
                levels.override(turn, author, level)

    def add_undeclared(self, turn: Round, author: str, row: LoadRow) -> None:
        entered = self._entered or self._nothing
        remark = f" Of that, {words.amount(row.mass_t, 't')} was undeclared and is added by her draughts."
        self._take(turn, author, replace(entered, rows=(*entered.rows, row)), "undeclared", remark)

    def accept(self, answer: Answer) -> None:
        self._answer, self._answered_at, self._behind_since_s = answer, None, None
        self.flaws = answer.flaws or self.flaws

    def step(self, turn: Round, voyage: Voyage) -> None:
        levels, at_sea = self.levels, voyage.mode == "sea"
        if voyage.departed:
            self._logged = None
        if voyage.arrived:
            self._spent = True
            levels.arrive()
        levels.read(turn)
        awaited = any(gauge.is_awaited(turn) for gauge in levels.followed.values())
        tried = levels.unknown if voyage.is_on_voyage and self._entered and not awaited else ()
        entered, with_arrival = self._entered or self._nothing, bool(self._entered) and not at_sea
        circumstances, awaited = self.circumstances.values, awaited or self.circumstances.is_awaited
        water, awaited = levels.compartments.levels, awaited or levels.compartments.awaited
        wanted = Request(entered, levels.gauged, levels.by_hand, tried, with_arrival, circumstances, water)
        self._wanted = wanted
        self._report_checks(turn)
        if self.flaws is None:
            turn.hold(_FLAWED)
        elif self.flaws.problems:
            turn.alert(_FLAWED, "caution", self.flaws.problems, CLAUSE)
        if self._answer and self._answered_at is None:
            self._answered_at = stamp(turn.now.utc)
        if self.request is None:
            self._behind_since_s = None
        elif self._behind_since_s is None:
            self._behind_since_s = turn.now.mono_s
        stuck = self._behind_since_s is not None and turn.now.mono_s - self._behind_since_s > _SLOWEST_ANSWER_S
        answer = None if stuck else self._current_answer(wanted)
        self.judged = self._judge(wanted, answer, stuck)
        if not stuck and (answer is None or awaited or answer.request.unknown != tried):
            turn.hold("stability.criteria", "stability.overload", _NOT_ASSESSED)
            return
        self._raise_alerts(turn, voyage)
        if self._logged != (
            logged := (self._entered, wanted.by_hand, apart_from_drift(circumstances), self.assessment.verdict)
        ):
            self._logged = logged
            self._log(turn)

    def state(self) -> dict[str, Any]:
        gauges = {tank_id: gauge.state() for tank_id, gauge in self.levels.gauges.items()}
        return {**self.assessment.to_dict(), "computed": self._answered_at, "gauges": gauges}

    def _note_entry(self, subject: str, time: str) -> None:
        self._entered_at = {time, *(self._entered_at if subject == "undeclared" else ())}

    def _take(self, turn: Round, author: str, loading: Loading, subject: str, remark: str = "") -> None:
        self._entered = loading
        self._note_entry(subject, stamp(turn.now.utc))
        mass_t = sum(weight.mass_t for weight in Request(loading, ()).condition(self._model).weights)
        turn.log(
            "loading.changed",
            subject,
            f"Loading condition '{loading.name}' entered: {words.amount(mass_t, 't')} besides the tanks.{remark}",
            author=author,
            name=loading.name,
            rows=[row.model_dump(exclude_none=True) for row in loading.rows],
            water_density_t_m3=loading.water_density_t_m3,
            crew=self._crew,
            special_care=self._special_care,
        )

    def _judge(self, wanted: Request, answer: Answer | None, stuck: bool) -> Judged:
        lack = "The calculation is not keeping up." if stuck else "Computing the new loading."
        found = answer.outcome if answer else lack
        if isinstance(found, str):
            found = self._unassessed(found)
        now = with_doubts(
            found, self.levels, answer if wanted.unknown else None, None if self._entered else self._no_loading
        )
        declaration = None
        if self._entered:
            declaration = Declaration(
                **vars(self._entered), overrides=wanted.by_hand, crew=self._crew, special_care=self._special_care
            )
        arrival = answer.arrival if answer and wanted.with_arrival else None
        computing = not stuck and (answer is None or self._lags(answer.request, wanted))
        return Judged(
            declaration, self.levels, now, arrival, self._spent, computing, answer.request if answer else None
        )

    def _lags(self, answered: Request, wanted: Request) -> bool:
        if (wanted.with_arrival and not answered.with_arrival) or has_leapt(answered.water, wanted.water):
            return True
        moved = (old for old, new in zip(answered.gauged, wanted.gauged, strict=True) if old is not new)
        return any(self.levels.gauges[old.item].moved_pct(old) > _DRIFT_PCT for old in moved)

    def _report_checks(self, turn: Round) -> None:
        is_news = self._answer is not None and bool(self._answer.checks) and not self._checks
        if is_news and self._answer:
            self._checks = self._answer.checks
        differences = " ".join(check.reason for check in self._checks if check.reason)
        if is_news:
            text = differences or f"Check conditions run: {len(self._checks)}. All agree with the booklet."
            verdict, checks = "fail" if differences else "pass", for_json(self._checks)
            turn.log("stability.self-checked", "", text, verdict=verdict, agrees=not differences, checks=checks)
        if differences:
            turn.alert(_CHECK_FAILED, "warning", f"{differences} No pass is given. Judge her by the booklet.", CLAUSE)
        elif self._model.check_conditions and not self._checks:
            turn.hold(_CHECK_FAILED)

    def _current_answer(self, wanted: Request) -> Answer | None:
        """An answer outlives a gauge's drift while the next is computed, but not a new loading, sounding or gauge."""
        if self._answer is None:
            return None
        answered = self._answer.request
        same = (answered.entered, answered.by_hand) == (wanted.entered, wanted.by_hand)
        same &= apart_from_drift(answered.circumstances) == apart_from_drift(wanted.circumstances)
        return self._answer if same and len(answered.gauged) == len(wanted.gauged) else None

    def _raise_alerts(self, turn: Round, voyage: Voyage) -> None:
        assessment = self.assessment
        failed = [criterion for criterion in assessment.criteria if criterion.status == "fail"]
        for overload in (criterion for criterion in failed if criterion.id == "max-draught"):
            advice = (
                "That is with the water in her." if self.levels.compartments.wet else "Take weight off before sailing."
            )
            text = (
                f"Overloaded: draught {words.amount(overload.actual, 'm', 2)} against a maximum of "
                f"{words.amount(overload.limit, 'm', 2)}. {advice}"
            )
            turn.alert("stability.overload", "alarm", text, overload.clause)
        if unmet := [criterion for criterion in failed if criterion.id != "max-draught"]:
            titles = "; ".join(dict.fromkeys(criterion.title for criterion in unmet))
            remedies = ", or ".join([*self.circumstances.remedies, "correct the loading"])
            text = f"Stability criteria are not met: {titles}. {remedies.capitalize()}."
            turn.alert("stability.criteria", "alarm", text, unmet[0].clause)
        if self.judged.is_in_doubt:
            turn.hold("stability.criteria", "stability.overload")
        elif assessment.verdict == "not-assessed" and None in dict(self.circumstances.values).values():
            turn.hold("stability.criteria")  # The loss of what failed does not clear its alarm.
        if assessment.verdict == "not-assessed" and _CHECK_FAILED not in turn.findings:
            priority: Priority = "warning" if voyage.mode == "sea" else "caution"
            turn.alert(_NOT_ASSESSED, priority, f"Stability is not assessed. {assessment.reason}", "HSC 2.8")

    def _log(self, turn: Round) -> None:
        """HSC 2.8: on each new loading, change of verdict and departure."""
        assessment = self.assessment
        text = f"Stability of '{assessment.condition}': {words.verdict(assessment.verdict)}. {assessment.reason or ''}"
        if assessment.gm_m is not None:
            text = (
                f"{text.strip()} Displacement {words.amount(assessment.displacement_t, 't')}, "
                f"draught {words.amount(assessment.draught_mid_m, 'm', 2)}, GM {words.amount(assessment.gm_m, 'm', 2)}."
            )
        turn.log("stability.checked", "", text.strip(), **assessment.to_dict())

    def _unassessed(self, reason: str) -> Assessment:
        entered = self._entered or self._nothing
        found = unassessed(self._model, entered.name, entered.water_density_t_m3, reason)
        return replace(found, circumstances=shown(self._model.circumstances, dict(self.circumstances.values)))
