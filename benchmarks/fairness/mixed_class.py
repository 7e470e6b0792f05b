"""Sheets as a large class might hand them in, with a mixture of slips and ways of typing."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import NamedTuple

from benchmarks.fairness.papers import question_from
from benchmarks.fairness.sheets import stray_numbers
from benchmarks.students.opportunities import KINDS, Opportunities
from benchmarks.students.question import Question
from benchmarks.students.student import StuckError, Student
from benchmarks.students.writing import typed_sheet
from qgen.exam.record import IssuedPaper, IssuedVariant, StoredTemplate

_LOAD_SLIPS = ("dropped", "reversed", "misread")
_OTHER_SLIPS = tuple(kind for kind in KINDS if kind not in _LOAD_SLIPS)


class Cohort(NamedTuple):
    """The students who share one paper."""

    templates: Sequence[Sequence[StoredTemplate]]
    paper: IssuedPaper
    size: int


def typed_sheets(cohort: Cohort) -> list[dict[str, str]]:
    chance = random.Random(cohort.paper.student)
    sheets: list[dict[str, str]] = [{} for _ in range(cohort.size)]
    for templates, variant in zip(cohort.templates, cohort.paper.questions, strict=True):
        question = question_from(templates[variant.template].read(), variant)
        opportunities = Opportunities(question)
        for sheet in sheets:
            numbers = _numbers(variant, question, opportunities, chance)
            for item in variant.items:
                sheet[item.label] = _as_typed(numbers[item.label], item.unit, chance)
    return sheets


def _numbers(
    variant: IssuedVariant, question: Question, opportunities: Opportunities, chance: random.Random
) -> dict[str, str]:
    """Two in five are right. A fifth each have a slip in a load, another slip, or stray numbers."""
    draw = chance.random()
    if draw < 0.2:
        return stray_numbers(variant, chance)
    if draw < 0.6:
        kinds = _LOAD_SLIPS if draw < 0.4 else _OTHER_SLIPS
        for kind in chance.sample(kinds, len(kinds)):
            if slips := opportunities.slips(kind, chance):
                try:
                    return typed_sheet(Student(question, chance.choice(slips)).answers(), 3)
                except StuckError:
                    continue
    return typed_sheet(opportunities.faultless, 3)


def _as_typed(number: str, unit: str, chance: random.Random) -> str:
    forms = [number, f"{number} {unit}", f"X = {number}", "", "see sheet"]
    return chance.choices(forms, weights=[70, 20, 4, 5, 1])[0]
