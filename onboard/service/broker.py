"""A connection to a broker that the service itself sends to."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

import aiomqtt

from config.broker import Broker
from sensors.mqtt.connection import connection
from sensors.reading import LinkError


@asynccontextmanager
async def connected(
    broker: Broker, folder: Path, timeout_s: float = 10, **options: Any
) -> AsyncIterator[aiomqtt.Client]:
    """Its files are in `folder`, and `options` are aiomqtt's: `will`, `identifier`, `keepalive` and so on.

    Whatever fails on the link, in the block too, is a LinkError in a user's words. The caller tries again.
    """
    try:
        async with connection(broker.beside(folder), timeout_s, **options) as client:
            yield client
    except (LinkError, UnicodeError) as error:
        if (task := asyncio.current_task()) and task.cancelling():  # aiomqtt can turn that into an error of its own.
            raise asyncio.CancelledError from None
        if isinstance(error, UnicodeError) and "idna" in str(error):
            raise LinkError("not a host name") from error
        raise
