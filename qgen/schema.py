"""Checking the shape of a user's file, with errors in the user's terms."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Annotated, Any, Self, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetJsonSchemaHandler,
    PlainValidator,
    ValidationError,
    WithJsonSchema,
    model_validator,
)

from qgen.errors import InputError, unknown

_Element = TypeVar("_Element")

_WANTED = {
    "missing": "this is missing. Add it.",
    "dict_type": "this must be a table, as in { key = value }.",
    "model_type": "this must be a table, as in { key = value }.",
    "list_type": "this must be a list. Write [a, b], or head each entry with [[double brackets]].",
    "string_type": "this must be text in quotes.",
    "too_short": "this is empty. Give at least one entry.",
}


def written(value: object) -> int | float | Decimal | str:
    if type(value) in (int, float, str, Decimal):
        return value  # type: ignore[return-value]
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return str(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return float(value)
    raise InputError('this must be a number, or an expression in quotes such as "L/2".')


@dataclass(frozen=True, eq=False)
class Shorthand:
    """Tells the JSON Schema of a shorter form that a validator takes as well."""

    form: Mapping[str, Any]

    def __get_pydantic_json_schema__(self, core: Any, handler: GetJsonSchemaHandler) -> Any:
        return {"anyOf": [dict(self.form), handler(core)]}


def about(description: str) -> Any:
    """An optional key."""
    return Field(None, description=description)


Value = Annotated[
    int | float | Decimal | str,
    PlainValidator(written),
    WithJsonSchema({"type": ["number", "string"]}),
]
OneOrMore = Annotated[
    list[_Element],
    BeforeValidator(lambda x: x if isinstance(x, list | tuple) else [x]),
    Shorthand({"type": "string"}),
]


class Table(BaseModel):
    """A table of a file, which refuses keys that it does not know."""

    model_config = ConfigDict(
        frozen=True, defer_build=True, coerce_numbers_to_str=True, extra="forbid"
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, Mapping) and not data.keys() <= _keys(cls).keys():
            key = next(str(key) for key in data if key not in _keys(cls))
            raise unknown("key", key, _keys(cls))
        return data

    @classmethod
    def read(cls, data: Mapping[str, Any]) -> Self:
        try:
            return cls.model_validate(data)
        except ValidationError as failure:
            error = failure.errors()[0]
        cause = error.get("ctx", {}).get("error")
        problem = str(
            cause or _WANTED.get(error["type"], error["msg"].replace("Input", "this") + ".")
        )
        place = "".join(f"[{x + 1}]" if isinstance(x, int) else f".{x}" for x in error["loc"])
        raise InputError(f"{place[1:]}: {problem}" if place else problem)

    def given(self) -> set[str]:
        """The keys that the file sets, in the file's spelling."""
        return {name.rstrip("_") for name in self.model_fields_set}


@cache
def _keys(table: type[Table]) -> dict[str, None]:
    return dict.fromkeys(field.alias or name for name, field in table.model_fields.items())
