"""The part of the watch that looks after damage: it joins the cases, the water, the outlook and the exercise."""

from typing import Any, assert_never

from config import words
from config.ship import Ship
from logbook.entry import Entry
from onboard.watch.flooding import orders
from onboard.watch.flooding.cases import LiveCases
from onboard.watch.flooding.exercise import Exercise
from onboard.watch.flooding.ingress import Ingress
from onboard.watch.flooding.jobs import Job, Lane, Outcome
from onboard.watch.flooding.outlook import Outlook, for_the_log, in_brief
from onboard.watch.flooding.water import water_of
from onboard.watch.loading import LiveLoading
from onboard.watch.round import Instant, Round
from onboard.watch.voyage import Voyage

_FINAL_STATE = "flooding.final-state"
_MOST_NAMED = 6


class DamageControl:
    def __init__(self, ship: Ship, loading: LiveLoading) -> None:
        self._loading, self._compartments = loading, loading.levels.compartments
        self._ingress, self._outlook, self._exercise = Ingress(ship), Outlook(), Exercise(ship)
        self._logged: object = None
        self.cases = LiveCases(ship)

    @property
    def wanted(self) -> dict[Lane, Job]:
        """What needs computing."""
        floods: dict[Lane, Job | None] = {"flooding": self._outlook.wanted, "exercise": self._exercise.outlook.wanted}
        return {lane: job for lane, job in (*floods.items(), *self.cases.wanted.items()) if job}

    def accept(self, lane: Lane, outcome: Outcome) -> None:
        """Of the job that is wanted in that lane."""
        if lane == "flooding":
            self._outlook.accept(outcome)
        elif lane == "exercise":
            self._exercise.outlook.accept(outcome)
        else:
            self.cases.accept(lane, outcome)

    def restore(self, entry: Entry, now: Instant) -> None:
        self._compartments.restore(entry, now)
        self._exercise.restore(entry)

    def obey(self, turn: Round, command: orders.FloodingCommand) -> None:
        match command:
            case orders.MarkFlooded():
                self._compartments.mark(turn, command)
            case orders.SoundCompartment():
                self._compartments.sound(turn, command)
            case orders.SetExercise():
                self._exercise.set(turn, command, is_flooding=self._outlook.state is not None)
            case _:
                assert_never(command)

    def step(self, turn: Round, voyage: Voyage, open_doors: tuple[str, ...]) -> None:
        """`open_doors` are all that are not known to be secured, or that leak."""
        judged, compartments = self._loading.judged, self._compartments
        water = water_of(judged.now) if compartments.levels else {}
        for name, compartment in compartments.followed.items():
            compartment.judge(turn, water.get(name))
        holed = self._ingress.holed(compartments.followed, compartments.marked, open_doors)
        spaces = tuple(name for name in compartments.space_ids if name in holed) if holed else ()
        self._outlook.step(turn.now.mono_s, judged, spaces, open_doors)
        self._report_outlook(turn)
        self._exercise.step(turn, judged, open_doors, is_flooding=bool(spaces))
        self.cases.step(turn, judged, open_doors, voyage)

    def state(self) -> dict[str, Any]:
        compartments, water = self._compartments, water_of(self._loading.judged.now)
        return {
            "compartments": {name: each.state(water.get(name)) for name, each in compartments.followed.items()},
            "marked": [*compartments.marked],
            "outlook": self._outlook.state,
            "exercise": self._exercise.state(),
        }

    def _report_outlook(self, turn: Round) -> None:
        if (found := self._outlook.state) is None:
            self._logged = None
            return
        if (final := found["final"]) is None:
            turn.hold(_FINAL_STATE)
            return
        spaces = words.few(found["breached"], _MOST_NAMED)
        if found["verdict"] == "fail":
            doors = ", then ".join(each["door"] for each in final["shut_first"])
            advice = f"Shut {doors}." if doors else "Follow the damage control plan."
            text = f"She fails the damage criteria if the sea is in {spaces}. {advice} {in_brief(found)}"
            turn.alert(_FINAL_STATE, "alarm", text, self.cases.clause)
        elif found["verdict"] != "pass":
            turn.hold(_FINAL_STATE)
        if self._logged != (logged := (found["breached"], final["flooded"], found["verdict"])):
            self._logged = logged
            text = f"If the sea is in {spaces}, it floods {', '.join(final['flooded'])}. {in_brief(found)}"
            turn.log("flooding.assessed", "", text, **for_the_log(found))
