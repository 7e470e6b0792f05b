"""The rules that a variant must pass before a student gets it."""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Callable, Iterator

from qgen.errors import InputError, Located, listed
from qgen.questions.attempts import NoVariantError, acceptable_draws, unmet
from qgen.questions.items import items_by_place
from qgen.questions.joining import false_joints
from qgen.questions.quoting import expressions_in, passages, quoted
from qgen.questions.rounding import figures_needed
from qgen.questions.steps.choosing import unfair_box
from qgen.questions.survey import Survey, shares_of, survey
from qgen.questions.template import Template
from qgen.questions.variant import Step, Variant
from qgen.structure.quantities import MOVEMENTS

GREATEST_MOVEMENT = 1 / 10
"""As a share of the structure's size. A template tightens this with `require`."""
NEARLY_ZERO = 0.02
"""As a share of the greatest value of the same kind, unless the answer is usually that small."""
UNUSUALLY_SMALL = 0.25
FALSE_JOINT = "show a joint where there is none"


def fair_draws(template: Template, seed: str, *, for_a_paper: bool = True) -> Iterator[Variant]:
    """Distinct fair variants, from each layout in turn. Raises `NoVariantError` at the end.

    One that is only to be solved need not be one that a paper could show truly.
    """
    judge = objection if for_a_paper else _objection_to_values
    streams = deque((_fair_in_layout(layout, seed, judge), False) for layout in template.layouts)
    streams.rotate(random.Random(f"{seed}/layout").randrange(len(streams)))
    while True:
        stream, has_given = streams.popleft()
        try:
            yield next(stream)
        except NoVariantError:
            # A layout with no variant at all is a fault, which the others must not hide.
            if not (streams and has_given):
                raise
        else:
            streams.append((stream, True))


def _fair_in_layout(
    layout: Template, seed: str, judge: Callable[[Variant], str | None]
) -> Iterator[Variant]:
    with Located(layout.layout and f"layouts.{layout.layout}"):
        if layout.file.parts:
            survey(layout)  # a fault in the template itself is no reason to draw again
        yield from acceptable_draws(layout, seed + layout.layout, judge)


def objection(variant: Variant) -> str | None:
    """Why a variant is not to be used, worded to follow a count of draws."""
    return _objection_to_values(variant) or _objection_to_showing(variant)


def _objection_to_showing(variant: Variant) -> str | None:
    if false_joints(variant):
        return FALSE_JOINT
    # One that fails in the survey's example too is a fault of the template, and not of this draw.
    for expression in _unquotable(variant):
        if expression not in _unquotable(survey(variant.template).example):
            return f"leave no value to quote for {expression}"
    return None


def _unquotable(variant: Variant) -> Iterator[str]:
    for _, text, part in passages(variant):
        case = variant.main if part is None else variant.steps[part].case
        for expression in expressions_in(text):
            try:
                quoted(expression, case, case)
            except InputError:
                yield expression


def _objection_to_values(variant: Variant) -> str | None:
    variant.main.solution  # noqa: B018
    if broken := variant.broken_requirement(solving=True):
        return unmet(broken)
    # Values that the author fixed are the author's decision.
    return _unfairness(variant) if variant.template.varies and variant.steps else None


def _unfairness(variant: Variant) -> str | None:
    found = survey(variant.template)
    for place, step in enumerate(variant.steps):
        if slack := step.case.solution.slack:
            return f"leave {listed(sorted(cable.name for cable in slack))} slack"
        if _moves_too_far(step, place, found):
            return "move by more than a tenth of the structure's size"
    items = items_by_place(variant, found.asked)
    for at, share in shares_of(items).items():
        if share < min(NEARLY_ZERO, UNUSUALLY_SMALL * found.usual_share[at]):
            return f"make {at[1]} nearly zero"
    for (_, text), figures in figures_needed(variant, items).items():
        if figures > found.figures:
            return f"give {text} as too small a difference of large terms"
    return unfair_box(variant) if variant.template.steps else None


def _moves_too_far(step: Step, place: int, found: Survey) -> bool:
    case = step.case
    asked = step.design.quantities(case) if step.design else map(case.asked, found.asked[place])
    if case.symbols or not any(getattr(each, "kind", "") in MOVEMENTS for each in asked):
        return False
    return case.stiffness.scales["translation"] > GREATEST_MOVEMENT * case.stiffness.size
