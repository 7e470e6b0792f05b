"""Assembling and solving the stiffness equations."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise
from typing import SupportsFloat

import numpy as np

from qgen.errors import InputError
from qgen.stiffness.beam import Array, Beam, Dislocation
from qgen.structure import model
from qgen.structure.geometry import heading
from qgen.structure.model import Member, Restraint, Structure

_RANK_TOLERANCE = 1e-10


@dataclass(frozen=True)
class Response:
    """What the stiffness equations give directly."""

    movements: dict[str, Array]
    reactions: dict[str, Array]
    beams: dict[Member, tuple[Beam, Array]]
    """Each element, with the state at its first end."""
    taut_tensions: dict[Member, float]
    """What each bar or cable would carry if it could push: negative when a cable is slack."""
    slack: Collection[Member]
    locked_force: float
    """The greatest end force with every node held, which sets the size of rounding errors."""


class _Assembly:
    def __init__(self, structure: Structure, dislocations: Collection[Dislocation]) -> None:
        self.structure, self.dislocations = structure, dislocations
        self.first = {node: 3 * place for place, node in enumerate(structure.nodes)}
        hinges = [
            (beam, end) for beam in structure.beams for end in beam.ends if end in beam.hinges
        ]
        self.hinge = {key: 3 * len(self.first) + place for place, key in enumerate(hinges)}
        self.size = 3 * len(self.first) + len(hinges)
        self.K, self.f = np.zeros((self.size, self.size)), np.zeros(self.size)

    def at_node(self, node: str, values: Collection[SupportsFloat]) -> Array:
        vector, first = np.zeros(self.size), self.first[node]
        vector[first : first + len(values)] = [float(value) for value in values]
        return vector

    def freedoms(self, beam: Member) -> Array:
        """The matrix that gives the movements of a beam's ends from all the unknowns."""
        picked = np.zeros((6, self.size))
        for side, end in enumerate(beam.ends):
            rows = picked[3 * side : 3 * side + 3]
            rows[:, self.first[end] : self.first[end] + 3] = np.eye(3)
            if (beam, end) in self.hinge:
                # A hinge's unknown is how far the end bends round from the node.
                x, y = map(float, heading(beam.shape, side))
                axis = np.array([0, y, -x] if self.structure.is_grid else [0, 0, 1])
                rows[:, self.hinge[beam, end]] = axis / np.linalg.norm(axis)
        return picked

    def loads_on(self, member: Member) -> list[model.Load | Dislocation]:
        loads = (*self.structure.loads, *self.dislocations)
        return [load for load in loads if getattr(load, "member", None) is member]

    def add_spring(self, stretching: Array, stiffness: float, free_stretch: float) -> None:
        self.K += stiffness * np.outer(stretching, stretching)
        self.f += stiffness * free_stretch * stretching

    def tie(self, member: Member) -> tuple[Array, float, float]:
        """How a bar or cable stretches with the nodes, its stiffness, and its free stretch."""
        stretching, length, free = np.zeros(self.size), 0.0, 0.0
        for a, b in pairwise(member.ends):
            (xa, ya), (xb, yb) = self.structure.nodes[a], self.structure.nodes[b]
            dx, dy = float(xb) - float(xa), float(yb) - float(ya)
            length += (leg := math.hypot(dx, dy))
            way = dx / leg, dy / leg
            stretching += self.at_node(b, way) - self.at_node(a, way)
        for load in self.loads_on(member):
            if isinstance(load, model.LackOfFit):
                free += float(load.excess)
            elif isinstance(load, model.Temperature):
                free += float(member.expansion or 0) * float(load.top) * length
        return stretching, float(member.EA or 0) / length, free

    def ground(self, restraint: Restraint) -> tuple[Array, float]:
        """The direction held, and how far the ground moves along it."""
        direction = self.at_node(restraint.node, restraint.direction)
        return direction, sum(
            float(direction @ self.at_node(load.node, load.movement))
            for load in self.structure.loads
            if isinstance(load, model.SupportMovement)
        )


