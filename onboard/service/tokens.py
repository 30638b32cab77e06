"""Read-only tokens. Each is a file that holds its hash, so that one can be revoked even on a full disk."""

import contextlib
import hashlib
import json
import os
import re
import secrets
from dataclasses import dataclass
from pathlib import Path

from config.errors import InputError, OnboardError, suggestion
from config.files import replacing

FOLDER_NAME = "tokens"
_FORMAT = 1
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}")


@dataclass(frozen=True)
class Token:
    name: str
    created: str | None
    """This and the hash are None where the file is damaged. It then admits nobody."""
    sha256: str | None


def add_token(folder: Path, name: str, now: str) -> str:
    """The token itself, which is kept nowhere."""
    if not _NAME.fullmatch(name):
        raise InputError(f"Expected a name of letters, digits, '-' and '_', such as wing-port; found {name!r}")
    if name.casefold() in (each.name.casefold() for each in tokens_in(folder)):
        raise InputError(f"There is a token named {name} already; revoke it, or choose another name")
    token, path = f"ro-{secrets.token_urlsafe(32)}", folder / FOLDER_NAME / f"{name}.json"
    try:
        path.parent.mkdir(mode=0o700, exist_ok=True)
        with replacing(path, 0o600) as file:
            file.write(json.dumps({"format": _FORMAT, "created": now, "sha256": _hashed(token)}).encode() + b"\n")
        if os.geteuid() == 0:  # Under sudo. The daemon has to read it.
            for made in (path.parent, path):
                os.chown(made, folder.stat().st_uid, folder.stat().st_gid, follow_symlinks=False)
    except OSError as error:
        raise OnboardError(f"{path}: cannot be written: {error.strerror}") from error
    return token


def revoke_token(folder: Path, name: str) -> None:
    names = {each.name.casefold(): each.name for each in tokens_in(folder)}
    if name.casefold() not in names:
        raise InputError(f"No token is named {name!r}; {suggestion(name, names.values())}")
    path = folder / FOLDER_NAME / f"{names[name.casefold()]}.json"
    try:
        path.unlink()
        descriptor = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(descriptor)  # A power cut must not bring it back.
        finally:
            os.close(descriptor)
    except OSError as error:
        raise OnboardError(f"{path}: cannot be removed: {error.strerror}") from error


def tokens_in(folder: Path) -> list[Token]:
    try:
        return [_read(path) for path in sorted((folder / FOLDER_NAME).iterdir()) if path.suffix == ".json"]
    except FileNotFoundError:
        return []
    except OSError as error:
        raise OnboardError(f"{folder / FOLDER_NAME}: cannot be read: {error.strerror}") from error


def admits(folder: Path, token: str) -> bool:
    with contextlib.suppress(OnboardError):
        return _hashed(token) in {each.sha256 for each in tokens_in(folder)}
    return False


def _read(path: Path) -> Token:
    with contextlib.suppress(OSError, ValueError, TypeError, KeyError):
        if (saved := json.loads(path.read_bytes()))["format"] == _FORMAT:
            return Token(path.stem, str(saved["created"]), str(saved["sha256"]))
    return Token(path.stem, None, None)


def _hashed(token: str) -> str:
    """It has 256 random bits, so a quick hash will do."""
    return hashlib.sha256(token.encode()).hexdigest()
