"""A marked class as one value. Every output reads it, so they all show the same totals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from qgen.document.page import Front, Page
from qgen.exchange.queries import Query
from qgen.marking.verdicts import Outcome

if TYPE_CHECKING:
    from qgen.results.lookalikes import Lookalike

ADJUSTMENT, TOTAL = "adjustment", "total"
OWN_WORK = "own work"
"""As the answer in an override of a whole question, it restores follow-through that is withheld."""


class MarkedItem(NamedTuple):
    label: str
    """Such as `1b.2`, or `1b.sketch` for the marks kept for a drawing."""
    words: str
    """What was asked, such as `Bending moment at A`."""
    unit: str
    over: str
    """The stiffness, if the answer is a multiple of its reciprocal."""
    convention: str
    key: float | None
    """None for a sketch, and for a key in symbols."""
    expression: str
    """The key, if it is in `symbols`."""
    symbols: Sequence[str]
    out_of: Fraction
    """0 if it is dropped."""
    typed: str = ""
    """Exactly as the student gave it."""
    given: float | None = None
    """What that was read as, in the key's unit and sign, if it is a number."""
    outcome: Outcome = "blank"
    mistake: str = ""
    """One of `MISTAKES`, if the outcome is a mistake."""
    marks: Fraction | None = None
    """To two decimals. None if it is unreadable, awaited or dropped, or the student is absent."""
    why: str = ""
    """What earned or lost the marks, in sentences addressed to the student."""
    slip: str = ""
    """The one of `MISTAKES` that `why` names, though it may be charged elsewhere or be a guess."""
    certain: bool = False
    """Whether `why` states that slip as a fact."""


@dataclass(frozen=True)
class MarkedPaper:
    student: str
    name: str
    version: str
    code: str
    present: bool
    items: Sequence[MarkedItem]
    """An absent student's have their keys all the same."""
    page: Page
    adjustment: Fraction = Fraction()
    """Added to the total by hand."""
    note: str = ""
    """The reason for that."""
    drawings: Sequence[str] = ()
    """The labels of the parts that ask for one."""

    @cached_property
    def out_of(self) -> Fraction:
        return sum((item.out_of for item in self.items), Fraction())

    @cached_property
    def total(self) -> Fraction | None:
        """None for an absent student. An adjustment cannot take it below zero."""
        earned = sum((item.marks for item in self.items if item.marks), self.adjustment)
        return max(earned, Fraction()) if self.present else None


class Change(NamedTuple):
    """A cell of `marks.csv` that differs from the last marking. An empty cell is None."""

    student: str
    name: str
    item: str
    """A label, `adjustment` or `total`."""
    before: Fraction | None
    after: Fraction | None


class Referral(NamedTuple):
    """A question whose answers fit another variant, and which a person should judge."""

    student: str
    question: str
    fits: str
    """Such as `the variant of 00102`."""


@dataclass(frozen=True)
class MarkedClass:
    title: str
    """An author's prose, which may hold `$...$`."""
    front: Front
    labels: Sequence[str]
    """Every item that any paper has, in order."""
    papers: Sequence[MarkedPaper]
    queries: Sequence[Query]
    rules: Sequence[str]
    """How it was marked, a sentence each."""
    changes: Sequence[Change] = ()
    referrals: Sequence[Referral] = ()
    lookalikes: Sequence[Lookalike] = ()
    """Those of the referred sheets for which the whole paper is evidence."""


def mark_text(marks: Fraction | None) -> str:
    return "" if marks is None else f"{float(marks):.10g}"
