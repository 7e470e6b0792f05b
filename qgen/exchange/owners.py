"""Whose each row is, from all the ids and the name on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

from qgen.errors import listed
from qgen.exchange.headings import (
    hints_at_id,
    is_about_something_else,
    is_familiar,
    is_student_number,
    plain_heading,
)
from qgen.exchange.ids import ROUNDED_ID, bare_id
from qgen.exchange.people import people_in
from qgen.exchange.roster import Register, Student
from qgen.exchange.systems import System, bookkeeping_columns
from qgen.exchange.tables import Row, StudentTable, TableOptions

_SHORTEST_TELLING_ID = 4
"""A shorter one could equal an answer or a mark by chance."""


class Owner(NamedTuple):
    """The student whose row it is, if there is one, and the id as the row has it."""

    student: str | None
    written: str
    remark: str = ""
    """Why there is no student, or what a person should check about the match."""
    doubtful: bool = False
    """The row has another student's name."""


class _IdColumn(NamedTuple):
    """A column of ids, and how well it agrees with the class list."""

    place: int
    is_number: bool
    is_bare: bool
    """Headed just `ID`, so perhaps a system's own number, or a count of the rows."""
    size: int
    """Its distinct cells. The next three count among them."""
    known: int
    exact: int
    aliases: int

    @property
    def holds_aliases(self) -> bool:
        return self.aliases > self.exact


