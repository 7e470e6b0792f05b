"""Reading a class list."""

from __future__ import annotations

import logging
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from qgen.errors import InputError, Located, counted
from qgen.exchange.doubtful_ids import counts_rows, doubtful_id_columns, holds_numbers
from qgen.exchange.headings import hints_at_id, is_student_number, plain_heading
from qgen.exchange.ids import ROUNDED_ID, SPREADSHEET_ERROR, bare_id
from qgen.exchange.people import People, people_in
from qgen.exchange.register import Register as Register
from qgen.exchange.register import Student as Student
from qgen.exchange.register import name_key
from qgen.exchange.roles import ROLE_HEADINGS, VAGUE_ROLE_HEADINGS, Role, is_pretend_name, role_of
from qgen.exchange.systems import System
from qgen.exchange.tables import NO_OPTIONS, Row, StudentTable, TableOptions, read_table

log = logging.getLogger("qgen")

_FORMS = (System.GOOGLE_FORMS, System.MICROSOFT_FORMS)
_FOOTER = re.compile(r"(?i)(?:grand )?(?:total|count|average)(?: students)?:?")
_NO_EMAIL = "anonymous"
"""What Microsoft Forms writes for someone who did not sign in."""
_MOST_NAMED = 10


def numbered(count: int) -> list[Student]:
    return [Student(f"S{number:03}", "") for number in range(1, count + 1)]


def read_roster(path: Path, options: TableOptions = NO_OPTIONS) -> list[Student]:
    with Located(path):
        table = read_table(path, options, fits=lambda each: _has_ids(each, options))
        people = _without_staff(path, table, people_in(table, options))
        if not people.rows:
            raise InputError("it lists no students. Add a row for each under the headings.")
        people = _with_every_id(path, table, people, options)
        has_a_row_a_question = people.system and table.columns("qtext", "questionid")
        seen: dict[str, tuple[int, Student]] = {}
        for row in people.rows:
            with Located(f"line {row.line}"):
                student = _student(table, people, row)
                line, first = seen.setdefault(student.id.casefold(), (row.line, student))
                if line == row.line or (has_a_row_a_question and student == first):
                    continue
                if people.system not in _FORMS or name_key(first.name) != name_key(student.name):
                    raise InputError(
                        f"duplicate student '{student.id}', who is also on line {line}. "
                        "Remove one row, or correct its id."
                    )
                log.warning(f"{path}: line {row.line} repeats line {line}, and was left out.")
    return _without_shared_aliases([student for _, student in seen.values()])


def with_issued_ids(roster: Sequence[Student], issued: Sequence[Student]) -> list[Student]:
    """Someone who has a paper under another of their ids keeps it, and gets no second paper."""
    listed, has_paper = {each.id for each in roster}, {each.id for each in issued}
    unlisted = {bare_id(each.id): each for each in issued if each.id not in listed}
    students, kept = [], []
    for student in roster:
        ids = (student.id, *student.aliases)
        before = next((unlisted[each] for each in ids if each in unlisted), None)
        if student.id in has_paper or not before or name_key(before.name) != name_key(student.name):
            students.append(student)
            continue
        students.append(Student(before.id, student.name, tuple(x for x in ids if x != before.id)))
        kept.append(f"{before.id} for {student.id}")
    if kept:
        log.warning(
            f"The ids under which papers were issued are kept for {counted(len(kept), 'student')}, "
            f"such as {kept[0]}. --reissue gives them new papers under the new ids."
        )
    return students


def _has_ids(table: StudentTable, options: TableOptions) -> bool:
    people = people_in(table, options)
    return bool(people.ids) or (bool(people.names) and bool(doubtful_id_columns(table, people)))


def _without_staff(path: Path, table: StudentTable, people: People) -> People:
    """Where there is doubt the row stays, since a spare paper does less harm than a missing one."""
    column = _role_column(table, people)
    roles = ["" if column is None else row.cells[column] for row in people.rows]
    # Where nobody is a student, they may be roles of another kind, such as those in a team.
    has_students = "" in roles or Role.STUDENT in map(role_of, roles)
    rows, left_out, doubtful = [], {}, {}
    for row, role in zip(people.rows, roles, strict=True):
        ids, name = [row.cells[each] for each in people.ids], people.name(row)
        who = name or next(filter(None, ids), "someone")
        kind, is_pretend = role_of(role), is_pretend_name(name)
        if row is people.rows[-1] and _FOOTER.fullmatch(ids[0] if ids else row.cells[0]):
            log.warning(f"{path}: line {row.line} looks like a total, and was left out.")
        elif kind is Role.STAFF and has_students:
            left_out[row.line] = f"{who} ({role})"
        elif is_pretend and (people.system is System.BRIGHTSPACE or not any(ids[:1])):
            left_out[row.line] = who
        else:
            rows.append(row)
            if is_pretend:
                doubtful[row.line] = who
            elif kind is Role.STAFF or (role and has_students and kind is Role.UNCLEAR):
                doubtful[row.line] = f"{who} ({role})"
    if left_out:
        log.warning(f"{path}: left out as staff or test accounts: {_named(left_out)}.")
    if doubtful:
        log.warning(
            f"{path}: these were given papers, but may not be students: {_named(doubtful)}. "
            "Remove the row of any who is not."
        )
    return replace(people, rows=rows)


