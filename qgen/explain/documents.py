"""A student's paper and its worked solution."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from qgen.document.blocks import (
    Aside,
    Block,
    Document,
    Heading,
    PageBreak,
    Paragraph,
    Strong,
    prose,
)
from qgen.explain.narrator import Narrator
from qgen.explain.statement import SetPart, statement
from qgen.explain.wording import in_words, marks_note
from qgen.questions.items import Part, parts_of
from qgen.questions.survey import survey
from qgen.questions.variant import Variant


@dataclass(frozen=True)
class Question:
    variant: Variant
    parts: Sequence[Part]
    figures: int
    """The significant figures to carry."""

    @staticmethod
    def of(variant: Variant, number: int = 1) -> Question:
        found = survey(variant.template)
        return Question(variant, parts_of(variant, found.asked, number), found.figures)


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
        opening, parts = statement(question.variant, question.parts)
        opening.insert(0, _heading(number, question))
        paper += *[PageBreak()] * (number > 1), *opening, *_asked(question, parts)
        solution += *opening, *_answered(question, parts)
    owner = f"{student} {name}".strip()
    return Document(title, owner, paper), Document(f"{title}: solutions", owner, solution)


def _identity(student: str, name: str) -> Block:
    return Paragraph([Strong("Student:"), f" {student}", [", ", name] if name else ""])


def _heading(number: int, question: Question) -> Block:
    template = question.variant.template
    title = [": ", prose(template.file.title)] if template.file.title else ""
    return Heading(1, [f"Question {number}", title, Aside(marks_note(template.marks))])


def _asked(question: Question, set_parts: Sequence[SetPart]) -> Iterator[Block]:
    for part, words in zip(question.parts, set_parts, strict=True):
        lines = [list(line) for line in words.request]
        lines[0].insert(0, [Strong(f"({part.letter})"), " "])
        lines[-1].append(Aside(marks_note(part.table.marks)))
        yield from words.lead
        yield from (Paragraph(line, leads_in=True) for line in lines)
        yield from words.boxes


def _answered(question: Question, set_parts: Sequence[SetPart]) -> Iterator[Block]:
    narrator = Narrator(question.figures)
    for part, words in zip(question.parts, set_parts, strict=True):
        first, *rest = words.request
        yield from words.lead
        yield Heading(2, [f"({part.letter}) ", first, Aside(marks_note(part.table.marks))])
        yield from map(Paragraph, rest)
        yield from narrator.answered(part)
    yield narrator.closing_check(question.parts[-1].step.case)
