"""What the ship file says about duties: her equipment, her certificates, the operator's intervals and own duties."""

from datetime import date
from typing import Annotated, Literal, Self

from dateutil.relativedelta import relativedelta
from pydantic import AfterValidator, Field, model_validator

from config.duty_fields import DutyField, well_formed
from config.errors import suggestion
from config.schema import Day, Flag, Id, Model, Name, Whole

Date = Annotated[Day, Field(ge=date(1900, 1, 1), le=date(2999, 12, 31))]


class Span(Model):
    """Calendar months and years, clamped to the month's end."""

    days: Annotated[Whole, Field(le=36500)] = 0
    weeks: Annotated[Whole, Field(le=5200)] = 0
    months: Annotated[Whole, Field(le=1200)] = 0
    years: Annotated[Whole, Field(le=100)] = 0

    @model_validator(mode="before")
    @classmethod
    def _has_known_units(cls, given: object) -> object:
        for unit in given if isinstance(given, dict) else ():
            if unit not in cls.model_fields:
                raise ValueError(f"unknown unit '{unit}'; {suggestion(unit, cls.model_fields)}")
        return given

    @property
    def delta(self) -> relativedelta:
        return relativedelta(days=self.days, weeks=self.weeks, months=self.months, years=self.years)

    @property
    def about_days(self) -> float:
        """For comparing spans, never for a date."""
        return self.days + 7 * self.weeks + (self.months + 12 * self.years) * 365 / 12

    def __str__(self) -> str:
        return " ".join(f"{count} {unit if count > 1 else unit[:-1]}" for unit, count in self if count)


class Interval(Span):
    @model_validator(mode="after")
    def _is_some_time(self) -> Self:
        if not self.about_days:
            raise ValueError("expected days, weeks, months or years above 0, such as { months = 6 }")
        return self


class Certificate(Model):
    issued: Date
    expires: Date
    anniversary: Date | None = None
    """As endorsed after an early periodical survey (HSC 1.8.12)."""

    @model_validator(mode="after")
    def _dates_in_order(self) -> Self:
        if self.expires <= self.issued:
            raise ValueError(f"expected expires after issued, {self.issued}; found {self.expires}")
        if self.anniversary and not self.issued < self.anniversary <= self.expires:
            raise ValueError(f"expected anniversary between issued and expires; found {self.anniversary}")
        return self


class OtherCertificate(Certificate):
    id: Id
    name: Name
    clause: Name = "Operator"


class Certificates(Model):
    safety: Certificate | None = None
    permit: Certificate | None = None
    other: tuple[OtherCertificate, ...] = ()

    @property
    def by_id(self) -> dict[str, Certificate]:
        named = {"safety": self.safety, "permit": self.permit, **{each.id: each for each in self.other}}
        return {name: certificate for name, certificate in named.items() if certificate}


class OwnDuty(Model):
    id: Id
    name: Name
    clause: Name = "Operator"
    follows: Literal["last-done", "anniversary", "departure", "event"] = "last-done"
    every: Interval | None = None
    target: Interval | None = None
    notice: Span | None = None
    drill: Flag = False
    per_person: Flag = False
    checklist: Annotated[tuple[Name, ...], Field(max_length=100)] = ()
    fields: Annotated[tuple[DutyField, ...], Field(max_length=30), AfterValidator(well_formed)] = ()

    @model_validator(mode="after")
    def _has_one_schedule(self) -> Self:
        if self.follows != "last-done" and (self.every or self.target or self.per_person):
            raise ValueError(f"expected no every, target or per_person, since it follows the {self.follows}")
        if self.target and not (self.every and self.target.about_days < self.every.about_days):
            raise ValueError("expected a target shorter than every, which is the hard limit")
        return self


class Duties(Model):
    equipment: tuple[Name, ...] | None = None
    last_done: dict[str, Date] = Field(default_factory=dict)
    every: dict[str, Interval] = Field(default_factory=dict)
    exempt: dict[str, Name] = Field(default_factory=dict)
    """The reason, by duty."""
    own: tuple[OwnDuty, ...] = ()
