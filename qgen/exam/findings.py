"""What is wrong or doubtful in the templates of an exam."""

from __future__ import annotations

from collections.abc import Iterator

from qgen.errors import InputError, Located
from qgen.exam.earlier_issue import EarlierIssue
from qgen.exam.fitness import check_fit_for_a_paper
from qgen.questions.advice import advice_on_template
from qgen.questions.contradictions import against_conventions
from qgen.questions.items import items_by_place
from qgen.questions.survey import survey
from qgen.questions.template import Template


class TemplateFindings:
    """Refuses each template that is not fit for a paper, unless it has been issued already."""

    def __init__(self, earlier: EarlierIssue) -> None:
        self.unfit: list[int] = []
        self._earlier = earlier
        self._fit: list[Template] = []
        self._faults: list[str] = []

    def add(self, template: Template, number: int) -> None:
        try:
            with Located(template.name):
                check_fit_for_a_paper(template)
        except InputError as fault:
            if not self._earlier.has_template(number, template.text):
                raise
            self.unfit.append(number)
            self._faults.append(f"Question {number} was issued with this fault: {fault}")
        else:
            self._fit.append(template)

    def warnings(self, instructions: str) -> list[str]:
        """`instructions` are the exam's own, which govern every box."""
        found = list(self._faults)
        for template in dict.fromkeys(self._fit):
            found += (f"{template.name}: {words}" for words in advice_on_template(template))
            if instructions and (words := next(_against(instructions, template), None)):
                found.append(f"paper.instructions, beside {template.name}: {words}")
        return found


def _against(instructions: str, template: Template) -> Iterator[str]:
    for found in map(survey, template.layouts):
        items = items_by_place(found.example, found.asked).values()
        yield from against_conventions(instructions, list(items))
