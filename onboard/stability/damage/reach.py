"""Which spaces one damage can open, wherever along the ship it lies and however much shorter or shallower it is."""

import math
from collections.abc import Iterable
from itertools import groupby

import numpy as np

from onboard.stability.damage.sections import SLIVER_M, Sections
from onboard.stability.solids import Floats

Track = tuple[int, ...]
"""A fore-and-aft line of damage: for each length of the ship, the spaces that it opens there, as bits."""

_LESSER_DEPTHS = (0.02, *np.linspace(0.125, 1, 8).tolist())  # Shares of the full penetration.


def tracks_of(depths_m: Floats, penetration_m: float) -> set[Track]:
    """`depths_m` is how far each line must go in to open each space, shaped (length, line, space)."""
    packed: set[bytes] = set()
    steps_m = {float(np.float32(share * penetration_m)) for share in _LESSER_DEPTHS}
    # Two spaces may begin within one step.
    steps_m |= {each for each in depths_m.min(axis=(0, 1)).tolist() if min(steps_m) < each < penetration_m}
    for step_m in steps_m:
        bits = np.packbits(depths_m <= step_m, axis=2, bitorder="little")
        packed.update(line.tobytes() for line in bits.transpose(1, 0, 2))
    size = math.ceil(depths_m.shape[2] / 8)
    return {
        tuple(int.from_bytes(line[at : at + size], "little") for at in range(0, len(line), size)) for line in packed
    }


def opened(
    sections: Sections, tracks: Iterable[Track], length_m: float, within: tuple[float, float] = (-math.inf, math.inf)
) -> set[int]:
    """By any damage up to that length that stays within those limits."""
    inside = _inside(sections, within)
    starts, ends = sections.starts_m[inside].tolist(), sections.ends_m[inside].tolist()
    found = set()
    for track in {track[inside] for track in tracks}:
        runs, at = [], 0
        for spaces, alike in groupby(track):
            count = len(list(alike))
            runs.append((spaces, starts[at], ends[at + count - 1]))
            at += count
        for first, (_, _, from_m) in enumerate(runs):
            union = 0
            for spaces, to_m, _ in runs[first:]:
                if to_m - from_m >= length_m:
                    break
                union |= spaces
                found.add(union)
    return found - {0}


def opened_throughout(sections: Sections, tracks: Iterable[Track], within: tuple[float, float]) -> set[int]:
    """By a damage from one limit to the other."""
    inside, found = _inside(sections, within), set()
    for track in tracks:
        union = 0
        for spaces in track[inside]:
            union |= spaces
        found.add(union)
    return found - {0}


def named(sections: Sections, bits: int) -> tuple[frozenset[str], bool]:
    """The spaces, and whether the damage also opens what belongs to none."""
    spaces = frozenset(space.id for number, space in enumerate(sections.spaces) if bits >> number & 1)
    return spaces, bool(bits >> len(sections.spaces))


def _inside(sections: Sections, within: tuple[float, float]) -> slice:
    first = int(sections.ends_m.searchsorted(within[0] + SLIVER_M))
    return slice(first, int(sections.starts_m.searchsorted(within[1] - SLIVER_M)))
