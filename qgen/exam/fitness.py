"""Refusing a template that cannot make a paper, before anything is issued from it."""

from __future__ import annotations

from qgen.document.blocks import paragraphs
from qgen.errors import InputError, Located
from qgen.exam.typed_keys import typed_key
from qgen.questions.design import Design
from qgen.questions.items import Item, items_by_place
from qgen.questions.plots import plotted
from qgen.questions.survey import survey
from qgen.questions.template import Template


def check_fit_for_a_paper(template: Template) -> None:
    for layout in template.layouts:
        with Located(layout.layout and f"layouts.{layout.layout}"):
            _check_layout(layout)


def _check_layout(layout: Template) -> None:
    file = layout.file
    if not file.parts:
        raise InputError("it asks nothing. Add [[parts]], each with 'ask' and 'marks'.")
    texts = {f"parts[{number}].text": part.text for number, part in enumerate(file.parts, 1)}
    texts |= {f"stages.{name}.text": stage.text for name, stage in file.stages.items()}
    for place, text in ({"title": file.title, "text": file.text} | texts).items():
        with Located(place):
            paragraphs(text or "")
    found = survey(layout)
    for (part, _), item in items_by_place(found.example, found.asked).items():
        with Located(f"parts[{part + 1}]"):
            _check_item(item)
    for number, step in enumerate(found.example.steps, 1):
        if step.table.plot:
            with Located(f"parts[{number}]"), step.case.in_numbers():
                plotted(step.case, step.table.plot)


def _check_item(item: Item) -> None:
    if item.symbols:
        typed_key(item)
    elif isinstance(item.asked, Design) and item.asked.dimension is None:
        raise InputError(
            f"the unit of {item.asked.name} cannot be told from its use. Declare it with one, as "
            f'in {item.asked.name} = {{ value = 1, unit = "kN" }}, or unit = "" for a pure number.'
        )
