"""One draw of a template, and the structure that each of its parts is asked of."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from string import ascii_lowercase

from qgen.errors import Located
from qgen.exact.number import Number
from qgen.exact.trees import names_in, other_calls
from qgen.questions.case import Case
from qgen.questions.changes import in_stage
from qgen.questions.design import Design, designed
from qgen.questions.schema import PartTable
from qgen.questions.template import Template
from qgen.structure.parameters import declared_scope

LAYOUT = "(layout)"
"""The key of the layout among the picks, which no parameter can have."""


@dataclass(frozen=True, eq=False)
class Step:
    """A part, and the structure of its stage with every value found so far."""

    table: PartTable
    case: Case
    design: Design | None


@dataclass(frozen=True, eq=False)
class Variant(Case):
    template: Template
    """Of one layout."""
    picks: Mapping[str, int]
    """For each drawn parameter, the place of its value among those that it can take."""
    _stages: dict[str, Case] = field(default_factory=dict, init=False, repr=False)

    @staticmethod
    def drawn(layout: Template, chance: random.Random) -> Variant:
        return Variant.by_choice(layout, lambda _, count: chance.randrange(count))

    @staticmethod
    def picked(template: Template, picks: Mapping[str, int]) -> Variant:
        layout = template.layouts[picks.get(LAYOUT, 0)]
        return Variant.by_choice(layout, lambda name, _: picks[name])

    @staticmethod
    def by_choice(layout: Template, choose: Callable[[str, int], int]) -> Variant:
        picks: dict[str, int] = {}
        scope = declared_scope(layout.file, lambda name, n: picks.setdefault(name, choose(name, n)))
        if layout.layout:
            picks[LAYOUT] = layout.place
        return Variant(layout.file, scope, layout, picks)

    def in_stage(self, name: str | None, found: Mapping[str, Number]) -> Case:
        if name is not None and name not in self._stages:
            self._stages[name] = Case(in_stage(self.template.file, name), self.scope)
        case = self if name is None else self._stages[name]
        return case.with_values(found) if found else case

    @cached_property
    def steps(self) -> list[Step]:
        return self.steps_assuming({})

    def steps_assuming(self, values: Mapping[int, Number]) -> list[Step]:
        """With these `values` in place of what the design parts at those places would find."""
        steps: list[Step] = []
        found: dict[str, Number] = {}
        cases: dict[str | None, Case] = {}
        for number, table in enumerate(self.template.file.parts, 1):
            with Located(f"parts[{number}]"):
                case = cases.get(table.stage) or self.in_stage(table.stage, found)
                with Located(table.stage and f"in the stage '{table.stage}'"):
                    design = None
                    if table.find and (value := values.get(number - 1)) is not None:
                        found[table.find], cases = value, {}
                        case = case.with_values({table.find: value})
                    elif table.find:
                        design = designed(case, table.find, str(table.such_that))
                        found[design.name], case, cases = design.value, design.result, {}
                    if case is not self:
                        case.solution  # noqa: B018
            cases[table.stage] = case
            steps.append(Step(table, case, design))
        return steps

    @property
    def main(self) -> Case:
        """The first structure, with the value found for any symbol that is there to be designed."""
        parts = self.template.file.parts
        if not any(part.stage is None and part.find in self.file.symbols for part in parts):
            return self
        return [step.case for step in self.steps if step.design and not step.table.stage][-1]

    def case_named(self, name: str) -> Case:
        """A stage as it is first asked about, a part such as `part c`, or else the main case."""
        if not name:
            return self.main
        named = [step for step in self.steps if step.table.stage == name]
        lettered = zip(ascii_lowercase, self.steps, strict=False)
        named += (step for letter, step in lettered if name == f"part {letter}")
        return named[0].case if named else self.in_stage(name, {})

    def broken_requirement(self, *, solving: bool) -> str | None:
        """The first that fails. Without `solving`, those that need an answer are passed over."""
        for place, condition, case in self.requirements(solving=solving):
            with Located(place):
                tree = self.scope.parse(condition)
                needs_answers = other_calls(tree) or names_in(tree) & {*self.file.symbols}
                if (solving or not needs_answers) and not case.with_answers.holds(tree):
                    return condition
        return None

    def requirements(self, *, solving: bool) -> Iterator[tuple[str, str, Case]]:
        """Each with its place in the file, and the structure that it is a condition on."""
        for number, condition in enumerate(self.template.file.require, 1):
            yield f"require[{number}]", condition, self.main if solving else self
        if solving and any(part.require for part in self.template.file.parts):
            for number, step in enumerate(self.steps, 1):
                yield from ((f"parts[{number}].require", x, step.case) for x in step.table.require)
