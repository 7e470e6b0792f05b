"""One draw of a template, solved."""

from __future__ import annotations

import random
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from qgen.analysis.solution import Solution, analyse
from qgen.errors import InputError, Located
from qgen.exact.evaluation import Measure, Scope
from qgen.exact.number import Number
from qgen.exact.parsing import Call
from qgen.questions.template import Template
from qgen.structure.model import Structure
from qgen.structure.parameters import declared_scope
from qgen.structure.quantities import (
    DIMENSIONS,
    FAMILIES,
    Quantity,
    quantity_in_condition,
    reactions,
    read_quantity,
)
from qgen.structure.reading import read_structure

if TYPE_CHECKING:
    from qgen.stiffness.results import StiffnessSolution


class _NeedsSolvingError(Exception):
    pass


@dataclass(frozen=True, eq=False)
class Variant:
    """Reads and solves itself only when asked, because most unwanted draws show it sooner."""

    template: Template
    picks: Mapping[str, int]
    """For each drawn parameter, the place of its value among those that it can take."""
    scope: Scope

    @staticmethod
    def drawn(template: Template, chance: random.Random) -> Variant:
        picks: dict[str, int] = {}

        def pick(name: str, count: int) -> int:
            return picks.setdefault(name, chance.randrange(count))

        return Variant(template, picks, declared_scope(template.file, pick))

    @staticmethod
    def picked(template: Template, picks: Mapping[str, int]) -> Variant:
        return Variant(template, picks, declared_scope(template.file, lambda name, _: picks[name]))

    @cached_property
    def structure(self) -> Structure:
        return read_structure(self.template.file, self.scope)

    @cached_property
    def solution(self) -> Solution:
        structure = self.structure
        with Located("redundants"):
            chosen = [read_quantity(text, structure) for text in self.template.file.redundants]
        return analyse(structure, chosen)

    @cached_property
    def stiffness(self) -> StiffnessSolution:
        from qgen.stiffness.results import StiffnessSolution  # NumPy is slow to load

        return StiffnessSolution(self.structure, self.solution.slack)

    def quantity(self, text: str) -> Quantity:
        return read_quantity(text, self.structure)

    def value(self, text: str) -> Number:
        quantity, solution = self.quantity(text), self.solution
        with Located(f"'{text}'"):
            return solution.value(quantity)

    def broken_requirement(self, *, solving: bool) -> str | None:
        """The first that fails. Without `solving`, those that need an answer are passed over."""

        def answer(call: Call) -> Measure:
            if not solving:
                raise _NeedsSolvingError
            quantity = quantity_in_condition(call, self.structure)
            return Measure(self.solution.value(quantity), DIMENSIONS[FAMILIES[quantity.kind]])

        scope = Scope(self.scope.values, answer)
        for number, condition in enumerate(self.template.file.require, 1):
            try:
                with Located(f"require[{number}]"):
                    if not scope.holds(scope.parse(condition)):
                        return condition
            except _NeedsSolvingError:
                continue
        return None

    def confirm(self, asked: Iterable[Quantity]) -> None:
        """Checks these answers, the redundants and the reactions by the stiffness method."""
        problems = [] if self.stiffness.confirms_slack() else ["which cables are slack"]
        for quantity in (*asked, *self.solution.redundants, *reactions(self.structure)):
            exact = float(self.solution.value(quantity))
            if not self.stiffness.confirms(quantity, exact):
                other = self.stiffness.value(quantity)
                problems.append(f"{quantity.text} ({exact:.9g} against {other:.9g})")
        if problems:
            values = ", ".join(f"{name} = {m.value}" for name, m in self.scope.values.items())
            raise InputError(
                f"the stiffness solver does not confirm {problems[0]} with [{values}], so nothing "
                "was issued. Look for a near-mechanism, or stiffnesses many orders apart; if "
                "there is neither, this is a fault in qgen."
            )
