"""A variant to practise on, and marking it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping, Sequence
from fractions import Fraction

from qgen.errors import Located
from qgen.exam.allotting import Allotter
from qgen.exam.entries import issued_variant
from qgen.exam.record import IssuedPaper, IssuedVariant, StoredTemplate
from qgen.exam.schemes import IssuedSchemes, with_scheme
from qgen.exam.writing import questions_of
from qgen.explain.documents import Question, Setup
from qgen.marking.examiner import Verdict, judge_question
from qgen.marking.judging import marks_for
from qgen.marking.rules import Marking
from qgen.marking.scheme import Stored
from qgen.questions.fairness import fair_draws


class Exercise(Stored):
    template: StoredTemplate
    issued: IssuedVariant

    @staticmethod
    def drawn(template: StoredTemplate, seed: str) -> Exercise:
        with Located(template.name):
            variant = next(fair_draws(template.read(), f"practice/{seed}"))
            issued = with_scheme(issued_variant(variant, 1, 0)[0], variant, 1)
        return Exercise(template=template, issued=issued)

    @property
    def setup(self) -> Setup:
        return Setup(self.template.read().file.title or self.template.name)

    def question(self) -> Question:
        """Solves it again."""
        paper = IssuedPaper(student="", name="", questions=[self.issued])
        return questions_of([[self.template]], paper)[0]

    def verdicts(self, answers: Mapping[str, str]) -> list[Verdict]:
        issued = self.issued
        allotments = [each for each in Allotter(Marking()).of(issued) if each.item]
        rules, marks = [each.rule for each in allotments], [each.marks for each in allotments]
        typed = [answers.get(item.label, "") for item in issued.items]
        schemes = IssuedSchemes([self.template], issued, 1)
        return judge_question(issued.items, typed, rules, schemes, marks=marks)

    def marks(self, verdicts: Sequence[Verdict]) -> tuple[Fraction, Fraction]:
        """Those earned, and those on offer."""
        pairs = zip(self.issued.items, verdicts, strict=True)
        earned = sum((marks_for(item.marks, each.share) for item, each in pairs), Fraction())
        return earned, sum((item.marks for item in self.issued.items), Fraction())


def fingerprint(issued: IssuedVariant) -> str:
    """The same for one structure under one set of loads, whatever is asked of it."""
    structure = {key: value for key, value in issued.structure.items() if key != "title"}
    return hashlib.sha256(json.dumps(structure, sort_keys=True).encode()).hexdigest()
