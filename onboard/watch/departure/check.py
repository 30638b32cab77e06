"""The departure check on the watch: its commands, its alerts, and the document that the master signs."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, assert_never

from config.duties import duties_of
from config.errors import InputError
from logbook.entry import Entry, canonical
from onboard import __version__
from onboard.stability.vessel import Model
from onboard.watch.circumstances import entered
from onboard.watch.departure import orders
from onboard.watch.departure.items import Facts, items_of
from onboard.watch.departure.measuring import Measuring
from onboard.watch.departure.persons import persons_of, places_of
from onboard.watch.departure.signature import SIGNED, Signature
from onboard.watch.departure.weighing import Scales, Weighing
from onboard.watch.duty_history import voided
from onboard.watch.judged import Judged
from onboard.watch.limits.departure import limit_cautions
from onboard.watch.loading import LiveLoading
from onboard.watch.refusal import FieldError
from onboard.watch.round import Instant, Priority, Round, Trip
from onboard.watch.voyage import Voyage

_CLAUSE = "HSC 2.8"
_MISMATCH_AFTER_S = 3.0
_WEATHER_KEYS = ("wave_height_", "wind_")


class Departure:
    def __init__(self, model: Model, loading: LiveLoading, voyage: Voyage) -> None:
        self._ship, self._loading, self._voyage = model.ship, loading, voyage
        self._duties = {duty.id: duty for duty in duties_of(model.ship)}
        self._measuring, self._scales = Measuring(model.ship), Scales(model)
        self._mismatch = Trip("stability.draught-mismatch", raise_after_s=_MISMATCH_AFTER_S)
        self._weighed: tuple[object, ...] = ()
        self._weighing = Weighing("not-compared", "Not yet measured.")
        self._found: tuple[orders.Declaration | None, Weighing] | None = None
        """The last mismatch, with the loading that it was found in. She cannot be weighed again at sea."""
        self._answered = False
        self._signature: Signature | None = None

    def restore(self, entry: Entry, now: Instant) -> None:
        self._measuring.restore(entry, now)
        if (void := voided(entry)) and (self._measuring.strike(void) or self._loading.strike(void)) and self._signature:
            self._signature.undermine()
        if entry.kind == SIGNED:
            self._signature = Signature(entry.author, entry.time, now.mono_s_at(entry.time), entry.data)
        elif entry.kind == "voyage.arrived":
            self._signature = None
        elif self._signature:
            self._signature.restore(entry)

    def obey(self, turn: Round, command: orders.Preparation) -> None:
        loading = self._loading
        match command:
            case orders.ApplyDraft():
                loading.apply(turn, command.author, command.declaration)
            case orders.OverrideTank():
                loading.levels.override(turn, command.author, command.level)
            case orders.ReleaseTank():
                loading.levels.release(turn, command.author, command.tank_id)
            case orders.ReadMarks():
                self._measuring.enter(turn, command, self._voyage)
            case orders.AddUndeclared():
                if (row := self._shown().undeclared) is None or loading.judged.computing:
                    raise InputError(f"There is no undeclared weight to add. {self._weighing.text.removesuffix('.')}")
                loading.add_undeclared(turn, command.author, row)
                self._found, self._answered = None, self._voyage.mode == "sea"
            case _:
                assert_never(command)

    def sign(
        self,
        turn: Round,
        command: orders.SignDeparture,
        watch: Mapping[str, Any],
        closings: Callable[[], Mapping[str, Any]],
    ) -> None:
        """`watch` is the state of the rest of the watch; `closings` says when each opening was last closed."""
        if self._loading.judged.computing:
            raise InputError("The loading is still being computed; sign when its result is shown")
        result, reason, late = self.result(watch), command.reason.strip(), self._voyage.is_on_voyage
        if command.seen not in (None, result.pop("seen")):
            raise FieldError({"seen": "The check has changed since it was shown; read it again"})
        wanting = ", ".join(item["title"].lower() for item in result["items"] if item["status"] != "pass")
        if wanting and not reason:
            raise FieldError({"reason": f"She is NOT READY ({wanting}); give the reason for signing"})
        openings = {
            name: {**each, "name": watch["doors"][name]["name"]} for name, each in closings()["openings"].items()
        }
        record = {
            **result,
            "reason": reason,
            "late": late,
            "version": __version__,
            "gauged_m": self._measuring.gauged_m,
            "openings": openings,
            "wet": list(self._loading.levels.compartments.wet),
            "weather": {key: value for key, value in watch["motion"].items() if key.startswith(_WEATHER_KEYS)},
            "duties": [{key: each[key] for key in ("id", "person", "status", "due")} for each in watch["duties"]],
            "ship_time": watch["ship_time"],
            **turn.position()[1],
        }
        text = f"Departure check signed{' after she sailed' if late else ''}: {result['verdict']}"
        text += f" ({wanting})." if wanting else f". {result['persons']['total']} persons on board."
        turn.log(SIGNED, "", f"{text} Reason: {reason}" if reason else text, author=command.author, **record)
        self._signature = Signature.given(command.author, turn.now, record)

    def step(self, turn: Round, damage: Mapping[str, Any]) -> None:
        voyage, judged = self._voyage, self._loading.judged
        self._measuring.step(turn, voyage)
        self._weigh(turn, judged)
        if voyage.arrived:
            self._signature = None
        if (signature := self._signature) and signature.status == "valid":
            change = signature.overtaken_by(turn, self._ship, judged, self._measuring, self._weighing)
            if change := change or signature.overtaken_by_damage(damage):
                signature.void(turn, change)
            elif voyage.is_on_voyage:
                signature.sail(turn)
        if voyage.is_on_voyage and not (signature and signature.status == "sailed"):
            lack = "on a void departure check" if signature else "without a signed departure check"
            turn.alert(
                "departure.unchecked", "warning", f"She sailed {lack}. The master is to check and sign now.", _CLAUSE
            )

    def state(self, watch: Mapping[str, Any]) -> dict[str, Any]:
        judged = self._loading.judged
        summary = self._summary(judged, self._shown(), watch)
        tanks, signature = summary.pop("tanks"), self._signature and self._signature.state()
        return {"departure": {**summary, "computing": judged.computing, "signature": signature}, "tanks": tanks}

    def result(self, watch: Mapping[str, Any], draft: Judged | None = None) -> dict[str, Any]:
        """In full, for the live loading or a draft. It changes nothing."""
        judged = draft or self._loading.judged
        weighing = self._scales.weigh(draft, self._measuring.measurement) if draft else self._shown()
        return {
            "draft": judged.declaration and judged.declaration.to_dict(),
            **self._summary(judged, weighing, watch),
            "places": places_of(self._ship, judged),
            "stability": judged.now.to_dict(),
            "damage": judged.damage or watch["damage"],
            "arrival": judged.arrival.assessment.to_dict() if judged.arrival and not judged.is_in_doubt else None,
        }

    def _summary(self, judged: Judged, weighing: Weighing, watch: Mapping[str, Any]) -> dict[str, Any]:
        declared = judged.declaration
        tanks, persons = (
            judged.levels.state(judged.now, declared.rows if declared else ()),
            persons_of(self._ship, judged),
        )
        items = items_of(Facts(self._ship, self._duties, judged, tanks, weighing, persons, watch))
        ready = not judged.computing and all(item.status == "pass" for item in items)
        circumstances = entered(judged.now.circumstances).values()
        shown = canonical([declared and declared.to_dict(), [item.status for item in items], *circumstances])
        return {
            "ready": ready,
            "verdict": "READY" if ready else "NOT READY",
            "items": [dict(vars(item)) for item in items],
            "cautions": [*(flaws.cautions if (flaws := self._loading.flaws) else ()), *limit_cautions(watch)],
            "seen": hashlib.sha256(shown.encode(errors="replace")).hexdigest()[:16],
            "persons": dict(vars(persons)),
            "draughts": self._scales.described(weighing),
            "tanks": tanks,
        }

    def _shown(self) -> Weighing:
        """At sea, a mismatch that she sailed with still stands for that loading."""
        declared = self._loading.judged.declaration
        if self._found and self._voyage.mode == "sea" and _rows(self._found[0]) == _rows(declared):
            return replace(self._found[1], text=f"Before she sailed: {self._found[1].text}")
        return self._weighing

    def _weigh(self, turn: Round, judged: Judged) -> None:
        now, measurement = judged.now, self._measuring.measurement
        inputs = (measurement, now.draught_aft_m, now.draught_fwd_m, now.heel_deg, now.gm_m, judged.is_in_doubt)
        if inputs != self._weighed:
            self._weighed, self._weighing = inputs, self._scales.weigh(judged, measurement)
        weighing = self._weighing
        differs = weighing.status == "mismatch" and not judged.computing
        # Draughts that agree end it even with no list to compare, unless it was the list that differed.
        figures = weighing.measured or {}
        had_list = self._found is not None and (self._found[1].measured or {}).get("heel_deg") is not None
        agrees = weighing.status == "agrees" or (
            weighing.status == "not-compared" and figures.get("trim_m") is not None and not had_list
        )
        if differs or agrees or self._voyage.arrived:
            self._found = (judged.declaration, weighing) if differs else None
        if self._mismatch.trips(turn, bad=differs, good=agrees, gone=self._answered):
            # While she discharges and loads, the last voyage's loading is bound to differ.
            priority: Priority = "caution" if judged.spent else "warning"
            advice = (
                "Find it, or add it and judge again." if weighing.undeclared else "Check the loading and the marks."
            )
            turn.alert(self._mismatch.id, priority, f"{weighing.text} {advice}", _CLAUSE)
        self._answered = False


def _rows(declared: orders.Declaration | None) -> object:
    """A sounding or a new count of the crew does not answer a mismatch."""
    return declared and declared.rows
