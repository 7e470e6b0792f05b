"""Warnings for an author, of things that qgen can issue but that were probably not meant."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache

from qgen.errors import InputError
from qgen.exact.number import is_symbolic
from qgen.exact.trees import other_calls
from qgen.questions.attempts import how_it_fails
from qgen.questions.contradictions import against_conventions, against_quantities
from qgen.questions.conventions import paper_sign
from qgen.questions.items import Part, parts_of
from qgen.questions.joining import false_joints
from qgen.questions.quoting import Passage, expressions_in, passages, quoted
from qgen.questions.reversals import reversal
from qgen.questions.salient import identity, repeats_in
from qgen.questions.survey import survey
from qgen.questions.template import Template
from qgen.questions.unit_slips import bare_limits_in, odd_sizes_in
from qgen.questions.variant import Variant

SOME_DRAWS = "some draws are not issued, because in them "
_DRAWS, _MOST_TRIES = 24, 300


def advice_on_variant(variant: Variant) -> Iterator[str]:
    """The data come first and need nothing solved, since they may be why nothing can be."""
    yield from false_joints(variant, designed=False)
    yield from odd_sizes_in(variant).values()
    yield from bare_limits_in(variant)
    if not variant.template.file.parts:
        return
    with suppress(InputError):  # a part that cannot be answered is refused when it is asked
        yield from false_joints(variant)
        for number, step in enumerate(variant.steps, 1):
            if step.design and (words := reversal(step.design)):
                yield f"parts[{number}]: {words}"
        yield from _on_the_parts(variant)


def unmet_requirement(variant: Variant) -> str | None:
    """Values that are all fixed are solved as they stand, whatever the template requires."""
    if variant.template.varies or variant.main.file.symbols:
        return None
    broken = variant.broken_requirement(solving=True)
    return broken and f"These values fail the requirement '{broken}': {how_it_fails(variant)}."


@lru_cache(maxsize=64)
def advice_on_template(template: Template) -> tuple[str, ...]:
    """For a template that is fit for a paper. What several layouts share is said once."""
    layouts_with: dict[object, list[str]] = {}
    warnings: dict[object, str] = {}
    for layout in template.layouts:
        for key, words in _on_a_layout(layout).items():
            warnings.setdefault(key, words)
            layouts_with.setdefault(key, []).append(layout.layout)
    return tuple(
        words
        if len(layouts_with[key]) == len(template.layouts)
        else f"layouts.{layouts_with[key][0]}: {words}"
        for key, words in warnings.items()
    )


@lru_cache(maxsize=64)
def trial_draws(layout: Template) -> Sequence[Variant]:
    """The same few every time, unsolved, of those that meet the requirements on parameters."""
    chance, found = random.Random("trial"), dict[tuple[int, ...], Variant]()
    for _ in range(_MOST_TRIES if layout.varies else 1):
        with suppress(InputError):
            variant = Variant.drawn(layout, chance)
            key = tuple(variant.picks.values())
            if key not in found and not variant.broken_requirement(solving=False):
                variant.structure  # noqa: B018
                found[key] = variant
        if len(found) == _DRAWS or not layout.file.parameters:
            break
    return list(found.values())


def _on_a_layout(layout: Template) -> dict[object, str]:
    found, warnings = survey(layout), dict[object, str]()
    for variant in trial_draws(layout):
        warnings = odd_sizes_in(variant) | warnings
        for words in false_joints(variant, designed=False):
            warnings[words] = SOME_DRAWS + words
    for words in (*bare_limits_in(found.example), *found.reversals, *_on_the_parts(found.example)):
        warnings[words] = words
    return warnings


def _on_the_parts(variant: Variant) -> Iterator[str]:
    file = variant.template.file
    # To pick a diagram's values takes a survey, which a part's own words do not depend on.
    automatic = any(part.draw and not part.ask for part in file.parts)
    stated = [[part.find] if part.find else part.ask for part in file.parts]
    parts = parts_of(variant, survey(variant.template).asked if automatic else stated, 1)
    for first, second, text in repeats_in(parts):
        yield (
            f"parts[{second + 1}]: {text} is asked in parts[{first + 1}] as well, so one number "
            "earns marks twice. Ask it once."
        )
    for passage in passages(variant):
        for words in _on_a_passage(passage, variant, parts):
            yield f"{passage.place}: {words}"


def _on_a_passage(passage: Passage, variant: Variant, parts: Sequence[Part]) -> Iterator[str]:
    if passage.part is None:
        governed, case = parts, variant.main
    else:
        own = parts[passage.part]
        governed, case = [own], own.step.case
        if passage.place.startswith("parts"):
            yield from against_quantities(own)
        else:
            governed = [part for part in parts if part.table.stage == own.table.stage]
    yield from against_conventions(passage.text, [x for part in governed for x in part.items])
    answers = {identity(x.asked) for part in parts for x in part.items if x.case is case}
    for expression in expressions_in(passage.text):
        try:
            value, _, results = quoted(expression, case, case)
        except InputError as error:
            yield f"the quoted value {expression} cannot be worked out: {error}"
            continue
        tree = case.scope.parse(expression)
        alone = other_calls(tree) == [tree]
        if alone and identity(results[0]) in answers:
            yield (
                f"it prints the value of {expression}, which a box also asks for, so that box "
                "earns its marks for copying. Ask for something that follows from it."
            )
        turned = [each for each in results if paper_sign(each) == -1]
        if turned and not alone and not is_symbolic(value) and float(value) < 0:
            yield (
                f"the quoted value {expression} is negative, because text takes {turned[0].text} "
                "as positive downwards, as the paper does. Check its sign."
            )
