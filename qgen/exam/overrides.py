"""`overrides.csv`: the marks that a person gives. Marking reads it, and never rewrites it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from qgen.errors import InputError, Located, listed, unknown
from qgen.exchange.labels import plain_label
from qgen.exchange.queries import Query
from qgen.exchange.roster import Register, Student
from qgen.exchange.tables import (
    Row,
    StudentTable,
    TableOptions,
    as_text,
    csv_bytes,
    plain_heading,
    read_table,
)
from qgen.files import write_whole
from qgen.marking.labels import part_of, question_of
from qgen.results.marked import ADJUSTMENT, OWN_WORK, TOTAL

OVERRIDES = "overrides.csv"
NAMES = (OVERRIDES, "overrides.xlsx", "overrides.ods")
EVERYONE = "*"
_HEADINGS = {
    "student": ("student", "studentid", "studentnumber", "id"),
    "item": ("item", "question", "part"),
    "marks": ("marks", "mark", "score", "points"),
    "answer": ("answer",),
    "reason": ("reason", "comment", "note", "feedback"),
}
_MARKS = re.compile(r"([-+]?) ?([0-9]{1,6}(?:\.[0-9]{0,2})?|\.[0-9]{1,2})")


class Override(NamedTuple):
    marks: Fraction | None
    answer: str
    """To be marked in place of what the student typed."""
    reason: str
    line: int


@dataclass
class Overrides:
    path: Path
    items: dict[str, dict[str, Override]] = field(default_factory=lambda: defaultdict(dict))
    """By student, or `EVERYONE`, and label."""
    adjustments: dict[str, list[Override]] = field(default_factory=lambda: defaultdict(list))
    own_work: set[tuple[str, str]] = field(default_factory=set)
    """Each student and question that keeps its follow-through, though it fits another variant."""
    queries: list[Query] = field(default_factory=list)

    def for_items(self, student: str) -> dict[str, Override]:
        return self.items.get(EVERYONE, {}) | self.items.get(student, {})

    def for_total(self, student: str) -> list[Override]:
        return [*self.adjustments.get(EVERYONE, ()), *self.adjustments.get(student, ())]

    def check_used(self, labels: Collection[str]) -> None:
        """`labels` are all that any paper turned out to have."""
        for label, override in self.items.get(EVERYONE, {}).items():
            if label not in labels:
                with self.at(override):
                    raise InputError(f"no paper has the item {label}.")

    def at(self, override: Override) -> Located:
        return Located(f"{self.path}: line {override.line}")


def read_overrides(
    folder: Path, students: Sequence[Student], labels: Sequence[str], encoding: str | None
) -> Overrides:
    """`labels` include those of any sketch that could be marked."""
    overrides, register = Overrides(folder / OVERRIDES), Register(students)
    by_plain = {plain_heading(label): label for label in (*labels, ADJUSTMENT)}
    for path in _files_in(folder):
        with Located(path):
            table = read_table(path, TableOptions(encoding))
            rows = [(row, _cells(table, row)) for row in table.rows]
            filled = [(row, cells) for row, cells in rows if _is_filled(cells)]
            overrides.queries += [
                Query(x["student"], x["item"], "", f"Line {row.line} of {path.name} gives no mark.")
                for row, x in rows
                if x["reason"] and not _is_filled(x)
            ]
            if filled and (overrides.items or overrides.adjustments or overrides.own_work):
                raise InputError(f"{overrides.path.name} has overrides too. Keep one of the files.")
            overrides.path = path if filled else overrides.path
            for row, cells in filled:
                with Located(f"line {row.line}"):
                    if table.overruns(row):
                        raise InputError("it has more cells than headings. Quote any with a comma.")
                    if is_own_work(cells["answer"]):
                        overrides.own_work.update(_own_work(cells, register, students, labels))
                        continue
                    label = _label(cells["item"], by_plain)
                    override = Override(
                        marks_written(cells["marks"]), cells["answer"], cells["reason"], row.line
                    )
                    _add(overrides, _student(cells["student"], register), label, override)
    return overrides


def start_overrides(folder: Path, sketches: Iterable[tuple[str, str]]) -> None:
    """A file to fill in, with a row for each student's sketch, unless one is in use."""
    path, bare = folder / OVERRIDES, csv_bytes([list(_HEADINGS)])
    present = _files_in(folder)
    if not present or (present == [path] and path.read_bytes() == bare):
        rows = ([as_text(student), label, "", "", ""] for student, label in sketches)
        write_whole(path, bare + csv_bytes(rows))


