"""Long work says how far it has come. Nothing is shown unless a command listens."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_T = TypeVar("_T")

Listener = Callable[[str, float | None], None]
"""Is given the name of the work and the share of it that is done, and None once it has ended."""

listener: ContextVar[Listener] = ContextVar("listener", default=lambda work, share: None)


@contextmanager
def working(work: str) -> Iterator[Callable[[float], None]]:
    """Gives a function to call with the share that is done."""
    tell = listener.get()
    tell(work, 0.0)
    try:
        yield lambda share: tell(work, share)
    finally:
        tell(work, None)


def counted(work: str, items: Collection[_T]) -> Iterator[_T]:
    with working(work) as reached:
        for number, item in enumerate(items):
            reached(number / len(items))
            yield item
