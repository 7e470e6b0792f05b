"""`qgen practice`."""

from typing import Annotated

import typer

from qgen.cli.options import template_names

app = typer.Typer()


@app.command()
def practice(
    source: Annotated[
        str | None,
        typer.Argument(
            metavar="[FILE|NAME]", help="Default: one is suggested.", autocompletion=template_names
        ),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="Which variant. Default: a fresh one.")
    ] = None,
) -> None:
    """Practise in the terminal, with hints and marking as you go."""
    from qgen.cli.tutor import practise

    practise(source, seed)