def _role_column(table: StudentTable, people: People) -> int | None:
    if (place := table.column(*ROLE_HEADINGS)) is not None:
        return place
    for place in table.columns(*VAGUE_ROLE_HEADINGS):
        if any(plain_heading(row.cells[place]) in ("student", "learner") for row in people.rows):
            return place
    return None


def _named(lines: dict[int, str]) -> str:
    names = [f"{who} on line {line}" for line, who in lines.items()]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED:] = [f"and {len(names) - _MOST_NAMED} more"]
    return "; ".join(names)


def _with_every_id(
    path: Path, table: StudentTable, people: People, options: TableOptions
) -> People:
    """With the columns of ids whose headings are unusual, and the one that names papers first."""
    headings, doubtful = table.headings, doubtful_id_columns(table, people)
    ids = [*people.ids, *doubtful]
    if options.id_column:
        return replace(people, ids=ids)
    # A column that only the staff filled in is empty by now.
    ids.sort(key=lambda place: not any(row.cells[place] for row in people.rows))
    if not people.ids and not (doubtful and hints_at_id(headings[doubtful[0]])):
        cure = "Add a column of ids, or give the heading of one with --id-column."
        if doubtful:
            heading = headings[doubtful[0]]
            cure = f"If the ids are under '{heading}', add --id-column '{heading}'."
        raise InputError(f"no column is headed 'student'. {cure}")
    numbers = [c for c in doubtful if hints_at_id(headings[c]) and holds_numbers(people, c)]
    is_bare = plain_heading(headings[ids[0]]) == "id"
    if numbers and not (is_bare or is_student_number(headings[ids[0]]) or people.system):
        ids.sort(key=lambda place: place != numbers[0])
    first = headings[ids[0]]
    if ids[0] in doubtful:
        log.warning(
            f"{path}: the ids were taken from the column '{first}'. If that is wrong, name the "
            "right one with --id-column."
        )
    elif ids[1:] and (doubt := _doubt_about(first, [row.cells[ids[0]] for row in people.rows])):
        log.warning(
            f"{path}: the ids were taken from the column '{first}', which {doubt}. "
            f"To use another, add --id-column '{headings[ids[1]]}'."
        )
    return replace(people, ids=ids)


def _doubt_about(heading: str, cells: Sequence[str]) -> str:
    if plain_heading(heading) == "id" and counts_rows(cells):
        return "may only count the rows"
    if all(" " in cell and not re.search(r"[\d@]", cell) for cell in cells):
        return "seems to hold names"
    return ""


def _student(table: StudentTable, people: People, row: Row) -> Student:
    if table.overruns(row):
        raise InputError("it has more cells than headings. Put quotes round a name with a comma.")
    student, *others = (bare_id(row.cells[each]) for each in people.ids)
    if not any(map(str.isalnum, student)):
        spare = [table.headings[c] for c, cell in zip(people.ids[1:], others, strict=True) if cell]
        instead = f" To use another column, add --id-column '{spare[0]}'." if spare else ""
        raise InputError(
            f"there is no id under '{table.headings[people.ids[0]]}'. "
            f"Add one, or remove the row.{instead}"
        )
    if ROUNDED_ID.fullmatch(student):
        raise InputError(f"a spreadsheet has rounded the id to {student}. Save the ids as text.")
    if SPREADSHEET_ERROR.fullmatch(student):
        raise InputError(f"the id is a spreadsheet's error, {student}. Correct that cell.")
    aliases = (each for each in dict.fromkeys(others) if each != student and _is_an_id(each))
    return Student(student, people.name(row), tuple(aliases))


def _is_an_id(cell: str) -> bool:
    is_spoilt = ROUNDED_ID.fullmatch(cell) or SPREADSHEET_ERROR.fullmatch(cell)
    return any(map(str.isalnum, cell)) and cell != _NO_EMAIL and not is_spoilt


def _without_shared_aliases(students: list[Student]) -> list[Student]:
    uses = Counter(alias.casefold() for each in students for alias in each.aliases)
    return [
        each._replace(aliases=tuple(a for a in each.aliases if uses[a.casefold()] == 1))
        for each in students
    ]
