"""Results on standard output; progress and warnings on standard error."""

from __future__ import annotations

import io
import logging
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from rich import box, progress
from rich.console import Console
from rich.table import Table
from rich.text import Text


class _Warnings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(f"Warning: {record.getMessage()}")


def set_up_streams() -> None:
    logging.getLogger("qgen").handlers = [_Warnings()]
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(message: str) -> None:
    """Control characters from a user's file are kept from the terminal."""
    print(re.sub(r"[\0-\x1f\x7f-\x9f]", " ", message), file=sys.stderr)


def show_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """A column with nothing in it is left out."""
    used = [place for place in range(len(headings)) if any(row[place] for row in rows)]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for place in used:
        table.add_column(headings[place], overflow="fold")
    for row in rows:
        table.add_row(*(Text(row[place]) for place in used))
    Console(width=None if sys.stdout.isatty() else 1000).print(table)


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int, int], None]]:
    bars = progress.Progress(
        progress.TextColumn("{task.description}"),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(elapsed_when_finished=True),
        console=Console(stderr=True),
    )
    tasks: dict[str, progress.TaskID] = {}

    def advance(stage: str, done: int, total: int) -> None:
        if stage not in tasks:
            bars.start()
            tasks[stage] = bars.add_task(stage, total=total)
        bars.update(tasks[stage], completed=done)

    try:
        yield advance
    finally:
        if tasks:
            bars.stop()
