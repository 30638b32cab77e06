"""A flooding that is only supposed, for a damage-control drill (HSC 18.5.11.2). Nothing live depends on it."""

from config.errors import InputError
from config.ship import Ship
from logbook.entry import SERVICE, Entry, stamp
from onboard.watch.flooding.compartments import in_order
from onboard.watch.flooding.jobs import Document
from onboard.watch.flooding.orders import SetExercise
from onboard.watch.flooding.outlook import Outlook, for_the_log, in_brief
from onboard.watch.judged import Judged
from onboard.watch.round import Round

_SET, _ENDED = "exercise.set", "exercise.ended"


class Exercise:
    def __init__(self, ship: Ship) -> None:
        self._space_ids = [each.id for each in (*ship.compartments, *ship.tanks)]
        self._door_ids = [door.id for door in ship.doors]
        self._given: Document | None = None
        self._logged: object = None
        self.outlook = Outlook()

    def restore(self, entry: Entry) -> None:
        if entry.kind == _ENDED:
            self._given = None
        elif entry.kind == _SET and set(entry.data["spaces"]) <= set(self._space_ids):
            supposed = {key: entry.data[key] for key in ("spaces", "open_doors")}
            self._given = {**supposed, "author": entry.author, "time": entry.time}

    def set(self, turn: Round, command: SetExercise, is_flooding: bool) -> None:
        spaces = in_order(command.spaces, self._space_ids, "compartment or tank")
        doors = in_order(command.open_doors, self._door_ids, "door")
        if not spaces:
            if self._given is None:
                raise InputError("No exercise is running, and one needs a space to flood")
            self._end(turn, "", command.author)
            return
        if is_flooding:
            raise InputError("There is real water in her, or a space is marked as flooded: no exercise can be held")
        supposed: Document = {"spaces": [*spaces], "open_doors": [*doors]}
        self._given = {**supposed, "author": command.author, "time": stamp(turn.now.utc)}
        text = f"EXERCISE, not a real flooding: {', '.join(spaces)} supposed open to the sea"
        text += f", and {', '.join(doors)} supposed open." if doors else "."
        turn.log(_SET, "", text, author=command.author, **supposed)

    def step(self, turn: Round, judged: Judged, open_doors: tuple[str, ...], is_flooding: bool) -> None:
        if self._given and is_flooding:
            self._end(turn, " by real flooding")
        given = self._given or {"spaces": (), "open_doors": ()}
        if given["open_doors"]:
            open_doors = tuple(name for name in self._door_ids if name in (*open_doors, *given["open_doors"]))
        self.outlook.step(turn.now.mono_s, judged, tuple(given["spaces"]), open_doors)
        found = self.outlook.state
        if found and found["final"] and self._logged != (logged := (given, found["final"]["flooded"])):
            self._logged = logged
            text = f"EXERCISE: {', '.join(found['final']['flooded'])} would flood. {in_brief(found)}"
            turn.log("exercise.result", "", text, **for_the_log(found))

    def state(self) -> Document | None:
        return self._given and {**self._given, "outlook": self.outlook.state}

    def _end(self, turn: Round, how: str, author: str = SERVICE) -> None:
        self._given = None
        turn.log(_ENDED, "", f"EXERCISE ended{how}.", author=author)
