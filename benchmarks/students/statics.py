"""The equilibrium of the released structure, without rounding."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from benchmarks.students.diagrams import END, NOISE, START, STATIONS, weights_at
from benchmarks.students.forces import Force, NodeForce, PointForce, SpreadForce, forces_of
from benchmarks.students.quantities import DOWNWARDS, MOVEMENTS, REACTIONS, Quantity
from benchmarks.students.structure import Array, Load, Member, Structure

_SAME_PLACE = 1e-9


class Piece(NamedTuple):
    """A length of a member along which no diagram has a kink or a jump."""

    member: Member
    number: int
    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def stations(self) -> Array:
        return self.start + self.length * STATIONS


@dataclass(frozen=True, eq=False)
class System:
    """Forces throughout a structure."""

    diagrams: Array
    """By piece, action and station."""
    reactions: Array
    """By restraint."""

    def plus(self, factor: float, other: System) -> System:
        return System(
            self.diagrams + factor * other.diagrams, self.reactions + factor * other.reactions
        )


class Statics:
    """The unknowns are what holds each beam's first end, each tie's force, and the reactions.

    The equations are those of the nodes, one for each hinge, and one that sets each redundant.
    """

    def __init__(
        self,
        structure: Structure,
        redundants: Sequence[Quantity],
        loads: Iterable[Load],
        movements: Iterable[Quantity] = (),
    ) -> None:
        self.structure, self.redundants = structure, redundants
        self.pieces = _pieces(structure, loads, movements)
        self._row = {node: 3 * number for number, node in enumerate(structure.nodes)}
        self._column, count = {}, 0
        for member in structure.members.values():
            self._column[member.name] = count
            count += 3 if member.is_beam else 1
        self._first_reaction = count
        self._unknowns = count + len(structure.restraints)
        self._hinges = [
            (member, end)
            for member in structure.members.values()
            for end in member.table.get("hinges", ())
        ]
        self._influence = self._diagrams_of_unknowns()
        self._balance = np.vstack([self._node_equations(), *self._hinge_equations()])
        unknowns = System(self._influence, np.eye(self._unknowns)[count:])
        self._matrix = np.vstack([self._balance, *(self.force(unknowns, x) for x in redundants)])
        # A pin joint leaves an empty equation, so the matrix need not be square.
        self._inverse = np.linalg.pinv(self._matrix, rcond=1e-11)
        if abs(np.trace(self._inverse @ self._matrix) - self._unknowns) > 1e-6:
            raise ValueError("The redundants do not leave a determinate structure.")
        self._unit_loads: dict[Quantity, System] = {}
        self._loaded: dict[str, System] = {}

    @property
    def degree(self) -> int:
        return self._unknowns - int(np.linalg.matrix_rank(self._balance))

    @cached_property
    def unit_systems(self) -> list[System]:
        return [self._solved([], values) for values in np.eye(len(self.redundants))]

    def carrying(self, loads: Sequence[Load]) -> System:
        # Most of the students who have a variant put the same loads on it.
        key = repr([(load.table, load.factor, load.resultant_at) for load in loads])
        if key not in self._loaded:
            forces = [force for load in loads for force in forces_of(load, self.structure)]
            self._loaded[key] = self._solved(forces, np.zeros(len(self.redundants)))
        return self._loaded[key]

    def unit_load(self, movement: Quantity) -> System:
        """It acts the way that a paper measures the movement."""
        if movement not in self._unit_loads:
            unit = np.eye(3)[MOVEMENTS.index(movement.name) % 3]
            if movement.name in DOWNWARDS:
                unit = -unit
            force: Force = NodeForce(movement.subject, unit)
            if movement.place is not None:
                member = self.structure.members[movement.subject]
                force = PointForce(member, member.distance(movement.place), unit)
            self._unit_loads[movement] = self._solved([force], np.zeros(len(self.redundants)))
        return self._unit_loads[movement]

    def force(self, system: System, quantity: Quantity) -> Array:
        """A reaction or an internal force."""
        if quantity.name in REACTIONS:
            axis = REACTIONS.index(quantity.name) % 3
            shares = [
                each.direction[axis] if each.node == quantity.subject else 0
                for each in self.structure.restraints
            ]
            return np.array(shares) @ system.reactions
        member = self.structure.members[quantity.subject]
        return self.ordinate(system, quantity.name, member, member.distance(quantity.place))

    def ordinate(self, system: System, action: str, member: Member, distance: float) -> Array:
        """Just beyond the place, or just inside the last end."""
        index = [n for n in self.pieces_of(member) if self.pieces[n].start < distance + _SAME_PLACE]
        piece = self.pieces[index[-1]]
        diagram = system.diagrams[index[-1], self.structure.actions.index(action)]
        if abs(distance - piece.start) < _SAME_PLACE:
            return diagram[START]
        if abs(distance - piece.end) < _SAME_PLACE:
            return diagram[END]
        return weights_at((distance - piece.start) / piece.length)[0] @ diagram

    def pieces_of(self, member: Member) -> list[int]:
        return [index for index, piece in enumerate(self.pieces) if piece.member is member]

    def _diagrams_of_unknowns(self) -> Array:
        influence = np.zeros((len(self.pieces), 3, len(STATIONS), self._unknowns))
        for index, piece in enumerate(self.pieces):
            member, column = piece.member, self._column[piece.member.name]
            if member.is_beam:
                arms = member.corners[0] - member.point(piece.stations)
                behind = self.structure.moved(np.eye(3), arms[:, None])
                tangents = member.tangent(piece.stations)[:, None]
                forces = self.structure.internal_forces(behind, tangents)
                influence[index, :, :, column : column + 3] = forces
            else:
                influence[index, 0, :, column] = 1
        return influence

    def _node_equations(self) -> Array:
        structure = self.structure
        matrix = np.zeros((3 * len(structure.nodes), self._unknowns))
        for member in structure.members.values():
            column = self._column[member.name]
            if member.is_beam:
                first, last = (self._row[end] for end in member.ends)
                carried = structure.moved(np.eye(3), member.corners[0] - member.corners[1])
                matrix[first : first + 3, column : column + 3] -= np.eye(3)
                matrix[last : last + 3, column : column + 3] += carried.T
                continue
            for near, far in pairwise(member.ends):
                leg = structure.nodes[far] - structure.nodes[near]
                pull = leg / np.hypot(*leg)
                matrix[self._row[near] : self._row[near] + 2, column] += pull
                matrix[self._row[far] : self._row[far] + 2, column] -= pull
        for column, restraint in enumerate(structure.restraints, self._first_reaction):
            row = self._row[restraint.node]
            matrix[row : row + 3, column] = restraint.direction
        return matrix

    def _hinge_equations(self) -> list[Array]:
        rows = []
        for member, end in self._hinges:
            pieces = self.pieces_of(member)
            if end == member.ends[0]:
                rows.append(self._influence[pieces[0], 2, START])
            else:
                rows.append(self._influence[pieces[-1], 2, END])
        return rows

    def _solved(self, forces: Sequence[Force], redundants: Array) -> System:
        known = np.zeros(len(self._matrix))
        local = np.zeros(self._influence.shape[:3])
        for force in forces:
            if isinstance(force, NodeForce):
                row = self._row[force.node]
                known[row : row + 3] -= force.force
            else:
                self._add_member_force(force, known, local)
        loads_alone = System(local, np.zeros(len(self.structure.restraints)))
        for number, redundant in enumerate(self.redundants):
            value = redundants[number] - self.force(loads_alone, redundant)
            known[len(self._balance) + number] = value
        unknowns = self._inverse @ known
        if np.abs(self._matrix @ unknowns - known).max() > 1e-7 * np.abs(known).max():
            raise ValueError("The released structure cannot carry the load.")
        diagrams, reactions = self._influence @ unknowns + local, unknowns[self._first_reaction :]
        noise = NOISE * max(np.abs(diagrams).max(), np.abs(reactions).max())
        diagrams[np.abs(diagrams) < noise] = 0
        reactions[np.abs(reactions) < noise] = 0
        return System(diagrams, reactions)

    def _add_member_force(
        self, force: PointForce | SpreadForce, known: Array, local: Array
    ) -> None:
        structure, member = self.structure, force.member
        for index in self.pieces_of(member):
            piece = self.pieces[index]
            if isinstance(force, SpreadForce) or force.at < piece.start + _SAME_PLACE:
                behind = self._behind(force, piece.stations)
                local[index] += structure.internal_forces(behind, member.tangent(piece.stations))
        whole = self._behind(force, np.array([member.length]))[0]
        row = self._row[member.ends[1]]
        known[row : row + 3] -= whole
        if (hinge := (member, member.ends[1])) in self._hinges:
            moment = structure.internal_forces(whole, member.tangent(member.length))[2]
            known[3 * len(structure.nodes) + self._hinges.index(hinge)] -= moment

    def _behind(self, force: PointForce | SpreadForce, distances: Array) -> Array:
        if isinstance(force, SpreadForce):
            return force.behind(distances)
        arms = force.member.point(force.at) - force.member.point(distances)
        return self.structure.moved(force.force, arms)


def _pieces(
    structure: Structure, loads: Iterable[Load], movements: Iterable[Quantity]
) -> list[Piece]:
    places = [(each.subject, each.place) for each in movements if each.place is not None]
    for load in loads:
        keys = [key for key in ("at", "from", "to") if key in load.table]
        places += [(load.table["member"], load.table[key]) for key in keys]
    pieces = []
    for name, member in structure.members.items():
        cuts = [0.0]
        for cut in sorted(member.distance(place) for on, place in places if on == name):
            if cuts[-1] + _SAME_PLACE < cut < member.length - _SAME_PLACE:
                cuts.append(cut)
        spans = pairwise([*cuts, member.length])
        pieces += [Piece(member, number, *span) for number, span in enumerate(spans)]
    return pieces
