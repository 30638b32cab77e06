"""The messages between a ship and the shore, format 1.

    "OBS" | version, 1 byte | Ed25519 public key, 32 | signature, 64 | JSON, compressed with zlib

The signature also covers the direction and the ship's id, so a message is good for nothing else.
"""

import zlib
from dataclasses import dataclass
from typing import Annotated, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from logbook.entry import Entry, Header
from logbook.seal import Key, Seal, fingerprint, is_signed

MOST_BYTES, MOST_UNPACKED_BYTES = 8_000_000, 32_000_000
MOST_ANSWER_BYTES = 1000
_MAGIC, _VERSION = b"OBS", 1
_KEY, _SIGNATURE, _BODY = slice(4, 36), slice(36, 100), slice(100, None)

Way = Literal["log", "ack"]
Seq = Annotated[int, Field(ge=0, le=2**53)]
Short = Annotated[str, Field(max_length=64)]
Outcome = Literal["stored", "again", "not-pinned", "other-key", "mismatch", "not-stored"]


class UnreadableError(Exception):
    """No message of this format, or not as it was signed."""


class _Part(BaseModel):
    """A later version may add keys."""

    model_config = ConfigDict(frozen=True, strict=True, extra="ignore")


class Persons(_Part):
    """What a logbook says of those on board (HSC 18.2.5.4). What it does not say is None."""

    total: Seq | None = None
    passengers: Seq | None = None
    crew: Seq | None = None
    special_care: str | None = None
    basis: Literal["signed", "entered"] | None = None
    seq: Seq | None = None
    time: Short | None = None
    remark: str = ""
    at_sea: bool | None = None
    voyage: str | None = None


class Report(_Part):
    """Where her logbook stands, and what follows entry `after_seq`."""

    challenge: Short
    shore_time: Short
    """That of the answer that gave the challenge, and the time that has passed since."""
    report_s: Annotated[float, Field(gt=0, le=86_400)]
    header: Header
    head_seq: Seq
    unwritten: Seq
    """Entries that her disk has refused, and that wait in memory."""
    after_seq: Seq
    after_hash: Short
    entries: tuple[Entry, ...]
    seals: tuple[Seal, ...]
    ship_files: tuple[str, ...]
    seal: Seal
    """On the last of these entries, or with none, on entry `after_seq`."""
    alive: Short | None
    restored: tuple[Seq, Short] | None
    """The number and hash of her latest `logbook.restored`."""
    broken: str | None
    persons: Persons


class Call(_Part):
    """From the ship. With no report, it only asks what the shore holds."""

    id: Short
    report: Report | None = None


class Answer(_Part):
    """From the shore. It says what is on its disk, and can ask for nothing."""

    to: Short
    outcome: Outcome
    seq: Seq
    hash: Short
    challenge: Short
    time: Short


Message = TypeVar("Message", Call, Answer)


def log_topic(prefix: str, ship_id: str) -> str:
    return f"{prefix}/{ship_id}/log"


def ack_topic(prefix: str, ship_id: str, ship_key: str) -> str:
    """By the caller's fingerprint, so that no answer to a stranger is carried over the ship's link."""
    return f"{prefix}/{ship_id}/ack/{ship_key}"


def packed(message: Call | Answer, ship_id: str, key: Key) -> bytes:
    body = zlib.compress(message.model_dump_json().encode())
    signature = key.sign(_signed("log" if isinstance(message, Call) else "ack", ship_id, body))
    return _MAGIC + bytes([_VERSION]) + bytes.fromhex(key.public) + signature + body


@dataclass(frozen=True)
class Envelope:
    """A message whose signature holds. Nothing of it has been unpacked."""

    key: str
    """The fingerprint of its signer."""
    payload: bytes

    @classmethod
    def of(cls, payload: bytes, way: Way, ship_id: str) -> "Envelope":
        if len(payload) > (MOST_BYTES if way == "log" else MOST_ANSWER_BYTES):
            raise UnreadableError("it is too large")
        if len(payload) <= _BODY.start or not payload.startswith(_MAGIC):
            raise UnreadableError("it is no message of onboard's")
        if (version := payload[len(_MAGIC)]) != _VERSION:
            raise UnreadableError(f"it is of format {version}, which needs another version of onboard")
        if not is_signed(payload[_KEY].hex(), payload[_SIGNATURE], _signed(way, ship_id, payload[_BODY])):
            raise UnreadableError("its signature does not hold")
        return cls(fingerprint(payload[_KEY].hex()), payload)

    def read(self, kind: type[Message], most_bytes: int) -> Message:
        unpacker = zlib.decompressobj()
        try:
            text = unpacker.decompress(self.payload[_BODY], most_bytes)
            if not unpacker.eof:
                raise UnreadableError(f"it is cut short, or unpacks to more than {most_bytes} bytes")
            return kind.model_validate_json(text)
        except (zlib.error, ValidationError) as error:
            raise UnreadableError("its contents are not of this format") from error


def _signed(way: Way, ship_id: str, body: bytes) -> bytes:
    return _MAGIC + bytes([_VERSION]) + f"{way}/{ship_id}\n".encode() + body
