"""How far the logbook has gone ashore, as the ship knows it."""

from collections.abc import Mapping
from typing import Any

from config import words


def forwarding(shore: Mapping[str, Any]) -> str:
    """`shore` is that part of the state."""
    said = words.verdict(shore["status"]) + (f" ({shore['error']})" if shore["error"] else "")
    if shore["acknowledged_seq"] is None:
        return f"{said}. What the shore holds is not known."
    waiting = f"; {shore['backlog']} more to go" if shore["backlog"] else ""
    when = words.moment(shore["acknowledged_at"])
    return f"{said}. Acknowledged to entry {shore['acknowledged_seq']} at {when} UTC{waiting}."
