"""One limit at one place: how it stands, and its alerts."""

from collections.abc import Callable, Collection, Container, Mapping
from dataclasses import replace
from typing import Any

from config import limit_words
from config.limits import HerLimit, circumstances_of, limits_of
from config.ship import Ship
from config.unwired import signals_of
from onboard.watch.limits.formulas import probes_of
from onboard.watch.limits.probe import Found, Probe, View
from onboard.watch.round import Priority, Round, Timer, Trip
from sensors.signals import with_derived

PREFIX, EXCEEDED = "limit.", "exceeded"
"""The first word of its alerts' ids, and the last of one."""
_UNSEEN_S = 5.0
_FIRST_HEARD_S = 30.0
"""For a signal that no source is known to bring, and that so has no time of its own to speak in."""
_BOUNDS = {(True, False): "at-most", (True, True): "below", (False, False): "at-least", (False, True): "above"}
"""By whether it is an upper limit, and whether reaching it counts."""


class Watched:
    def __init__(self, limit: HerLimit, probe: Probe, place: str | None, circumstances: Mapping[str, str]) -> None:
        rule = limit.rule
        self.limit, self.probe = limit, probe
        self.id = f"{rule.id}.{place}" if place else rule.id
        self._exceeded = Trip(f"{PREFIX}{self.id}.{EXCEEDED}", clear_after_s=rule.clear_s)
        self._unseen = Trip(f"{PREFIX}{self.id}.not-assessed", raise_after_s=_UNSEEN_S)
        self._threshold = (
            None if limit.threshold is None or probe.times is None else round(limit.threshold * probe.times, 4)
        )
        self._during = circumstances[rule.during] if rule.during else None
        self._clause = f"{rule.clause}; {limit.edition}" if limit.rule_set else rule.clause
        modes = None if len(set(rule.modes)) > 1 else {"sea": "At sea", "harbour": "In harbour"}[rule.modes[0]]
        self._described = {
            "id": self.id,
            "name": rule.name,
            "place": place,
            "bound": None if rule.threshold is None else _BOUNDS[rule.below is None, rule.inclusive],
            "limit": self._threshold,
            "rule_limit": limit.overrides,
            "unit": probe.unit,
            "applies": "; ".join(filter(None, (modes, self._during))) or "Always",
            "priority": rule.priority,
            "rule_set": limit.rule_set,
            "edition": limit.edition,
            "clause": rule.clause,
            "missing": list(limit.missing),
            "exempt": limit.exempt,
        }
        self._wanted = f"the ship file gives no {' or '.join(limit.missing)}" if limit.missing else None
        self._idle: str | None = "not yet looked at"
        self._found = Found(None)
        self._status = self._on_sailing = "not-assessed"
        self._doubted = self._unrecovered = False
        self._delay = Timer()
        self._inherited: bool | None = None
        """Whether its alert has stood since before this watch began."""

    @property
    def is_watched(self) -> bool:
        return self._idle is None

    def described(self, wired: Container[str]) -> dict[str, Any]:
        """What holds whatever the signals read."""
        idle = self._why_idle(wired)
        return {**self._described, "watched": idle is None, "reason": idle or self._wanted or self.probe.lack(wired)}

    def step(
        self, view: View, wired: Container[str], modes: Collection[str], circumstance: Callable[[str], bool | None]
    ) -> None:
        """`modes` are those that she may be in."""
        turn, rule = view.turn, self.limit.rule
        self._idle = self._why_idle(wired)
        if self._idle:
            self._status = self._on_sailing = "not-applicable" if self.limit.exempt else "not-assessed"
            return
        self._found = Found(None, self._wanted) if self._wanted else self.probe.read(view)
        holds = circumstance(rule.during) if rule.during else True
        # In doubt it applies, as the sea rules do.
        applies, self._doubted = holds is not False and any(mode in modes for mode in rule.modes), holds is None
        value = self._found.value
        bad = value is not None and self._is_beyond(value, 0)
        standing = self._exceeded.id in turn.active
        self._inherited = standing and self._inherited is not False
        good = value is not None and not self._is_beyond(value, rule.hysteresis)
        good &= not (self._found.is_partial and self._inherited)
        settled = not (self._doubted and turn.is_awaited(f"mode.{rule.during}"))
        # Only a recovery starts the delay again, or a signal that flickers or hovers would never raise anything.
        self._unrecovered = applies and settled and (bad or (self._unrecovered and not good))
        is_due = self._delay.lasted(self._unrecovered, turn.now, rule.delay_s) or (standing and self._unrecovered)
        raised = self._exceeded.trips(turn, bad=bad and is_due, good=good, gone=not applies)
        status = "not-assessed" if value is None else "fail" if bad or self._exceeded.id in turn.held else "pass"
        self._status = status if applies else "not-applicable"
        self._on_sailing = status if holds is not False and "sea" in rule.modes else self._status
        if raised:
            state = self.state()
            text = f"{limit_words.title(state)}: {limit_words.finding(state)}. {rule.text}".strip()
            stage = int(value or 0) if rule.formula and rule.threshold is None else 0
            turn.alert(self._exceeded.id, rule.priority, text, self._clause, stage=stage)
        self._tell_if_unseen(turn, applies and value is None)

    def is_lost_unlogged(self, turn: Round, was: bool) -> bool:
        """An alert that is listed under its lost source has no entry of its own."""
        finding = turn.findings.get(self._unseen.id)
        return finding.cause is not None if finding else was and self._status == "not-assessed"

    def keep_alerts(self, turn: Round) -> None:
        turn.hold(self._exceeded.id, self._unseen.id)

    def state(self) -> dict[str, Any]:
        value = None if self._idle else self._found.value
        return {
            **self._described,
            "watched": self.is_watched,
            "status": self._status,
            "on_sailing": self._on_sailing,
            "value": None if value is None else round(value, 4),
            "found": None if value is None else self._in_words(value),
            "reason": self._idle or self._reason(value),
            "offers": self.limit.rule.offers if self._on_sailing == "fail" else None,
        }

    def _why_idle(self, wired: Container[str]) -> str | None:
        if self.limit.exempt:
            return f"exempt by the ship file: {self.limit.exempt}"
        if self.limit.rule.of_permit and not self._wanted:
            return None  # Her voyage cannot be within her permit merely because nothing measures it.
        if (lack := self.probe.lack(wired)) or (self._wanted and self.limit.rule.optional):
            return ", and ".join(filter(None, (lack, self._wanted)))
        return None

    def _is_beyond(self, value: float, margin: float) -> bool:
        """Rounded, so that a float32 of 0.1 is not a hair above a limit of 0.1."""
        rule = self.limit.rule
        if self._threshold is None:
            return bool(value) == rule.alarm_on
        over = round((value - self._threshold) * (1 if rule.below is None else -1) + margin, 4)
        return over >= 0 if rule.inclusive else over > 0

    def _in_words(self, value: float) -> str:
        remark = self._found.remark
        if self._threshold is None:
            return remark or ("in alarm" if self._is_beyond(value, 0) else "normal")
        return limit_words.figure(value, self.probe.unit) + f", {remark}" * bool(remark)

    def _reason(self, value: float | None) -> str | None:
        if self._status == "not-applicable":
            return f"applies only: {self._described['applies']}"
        if value is None:
            return self._found.remark
        if self._status == "fail" and not self._is_beyond(value, 0):
            return "not yet recovered"
        return f"'{self._during}' is not known, so it applies" if self._doubted and self._status == "fail" else None

    def _tell_if_unseen(self, turn: Round, is_unseen: bool) -> None:
        lost, rule = self._found.lost, self.limit.rule
        is_early = lost not in turn.signals and turn.since_start_s < _FIRST_HEARD_S
        if is_unseen and lost and (is_early or turn.is_awaited(lost)):
            turn.hold(self._unseen.id)
        elif self._unseen.trips(turn, bad=is_unseen, good=not is_unseen):
            # A broken sensor of an alarm must itself be heard (A.686 3.9).
            priority: Priority = "warning" if lost and rule.priority in ("emergency", "alarm") else "caution"
            text = f"{limit_words.title(self._described)} is not assessed: {self._found.remark}."
            text += " Watch it by other means." if lost else ""
            turn.alert(self._unseen.id, priority, text, self._clause, turn.loss_expected(lost) if lost else None)


def watched_of(ship: Ship, signals: Collection[str]) -> list[Watched]:
    """`signals` are all that her sources may bring. A limit that she has not taken up is listed once."""
    found, circumstances = [], circumstances_of(ship)
    for limit in limits_of(ship):
        probes = probes_of(limit, ship, signals)
        if limit.exempt or (limit.missing and limit.rule.optional):
            fitted = next((probe for probe in probes if not probe.lack(signals)), probes[0])
            found.append(Watched(limit, fitted, None, circumstances))
        else:
            for probe in probes:
                exempt = ship.limits.exempt.get(f"{limit.rule.id}.{probe.place}")
                found.append(Watched(replace(limit, exempt=exempt), probe, probe.place, circumstances))
    return found


def listed(ship: Ship, signals: Collection[str]) -> list[dict[str, Any]]:
    return [each.described(with_derived(signals)) for each in watched_of(ship, signals)]


def as_wired(ship: Ship) -> list[dict[str, Any]]:
    """With the signals that her ship file expects. NMEA may bring more."""
    return listed(ship, signals_of(ship))
