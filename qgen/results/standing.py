"""Marks that students have already been given, which a newer marker must not change by itself."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from qgen.marking.labels import question_of
from qgen.marking.verdicts import Outcome
from qgen.results.marked import MarkedClass, MarkedItem, MarkedPaper

_DECIDED_BY_A_PERSON: tuple[Outcome, ...] = ("by hand", "dropped")


class StandingMark(NamedTuple):
    """One item as it was released."""

    outcome: Outcome
    marks: Fraction | None
    why: str


Standing = Mapping[str, Mapping[str, StandingMark]]
"""By student and label."""


def with_standing_marks(marked: MarkedClass, standing: Standing) -> MarkedClass:
    if not standing:
        return marked
    papers = [_paper(paper, standing.get(paper.student, {})) for paper in marked.papers]
    return replace(marked, papers=papers)


def followed_through(standing: Standing) -> Iterator[tuple[str, str]]:
    """Each student and question that was released with marks for answers that are not the key."""
    for student, own in standing.items():
        for label, mark in own.items():
            if mark.marks and mark.outcome in ("follows", "mistake"):
                yield student, question_of(label)


def _paper(paper: MarkedPaper, standing: Mapping[str, StandingMark]) -> MarkedPaper:
    return replace(paper, items=[_item(item, standing.get(item.label)) for item in paper.items])


def _item(item: MarkedItem, mark: StandingMark | None) -> MarkedItem:
    if mark is None or {item.outcome, mark.outcome}.intersection(_DECIDED_BY_A_PERSON):
        return item
    if mark.outcome != "mistake":
        item = item._replace(mistake="")
    elif not item.mistake:  # today's marker charges it elsewhere, or only guesses at it
        item = item._replace(mistake=item.slip)
    if (item.outcome, item.marks) != (mark.outcome, mark.marks):
        item = item._replace(slip=item.mistake, certain=False)
    return item._replace(outcome=mark.outcome, marks=mark.marks, why=mark.why)