def _files_in(folder: Path) -> list[Path]:
    """In any case of letters, since a file saved as overrides.CSV must not be passed over."""
    return sorted(path for path in folder.iterdir() if path.name.lower() in NAMES)


def _cells(table: StudentTable, row: Row) -> dict[str, str]:
    columns = {name: table.column(*spellings) for name, spellings in _HEADINGS.items()}
    if None in (columns["student"], columns["item"]) or columns["marks"] == columns["answer"]:
        raise InputError(f"it needs the headings {listed(_HEADINGS)}.")
    return {name: "" if place is None else row.cells[place] for name, place in columns.items()}


def _is_filled(cells: dict[str, str]) -> bool:
    return bool(cells["marks"] or cells["answer"])


def _student(written: str, register: Register) -> str:
    matches = [EVERYONE] if written == EVERYONE else register.matches(written)
    if len(matches) != 1:
        fit = f"fits {listed(matches)}" if matches else "is no student of this exam"
        raise InputError(f"'{written}' {fit}. Give one student's id, or {EVERYONE} for everyone.")
    return matches[0]


def is_own_work(answer: str) -> bool:
    return plain_heading(answer) == plain_heading(OWN_WORK)


def _own_work(
    cells: dict[str, str], register: Register, students: Sequence[Student], labels: Sequence[str]
) -> list[tuple[str, str]]:
    questions = list(dict.fromkeys(map(question_of, labels)))
    if (question := plain_label(cells["item"])) not in questions or cells["marks"]:
        raise InputError(
            f"'{OWN_WORK}' is for a whole question. Give its number as the item, and no marks."
        )
    if (student := _student(cells["student"], register)) != EVERYONE:
        return [(student, question)]
    return [(each.id, question) for each in students]


def _label(written: str, by_plain: dict[str, str]) -> str:
    plain = plain_label(written)
    if plain == TOTAL:
        raise InputError(f"to add to a total or take from it, give the item as '{ADJUSTMENT}'.")
    if plain not in by_plain:
        if own := [x for x in by_plain.values() if part_of(x) == plain and x[-1].isdigit()]:
            raise InputError(f"{written} has the items {listed(own)}. Give each a row.")
        if plain in map(question_of, by_plain.values()):
            raise InputError(
                f"{written} is a whole question, for which the only answer is '{OWN_WORK}'. To "
                "give marks, give each item a row."
            )
        raise unknown("item", written, by_plain.values())
    return by_plain[plain]


def marks_written(written: str) -> Fraction | None:
    found = _MARKS.fullmatch(re.sub("[−–—]", "-", written).replace(",", "."))
    if written and not found:
        raise InputError(f"'{written}' is not a number of marks, with at most two decimals.")
    return Fraction(found[1] + found[2]) if found else None


def _add(overrides: Overrides, student: str, label: str, override: Override) -> None:
    if override.answer and (student == EVERYONE or not re.search(r"\d[a-z](\.\d+)?$", label)):
        raise InputError("an answer can be given only for one student's item. Give marks.")
    if label == ADJUSTMENT:
        overrides.adjustments[student].append(override)
    elif (first := overrides.items[student].setdefault(label, override)) is not override:
        raise InputError(f"line {first.line} is for the same student and item. Remove one.")
