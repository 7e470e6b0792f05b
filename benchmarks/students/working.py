"""The force method and unit loads for one stage, rounded as it goes."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from benchmarks.students.diagrams import all_rounded, greatest, redrawn, rounded
from benchmarks.students.forces import load_along
from benchmarks.students.notebook import Drawing, Line, Notebook, Role, SumKind
from benchmarks.students.quantities import MOVEMENTS, Quantity
from benchmarks.students.question import Stage
from benchmarks.students.slips import Slip
from benchmarks.students.statics import System
from benchmarks.students.sums import Term, elastic_terms, imposed_terms


class Drawn(NamedTuple):
    """A system as the student has it, under its name in the notebook."""

    name: str
    system: System


class Working:
    """Values are in kN, m and rad, with the paper's signs: `dy` and `dz` are downwards."""

    def __init__(
        self, title: str, stage: Stage, slip: Slip, notebook: Notebook, figures: int | None
    ) -> None:
        self._suffix = f" ({title})" if title else ""
        self._statics, self._slip = stage.statics, slip
        self._notebook, self._figures = notebook, figures
        self._loads = [slip.load(load) for load in stage.loads]
        self._sums: dict[Quantity, list[Term]] = {}

    def value(self, quantity: Quantity) -> float:
        return self._round(sum(self.shares(quantity).values()))

    def shares(self, quantity: Quantity) -> dict[str, float]:
        """The terms of a sum by name, or else the one value."""
        if quantity.name == "term":
            whole, where, *action = quantity.arguments
            terms = [term for term in self._sum(whole) if term.where == where.name]
            if action:
                terms = [x for x in terms if x.product and x.product.action == action[0].name]
        elif quantity.name == "flexibility" or quantity.name in MOVEMENTS:
            terms = self._sum(quantity)
        else:
            return {str(quantity): self._force(quantity)}
        shares: dict[str, float] = {}
        for term in terms:
            shares[term.name] = shares.get(term.name, 0) + term.value
        return shares

    def by_mechanism(self, force: Quantity, written: Iterable[Quantity]) -> float:
        """As ΣPδ, with the student's own value of each δ that they have `written` in a box.

        A point of the mechanism moves by what a unit load there gives for the released force.
        """
        statics, value = self._statics, self.value(force)
        for each in written:
            if each.name == "unit" and each.arguments[0] == force:
                movement = each.arguments[1]
                error = self.value(each) - statics.force(statics.unit_load(movement), force)
                value += error * load_along(movement, self._loads, statics.structure)
        return self._round(value)

    def _force(self, quantity: Quantity) -> float:
        statics = self._statics
        match quantity.name:
            case "degree":
                return statics.degree
            case "released":
                return float(statics.force(self.released, quantity.arguments[0]))
            case "unit":
                force, *which = quantity.arguments
                system = self._virtual(which[0] if which else Quantity("1")).system
                return float(statics.force(system, force))
            case "Mmax":
                return self._peak(quantity.subject, 1)
            case "Mmin":
                return self._peak(quantity.subject, -1)
            case "stress":
                table = statics.structure.members[quantity.subject].table
                return self.value(Quantity("N", quantity.arguments)) * table["E"] / table["EA"]
            case "bending_stress":
                return self._bending_stress(quantity)
        return float(statics.force(self._final.system, quantity))

    def _peak(self, member: str, side: int) -> float:
        pieces = self._statics.pieces_of(self._statics.structure.members[member])
        return side * max(greatest(side * self._final.system.diagrams[n, 2]) for n in pieces)

    def _bending_stress(self, quantity: Quantity) -> float:
        names = ("Mmax", "Mmin") if quantity.place is None else ("M",)
        moment = max(abs(self.value(Quantity(name, quantity.arguments))) for name in names)
        table = self._statics.structure.members[quantity.subject].table
        return moment * table["E"] * table["depth"] / (2 * table["EI"])

    @cached_property
    def _load_cases(self) -> list[Drawn]:
        """The loads of each stage are worked apart, so that a later stage only adds to them."""
        cases = []
        for stage in dict.fromkeys(load.stage for load in self._loads):
            system = self._statics.carrying([x for x in self._loads if x.stage == stage])
            name = f"the loads of {stage}" if stage else "the loads"
            cases.append(self._drawn(name, "real", system))
        return cases

    @cached_property
    def released(self) -> System:
        if not self._load_cases:
            return self._statics.carrying([])
        system, *others = (case.system for case in self._load_cases)
        for other in others:
            system = self._rounded_system(system.plus(1, other))
        return system

    @cached_property
    def _unit_systems(self) -> list[Drawn]:
        pairs = zip(self._statics.redundants, self._statics.unit_systems, strict=True)
        return [self._drawn(f"unit {redundant}", "virtual", system) for redundant, system in pairs]

    def _virtual(self, which: Quantity) -> Drawn:
        """By a redundant's number, or by a movement."""
        if which.name.isdigit():
            return self._unit_systems[int(which.name) - 1]
        return self._drawn(f"the unit load for {which}", "virtual", self._statics.unit_load(which))

    @cached_property
    def _final(self) -> Drawn:
        system = self.released
        for value, unit in zip(self._redundants(), self._unit_systems, strict=True):
            system = system.plus(value, unit.system)
        return Drawn(f"the final forces{self._suffix}", self._rounded_system(system))

    def _redundants(self) -> list[float]:
        numbers = range(1, len(self._statics.redundants) + 1)
        if not numbers:
            return []
        matrix = [[self._flexibility(i, j) for j in numbers] for i in numbers]
        gaps = [-self._flexibility(i, 0) for i in numbers]
        for index, row in enumerate(matrix):
            if not any(row) and not gaps[index]:
                row[index] = 1  # it strains nothing, so it is taken as zero
        return [self._round(self._slip.redundant(x)) for x in np.linalg.solve(matrix, gaps)]

    def _flexibility(self, row: int, column: int) -> float:
        return self.value(Quantity("flexibility", (Quantity(str(row)), Quantity(str(column)))))

    def _sum(self, quantity: Quantity) -> list[Term]:
        if quantity not in self._sums:
            self._sums[quantity] = self._new_sum(quantity)
        return self._sums[quantity]

    def _new_sum(self, quantity: Quantity) -> list[Term]:
        if quantity.name in MOVEMENTS:
            reals = [self._final] if self._statics.redundants else self._load_cases
            return self._work("movement", self._virtual(quantity), reals)
        row, column = quantity.arguments
        if column.name == "0":
            return self._work("gap", self._virtual(row), self._load_cases)
        return self._work("flexibility", self._virtual(row), [self._virtual(column)])

    def _work(self, kind: SumKind, virtual: Drawn, reals: Iterable[Drawn]) -> list[Term]:
        terms = []
        for real in reals:
            for term in elastic_terms(self._statics, virtual.system, real.system):
                terms.append(self._written(kind, {virtual.name, real.name}, term))
        if kind != "flexibility":
            for term in imposed_terms(self._statics, virtual.system, self._loads):
                terms.append(self._written(kind, {virtual.name}, term))
        return terms

    def _written(self, kind: SumKind, systems: set[str], term: Term) -> Term:
        line = Line(frozenset(systems), term.name)
        self._notebook.note(line, kind, term)
        return term._replace(value=self._round(self._slip.term(line, term)))

    def _drawn(self, name: str, role: Role, system: System) -> Drawn:
        name = self._notebook.first_name(name + self._suffix, Drawing(role, self._statics, system))
        return Drawn(name, self._rounded_system(self._slip.system(name, self._statics, system)))

    def _rounded_system(self, system: System) -> System:
        if self._figures is None:
            return system
        return System(
            redrawn(system.diagrams, self._figures), all_rounded(system.reactions, self._figures)
        )

    def _round(self, value: float) -> float:
        return rounded(value, self._figures)
