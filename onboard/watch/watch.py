"""The whole watch: readings and commands in, log entries and state out."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, assert_never

from config.citations import PRACTICE, hers
from config.signals import kind_of
from logbook.entry import Draft, Entry, stamp
from onboard.stability.vessel import Model
from onboard.watch import commands
from onboard.watch.alerts import Alerts
from onboard.watch.clock_steps import by_their_own_clock
from onboard.watch.departure import orders
from onboard.watch.departure.check import Departure
from onboard.watch.doors import Doors
from onboard.watch.duties import Duties
from onboard.watch.faults import Faults
from onboard.watch.flooding.damage_control import DamageControl
from onboard.watch.flooding.orders import MarkFlooded, SetExercise, SoundCompartment
from onboard.watch.heel import Heel
from onboard.watch.judged import Judged
from onboard.watch.limits.limits import Limits
from onboard.watch.links import Links
from onboard.watch.loading import LiveLoading
from onboard.watch.motion import Motion
from onboard.watch.record import Record
from onboard.watch.round import Instant, Round
from onboard.watch.ship_time import ShipTime
from onboard.watch.voyage import Voyage
from sensors.reading import Batch
from sensors.signals import SignalTable


class Watch:
    def __init__(
        self,
        model: Model,
        signals: SignalTable,
        silences_s: Mapping[str, float],
        history: Iterable[Entry],
        start: Instant,
    ) -> None:
        """`silences_s` is how long each source may be quiet; `history` is what the logbook recalls."""
        ship = model.ship
        self._signals, self._rule_sets = signals, ship.ship.rules
        self._start = self._now = start
        self._last_logged = start.utc
        self._finishing = False
        self._alerts = Alerts()
        self._links = Links(silences_s)
        self._silences_s, self._heard_s = silences_s, dict.fromkeys(silences_s, start.mono_s)
        self._doors = Doors(ship)
        self._voyage = Voyage(ship.limits, self._doors.departure_record)
        self._motion = Motion(ship)
        self._duties = Duties(ship)
        self._record = Record()
        self.faults = Faults()
        self.loading = LiveLoading(model)
        self.damage = DamageControl(ship, self.loading)
        self._departure = Departure(model, self.loading, self._voyage)
        self._limits = Limits(model, signals, self.loading, self._duties.last_answer)
        self._heel, self._ship_time = Heel(ship), ShipTime()
        self.log_failure: str | None = None
        """Set by whoever stores the entries, while they cannot be stored."""
        for entry, by_its_clock in by_their_own_clock(history, start):
            for part in (self._alerts, self._voyage, self._duties, self._record, self.loading, self._ship_time):
                part.restore(entry)
            self.faults.restore(entry)
            self._limits.restore(entry)
            self._doors.restore(entry, by_its_clock)
            self._motion.restore(entry, by_its_clock)
            self._departure.restore(entry, by_its_clock)
            self.damage.restore(entry, by_its_clock)

    def accept(self, batch: Batch) -> bool:
        """True if the watch must step before it accepts more, or a short opening of a door could be missed."""
        self._links.accept(batch)
        if batch.readings:
            self._heard_s[batch.source] = batch.at_s
        contact_changed = self._signals.accept(batch)
        for reading in batch.readings:
            stream = self._motion.streams.get(reading.signal)
            if stream and self._speaks_for(batch, reading.signal):
                stream.accept(reading.samples, batch.at_s)
            if reading.signal in self._limits.sampled and self._speaks_for(batch, reading.signal):
                self._limits.hear(reading.signal, reading.samples, batch.at_s)
        return contact_changed

    def learn(self, entry: Entry) -> None:
        """Of an entry that it did not make, such as a change of crew. That has no number or hash yet."""
        self._duties.restore(entry)
        self._record.restore(entry)
        self.faults.restore(entry)
        self._departure.restore(entry, self._now)
        if entry.kind == "amendment":
            self._doors.restore(entry, self._now)
            self._motion.weather.restore(entry, self._now)

    def step(self, now: Instant, command: commands.Command | None = None) -> list[Draft]:
        """A command that is refused raises InputError, and then nothing has changed."""
        silences_s = self._silences_s.items()
        fading = {source: span_s for source, span_s in silences_s if now.mono_s - self._heard_s[source] > span_s / 2}
        turn = Round(now, now.mono_s - self._start.mono_s, self._signals, self._alerts.active, fading)
        if command is not None:
            self._obey(turn, command)
        self._now = now
        self._links.step(turn)
        self._doors.read(turn)
        if self._finishing:
            self._doors.settle(turn)
        self._voyage.step(turn)
        self._doors.judge(turn, self._voyage)
        self.loading.circumstances.read(turn, self._doors.state)
        self.loading.step(turn, self._voyage)
        self.damage.step(turn, self._voyage, self._doors.not_tight)
        self._motion.step(turn, self._voyage, last=self._finishing)
        self._duties.step(turn, self._voyage)
        self._limits.step(turn, self._voyage)
        self._departure.step(turn, self.damage.cases.state)
        self._heel.step(turn, self._voyage, self.loading.assessment)
        self._record.step(turn)
        self.faults.step(turn)
        if self.log_failure:
            is_full = any(word in self.log_failure.lower() for word in ("is full", "no space", "quota"))
            advice = "Free the disk" if is_full else "Check its disk and folder"
            text = f"The logbook is not being written: {self.log_failure}. {advice}; keep a paper log meanwhile."
            turn.alert("logbook.not-written", "alarm", text, "HSC 18.1.3.16")
        self._cite_her_texts(turn)
        self._alerts.step(turn)
        return self._in_order(turn)

    def _cite_her_texts(self, turn: Round) -> None:
        """The clause of a limit or a duty is her set's or her operator's, and stands as it is."""
        for alert_id, finding in turn.findings.items():
            is_given = alert_id.startswith(("limit.", "duty.")) and alert_id != "duty.undated"
            if not is_given and (clause := hers(finding.clause, self._rule_sets)) != finding.clause:
                turn.findings[alert_id] = replace(finding, clause=clause or PRACTICE)

    def finish(self, now: Instant) -> list[Draft]:
        """The last step, when the watch ends: judges what is still buffered, and logs what is still in progress."""
        self._finishing = True
        return self.step(now)

    def awaits_first_readings(self, now: Instant) -> bool:
        """Whether a contact or the position, which the first entries record, may still be on the way."""
        wanted = (name for name in self._signals if kind_of(name).two_state or name == "nav.lat")
        return any(self._signals.is_awaited(name, now.mono_s - self._start.mono_s) for name in wanted)

    def state(self) -> dict[str, Any]:
        """As of the last step."""
        facts = self._facts()
        return {
            **facts,
            "signals": self._signals.state(self._now.mono_s),
            "sources": self._links.state(),
            "stability": self.loading.state(),
            **self._departure.state(facts),
            "flooding": self.damage.state(),
            "heel": self._heel.state(),
            "last_voyage": self._motion.last_voyage,
            **self._alerts.state(self._now),
        }

    def departure_result(self, draft: Judged | None = None) -> dict[str, Any]:
        """The departure check in full, of the live loading or a draft. It changes nothing."""
        return self._departure.result(self._facts(), draft)

    def _facts(self) -> dict[str, Any]:
        """The part of the state that the departure check rests on."""
        return {
            "time": stamp(self._now.utc),
            "ship_time": self._ship_time.state(self._now.utc),
            "mode": self._voyage.mode,
            "mode_basis": self._voyage.basis,
            "doors": self._doors.state(),
            "damage": self.damage.cases.state,
            "motion": self._motion.state(),
            **self._duties.state(),
            "limits": self._limits.state(),
            "circumstances": self.loading.circumstances.state(),
        }

    def _speaks_for(self, batch: Batch, signal: str) -> bool:
        """Of two sources for one axis, the samples of one alone are taken."""
        return (
            len(self._signals.sources_of(signal)) == 1 or self._signals.get(signal, batch.at_s).source == batch.source
        )

    def _in_order(self, turn: Round) -> list[Draft]:
        """An entry may be dated back to when a contact moved, but not to before the entry above it."""
        drafts = []
        for draft in turn.drafts:
            self._last_logged = min(max(draft.time, self._last_logged), turn.now.utc)
            drafts.append(replace(draft, time=self._last_logged))
        return drafts

    def _obey(self, turn: Round, command: commands.Command) -> None:
        match command:
            case commands.Acknowledge():
                self._alerts.acknowledge(turn, command)
            case commands.Silence():
                self._alerts.silence(turn, command)
            case commands.SoundTest():
                self._alerts.test(turn, command)
            case commands.AuthoriseOpen():
                self._doors.authorise(turn, command, self._voyage)
            case commands.SetMode():
                self._voyage.order(turn, command)
            case commands.ConfirmOpening():
                self._doors.confirm(turn, command)
            case commands.EnterWaveHeight() | commands.EnterWind():
                self._motion.weather.enter(turn, command)
            case commands.RecordDuty() | commands.ExtendDuty() | commands.CloseDefect():
                self._duties.obey(turn, command)
            case commands.AddIceAllowance():
                self._limits.add_ice_allowance(turn, command)
            case commands.SetLoading():
                self.loading.enter(turn, command)
            case commands.SetCircumstance():
                self.loading.circumstances.set(turn, command)
            case orders.SignDeparture():
                self._departure.sign(turn, command, self._facts(), lambda: self._doors.departure_record(turn)[1])
            case (
                orders.ApplyDraft()
                | orders.OverrideTank()
                | orders.ReleaseTank()
                | orders.ReadMarks()
                | orders.AddUndeclared()
            ):
                self._departure.obey(turn, command)
            case MarkFlooded() | SoundCompartment() | SetExercise():
                self.damage.obey(turn, command)
            case orders.SetShipTime():
                self._ship_time.set(turn, command)
            case commands.Remind():
                self._duties.remind(turn)
            case _:
                assert_never(command)
