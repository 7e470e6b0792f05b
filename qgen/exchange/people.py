"""The columns of a table that say whose each row is."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from qgen.errors import InputError
from qgen.exchange.headings import (
    FIRST_NAME_HEADINGS,
    LAST_NAME_HEADINGS,
    NAME_HEADINGS,
    hints_at_id,
    id_rank,
    is_about_students,
    is_familiar,
    plain_heading,
)
from qgen.exchange.ids import ROUNDED_ID as ROUNDED_ID
from qgen.exchange.ids import is_id_number
from qgen.exchange.systems import System, student_rows, system_of
from qgen.exchange.tables import Row, StudentTable, TableOptions


@dataclass(frozen=True)
class People:
    """The rows of a table that are people's, and the columns of their ids and names."""

    system: System | None
    rows: Sequence[Row]
    ids: Sequence[int]
    """Columns, best first."""
    names: Sequence[int]

    def name(self, row: Row) -> str:
        return " ".join(" ".join(row.cells[each] for each in self.names).split())


def people_in(table: StudentTable, options: TableOptions) -> People:
    system, rows = system_of(table), student_rows(table)
    ranks = {
        c: rank for c, each in enumerate(table.headings) if (rank := id_rank(each)) is not None
    }
    ids = sorted(ranks, key=ranks.__getitem__)
    own_numbers = table.columns("id")
    if system is System.MICROSOFT_FORMS:
        ids = [each for each in ids if each not in own_numbers[:1]]
    if system is System.CANVAS:
        ids.sort(key=lambda each: each in own_numbers)
    named = [each for each in table.columns("student") if system is System.CANVAS]
    if len(ids) > 1 or any(_has_numbers(table, rows, c) for c in range(len(table.headings))):
        named += [each for each in table.columns("student") if _has_names(rows, each)]
    ids = [each for each in ids if each not in named]
    if options.id_column:
        chosen = table.columns(plain_heading(options.id_column))[0]
        ids = [chosen, *(each for each in ids if each != chosen)]
    ids.sort(key=lambda each: not options.id_column and not any(row.cells[each] for row in rows))
    _refuse_second_table(table, rows, ids)
    return People(system, rows, ids, _name_columns(table, rows, ids))


def _has_numbers(table: StudentTable, rows: Sequence[Row], column: int) -> bool:
    """Whether a column with an unusual heading seems to hold student numbers."""
    cells = (row.cells[column] for row in rows)
    return hints_at_id(table.headings[column]) and all(map(is_id_number, cells))


def _has_names(rows: Sequence[Row], column: int) -> bool:
    cells = [row.cells[column] for row in rows]
    return any(" " in cell for cell in cells) and not re.search(r"[\d@]", "".join(cells))


def _name_columns(table: StudentTable, rows: Sequence[Row], ids: Sequence[int]) -> list[int]:
    def first_filled(headings: Sequence[str]) -> list[int]:
        columns = (each for each in table.columns(*headings) if each not in ids[:1])
        return [each for each in columns if any(row.cells[each] for row in rows)][:1]

    whole, first, last = map(first_filled, (NAME_HEADINGS, FIRST_NAME_HEADINGS, LAST_NAME_HEADINGS))
    if whole and whole == table.columns("name") and bool(first) != bool(last):
        halves = first + whole if first else whole + last
        if not all(row.cells[(first + last)[0]] in row.cells[whole[0]] for row in rows):
            return halves  # as in "Name, Surname" and "Vorname, Name"
    return whole or first + last


def _refuse_second_table(table: StudentTable, rows: Sequence[Row], ids: Sequence[int]) -> None:
    """Its cells would be read under the first table's headings."""
    plain = [plain_heading(each) for each in table.headings]
    if not ids:
        return
    suspects = set(filter(is_familiar, {row.cells[ids[0]] for row in rows}))
    for row in rows:
        if row.cells[ids[0]] in suspects and any(map(is_about_students, row.cells)):
            pairs = zip_longest(row.cells, plain, fillvalue="")
            if any(is_familiar(cell) and plain_heading(cell) != above for cell, above in pairs):
                raise InputError(
                    f"line {row.line} starts another table, with different headings. "
                    "Put all the rows under one row of headings."
                )
