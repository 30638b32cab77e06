"""The JSONL export, which can be verified by itself: a header line, the entries with their seals, and a last seal."""

import hashlib
import itertools
import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any, BinaryIO

from config.errors import InputError
from logbook.entry import FORMAT, NO_HASH, Entry, Header, canonical
from logbook.excerpt import Excerpt
from logbook.seal import SENT_ALL, SENT_PART, Seal
from logbook.verify import BrokenError, Chain, Verification, in_order

# Legal inside JSON strings, but many tools end a line at them.
_LINE_BREAKS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}
_LONGEST_LINE = 32 * 2**20
_encode = json.JSONEncoder(ensure_ascii=False, default=repr).encode


def write_jsonl(excerpt: Excerpt, file: BinaryIO) -> None:
    frame = hashlib.sha256()

    def write(line: Mapping[str, Any]) -> None:
        text = _encode(line)
        file.write((text if text.isascii() else text.translate(_LINE_BREAKS)).encode(errors="replace") + b"\n")
        if "seq" not in line:
            frame.update(canonical(line).encode())

    selection, span = excerpt.selection, excerpt.span
    first = None if selection.is_from_the_beginning else next(excerpt.entries(), None)
    write(
        {
            "type": "header",
            **asdict(excerpt.logbook.header),
            "exported": excerpt.exported,
            "software": excerpt.software,
            "from": selection.first_day and selection.first_day.isoformat(),
            "to": selection.last_day and selection.last_day.isoformat(),
            "voyage": selection.voyage,
            "first_seq": first.seq if first else 1,
            "first_prev_hash": first.prev_hash if first else NO_HASH,
        }
    )
    seals = excerpt.logbook.seals(span.start, span.stop - 1)
    seal = next(seals, None)
    for entry in excerpt.entries():
        write(vars(entry))
        while seal and seal.last_seq <= entry.seq:
            write(seal.to_dict())
            seal = next(seals, None)
    if last := excerpt.seal(frame.hexdigest()):
        write(last.to_dict())
    elif excerpt.is_sealed and (sent := excerpt.logbook.sent_seal(span.stop - 1 if span else 0)):
        # No key is at hand ashore, so the chain is carried on to where the ship sealed it.
        for item in in_order(*_leading_to(sent, excerpt)):
            write({"type": "following", "line": vars(item) if isinstance(item, Entry) else item.to_dict()})
        write({"type": "copy", "frame": frame.hexdigest(), "seal": sent.to_dict()})


def _leading_to(sent: Seal, excerpt: Excerpt) -> tuple[Iterator[Entry], Iterator[Seal]]:
    first_seq = excerpt.span.stop if excerpt.span else 1
    return excerpt.logbook.entries(first_seq, sent.last_seq), excerpt.logbook.seals(first_seq, sent.last_seq)


def verify_jsonl(path: Path) -> Verification:
    try:
        with path.open("rb") as file:
            return _verify_lines(path, _lines(file))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error


def _verify_lines(path: Path, lines: Iterator[tuple[int, dict[str, Any] | None]]) -> Verification:
    _, top = next(lines, (0, None))
    if top is None or top.get("type") != "header":
        if (top and "seq" in top) or any(line and "prev_hash" in line for _, line in [next(lines, (0, None))]):
            return Verification(None, problem="the header line is missing or was altered")
        raise InputError(f"{path}: expected a logbook exported with --format jsonl, in UTF-8 with one entry a line")
    if isinstance(top.get("format"), int) and top["format"] > FORMAT:
        raise InputError(f"{path}: an export of format {top['format']}; it needs a later version of onboard")
    try:
        header = Header(**{field.name: top[field.name] for field in fields(Header)})
        chain = Chain(header, int(top["first_seq"]), str(top["first_prev_hash"]))
        frame = hashlib.sha256(canonical(top).encode())
    except (KeyError, TypeError, ValueError, OverflowError):
        return Verification(None, problem="the header line was altered")
    lack: str | None = "the file is cut short after entry {}, or was never sealed"
    try:
        for number, line in lines:
            if lack is None:
                raise BrokenError("more follows the last seal")
            if line is None:
                raise BrokenError(f"entry {chain.last_seq + 1} or a seal cannot be read (line {number})")
            if line.get("type") in ("following", "copy"):
                return _verify_copy(chain, frame, itertools.chain([line], (each for _, each in lines)))
            if "seq" in line:
                chain.take_entry(line)
                lack = "the file is cut short after entry {}, or was never sealed"
            else:
                chain.take_seal(seal := _seal(line, chain.last_seq))
                if seal.export == frame.hexdigest():
                    lack = None
                elif seal.export:
                    lack = "the header line was altered, or a seal before entry {} was removed"
                frame.update(canonical(line).encode())
    except BrokenError as broken:
        return chain.result(str(broken))
    return chain.result(lack and lack.format(chain.last_seq))


def _verify_copy(chain: Chain, frame: "hashlib._Hash", lines: Iterator[dict[str, Any] | None]) -> Verification:
    """The end of an export made ashore. Only a seal that the ship sent can end it, never one from her own exports."""
    exported = chain.result()
    for line in lines:
        inner = line and line.get("seal" if line.get("type") == "copy" else "line")
        if not (line and isinstance(inner, dict)):
            raise BrokenError(f"a line after entry {chain.last_seq} was altered")
        if line.get("type") == "copy":
            chain.check_sealed()
            chain.take_seal(seal := _seal(inner, chain.last_seq))
            if seal.reason not in (SENT_ALL, SENT_PART) or line.get("frame") != frame.hexdigest() or len(line) != 3:
                raise BrokenError(f"the header line or a seal before entry {chain.last_seq} was altered")
            if any(True for _ in lines):
                raise BrokenError("more follows the last seal")
            return replace(exported, sealed_seq=seal.last_seq, keys=chain.result().keys, is_copy=True)
        if "seq" in inner:
            chain.take_entry(inner)
        else:
            chain.take_seal(_seal(inner, chain.last_seq))
        frame.update(canonical(line).encode())
    raise BrokenError(f"the file is cut short after entry {chain.last_seq}")


def _seal(line: Mapping[str, Any], last_seq: int) -> Seal:
    if line.get("type") != "seal" or line.keys() != {"type", *(field.name for field in fields(Seal))}:
        raise BrokenError(f"entry {last_seq + 1}, or the seal before it, was altered")
    return Seal(**{name: value for name, value in line.items() if name != "type"})


def _lines(file: BinaryIO) -> Iterator[tuple[int, dict[str, Any] | None]]:
    decode = json.JSONDecoder(object_pairs_hook=_without_repeats).decode
    for number, line in enumerate(iter(lambda: file.readline(_LONGEST_LINE), b""), start=1):
        if not line.strip():
            continue
        try:
            parsed = decode(line.decode("utf-8-sig" if number == 1 else "utf-8"))
        except (ValueError, RecursionError):
            parsed = None
        yield number, parsed if isinstance(parsed, dict) else None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A key given twice would show a reader one text and the verifier another."""
    found = dict(pairs)
    if len(found) != len(pairs):
        raise ValueError("a repeated key")
    return found
