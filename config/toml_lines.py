"""On which line of a TOML file each key stands, which `tomllib` does not tell."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from typing import Any

from config.schema import key_of

Location = tuple[int | str, ...]

_STRING = r'''"""(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*\''''
_TOKEN = re.compile(rf"{_STRING}|#[^\n]*|[\[\]{{}},=\n]|[^\s\[\]{{}},=#\"']+", re.DOTALL)


class KeyLines:
    """`text` is valid TOML, and `given` what it holds."""

    def __init__(self, text: str, given: Any) -> None:
        self._lines = {key_of(location, given): line for location, line in _Scanner(text).locations()}

    def line_of(self, problem: str) -> int | None:
        """Of the key that starts this message, or of the nearest table round it that the file has."""
        ends = [found.start() for found in re.finditer(r"[.\[:,]", problem[:300])]
        return next((self._lines[problem[:end]] for end in reversed(ends) if problem[:end] in self._lines), None)


class _Scanner:
    def __init__(self, text: str) -> None:
        tokens, line = [], 1
        for token in _TOKEN.findall(text):
            if not token.startswith("#"):
                tokens.append((token, line))
            line += token.count("\n")
        self._tokens = [("\n", line), *reversed(tokens)]

    def locations(self) -> Iterator[tuple[Location, int]]:
        table: Location = ()
        counts: Counter[Location] = Counter()
        seen: set[Location] = set()
        while self._skip("\n"):
            if self._next != "[":
                found = list(self._pair(table))
            else:
                line = self._tokens.pop()[1]
                is_list = self._next == "["
                self._skip("[")
                *parents, last = self._key("]")
                self._skip("]")
                table = ()
                for key in parents:
                    table = (*table, key, counts[*table, key] - 1) if counts[*table, key] else (*table, key)
                table = (*table, last)
                if is_list:
                    counts[table] += 1
                    table = (*table, counts[table] - 1)
                found = [(table, line)]
            for location, line in found:
                for depth in range(1, len(location) + 1):
                    if location[:depth] not in seen:
                        seen.add(location[:depth])
                        yield location[:depth], line

    @property
    def _next(self) -> str:
        return self._tokens[-1][0]

    def _skip(self, *marks: str) -> bool:
        """Whether anything is left."""
        while self._tokens and self._next in marks:
            self._tokens.pop()
        return bool(self._tokens)

    def _key(self, until: str) -> list[str]:
        written = ""
        while (token := self._tokens.pop()[0]) != until:
            written += token
        parts, nested = [], tomllib.loads(f"{written} = 0")
        while nested:
            ((part, nested),) = nested.items()
            parts.append(part)
        return parts

    def _pair(self, table: Location) -> Iterator[tuple[Location, int]]:
        line = self._tokens[-1][1]
        location = (*table, *self._key("="))
        yield location, line
        yield from self._value(location)

    def _value(self, location: Location) -> Iterator[tuple[Location, int]]:
        opening, number = self._tokens.pop()[0], 0
        if opening not in ("[", "{"):
            while self._next not in (",", "]", "}", "\n"):  # A date may have a space before its time.
                self._tokens.pop()
            return
        while self._skip(",", "\n") and self._next not in ("]", "}"):
            if opening == "{":
                yield from self._pair(location)
            else:
                yield (*location, number), self._tokens[-1][1]
                yield from self._value((*location, number))
                number += 1
        self._tokens.pop()
