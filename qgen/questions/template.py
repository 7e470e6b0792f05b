"""A template: a structure whose parameters are drawn, with its parts."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from qgen.errors import InputError, Located, unknown
from qgen.exact.parsing import parse_unit
from qgen.files import parse_toml, read_source, shipped
from qgen.questions.changes import in_layout
from qgen.questions.schema import TemplateFile
from qgen.schema import written
from qgen.structure.schema import ParameterTable

log = logging.getLogger("qgen")


@dataclass(frozen=True, eq=False)
class Template:
    name: str
    """What messages call it: a path, a built-in name, or nothing for a mapping."""
    file: TemplateFile
    text: str = ""
    layout: str = ""
    """The name of the layout that this is, if it is one."""
    place: int = 0
    """That layout's place among the template's."""
    steps: bool = False
    """Whether its heavy parts get boxes for the working."""
    whole: Template | None = None
    """The template that it is a layout of."""

    @cached_property
    def layouts(self) -> tuple[Template, ...]:
        """Each as a template in its own right. With none declared, just this one."""
        found = []
        for place, (name, table) in enumerate(self.file.layouts.items()):
            with Located(f"layouts.{name}"):
                file = in_layout(self.file, table)
            found.append(replace(self, file=file, layout=name, place=place, whole=self))
        if len({each.marks for each in found}) > 1:
            marks = ", ".join(f"{each.layout} has {float(each.marks):g}" for each in found)
            raise InputError(f"its layouts carry unequal marks ({marks}). Make them equal.")
        return tuple(found) or (self,)

    @property
    def varies(self) -> bool:
        drawn = any(table.value is None for table in self.file.parameters.values())
        return drawn or bool(self.file.layouts)

    @property
    def marks(self) -> Fraction:
        return sum((part.marks for part in self.layouts[0].file.parts), Fraction())

    def in_layout(self, name: str) -> Template:
        if name not in self.file.layouts:
            raise unknown("layout", name, self.file.layouts)
        return self.layouts[list(self.file.layouts).index(name)]

    def with_values(self, values: Mapping[str, object]) -> Template:
        """The template with some parameters or symbols fixed. Bare numbers are in base units."""
        declared = {n: t for each in self.layouts for n, t in each.file.parameters.items()}
        fixed = {}
        for name, value in values.items():
            if name not in declared and name not in self.file.symbols:
                raise unknown("parameter", name, [*declared, *self.file.symbols])
            with Located(f"the value set for {name}"):
                unit = declared[name].unit if name in declared else None
                fixed[name] = _fixed(name, written(value), unit)
        changes = {
            "parameters": self.file.parameters | fixed,
            "symbols": [name for name in self.file.symbols if name not in values],
            "layouts": {
                name: layout.model_copy(update={"parameters": layout.parameters | fixed})
                for name, layout in self.file.layouts.items()
            },
        }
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


def load_template(name: str, folder: Path = Path(), *, steps: bool = False) -> Template:
    """A built-in template by its name, or a file by its path from `folder`."""
    if is_built_in(name, folder):
        text = read_source(shipped("problems") / f"{name}.toml")
        return template_from_text(name, text, steps=steps)
    path = folder / name
    if not path.exists() and Path(name).stem == name:
        raise unknown(
            "template", name, [*built_in_names(), *(p.name for p in folder.glob("*.toml"))]
        )
    with Located(path):
        text = read_source(path)
    return template_from_text(str(path), text, steps=steps)


@lru_cache(maxsize=256)
def template_from_text(name: str, text: str, *, steps: bool = False) -> Template:
    with Located(name):
        return Template(name, TemplateFile.read(parse_toml(text)), text, steps=steps)
