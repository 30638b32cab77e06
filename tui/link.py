"""The latest word from the daemon. Without a fresh one there is no state at all."""

import asyncio
from collections.abc import Callable
from typing import Any

from config.client import Client
from config.endpoint import Endpoint
from config.errors import OnboardError
from tui.panel import State

_TIMEOUT_S, _LATEST = 2.0, 500
SAVE_S = 20.0
"""A PIN is slow to check."""


class Link:
    def __init__(self, find: Callable[[], Endpoint]) -> None:
        self.client = Client(find, _TIMEOUT_S)
        self.state: State | None = None
        """The daemon's state, with the ship's description under `plan`: None until that has come."""
        self.trouble: str | None = None
        self.plan: State | None = None

    async def poll(self) -> None:
        before = self.state
        try:
            async with asyncio.timeout(_TIMEOUT_S):  # The client's own starts anew at each byte that trickles in.
                state = await self.client.state()
            if self.state is before:  # Else a command was answered meanwhile, and that may be the later word.
                self._take(state)
        except OnboardError as error:
            self.state, self.trouble = None, str(error)
        except TimeoutError:
            self.state, self.trouble = None, "The daemon does not answer"

    async def fetch_plan(self) -> None:
        """Apart from the polling, which it must not hold up."""
        if self.state and not self.state["plan"]:
            try:
                self.plan = await self.client.read("ship", SAVE_S)
            except OnboardError:
                self.plan = None

    async def command(self, route: str, body: dict[str, Any], timeout_s: float | None = None) -> State:
        answer = await self.client.command(route, body, timeout_s)
        if "alerts" in answer:
            self._take(answer)
        return answer

    def present(self) -> State:
        if self.state is None:
            raise OnboardError("Nothing can be entered without a connection")
        return self.state

    async def latest_entries(self) -> list[dict[str, Any]]:
        return await self.client.entries(max(self.present()["logbook"]["last_seq"] - _LATEST, 0), 2 * _LATEST)

    def _take(self, state: State) -> None:
        is_hers = self.plan and self.plan["fingerprint"] == state["stability"]["ship_fingerprint"]
        self.state, self.trouble = {**state, "plan": self.plan if is_hers else None}, None
