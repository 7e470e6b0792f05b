"""The commands. Each imports what it needs only when it runs, so that `--help` is quick."""

import gc
import sys
from typing import Annotated

import typer

from qgen.cli import authoring, building, exporting, marking, practice, site, solving
from qgen.cli.terminal import say, set_up_streams
from qgen.errors import InputError

app = typer.Typer(
    help="Generate, solve and mark exam questions in structural analysis.",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 100},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"qgen {version('qgen')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


for commands in (building, marking, exporting, solving, authoring, practice, site):
    app.add_typer(commands.app)


def main() -> None:
    # At the usual 700, collecting takes a fifth of the time of marking a large class.
    gc.set_threshold(20_000)
    set_up_streams()
    try:
        app(prog_name="qgen")
    except InputError as error:
        say(f"Error: {error}")
        sys.exit(1)
