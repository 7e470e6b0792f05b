"""A marked class as CSV."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from qgen.exchange.queries import Query
from qgen.exchange.tables import as_text, as_text_or_number, csv_bytes
from qgen.results.marked import (
    ADJUSTMENT,
    TOTAL,
    Change,
    MarkedClass,
    MarkedItem,
    MarkedPaper,
    mark_text,
)

_DETAILS = "student,item,answer,read_as,key,unit,marks,out_of,outcome,mistake,feedback,slip,certain"


def mark_columns(marked: MarkedClass) -> list[str]:
    adjusted = any(paper.adjustment for paper in marked.papers)
    return [*marked.labels, *[ADJUSTMENT] * adjusted, TOTAL]


def marks_of(paper: MarkedPaper) -> dict[str, Fraction | None]:
    own = {item.label: item.marks for item in paper.items}
    return own | {ADJUSTMENT: paper.adjustment or None, TOTAL: paper.total}


def marks_csv(marked: MarkedClass) -> bytes:
    columns = mark_columns(marked)
    rows = (
        [as_text(x.student), as_text(x.name), *map(mark_text, map(marks_of(x).get, columns))]
        for x in marked.papers
    )
    return csv_bytes([["student", "name", *columns], *rows])


def review_csv(marked: MarkedClass) -> bytes:
    rows = ([*map(as_text, query[:4]), str(query.line or "")] for query in marked.queries)
    return csv_bytes([Query._fields[:5], *rows])


def changes_csv(marked: MarkedClass) -> bytes:
    rows = ([*map(as_text, each[:3]), *map(mark_text, each[3:])] for each in marked.changes)
    return csv_bytes([Change._fields, *rows])


def details_csv(marked: MarkedClass) -> bytes:
    def rows() -> Iterator[list[str]]:
        yield _DETAILS.split(",")
        for paper in (each for each in marked.papers if each.present):
            yield from ([as_text(paper.student), *_details(item)] for item in paper.items)

    return csv_bytes(rows())


def _details(item: MarkedItem) -> list[str]:
    given, key = ("" if x is None else f"{x:.7g}" for x in (item.given, item.key))
    certain = "yes" if item.certain else "no"
    return [
        *(item.label, as_text_or_number(item.typed), given, key or as_text(item.expression)),
        as_text(f"{item.unit}/{item.over}" if item.over else item.unit),
        *(mark_text(item.marks), mark_text(item.out_of), item.outcome, item.mistake, item.why),
        *((item.slip, certain) if item.slip else ("", "")),
    ]
