"""Writing totals into the lecturer's own download of a gradebook, ready to upload."""

from __future__ import annotations

import logging
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from math import floor
from pathlib import Path
from typing import NamedTuple

from qgen.errors import InputError, Located
from qgen.exchange.delimited import with_cells
from qgen.exchange.grade_columns import (
    GradeColumn,
    chosen_column,
    grade_columns,
    grade_in,
    gradebook_system,
)
from qgen.exchange.owners import Owner, Owners
from qgen.exchange.queries import Query
from qgen.exchange.roster import Student
from qgen.exchange.systems import System, system_of
from qgen.exchange.tables import (
    NO_OPTIONS,
    Row,
    StudentTable,
    TableOptions,
    as_text_or_number,
    csv_bytes,
    read_table,
)
from qgen.exchange.unmatched import why_few_match
from qgen.files import codec_of, read_bytes

log = logging.getLogger("qgen")

_SCALED_PLACES, _MOST_PLACES = 2, 5
_UNGRADED = re.compile(r"-?|(?:needs grading|in progress|ready to post).*", re.I)


class Upload(NamedTuple):
    system: str
    file_name: str
    content: bytes
    column: str
    out_of: Fraction
    filled: int
    queries: list[Query]


def fill_gradebook(
    path: Path,
    students: Sequence[Student],
    totals: Mapping[str, Fraction | None],
    out_of: Fraction,
    title: str,
    options: TableOptions = NO_OPTIONS,
    *,
    column: str | None = None,
) -> Upload:
    with Located(path):
        table = read_table(path, options, fits=gradebook_system)
        if (system := gradebook_system(table)) is None:
            raise _no_gradebook(table)
        target = chosen_column(table, grade_columns(table, system), title, column)
        if system is System.BRIGHTSPACE and not table.columns("endoflineindicator"):
            log.warning(
                f"{path} lacks the last column, 'End-of-Line Indicator', which Brightspace needs. "
                "Add it with a # in every row, or export the grades again."
            )
        rows, queries = _rows_by_student(table, students, options)
        queries += [
            _query(each.id, "", "no row is this student's, so none was filled.")
            for each in students
            if each.id not in rows and totals.get(each.id) is not None
        ]
        maximum = _maximum(target, out_of, path)
        comma = _has_decimal_commas(table, system)
        cells = {}
        for student in students:
            row, total = rows.get(student.id), totals.get(student.id)
            if row is None or total is None:
                continue
            scaled = maximum != out_of
            grade = _rounded(total * maximum / out_of if scaled else total, scaled)
            writable, remark = _verdict(table, row, target, Fraction(grade))
            if remark:
                queries.append(_query(student.id, row.cells[target.place], remark, row))
            if writable:
                cells[row.line] = grade.replace(".", ",") if comma else grade
        content = _filled(path, table, target.place, cells, options)
    # Blackboard gives its tab-separated text the name of a workbook.
    suffix = "xls" if system is System.BLACKBOARD and table.separator == "\t" else "csv"
    name, heading = f"upload-{system.lower()}.{suffix}", table.headings[target.place]
    return Upload(system.value, name, content, heading, maximum, len(cells), queries)


def _no_gradebook(table: StudentTable) -> InputError:
    if system_of(table) is System.GRADESCOPE:
        return InputError(
            "this is from Gradescope, whose scores qgen cannot fill in. Give the gradebook of the "
            "system that it reports to."
        )
    return InputError(
        "this is not a Canvas, Moodle or Blackboard gradebook, a Brightspace export of grades, or "
        "a Moodle grading worksheet. Give the download as it came, with its headings in English."
    )


def _query(student: str, cell: str, reason: str, row: Row | None = None) -> Query:
    """A query's own line is one of the answers, so the gradebook's goes in the reason."""
    return Query(
        student, "gradebook", cell, f"Gradebook{f' line {row.line}' if row else ''}: {reason}"
    )


