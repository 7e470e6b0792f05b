"""A student's paper and its worked solution."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from qgen.document.blocks import (
    AnswerBox,
    Aside,
    Block,
    Document,
    Heading,
    PageBreak,
    Paragraph,
    Strong,
    prose,
)
from qgen.explain.answers import closing_check, part_answered
from qgen.explain.compatibility import redundants_found
from qgen.explain.numbers import Working
from qgen.explain.statement import request, statement
from qgen.explain.systems import released_structure
from qgen.explain.wording import capitalised, described, in_words, marks_note
from qgen.questions.items import Part
from qgen.questions.variant import Variant


@dataclass(frozen=True)
class Question:
    variant: Variant
    parts: Sequence[Part]
    figures: int
    """The significant figures to carry."""


def paper_and_solution(
    title: str, student: str, name: str, questions: Sequence[Question]
) -> tuple[Document, Document]:
    marks = sum((each.variant.template.marks for each in questions), Fraction())
    figures = max(each.figures for each in questions)
    instructions = (
        f"Answer {'the question' if len(questions) == 1 else 'every question'}. The paper carries "
        f"{marks_note(marks)[1:-1]}. Keep at least {in_words(figures)} significant figures in your "
        "working, and give each answer to three, in the unit and with the sign convention printed "
        "beside its box."
    )
    paper: list[Block] = [
        Heading(0, prose(title)),
        _identity(student, name or f"name: {'_' * 36}"),
        Paragraph(instructions),
    ]
    solution: list[Block] = [
        Heading(0, [prose(title), ": worked solutions"]),
        _identity(student, name),
        Paragraph(
            "The working is carried exactly and rounded only for print, so a calculator may "
            "differ from it in the last figure or two."
        ),
    ]
    for number, question in enumerate(questions, 1):
        opening = _heading(number, question), *statement(question.variant)
        paper += *[PageBreak()] * (number > 1), *opening, *_asked(question)
        solution += *opening, *_answered(question, Working(question.figures))
    owner = f"{student} {name}".strip()
    return Document(title, owner, paper), Document(f"{title}: solutions", owner, solution)


def _identity(student: str, name: str) -> Block:
    return Paragraph([Strong("Student:"), f" {student}", [", ", name] if name else ""])


def _heading(number: int, question: Question) -> Block:
    template = question.variant.template
    title = [": ", prose(template.file.title)] if template.file.title else ""
    return Heading(1, [f"Question {number}", title, Aside(marks_note(template.marks))])


def _request(question: Question, part: Part) -> Iterator[Block]:
    lines = request(part, question.variant.structure)
    lines[0].insert(0, [Strong(f"({part.letter})"), " "])
    lines[-1].append(Aside(marks_note(part.table.marks)))
    return (Paragraph(line, leads_in=True) for line in lines)


def _asked(question: Question) -> Iterator[Block]:
    structure = question.variant.structure
    for part in question.parts:
        yield from _request(question, part)
        for item in part.items:
            what = capitalised(described(item.quantity, structure))
            yield AnswerBox(item.label, what, f"{item.unit}, {item.convention}")


def _answered(question: Question, show: Working) -> Iterator[Block]:
    solution = question.variant.solution
    for part in question.parts:
        lines = request(part, solution.structure)
        yield Heading(2, [f"({part.letter}) ", lines[0], Aside(marks_note(part.table.marks))])
        yield from map(Paragraph, lines[1:])
        if part is question.parts[0]:
            yield from released_structure(solution, show)
            yield from redundants_found(solution, show)
        yield from part_answered(question.variant, part, show)
    yield closing_check(solution, show)
