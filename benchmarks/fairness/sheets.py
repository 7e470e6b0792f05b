"""The sheets that a simulated class hands in for one question."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache

from benchmarks.fairness.papers import question_from
from benchmarks.students.opportunities import KINDS, Opportunities
from benchmarks.students.question import Question
from benchmarks.students.slips import Slip
from benchmarks.students.student import Answer, StuckError, Student
from benchmarks.students.writing import typed_sheet
from qgen.exam.record import IssuedVariant, Record

FAULTLESS, STRAY, SAME_SLIP = "faultless", "stray", "same-slip"
NEIGHBOUR, NEIGHBOUR_WITH_SLIP = "neighbour", "neighbour-with-slip"
ALL_KINDS = (FAULTLESS, *KINDS, NEIGHBOUR, NEIGHBOUR_WITH_SLIP, STRAY, SAME_SLIP)

NOTICEABLE = 0.01
SAME_FACTOR = 1.15
_NEIGHBOURS, _STRAYS = 3, 6
"""Sheets for each variant."""


@dataclass(frozen=True)
class Sheet:
    """What one student types, and how they came by it."""

    kind: str
    paper: int
    """The place of their variant in the record."""
    typed: dict[str, str]
    story: str
    slip: Slip = field(default_factory=Slip)
    slip_kind: str = ""
    """Differs from `kind` on a copy of a sheet that has a slip."""


@dataclass
class Batch:
    """All the sheets of one kind."""

    sheets: list[Sheet] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    """Slips that are "too small" to matter, or that leave a student "stuck"."""


class SimulatedClass:
    """One student of each kind for each variant in a record of one question."""

    def __init__(self, record: Record, seed: str) -> None:
        self._template, self._seed = record.questions[0][0].read(), seed
        self.variants = [paper.questions[0] for paper in record.papers]
        self.question = cache(self._question)
        self._opportunities = cache(lambda paper: Opportunities(self.question(paper)))
        self.batch = cache(self._batch)

    def _question(self, paper: int) -> Question:
        return question_from(self._template, self.variants[paper])

    def _batch(self, kind: str) -> Batch:
        batch = Batch()
        for paper in range(len(self.variants)):
            # Each sheet has chances of its own, so that it is the same whatever else is run.
            chance = random.Random(f"{self._seed}/{kind}/{paper}")
            if kind in KINDS:
                self._add_slip(batch, kind, paper, chance)
            else:
                batch.sheets += self._other_sheets(kind, paper, chance)
        return batch

    def _add_slip(self, batch: Batch, kind: str, paper: int, chance: random.Random) -> None:
        figures = _figures(chance)
        slips = self._opportunities(paper).slips(kind, chance)
        if not slips:
            return
        slip = chance.choice(slips)
        try:
            answers = Student(self.question(paper), slip).answers()
        except StuckError:
            batch.skipped["stuck"] += 1
            return
        if differ(answers, self._opportunities(paper).faultless, NOTICEABLE):
            typed = typed_sheet(answers, figures)
            batch.sheets.append(Sheet(kind, paper, typed, str(slip), slip, kind))
        else:
            batch.skipped["too small"] += 1

    def _other_sheets(self, kind: str, paper: int, chance: random.Random) -> Iterator[Sheet]:
        if kind == FAULTLESS:
            typed = typed_sheet(self._opportunities(paper).faultless, _figures(chance))
            yield Sheet(kind, paper, typed, "no slip")
        elif kind == NEIGHBOUR:
            yield from self._copies(kind, paper, [FAULTLESS], _NEIGHBOURS, chance)
        elif kind == NEIGHBOUR_WITH_SLIP:
            yield from self._copies(kind, paper, list(KINDS), 1, chance)
        elif kind == STRAY:
            for _ in range(_STRAYS):
                yield Sheet(
                    kind, paper, stray_numbers(self.variants[paper], chance), "stray numbers"
                )
        else:
            yield self._with_one_answer_high(paper)

    def _copies(
        self, kind: str, paper: int, of_kinds: list[str], count: int, chance: random.Random
    ) -> Iterator[Sheet]:
        others = [x for each in of_kinds for x in self.batch(each).sheets if x.paper != paper]
        for source in chance.sample(others, min(count, len(others))):
            story = f"copied from variant {source.paper + 1}, with {source.story}"
            yield replace(source, kind=kind, paper=paper, story=story)

    def _with_one_answer_high(self, paper: int) -> Sheet:
        """Sheets with the same story should get the same mark."""
        items = self.variants[paper].items
        heaviest = max(items, key=lambda item: item.marks)
        answers = [
            answer.times(SAME_FACTOR) if answer.box.label == heaviest.label else answer
            for answer in self._opportunities(paper).faultless
        ]
        story = f"{heaviest.label}, {heaviest.name}, 15% too great, and nothing else wrong"
        return Sheet(SAME_SLIP, paper, typed_sheet(answers, 3), story)


def differ(answers: list[Answer], others: list[Answer], tolerance: float) -> bool:
    for answer, other in zip(answers, others, strict=True):
        size = sum(map(abs, other.terms.values()))
        for powers in answer.terms.keys() | other.terms.keys():
            if abs(answer.terms.get(powers, 0) - other.terms.get(powers, 0)) > tolerance * size:
                return True
    return False


def _figures(chance: random.Random) -> int:
    return 4 if chance.random() < 0.25 else 3


def stray_numbers(variant: IssuedVariant, chance: random.Random) -> dict[str, str]:
    """Each is the key times or over a factor from 1.03 to 2."""
    typed = {}
    for item in variant.items:
        factor = chance.uniform(1.03, 2) ** chance.choice((1, -1))
        if item.expression:
            typed[item.label] = f"{factor:.3g}*({item.expression})"
        else:
            typed[item.label] = f"{float(item.value) * factor:.3g}"
    return typed
