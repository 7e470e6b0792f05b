"""`qgen init` and `qgen build`."""

from pathlib import Path
from typing import Annotated

import typer

from qgen.cli.options import (
    Encoding,
    EngineName,
    Html,
    IdColumn,
    NoPdf,
    Sheet,
)
from qgen.cli.terminal import progress_bars, say
from qgen.errors import counted

app = typer.Typer()


@app.command()
def init(
    folder: Annotated[
        Path, typer.Argument(metavar="[FOLDER]", help="Default: this one.", show_default=False)
    ] = Path(),
) -> None:
    """Start an exam, with a made-up class list and answers."""
    from qgen.authoring.starter_exam import ANSWERS, CLASS_LIST, EXAM, start_exam

    for path in start_exam(folder):
        print(path)
    say(f"Next{f', in {folder}' * (folder != Path())}:")
    say(f"  qgen build {EXAM} --roster {CLASS_LIST}")
    say(f"  qgen mark output/{Path(EXAM).stem} {ANSWERS}")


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
    """Issue each student's paper and worked solution, and the key."""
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
