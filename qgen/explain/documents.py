"""A student's paper and its worked solution."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain

from qgen.document.blocks import (
    AnswerBox,
    Aside,
    Blank,
    Block,
    Document,
    Figure,
    Heading,
    PageBreak,
    Panel,
    Paragraph,
    Strong,
    Table,
    Text,
    paragraphs,
    prose,
)
from qgen.document.page import Front, Page
from qgen.document.qr import qr_code
from qgen.errors import listed
from qgen.explain.formula_sheet import formula_sheet
from qgen.explain.narrator import Narrator
from qgen.explain.numbers import answer
from qgen.explain.results import drawn
from qgen.explain.statement import SetPart, needs_stiffness, statement
from qgen.explain.style import Style, styled
from qgen.explain.systems import in_pairs
from qgen.explain.wording import in_words, marks_note
from qgen.marking.judging import ANSWER_FIGURES
from qgen.marking.labels import part_of
from qgen.marking.rules import Marking, Rule
from qgen.questions.case import Case
from qgen.questions.items import Part
from qgen.questions.marks import beside_a_sketch
from qgen.questions.steps.choosing import parts_set
from qgen.questions.survey import survey
from qgen.questions.variant import Variant

_SPARE_FIGURES, _MOST_FIGURES = 4, 10
_LEAST_SPACE, _MOST_SPACE, _MOST_LARGE_SPACE = 25, 230, 100
_FEWEST_TOGETHER = 3
_DECIMALS: dict[str | None, str] = {
    "point": " Write decimals with a point: 1,234 is read as over a thousand.",
    "comma": " Write decimals with a comma or a point: 1,234 is read as 1.234.",
}
_STEPS = " Some boxes are for steps of the working, and they carry marks too."
_READING = (
    "Each line follows on a calculator from the numbers printed before it. The margin has the "
    "marks for each answer. A separate analysis, by the stiffness method, has confirmed them all."
)


@dataclass(frozen=True)
class Question:
    variant: Variant
    parts: Sequence[Part]
    figures: int
    """The significant figures to carry."""

    @staticmethod
    def of(variant: Variant, number: int = 1) -> Question:
        return Question(variant, parts_set(variant, number), survey(variant.template).figures)


@dataclass(frozen=True)
class Setup:
    """Everything about a paper but its questions."""

    title: str
    front: Front = field(default_factory=Front)
    page: Page = field(default_factory=Page)
    style: Style = field(default_factory=Style)
    instructions: str = ""
    working_space: float = 0
    """Millimetres for each mark."""
    formula_sheet: bool = False
    practice: bool = False
    """With the answers at the back."""
    marking: Marking = field(default_factory=Marking)
    link: str = ""
    """Where this student gives their answers."""

    @cached_property
    def usual_rule(self) -> Rule:
        return self.marking.rule("")

    def rules(self, part: Part) -> list[Rule]:
        return [
            self.marking.rule(item.label, part.table) for item in part.items if not item.symbols
        ]

    def allotted(self, part: Part) -> tuple[Part, Fraction]:
        """With each item's marks as the marker gives them, and those kept for the drawing."""
        sketch = self.marking.rule(part_of(part.items[0].label), part.table).sketch
        shares = beside_a_sketch([item.marks for item in part.items], sketch)
        items = (replace(item, marks=x) for item, x in zip(part.items, shares, strict=True))
        return replace(part, items=tuple(items)), sketch

    def working_figures(self, question: Question) -> int:
        """Enough to meet the tolerance, and to give the figures that are asked for."""
        rules = [rule for part in question.parts for rule in self.rules(part)] or [Rule()]
        return max(max(question.figures + x.extra_figures, x.figures_asked + 1) for x in rules)

    def style_of(self, question: Question) -> Style:
        asked = [rule.figures_asked for part in question.parts for rule in self.rules(part)]
        return replace(self.style, answer_figures=max([ANSWER_FIGURES, *asked]))

    @property
    def wording(self) -> str:
        """All that the lecturer wrote."""
        front = self.front
        facts = front.institution, front.course, front.date, front.duration
        return " ".join([self.title, *facts, self.instructions])


