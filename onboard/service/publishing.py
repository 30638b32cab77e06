"""Publishes the state and the alerts. The broker retains nothing but `offline`, so nothing old can look live."""

import asyncio
import hashlib
import math
from pathlib import Path
from typing import Any, NoReturn

import aiomqtt
from pydantic_core import to_json

from config.ship_publish import Publish
from onboard.service import clock
from onboard.service.broker import connected
from onboard.service.faults import FaultList
from onboard.service.long_duties import folded
from onboard.service.loop import StalledError, WatchLoop
from sensors.reading import LinkError

_FORMAT = 1
_LOOK_EVERY_S, _RETRY_S, _KEEPALIVE_S = 0.5, 2.0, 5
_FAULT_AFTER_S = 30.0
_GIST = ("id", "priority", "active", "acknowledged", "sounding")


async def keep_publishing(publish: Publish, folder: Path, loop: WatchLoop, faults: FaultList) -> NoReturn:
    """`folder` is the ship file's."""
    await loop.watching.wait()
    will = aiomqtt.Will(f"{publish.topic}/status", "offline", qos=1, retain=True)
    # The same at each connection, so that the broker ends the one before it, and sends that one's will, first.
    name = f"onboard{hashlib.sha256(f'{loop.keeper.model.ship.ship.name}/{publish.topic}'.encode()).hexdigest()[:16]}"
    sent_s = clock.now().mono_s
    while True:
        try:
            async with connected(publish, folder, will=will, identifier=name, keepalive=_KEEPALIVE_S) as client:
                await client.publish(will.topic, b"", qos=1, retain=True)
                sender = _Sender(client, publish, loop)
                while True:
                    await sender.send_what_is_due()
                    sent_s = clock.now().mono_s
                    faults.end("publishing")
                    await asyncio.sleep(_LOOK_EVERY_S)
        except LinkError as error:
            if clock.now().mono_s - sent_s >= _FAULT_AFTER_S and not faults.stands("publishing"):
                text = f"The state is not being published to {publish.address}: {error}. Check that broker."
                faults.begin("publishing", "caution", text)
        await asyncio.sleep(_RETRY_S)


class _Sender:
    """For one connection."""

    def __init__(self, client: aiomqtt.Client, publish: Publish, loop: WatchLoop) -> None:
        self._client, self._publish, self._loop = client, publish, loop
        self._due_s = -math.inf
        self._gist: object = None

    async def send_what_is_due(self) -> None:
        """All is sent at each interval, and at once when an alert changes or the watch stalls."""
        try:
            state = self._loop.state()
        except StalledError:
            state = None
        gist = state and [[each[key] for key in _GIST] for each in state["alerts"]]
        if (now_s := clock.now().mono_s) < self._due_s and gist == self._gist:
            return
        self._due_s, self._gist = now_s + self._publish.every_s, gist
        if state:
            head = {"format": _FORMAT, "origin": state["logbook"]["origin"], "every_s": self._publish.every_s}
            await self._send("alerts", head | {key: state[key] for key in ("ship", "time", "alerts")})
            await self._send("state", head | state | {"duties": folded(state["duties"])})
        # This one is acknowledged, which shows that the link is alive.
        await self._client.publish(f"{self._publish.topic}/status", "online" if state else "stalled", qos=1)

    async def _send(self, name: str, document: dict[str, Any]) -> None:
        await self._client.publish(f"{self._publish.topic}/{name}", to_json(document, inf_nan_mode="null"))
