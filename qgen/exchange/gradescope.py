"""Gradescope's table of the responses to an online assignment, which has no wording in it."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from qgen.errors import InputError, counted, listed
from qgen.exchange.layouts import Found, Layout
from qgen.exchange.queries import Query
from qgen.exchange.quiz_answers import grouped, shared_among
from qgen.exchange.systems import System, system_of
from qgen.exchange.tables import Row, StudentTable
from qgen.marking.labels import part_of, question_of

_RESPONSE = re.compile(r"(?i)question (\d{1,3})(?:\.(\d{1,3}))? response")
_BOX = re.compile(r'"(\d{1,2})" ?(?:=>|:) ?("(?:[^"\\]|\\.)*+"|nil|null)(?:, ?|\Z)', re.S)
_IN_ORDER = (
    "Gradescope's numbers are not those of the paper's parts, so its questions were taken in "
    "order: {pairs}. Check that the assignment has that order."
)


class _Column(NamedTuple):
    """That of one question's responses."""

    question: int
    part: int
    """0 for a question that has no parts."""
    place: int
    boxes: int

    def __str__(self) -> str:
        return f"{self.question}.{self.part}" if self.part else str(self.question)


_Plan = dict[_Column, list[str]]
"""The items that each column holds."""


def gradescope_layout(
    table: StudentTable, labels: Sequence[str], labels_of: Callable[[str], Sequence[str]]
) -> Layout | None:
    columns = sorted(
        _Column(int(found[1]), int(found[2] or 0), place, _boxes_under(table, place))
        for place, heading in enumerate(table.headings)
        if (found := _RESPONSE.fullmatch(heading))
    )
    with_parts = {each.question for each in columns if each.part}
    if not (columns and (with_parts or system_of(table) is System.GRADESCOPE)):
        return None
    used = {each.place for each in columns}
    # Above its parts, a question's own column is only a heading.
    columns = [x for x in columns if x.part or x.boxes or x.question not in with_parts]
    plans: dict[tuple[str, ...], _Plan] = {}
    queries: list[Query] = []

    def read(row: Row, student: str) -> Found:
        if (own := tuple(labels_of(student))) not in plans:
            # Where papers differ, the assignment may have a box for every item of any paper.
            plans[own] = _plan(columns, own) or _plan(columns, labels)
            if not plans[own]:
                raise _misfit(columns, own)
            if not queries and not all(_is_numbered_as(*pair) for pair in plans[own].items()):
                pairs = listed(f"{c} as {', '.join(items)}" for c, items in plans[own].items())
                queries.append(Query("", "", "", _IN_ORDER.format(pairs=pairs)))
        answers: dict[str, str] = {}
        for column, items in plans[own].items():
            cell = row.cells[column.place]
            boxes = _boxes_in(cell)
            gaps = [boxes.get(number, "") for number in range(column.boxes)]
            answers |= shared_among(cell, gaps, items)
        return Found(answers)

    return Layout(read, used, set(), queries=queries)


def _plan(columns: Sequence[_Column], labels: Sequence[str]) -> _Plan:
    """Empty unless every column has its items, since one too many would shift all the rest."""
    by_question = defaultdict(list)
    for column in columns:
        by_question[column.question].append(column)
    questions = grouped(labels, question_of)
    if len(by_question) == len(questions):
        plans = list(map(_in_order, by_question.values(), questions))
        if all(plans):
            return {column: items for plan in plans for column, items in plan.items()}
    return _in_order(columns, labels)


def _in_order(columns: Sequence[_Column], labels: Sequence[str]) -> _Plan:
    """A column an item, a column a part, or a column a question."""
    for key in (str, part_of, question_of):
        if len(groups := grouped(labels, key)) == len(columns):
            return dict(zip(columns, groups, strict=True))
    return {}


def _is_numbered_as(column: _Column, items: Sequence[str]) -> bool:
    """As 1.2 is 1b."""
    if not column.part:
        return all(int(question_of(each)) == column.question for each in items)
    part = f"{column.question}{chr(ord('a') + column.part - 1)}"
    return all(part_of(each) == part for each in items)


def _misfit(columns: Sequence[_Column], labels: Sequence[str]) -> InputError:
    return InputError(
        f"Gradescope's {counted(len(columns), 'question')} ({', '.join(map(str, columns))}) cannot "
        f"be matched to this exam's items ({', '.join(labels)}). Delete the Response column of "
        "any that is not on the paper, or head each Response column with its item, such as "
        f"{labels[0]}."
    )


def _boxes_under(table: StudentTable, place: int) -> int:
    """A box that a student left empty may be missing from their cell."""
    cells = {row.cells[place] for row in table.rows}
    return max((number + 1 for cell in cells for number in _boxes_in(cell)), default=0)


def _boxes_in(cell: str) -> dict[int, str]:
    """A question with several boxes is written as `{"0"=>"-36", "1"=>"5.4"}`."""
    if not cell:
        return {}
    if not (cell.startswith("{") and cell.endswith("}")):
        return {0: cell}
    boxes, inside, start = {}, cell[1:-1].strip(), 0
    while start < len(inside):
        if not (box := _BOX.match(inside, start)):
            return {0: cell}
        boxes[int(box[1])], start = _unquoted(box[2]), box.end()
    return boxes


def _unquoted(text: str) -> str:
    if not text.startswith('"'):
        return ""
    try:
        typed = str(json.loads(text, strict=False))
    except ValueError:  # an escape that Ruby has, and JSON lacks
        return text[1:-1].strip()
    return typed.encode(errors="replace").decode().strip()
