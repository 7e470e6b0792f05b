"""A template: a structure whose parameters are drawn, with its parts."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from qgen.errors import InputError, Located, unknown
from qgen.exact.evaluation import Scope
from qgen.exact.parsing import parse_unit
from qgen.files import parse_toml, read_text, shipped
from qgen.schema import OneOrMore, Table, written
from qgen.structure.schema import ParameterTable, StructureFile

log = logging.getLogger("qgen")

Drawn = Literal["moment", "shear", "axial", "deflected"]
DIAGRAM_ACTIONS = {"moment": "M", "shear": "V", "axial": "N"}


def _marks(value: object) -> Fraction:
    marks = Scope().measure(written(value)).value
    if not 0 < float(marks) <= 1000 or (hundredths := round(float(marks) * 100)) != marks * 100:
        raise InputError("marks must be above 0 and at most 1000, with at most two decimals.")
    return Fraction(hundredths, 100)


class PartTable(Table):
    unsupported: ClassVar = dict.fromkeys(("find", "such_that"), "design parts")

    ask: OneOrMore[str] = Field(default_factory=list)
    draw: Drawn | None = None
    marks: Annotated[Fraction, PlainValidator(_marks)]
    text: str | None = None

    @model_validator(mode="after")
    def _asks_something(self) -> Self:
        if not (self.ask or self.draw):
            raise InputError("a part needs 'ask' or 'draw'.")
        return self


class TemplateFile(StructureFile):
    text: str | None = None
    require: OneOrMore[str] = Field(default_factory=list)
    parts: list[PartTable] = Field(default_factory=list, max_length=26)


@dataclass(frozen=True, eq=False)
class Template:
    name: str
    """What messages call it: a path, a built-in name, or nothing for a mapping."""
    file: TemplateFile
    text: str = ""

    @property
    def varies(self) -> bool:
        return any(table.value is None for table in self.file.parameters.values())

    @property
    def marks(self) -> Fraction:
        return sum((part.marks for part in self.file.parts), Fraction())

    def with_values(self, values: Mapping[str, object]) -> Template:
        """The template with some parameters or symbols fixed. Bare numbers are in base units."""
        parameters = dict(self.file.parameters)
        for name, value in values.items():
            if name not in parameters and name not in self.file.symbols:
                raise unknown("parameter", name, [*parameters, *self.file.symbols])
            with Located(f"the value set for {name}"):
                unit = parameters[name].unit if name in parameters else None
                parameters[name] = _fixed(name, written(value), unit)
        symbols = [name for name in self.file.symbols if name not in values]
        changes = {"parameters": parameters, "symbols": symbols}
        return replace(self, file=self.file.model_copy(update=changes))


def _fixed(name: str, value: Any, declared_unit: str | None) -> ParameterTable:
    if declared_unit is None:
        return ParameterTable.read({"value": value})
    unit = parse_unit(declared_unit)
    if unit.size != 1 and not any(letter.isalpha() for letter in str(value).replace("e", "")):
        log.warning(
            f"{name} = {value} is read in {unit.dimension}. "
            f'For {declared_unit}, write "{value} {declared_unit}".'
        )
    return ParameterTable.read({"value": value, "unit": str(unit.dimension)})


def built_in_names() -> list[str]:
    return sorted(path.stem for path in shipped("problems").glob("*.toml"))


def is_built_in(name: str, folder: Path) -> bool:
    return name in built_in_names() and not (folder / name).is_file()


def load_template(name: str, folder: Path = Path()) -> Template:
    """A built-in template by its name, or a file by its path from `folder`."""
    if is_built_in(name, folder):
        return template_from_text(name, read_text(shipped("problems") / f"{name}.toml"))
    path = folder / name
    if not path.exists() and Path(name).stem == name:
        raise unknown(
            "template", name, [*built_in_names(), *(p.name for p in folder.glob("*.toml"))]
        )
    with Located(path):
        text = read_text(path)
    return template_from_text(str(path), text)


@lru_cache(maxsize=256)
def template_from_text(name: str, text: str) -> Template:
    with Located(name):
        return Template(name, TemplateFile.read(parse_toml(text)), text)
