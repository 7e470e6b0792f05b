"""The commands. Each imports what it needs only when it runs, so that `--help` is quick."""

import gc
import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from qgen.cli import authoring, exporting, marking, practice, site
from qgen.cli.options import (
    AsJson,
    Encoding,
    EngineName,
    Html,
    IdColumn,
    Layout,
    NoPdf,
    Seed,
    Settings,
    Sheet,
    Source,
    values_set,
)
from qgen.cli.terminal import progress_bars, say, set_up_streams, show_table
from qgen.errors import InputError, counted, unknown

app = typer.Typer(
    help="Generate, solve and mark exam questions in structural analysis.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

app.add_typer(authoring.app)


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
        list[str] | None, typer.Option(metavar="Q", help="A quantity, such as 'dy(B)'. Repeatable.")
    ] = None,
    find: Annotated[
        str | None, typer.Option(metavar="NAME", help="A parameter or symbol to design.")
    ] = None,
    such_that: Annotated[
        str | None, typer.Option(metavar="COND", help="Its condition, such as 'dy(B) = -5 mm'.")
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


@app.command()
def build(
    exam: Annotated[Path, typer.Argument(metavar="EXAM", help="The exam file.", readable=False)],
    roster: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The class list, as CSV or a workbook.", readable=False),
    ] = None,
    count: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Numbered papers, with no class list.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: output/<the exam file's name>.")
    ] = None,
    engine: Annotated[
        EngineName | None,
        typer.Option(help="What makes the PDFs. Default: the folder's last, at first typst."),
    ] = None,
    no_pdf: NoPdf = False,
    html: Html = False,
    reissue: Annotated[
        bool, typer.Option("--reissue", help="Allow changes to papers that are already issued.")
    ] = False,
    encoding: Encoding = None,
    sheet: Sheet = None,
    id_column: IdColumn = None,
) -> None:
    """Issue a paper and a worked solution for each student, and the answer key."""
    if (roster is None) == (count is None):
        raise typer.BadParameter("give exactly one of them", param_hint="--roster or --count")

    from qgen.exam.building import build_exam
    from qgen.exam.workers import Workers, usable_cores
    from qgen.exchange.roster import numbered, read_roster
    from qgen.exchange.tables import TableOptions

    students = (
        read_roster(roster, TableOptions(encoding, sheet, id_column))
        if roster
        else numbered(count or 0)
    )
    try:
        with progress_bars() as progress:
            built = build_exam(
                exam,
                students,
                folder=out,
                engine=engine.literal if engine else None,
                pdf=not no_pdf,
                reissue=reissue,
                workers=Workers(usable_cores(), progress),
                html=html,
            )
    except KeyboardInterrupt:
        say("Interrupted. Run the same command again to finish.")
        raise
    print(f"{counted(built.papers, 'paper')} in {built.folder} ({built.changed} new or changed).")


app.add_typer(marking.app)
app.add_typer(exporting.app)
app.add_typer(practice.app)
app.add_typer(site.app)


def main() -> None:
    # At the usual 700, collecting takes a fifth of the time of marking a large class.
    gc.set_threshold(20_000)
    set_up_streams()
    try:
        app(prog_name="qgen")
    except InputError as error:
        say(f"Error: {error}")
        sys.exit(1)
