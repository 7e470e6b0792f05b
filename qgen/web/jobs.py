"""What the workshop does for practice and for exam papers. Nothing here touches the database."""

from __future__ import annotations

import zlib
from dataclasses import replace
from typing import Self

from qgen.document.html import blocks_html, text_html
from qgen.document.pdf import typst_pdf
from qgen.document.svg import to_svg
from qgen.errors import Located
from qgen.exam.fitness import check_fit_for_a_paper
from qgen.exam.record import IssuedPaper, Record, StoredTemplate
from qgen.exam.setting_up import setup_of
from qgen.exam.writing import questions_of
from qgen.explain.documents import Question, Setup, paper_and_solution
from qgen.explain.figures.pictures import problem_figure
from qgen.explain.views import views_of
from qgen.marking.scheme import Stored
from qgen.practice.coaching import Checks, coached
from qgen.practice.diagram import Diagram
from qgen.practice.exercises import Exercise
from qgen.practice.outlining import diagram_of
from qgen.practice.screens import Box, Screen, screen_of, solution_html
from qgen.questions.fairness import fair_draws


class StepScreen(Stored):
    letter: str
    title: str
    working: str
    boxes: list[Box]
    after: int | None


class PracticePage(Stored):
    exercise: Exercise
    screen: Screen
    steps: list[StepScreen]
    checks: Checks
    diagram: Diagram | None

    def packed(self) -> bytes:
        return zlib.compress(self.model_dump_json().encode())

    @classmethod
    def unpacked(cls, packed: bytes) -> Self:
        return cls.model_validate_json(zlib.decompress(packed))


def card_figure(template: StoredTemplate) -> str:
    """Raises `InputError` if the template cannot make a question."""
    with Located(template.name):
        check_fit_for_a_paper(template.read())
        view = next(views_of(next(fair_draws(template.read().layouts[0], "card"))))
    with view.in_numbers():
        return to_svg(problem_figure(view.structure, small=True))


def practice_page(template: StoredTemplate, seed: str) -> PracticePage:
    exercise = Exercise.drawn(template, seed)
    question = exercise.question()
    steps, checks = coached(question)
    return PracticePage(
        exercise=exercise,
        screen=screen_of(exercise.setup, [question]),
        steps=[
            StepScreen(
                letter=letter,
                title=text_html(hint.title),
                working=blocks_html(hint.blocks),
                boxes=list(map(Box.of, boxes)),
                after=after,
            )
            for letter, hint, boxes, after in steps
        ],
        checks=checks,
        diagram=diagram_of(question),
    )


def practice_solution(exercise: Exercise, *, pdf: bool) -> bytes:
    return _solution(exercise.setup, [exercise.question()], pdf=pdf)


def exam_page(record: Record, paper: IssuedPaper, kind: str) -> bytes:
    """Compressed: the `screen` as JSON, the `solution` as HTML, or the solution as a `pdf`."""
    setup = replace(setup_of(record.title, record.look), marking=record.marking, practice=False)
    front = replace(setup.front, student=paper.student, name=paper.name, code=paper.code)
    page = replace(setup.page, large_print=record.look.is_large_for(paper.student))
    setup, questions = replace(setup, front=front, page=page), questions_of(record.questions, paper)
    if kind == "screen":
        return zlib.compress(screen_of(setup, questions).model_dump_json().encode())
    return zlib.compress(_solution(setup, questions, pdf=kind == "pdf"))


def _solution(setup: Setup, questions: list[Question], *, pdf: bool) -> bytes:
    if pdf:
        return typst_pdf(paper_and_solution(setup, questions)[1])
    return solution_html(setup, questions).encode()
