"""How an MQTT broker is reached: the keys that every part of the ship file with a broker has."""

from pathlib import Path
from typing import Any, Self

from pydantic import model_validator

from config.network import Networked, Port
from config.schema import Flag, Name

_FILE_KEYS = ("password_file", "ca_file", "cert_file", "key_file")


class Broker(Networked):
    """A password is never in the ship file, which the logbook keeps and exports."""

    port: Port = 1883
    username: Name | None = None
    password_env: Name | None = None
    password_file: Name | None = None
    tls: Flag = False
    ca_file: Name | None = None
    cert_file: Name | None = None
    key_file: Name | None = None

    @model_validator(mode="before")
    @classmethod
    def _port_follows_tls(cls, given: Any) -> Any:
        return {"port": 8883, **given} if isinstance(given, dict) and given.get("tls") is True else given

    @model_validator(mode="after")
    def _has_one_login(self) -> Self:
        if self.password_env and self.password_file:
            raise ValueError("expected one of password_env and password_file, not both")
        if (self.password_env or self.password_file) and not self.username:
            raise ValueError("expected a username with the password")
        if (self.ca_file or self.cert_file) and not self.tls:
            raise ValueError("expected tls = true with ca_file or cert_file")
        if self.key_file and not self.cert_file:
            raise ValueError("expected a cert_file with the key_file")
        return self

    def beside(self, folder: Path) -> Self:
        """With the paths of its files starting from `folder`."""
        return self.model_copy(update={key: str(folder / name) for key in _FILE_KEYS if (name := getattr(self, key))})
