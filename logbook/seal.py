"""The ship's Ed25519 key, and the seals that it sets on the chain."""

import hashlib
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, Self

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from config.files import replacing
from config.fingerprint import as_fingerprint
from logbook.entry import Header, canonical

KEY_NAME, SHORE_KEY_NAME = "ship.key", "shore.key"
SEALED_KINDS = {"service.started": "start", "service.stopped": "stop", "log.verified": "verification"}
"""Beside the first entry of each day, the entries that are sealed as they are written, with the seal's reason."""
SENT_ALL, SENT_PART = "sent-all", "sent-part"
"""The reasons of the seal that ends a message to the shore: it stands at the logbook's head, or short of it."""


@dataclass(frozen=True)
class Seal:
    last_seq: int
    last_hash: str
    time: str
    reason: str
    export: str | None
    """In the seal that ends a JSONL export, the digest of the lines that are not entries."""
    key: str
    signature: str

    def to_dict(self) -> dict[str, Any]:
        return {"type": "seal", **asdict(self)}

    def is_genuine(self, header: Header) -> bool:
        try:
            signature = bytes.fromhex(self.signature)
            return self.signature == signature.hex() and is_signed(self.key, signature, _message(header, self))
        except (ValueError, TypeError):
            return False


def is_signed(key: str, signature: bytes, message: bytes) -> bool:
    try:
        Ed25519PublicKey.from_public_bytes(bytes.fromhex(key)).verify(signature, message)
    except (InvalidSignature, ValueError):
        return False
    return True


def _message(header: Header, seal: Seal) -> bytes:
    signed = {name: value for name, value in seal.to_dict().items() if name != "signature"}
    return (header.digest + canonical(signed)).encode()


def fingerprint(key: str) -> str:
    """Of a public key in hexadecimal: the first half of its SHA-256, in groups to read aloud."""
    return as_fingerprint(hashlib.sha256(bytes.fromhex(key)).hexdigest()[:32])


class Key:
    def __init__(self, private: Ed25519PrivateKey) -> None:
        self._private = private
        self.public = private.public_key().public_bytes_raw().hex()

    @classmethod
    def read(cls, folder: Path, name: str = KEY_NAME) -> Self | None:
        """None if there is none that can be used."""
        try:
            private = serialization.load_pem_private_key((folder / name).read_bytes(), password=None)
        except (OSError, ValueError, TypeError, UnsupportedAlgorithm):
            return None
        return cls(private) if isinstance(private, Ed25519PrivateKey) else None

    @classmethod
    def create(cls, folder: Path, name: str = KEY_NAME) -> Self:
        key = cls(Ed25519PrivateKey.generate())
        key.save(folder, name)
        return key

    def save(self, folder: Path, name: str = KEY_NAME) -> None:
        form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        with replacing(folder / name, 0o600) as file:
            file.write(self._private.private_bytes(*form))

    def sign(self, message: bytes) -> bytes:
        return self._private.sign(message)

    def seal(self, header: Header, last: tuple[int, str], time: str, reason: str, export: str | None = None) -> Seal:
        """`last` is the number and hash of the last entry that it covers."""
        seal = Seal(*last, time, reason, export, self.public, "")
        return replace(seal, signature=self.sign(_message(header, seal)).hex())
