"""The `[publish]` of the ship file: a broker that is sent the state and the alerts."""

from typing import Annotated

from pydantic import AfterValidator, Field

from config.broker import Broker
from config.schema import Name, Number


def _is_a_topic(topic: str) -> str:
    if set(topic) & set("+#") or topic.startswith("$") or topic.endswith("/") or not topic.isprintable():
        raise ValueError(f"expected a topic such as 'onboard', with no wildcard or last '/'; found {topic!r}")
    return topic


class Publish(Broker):
    topic: Annotated[Name, AfterValidator(_is_a_topic)] = "onboard"
    every_s: Annotated[Number, Field(ge=1, le=3600)] = 5.0
