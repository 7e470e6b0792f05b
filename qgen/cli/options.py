"""The arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Literal

import typer


def template_names(incomplete: str) -> list[str]:
    """For a shell to complete. Where none fits, it offers files."""
    from qgen.questions.template import built_in_names

    names = [name for name in built_in_names() if name.startswith(incomplete)]
    own = (path.name for path in Path().glob("*.toml") if path.name.startswith(incomplete))
    return names and [*sorted(own), *names]


Source = Annotated[
    str,
    typer.Argument(
        metavar="FILE|NAME", help="A file or a built-in template.", autocompletion=template_names
    ),
]
BuiltFolder = Annotated[Path, typer.Argument(metavar="DIR", help="The folder that build made.")]
Seed = Annotated[int, typer.Option(metavar="N", help="Which variant of a template.")]
Layout = Annotated[str | None, typer.Option(metavar="NAME", help="Which layout of a template.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Fix a parameter or symbol. Repeatable."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Html = Annotated[bool, typer.Option("--html", help="Write each document as a web page too.")]
NoPdf = Annotated[bool, typer.Option("--no-pdf", help="Write no PDFs.")]
Encoding = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="The table's code page, such as cp1251, if it is not Unicode."
    ),
]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="Which sheet of a workbook.")]
IdColumn = Annotated[
    str | None, typer.Option(metavar="HEADING", help="Which column holds the students' ids.")
]


class EngineName(StrEnum):
    typst = "typst"
    latex = "latex"

    @property
    def literal(self) -> Literal["typst", "latex"]:
        return "latex" if self is EngineName.latex else "typst"


def values_set(settings: list[str] | None) -> dict[str, str]:
    pairs = [setting.partition("=") for setting in settings or []]
    if not all(name.strip() and value.strip() for name, _, value in pairs):
        raise typer.BadParameter("write it like P=20", param_hint="--set")
    return {name.strip(): value for name, _, value in pairs}
