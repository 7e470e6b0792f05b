"""Refusing a template that cannot make a paper, before anything is issued from it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from qgen.document.blocks import has_open_quote, paragraphs
from qgen.document.maths import Digits
from qgen.errors import InputError, Located, unknown
from qgen.exam.typed_keys import typed_key
from qgen.explain.views import views_of
from qgen.questions.advice import trial_draws
from qgen.questions.design import Design
from qgen.questions.items import Item, Part, items_by_place, parts_of
from qgen.questions.joining import false_joints
from qgen.questions.plots import plotted
from qgen.questions.quoting import expressions_in, passages
from qgen.questions.salient import repeats_in
from qgen.questions.survey import survey
from qgen.questions.template import Template
from qgen.questions.unit_slips import check_units
from qgen.questions.variant import Variant

_BY_DESIGN = 0.75
"""If this share of the draws have a false joint, the rest escape it only by luck."""


@lru_cache(maxsize=64)
def check_fit_for_a_paper(template: Template) -> None:
    check_units(template.file)
    check_joints(template)
    _check_passes(template)
    with Located("title"):  # which lists and banks show, though each layout has its own
        check_unquoted(template.file.title)
    for layout in template.layouts:
        with Located(layout.layout and f"layouts.{layout.layout}"):
            _check_layout(layout)


def check_joints(template: Template) -> None:
    """A false joint in only a few draws is no fault, since those are drawn again."""
    for layout in template.layouts:
        found = [false_joints(variant, designed=False) for variant in trial_draws(layout)]
        if len(faulty := list(filter(None, found))) > _BY_DESIGN * len(found):
            with Located(layout.layout and f"layouts.{layout.layout}"):
                raise InputError(faulty[0][0])


def check_unquoted(text: str) -> None:
    """For text that is the same on every paper, such as a title."""
    if expressions_in(text) or has_open_quote(text):
        raise InputError(
            "this is the same for every student, so it cannot quote a value in double braces. "
            "Quote it in the 'text' of a template, or put a space between the braces."
        )


def _check_passes(template: Template) -> None:
    """A stage or a layout may add what a member passes, so a name from any of them will do."""
    files = [template.file, *(layout.file for layout in template.layouts)]
    tables = [table for file in files for table in (file, *file.stages.values())]
    names = dict.fromkeys(name for table in tables for name in (*table.nodes, *table.members))
    for name, member in (entry for table in tables for entry in table.members.items()):
        for other in member.passes:
            if other not in names:
                with Located(f"members.{name}.passes"):
                    raise unknown("node or member", other, names)


def _check_layout(layout: Template) -> None:
    file = layout.file
    if not file.parts:
        raise InputError("it asks nothing. Add [[parts]], each with 'ask' and 'marks'.")
    texts = {f"parts[{number}].text": part.text for number, part in enumerate(file.parts, 1)}
    texts |= {f"stages.{name}.text": stage.text for name, stage in file.stages.items()}
    for place, text in ({"title": file.title, "text": file.text} | texts).items():
        with Located(place):
            paragraphs(text or "", defaultdict(lambda: Digits("0")))  # values are tried below
    with Located("title"):
        check_unquoted(file.title)
    found = survey(layout)
    if not layout.varies and (joints := false_joints(found.example)):
        raise InputError(joints[0])  # a design has moved something
    _check_quotes(found.example)
    _check_drawings(parts_of(found.example, found.asked, 1))
    for (part, _), item in items_by_place(found.example, found.asked).items():
        with Located(f"parts[{part + 1}]"):
            _check_item(item)
    for number, step in enumerate(found.example.steps, 1):
        if step.table.plot:
            with Located(f"parts[{number}]"), step.case.in_numbers():
                plotted(step.case, step.table.plot)


def _check_quotes(variant: Variant) -> None:
    texts = [each for each in passages(variant) if "{{" in each.text or "}}" in each.text]
    if not texts:
        return
    opening, *views = views_of(variant)
    for place, text, part in texts:
        view = opening if part is None else views[part]
        with Located(place), view.in_numbers():
            if any(map(has_open_quote, re.split(r"\n\s*\n", text))):
                raise InputError("its double braces do not match. Quote a value as in {{L/2}}.")
            for expression in expressions_in(text):
                try:
                    view.values().worked_out(expression)
                except InputError as error:
                    raise InputError(
                        f"{{{{{expression}}}}} has no value: {error} If the braces are not meant "
                        "to quote a value, put a space between them."
                    ) from None
            paragraphs(text, view.values())


def _check_drawings(parts: Sequence[Part]) -> None:
    for first, second, text in repeats_in(parts):
        for drawing, other in ((first, second), (second, first)):
            if (table := parts[drawing].table).draw and not table.ask:
                raise InputError(
                    f"parts[{drawing + 1}]: the {table.draw} diagram has no value to mark but "
                    f"{text}, which parts[{other + 1}] asks. Move 'draw' into that part, or add "
                    "'ask' to say what else to give."
                )


def _check_item(item: Item) -> None:
    if item.symbols:
        typed_key(item)
    elif isinstance(item.asked, Design) and item.asked.dimension is None:
        raise InputError(
            f"the unit of {item.asked.name} cannot be told from its use. Declare it with one, as "
            f'in {item.asked.name} = {{ value = 1, unit = "kN" }}, or unit = "" for a pure number.'
        )
