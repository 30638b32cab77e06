"""The shore's end of the link: it listens for a whole fleet, and answers only once a report is on disk."""

import asyncio
import logging
import tomllib
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from typing import NoReturn

import aiomqtt
from pydantic import ValidationError

from config.errors import InputError, OnboardError
from config.files import read_text
from config.schema import problems
from config.ship_shore import StationSettings
from logbook.folder import BusyError, locked
from logbook.seal import SHORE_KEY_NAME
from logbook.shore.receiver import Receiver
from logbook.shore.wire import MOST_BYTES, ack_topic, log_topic
from onboard.service.broker import connected
from onboard.service.secrecy import exposure
from onboard.service.shore.inbox import inbox_of, subscribe
from onboard.service.tasks import alongside, on_stop_signal
from sensors.reading import LinkError

_RETRY_S = 1.0


def read_settings(path: Path) -> StationSettings:
    try:
        given = tomllib.loads(read_text(path))
        return StationSettings.model_validate(given)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}") from error
    except ValidationError as error:
        raise InputError("\n".join(f"{path}: {each}" for each in problems(error, StationSettings, given))) from error


def run_station(path: Path, fleet: Path, tell: Callable[[str], None]) -> None:
    """Until SIGTERM or SIGINT."""
    settings = read_settings(path)
    receiver = Receiver(fleet, settings.pinned_only, tell)
    if text := exposure([fleet / SHORE_KEY_NAME], [settings.beside(path.parent)]):
        tell(f"{text} Close it with `chmod go=`.")

    async def serve() -> None:
        stopped = asyncio.Event()
        on_stop_signal(stopped.set)
        async with alongside(keep_receiving(settings, path.parent, receiver, tell)):
            await stopped.wait()

    try:
        with locked(fleet):
            asyncio.run(serve())
    except BusyError as error:
        raise OnboardError(f"{fleet}: another station is already keeping this fleet") from error


async def keep_receiving(
    settings: StationSettings, folder: Path, receiver: Receiver, tell: Callable[[str], None]
) -> NoReturn:
    """The broker's files are in `folder`."""
    told = None
    while True:
        try:
            async with connected(settings, folder, queue_type=inbox_of(MOST_BYTES, 16 * MOST_BYTES)) as client:
                await subscribe(client, log_topic(settings.topic, "+"))
                tell(told := f"Listening for the fleet at {settings.address}.")
                async for message in client.messages:
                    await _answer(client, settings.topic, receiver, message)
        except LinkError as error:
            if told != (told := f"No link to the broker at {settings.address}: {error}."):
                tell(told)
        await asyncio.sleep(_RETRY_S)


async def _answer(client: aiomqtt.Client, prefix: str, receiver: Receiver, message: aiomqtt.Message) -> None:
    ship_id = message.topic.value.removeprefix(f"{prefix}/").removesuffix("/log")
    try:
        answer = await asyncio.to_thread(receiver.take, ship_id, message.payload, datetime.now(UTC))
    except Exception:  # One ship's message must not stop the copies of the rest.
        logging.getLogger("onboard").exception("A fault in onboard itself, on a message for %r", ship_id[:60])
        return
    if answer:
        await client.publish(ack_topic(prefix, ship_id, answer[0]), answer[1])
