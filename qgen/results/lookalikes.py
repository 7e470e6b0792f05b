"""Sheets that fit another student's variant far better than their own."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from qgen.marking.labels import question_of
from qgen.results.answer_arrays import AnswerArrays, Flags, fits
from qgen.results.fit_evidence import greatest_weight, weigh
from qgen.results.key_index import near_pairs
from qgen.results.marked import MarkedClass, MarkedItem, MarkedPaper

_FALSE_ALARMS = 0.05
"""Allowed in a class, on average."""
_BATCH = 20_000


class Comparison(NamedTuple):
    own: MarkedItem
    other: MarkedItem
    fits_own: bool
    fits_other: bool


@dataclass(frozen=True)
class Lookalike:
    paper: MarkedPaper
    others: Sequence[MarkedPaper]
    """Everyone who was issued the variants that it fits."""
    questions: Sequence[str]
    """Those on which the finding rests."""
    whole: bool
    """Whether that is every question."""
    fitting_own: Sequence[str]
    fitting_other: Sequence[str]
    """Labels."""
    swapped_with: MarkedPaper | None
    """One of the others, whose sheet in turn fits this student's variant."""

    @property
    def comparisons(self) -> list[Comparison]:
        """Every item of those questions, whichever way it points."""
        theirs = {item.label: item for item in self.others[0].items}
        return [
            Comparison(
                x, theirs[x.label], x.label in self.fitting_own, x.label in self.fitting_other
            )
            for x in self.paper.items
            if question_of(x.label) in self.questions
            and x.label in theirs
            and (x.key is not None or x.expression)
        ]


class _Best(NamedTuple):
    weight: float
    paper: int
    cited: Flags


def lookalikes_in(marked: MarkedClass, arrays: AnswerArrays) -> list[Lookalike]:
    """The strongest evidence first."""
    if len(arrays.keys) < 2 or not arrays.foreign.any():
        return []
    comparisons = sum(paper.present for paper in marked.papers) * (len(arrays.keys) - 1)
    best = _best_fits(arrays, math.log(comparisons / _FALSE_ALARMS))
    return list(_described(marked, arrays, best))


def _best_fits(arrays: AnswerArrays, needed: float) -> dict[int, _Best]:
    """By student."""
    count, hopeful = len(arrays.keys), set[int]()
    for students, papers in near_pairs(arrays):
        enough = greatest_weight(arrays, students, papers) >= needed
        hopeful.update((students * count + papers)[enough].tolist())
    pairs, best = np.sort(np.fromiter(hopeful, np.intp)), dict[int, _Best]()
    for start in range(0, len(pairs), _BATCH):
        students, papers = np.divmod(pairs[start : start + _BATCH], count)
        weights, cited = weigh(arrays, students, papers)
        for row in np.flatnonzero(weights >= needed):
            student = int(students[row])
            if student not in best or weights[row] > best[student].weight:
                best[student] = _Best(float(weights[row]), int(papers[row]), cited[row])
    return best


def _described(
    marked: MarkedClass, arrays: AnswerArrays, best: dict[int, _Best]
) -> Iterator[Lookalike]:
    having = [[set[int]() for _ in question.keys] for question in arrays.questions]
    for question, sets in zip(arrays.questions, having, strict=True):
        for paper, variant in enumerate(question.variant_of):
            sets[variant].add(paper)

    @cache
    def holders(variants: tuple[tuple[int, int], ...]) -> list[MarkedPaper]:
        papers = set.intersection(*sorted((having[q][variant] for q, variant in variants), key=len))
        found = (holder for paper in papers for holder in arrays.holders[paper])
        return sorted(found, key=lambda holder: holder.student)

    moves = {(int(arrays.own[student]), fit.paper): student for student, fit in best.items()}
    for student, fit in sorted(best.items(), key=lambda each: -each[1].weight):
        given, own = arrays.given[student], int(arrays.own[student])
        cited = list(compress(enumerate(arrays.questions), fit.cited))
        variants = tuple((place, int(question.variant_of[fit.paper])) for place, question in cited)
        # Where a variant is shared, two strangers can each fit the other's.
        alone = len(arrays.holders[own]) == len(arrays.holders[fit.paper]) == 1
        partner = moves.get((fit.paper, own)) if alone else None
        yield Lookalike(
            marked.papers[student],
            holders(variants),
            [question.number for _, question in cited],
            bool(fit.cited.all()),
            list(compress(marked.labels, _fitting_own(arrays, student))),
            list(compress(marked.labels, fits(given, arrays.keys[fit.paper]))),
            None if partner is None else marked.papers[partner],
        )


def _fitting_own(arrays: AnswerArrays, student: int) -> Flags:
    given, keys = arrays.given[student], arrays.keys[arrays.own[student]]
    accepted = ~(arrays.foreign[student] | np.isnan(given) | (given == 0))
    return np.asarray(accepted | fits(given, keys))
