"""The force method, and a solution that holds its own working."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from qgen.analysis.compatibility import Equation, compatibility, solve_equations, work_equation
from qgen.analysis.extremes import Peak, extreme
from qgen.analysis.redundants import keeping_order, release
from qgen.analysis.statics import ForceSystem, MechanismError, Statics
from qgen.errors import InputError, listed
from qgen.exact.number import ONE, Number, dot
from qgen.exact.signs import known_sign
from qgen.structure.model import Member, Structure
from qgen.structure.quantities import (
    EXTREMES,
    MOVEMENTS,
    MemberQuantity,
    Quantity,
    axial_force,
    side_of,
    unit_action,
)

_MOST_TRIALS = 300


class Solution:
    """A structure solved with the `slack` cables left out."""

    def __init__(
        self, structure: Structure, chosen: Sequence[Quantity], slack: frozenset[Member]
    ) -> None:
        self.structure, self.slack = structure, slack
        self.statics = Statics(structure, keeping_order(structure), slack)
        self.release = release(self.statics, chosen, insist=not slack)
        self.redundants, self.unit_systems = self.release.redundants, self.release.unit_systems
        self.released = self.release.released(self.statics.carrying(structure.loads))
        self.systems = self.released, *self.unit_systems
        """By their numbers in the working."""
        self.equations = compatibility(self.released, self.unit_systems)
        self.redundant_values = solve_equations(self.equations)
        self._unit_loads: dict[tuple[str, float], Equation] = {}
        self._peaks: dict[tuple[Member, int], Peak] = {}

    @cached_property
    def final(self) -> ForceSystem:
        system = self.released
        for value, unit in zip(self.redundant_values, self.unit_systems, strict=True):
            system = system.plus(value, unit)
        return system

    def value(self, quantity: Quantity) -> Number:
        if quantity.kind in MOVEMENTS:
            return self.unit_load(quantity).value(self.redundant_values)
        if isinstance(quantity, MemberQuantity) and quantity.kind in EXTREMES:
            return self.peak(quantity).value
        base, coefficients = self.superposition(quantity)
        return base + dot(coefficients, self.redundant_values)

    def superposition(self, quantity: Quantity) -> tuple[Number, list[Number]]:
        """A force in the released structure, and in each unit system."""
        return self.released.force(quantity), [unit.force(quantity) for unit in self.unit_systems]

    def unit_load(self, quantity: Quantity, sense: Number = ONE) -> Equation:
        """The work of a unit load on the released structure, which gives a movement × `sense`."""
        if (key := (quantity.text, float(sense))) not in self._unit_loads:
            virtual = self.statics.carrying([unit_action(quantity, sense)])
            self._unit_loads[key] = self._work_of(virtual)
        return self._unit_loads[key]

    def peak(self, quantity: MemberQuantity) -> Peak:
        member, side = quantity.member, side_of(quantity)
        if (member, side) not in self._peaks:
            diagram, path = self.final.diagram("M", member), self.statics.paths[member]
            self._peaks[member, side] = extreme(diagram, path, side, self.structure.positive)
        return self._peaks[member, side]

    def cable_margin(self, cable: Member) -> Number:
        """Its tension or, if slack, its spare length. Negative if it was wrongly taken so."""
        if cable in self.slack:
            unit_tension = self.statics.self_stress(cable, 1 / cable.shape.length)
            return self._work_of(unit_tension).value(self.redundant_values)
        return self.value(axial_force(cable))

    def _work_of(self, virtual: ForceSystem) -> Equation:
        return work_equation(self.release.released(virtual), self.released, self.unit_systems)


def analyse(structure: Structure, chosen: Sequence[Quantity] = ()) -> Solution:
    """Finds the set of slack cables with which none is compressed and none is overstretched.

    A cable whose tension has a sign that depends on the symbols is taken to be taut.
    """
    cables = structure.cables
    tried: set[frozenset[Member]] = set()
    waiting: list[frozenset[Member]] = [frozenset()]
    collapse = None
    while waiting:
        if (slack := waiting.pop()) in tried:
            continue
        tried.add(slack)
        if len(tried) > _MOST_TRIALS:
            raise InputError(
                f"{_MOST_TRIALS} trials did not settle which cables are slack. Make bars of those "
                "that stay taut, and remove those that do not."
            )
        try:
            solution = Solution(structure, chosen, slack)
        except MechanismError as error:
            if not slack:
                raise
            changing = [cable for cable in cables if cable in slack]
            collapse = collapse or (changing, error)
        else:
            changing = list(_misjudged(solution, cables))
            if not changing:
                return solution
        waiting += (slack ^ {cable} for cable in reversed(changing))
    if collapse is None:
        raise InputError("which cables are slack depends on the symbols. Give them values.")
    names = listed(cable.name for cable in collapse[0])
    raise MechanismError(f"a cable cannot push, and with {names} slack {collapse[1]}")


def _misjudged(solution: Solution, cables: Sequence[Member]) -> Iterator[Member]:
    positive = solution.structure.positive
    return (c for c in cables if known_sign(solution.cable_margin(c), positive) == -1)
