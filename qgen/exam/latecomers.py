"""Asking a late student for the same values as the class, whatever qgen would pick now."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from qgen.exam.plan import Plan
from qgen.exam.record import IssuedVariant, StoredTemplate
from qgen.questions.schema import PartTable
from qgen.questions.template import Template
from qgen.questions.variant import LAYOUT

_Asked = tuple[tuple[int, tuple[tuple[str, ...], ...]], ...]
"""The place of each layout that was issued, with the quantities of each of its parts."""


class _AsIssued(StoredTemplate):
    """A template whose drawings ask for what they asked of the class."""

    asked: _Asked

    def read(self) -> Template:
        return _asking(super().read(), self.asked)


def asking_as_issued(plan: Plan) -> Plan:
    """For drawing new papers. The record keeps the templates of the plan itself."""
    examples: dict[tuple[int, int], dict[int, IssuedVariant]] = {}
    for (_, number), issued in plan.kept.items():
        examples.setdefault((number, issued.template), {})[issued.picks.get(LAYOUT, 0)] = issued
    questions = [list(templates) for templates in plan.questions]
    for (number, place), by_layout in examples.items():
        stored = questions[number - 1][place]
        if stored.steps:  # its parts hold boxes too, and are never from an earlier way of picking
            continue
        asked = tuple((layout, _quantities(issued)) for layout, issued in by_layout.items())
        questions[number - 1][place] = _AsIssued(**dict(stored), asked=asked)
    return replace(plan, questions=questions)


def _quantities(issued: IssuedVariant) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(item.quantity for item in part) for part in issued.parts)


@lru_cache(maxsize=64)
def _asking(template: Template, asked: _Asked) -> Template:
    file = template.file
    for place, quantities in asked:
        layout = template.layouts[place]
        parts = [_part_asking(*pair) for pair in zip(layout.file.parts, quantities, strict=True)]
        if parts == layout.file.parts:
            continue
        if layout.layout:
            own = file.layouts[layout.layout].model_copy(update={"parts": parts})
            file = file.model_copy(update={"layouts": file.layouts | {layout.layout: own}})
        else:
            file = file.model_copy(update={"parts": parts})
    return template if file is template.file else replace(template, file=file)


def _part_asking(part: PartTable, quantities: tuple[str, ...]) -> PartTable:
    if part.ask or part.find:
        return part
    return part.model_copy(update={"ask": list(quantities)})
