"""How fast a level rises, through the sloshing."""

import math
import statistics
from collections import deque

_EVERY_S, _LEAST_SPAN_S, _SPAN_S = 1.0, 10.0, 60.0
_STANDARD_ERRORS = 3.0
_LEAST_M_S = 0.001 / 60


class Rise:
    def __init__(self) -> None:
        self._samples: deque[tuple[float, float]] = deque()
        self.rate_m_s: float | None = None
        """None until it has been watched for long enough; 0 if the slope is lost in the scatter."""

    def forget(self) -> None:
        self._samples.clear()
        self.rate_m_s = None

    def add(self, level_m: float, now_s: float) -> None:
        samples = self._samples
        if samples and now_s - samples[-1][0] < _EVERY_S:
            return
        samples.append((now_s, level_m))
        while len(samples) > _LEAST_SPAN_S and now_s - samples[0][0] > _SPAN_S:
            samples.popleft()
        if len(samples) < 3 or now_s - samples[0][0] < _LEAST_SPAN_S:
            return
        times_s = [at_s - now_s for at_s, _ in samples]
        slope, now_m = statistics.linear_regression(times_s, [level for _, level in samples])
        scatter = sum((level - now_m - slope * (at_s - now_s)) ** 2 for at_s, level in samples) / (len(samples) - 2)
        mean_s = statistics.fmean(times_s)
        error = math.sqrt(scatter / sum((at_s - mean_s) ** 2 for at_s in times_s))
        self.rate_m_s = slope if abs(slope) > max(_STANDARD_ERRORS * error, _LEAST_M_S) else 0.0