def respond(
    structure: Structure, slack: Collection[Member] = (), dislocations: Collection[Dislocation] = ()
) -> Response:
    """Solves a stable structure with the `slack` cables left out."""
    system = _Assembly(structure, dislocations)
    beams = {m: Beam(m, system.loads_on(m)) for m in structure.beams}
    freedoms = {m: system.freedoms(m) for m in structure.beams}
    ties = {m: system.tie(m) for m in structure.ties}
    grounds = {restraint: system.ground(restraint) for restraint in structure.restraints}
    for load in structure.loads:
        if isinstance(load, model.NodeLoad):
            system.f += system.at_node(load.node, load.components)
    rigid: dict[Member, tuple[Array, float]] = {}
    for member, beam in beams.items():
        ends = freedoms[member]
        used = np.flatnonzero(ends.any(axis=0))
        system.K[used[:, None], used] += ends[:, used].T @ beam.stiffness @ ends[:, used]
        system.f -= ends.T @ beam.fixed_end
        if beam.inextensible:
            row = beam.stretching @ ends
            # Scaled so that the least multipliers are the limit of an equal, growing EA.
            rigid[member] = row / beam.length**0.5, beam.free_stretch / beam.length**0.5
    for member, tie in ties.items():
        if member not in slack:
            system.add_spring(*tie)
    held = [
        (system.at_node(n, (0, 0, 1)), 0.0) for n in system.first if not structure.has_rotation(n)
    ]
    for restraint, (direction, shift) in grounds.items():
        if restraint.stiffness is None:
            held.append((direction, shift))
        else:
            system.add_spring(direction, float(restraint.stiffness), shift)

    u, multipliers, unbalanced = _constrained(system.K, system.f, held, list(rigid.values()))

    extra = {m: x / beams[m].length ** 0.5 for m, x in zip(rigid, multipliers, strict=True)}
    reactions = {node: np.zeros(3) for node in structure.supports}
    for restraint, (direction, shift) in grounds.items():
        spring = restraint.stiffness
        size = direction @ unbalanced if spring is None else float(spring) * (shift - direction @ u)
        reactions[restraint.node] += size * np.array([float(x) for x in restraint.direction])
    return Response(
        movements={node: u[first : first + 3] for node, first in system.first.items()},
        reactions=reactions,
        beams={
            member: (beam, beam.start_state(freedoms[member] @ u, extra.get(member, 0.0)))
            for member, beam in beams.items()
        },
        taut_tensions={m: k * float(row @ u - free) for m, (row, k, free) in ties.items()},
        slack=slack,
        locked_force=float((np.abs(system.K) @ np.abs(u) + np.abs(system.f)).max()),
    )


def _constrained(
    K: Array, f: Array, held: list[tuple[Array, float]], rigid: list[tuple[Array, float]]
) -> tuple[Array, Array, Array]:
    """The movements, the multipliers of `rigid`, and the forces left for the supports."""
    S, C = (np.reshape([row for row, _ in rows], (len(rows), len(f))) for rows in (held, rigid))
    u = S.T @ np.array([value for _, value in held])
    _, unheld = _inverse_and_null_space(S)
    inverse, unstrained = _inverse_and_null_space(C @ unheld)
    u = u + unheld @ inverse @ (np.array([value for _, value in rigid]) - C @ u)
    Z = unheld @ unstrained
    reduced = Z.T @ K @ Z
    for _ in range(2):  # the second pass recovers figures lost to very unequal stiffnesses
        try:
            u = u + Z @ np.linalg.solve(reduced, Z.T @ (f - K @ u))
        except np.linalg.LinAlgError:
            raise InputError(
                "the stiffnesses are too unequal to check in floating point. Bring them closer."
            ) from None
    multipliers = inverse.T @ unheld.T @ (f - K @ u)
    return u, multipliers, K @ u + C.T @ multipliers - f


def _inverse_and_null_space(matrix: Array) -> tuple[Array, Array]:
    if not matrix.size:
        return matrix.T, np.eye(matrix.shape[1])
    left, values, right = np.linalg.svd(matrix)
    rank = int((values > _RANK_TOLERANCE).sum())
    return right[:rank].T @ (left[:, :rank] / values[:rank]).T, right[rank:].T
