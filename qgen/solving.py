"""`qgen.solve`: one structure, or one variant of a template."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from qgen.errors import InputError, Located, listed
from qgen.exact.export import to_sympy
from qgen.exact.number import Number
from qgen.questions.advice import advice_on_variant, unmet_requirement
from qgen.questions.case import Case
from qgen.questions.design import Design, designed
from qgen.questions.fairness import fair_draws
from qgen.questions.items import Item, item_of, parts_of, value_asked
from qgen.questions.reversals import reversal
from qgen.questions.schema import TemplateFile
from qgen.questions.survey import survey
from qgen.questions.template import Template, load_template
from qgen.questions.unit_slips import bare_limits, check_expression, check_units
from qgen.questions.variant import Variant
from qgen.structure.derived import Askable
from qgen.structure.geometry import shown

log = logging.getLogger("qgen")

Source = str | os.PathLike[str] | Mapping[str, Any]


class Answer(NamedTuple):
    item: Item
    stage: str
    """The name of its structure, if that is not the first."""


@dataclass(frozen=True)
class Solved:
    """A variant, and the design asked of it from outside the file, if any."""

    variant: Variant
    design: Design | None = None

    @property
    def case(self) -> Case:
        return self.design.result if self.design else self.variant.main

    def answer(self, text: str) -> Answer:
        with Located(self.variant.template.name):
            case, asked, stage = self._meaning(text)
            return Answer(item_of(case, asked), stage)

    def value(self, text: str) -> Number:
        with Located(self.variant.template.name):
            case, asked, _ = self._meaning(text)
            return value_asked(case, asked)

    def _meaning(self, text: str) -> tuple[Case, Askable | Design, str]:
        """Of a quantity, of `quantity @ stage`, or of the name of a value that was found."""
        variant, (quantity, _, stage) = self.variant, text.rpartition(" @ ")
        check_expression(quantity or text, variant.scope.values)
        if self.design and text == self.design.name:
            return self.case, self.design, ""
        if any(part.find == text for part in variant.template.file.parts):
            design = next(s.design for s in variant.steps if s.design and s.design.name == text)
            return design.result, design, ""
        if not quantity:
            return self.case, self.case.asked(text), ""
        if self.design:
            case = variant.in_stage(stage, {self.design.name: self.design.value})
        else:
            case = variant.case_named(stage)
        return case, case.asked(quantity), stage

    def part_answers(self) -> dict[str, Answer]:
        """By the quantity as typed, with its stage or part after it where that is needed."""
        answers: dict[str, Answer] = {}
        with Located(self.variant.template.name):
            for key, answer in self._keyed():
                earlier = answers.setdefault(key, answer)
                if earlier.item.case is not answer.item.case:
                    answers[f"{answer.item.asked.text} @ {answer.stage}"] = answer
        return answers

    def _keyed(self) -> Iterator[tuple[str, Answer]]:
        names = {self.case: ""}
        for part in parts_of(self.variant, survey(self.variant.template).asked, 1):
            stage = part.table.stage
            unused = stage if stage and stage not in names.values() else f"part {part.letter}"
            name = names.setdefault(part.step.case, unused)
            for item in part.items:
                suffix = f" @ {stage}" if stage and not part.step.design else ""
                yield item.asked.text + suffix, Answer(item, name)


class Solution:
    """A solved structure. Index it by a quantity for a SymPy expression in kN, m and rad."""

    def __init__(self, solved: Solved) -> None:
        self._solved = solved

    def __getitem__(self, quantity: str) -> Any:
        return to_sympy(self._solved.value(quantity))


def solve(
    source: Source,
    *,
    seed: int = 0,
    values: Mapping[str, Any] | None = None,
    find: str | None = None,
    such_that: str | None = None,
) -> Solution:
    """Solves a file, a built-in template, or a mapping in the shape of a file.

    `seed` picks the variant of a template, and `values` fixes parameters or symbols. With `find`,
    that parameter takes the value that meets `such_that`, and is an index of the result.

    >>> span = {
    ...     "symbols": ["w", "L", "EI"],
    ...     "nodes": {"A": [0, 0], "B": ["L", 0]},
    ...     "members": {"AB": {"type": "beam", "EI": "EI"}},
    ...     "supports": {"A": "fixed", "B": "roller"},
    ...     "loads": [{"member": "AB", "wy": "-w"}],
    ... }
    >>> solve(span)["Ry(B)"]
    3*L*w/8
    >>> solve(span, find="w", such_that="Ry(B) = 6")["w"]
    16/L
    """
    if (find is None) != (such_that is None):
        raise InputError("give both find and such_that, or neither.")
    goal = None if find is None or such_that is None else (find, such_that)
    return Solution(solved(source, seed, values or {}, goal=goal))


def solved(
    source: Source,
    seed: int,
    values: Mapping[str, Any],
    *,
    layout: str | None = None,
    goal: tuple[str, str] | None = None,
) -> Solved:
    if goal is None:
        return Solved(solved_variant(source, seed, values, layout))
    variant = chosen_variant(source, seed, values, layout)
    name, condition = goal
    with Located(variant.template.name):
        _warn(advice_on_variant(variant))
        case = variant if name in variant.file.symbols else variant.main
        with Located("such_that"):
            check_expression(condition, case.scope.values)
        _warn(bare_limits(condition, case))
        design = designed(case, name, condition)
    if reversed_load := reversal(design):
        log.warning(reversed_load)
    if design.reversed_roots:
        others = listed(map(shown, design.reversed_roots))
        log.warning(
            f"Several values meet the condition: {name} = {others} does too. The one with the "
            f"sign that {name} was given is kept."
        )
    return Solved(variant, design)


def _warn(warnings: Iterable[str]) -> None:
    said = set()
    # Warnings are worked out in floats, which cannot hold all that is solved exactly.
    with suppress(ArithmeticError):
        for words in warnings:
            if words not in said:
                said.add(words)
                log.warning(words)


def chosen_template(
    source: Source, values: Mapping[str, Any], layout: str | None, *, steps: bool = False
) -> Template:
    if isinstance(source, Mapping):
        template = Template("", TemplateFile.read(source), steps=steps)
    else:
        template = load_template(os.fspath(source), steps=steps)
    with Located(template.name):
        if values:
            template = template.with_values(values)
        check_units(template.file)
        return template if layout is None else template.in_layout(layout)


def chosen_variant(
    source: Source, seed: int, values: Mapping[str, Any], layout: str | None, *, steps: bool = False
) -> Variant:
    template = chosen_template(source, values, layout, steps=steps)
    with Located(template.name):
        if template.varies:
            return next(fair_draws(template, str(seed), for_a_paper=False))
        return Variant.by_choice(template, lambda _, __: 0)


def solved_variant(
    source: Source,
    seed: int,
    values: Mapping[str, Any],
    layout: str | None = None,
    *,
    steps: bool = False,
) -> Variant:
    variant = chosen_variant(source, seed, values, layout, steps=steps)
    with Located(variant.template.name):
        _warn(advice_on_variant(variant))
        variant.main.solution  # noqa: B018
        if unmet := unmet_requirement(variant):
            log.warning(unmet)
    return variant
