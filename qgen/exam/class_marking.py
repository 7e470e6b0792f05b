"""`qgen mark`: a table of answers against the record."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from qgen.errors import InputError, Located, listed
from qgen.exam.earning import earned
from qgen.exam.record import IssuedPaper, Record, load_record
from qgen.exchange.answers import Register, item_columns
from qgen.exchange.roster import FIRST_NAME_HEADINGS, LAST_NAME_HEADINGS, NAME_HEADINGS
from qgen.exchange.tables import ID_HEADINGS, Row, StudentTable, as_text, csv_bytes, read_table
from qgen.files import write_whole

MARKS, REVIEW = "marks.csv", "review.csv"
_ABOUT_STUDENTS = (*ID_HEADINGS, *NAME_HEADINGS, *FIRST_NAME_HEADINGS, *LAST_NAME_HEADINGS)


class Query(NamedTuple):
    """Something that a person should look at."""

    student: str
    item: str
    answer: str
    reason: str
    line: int | None = None


@dataclass(frozen=True)
class Marked:
    record: Record
    marks: Mapping[str, Mapping[str, Fraction]]
    """By student and item. Absent students and unreadable answers have no entry."""
    queries: list[Query]

    def total(self, student: str) -> Fraction | None:
        return sum(self.marks[student].values(), Fraction()) if student in self.marks else None


def mark_class(folder: Path, answers: Path, per_cent: float, encoding: str | None) -> Marked:
    if not 0 <= per_cent < 100:
        raise InputError(
            f"a tolerance of {per_cent}% is out of range. Give one from 0 to under 100."
        )
    tolerance = Fraction(str(per_cent)) / 100
    record = load_record(folder)
    labels = record.labels
    with Located(answers):
        if any(answers.resolve() == (folder / name).resolve() for name in (MARKS, REVIEW)):
            raise InputError("marking would overwrite this file. Give the answers another name.")
        table = read_table(answers, encoding)
        if not (columns := item_columns(table, labels)):
            raise InputError(
                f"no column is headed by an item of this exam ({', '.join(labels[:4])}...). "
                f"Start from {folder / 'answers.csv'}."
            )
    queries = list(_column_queries(table, columns, record))
    rows = _submissions(table, columns, record, queries)
    marks = {}
    for paper in record.papers:
        if row := rows.get(paper.student):
            typed = {label: row.cells[column] for label, column in columns.items()}
            sat = _version_sat(record, paper, table, row, queries)
            marks[paper.student] = _marked(sat, typed, tolerance, row.line, queries)
    marked = Marked(record, marks, sorted(queries, key=lambda query: query.line or 0))
    _write(folder, marked)
    return marked


def _version_sat(
    record: Record, paper: IssuedPaper, table: StudentTable, row: Row, queries: list[Query]
) -> IssuedPaper:
    """Copies with no name on them may have been handed out in any order."""
    columns = table.columns("version") if record.versions else []
    written = row.cells[columns[0]] if columns else ""
    letter = written.upper().removeprefix("VERSION").strip()
    if letter in ("", paper.version):
        return paper
    sat = next((each for each in record.distinct_papers if each.version == letter), None)
    reason = (
        f"Marked against version {letter}, though {paper.version} was issued to this student."
        if sat
        else f"There is no such version, so the row was marked against {paper.version}, as issued."
    )
    queries.append(Query(paper.student, "version", written, reason, row.line))
    return paper.model_copy(update={"questions": sat.questions}) if sat else paper


def _column_queries(
    table: StudentTable, columns: Mapping[str, int], record: Record
) -> Iterator[Query]:
    for label in record.labels:
        if label not in columns:
            yield Query("", label, "", "The table has no column for this item, so it is unmarked.")
    used = {
        *columns.values(),
        *table.columns(*_ABOUT_STUDENTS, *["version"] * bool(record.versions)),
    }
    for place, heading in enumerate(table.headings):
        if place not in used and any(row.cells[place] for row in table.rows):
            yield Query("", heading, "", f"Column {place + 1} is not an item, and was not marked.")


def _submissions(
    table: StudentTable, columns: Mapping[str, int], record: Record, queries: list[Query]
) -> dict[str, Row]:
    """The row that counts for each student: the last one with any answer in it."""
    register = Register(paper.student for paper in record.papers)
    id_column = register.id_column(table)
    rows: dict[str, Row] = {}
    for row in table.rows:
        written = row.cells[id_column]
        matches = register.matches(written)
        if problem := _unusable(table, row, matches):
            queries.append(Query(written, "", " | ".join(row.cells), problem, row.line))
        elif any(row.cells[column] for column in columns.values()):
            (student,) = matches
            if student != written:
                reason = f"The id is written '{written}', and was matched to this student."
                queries.append(Query(student, "", "", reason, row.line))
            if earlier := rows.get(student):
                reason = f"A repeated student: line {row.line} was marked in place of this row."
                queries.append(Query(student, "", " | ".join(earlier.cells), reason, earlier.line))
            rows[student] = row
    return rows


def _unusable(table: StudentTable, row: Row, matches: list[str]) -> str | None:
    if not matches:
        return "Unknown student: no paper was issued to this id, so the row was not marked."
    if len(matches) > 1:
        return f"The id fits {listed(matches)}, so the row was not marked."
    if table.overruns(row):
        return "The row has more cells than headings (a decimal comma?), so it was not marked."
    return None


def _marked(
    paper: IssuedPaper, typed: dict[str, str], tolerance: Fraction, line: int, queries: list[Query]
) -> dict[str, Fraction]:
    items = {item.label: item for item in paper.items}
    marks = {}
    for label, answer in typed.items():
        if label in items:
            try:
                marks[label] = earned(items[label], answer, tolerance)
            except InputError as error:
                queries.append(Query(paper.student, label, answer, f"Unreadable: {error}", line))
        elif answer:
            queries.append(
                Query(paper.student, label, answer, "This paper has no such item.", line)
            )
    return marks


def _write(folder: Path, marked: Marked) -> None:
    def cell(value: Fraction | None) -> str:
        return "" if value is None else f"{float(value):.10g}"

    labels = marked.record.labels
    rows = [["student", "name", *labels, "total"]]
    for paper in marked.record.papers:
        own = marked.marks.get(paper.student, {})
        cells = map(cell, (*map(own.get, labels), marked.total(paper.student)))
        rows.append([as_text(paper.student), as_text(paper.name), *cells])
    review = ([*map(as_text, query[:4]), str(query.line or "")] for query in marked.queries)
    write_whole(folder / REVIEW, csv_bytes([Query._fields, *review]))
    write_whole(folder / MARKS, csv_bytes(rows))
