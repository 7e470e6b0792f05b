"""The commands for authors of templates."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from qgen.cli.options import (
    AsJson,
    EngineName,
    Html,
    Layout,
    NoPdf,
    Seed,
    Settings,
    Source,
    template_names,
    values_set,
)
from qgen.cli.terminal import say

app = typer.Typer()

Steps = Annotated[bool, typer.Option("--steps", help="With boxes for the working.")]


@app.command()
def new(
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="[FILE|NAME]",
            help="A file to make, or a name to copy.",
            autocompletion=template_names,
        ),
    ] = None,
    source: Annotated[
        str | None,
        typer.Option(
            "--from",
            metavar="NAME",
            help="A built-in template to copy.",
            autocompletion=template_names,
        ),
    ] = None,
) -> None:
    """Start a commented template, or a copy of a built-in one."""
    from qgen.authoring.starting import start_template

    path = start_template(name, source)
    print(path)
    say("Edit it, then run `qgen preview` and `qgen check` on it.")


@app.command()
def preview(
    source: Source,
    seed: Seed = 0,
    layout: Layout = None,
    settings: Settings = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: output/preview/<its name>.")
    ] = None,
    engine: Annotated[EngineName, typer.Option(help="What makes the PDFs.")] = EngineName.typst,
    no_pdf: NoPdf = False,
    html: Html = False,
    exam: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="An exam whose look and steps to take.", readable=False),
    ] = None,
    steps: Steps = False,
) -> None:
    """Make the paper and worked solution of one variant."""
    values = values_set(settings)

    from qgen.authoring.previewing import preview as write_preview
    from qgen.authoring.previewing import variant_to_preview
    from qgen.exam.exam_file import read_exam
    from qgen.exam.writing import Formats
    from qgen.questions.template import load_template
    from qgen.solving import chosen_template

    own_exam = read_exam(exam) if exam else None
    if own_exam and not steps:
        steps = own_exam.gives_steps(load_template(source))
    variant = variant_to_preview(chosen_template(source, values, layout, steps=steps), seed)
    folder = out or Path("output", "preview", Path(source).stem)
    formats = Formats(None if no_pdf else engine.literal, html)
    for path in write_preview(variant, f"seed {seed}", folder, formats, own_exam):
        print(path)


@app.command()
def layouts(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="Where to put them.")],
) -> None:
    """Copy the page layouts, for editing."""
    from qgen.authoring.starting import start_layouts

    for path in start_layouts(folder):
        print(path)
    say("Edit them, and name the folder as `layouts` under [paper] in the exam file.")


@app.command()
def check(
    source: Source,
    draws: Annotated[int, typer.Option(metavar="N", min=10, help="How many to try.")] = 200,
    seed: Annotated[int, typer.Option(metavar="N", help="Which draws to try.")] = 0,
    strict: Annotated[bool, typer.Option("--strict", help="Count a warning as a fault.")] = False,
    as_json: AsJson = False,
    steps: Steps = False,
) -> None:
    """Try many variants of a template. A fault exits with 1."""
    from dataclasses import asdict

    from qgen.authoring.checking import check as run_check
    from qgen.cli.check_report import show_report
    from qgen.questions.template import load_template

    report = run_check(load_template(source, steps=steps), draws, seed)
    if as_json:
        print(json.dumps(asdict(report), indent=2))
    else:
        show_report(report)
    for kind, messages in (("Warning", report.warnings), ("Fault", report.faults)):
        for message in messages:
            say(f"{kind}: {message}")
    if report.faults or (strict and report.warnings):
        sys.exit(1)


@app.command()
def schema() -> None:
    """Print the JSON Schema of a template, for an editor."""
    from qgen.authoring.starting import schema_text

    print(json.dumps(json.loads(schema_text()), indent=2))
