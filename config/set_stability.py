"""What a rule set says of stability. `rules/README.md` explains each key.

A formula is named as MODULE.NAME, in `onboard/stability/criteria`.
"""

from pydantic import Field

from config.schema import Model

Choice = bool | int | str
When = dict[str, Choice | tuple[Choice, ...]]


def is_among(value: object, wanted: Choice | tuple[Choice, ...]) -> bool:
    return str(value) in map(str, wanted if isinstance(wanted, tuple) else (wanted,))


class Requirement(Model):
    """A criterion. What it leaves out is as its formula has it."""

    id: str
    formula: str
    title: str | None = None
    clause: str | None = None
    limit: float | None = None
    when: When = Field(default_factory=dict)
    overridable: bool = True


class Variant(Model):
    """Another loading that the set derives from hers, and that must comply too."""

    id: str
    title: str
    clause: str
    formula: str
    leaves_out: tuple[str, ...] = ()


class Circumstance(Model):
    """Something that its criteria rest on, and that changes while the ship file does not."""

    title: str
    figure: str | None = None
    doors: str | None = None
    signal: str | None = None
    unit: str = ""
    step: float = 1.0
    remedy: str | None = None
    when: When = Field(default_factory=dict)
