"""The ship's end of the link ashore. All its reading and signing is done in a thread of its own."""

import asyncio
import contextlib
import random
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import aiomqtt

from config.errors import OnboardError
from config.ship_shore import Shore
from logbook.seal import Key, fingerprint
from logbook.shore.wire import MOST_ANSWER_BYTES, ack_topic, log_topic
from onboard.service import clock
from onboard.service.broker import connected
from onboard.service.shore.dispatcher import LONGEST_WAIT_S, Dispatcher
from onboard.service.shore.inbox import inbox_of, subscribe
from onboard.service.tasks import alongside
from onboard.watch.round import Instant
from sensors.reading import LinkError

OFF = {"status": "off", "error": None, "acknowledged_seq": None, "acknowledged_at": None, "backlog": None}
_LOOK_EVERY_S, _BETWEEN_CALLS_S = 0.5, 0.02
_LINK_TIMEOUT_S, _KEEPALIVE_S = 30, 60  # A satellite link is slow, and each ping is paid for.
_HANDSHAKE_BYTES = 8000
_LAST_CALL_S = 3.0

Result = TypeVar("Result")


class Forwarder:
    def __init__(self, shore: Shore, ship_folder: Path, folder: Path, key: Key, unwritten: Callable[[], int]) -> None:
        """The broker's files are in `ship_folder`, and the logbook in `folder`; its disk has refused `unwritten`."""
        self._unwritten = unwritten
        self._shore, self._ship_folder, self._key = shore, ship_folder, key
        self._dispatcher = Dispatcher(shore, folder, key, clock.now())
        self._worker = ThreadPoolExecutor(1, "shore")
        self._standing = self._dispatcher.state()
        self._link_error: str | None = "not yet connected"
        self._read_error: str | None = None
        self._was_answered = False
        self._stirred = asyncio.Event()

    def state(self) -> dict[str, Any]:
        if self._read_error:
            return {**self._standing, "status": "refused", "error": self._read_error, "backlog": None}
        return (
            {**self._standing, "status": "no-link", "error": self._link_error} if self._link_error else self._standing
        )

    async def keep_forwarding(self) -> NoReturn:
        try:
            async with alongside(self._keep_linked()):
                while True:
                    await self._do(self._dispatcher.look)
                    self._stirred.set()
                    await asyncio.sleep(_LOOK_EVERY_S)
        finally:
            self._link_error = "forwarding has stopped"

    async def finish(self) -> None:
        """Gives the last entries of a watch a moment to go ashore, if they can."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_LAST_CALL_S):
                await self._do(self._dispatcher.look)
                while self.state()["status"] == "sending":
                    self._stirred.set()
                    await self._do(self._dispatcher.look)
                    await asyncio.sleep(_BETWEEN_CALLS_S)

    async def _keep_linked(self) -> NoReturn:
        wait_s = 1.0
        while True:
            self._was_answered = False
            try:
                await self._converse()
            except LinkError as error:
                self._link_error = str(error)
            has_ration = await self._do(self._count_handshake)
            wait_s = 1.0 if self._was_answered and has_ration else min(2 * wait_s, LONGEST_WAIT_S)
            await asyncio.sleep(wait_s * random.uniform(0.5, 1))  # A fleet must not come back all at once.

    def _count_handshake(self, now: Instant) -> bool:
        """A broker that keeps taking her and dropping her must not run up her bill."""
        if self._was_answered:
            self._dispatcher.ration.spend(_HANDSHAKE_BYTES)
        return self._dispatcher.ration.has_some(now.mono_s)

    async def _converse(self) -> None:
        shore, inbox = self._shore, inbox_of(MOST_ANSWER_BYTES, 200_000)
        async with connected(
            shore, self._ship_folder, _LINK_TIMEOUT_S, keepalive=_KEEPALIVE_S, queue_type=inbox
        ) as client:
            await subscribe(client, ack_topic(shore.topic, shore.id, fingerprint(self._key.public)))
            await self._do(lambda now: self._dispatcher.relink())
            self._link_error = None
            async with alongside(self._keep_calling(client)):
                async for message in client.messages:
                    await self._hear(message.payload)

    async def _hear(self, payload: bytes) -> None:
        if await self._do(lambda now: self._dispatcher.hear(payload, now)):
            self._was_answered = True
            self._stirred.set()

    async def _keep_calling(self, client: aiomqtt.Client) -> NoReturn:
        while True:
            self._stirred.clear()
            if payload := await self._do(self._dispatcher.next_call):
                # However slow the link: the keep-alive finds a dead one.
                await client.publish(log_topic(self._shore.topic, self._shore.id), payload, timeout=float("inf"))
            await asyncio.sleep(_BETWEEN_CALLS_S)
            await self._stirred.wait()

    async def _do(self, work: Callable[[Instant], Result]) -> Result | None:
        """None while the logbook cannot be read, which is the watch's to mend."""

        def done() -> Result | None:
            self._dispatcher.unwritten = self._unwritten()
            try:
                result, self._read_error = work(clock.now()), None
            except OnboardError as error:
                result, self._read_error = None, str(error)
            self._standing = self._dispatcher.state()
            return result

        return await asyncio.get_running_loop().run_in_executor(self._worker, done)
