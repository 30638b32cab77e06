"""What officers say about flooding, real or for exercise."""

from dataclasses import dataclass


@dataclass(frozen=True)
class MarkFlooded:
    author: str
    spaces: tuple[str, ...]
    """All that are open to the sea, in place of those marked before."""


@dataclass(frozen=True)
class SoundCompartment:
    author: str
    compartment_id: str
    level_m: float


@dataclass(frozen=True)
class SetExercise:
    author: str
    spaces: tuple[str, ...]
    """None ends it."""
    open_doors: tuple[str, ...] = ()
    """Supposed open, besides those that are."""


FloodingCommand = MarkFlooded | SoundCompartment | SetExercise
