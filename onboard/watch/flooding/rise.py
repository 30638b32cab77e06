"""How fast a level rises, through the sloshing."""

import math
import statistics
from collections import deque

_EVERY_S, _SPAN_S = 1.0, 60.0
_LEAST_SAMPLES, _MOST_SPARED = 4, 10
_STANDARD_ERRORS = 3.0
_LONGEST_SLOSH_S, _SLOSH_MARGIN = 20.0, 2.0
_LEAST_M_S, _STEADY_M_S = 0.001 / 60, 0.02 / 60


class Rise:
    def __init__(self) -> None:
        self._samples: deque[tuple[float, float]] = deque()
        self.rate_m_s: float | None = None
        """0 if the level is seen to stand; None if it is too soon to say, or its scatter could hide a rise."""

    def forget(self) -> None:
        self._samples.clear()
        self.rate_m_s = None

    def add(self, level_m: float, now_s: float) -> None:
        samples = self._samples
        if samples and now_s - samples[-1][0] < _EVERY_S:
            return
        samples.append((now_s, level_m))
        while len(samples) > _MOST_SPARED and now_s - samples[0][0] > _SPAN_S:
            samples.popleft()
        if len(samples) < _LEAST_SAMPLES or (span_s := now_s - samples[0][0]) < _LONGEST_SLOSH_S:
            return
        times_s = [at_s - now_s for at_s, _ in samples]
        slope, now_m = statistics.linear_regression(times_s, [level for _, level in samples])
        squares = sum((level - now_m - slope * (at_s - now_s)) ** 2 for at_s, level in samples)
        scatter_m, mean_s = math.sqrt(squares / (len(samples) - 2)), statistics.fmean(times_s)
        by_noise = _STANDARD_ERRORS * scatter_m / math.sqrt(sum((at_s - mean_s) ** 2 for at_s in times_s))
        # A line fitted over a time T to a swing of amplitude A and frequency ω slopes by up to 12 A / (ω T²).
        by_slosh = _SLOSH_MARGIN * 12 * math.sqrt(2) * scatter_m * _LONGEST_SLOSH_S / (2 * math.pi * span_s**2)
        doubt = max(by_noise, by_slosh, _LEAST_M_S)
        self.rate_m_s = slope if abs(slope) > doubt else 0.0 if doubt <= _STEADY_M_S else None
