"""What is known of water inside her, as the live condition needs it."""

import math

from config import words
from config.errors import InputError, suggestion
from config.ship import Ship
from logbook.entry import Entry, stamp
from onboard.watch.flooding.compartment import SUPERSEDED, Compartment, Sounding
from onboard.watch.flooding.orders import MarkFlooded, SoundCompartment
from onboard.watch.flooding.water import Levels
from onboard.watch.refusal import FieldError
from onboard.watch.round import Instant, Round

_MOST_NAMED = 6


def in_order(given: tuple[str, ...], known: list[str], kind: str) -> tuple[str, ...]:
    if stray := [name for name in given if name not in known]:
        raise InputError(f"There is no {kind} '{stray[0]}'; {suggestion(stray[0], known) if known else 'she has none'}")
    return tuple(name for name in known if name in given)


class Compartments:
    def __init__(self, ship: Ship) -> None:
        self._all = {each.id: Compartment(each, ship.limits) for each in ship.compartments}
        self._depth_m = ship.ship.depth_m
        self._wired = False
        self.space_ids = [each.id for each in (*ship.compartments, *ship.tanks)]
        self.followed: dict[str, Compartment] = {}
        """Those with a sensor or a sounding."""
        self.marked: tuple[str, ...] = ()
        """The compartments and tanks that an officer says are open to the sea."""
        self.levels: Levels = ()
        self.doubt: str | None = None
        """Why there may be water in her that the live condition lacks."""
        self.awaited = False

    @property
    def wet(self) -> tuple[str, ...]:
        """The spaces with a water alarm, or marked as open to the sea."""
        alarmed = (name for name, each in self.followed.items() if each.wet_since_s is not None)
        return tuple(dict.fromkeys((*alarmed, *self.marked)))

    def restore(self, entry: Entry, now: Instant) -> None:
        if entry.kind == "flooding.marked":
            self.marked = tuple(name for name in self.space_ids if name in entry.data["spaces"])
        elif entry.kind == "compartment.sounded" and (compartment := self._all.get(entry.subject)):
            compartment.sound(Sounding(entry.data["level_m"], now.mono_s_at(entry.time), entry.time))
        elif entry.kind == SUPERSEDED and (compartment := self._all.get(entry.subject)):
            compartment.sounding = None

    def strike(self, void: tuple[str, str, str]) -> bool:
        """Whether the entry that an amendment makes void is that of a sounding in force."""
        kind, name, time = void
        return kind == "compartment.sounded" and name in self._all and self._all[name].strike(time)

    def mark(self, turn: Round, command: MarkFlooded) -> None:
        spaces = in_order(command.spaces, self.space_ids, "compartment or tank")
        if spaces != self.marked:
            self.marked = spaces
            text = (
                f"Marked as open to the sea: {', '.join(spaces)}." if spaces else "No space is marked as flooded now."
            )
            turn.log("flooding.marked", "", text, author=command.author, spaces=list(spaces))

    def sound(self, turn: Round, command: SoundCompartment) -> None:
        (name,) = in_order((command.compartment_id,), list(self._all), "compartment")
        compartment, level_m = self._all[name], command.level_m
        if compartment.source == "sensor":
            raise InputError(f"The sensor in {name} can be read, and it alone gives the level")
        if not (math.isfinite(level_m) and 0 <= level_m <= 2 * self._depth_m):
            raise FieldError({"level_m": f"Expected 0 to {2 * self._depth_m:g} m, found {level_m:g}"})
        compartment.sound(Sounding(level_m, turn.now.mono_s, stamp(turn.now.utc)))
        self._wired = False
        found = f"{words.amount(level_m, 'm', 2)} of water" if level_m else "dry"
        turn.log("compartment.sounded", name, f"{name} sounded: {found}.", author=command.author, level_m=level_m)

    def read(self, turn: Round) -> None:
        if not self._wired:
            for each in self._all.values():
                each.has_sensor = each.signal in turn.signals
            self._wired, self.followed = True, {name: each for name, each in self._all.items() if each.is_followed}
        for name, each in list(self.followed.items()):
            each.read(turn)
            if each.has_lapsed(turn.now.mono_s):
                each.sounding = None
                del self.followed[name]
        followed = self.followed.values()
        self.levels = tuple((each.id, each.counted_m) for each in followed if each.counted_m)
        unknown = [each for each in followed if each.level_m is None]
        self.awaited = bool(unknown) and all(turn.is_awaited(each.signal) for each in unknown)
        doubts = []
        if unknown:
            doubts.append(
                f"It is not known whether there is water in {words.few((e.id for e in unknown), _MOST_NAMED)}."
            )
        if self.marked:
            doubts.append(f"She is marked as open to the sea in {words.few(self.marked, _MOST_NAMED)}.")
        self.doubt = " ".join(doubts) or None
