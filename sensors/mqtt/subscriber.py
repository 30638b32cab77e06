"""Subscribes to an MQTT broker. It publishes nothing."""

import asyncio
import math
from collections.abc import Callable

import aiomqtt

from config.sources import MqttSource
from sensors.mqtt.connection import connection
from sensors.mqtt.topics import Topics
from sensors.outlet import Outlet, Throttle, now_s
from sensors.reading import LinkError

_CONNECT_TIMEOUT_S = 3
_PROBE_EVERY_S, _BACKLOG_S, _MOST_LAG_S = 0.5, 0.5, 2.0
_PROBE_TOPIC = "onboard/never-subscribed"
_MESSAGES_PER_S, _SAMPLES_PER_S = 100, 5000  # On one topic. An accelerometer may send each sample by itself.
_TOPICS_AT_ONCE = 100


class Subscriber:
    def __init__(self, source: MqttSource, outlet: Outlet) -> None:
        self._source, self._outlet = source, outlet

    async def listen(self) -> None:
        topics, outlet = Topics(self._source.points), self._outlet
        rates = dict.fromkeys(topics.names, _MESSAGES_PER_S)
        rates |= {point.topic: _SAMPLES_PER_S for point in self._source.points if point.signal.startswith("accel.")}

        def take(message: aiomqtt.Message) -> None:
            outlet.deliver(topics.readings(message.topic.value, message.payload, message.retain))

        throttle = Throttle(outlet, take)

        def arrive(message: aiomqtt.Message) -> None:
            if rate := rates.get(message.topic.value):
                throttle.offer(message.topic.value, message, rate)

        try:
            async with connection(self._source, _CONNECT_TIMEOUT_S, queue_type=_unqueued(arrive)) as client:
                outlet.fail("the broker answers, but nothing is published on its topics")
                await self._subscribe(client, topics.names)
                while True:
                    await asyncio.sleep(_PROBE_EVERY_S)
                    lag_s = await _catch_up(client)
                    throttle.flush()
                    if lag_s > _BACKLOG_S:  # A broker with a backlog drops messages, and one may have been a change.
                        await self._subscribe(client, topics.forget())
                    outlet.deliver(topics.still_true())
        finally:
            throttle.flush()

    async def _subscribe(self, client: aiomqtt.Client, names: list[str]) -> None:
        # A change that is published once must not be lost on the way; a stream is soon repeated.
        once = {name for each in self._source.points if each.on_change for name in (each.topic, each.liveness_topic)}
        for start in range(0, len(names), _TOPICS_AT_ONCE):
            some = names[start : start + _TOPICS_AT_ONCE]
            codes = await client.subscribe([(name, int(name in once)) for name in some])
            refused = {name for name, code in zip(some, codes, strict=False) if getattr(code, "is_failure", False)}
            if refused:
                self._outlet.fail(f"the broker refuses the topic {min(refused)}")


async def _catch_up(client: aiomqtt.Client) -> float:
    """A request that changes nothing. Its answer queues behind the messages, so it shows how late they are."""
    asked_s = now_s()
    try:
        async with asyncio.timeout(_MOST_LAG_S):
            await client.unsubscribe(_PROBE_TOPIC, timeout=math.inf)
    except TimeoutError:
        raise LinkError(f"the broker is silent, or more than {_MOST_LAG_S:g} s behind") from None
    return now_s() - asked_s


def _unqueued(arrive: Callable[[aiomqtt.Message], None]) -> type[asyncio.Queue[aiomqtt.Message]]:
    class Unqueued(asyncio.Queue[aiomqtt.Message]):
        """Each message is stamped and taken as it comes off the socket."""

        def put_nowait(self, item: aiomqtt.Message) -> None:
            arrive(item)

    return Unqueued
