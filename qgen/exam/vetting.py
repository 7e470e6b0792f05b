"""Holding a build to today's rules, without undoing what was issued under earlier ones."""

from __future__ import annotations

import logging
from collections.abc import Iterator

from qgen.errors import Located
from qgen.exam.entries import drawn_again
from qgen.exam.exam_file import Exam
from qgen.exam.fitness import check_fit_for_a_paper, check_joints
from qgen.exam.plan import Plan
from qgen.exam.record import Record
from qgen.questions.reversals import REVERSED, reversal
from qgen.questions.template import Template
from qgen.questions.variant import LAYOUT

log = logging.getLogger("qgen")


def check_new_papers(exam: Exam, plan: Plan) -> None:
    """A late student may join a faulty question, unless it would show the wrong structure."""
    for number in exam.unfit:
        if all((student.id, number) in plan.kept for student in plan.students):
            continue
        begun = any(question == number for _, question in plan.kept)
        for stored in plan.questions[number - 1]:
            with Located(f"no new paper can be issued for question {number}: {stored.name}"):
                (check_joints if begun else check_fit_for_a_paper)(stored.read())


def warn_of_rare_reversals(exam: Exam, record: Record) -> None:
    """The few draws that were tried beforehand can miss a load that reverses for one student."""
    if any(REVERSED in words for words in exam.warnings):
        return
    for number in range(1, len(record.questions) + 1):
        for words in _reversals(record, number):
            log.warning(f"Question {number}, {words}")
            break


def _reversals(record: Record, number: int) -> Iterator[str]:
    """Solves one variant again for each design whose key has the rarer sign."""
    templates = record.questions[number - 1]
    by_sign: dict[tuple[int, int, int], dict[bool, list[int]]] = {}
    for place, paper in enumerate(record.papers):
        issued = paper.questions[number - 1]
        layout = issued.picks.get(LAYOUT, 0)
        for part in _design_parts(templates[issued.template].read().layouts[layout]):
            signs = by_sign.setdefault((issued.template, layout, part), {})
            key = next(item for item in issued.parts[part] if not item.is_step)
            signs.setdefault(key.value < 0, []).append(place)
    for (_, _, part), signs in by_sign.items():
        if len(signs) == 2:
            paper = record.papers[min(signs.values(), key=len)[0]]
            design = drawn_again(templates, paper.questions[number - 1]).steps[part].design
            if design and (words := reversal(design)):
                yield f"for student {paper.student}: {words}"


def _design_parts(layout: Template) -> list[int]:
    return [place for place, part in enumerate(layout.file.parts) if part.find]
