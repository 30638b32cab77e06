"""Gathers what is wrong, so that a user hears of all of it at once."""

from collections.abc import Iterator
from contextlib import contextmanager

from config.errors import InputError

_MOST_SHOWN = 50


class Problems:
    def __init__(self) -> None:
        self.lines: list[str] = []

    @contextmanager
    def noted(self) -> Iterator[None]:
        """An InputError ends the block, and is kept."""
        try:
            yield
        except InputError as error:
            self.lines += str(error).split("\n")

    def refuse(self) -> None:
        """Raises them as one, if there are any."""
        if lines := list(dict.fromkeys(self.lines)):
            more = [f"and {len(lines) - _MOST_SHOWN} more"] if len(lines) > _MOST_SHOWN else []
            raise InputError("\n".join([*lines[:_MOST_SHOWN], *more]))
