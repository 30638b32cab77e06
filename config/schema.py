"""The building blocks of the schemas, and validation errors put into a user's words."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Any, get_args

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from config.errors import suggestion


def _usable_in_names(text: str) -> str:
    if not text or not all(letter.isalnum() or letter in "-_" for letter in text):
        raise ValueError(f"expected an id of letters, digits, '-' and '_', found {text!r}")
    return text


Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Positive = Annotated[Number, Field(gt=0)]
NotNegative = Annotated[Number, Field(ge=0)]
Whole = Annotated[int, Field(strict=True, ge=0)]
Density = Annotated[Number, Field(ge=0.05, le=4)]
Flag = Annotated[bool, Field(strict=True)]
Day = Annotated[date, Field(strict=True)]
Name = Annotated[str, Field(min_length=1, max_length=200)]
Id = Annotated[str, Field(max_length=60), AfterValidator(_usable_in_names)]
Point2 = Annotated[tuple[Number, ...], Field(min_length=2, max_length=2)]
Point3 = Annotated[tuple[Number, ...], Field(min_length=3, max_length=3)]


class Model(BaseModel):
    """Frozen, and strict about keys: a misspelt limit must not pass for an absent one."""

    model_config = ConfigDict(extra="forbid", frozen=True)


class Named(Model):
    id: Id
    name: Name | None = None

    @property
    def label(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id


def problems(error: ValidationError, model: type[BaseModel], given: Any) -> list[str]:
    """Each failure as `key: what was expected`."""
    found = error.errors()
    # A list whose only item is wrong is also reported as too short, which would mislead.
    parents = {detail["loc"][:depth] for detail in found for depth in range(len(detail["loc"]))}
    return [
        ": ".join(filter(None, [key_of(detail["loc"], given), _expectation(detail, model)]))
        for detail in found
        if not (detail["type"] == "too_short" and detail["loc"] in parents)
    ]


def key_of(location: tuple[int | str, ...], given: Any) -> str:
    """The path to a value, naming an item of a list by its id and otherwise counting from 1."""
    key = ""
    for part in location:
        if isinstance(part, int):
            given = given[part] if isinstance(given, list) and part < len(given) else None
            label = (given.get("id") or given.get("signal")) if isinstance(given, dict) else None
            key += f"[{label or part + 1}]"
        elif not (isinstance(given, dict) and part not in given and given.get("protocol") == part):
            given = given.get(part) if isinstance(given, dict) else None
            key += f".{part}"
    return key.lstrip(".")


def _expectation(detail: ErrorDetails, model: type[BaseModel]) -> str:
    context = detail.get("ctx", {})
    match detail["type"]:
        case "extra_forbidden":
            *parents, key = detail["loc"]
            return f"unknown key; {suggestion(str(key), _keys_at(model, parents))}"
        case "missing":
            return "missing; expected a value here"
        case "value_error":
            return str(context["error"])
        case "union_tag_not_found":
            return f"missing the key {context['discriminator']}"
        case "union_tag_invalid":
            return (
                f"expected {context['discriminator']} to be one of {context['expected_tags']}, found {context['tag']!r}"
            )
        case "too_long":
            return f"expected at most {context['max_length']} items, found {context['actual_length']}"
        case "too_short":
            return f"expected at least {context['min_length']} items, found {context['actual_length']}"
        case "model_type" if isinstance(detail["input"], list) and len(detail["loc"]) == 1:
            return f"expected one table, headed [{detail['loc'][0]}] in single brackets"
        case "tuple_type" if isinstance(detail["input"], dict) and len(detail["loc"]) == 1:
            return f"expected a list of tables, each headed [[{detail['loc'][0]}]] in double brackets"
        case "model_type" | "dict_type" | "model_attributes_type":
            wanted = "expected a table"
        case "string_pattern_mismatch" if detail["loc"][-1] == "cell":
            wanted = "expected a cell such as B7"
        case "string_too_short":
            wanted = "expected some text"
        case "tuple_type":
            wanted = "expected a list"
        case "date_type":
            wanted = "expected a date without quotes, such as 2027-01-31"
        case _:
            wanted = detail["msg"].replace("Input should be", "expected").replace("a valid ", "a ")
            wanted = wanted.replace("a integer", "a whole number")
    return f"{wanted}, found {repr(detail['input'])[:60]}"


def _keys_at(model: type[BaseModel], location: list[int | str]) -> list[str]:
    models = [model]
    for part in location:
        if holders := [each for each in models if part in each.model_fields]:
            models = list(_models_in(holders[0].model_fields[str(part)].annotation))
        elif isinstance(part, str):
            tags = {each: each.model_fields.get("protocol") for each in models}  # Without one, `part` is a table's key.
            models = [each for each, tag in tags.items() if tag is None or part in get_args(tag.annotation)]
    return [key for each in models for key in each.model_fields]


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
