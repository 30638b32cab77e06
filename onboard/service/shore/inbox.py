"""How either end listens to the broker, with a limit on what it can be made to hold."""

import asyncio

import aiomqtt

from sensors.reading import LinkError

_OVERHEAD_BYTES = 1000


async def subscribe(client: aiomqtt.Client, topic: str) -> None:
    if any(getattr(code, "is_failure", False) for code in await client.subscribe(topic)):
        raise LinkError(f"the broker refuses the topic {topic}")


def inbox_of(each_bytes: int, in_all_bytes: int) -> type[asyncio.Queue[aiomqtt.Message]]:
    """For aiomqtt's `queue_type`. What does not fit is dropped, and its sender asks again."""

    class Inbox(asyncio.Queue[aiomqtt.Message]):
        _held_bytes = 0

        def put_nowait(self, item: aiomqtt.Message) -> None:
            if len(item.payload) <= each_bytes and self._held_bytes + _size(item) <= in_all_bytes:
                self._held_bytes += _size(item)
                super().put_nowait(item)

        def get_nowait(self) -> aiomqtt.Message:
            item = super().get_nowait()
            self._held_bytes -= _size(item)
            return item

    return Inbox


def _size(message: aiomqtt.Message) -> int:
    return len(message.payload) + len(message.topic.value) + _OVERHEAD_BYTES
