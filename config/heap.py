"""Tunes the C library's allocator, for a process of our own. Importing the packages changes nothing."""

import contextlib
import ctypes

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3  # glibc's malloc.h
_KEPT_BYTES, _LARGEST_KEPT_BYTES = 24 * 2**20, 4 * 2**20


def keep_freed_memory() -> None:
    """By default glibc hands the solver's scratch arrays back to the kernel after each cut of the hull, and faulting
    them in again takes two fifths of a calculation. Other C libraries are left as they are."""
    with contextlib.suppress(AttributeError, OSError):
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_MMAP_THRESHOLD, _LARGEST_KEPT_BYTES)
        mallopt(_TRIM_THRESHOLD, _KEPT_BYTES)
