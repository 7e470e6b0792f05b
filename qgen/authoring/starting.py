"""`qgen new`: a template to start from, and the JSON Schema that editors complete it by."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from qgen.errors import InputError, unknown
from qgen.files import read_source, shipped, write_whole
from qgen.questions.schema import TemplateFile
from qgen.questions.template import built_in_names

SCHEMA_FILE = "qgen.schema.json"
_DEFAULT_NAME = "my-template"


class _ForToml(GenerateJsonSchema):
    """TOML has no null, and a key's title would only repeat the key."""

    def nullable_schema(self, schema: Any) -> Any:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: Any) -> Any:
        inner = self.generate_inner(schema["schema"])
        return inner if schema.get("default") is None else super().default_schema(schema)

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def schema_text() -> str:
    schema = TemplateFile.model_json_schema(schema_generator=_ForToml)
    heading = {"$schema": _ForToml.schema_dialect, "title": "A qgen structure or template"}
    return json.dumps(heading | schema | heading, indent=2, ensure_ascii=False) + "\n"


def start_template(name: str | None, source: str | None) -> Path:
    """A bare built-in name means a copy of that template. Nothing is ever overwritten."""
    if source is None and name in built_in_names():
        source = name
    if source is not None and source not in built_in_names():
        raise unknown("built-in template", source, built_in_names())
    path = Path(name or source or _DEFAULT_NAME)
    if path.is_dir():
        path /= source or _DEFAULT_NAME
    if path.suffix.lower() != ".toml":
        path = path.with_name(f"{path.name}.toml")
    if path.exists():
        raise InputError(f"{path}: this exists already, and was left as it is. Give another name.")
    origin = shipped("problems") / f"{source}.toml" if source else shipped("starter.toml")
    write_whole(path, f"#:schema ./{SCHEMA_FILE}\n{read_source(origin)}")
    write_whole(path.with_name(SCHEMA_FILE), schema_text())
    return path


def start_layouts(folder: Path) -> list[Path]:
    from qgen.document.layouts import LAYOUT_FILES

    paths = [folder / name for name in LAYOUT_FILES.values()]
    refuse_to_overwrite(paths)
    for path in paths:
        write_whole(path, (shipped("layouts") / path.name).read_text(encoding="utf-8"))
    return paths


def refuse_to_overwrite(paths: Sequence[Path]) -> None:
    if taken := [path for path in paths if path.exists()]:
        raise InputError(f"{taken[0]} exists already. Name another folder.")
