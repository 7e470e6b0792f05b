"""A question as pieces of HTML, for a page to put its own boxes among. It holds no answer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from qgen.document.blocks import AnswerBox, joined_by, prose
from qgen.document.html import blocks_html, text_html
from qgen.explain.documents import Question, Setup, instructions, own_figures, paper_and_solution
from qgen.explain.formula_sheet import formula_sheet
from qgen.explain.statement import statement
from qgen.explain.style import styled
from qgen.explain.wording import marks_note
from qgen.marking.scheme import Stored


class Box(Stored):
    label: str
    before: str
    after: str
    wide: bool = False

    @staticmethod
    def of(box: AnswerBox) -> Box:
        sides = text_html(box.before), text_html(box.after)
        return Box(label=box.label, before=sides[0], after=sides[1], wide=box.wide)


class PartScreen(Stored):
    letter: str
    lead: str
    request: str
    marks: str
    drawing: bool
    """Whether it asks for one, which the boxes cannot take."""
    boxes: list[Box]


class QuestionScreen(Stored):
    title: str
    marks: str
    opening: str
    parts: list[PartScreen]


class Screen(Stored):
    instructions: str
    questions: list[QuestionScreen]
    formula_sheet: str = ""


def screen_of(setup: Setup, questions: Sequence[Question]) -> Screen:
    plain = replace(setup, front=replace(setup.front, cover=False), link="")
    with styled(setup.style):
        return Screen(
            instructions=blocks_html(instructions(plain, questions)),
            questions=[_question(setup, each) for each in questions],
            formula_sheet=blocks_html(formula_sheet()) if setup.formula_sheet else "",
        )


def solution_html(setup: Setup, questions: Sequence[Question]) -> str:
    return blocks_html(paper_and_solution(setup, questions)[1].blocks)


def _question(setup: Setup, question: Question) -> QuestionScreen:
    opening, set_parts = statement(question.variant, question.parts)
    template = question.variant.template
    parts = [
        PartScreen(
            letter=part.letter,
            lead=blocks_html(words.lead),
            request=text_html([joined_by(words.request, " "), own_figures(setup, part)]),
            marks=marks_note(part.table.marks)[1:-1],
            drawing=bool(words.outlines),
            boxes=list(map(Box.of, words.boxes)),
        )
        for part, words in zip(question.parts, set_parts, strict=True)
    ]
    return QuestionScreen(
        title=text_html(prose(template.file.title)),
        marks=marks_note(template.marks)[1:-1],
        opening=blocks_html(opening),
        parts=parts,
    )
