"""What one student is told: each answer, the right one, the marks, and why."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import groupby

from qgen.document import maths
from qgen.document.blocks import (
    Aside,
    Block,
    Document,
    Heading,
    Lines,
    Paragraph,
    Strong,
    Table,
    Text,
    prose,
)
from qgen.document.page import Front
from qgen.document.widths import cell_width, lines_in
from qgen.errors import InputError, listed
from qgen.exact.number import ONE
from qgen.exact.sampling import sampled
from qgen.explain.expressions import Printer
from qgen.marking.expressions import read_expression
from qgen.marking.labels import question_of
from qgen.marking.remarks import unit_text
from qgen.marking.verdicts import Outcome
from qgen.results.literal_text import literal
from qgen.results.marked import MarkedItem, MarkedPaper, mark_text
from qgen.results.outcomes import PENDING

_HEADER = "Item", "Asked", "Your answer", "Right answer", "Marks"
_KEY_FIGURES, _READ_FIGURES = 4, 6
_MOST_TYPED, _MOST_NAME, _MOST_PROSE = 120, 100, 1200
_COLUMN_EMS = 9
_WIDEST_UNWRAPPED = 38
"""In millimetres."""
_MOST_LINES_KEPT_WITH_REASONS = 10
_PLAIN_NUMBER = re.compile(r"[-+−]?[0-9]*\.?[0-9]+")
_UNMARKED: dict[Outcome, str] = {
    "unreadable": "Could not be read, so not marked yet: {}.",
    "awaited": "Still to be marked: {}.",
    "dropped": "Dropped, so left out of the total and of what it is out of: {}.",
}


def feedback_document(title: str, front: Front, paper: MarkedPaper) -> Document:
    blocks = list(_overview(paper))
    for number, items in groupby(paper.items, lambda item: question_of(item.label)):
        blocks += _question(number, list(items), paper.page.large_print)
    own = replace(
        front,
        kind="solution",
        student=literal(paper.student, _MOST_NAME),
        name=literal(paper.name, _MOST_NAME),
        version=paper.version,
        code=paper.code,
        duration="",
        marks="",
        asks_name=False,
        cover=False,
    )
    return Document([prose(title), ": feedback"], blocks, own, paper.page)


def _overview(paper: MarkedPaper) -> Iterator[Block]:
    pending = sum((item.out_of for item in paper.items if item.outcome in PENDING), Fraction())
    score = f"{mark_text(paper.total)} out of {mark_text(paper.out_of)}"
    yield Heading(1, f"Total{' so far' * bool(pending)}: {score}")
    if paper.adjustment or paper.note:
        yield Paragraph(_adjustment(paper))
    sentences = [
        sentence.format(listed(labels))
        for outcome, sentence in _UNMARKED.items()
        if (labels := [item.label for item in paper.items if item.outcome == outcome])
    ]
    if pending:
        sentences.append(f"Your total may rise by up to {_marks(pending)}.")
    if sentences:
        yield Paragraph(" ".join(sentences))


def _adjustment(paper: MarkedPaper) -> Text:
    note = literal(paper.note, _MOST_PROSE)
    if not paper.adjustment:
        return ["Note: ", note]
    way = "added" if paper.adjustment > 0 else "taken off"
    floored = _earned(paper.items) + paper.adjustment < 0
    return [
        f"This includes an adjustment: {_marks(abs(paper.adjustment))} {way}",
        ", though a total never goes below zero" * floored,
        f". Reason: {note}" if note else ".",
    ]


def _question(number: str, items: Sequence[MarkedItem], large_print: bool) -> Iterator[Block]:
    out_of = sum((item.out_of for item in items), Fraction())
    so_far = " so far" * any(item.outcome in PENDING for item in items)
    score = f"{mark_text(_earned(items))} out of {mark_text(out_of)}{so_far}"
    dropped = all(item.outcome == "dropped" for item in items)
    yield Heading(2, [f"Question {number}", Aside("dropped" if dropped else score)])
    reasons: dict[str, list[str]] = defaultdict(list)
    for item in items:
        if item.why:
            reasons[item.why].append(item.label)
    rows = [[x.label, _asked(x), _answer(x), _key(x), _score(x)] for x in items]
    table = Table("lw" + _kind_of(rows, 2) + _kind_of(rows, 3) + "r", _HEADER, rows)
    short = sum(lines_in(table)) <= _MOST_LINES_KEPT_WITH_REASONS and not large_print
    yield replace(table, leads_in=short and bool(reasons))
    for why, labels in reasons.items():
        yield Paragraph([Strong(", ".join(labels)), "\u2002", literal(why, _MOST_PROSE)])


def _kind_of(rows: Sequence[Sequence[Text]], column: int) -> str:
    return "l" if max(cell_width(row[column]) for row in rows) <= _WIDEST_UNWRAPPED else "w"


def _asked(item: MarkedItem) -> Text:
    convention = f" ({item.convention})" * bool(item.convention)
    return literal(item.words + convention, _MOST_PROSE, _COLUMN_EMS)


def _answer(item: MarkedItem) -> Text:
    if not item.typed.strip():
        return "(blank)" if item.outcome == "blank" else "–"
    typed = literal(item.typed.strip(), _MOST_TYPED, _COLUMN_EMS)
    if item.given is None or not math.isfinite(item.given) or _is_plain(item, item.given):
        return typed
    return Lines([typed, ["read as ", _measure(maths.number(item.given, _READ_FIGURES), item)]])


def _is_plain(item: MarkedItem, given: float) -> bool:
    """Whether it is the number that it looks like, with the box's own unit or with none."""
    bare = item.typed.strip().removesuffix(item.unit).rstrip()
    if not _PLAIN_NUMBER.fullmatch(bare):
        return False
    return math.isclose(float(bare.replace("−", "-")), given)


def _key(item: MarkedItem) -> Text:
    if item.expression:
        value = _typeset(item.expression, tuple(item.symbols))
    elif item.key is not None:
        value = maths.number(item.key, _KEY_FIGURES)
    else:
        return "–"
    return _measure(value, item)


@lru_cache(maxsize=1024)
def printed_expression(expression: str, symbols: tuple[str, ...]) -> Text:
    """A key that is in symbols."""
    with sampled(dict.fromkeys(symbols, ONE)):  # for their order
        return Printer(_KEY_FIGURES, exact=True, inline=True)(read_expression(expression, symbols))


def _typeset(expression: str, symbols: tuple[str, ...]) -> Text:
    try:
        return printed_expression(expression, symbols)
    except InputError:  # too long to be an answer
        return literal(expression, _MOST_PROSE, _COLUMN_EMS)


def _measure(value: Text, item: MarkedItem) -> Text:
    return [value, " " * bool(item.unit), unit_text(item.unit, item.over).replace(" ", "\u00a0")]


def _score(item: MarkedItem) -> str:
    if item.outcome == "dropped":
        return "dropped"
    return f"{mark_text(item.marks) or '?'} of {mark_text(item.out_of)}"


def _earned(items: Sequence[MarkedItem]) -> Fraction:
    return sum((item.marks for item in items if item.marks), Fraction())


def _marks(amount: Fraction) -> str:
    return f"{mark_text(amount)} mark{'s' * (amount != 1)}"
