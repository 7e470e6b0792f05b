"""What a marking has changed."""

from __future__ import annotations

import logging
from fractions import Fraction
from functools import lru_cache
from pathlib import Path

from qgen.errors import InputError
from qgen.exchange.roster import Register, Student
from qgen.exchange.tables import read_table
from qgen.results.marked import ADJUSTMENT, TOTAL, Change, MarkedClass
from qgen.results.tables import mark_columns, marks_of

log = logging.getLogger("qgen")


def changes_since(earlier: Path, marked: MarkedClass) -> list[Change]:
    """`earlier` is a `marks.csv`, which may have been through a spreadsheet."""
    if not earlier.exists():
        return []
    try:
        table = read_table(earlier)
    except InputError as error:
        log.warning(f"{earlier} cannot be compared with these marks: {error}")
        return []
    register = Register(Student(paper.student, paper.name) for paper in marked.papers)
    matched = ((register.matches(row.cells[0]), row.cells) for row in table.rows)
    rows = {ids[0]: cells for ids, cells in matched if len(ids) == 1}
    places = {heading: place for place, heading in enumerate(table.headings)}
    gone = [each for each in places if each[:1].isdigit() or each == ADJUSTMENT]
    columns = list(dict.fromkeys([*mark_columns(marked)[:-1], *gone, TOTAL]))
    changes = []
    for paper in marked.papers:
        cells, now = rows.get(paper.student), marks_of(paper)
        for column in columns:
            before = _mark(cells[places[column]]) if cells and column in places else None
            if before != now.get(column):
                changes.append(Change(paper.student, paper.name, column, before, now.get(column)))
    return changes


@lru_cache(maxsize=4096)
def _mark(cell: str) -> Fraction | None:
    try:
        return Fraction(f"{float(cell.replace(',', '.')):.2f}")
    except ValueError:
        return None
