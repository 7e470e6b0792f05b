"""`qgen list` and `qgen solve`."""

import json
from typing import Annotated

import typer

from qgen.cli.options import (
    AsJson,
    Layout,
    Seed,
    Settings,
    Source,
    values_set,
)
from qgen.cli.terminal import show_table
from qgen.errors import unknown

app = typer.Typer()


@app.command("list")
def list_templates(
    topic: Annotated[str | None, typer.Option(metavar="TAG", help="Only those so tagged.")] = None,
    as_json: AsJson = False,
) -> None:
    """List the built-in templates."""
    from qgen.questions.template import built_in_names, load_template

    templates = [load_template(name) for name in built_in_names()]
    if topic is not None:
        tags = {t: [*t.file.topics, str(t.file.difficulty)] for t in templates}
        if not (templates := [t for t in templates if topic.casefold() in tags[t]]):
            raise unknown("topic", topic, sorted({tag for each in tags.values() for tag in each}))
    if as_json:
        entries = [
            {"name": t.name, "title": t.file.title, "marks": float(t.marks)}
            | {"topics": t.file.topics, "difficulty": t.file.difficulty}
            | {"layouts": list(t.file.layouts)}
            for t in templates
        ]
        print(json.dumps(entries, indent=2))
    else:
        rows = [
            [
                t.name,
                t.file.title,
                f"{float(t.marks):g}",
                str(t.file.difficulty),
                ", ".join(t.file.topics),
            ]
            for t in templates
        ]
        show_table(["Name", "Title", "Marks", "Difficulty", "Topics"], rows)


@app.command()
def solve(
    source: Source,
    seed: Seed = 0,
    layout: Layout = None,
    settings: Settings = None,
    ask: Annotated[
        list[str] | None, typer.Option(metavar="Q", help='A quantity, such as "dy(B)". Repeatable.')
    ] = None,
    find: Annotated[
        str | None, typer.Option(metavar="NAME", help="A parameter or symbol to design.")
    ] = None,
    such_that: Annotated[
        str | None, typer.Option(metavar="COND", help='Its condition, such as "dy(B) = -5 mm".')
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Solve a structure, or one variant of a template."""
    values = values_set(settings)
    if (find is None) != (such_that is None):
        raise typer.BadParameter("give both or neither", param_hint="--find and --such-that")

    from qgen.cli.report import answers, as_mapping, show
    from qgen.solving import solved

    goal = None if find is None or such_that is None else (find, such_that)
    result = solved(source, seed, values, layout=layout, goal=goal)
    found = answers(result, ask or [])
    if as_json:
        print(json.dumps(as_mapping(result, found), indent=2))
    else:
        show(result, found)
