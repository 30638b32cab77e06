"""All her watched limits on the watch, with the commands that bear on them."""

from collections.abc import Callable, Container, Sequence
from dataclasses import replace
from typing import Any

from config import words
from config.condition import LoadRow
from config.errors import InputError
from logbook.entry import Entry
from onboard.stability.loading import ICE_ALLOWANCE
from onboard.stability.vessel import Model
from onboard.watch.commands import AddIceAllowance
from onboard.watch.limits.probe import Probe, View
from onboard.watch.limits.watched import Watched, watched_of
from onboard.watch.loading import LiveLoading
from onboard.watch.round import Round
from onboard.watch.voyage import Voyage
from sensors.signals import SignalTable, with_derived

_MOST_NAMED = 6
LISTED = "limits.listed"
"""The entry that says which limits are watched, and against what. The inspection pack prints it."""
LOST = "limits.lost"
"""The entry that says which of them are lost with their source."""


class Limits:
    def __init__(
        self,
        model: Model,
        signals: SignalTable,
        loading: LiveLoading,
        recorded: Callable[[str, str], tuple[float, str] | None],
    ) -> None:
        self._model, self._loading, self._recorded = model, loading, recorded
        possible = {feed.signal for feed in signals.feeds}
        self._all = watched_of(model.ship, possible)
        self.sampled: dict[str, list[Probe]] = {}
        """By signal, the probes that need its every sample."""
        for each in self._all:
            for signal in each.probe.signals if type(each.probe).hear is not Probe.hear else ():
                self.sampled.setdefault(signal, []).append(each.probe)
        # NMEA may bring a signal that nobody has listed, and it exists only once it has been heard.
        self._possible = with_derived(possible)
        self._may_come = [each for each in self._all if each.described(self._possible)["watched"]]
        self._measured_before: set[str] = set()
        self._stepped: Sequence[Watched] = self._all
        self._watched_ids: list[str] | None = None
        self._listed: object = None
        self._lost: list[str] = []

    def restore(self, entry: Entry) -> None:
        if entry.kind == LISTED:
            self._listed = entry.data["limits"]
            self._measured_before = {each["id"] for each in entry.data["limits"] if each["watched"]}
        elif entry.kind == LOST:
            self._lost = entry.data["ids"]

    def hear(self, signal: str, samples: Sequence[float], at_s: float) -> None:
        for probe in self.sampled[signal] if samples else ():
            probe.hear(signal, samples, at_s)

    def add_ice_allowance(self, turn: Round, command: AddIceAllowance) -> None:
        judged = self._loading.judged
        if judged.declaration is None or judged.spent:
            raise InputError("No loading is in force to add it to; enter this voyage's loading first")
        if self._is_iced():
            raise InputError("The loading has the ice allowance already")
        if not self._model.ship.ice.decks:
            raise InputError("The ice allowance needs ice.decks in the ship file; enter the ice as a weight")
        rows = (*judged.declaration.rows, LoadRow(item=ICE_ALLOWANCE))
        self._loading.apply(turn, command.author, replace(judged.declaration, rows=rows))

    def step(self, turn: Round, voyage: Voyage) -> None:
        view = View(turn, self._model, self._loading.judged, self._recorded)
        modes = ("harbour", "sea") if voyage.basis == "assumed" else (voyage.mode,)
        for each in self._stepped:
            each.step(view, self._wired(turn, each), modes, self._loading.circumstances.holds)
        self._stepped = self._may_come
        for each in (each for each in self._may_come if not each.is_watched):
            each.keep_alerts(turn)
        if (watched_ids := [each.id for each in self._may_come if each.is_watched]) != self._watched_ids:
            self._watched_ids = watched_ids
            self._list(turn, len(watched_ids))
        was = set(self._lost)
        if (lost := [each.id for each in self._may_come if each.is_lost_unlogged(turn, each.id in was)]) != self._lost:
            self._lost = lost
            turn.log(
                LOST, "", f"Limits lost with their source: {words.few(lost, _MOST_NAMED) or 'none now'}.", ids=lost
            )

    def state(self) -> list[dict[str, Any]]:
        limits = [each.state() for each in self._all]
        for each in (each for each in limits if each["offers"] and self._is_iced()):
            each["offers"], each["reason"] = None, "the loading has the ice allowance"
        return limits

    def _wired(self, turn: Round, limit: Watched) -> Container[str]:
        """What was heard before a restart, and is silent now, is lost and not merely unmeasured."""
        return self._possible if limit.id in self._measured_before else turn.signals

    def _is_iced(self) -> bool:
        declared = self._loading.judged.declaration
        return any(row.item.casefold() == ICE_ALLOWANCE.casefold() for row in (declared.rows if declared else ()))

    def _list(self, turn: Round, count: int) -> None:
        listed = [each.described(self._wired(turn, each)) for each in self._all]
        if listed != self._listed and (count or self._listed is not None):
            self._listed = listed
            turn.log(LISTED, "", f"Watched limits: {count} of her {len(listed)} are measured.", limits=listed)
