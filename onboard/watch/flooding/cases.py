"""The damage cases, kept current as the loading and the doors change."""

import math

from config import words
from config.ship import Ship
from onboard.watch.flooding.basis import COMPUTING, Basis, described, has_damage_rules, lack_of, unjudged
from onboard.watch.flooding.jobs import RETRY_S, Cases, Document, Lane, Outcome
from onboard.watch.judged import Judged
from onboard.watch.round import Priority, Round
from onboard.watch.voyage import Voyage

_CRITERIA, _NOT_ASSESSED = "damage.criteria", "damage.not-assessed"
_REFRESH_FROM = 0.4  # Of the drift that withdraws a result, so that the next is ready before then.
_LEAST_REST_S, _MOST_REST_S, _SETTLED_S = 5.0, 60.0, 5.0
_MOST_NAMED = 6


class LiveCases:
    def __init__(self, ship: Ship) -> None:
        self._ship = ship
        self.clause = "HSC 2.6" if "hsc" in ship.ship.rules else "A.265 reg. 5"
        self._basis: Basis | None = None
        self._next: Basis | None = None
        """The loading as it has drifted since. It takes over once it is worked out."""
        self._failure: tuple[str, float] | None = None
        self._now_s, self._answered_s, self._rest_s = 0.0, -math.inf, 0.0
        self._seen: tuple[object, float] = (None, 0.0)
        """The loading of the last step, and since when it has stood."""
        self._is_for_doors = False
        """Whether her doors alone are the cause of the alert that stands."""
        self._logged: object = None
        self.wanted: dict[Lane, Cases] = {}
        self.ahead: Cases | None = None
        """What stands, and is worth preparing for a change of any one door."""
        self.state = described(ship, (), unjudged(COMPUTING))

    def accept(self, lane: Lane, outcome: Outcome) -> None:
        job, basis = self.wanted.pop(lane), self._basis if lane == "cases" else self._next
        if isinstance(outcome, str):
            self._failure = outcome, self._now_s
        elif basis:
            self._failure = None
            basis.accept(job, outcome)
        if lane == "refresh" or self._answered_s == math.inf:
            self._answered_s = self._now_s

    def step(self, turn: Round, judged: Judged, open_doors: tuple[str, ...], voyage: Voyage) -> None:
        ship, self._now_s, in_harbour = self._ship, turn.now.mono_s, voyage.mode != "sea"
        lack = lack_of(ship, judged)
        if lack is None:
            basis = self._follow(judged, open_doors, in_harbour)
            waiting = self._failure[0] if self._failure else COMPUTING
            if basis:
                self.state = basis.described(ship, open_doors, in_harbour, waiting)
            else:
                self.state = described(ship, open_doors, unjudged(waiting))
        else:
            self.state = described(ship, open_doors, unjudged(lack))
            if lack != COMPUTING or judged.request is None:  # Else a gauge has moved, and what is under way goes on.
                self.wanted, self.ahead = {}, None
        if has_damage_rules(ship):
            self._raise_alerts(turn, voyage, is_told=judged.is_in_doubt or bool(judged.levels.compartments.wet))
            self._log(turn, judged, voyage)

    def _follow(self, judged: Judged, open_doors: tuple[str, ...], with_arrival: bool) -> Basis | None:
        """That which holds for her as she is."""
        request, intact = judged.request, judged.now
        assert request is not None
        if self._next and not self._next.wanted(open_doors, with_arrival):
            if self._basis is None or self._next.drift(request, intact) <= self._basis.drift(request, intact):
                self._basis = self._next
            self._next = None
        if self._basis is None or (drift := self._basis.drift(request, intact)) == math.inf:
            self._basis, self._next, self._failure, drift = Basis(request, intact), None, None, 0.0
            self._answered_s, self._rest_s = math.inf, 0.0
        if request != self._seen[0]:
            self._seen = request, self._now_s
        rested_s, has_settled = self._now_s - self._answered_s, self._now_s - self._seen[1] >= _SETTLED_S
        is_due = has_settled or rested_s >= self._rest_s if drift > 1 else rested_s >= _MOST_REST_S
        if self._next is None and drift > _REFRESH_FROM and is_due:
            # Gauges that never settle are followed ever more slowly.
            is_restless = rested_s < 2 * _MOST_REST_S
            self._rest_s = min(max(2 * self._rest_s, _LEAST_REST_S), _MOST_REST_S) if is_restless else 0.0
            self._next = Basis(request, intact)
        holds = drift <= 1
        jobs: dict[Lane, Cases | None] = {
            "cases": self._basis.wanted(open_doors, with_arrival) if holds else None,
            "refresh": self._next.wanted(open_doors, with_arrival) if self._next else None,
        }
        if not holds and self._answered_s == math.inf:  # It was overtaken before it had any result.
            self._answered_s = self._now_s
        may_try = self._failure is None or self._now_s - self._failure[1] >= RETRY_S
        self.wanted = {lane: job for lane, job in jobs.items() if job and may_try}
        self.ahead = Cases(self._basis.loading, open_doors, with_arrival) if holds and not self._failure else None
        return self._basis if holds else None

    def _raise_alerts(self, turn: Round, voyage: Voyage, is_told: bool) -> None:
        """`is_told` says that the intact check has its own alert for what is lacking."""
        found, at_sea = self.state, voyage.mode == "sea"
        if shut := found["doors_shut"]:
            self._is_for_doors = shut["verdict"] != "fail"
        if shut is None:
            if self._open_ways() or not self._is_for_doors:
                turn.hold(_CRITERIA)
        elif shut["verdict"] == "fail":
            text = f"She does not meet the damage criteria. Correct the loading. {shut['reason']}"
            turn.alert(_CRITERIA, "alarm", text, self.clause)
        elif found["verdict"] == "fail":
            turn.alert(_CRITERIA, self._priority(turn), _cost_of_doors(found), self.clause)
        if found["computing"]:
            turn.hold(_NOT_ASSESSED)
        elif at_sea and not is_told and (shut or found)["verdict"] == "not-assessed":
            text = f"Damage stability is not assessed. {(shut or found)['reason']}"
            turn.alert(_NOT_ASSESSED, "caution", text, self.clause)

    def _open_ways(self) -> list[str]:
        return [door.id for door in self._ship.doors if door.between and door.id in self.state["open_doors"]]

    def _priority(self, turn: Round) -> Priority:
        """A door that may be open, in harbour or for someone to pass, is shown and does not sound."""
        alert_ids = (f"door.{door_id}.{what}" for door_id in self._open_ways() for what in ("left-open", "not-secured"))
        return "warning" if any(alert_id in turn.findings for alert_id in alert_ids) else "caution"

    def _log(self, turn: Round, judged: Judged, voyage: Voyage) -> None:
        """What a door does to it is in the entries of the alert."""
        if voyage.departed:
            self._logged = None
        found = self.state
        if not (shut := found["doors_shut"]) or self._logged == (logged := (judged.declaration, shut["verdict"])):
            return
        self._logged = logged
        said = shut["reason"] or (
            f"All {found['cases']} cases are survived." if found["cases"] else "By her limit curve."
        )
        text = f"Damage stability of '{judged.now.condition}', with every door shut: {words.verdict(shut['verdict'])}."
        turn.log("damage.checked", "", f"{text} {said}", **shut, cases=found["cases"], method=found["method"])


def _cost_of_doors(found: Document) -> str:
    """Of two doors into one space, neither costs anything while the other is open."""
    costs = [cost for cost in found["door_costs"] if cost["lost"]]
    if len(costs) == 1 and costs[0]["lost"] == found["failed"]:
        return f"{costs[0]['text']}. Shut it."
    doors = [cost["door"] for cost in found["door_costs"] if cost["lost"] is not None]
    lost = f"{found['failed']} of {found['cases']} damage cases {'is' if found['failed'] == 1 else 'are'}"
    return f"{words.few(doors, _MOST_NAMED)} open: {lost} no longer survived. Shut the watertight doors."
