"""Formulas for the way to the nearest place of refuge. It is the great circle, whatever land lies between."""

import math

from config.limits import HerLimit
from onboard.watch.limits.probe import Found, Probe, View, loss_of

_SHARE_OF_TOP_SPEED = 0.9  # HSC 1.3.4


class Distance(Probe):
    signals, unit = ("nav.lat", "nav.lon"), "nmi"

    def __init__(self, limit: HerLimit) -> None:
        self._figures = limit.figures

    def read(self, view: View) -> Found:
        lat, lon = (view.turn.value(signal) for signal in self.signals)
        if lat is None or lon is None:
            return loss_of(view.turn, *self.signals)
        miles, name = min((_miles(lat, lon, each.lat, each.lon), each.name) for each in self._figures["refuges"])
        return self._found(miles, name)

    def _found(self, miles: float, name: str) -> Found:
        return Found(round(miles, 1), f"in a straight line to {name}")


class Time(Distance):
    unit = "h"

    def _found(self, miles: float, name: str) -> Found:
        speed_kn = _SHARE_OF_TOP_SPEED * self._figures["max_speed_kn"]
        return Found(round(miles / speed_kn, 2), f"{miles:.0f} nmi in a straight line to {name}, at {speed_kn:g} kn")


def _miles(*degrees: float) -> float:
    """By the haversine, with a minute of arc to the mile."""
    lat, lon, to_lat, to_lon = map(math.radians, degrees)
    half = math.sin((to_lat - lat) / 2) ** 2 + math.cos(lat) * math.cos(to_lat) * math.sin((to_lon - lon) / 2) ** 2
    return 60 * math.degrees(2 * math.asin(min(math.sqrt(half), 1)))
