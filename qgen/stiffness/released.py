"""The steps of the force method, recovered from the stiffness solver so as to check them.

A unit dislocation at one release stresses the whole structure. The redundants that these cause
make a matrix whose inverse is minus the flexibility matrix, and which combines the same responses
into the unit systems.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from qgen.exact.number import ONE, ZERO
from qgen.stiffness.beam import Array, Dislocation
from qgen.stiffness.results import StiffnessSolution
from qgen.stiffness.shares import Combination, integral_in, work_in
from qgen.structure.derived import Flexibility, SumTerm
from qgen.structure.model import LackOfFit, Load, NodeLoad, Structure, SupportMovement
from qgen.structure.quantities import (
    MemberQuantity,
    NodeQuantity,
    Quantity,
    axis_of,
    unit_action,
)
from qgen.structure.supports import along_axis


class Released:
    def __init__(self, whole: StiffnessSolution, redundants: Sequence[Quantity]) -> None:
        self.whole, self.redundants = whole, redundants
        self.structure, self.slack = whole.structure, whole.response.slack

    @property
    def degree(self) -> int:
        """Unknown forces less equations, which is the degree of a stable structure."""
        forces, reactions, equations = self.structure.counts(self.slack)
        return forces + reactions - equations

    def force(self, quantity: Quantity, system: int | Quantity) -> float:
        if isinstance(system, int) and system:
            return float(self._in_unit_systems(quantity)[system - 1])
        loaded = self._loaded(system)
        redundants = [loaded.value(each) for each in self.redundants]
        return loaded.value(quantity) - float(self._in_unit_systems(quantity) @ redundants)

    @cached_property
    def flexibility(self) -> Array:
        """A row for each redundant, with the gap under the loads in column 0."""
        matrix = -np.linalg.inv(self._redundants_in(self._dislocated(self.structure)))
        gaps = -matrix @ [self.whole.value(each) for each in self.redundants]
        return np.column_stack([gaps, matrix])

    def term(self, asked: SumTerm) -> float:
        whole, loads = asked.total, self.structure.loads
        if isinstance(whole, Flexibility):
            virtual, real = self._system(whole.row), self._system(whole.column)
            if whole.column:
                loads = ()
        else:
            virtual, real = self._system(whole), Combination([(1.0, self.whole)])
        if asked.action:
            return integral_in(self.structure.members[asked.where], asked.action, virtual, real)
        return work_in(self.structure, asked.where, virtual, real, loads)

    def _loaded(self, system: int | Quantity) -> StiffnessSolution:
        """The whole structure, under its own loads or under the unit load for a movement."""
        if isinstance(system, int):
            return self.whole
        unit_load = replace(self.structure, loads=_unit_loads(system))
        return StiffnessSolution(unit_load, self.slack)

    def _system(self, system: int | Quantity) -> Combination:
        if isinstance(system, int) and system:
            cases = self._stretchable_cases
            weights = np.linalg.inv(self._redundants_in(cases))[:, system - 1]
            return Combination(list(zip(weights.tolist(), cases, strict=True)))
        loaded = self._loaded(system)
        released = Combination([(1.0, loaded)])
        for number, redundant in enumerate(self.redundants, 1):
            released = released.plus(-loaded.value(redundant), self._system(number))
        return released

    def _in_unit_systems(self, quantity: Quantity) -> Array:
        if not self.redundants:
            return np.zeros(0)
        cases = self._stretchable_cases
        forces = [case.value(_on(case.structure, quantity)) for case in cases]
        return np.linalg.solve(self._redundants_in(cases).T, forces).astype(float)

    @cached_property
    def _stretchable_cases(self) -> list[StiffnessSolution]:
        """A unit system does not depend on stiffness, and a rigid beam could not be dislocated."""
        members = {
            name: replace(m, EA=m.EA or (m.EI and m.EI / m.length**2))
            if m not in self.slack and not self.structure.is_grid
            else m
            for name, m in self.structure.members.items()
        }
        return self._dislocated(replace(self.structure, members=members))

    def _dislocated(self, structure: Structure) -> list[StiffnessSolution]:
        def case(release: Quantity) -> StiffnessSolution:
            if isinstance(release, NodeQuantity):
                shift = SupportMovement(release.node, along_axis(axis_of(release), -ONE))
                return StiffnessSolution(replace(structure, loads=(shift,)), self.slack)
            if release.member.type != "beam":
                gap = LackOfFit(release.member, ONE)
                return StiffnessSolution(replace(structure, loads=(gap,)), self.slack)
            cut = Dislocation(release.member, float(release.at), release.kind)
            return StiffnessSolution(replace(structure, loads=()), self.slack, [cut])

        return [case(_on(structure, each)) for each in self.redundants]

    def _redundants_in(self, cases: Sequence[StiffnessSolution]) -> Array:
        return np.array([[c.value(_on(c.structure, r)) for c in cases] for r in self.redundants])


def _unit_loads(movement: Quantity) -> tuple[Load, ...]:
    """A bar is loaded only through its joints, so a couple on one is two forces across it."""
    action = unit_action(movement, ONE)
    if isinstance(action, NodeLoad) or action.member.type == "beam":
        return (action,)
    (x, y), (first, second) = action.member.shape.chord, action.member.ends
    square = x * x + y * y
    return (
        NodeLoad(first, (y / square, -x / square, ZERO)),
        NodeLoad(second, (-y / square, x / square, ZERO)),
    )


def _on(structure: Structure, quantity: Quantity) -> Quantity:
    if isinstance(quantity, MemberQuantity):
        return replace(quantity, member=structure.members[quantity.member.name])
    return quantity