def _rows_by_student(
    table: StudentTable, students: Sequence[Student], options: TableOptions
) -> tuple[dict[str, Row], list[Query]]:
    owners, queries, rows = Owners(table, students, options), [], {}
    claims: dict[str, list[tuple[Row, Owner]]] = defaultdict(list)
    for row in owners.people.rows:
        if table.overruns(row):
            raise InputError(f"line {row.line} has more cells than headings. Download it again.")
        if (owner := owners.of(row)).student is None:
            reason = f"{owner.remark}, so the row was left as it was."
            queries.append(_query(owner.written, "", reason, row))
        else:
            claims[owner.student].append((row, owner))
    why = why_few_match(table, owners, students, takes_id_column=False)
    if not claims:
        raise InputError(f"none of its students has a paper in this exam. {why}".strip())
    if why:
        log.warning(f"Gradebook: {why}")
    queries[:0] = [_query("", "", remark) for remark in (why, owners.remark) if remark]
    for student in students:
        rivals = claims.get(student.id, [])
        surest = [each for each in rivals if not each[1].remark] or rivals
        if len(surest) == 1:
            rows[student.id] = surest[0][0]
        for row, owner in rivals:
            if row is not rows.get(student.id):
                reason = "Another row fits this student too, so this one was left as it was."
                queries.append(_query(student.id, "", reason, row))
            elif owner.remark:
                queries.append(_query(student.id, "", owner.remark, row))
    return rows, queries


def _maximum(target: GradeColumn, out_of: Fraction, path: Path) -> Fraction:
    if not (target.maximum and out_of):
        log.warning(
            f"{path} gives no maximum for '{target.name}', so the marks are out of "
            f"{_rounded(out_of)}. Check that the gradebook's column is too."
        )
        return out_of
    if target.maximum != out_of:
        log.warning(
            f"{path}: '{target.name}' is out of {_rounded(target.maximum)} and the exam is out of "
            f"{_rounded(out_of)}, so the marks were scaled, to {_SCALED_PLACES} decimals."
        )
    return target.maximum


def _rounded(value: Fraction, scaled: bool = False) -> str:
    places = _SCALED_PLACES if scaled else _MOST_PLACES
    halves_up = floor(value * 10**places + Fraction(1, 2))
    return f"{Decimal(halves_up).scaleb(-places).normalize():f}"


def _has_decimal_commas(table: StudentTable, system: System) -> bool:
    number = re.compile(r"-?\d+([.,])(?:\d\d?|\d{4,5})")
    cells = (cell for row in table.rows for cell in row.cells)
    columns = [each.place for each in grade_columns(table, system)] + table.columns("maximumgrade")
    grades = (row.cells[each] for row in table.rows for each in columns)
    for source in (grades, cells):
        if marks := [found[1] for each in source if (found := number.fullmatch(each))]:
            return marks.count(",") > marks.count(".")
    return system is System.CANVAS and table.separator == ";"


def _verdict(
    table: StudentTable, row: Row, target: GradeColumn, grade: Fraction
) -> tuple[bool, str]:
    """Whether the grade may be written, and what a person should know."""
    cell, unwritten = row.cells[target.place], f"so the mark of {_rounded(grade)} was not written."
    if any(row.cells[each].lower() == "no" for each in table.columns("gradecanbechanged")):
        return False, f"The grade is locked, {unwritten}"
    if cell.upper() in ("EX", "EXCUSED", "EXEMPT"):
        return False, f"The student is excused, {unwritten}"
    if (old := grade_in(cell)) is None and not _UNGRADED.fullmatch(cell):
        return False, f"The cell holds '{cell}' and not points, {unwritten}"
    if target.maximum and not 0 <= grade <= target.maximum:
        return (
            True,
            f"{_rounded(grade)} is outside the column's range, and may be skipped on upload.",
        )
    if old is not None and _rounded(old, scaled=True) != _rounded(grade, scaled=True):
        return True, f"The mark of {_rounded(grade)} replaces {cell}."
    return True, ""


def _filled(
    path: Path, table: StudentTable, place: int, cells: Mapping[int, str], options: TableOptions
) -> bytes:
    if table.separator:
        data = read_bytes(path)
        codec = codec_of(data, options.encoding)
        text = with_cells(data.decode(codec, "surrogateescape"), table.separator, place, cells)
        return text.encode(codec, "surrogateescape")
    rows = [list(table.headings)]  # the systems export workbooks, but import only text
    for row in table.rows:
        rows.append([*row.raw, *[""] * len(table.headings)][: len(table.headings)])
        rows[-1][place] = cells.get(row.line, rows[-1][place])
    return csv_bytes([as_text_or_number(cell) for cell in row] for row in rows)
