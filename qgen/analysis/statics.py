"""The equilibrium of every node, and the systems of forces that satisfy it.

A member's unknowns are its end moments and its pull per metre of chord, which keeps the equations
rational in the coordinates.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from qgen.analysis import diagrams
from qgen.analysis.diagrams import Diagram, EndForces, Loading, Path, Piece
from qgen.errors import InputError, listed
from qgen.exact.linear import Elimination, SparseRow
from qgen.exact.number import ONE, ZERO, Number, total
from qgen.structure.model import (
    DistributedLoad,
    Load,
    Member,
    NodeLoad,
    PointLoad,
    Restraint,
    Structure,
)
from qgen.structure.quantities import NodeQuantity, Quantity


class EndMoment(NamedTuple):
    member: Member
    node: str


Unknown = Member | EndMoment | Restraint
"""A member stands for its own pull."""


class MechanismError(InputError):
    """The structure can move without straining."""


class Statics:
    """The equations of equilibrium, solved for the earliest of `unknowns` that suffice."""

    def __init__(
        self, structure: Structure, unknowns: Sequence[Unknown], slack: frozenset[Member]
    ) -> None:
        self.structure, self.unknowns = structure, unknowns
        self.paths = {member: Path(member.shape) for member in structure.members.values()}
        self.column = {unknown: place for place, unknown in enumerate(unknowns)}
        freedoms = [
            (node, axis)
            for node in structure.nodes
            for axis in range(3 if structure.has_rotation(node) else 2)
        ]
        self._row = {freedom: place for place, freedom in enumerate(freedoms)}
        rows: list[SparseRow] = [{} for _ in freedoms]
        for column, unknown in enumerate(unknowns):
            for node, axis, value in self._coefficients(unknown):
                if value:
                    row = rows[self._row[node, axis]]
                    if combined := row.pop(column, ZERO) + value:
                        row[column] = combined
        acting = [place for place, unknown in enumerate(unknowns) if unknown not in slack]
        self._equations = Elimination(rows, acting, len(unknowns))
        if self._equations.dependent_rows:
            raise _mechanism(rows, acting, freedoms)
        self.spare = [unknowns[column] for column in self._equations.free]
        """The unknowns that equilibrium leaves open."""

    def carrying(self, loads: Iterable[Load]) -> ForceSystem:
        """The forces that balance `loads` with every spare unknown at zero."""
        applied: dict[int, Number] = defaultdict(lambda: ZERO)
        on_members: dict[Member, list[PointLoad | DistributedLoad]] = defaultdict(list)
        for load in loads:
            if isinstance(load, NodeLoad):
                for axis, value in enumerate((*load.force, load.couple)):
                    if value:
                        applied[self._row[load.node, axis]] += value
            elif isinstance(load, PointLoad | DistributedLoad):
                on_members[load.member].append(load)
        loadings = {}
        for member, own in on_members.items():
            loadings[member] = diagrams.loading(self.paths[member], own, self.structure.positive)
            for node, axis, value in self._end_shears(member, loadings[member].moment):
                applied[self._row[node, axis]] += value
            for axis, value in enumerate(loadings[member].force):
                applied[self._row[member.ends[1], axis]] += value
        return ForceSystem(self, self._equations.solve(applied, {}), loadings)

    def self_stress(self, unknown: Unknown, value: Number) -> ForceSystem:
        """The forces under no load when one spare unknown, or a slack cable, is given a value."""
        return ForceSystem(self, self._equations.solve({}, {self.column[unknown]: value}), {})

    def _coefficients(self, unknown: Unknown) -> Iterator[tuple[str, int, Number]]:
        """What a unit value of the unknown takes from each node."""
        if isinstance(unknown, Restraint):
            for axis, value in enumerate(unknown.direction):
                yield unknown.node, axis, -value
        elif isinstance(unknown, EndMoment):
            side = ONE if unknown.node == unknown.member.ends[1] else -ONE
            yield unknown.node, 2, side
            yield from self._end_shears(unknown.member, side)
        else:
            for leg, (first, second) in zip(unknown.legs, pairwise(unknown.ends), strict=True):
                for axis, run in enumerate(leg.chord):
                    value = run if leg is unknown.shape else run * unknown.shape.length / leg.length
                    yield from ((first, axis, -value), (second, axis, value))

    def _end_shears(self, member: Member, rise: Number) -> Iterator[tuple[str, int, Number]]:
        """The pair of forces across the chord that make the moment rise by `rise` along it."""
        (dx, dy), per_metre = member.shape.chord, rise / self.paths[member].chord_squared
        for axis, value in enumerate((-dy * per_metre, dx * per_metre)):
            yield from ((member.ends[0], axis, value), (member.ends[1], axis, -value))


class ForceSystem:
    """Reactions and internal forces in equilibrium with some loads."""

    def __init__(
        self, statics: Statics, values: Sequence[Number], loadings: Mapping[Member, Loading]
    ) -> None:
        self.statics, self.values, self.loadings = statics, values, loadings
        self._diagrams: dict[tuple[str, Member], Diagram] = {}

    def __getitem__(self, unknown: Unknown) -> Number:
        """Zero for the moment at a hinge."""
        column = self.statics.column.get(unknown)
        return ZERO if column is None else self.values[column]

    def plus(self, factor: Number, self_stress: ForceSystem) -> ForceSystem:
        if not factor:
            return self
        pairs = zip(self.values, self_stress.values, strict=True)
        return ForceSystem(
            self.statics, [a + factor * b if b else a for a, b in pairs], self.loadings
        )

    def times(self, factor: Number) -> ForceSystem:
        """A multiple of a self-stress."""
        return ForceSystem(self.statics, [value * factor for value in self.values], {})

    def tension(self, member: Member) -> Number:
        """In a bar or cable."""
        pull = self[member]
        return pull * member.shape.length if pull else ZERO

    def diagram(self, action: str, member: Member) -> Diagram:
        """The diagram of "M", "V" or "N"."""
        if (action, member) not in self._diagrams:
            self._diagrams[action, member] = self._drawn(action, member)
        return self._diagrams[action, member]

    def force(self, quantity: Quantity) -> Number:
        """A reaction or an internal force."""
        structure = self.statics.structure
        if isinstance(quantity, NodeQuantity):
            restraints = structure.supports[quantity.node].restraints
            return total(self[each] * each.direction[quantity.axis] for each in restraints)
        member = quantity.member
        if member.type != "beam":
            return self.tension(member) if quantity.kind == "N" else ZERO
        station = self.statics.paths[member].station(quantity.at)
        return diagrams.ordinate(self.diagram(quantity.kind, member), station, structure.positive)

    def _drawn(self, action: str, member: Member) -> Diagram:
        path = self.statics.paths[member]
        if action == "V":
            return tuple(Piece(a, b, path.slope(M)) for a, b, M in self.diagram("M", member))
        first, second = (self[EndMoment(member, node)] for node in member.ends[:2])
        loads = self.loadings.get(member) or diagrams.unloaded(path)
        draw = diagrams.moment_diagram if action == "M" else diagrams.axial_diagram
        return draw(path, loads, EndForces(self[member], first, second))


def _mechanism(
    rows: Sequence[SparseRow], acting: Sequence[int], freedoms: Sequence[tuple[str, int]]
) -> MechanismError:
    """Finds the movements that strain nothing, from the transpose of the equations."""
    strains = [{place: row[c] for place, row in enumerate(rows) if c in row} for c in acting]
    modes = Elimination(strains, range(len(rows)), len(rows)).null_space().values()
    moving = {
        node: None
        for place, (node, axis) in enumerate(freedoms)
        if axis < 2 and any(mode[place] for mode in modes)
    }
    return MechanismError(
        f"the structure is a mechanism: node{'s' * (len(moving) > 1)} {listed(moving)} can move "
        "without straining any member. Add a support or a member, or remove a hinge."
    )
