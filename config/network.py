"""Where something is on the network."""

from typing import Annotated

from pydantic import AfterValidator, Field

from config.schema import Model, Name, Whole


def _holds_no_login(host: str) -> str:
    """The ship file is kept in the logbook, and an address is shown in alerts. So the message does not repeat it."""
    if "@" in host:
        raise ValueError("expected a host's name or address alone, without a username or password")
    return host


Port = Annotated[Whole, Field(ge=1, le=65535)]


class Networked(Model):
    host: Annotated[Name, AfterValidator(_holds_no_login)]
    port: Port

    @property
    def address(self) -> str:
        return f"{self.host}:{self.port}"