class Owners:
    """Matches the rows of one table to the students of a class."""

    def __init__(
        self, table: StudentTable, students: Sequence[Student], options: TableOptions
    ) -> None:
        self._register, self._ids = Register(students), {each.id for each in students}
        self.people = people_in(table, options)
        places = self.people.ids[:1] if options.id_column else self.people.ids
        columns = [self._surveyed(place, table.headings[place]) for place in places]
        self.remark = ""
        """What a person should know of the column by which the rows were matched."""
        if not options.id_column and not any(each.known for each in columns):
            columns += self._under_another_heading(table)
        in_canvas = self.people.system is System.CANVAS and not options.id_column
        self._foreign = {each for each in columns if _is_foreign(each, columns, in_canvas)}
        self._columns = sorted(columns, key=lambda each: (each in self._foreign, -each.known))
        self._key = itemgetter(*(*self.people.ids, *self.people.names) or (0,))
        self._owners: dict[object, Owner] = {}

    def _under_another_heading(self, table: StudentTable) -> list[_IdColumn]:
        """The column that plainly holds the class's ids, though its heading is not a usual one."""
        taken = {*self.people.ids, *self.people.names, *bookkeeping_columns(table)}
        found = []
        for place, heading in enumerate(table.headings):
            if place in taken or is_familiar(heading) or is_about_something_else(heading):
                continue
            column = self._surveyed(place, heading)
            if hints_at_id(heading) and not (self.people.ids or self.people.names):
                found.append(column)  # there is nothing else to go by
            elif column.known * 2 > column.size and self._is_telling(place):
                found.append(column)
        if not found:
            return []
        best = max(found, key=lambda each: each.known)
        self.people = replace(self.people, ids=[*self.people.ids, best.place])
        if not hints_at_id(heading := table.headings[best.place]):
            self.remark = f"The rows were matched to students by the ids under '{heading}'."
        return [best]

    def _is_telling(self, place: int) -> bool:
        """Whether a column's ids cannot be there by chance, or be those of other people."""
        for row in self.people.rows:
            cell, named = row.cells[place], self._register.with_name(self.people.name(row))
            if fits := self._register.matches(cell):
                is_short = cell.isdigit() and len(cell) < _SHORTEST_TELLING_ID
                if not set(fits) & set(named) and (named or is_short):
                    return False
        return True

    def _id_in(self, cell: str) -> str:
        """A paper may have been issued to an id with its decoration, which then stays."""
        return cell if cell in self._ids else bare_id(cell)

    def _surveyed(self, place: int, heading: str) -> _IdColumn:
        cells = set(map(self._id_in, {row.cells[place] for row in self.people.rows})) - {""}
        return _IdColumn(
            place,
            is_student_number(heading),
            plain_heading(heading) == "id",
            size=len(cells),
            known=sum(bool(self._register.matches(each)) for each in cells),
            exact=len(cells & self._ids),
            aliases=sum(bool(self._register.with_alias(each)) for each in cells),
        )

    @property
    def column(self) -> int | None:
        """The column that names the most students."""
        return self._columns[0].place if self._columns else None

    def of(self, row: Row) -> Owner:
        if (key := self._key(row.cells)) not in self._owners:
            written = {c: cell for c in self._columns if (cell := self._id_in(row.cells[c.place]))}
            self._owners[key] = self._owner(written, self.people.name(row))
        return self._owners[key]

    def _owner(self, written: dict[_IdColumn, str], name: str) -> Owner:
        found = {c: fits for c, cell in written.items() if (fits := self._matches(c, cell))}
        # An unknown email address says nothing if the class list has none.
        strange = [
            cell
            for c, cell in written.items()
            if c not in found and c not in self._foreign and (c.known or c.is_number or c.is_bare)
        ]
        if not found:
            return self._by_name(name, strange, next(iter(strange or written.values()), name))
        column = next(iter(found))
        cell, agreed = written[column], sorted(set(found[column]).intersection(*found.values()))
        if not agreed:
            claims = listed(f"'{written[c]}' is {' or '.join(fits)}" for c, fits in found.items())
            remark = f"The ids name different students ({claims}) and no --id-column settles it"
            return Owner(None, cell, remark)
        if len(agreed) > 1:
            return Owner(None, cell, f"The id fits {listed(agreed)}")
        (student,) = agreed
        if (named := self._register.with_name(name)) and student not in named:
            remark = f"The id is this student's, but the name '{name}' is that of {listed(named)}."
            return Owner(student, cell, f"{remark} The id was followed.", doubtful=True)
        if cell == student:
            return Owner(student, cell)
        if mistyped := [text for c, text in written.items() if c.is_number and text in strange]:
            remark = f"No student has the id '{mistyped[0]}', so the row was matched by '{cell}'."
            return Owner(student, cell, remark)
        if self._register.with_alias(cell) and (column.holds_aliases or not cell.isdigit()):
            return Owner(student, cell)
        return Owner(student, cell, f"The id is written '{cell}', and was matched to this student.")

    def _matches(self, column: _IdColumn, cell: str) -> list[str]:
        aliased = self._register.with_alias(cell)
        if column.holds_aliases and aliased:
            return aliased
        return [] if column in self._foreign else self._register.matches(cell)

    def _by_name(self, name: str, strange: list[str], shown: str) -> Owner:
        if len(strange) == 1 and not name and self._register.with_name(shown):
            name, strange = shown, []
        named = self._register.with_name(name)
        if ROUNDED_ID.fullmatch(shown):
            return Owner(None, shown, "Unknown student: a spreadsheet has rounded the id")
        if not shown:
            return Owner(None, "", "The row has no id")
        if strange or not named:
            hint = f" (the name is that of {listed(named)})" if named else ""
            return Owner(None, shown, f"Unknown student: no paper was issued to this id{hint}")
        if len(named) > 1:
            return Owner(None, name, f"The name fits {listed(named)}")
        return Owner(named[0], name, f"Matched to this student by the name '{name}' alone.")


def _is_foreign(column: _IdColumn, columns: Sequence[_IdColumn], in_canvas: bool) -> bool:
    """Whether it has numbers of another series, which equal a student's own only by chance."""
    rivals = [each for each in columns if each != column and each.known]
    if column.is_bare and in_canvas:
        return bool(rivals) or column.exact * 2 <= column.size
    if column.is_bare and any(each.is_number and each.known >= column.known for each in rivals):
        return True
    outdone = any(each.known > column.known for each in rivals)
    return outdone and column.known > 0 and column.known * 2 < column.size
