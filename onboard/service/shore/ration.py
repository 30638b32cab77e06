"""The bytes that a ship may spend on what the shore's answers cause."""

_DAY_S = 86_400


class Ration:
    """It begins with a day's worth, never holds more, and fills evenly."""

    def __init__(self, daily_bytes: float, now_s: float) -> None:
        self._daily_bytes = self._left_bytes = daily_bytes
        self._at_s = now_s

    def has_some(self, now_s: float) -> bool:
        earned_bytes = (now_s - self._at_s) / _DAY_S * self._daily_bytes
        self._left_bytes, self._at_s = min(self._left_bytes + earned_bytes, self._daily_bytes), now_s
        return self._left_bytes > 0

    def spend(self, size_bytes: int) -> None:
        self._left_bytes -= size_bytes
