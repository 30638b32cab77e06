"""Which of the wet compartments are taken as open to the sea, and which were only filled through a door."""

from collections.abc import Mapping

from config.ship import Ship
from onboard.watch.flooding.compartment import Compartment


class Ingress:
    """Without this, both sides of an open door would count as holed, and shutting it would seem to gain nothing."""

    def __init__(self, ship: Ship) -> None:
        self._between = {door.id: door.between for door in ship.doors if door.between}
        self._joined: set[str] = set()
        self._cut_off: set[str] = set()
        self._wet: set[str] = set()

    def holed(self, followed: Mapping[str, Compartment], marked: tuple[str, ...], doors: tuple[str, ...]) -> set[str]:
        wet = {name: each.wet_since_s for name, each in followed.items() if each.wet_since_s is not None}
        self._cut_off &= wet.keys()
        fed = {name for name in wet if name in self._joined or name in self._cut_off or name not in self._wet}
        holed = {*marked, *(wet.keys() - fed)}
        reached = self._reached(holed, doors)
        # One that has been cut off is holed too, unless its level is then seen to have stopped rising.
        for name in (self._joined & wet.keys()) - reached:
            followed[name].rise.forget()
            self._cut_off.add(name)
        self._joined, self._wet = fed & reached, set(wet)
        self._cut_off -= reached
        rates = {name: followed[name].rise.rate_m_s for name in self._cut_off}
        stopped = {name for name, rate_m_s in rates.items() if rate_m_s is not None and rate_m_s <= 0}
        return {*marked, *(wet.keys() - self._joined - stopped)}

    def _reached(self, spaces: set[str], doors: tuple[str, ...]) -> set[str]:
        reached = set(spaces)
        ways = [set(self._between[door]) for door in doors if door in self._between] if spaces else []
        while more := [way for way in ways if way & reached and way - reached]:
            reached.update(*more)
        return reached