def paper_and_solution(setup: Setup, questions: Sequence[Question]) -> tuple[Document, Document]:
    marks = sum((each.variant.template.marks for each in questions), Fraction())
    paper, solution = list(instructions(setup, questions)), list[Block]([Paragraph(_READING)])
    answers: list[Block] = [PageBreak(), Heading(1, "Answers")]
    for number, question in enumerate(questions, 1):
        with styled(setup.style_of(question)):
            opening, parts = statement(question.variant, question.parts)
            opening = [*[PageBreak()] * (number > 1), _heading(number, question), *opening]
            paper += *opening, *_asked(question, parts, setup)
            solution += *opening, *chain(*worked(setup, question, parts))
            answers += _answers(number, question, parts) if setup.practice else ()
    with styled(setup.style):
        paper += [PageBreak(), *formula_sheet()] if setup.formula_sheet else []
    front = replace(setup.front, marks=marks_note(marks)[1:-1])
    unnamed = replace(front, kind="solution", duration="", asks_name=False, cover=False)
    return (
        Document(prose(setup.title), paper + answers * setup.practice, front, setup.page),
        Document([prose(setup.title), ": worked solutions"], solution, unnamed, setup.page),
    )


def instructions(setup: Setup, questions: Sequence[Question]) -> Iterator[Block]:
    """The lecturer's own come first. Ours stay, because the marking relies on them."""
    if setup.instructions.strip():
        yield from map(Paragraph, paragraphs(setup.instructions))
    items = [item for each in questions for part in each.parts for item in part.items]
    task = f"Answer {'the question' if len(questions) == 1 else 'every question'}. "
    yield Paragraph(
        [
            "" if setup.instructions.strip() or setup.practice else task,
            _figures_note(setup, questions),
            _STEPS if any(item.is_step for item in items) else "",
            _DECIMALS.get(setup.marking.decimal, ""),
            " A formula sheet follows the questions." * setup.formula_sheet,
            " The answers are at the back." * setup.practice,
        ]
    )
    if setup.link:
        yield Paragraph("Give your answers at this link. It is yours alone, so show it to nobody.")
        yield Figure([Panel(qr_code(setup.link), setup.link)])
    if setup.front.cover:
        marks = [each.variant.template.marks for each in questions]
        rows = [[str(number), f"{float(x):g}", ""] for number, x in enumerate(marks, 1)]
        total = ["Total", f"{float(sum(marks)):g}", ""]
        yield Table("lrr", ["Question", "Marks", "Marks awarded"], rows, total)
        yield PageBreak()


def _figures_note(setup: Setup, questions: Sequence[Question]) -> str:
    items = [item for each in questions for part in each.parts for item in part.items]
    if all(item.symbols for item in items):
        return "Give each answer with the sign convention printed beside its box."
    which = "numerical answer" if any(item.symbols for item in items) else "answer"
    working, usual = max(map(setup.working_figures, questions)), setup.usual_rule
    others = any(own_figures(setup, part) for each in questions for part in each.parts)
    return (
        f"Keep at least {in_words(working)} significant figures in your working, and give each "
        f"{which} to {in_words(usual.figures_asked)}{' unless its part says otherwise' * others}, "
        "in the unit and with the sign convention printed beside its box."
        + " An answer with fewer figures loses marks."
        * bool(usual.figures)
    )


def own_figures(setup: Setup, part: Part) -> str:
    usual, rules = setup.usual_rule, setup.rules(part)
    if all((x.figures_asked, x.figures) == (usual.figures_asked, usual.figures) for x in rules):
        return ""
    return f" Give at least {in_words(max(x.figures_asked for x in rules))} significant figures."


