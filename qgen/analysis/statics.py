"""The equilibrium of every node, and the systems of forces that satisfy it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from qgen.analysis import grid, plane
from qgen.analysis.curves import NOTHING
from qgen.analysis.diagrams import Diagram, Path, Piece, ordinate
from qgen.analysis.mechanics import (
    EndForces,
    EndMoment,
    Loading,
    Mechanics,
    Share,
    Unknown,
    unloaded,
)
from qgen.errors import InputError, listed
from qgen.exact.linear import Elimination, SparseRow
from qgen.exact.number import ZERO, Number, total
from qgen.structure.model import (
    DistributedLoad,
    Load,
    Member,
    NodeLoad,
    PointLoad,
    Restraint,
    Structure,
)
from qgen.structure.quantities import NodeQuantity, Quantity, axis_of

Freedom = tuple[str | EndMoment, int]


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
        self.mechanics: Mechanics = grid if structure.is_grid else plane
        freedoms: list[Freedom] = [
            (node, axis)
            for node in structure.nodes
            for axis in range(3 if structure.has_rotation(node) else 2)
        ]
        if structure.is_grid:  # where a hinge is one more equation, not one unknown fewer
            freedoms += ((EndMoment(b, n), 2) for b in structure.beams for n in sorted(b.hinges))
        self._row = {freedom: place for place, freedom in enumerate(freedoms)}
        rows: list[SparseRow] = [{} for _ in freedoms]
        for column, unknown in enumerate(unknowns):
            for node, axis, value in self._coefficients(unknown):
                if value:
                    row = rows[self._row[node, axis]]
                    if combined := row.pop(column) + value if column in row else value:
                        row[column] = combined
        acting = [place for place, unknown in enumerate(unknowns) if unknown not in slack]
        self._equations = Elimination(rows, acting, len(unknowns))
        if self._equations.dependent_rows:
            raise _mechanism(rows, acting, freedoms, structure)
        self.spare = [unknowns[column] for column in self._equations.free]
        """The unknowns that equilibrium leaves open."""

    def carrying(self, loads: Iterable[Load]) -> ForceSystem:
        """The forces that balance `loads` with every spare unknown at zero."""
        applied: dict[int, Number] = defaultdict(lambda: ZERO)
        on_members: dict[Member, list[PointLoad | DistributedLoad]] = defaultdict(list)
        for load in loads:
            if isinstance(load, NodeLoad):
                for axis, value in enumerate(load.components):
                    if value:
                        applied[self._row[load.node, axis]] += value
            elif isinstance(load, PointLoad | DistributedLoad):
                on_members[load.member].append(load)
        loadings = {}
        for member, own in on_members.items():
            path = self.paths[member]
            loadings[member] = self.mechanics.loading(path, own, self.structure.positive)
            for node, axis, value in self.mechanics.passed_on(member, path, loadings[member]):
                applied[self._row[node, axis]] += value
        return ForceSystem(self, self._equations.solve(applied, {}), loadings)

    def self_stress(self, unknown: Unknown, value: Number) -> ForceSystem:
        """The forces under no load when one spare unknown, or a slack cable, is given a value."""
        return ForceSystem(self, self._equations.solve({}, {self.column[unknown]: value}), {})

    def _coefficients(self, unknown: Unknown) -> Iterable[Share]:
        """What a unit value of the unknown takes from each node."""
        if isinstance(unknown, Restraint):
            return ((unknown.node, axis, -value) for axis, value in enumerate(unknown.direction))
        member = unknown if isinstance(unknown, Member) else unknown.member
        return self.mechanics.taken(unknown, self.paths[member])


class ForceSystem:
    """Reactions and internal forces in equilibrium with some loads."""

    def __init__(
        self, statics: Statics, values: Sequence[Number], loadings: Mapping[Member, Loading]
    ) -> None:
        self.statics, self.values, self.loadings = statics, values, loadings
        self._diagrams: dict[tuple[str, Member], Diagram] = {}
        self._tensions: dict[Member, Number] = {}
        self._forces: dict[Quantity, Number] = {}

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
        return ForceSystem(self.statics, [x * factor if x else x for x in self.values], {})

    def tension(self, member: Member) -> Number:
        """In a bar or cable."""
        if member not in self._tensions:
            pull = self[member]
            self._tensions[member] = pull * member.shape.length if pull else ZERO
        return self._tensions[member]

    def diagram(self, action: str, member: Member) -> Diagram:
        """The diagram of "M", "V", "N" or "T"."""
        if (diagram := self._diagrams.get((action, member))) is None:
            path, loads, ends = self._of(member)
            if any(ends) or member in self.loadings:
                diagram = self.statics.mechanics.diagram(action, path, loads, ends)
            else:
                diagram = (Piece(path.start, path.end, NOTHING),)
            self._diagrams[action, member] = diagram
        return diagram

    def carries(self, action: str, member: Member) -> bool:
        """Whether that diagram is anything but zero."""
        return any(piece.curve for piece in self.diagram(action, member))

    def force(self, quantity: Quantity) -> Number:
        """A reaction or an internal force."""
        if quantity not in self._forces:
            self._forces[quantity] = self._force(quantity)
        return self._forces[quantity]

    def _force(self, quantity: Quantity) -> Number:
        structure = self.statics.structure
        if isinstance(quantity, NodeQuantity):
            restraints = structure.supports[quantity.node].restraints
            return total(self[each] * each.direction[axis_of(quantity)] for each in restraints)
        member = quantity.member
        if member.type != "beam":
            return self.tension(member) if quantity.kind == "N" else ZERO
        station = self.statics.paths[member].station(quantity.at)
        return ordinate(self.diagram(quantity.kind, member), station, structure.positive)

    def moment_behind(self, member: Member, at: Number) -> Number:
        """The bending moment just short of a place or, at an end, on the side of the node."""
        if not at or at == member.length:
            return self.statics.mechanics.end_moment(int(bool(at)), *self._of(member))
        station, positive = self.statics.paths[member].station(at), self.statics.structure.positive
        return ordinate(self.diagram("M", member), station, positive, before=True)

    def _of(self, member: Member) -> tuple[Path, Loading, EndForces]:
        path = self.statics.paths[member]
        first, second = (
            self[EndMoment(member, member.ends[0])],
            self[EndMoment(member, member.ends[1])],
        )
        loads = self.loadings.get(member) or unloaded(path)
        return path, loads, EndForces(self[member], first, second)


def _mechanism(
    rows: Sequence[SparseRow],
    acting: Sequence[int],
    freedoms: Sequence[Freedom],
    structure: Structure,
) -> MechanismError:
    """Finds the movements that strain nothing, from the transpose of the equations."""
    strains = [{place: row[c] for place, row in enumerate(rows) if c in row} for c in acting]
    modes = Elimination(strains, range(len(rows)), len(rows)).null_space().values()
    loose = [each for place, each in enumerate(freedoms) if any(mode[place] for mode in modes)]
    moving = {str(node): None for node, axis in loose if not structure.kind.turns(axis)}
    noun, how, mend = "node", "move", "Add a support or a member, or remove a hinge."
    if not moving:
        moving = {node: None for node, _ in loose if isinstance(node, str)}
        how, mend = "spin", "Hold rotx or roty at a support."
    if not moving:
        moving = {hinge.member.name: None for hinge, _ in loose if isinstance(hinge, EndMoment)}
        noun, mend = "beam", "Remove a hinge."
    return MechanismError(
        f"the structure is a mechanism: {noun}{'s' * (len(moving) > 1)} {listed(moving)} can {how} "
        f"without straining any member. {mend}"
    )
