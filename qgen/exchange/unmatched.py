"""Why almost no row of a table belongs to a student of the class."""

from __future__ import annotations

import re
from collections.abc import Sequence

from qgen.exchange.ids import ROUNDED_ID, bare_id, is_email
from qgen.exchange.owners import Owners
from qgen.exchange.roster import Register, Student, numbered
from qgen.exchange.tables import Row, StudentTable

_ALMOST_NONE = 0.25
_ADD_THEM = (
    "add the file's ids to the class list, in a column headed 'Other ID', and build again. No "
    "paper will change."
)


def why_few_match(
    table: StudentTable, owners: Owners, students: Sequence[Student], *, takes_id_column: bool
) -> str:
    """Empty unless almost none does. `takes_id_column` says whether that option reaches it."""
    matched, strangers = set(), {}
    for row in owners.people.rows:
        owner = owners.of(row)
        if owner.student:
            matched.add(owner.student)
        else:
            strangers[owner.written or str(row.line)] = row
    count = len(matched) + len(strangers)
    # A small class may well be marked from the download of a whole year.
    if not strangers or len(matched) > _ALMOST_NONE * min(count, len(students)):
        return ""
    opening = f"Only {len(matched)} of the {count} people in the file matched the class."
    if not matched:
        opening = "Nobody in the file matched the class."
    rows = list(strangers.values())
    cause = takes_id_column and _better_column(table, owners, students, rows)
    return f"{opening} {cause or _cause(table, owners, students, rows)}"


def _better_column(
    table: StudentTable, owners: Owners, students: Sequence[Student], rows: Sequence[Row]
) -> str:
    register = Register(students)
    for place, heading in enumerate(table.headings):
        known = {cell for row in rows if register.matches(cell := row.cells[place])}
        if heading and place != owners.column and len(known) * 2 > len(rows):
            return (
                f"The column '{heading}' has ids of this class, such as '{min(known)}'. If they "
                f"say whose each row is, add --id-column '{heading}'."
            )
    return ""


def _cause(
    table: StudentTable, owners: Owners, students: Sequence[Student], rows: Sequence[Row]
) -> str:
    def most(count: int) -> bool:
        return count * 2 > len(rows)

    register = Register(students)
    if list(students) == numbered(len(students)):
        return (
            f"The papers were built with --count, so their ids are {students[0].id} and so on. "
            "Give each row the id on that student's paper."
        )
    written = [owners.of(row).written for row in rows]
    if owners.column is None or not any(row.cells[owners.column] for row in rows):
        return f"The rows have no ids. Add a column headed 'student', of ids like {students[0].id}."
    if most(len(rounded := [each for each in written if ROUNDED_ID.fullmatch(each)])):
        return (
            f"A spreadsheet has rounded the ids, as in {rounded[0]}. Download the file again, and "
            "do not save it from a spreadsheet."
        )
    by_core = {_core(each): each for x in students for each in (*x.aliases, x.id) if _core(each)}
    if most(len(alike := [each for each in written if _core(each) in by_core])):
        return (
            f"The file has '{alike[0]}' where the class list has '{by_core[_core(alike[0])]}'. "
            f"If these are the same people, {_ADD_THEM}"
        )
    sample = next(filter(None, written), "")
    shown = (
        f"The ids under '{table.headings[owners.column]}' are such as '{sample}', and those of "
        f"the class list such as '{students[0].id}'."
    )
    if most(sum(bool(register.with_name(owners.people.name(row))) for row in rows)):
        return f"{shown} The names do match, so the ids are of another kind: {_ADD_THEM}"
    if is_email(sample) and not any(
        is_email(each) for x in students for each in (x.id, *x.aliases)
    ):
        return f"{shown} The class list has no email addresses, so {_ADD_THEM}"
    return f"{shown} Check that the file is this class's. If it is, {_ADD_THEM}"


def _core(written: str) -> str:
    """What stays the same in `s00101`, `00101/1` and `101`, or in `ada` and `ada@example.edu`."""
    text = bare_id(written).casefold().partition("@")[0]
    digits = max(re.findall(r"[1-9][0-9]{2,}", text), key=len, default="")
    return digits or text
