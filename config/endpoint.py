"""`daemon.json`: where a running daemon listens, and the token that it wants."""

import contextlib
import json
import os
from dataclasses import dataclass, field
from pathlib import Path

from config.errors import InputError, OnboardError
from config.files import replacing

FILE_NAME = "daemon.json"
_SPARE_NAME = ".daemon.spare"
"""The last daemon's file, whose token ended with it. On a full disk the next one is written over it."""
TOKEN_VARIABLE = "ONBOARD_TOKEN"
CERTIFICATE_NAME, TLS_KEY_NAME = "tls.crt", "tls.key"


@dataclass(frozen=True)
class Endpoint:
    url: str
    token: str = field(repr=False)
    certificate: str | None = field(default=None, repr=False)
    """As PEM, the one certificate to trust. Without it, the system's authorities are."""
    is_local: bool = False
    """Read from the daemon's own folder, so the certificate is known to be its own."""

    @property
    def headers(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {self.token}"}

    @classmethod
    def read(cls, folder: Path) -> "Endpoint":
        path = folder / FILE_NAME
        try:
            saved = json.loads(path.read_text(encoding="utf-8"))
            return cls(str(saved["url"]), str(saved["token"]), saved.get("certificate"), is_local=True)
        except FileNotFoundError as error:
            raise OnboardError(f"No daemon is running on {folder}; start one with `onboard run`") from error
        except OSError as error:
            raise OnboardError(f"{path}: cannot be read: {error.strerror}") from error
        except (ValueError, KeyError, TypeError) as error:
            raise OnboardError(f"{path}: damaged; restart the daemon to write it again") from error

    def write(self, folder: Path) -> None:
        saved = {"url": self.url, "token": self.token, "certificate": self.certificate}
        content = json.dumps({key: each for key, each in saved.items() if each}).encode() + b"\n"
        try:
            with replacing(folder / FILE_NAME, 0o600) as file:
                file.write(content)
        except InputError as error:
            try:
                _write_over(folder / _SPARE_NAME, content)
                (folder / _SPARE_NAME).replace(folder / FILE_NAME)
            except OSError:
                raise error from None

    @staticmethod
    def withdraw(folder: Path) -> None:
        with contextlib.suppress(OSError):
            (folder / FILE_NAME).replace(folder / _SPARE_NAME)
        (folder / FILE_NAME).unlink(missing_ok=True)


def _write_over(path: Path, content: bytes) -> None:
    with path.open("r+b") as file:
        os.fchmod(file.fileno(), 0o600)
        file.write(content)
        file.truncate()
