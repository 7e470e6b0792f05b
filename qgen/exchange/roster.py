"""Class lists, and finding a student in one."""

from __future__ import annotations

import logging
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from qgen.errors import InputError, Located
from qgen.exchange.people import ROUNDED_ID, People, people_in
from qgen.exchange.systems import System
from qgen.exchange.tables import NO_OPTIONS, Row, StudentTable, TableOptions, read_table

log = logging.getLogger("qgen")

_FORMS = (System.GOOGLE_FORMS, System.MICROSOFT_FORMS)
_FOOTER = re.compile(r"(?i)(?:grand )?(?:total|count|average)(?: students)?:?")
_NO_EMAIL = "anonymous"
"""What Microsoft Forms writes for someone who did not sign in."""


class Student(NamedTuple):
    id: str
    name: str
    aliases: tuple[str, ...] = ()
    """Other ids that the class list gives, such as an email address."""


def numbered(count: int) -> list[Student]:
    return [Student(f"S{number:03}", "") for number in range(1, count + 1)]


class Register:
    """Finds students by any of their ids, even one that has lost its case or its leading zeros."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._ids: set[str] = set()
        self._aliases: dict[str, list[str]] = defaultdict(list)
        self._loose_ids: dict[str, list[str]] = defaultdict(list)
        self._loose_aliases: dict[str, list[str]] = defaultdict(list)
        self._names: dict[str, list[str]] = defaultdict(list)
        for student in sorted(students):
            self._ids.add(student.id)
            self._loose_ids[_loosely(student.id)].append(student.id)
            for alias in {each.casefold() for each in student.aliases}:
                self._aliases[alias].append(student.id)
            for alias in set(map(_loosely, student.aliases)):
                self._loose_aliases[alias].append(student.id)
            if name := _name_key(student.name):
                self._names[name].append(student.id)

    def matches(self, written: str) -> list[str]:
        """The ids of the students whom this could mean."""
        if written in self._ids:
            return [written]
        loose = _loosely(written)
        found = {*self._loose_ids.get(loose, ()), *self.with_alias(written)}
        mailbox, at, _ = loose.partition("@")
        return sorted(
            found or self._loose_aliases.get(loose) or (at and self._loose_ids.get(mailbox)) or ()
        )

    def with_alias(self, written: str) -> list[str]:
        return self._aliases.get(written.casefold(), [])

    def with_name(self, name: str) -> list[str]:
        return self._names.get(_name_key(name), [])


def _loosely(written: str) -> str:
    text = " ".join(unicodedata.normalize("NFKC", written).casefold().split())
    if not text.isascii():
        text = "".join(each for each in text if unicodedata.category(each) != "Cf")
    if re.fullmatch(r"[0-9]{1,3}(?:[ ,.'][0-9]{3})+", text) and not text.endswith(".000"):
        text = re.sub(r"\D", "", text)
    digits = re.fullmatch(r"([0-9]+)(?:[.,]0+)?", text)
    return digits[1].lstrip("0") or "0" if digits else text


def _name_key(name: str) -> str:
    """The same for `O'Neil, Zoë` as for `zoe o’neil`."""
    letters = re.sub(r"[\u0300-\u036f'’]", "", unicodedata.normalize("NFKD", name).casefold())
    return " ".join(sorted(re.sub(r"[-,.]", " ", letters).split()))


def read_roster(path: Path, options: TableOptions = NO_OPTIONS) -> list[Student]:
    with Located(path):
        table = read_table(path, options, fits=lambda each: people_in(each, options).ids)
        people = people_in(table, options)
        if not people.ids:
            raise InputError(
                "no column is headed 'student'. Add a column of ids, or give the heading of one "
                "with --id-column."
            )
        seen: dict[str, tuple[int, Student]] = {}
        for row in people.rows:
            if row is people.rows[-1] and _FOOTER.fullmatch(row.cells[people.ids[0]]):
                log.warning(f"{path}: line {row.line} looks like a total, and was left out.")
                continue
            with Located(f"line {row.line}"):
                student = _student(table, people, row)
                line, first = seen.setdefault(student.id.casefold(), (row.line, student))
                if line == row.line:
                    continue
                if people.system not in _FORMS or _name_key(first.name) != _name_key(student.name):
                    raise InputError(
                        f"duplicate student '{student.id}', who is also on line {line}. "
                        "Remove one row, or correct its id."
                    )
                log.warning(f"{path}: line {row.line} repeats line {line}, and was left out.")
        if not seen:
            raise InputError("it lists no students. Add a row for each under the headings.")
    return _without_shared_aliases([student for _, student in seen.values()])


def _student(table: StudentTable, people: People, row: Row) -> Student:
    if table.overruns(row):
        raise InputError("it has more cells than headings. Put quotes round a name with a comma.")
    student, *others = (" ".join(row.cells[each].split()) for each in people.ids)
    if not any(map(str.isalnum, student)):
        spare = [table.headings[c] for c, cell in zip(people.ids[1:], others, strict=True) if cell]
        instead = f" To use another column, add --id-column '{spare[0]}'." if spare else ""
        raise InputError(
            f"there is no id under '{table.headings[people.ids[0]]}'. "
            f"Add one, or remove the row.{instead}"
        )
    if ROUNDED_ID.fullmatch(student):
        raise InputError(f"a spreadsheet has rounded the id to {student}. Save the ids as text.")
    if student.startswith("#") and student.split()[0].endswith(("!", "?", "N/A")):
        raise InputError(f"the id is a spreadsheet's error, {student}. Correct that cell.")
    aliases = (
        each
        for each in dict.fromkeys(others)
        if any(map(str.isalnum, each)) and each not in (student, _NO_EMAIL)
    )
    return Student(student, people.name(row), tuple(aliases))


def _without_shared_aliases(students: list[Student]) -> list[Student]:
    uses = Counter(alias.casefold() for each in students for alias in each.aliases)
    return [
        each._replace(aliases=tuple(a for a in each.aliases if uses[a.casefold()] == 1))
        for each in students
    ]
