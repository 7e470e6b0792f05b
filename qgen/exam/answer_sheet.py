"""`answers.csv`: blank at first, and never emptied once someone has typed in it."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from qgen.errors import InputError
from qgen.exam.folder import set_aside
from qgen.exam.record import Record
from qgen.exchange.answers import layout_of
from qgen.exchange.layouts import item_columns
from qgen.exchange.owners import Owners
from qgen.exchange.roster import Student
from qgen.exchange.systems import system_of
from qgen.exchange.tables import (
    NO_OPTIONS,
    StudentTable,
    as_text_or_number,
    csv_bytes,
    read_table,
)
from qgen.files import write_whole


def write_answer_sheet(folder: Path, record: Record) -> None:
    path, labels = folder / "answers.csv", record.labels
    students = [Student(each.student, each.name, tuple(each.aliases)) for each in record.papers]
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
        write_whole(path, csv_bytes([*map(as_text_or_number, cells)] for cells in rows))


def _extended(
    table: StudentTable, students: Sequence[Student], labels: Sequence[str]
) -> list[list[str]] | None:
    """The table with a row for every student and a column for every item, or None if it has."""
    owners, present = Owners(table, students, NO_OPTIONS), item_columns(table, labels)
    column, layout = owners.column, layout_of(table, labels, lambda student: labels)
    if column is None or system_of(table) or (layout and not present):
        return None  # the lecturer has put a table of another shape in its place
    listed = {owners.of(row).student for row in table.rows}
    added = [label for label in labels if label not in present]
    late = [each.id for each in students if each.id not in listed]
    if not (added or late):
        return None
    width = len(table.headings)
    return [
        [*table.headings, *added],
        *([*row.cells[:width], *[""] * len(added), *row.cells[width:]] for row in table.rows),
        *([each if n == column else "" for n in range(width + len(added))] for each in late),
    ]
