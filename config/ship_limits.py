"""A watched limit, as an operator writes it in the ship file and as a rule set does."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from config.schema import Flag, Id, Model, Name, NotNegative, Number, Positive
from config.signals import Kind, kind_of

ANY = "*"
"""In a signal's name, it stands for each id that is wired."""


def _names_a_mode_signal(word: str) -> str:
    if not (word.isascii() and word.isidentifier() and word.islower() and word[0].isalpha()) or word == "sea":
        raise ValueError(f"expected small letters, digits and '_', and not 'sea'; found {word!r}")
    return word


CircumstanceId = Annotated[str, Field(max_length=60), AfterValidator(_names_a_mode_signal)]
Priority = Literal["emergency", "alarm", "warning", "caution"]
"""A.1021(26), the most urgent first."""
_Delay = Annotated[NotNegative, Field(le=86400)]


class Limit(Model):
    """docs/limits.md explains each key."""

    id: Id
    name: Name
    signal: str | None = None
    above: Number | str | None = None
    below: Number | str | None = None
    inclusive: Flag = False
    alarm_on: Flag = True
    unit: Annotated[Name, Field(max_length=12)] | None = None
    hysteresis: NotNegative = 0.0
    delay_s: _Delay = 0.0
    clear_s: _Delay = 0.0
    modes: Annotated[tuple[Literal["harbour", "sea"], ...], Field(min_length=1)] = ("harbour", "sea")
    during: CircumstanceId | None = None
    priority: Priority = "warning"
    text: Annotated[str, Field(max_length=400)] = ""
    clause: Name = "Operator"

    @property
    def threshold(self) -> float | str | None:
        return self.below if self.above is None else self.above

    @property
    def kind(self) -> Kind | None:
        return None if self.signal is None else kind_of(self.signal.replace(f".{ANY}", ".ID", 1))

    @model_validator(mode="after")
    def _fits_its_signal(self) -> Self:
        if self.above is not None and self.below is not None:
            raise ValueError("expected above or below; a band is two limits")
        if (kind := self.kind) is None:
            return self
        if ANY in str(self.signal).replace(f".{ANY}", "", 1):
            raise ValueError(f"expected '{ANY}' once, in place of the id")
        if kind.two_state:
            if given := self.model_fields_set & {"above", "below", "inclusive", "hysteresis", "unit"}:
                raise ValueError(f"{self.signal} is a contact; expected no {min(given)}")
        elif self.threshold is None or "alarm_on" in self.model_fields_set:
            raise ValueError(f"{self.signal} is a measurement; expected above or below, and no alarm_on")
        elif self.unit and kind.unit and self.unit != kind.unit:
            raise ValueError(f"{self.signal} is judged in {kind.unit}; expected the limit in that, and no unit")
        elif isinstance(self.threshold, float) and (fault := self._out_of_reach(kind, self.threshold)):
            raise ValueError(fault)
        return self

    def _out_of_reach(self, kind: Kind, threshold: float) -> str | None:
        recovered = threshold + (-self.hysteresis if self.below is None else self.hysteresis)
        if not kind.lowest < threshold < kind.highest:
            return f"expected a limit that it can read: between {kind.lowest:g} and {kind.highest:g} {kind.unit}"
        return kind.fault(recovered) and "with this hysteresis its alert could never clear"


class OwnLimit(Limit):
    signal: str
    above: Number | None = None
    below: Number | None = None


class SetLimit(Limit):
    """`rules/README.md` explains the keys that only a rule set has."""

    formula: str | None = None
    needs: tuple[str, ...] = ()
    times: Positive = 1.0
    carries: Literal["passengers", "cargo"] | None = None
    contents: str | None = None
    optional: bool = False
    of_permit: bool = False
    recorded: str | None = None
    offers: Literal["ice-allowance"] | None = None

    @model_validator(mode="after")
    def _reads_one_thing(self) -> Self:
        if (self.signal is None) == (self.formula is None):
            raise ValueError("expected a signal or a formula")
        return self
