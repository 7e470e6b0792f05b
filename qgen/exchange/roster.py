"""Class lists."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from qgen.errors import InputError, Located
from qgen.exchange.tables import ID_HEADINGS, Row, StudentTable, read_table

NAME_HEADINGS = ("name", "fullname", "studentname", "student")
FIRST_NAME_HEADINGS = ("firstname", "givenname", "forename")
LAST_NAME_HEADINGS = ("lastname", "surname", "familyname")
_NOT_STUDENTS = {"", "Points Possible", "Student, Test", "Test Student"}
"""The names on the rows, all without a student number, that Canvas adds to a class."""


class Student(NamedTuple):
    id: str
    name: str
    aliases: tuple[str, ...] = ()
    """Other ids that the class list gives, such as an email address."""


def numbered(count: int) -> list[Student]:
    return [Student(f"S{number:03}", "") for number in range(1, count + 1)]


def read_roster(path: Path, encoding: str | None = None) -> list[Student]:
    with Located(path):
        table = read_table(path, encoding)
        columns = _id_and_name_columns(table)
        students: list[Student] = []
        lines: dict[str, int] = {}
        for row in table.rows:
            with Located(f"line {row.line}"):
                if (student := _student(table, row, *columns)) is None:
                    continue
                if (first := lines.setdefault(student.id.casefold(), row.line)) != row.line:
                    raise InputError(
                        f"duplicate student '{student.id}', who is also on line {first}. "
                        "Remove one row, or correct its id."
                    )
            students.append(student)
        if not students:
            raise InputError("it lists no students. Add a row for each under the headings.")
    return students


def _id_and_name_columns(table: StudentTable) -> tuple[int, list[int]]:
    ids = table.columns(*ID_HEADINGS)
    column = next((c for c in ids if any(row.cells[c] for row in table.rows)), ids[0])
    whole = [each for each in table.columns(*NAME_HEADINGS) if each != column]
    halves = table.columns(*FIRST_NAME_HEADINGS)[:1] + table.columns(*LAST_NAME_HEADINGS)[:1]
    return column, whole[:1] or halves


def _student(table: StudentTable, row: Row, column: int, names: list[int]) -> Student | None:
    if table.overruns(row):
        raise InputError("it has more cells than headings. Put quotes round a name with a comma.")
    name = " ".join(" ".join(row.cells[each] for each in names).split())
    student = " ".join(row.cells[column].split())
    if not any(map(str.isalnum, student)):
        if name in _NOT_STUDENTS and table.columns("sisuserid"):
            return None
        raise InputError(
            f"there is no id under '{table.headings[column]}'. Add one, or remove the row."
        )
    if re.fullmatch(r"\d[.,]\d+E\+\d+", student):
        raise InputError(f"a spreadsheet has rounded the id to {student}. Save the ids as text.")
    return Student(student, name)
