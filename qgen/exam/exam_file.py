"""An exam file, with the templates that it names."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from string import ascii_uppercase

from pydantic import Field, StrictBool, StrictInt

from qgen.document.blocks import paragraphs
from qgen.errors import InputError, Located, listed
from qgen.exam.earlier_issue import EarlierIssue
from qgen.exam.findings import TemplateFindings
from qgen.exam.fitness import check_unquoted
from qgen.exam.look import Look, NotationTable, PaperTable
from qgen.exam.record import StoredTemplate
from qgen.exam.setting_up import read_look
from qgen.explain.documents import Setup
from qgen.files import parse_toml, read_source
from qgen.marking.rules import Marking
from qgen.questions.steps.choosing import degrees_left_out, parts_set
from qgen.questions.survey import survey
from qgen.questions.template import Template, is_built_in, load_template
from qgen.schema import OneOrMore, Table

log = logging.getLogger("qgen")


class QuestionTable(Table):
    template: OneOrMore[str] = Field(min_length=1)
    steps: StrictBool | None = None


class ExamFile(Table):
    title: str | None = None
    seed: StrictInt | None = None
    versions: StrictInt | None = None
    practice: StrictBool = False
    steps: StrictBool = False
    paper: PaperTable = PaperTable()
    notation: NotationTable = NotationTable()
    marking: Marking = Marking()
    questions: list[QuestionTable] = Field(min_length=1)


@dataclass(frozen=True)
class Exam:
    title: str
    seed: int | None
    questions: list[list[StoredTemplate]]
    versions: int
    """0 for a paper each."""
    look: Look
    setup: Setup
    marking: Marking
    steps: bool = False
    """For a question that does not say."""
    warnings: Sequence[str] = ()
    unfit: Sequence[int] = ()
    """The questions that would be refused if they had not been issued already."""

    def gives_steps(self, template: Template) -> bool:
        """As the first question that sets the template does, or else as the exam does."""
        own = (x.steps for each in self.questions for x in each if x.text == template.text)
        return next(own, self.steps)


def read_exam(path: Path, issued_in: Path | None = None) -> Exam:
    """`issued_in` is the folder that may hold its record."""
    earlier = EarlierIssue(issued_in)
    findings = TemplateFindings(earlier)
    with Located(path):
        file = ExamFile.read(parse_toml(read_source(path)))
        title = " ".join((file.title or path.stem).split())
        with Located("title"):
            paragraphs(title)
        questions = []
        for number, question in enumerate(file.questions, 1):
            with Located(f"questions[{number}]"):
                steps = file.steps if question.steps is None else question.steps
                questions.append(
                    _templates(question.template, path.parent, number, findings, steps=steps)
                )
        if file.versions is not None and not 1 <= file.versions <= len(ascii_uppercase):
            raise InputError("versions: give a number from 1 to 26, or none for a paper each.")
        written = Look(practice=file.practice, paper=file.paper, notation=file.notation)
        look, setup = read_look(title, written, path.parent)
        _check_wording(title, file.paper, earlier)
        _check_marking(file.marking, questions, earlier)
    setup = replace(setup, marking=file.marking)
    return Exam(
        title,
        file.seed,
        questions,
        file.versions or 0,
        look,
        setup,
        file.marking,
        file.steps,
        findings.warnings(setup.instructions),
        findings.unfit,
    )


def _check_wording(title: str, paper: PaperTable, earlier: EarlierIssue) -> None:
    keys = ("institution", "course", "date", "duration", "instructions")
    for place, text in ({"title": title} | {f"paper.{x}": getattr(paper, x) for x in keys}).items():
        with earlier.excusing(text), Located(place):
            check_unquoted(text)


def _check_marking(
    marking: Marking, questions: list[list[StoredTemplate]], earlier: EarlierIssue
) -> None:
    labels: list[str] = []
    for number, templates in enumerate(questions, 1) if marking.parts else ():
        for layout in (layout for each in templates for layout in each.read().layouts):
            for part in parts_set(survey(layout).example, number):
                labels += (item.label for item in part.items)
                if own := marking.parts.get(name := f"{number}{part.letter}"):
                    with Located(f"marking.parts.{name}"):
                        part.table.check_sketch(own.sketch)
    try:
        marking.check(labels)
    except InputError:  # a drawing that is issued may have items that it would not be given now
        marking.check([*labels, *earlier.labels])


def _warn_of_degrees(template: Template) -> None:
    if letters := degrees_left_out(template):
        log.warning(
            f"{template.name}: with steps the paper names the redundants, which gives their number "
            f"away. So {listed(f'({x})' for x in letters)} will not ask for the degree. To keep "
            "it, set steps = false for this question."
        )


def _templates(
    names: list[str], folder: Path, number: int, findings: TemplateFindings, *, steps: bool
) -> list[StoredTemplate]:
    templates = [load_template(name.replace("\\", "/"), folder, steps=steps) for name in names]
    for template in templates:
        findings.add(template, number)
        with Located(template.name):
            _warn_of_degrees(template)
    if len({template.marks for template in templates}) > 1:
        marks = ", ".join(f"{each.name} has {float(each.marks):g}" for each in templates)
        raise InputError(f"its templates carry unequal marks ({marks}). Make them equal.")
    return [
        StoredTemplate(
            name=name, built_in=is_built_in(name, folder), text=template.text, steps=steps
        )
        for name, template in zip(names, templates, strict=True)
    ]
