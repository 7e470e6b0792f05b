"""Withholding follow-through from answers that fit another variant, until a person has judged."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from qgen.exchange.queries import Query
from qgen.marking.labels import question_of
from qgen.results.answer_arrays import AnswerArrays, Floats, answer_arrays
from qgen.results.lookalikes import Lookalike, lookalikes_in
from qgen.results.marked import OWN_WORK, MarkedClass, MarkedItem, MarkedPaper, Referral
from qgen.results.question_fits import question_fits

_WITHHELD = (
    "This is not the answer for the values on your paper. Your answers to this question fit other "
    "values, so they earn no follow-through unless the examiner allows it."
)


def referred(marked: MarkedClass, cleared: Collection[tuple[str, str]] = ()) -> MarkedClass:
    """`cleared` holds each student and question that is to be marked as their own work."""
    if len(marked.papers) < 2 or not marked.labels:
        return marked
    arrays = answer_arrays(marked)
    alike = lookalikes_in(marked, arrays)
    found = {each[:2]: each for each in _referrals(marked, arrays, alike)}
    referrals = [each for name, each in found.items() if name not in cleared]
    questions: dict[str, set[str]] = defaultdict(set)
    for each in referrals:
        questions[each.student].add(each.question)
    papers = [
        _withheld(x, questions[x.student]) if x.student in questions else x for x in marked.papers
    ]
    places = {paper.student: place for place, paper in enumerate(papers)}
    referrals.sort(key=lambda each: (places[each.student], int(each.question)))
    return replace(
        marked,
        papers=papers,
        queries=[*marked.queries, *map(_query, referrals)],
        referrals=referrals,
        lookalikes=[each for each in alike if each.paper.student in questions],
    )


def _referrals(
    marked: MarkedClass, arrays: AnswerArrays, alike: Sequence[Lookalike]
) -> Iterator[Referral]:
    """By each question alone, and then by the evidence of a whole sheet, which outranks that."""
    papers = marked.papers
    for student, question, other, by_key in question_fits(arrays, _shares(papers, arrays)):
        yield Referral(papers[student].student, question, _whose(papers[other], by_key=by_key))
    for each in alike:
        for question in each.questions:
            yield Referral(each.paper.student, question, _whose(each.others[0], by_key=True))


def _whose(other: MarkedPaper, *, by_key: bool) -> str:
    if not by_key:
        return f"the variant of {other.student}, with the same slip as on that student's sheet"
    return f"version {other.version}" if other.version else f"the variant of {other.student}"


def _shares(papers: Sequence[MarkedPaper], arrays: AnswerArrays) -> Floats:
    """Of the items of each question, those that are right or are accounted for."""
    explained = np.where(arrays.foreign, arrays.explained, ~np.isnan(arrays.given))
    shares = [explained[:, question.columns].mean(axis=1) for question in arrays.questions]
    return np.array(shares).reshape(len(shares), len(papers)).T


def _withheld(paper: MarkedPaper, questions: Collection[str]) -> MarkedPaper:
    def by_the_key(item: MarkedItem) -> MarkedItem:
        wrong = item.outcome in ("follows", "mistake", "wrong") and item.slip != "figures"
        if not wrong or question_of(item.label) not in questions:
            return item
        return item._replace(outcome="wrong", marks=Fraction(), why=_WITHHELD, mistake="", slip="")

    return replace(paper, items=list(map(by_the_key, paper.items)))


def _query(referral: Referral) -> Query:
    reason = (
        f"These answers fit {referral.fits}, so they earn no follow-through. A paper may have been "
        "swapped, or a value misread. If the script shows that the work is the student's own, "
        f"override question {referral.question} with the answer '{OWN_WORK}'."
    )
    return Query(referral.student, referral.question, "", reason, holds_a_mark=True)