def _heading(number: int, question: Question) -> Block:
    template = question.variant.template
    title = [": ", prose(template.file.title)] if template.file.title else ""
    return Heading(1, [f"Question {number}", title, Aside(marks_note(template.marks))])


def _asked(question: Question, set_parts: Sequence[SetPart], setup: Setup) -> Iterator[Block]:
    for part, words in zip(question.parts, set_parts, strict=True):
        lines = [list(line) for line in words.request]
        lines[0].insert(0, [Strong(f"({part.letter})"), " "])
        lines[-1] += *filter(None, [own_figures(setup, part)]), Aside(marks_note(part.table.marks))
        yield from words.lead
        yield from (Paragraph(line, leads_in=True) for line in lines)
        yield from words.outlines
        most = _MOST_LARGE_SPACE if setup.page.large_print else _MOST_SPACE
        height = min(max(setup.working_space * float(part.table.marks), _LEAST_SPACE), most)
        together = bool(setup.working_space) and height <= most / 2
        yield from _boxes(words.boxes, leads_in=together)
        if setup.working_space:
            yield Blank(f"Working for {part.items[0].label.partition('.')[0]}", height)


def _boxes(boxes: Sequence[AnswerBox], *, leads_in: bool) -> Iterator[Block]:
    """A short list stays on one page. A long one may break, with three boxes on each side."""
    for place, box in enumerate(boxes, 1):
        may_break = _FEWEST_TOGETHER <= place <= len(boxes) - _FEWEST_TOGETHER
        yield replace(box, leads_in=leads_in if place == len(boxes) else not may_break)


def worked(
    setup: Setup, question: Question, set_parts: Sequence[SetPart], *, drawings: bool = True
) -> list[list[Block]]:
    """Each part, with one figure more than students carry, or more if an answer would tip.

    Without `drawings`, as in a bank, the marks that are kept for them are left out.
    """
    figures = setup.working_figures(question)
    stiff = any(map(needs_stiffness, question.parts))
    stages: dict[Case, list[Part]] = {}
    for part in question.parts:
        stages.setdefault(part.step.case, []).append(part)
    main = max(stages.values(), key=lambda parts: sum(part.table.marks for part in parts))
    which = f", for {listed(f'({part.letter})' for part in main)}" * (len(stages) > 1)
    for spare in range(1, _SPARE_FIGURES + 1):
        narrator, parts = Narrator(min(figures + spare, _MOST_FIGURES)), list[list[Block]]()
        for part, words in zip(question.parts, set_parts, strict=True):
            first, *rest = words.request
            allotted, sketch = setup.allotted(part)
            marks = part.table.marks
            if not drawings:
                marks, sketch = marks - sketch, Fraction()
            heading = Heading(2, [f"({part.letter}) ", first, Aside(marks_note(marks))])
            working = narrator.answered(allotted, sketch)
            parts.append([*words.lead, heading, *map(Paragraph, rest), *working])
            if not narrator.ledger.faithful and spare < _SPARE_FIGURES:
                break
        else:
            parts[-1] += narrator.concluded(main[-1], which, stiff=stiff)
            if narrator.ledger.faithful:
                break
    return parts


def _answers(number: int, question: Question, set_parts: Sequence[SetPart]) -> Iterator[Block]:
    rows: list[list[Text]] = []
    panels: list[Panel] = []
    for part, words in zip(question.parts, set_parts, strict=True):
        with part.step.case.in_numbers():
            for item, box in zip(part.items, words.boxes, strict=True):
                sense = f" ({item.convention})" * bool(item.convention)
                rows.append([item.label, [box.before, sense], answer(item)])
            if part.table.draw:
                panel = drawn(part.step.case, part.table.draw, small=True)
                panels.append(replace(panel, caption=[f"({part.letter}) ", panel.caption]))
    yield Heading(2, f"Question {number}")
    wide = any(item.symbols for part in question.parts for item in part.items)
    yield Table("lww" if wide else "lwr", ["Item", "Quantity", "Answer"], rows)
    yield from in_pairs(panels)
