"""The simulated ship: a scenario's tracks, and the position, motion and draughts that follow from them."""

import math

import numpy as np
from numpy.typing import NDArray

from config.condition import LoadRow
from config.signals import kind_of
from config.units import GRAVITY_M_S2, KNOT_M_S
from onboard.simulator.device import Signals
from onboard.simulator.scenario import Scenario
from onboard.stability.loading import ICE_ALLOWANCE
from onboard.stability.vessel import Model
from onboard.watch.flooding.water import Levels, with_water

_HULL_BREADTH_M = 3.0
_G_PER_M_KN2 = 2.6e-5
"""As in HSC C3.3.2, acceleration grows with (12 H + B) V². This is chosen to bring her near her limit."""


class Craft:
    def __init__(self, model: Model, scenario: Scenario) -> None:
        self._model, self._scenario = model, scenario
        self._time_s = self._run_nm = self._waited_s = 0.0
        points = (point for source in model.ship.sources for point in source.points or ())
        self._dry = {point.signal: 0.0 for point in points if point.signal.startswith("compartment.")}
        self._noise = np.random.default_rng(1)
        self._floated: tuple[list[LoadRow], Levels] | None = None
        self._draughts: dict[str, float] = {}

    def advance(self, to_s: float, waited_s: float = 0.0) -> Signals:
        """`waited_s` is for how long the scenario has been held, during which her accelerometers still speak."""
        values = self._dry | {signal: self._tracked(signal, to_s) for signal in self._scenario.tracks}
        self._run_nm += values["nav.speed"] * (to_s - self._time_s) / 3600
        heeled_deg = values.get("attitude.heel", 0.0)
        values |= self._position() | self._floating(values, to_s)
        if "attitude.heel" in self._draughts:
            values["attitude.heel"] += heeled_deg
        heard = {signal: (value,) for signal, value in values.items() if not math.isnan(value)}
        signals = heard | self._motion(values, to_s, waited_s)
        self._time_s, self._waited_s = to_s, waited_s
        return signals

    def _tracked(self, signal: str, time_s: float) -> float:
        track = self._scenario.tracks[signal]
        if kind_of(signal).two_state:
            return track[max(at_s for at_s in track if at_s <= time_s)]
        return float(np.interp(time_s, list(track), list(track.values())))

    def _position(self) -> dict[str, float]:
        lat_deg, lon_deg, course_deg = self._scenario.start
        run_deg, course_rad = self._run_nm / 60, math.radians(course_deg)
        return {
            "nav.lat": lat_deg + run_deg * math.cos(course_rad),
            "nav.lon": lon_deg + run_deg * math.sin(course_rad) / math.cos(math.radians(lat_deg)),
            "nav.course": course_deg,
            "nav.heading": course_deg,
        }

    def _floating(self, values: dict[str, float], time_s: float) -> dict[str, float]:
        model, scenario = self._model, self._scenario
        loadings = [each for each in scenario.actions if each.route == "departure/apply" and each.at_s <= time_s]
        rows = [LoadRow(**row) for row in loadings[-1].body["draft"]["rows"]]
        if any(each.route == "loading/ice-allowance" and each.at_s <= time_s for each in scenario.actions):
            rows.append(LoadRow(item=ICE_ALLOWANCE))
        rows += [LoadRow(**row) for at_s, row in scenario.undeclared if at_s <= time_s]
        rows += [LoadRow(item=tank, fill_pct=round(values[f"tank.{tank}.fill"] / 4) * 4) for tank in model.tanks]
        water = tuple((name.split(".")[1], level_m) for name in self._dry if (level_m := round(values[name], 1)))
        if (rows, water) != self._floated:
            condition = with_water(model, model.condition("simulated", rows), water, model.water())
            found = model.assess(condition, model.water())
            self._floated, self._draughts = (rows, water), {}
            if found.draught_aft_m is not None and found.trim_m is not None and found.heel_deg is not None:
                self._draughts["attitude.heel"] = found.heel_deg
                for gauge in model.ship.draught_gauges:
                    share = gauge.point[0] / model.ship.ship.lpp_m
                    self._draughts[f"draught.{gauge.id}"] = found.draught_aft_m - share * found.trim_m
        return self._draughts

    def _motion(self, values: dict[str, float], to_s: float, waited_s: float) -> dict[str, tuple[float, ...]]:
        signals = {}
        for sensor in self._model.ship.accelerometers:
            crest_g = _G_PER_M_KN2 * (12 * values["sea.wave_height"] + _HULL_BREADTH_M) * values["nav.speed"] ** 2
            first, last = (round(at_s * sensor.rate_hz) for at_s in (self._time_s + self._waited_s, to_s + waited_s))
            times_s = np.arange(first, last) / sensor.rate_hz - waited_s
            waves = 0.7 * np.sin(2 * np.pi * 0.55 * times_s) + 0.3 * np.sin(2 * np.pi * 0.83 * times_s + 1)
            for axis, share, steady_g in (("x", 0.05, self._surge_g(times_s)), ("y", 0.1, 0), ("z", 1, 1)):
                samples = steady_g + share * crest_g * waves + self._noise.normal(0, 0.004, len(times_s))
                signals[f"accel.{sensor.id}.{axis}"] = tuple(samples.tolist())
        return signals

    def _surge_g(self, times_s: NDArray[np.float64]) -> NDArray[np.float64]:
        """How fast her speed is changing."""
        track = self._scenario.tracks["nav.speed"]
        before_kn, after_kn = (
            np.interp(times_s + shift_s, list(track), list(track.values())) for shift_s in (-0.1, 0.1)
        )
        return np.asarray((after_kn - before_kn) / 0.2 * KNOT_M_S / GRAVITY_M_S2)
