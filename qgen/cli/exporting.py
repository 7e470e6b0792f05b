"""`qgen export`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from qgen.cli.options import BuiltFolder
from qgen.cli.terminal import progress_bars
from qgen.errors import counted

app = typer.Typer()


class SystemName(StrEnum):
    moodle = "moodle"
    canvas = "canvas"
    qti21 = "qti21"


@app.command()
def export(
    folder: BuiltFolder,
    to: Annotated[SystemName, typer.Option(help="The system, or format.", case_sensitive=False)],
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="Ending in .xml for Moodle, and otherwise .zip.")
    ],
    variants: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Only the first N of each question. Default: all."),
    ] = None,
) -> None:
    """Write a question bank for Moodle, Canvas or QTI 2.1."""
    from qgen.exam.exporting.command import export_bank
    from qgen.exam.workers import Workers, usable_cores

    with progress_bars() as progress:
        done = export_bank(folder, to.value, out, Workers(usable_cores(), progress), most=variants)
    contents = f"{counted(done.variants, 'variant')} of {counted(done.questions, 'question')}"
    print(f"{contents} for {done.system}: {out}")
    for limit in done.limits:
        print(f"- {limit}")
