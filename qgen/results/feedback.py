"""What one student is told: each answer, the right one, the marks, and why."""

from __future__ import annotations

import math
import re
import unicodedata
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
from qgen.document.fonts import printable
from qgen.document.page import Front
from qgen.errors import InputError, listed
from qgen.exact.number import ONE
from qgen.exact.sampling import sampled
from qgen.explain.expressions import Printer
from qgen.marking.expressions import read_expression
from qgen.marking.verdicts import Outcome
from qgen.results.lettering import question_of, unit_text, visible
from qgen.results.marked import MarkedItem, MarkedPaper, mark_text
from qgen.results.outcomes import PENDING

_HEADER = "Item", "Asked", "Your answer", "Right answer", "Marks"
_KEY_FIGURES, _READ_FIGURES = 4, 6
_MOST_TYPED, _MOST_NAME, _MOST_PROSE = 120, 100, 1200
_LONG_RUN = re.compile(r"[^ ]{21,}|[^ a-z0-9.,]{11,}| {9,}")
"""What might not fit across a column, in narrow letters or in wide ones."""
_UNIT_OF_PRINT = re.compile(r"\[U\+[0-9A-F]+\]|.[\u0300-\u036f]*")
_MAY_BREAK, _ISOLATE, _END_ISOLATE = "\u200b", "\u2068", "\u2069"
_PLAIN_NUMBER = re.compile(r"[-+−]?[0-9]*\.?[0-9]+")
_UNMARKED: dict[Outcome, str] = {
    "unreadable": "Could not be read, so not marked yet: {}.",
    "awaited": "Still to be marked: {}.",
    "dropped": "Dropped, so left out of the total and of what it is out of: {}.",
}


def feedback_document(title: str, front: Front, paper: MarkedPaper) -> Document:
    blocks = list(_overview(paper))
    for number, items in groupby(paper.items, lambda item: question_of(item.label)):
        blocks += _question(number, list(items))
    own = replace(
        front,
        kind="solution",
        student=_literal(paper.student, _MOST_NAME),
        name=_literal(paper.name, _MOST_NAME),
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
    note = _literal(paper.note, _MOST_PROSE)
    if not paper.adjustment:
        return ["Note: ", note]
    way = "added" if paper.adjustment > 0 else "taken off"
    floored = _earned(paper.items) + paper.adjustment < 0
    return [
        f"This includes an adjustment: {_marks(abs(paper.adjustment))} {way}",
        ", though a total never goes below zero" * floored,
        f". Reason: {note}" if note else ".",
    ]


def _question(number: str, items: Sequence[MarkedItem]) -> Iterator[Block]:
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
    yield Table("lwwwr", _HEADER, rows, leads_in=bool(reasons))
    for why, labels in reasons.items():
        yield Paragraph([Strong(", ".join(labels)), "\u2002", _literal(why, _MOST_PROSE)])


def _asked(item: MarkedItem) -> Text:
    return _literal(item.words, _MOST_PROSE)


def _answer(item: MarkedItem) -> Text:
    if not item.typed.strip():
        return "(blank)" if item.outcome == "blank" else "–"
    typed = _literal(item.typed, _MOST_TYPED)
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
    key = _measure(value, item)
    return Lines([key, f"({item.convention})"]) if item.convention else key


@lru_cache(maxsize=1024)
def _typeset(expression: str, symbols: tuple[str, ...]) -> Text:
    try:
        with sampled(dict.fromkeys(symbols, ONE)):  # for their order
            printer = Printer(_KEY_FIGURES, exact=True, inline=True)
            return printer(read_expression(expression, symbols))
    except InputError:  # too long to be an answer
        return _literal(expression, _MOST_PROSE)


def _measure(value: Text, item: MarkedItem) -> Text:
    return [value, "\u00a0" * bool(item.unit), unit_text(item.unit, item.over)]


def _score(item: MarkedItem) -> str:
    if item.outcome == "dropped":
        return "dropped"
    return f"{mark_text(item.marks) or '?'} of {mark_text(item.out_of)}"


def _earned(items: Sequence[MarkedItem]) -> Fraction:
    return sum((item.marks for item in items if item.marks), Fraction())


def _marks(amount: Fraction) -> str:
    return f"{mark_text(amount)} mark{'s' * (amount != 1)}"


def _literal(text: str, most: int) -> str:
    """Able to break anywhere that it is too long, and unable to reorder the text around it."""
    shown = _LONG_RUN.sub(
        lambda run: _MAY_BREAK.join(_UNIT_OF_PRINT.findall(run[0])), printable(visible(text, most))
    )
    leftwards = not shown.isascii() and {"R", "AL"} & set(map(unicodedata.bidirectional, shown))
    return f"{_ISOLATE}{shown}{_END_ISOLATE}" if leftwards else shown
