"""`answers.csv`: blank at first, and never emptied once someone has typed in it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from qgen.errors import InputError
from qgen.exam.folder import set_aside
from qgen.exam.record import Record
from qgen.exchange.answers import Register, item_columns
from qgen.exchange.tables import StudentTable, as_text, csv_bytes, read_table
from qgen.files import write_whole


def write_answer_sheet(folder: Path, record: Record) -> None:
    path, labels = folder / "answers.csv", record.labels
    students = [paper.student for paper in record.papers]
    blank = StudentTable(["student"], [])
    try:
        table = read_table(path) if path.exists() else blank
        typed_in = any(sum(map(bool, row.cells)) > 1 for row in table.rows)
        rows = _extended(table if typed_in else blank, students, labels)
    except InputError:
        typed_in, rows = True, _extended(blank, students, labels)
    if rows is not None:
        if typed_in:
            set_aside(folder, [path], copying=True)
        write_whole(path, csv_bytes([_kept(cell) for cell in cells] for cells in rows))


def _extended(
    table: StudentTable, students: Sequence[str], labels: Sequence[str]
) -> list[list[str]] | None:
    """The table with a row for every student and a column for every item, or None if it has."""
    register, present = Register(students), item_columns(table, labels)
    column = register.id_column(table)
    listed = {each for row in table.rows for each in register.matches(row.cells[column])}
    added = [label for label in labels if label not in present]
    late = [each for each in students if each not in listed]
    if not (added or late):
        return None
    width = len(table.headings)
    return [
        [*table.headings, *added],
        *([*row.cells[:width], *[""] * len(added), *row.cells[width:]] for row in table.rows),
        *([each if n == column else "" for n in range(width + len(added))] for each in late),
    ]


def _kept(cell: str) -> str:
    return cell if re.fullmatch(r"-[0-9.,]+", cell) else as_text(cell)
