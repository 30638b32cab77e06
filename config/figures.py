"""The figures that a rule set asks of the ship file, and the schema that is made from them."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field, create_model

from config.schema import Flag, Id, Model, Name, NotNegative, Number, Point2, Point3, Positive

_TYPES: dict[str, Any] = {
    "positive": Positive,
    "not-negative": NotNegative,
    "number": Number,
    "flag": Flag,
    "id": Id,
    "text": Name,
    "point2": Point2,
    "point3": Point3,
}


class Figure(Model):
    """One key of `[rules.NAME]`: a value of a kind, one of some choices, or a table of further figures."""

    about: str
    kind: Literal["positive", "not-negative", "number", "flag", "id", "text", "point2", "point3"] = "positive"
    choices: tuple[str | int, ...] = ()
    fields: dict[str, "Figure"] = Field(default_factory=dict)
    many: bool = False
    """A list of them."""
    least: float | None = None
    most: float | None = None
    default: bool | int | float | str | None = None
    optional: bool = False
    """Only some ships of the set need it, as `about` says."""

    @property
    def is_needed(self) -> bool:
        return self.default is None and not self.optional


def fields_for(title: str, figures: Mapping[str, Figure], *, strict: bool = False) -> dict[str, Any]:
    """As `create_model` takes them. A lacking figure is no error, but for `strict`: half a row says nothing."""
    fields: dict[str, Any] = {}
    for key, figure in figures.items():
        kind = _type_of(f"{title}-{key}", figure)
        if strict and figure.is_needed:
            fields[key] = (kind, Field(description=figure.about))
        else:
            fields[key] = (
                kind | None if figure.default is None else kind,
                Field(figure.default, description=figure.about),
            )
    return fields


def model_of(title: str, fields: Mapping[str, Any]) -> type[Model]:
    return create_model(title.replace("_", "-").title().replace("-", ""), __base__=Model, **fields)


def _type_of(title: str, figure: Figure) -> Any:
    kind: Any
    if figure.fields:
        kind = model_of(title, fields_for(title, figure.fields, strict=True))
    elif figure.choices:
        kind = Literal[figure.choices]
    else:
        kind = Annotated[_TYPES[figure.kind], Field(ge=figure.least, le=figure.most)]
    return tuple[kind, ...] if figure.many else kind
