"""The forces that loads put on nodes and members, with a tendon's equivalent loads."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from benchmarks.students.diagrams import STATIONS, WEIGHTS
from benchmarks.students.quantities import DOWNWARDS, MOVEMENTS, Quantity
from benchmarks.students.structure import Array, Load, Member, Structure, Table

_COMPONENTS = {"Fx": 0, "Fy": 1, "M": 2, "Fz": 0, "Mx": 1, "My": 2}


class NodeForce(NamedTuple):
    """A force and couple on a node."""

    node: str
    force: Array


class PointForce(NamedTuple):
    """A force and couple at a distance along a beam."""

    member: Member
    at: float
    force: Array

    def total(self) -> Array:
        return self.force

    def share_of_last_end(self) -> Array:
        return self.force * self.at / self.member.length


class SpreadForce:
    """A distributed load on a beam."""

    def __init__(self, structure: Structure, load: Load) -> None:
        self._structure, self._load = structure, load
        self.member = structure.members[load.table["member"]]
        self.start = self.member.distance(load.table.get("from"))
        self.end = self.member.distance(load.table.get("to", self.member.length))
        self._length = self.end - self.start
        self._places = self.start + self._length * STATIONS

    def behind(self, distances: Array) -> Array:
        """The resultant of all that lies before each cut, about that cut."""
        covered = np.clip(distances, self.start, self.end) - self.start
        places = self.start + covered[:, None] * STATIONS
        arms = self.member.point(places) - self.member.point(distances)[:, None]
        moments = self._structure.moved(self._intensity(places), arms)
        resultants = covered[:, None] * np.einsum("s,csk->ck", WEIGHTS, moments)
        if self._load.resultant_at is not None:
            # The student's ordinates are wrong from the far end of the load onwards, and the
            # usual curve joins them. So the error grows evenly along the load.
            couple = self._misplacing_couple(self._load.resultant_at)
            resultants += covered[:, None] / self._length * couple
        return resultants

    def total(self) -> Array:
        return self._length * WEIGHTS @ self._intensity(self._places)

    def share_of_last_end(self) -> Array:
        levers = self._places / self.member.length
        return self._length * (WEIGHTS * levers) @ self._intensity(self._places)

    def _misplacing_couple(self, share: float | str) -> Array:
        if isinstance(share, str):
            assumed = (self.member.point(self.start) + self.member.point(self.end)) / 2
        else:
            assumed = self.member.point(self.start + self._length * share)
        forces = self._intensity(self._places)
        about_it = self._structure.moved(forces, self.member.point(self._places) - assumed)
        return self._length * WEIGHTS @ (forces - about_it)

    def _intensity(self, places: Array) -> Array:
        table, tangent = self._load.table, self.member.tangent(places)
        along = (places - self.start) / self._length
        force = np.zeros((*places.shape, 3))
        for key in ("wx", "wy", "wn", "wz"):
            if key not in table:
                continue
            first, last = np.broadcast_to(table[key], 2)
            size = self._load.factor * (first + (last - first) * along)
            if key == "wn":
                force[..., 0] -= size * tangent[..., 1]
                force[..., 1] += size * tangent[..., 0]
                continue
            axis = 1 if key == "wy" else 0
            if table.get("projected"):
                size = size * np.abs(tangent[..., 1 - axis])
            force[..., axis] += size
        return force


Force = NodeForce | PointForce | SpreadForce


def forces_of(load: Load, structure: Structure) -> Iterator[Force]:
    """None for a misfit, a temperature or a support's movement."""
    table = load.table
    if load.is_distributed:
        yield SpreadForce(structure, load)
    elif "prestress" in table:
        yield from _equivalent_loads(load, structure)
    elif any(key in table for key in _COMPONENTS):
        force = load.factor * _components(table)
        if "node" in table:
            yield NodeForce(table["node"], force)
        else:
            member = structure.members[table["member"]]
            yield PointForce(member, member.distance(table["at"]), force)


def load_along(movement: Quantity, loads: Iterable[Load], structure: Structure) -> float:
    """The force that works on a node's movement, with the lever rule for loads on its beams."""
    node, total = movement.subject, np.zeros(3)
    for force in (force for load in loads for force in forces_of(load, structure)):
        if isinstance(force, NodeForce):
            if force.node == node:
                total += force.force
        elif node in force.member.ends:
            last = force.share_of_last_end()
            total += last if node == force.member.ends[-1] else force.total() - last
    along = float(total[MOVEMENTS.index(movement.name) % 3])
    return -along if movement.name in DOWNWARDS else along


def _components(table: Table) -> Array:
    force = np.zeros(3)
    for key, axis in _COMPONENTS.items():
        force[axis] += table.get(key, 0)
    return force


def _equivalent_loads(tendon: Load, structure: Structure) -> Iterator[Force]:
    member = structure.members[tendon.table["member"]]
    force, depths = tendon.factor * tendon.table["prestress"], tendon.table["eccentricity"]
    first, last = depths[0], depths[-1]
    sag = depths[1] - (first + last) / 2 if len(depths) == 3 else 0.0
    lift = {"member": member.name, "wn": 8 * force * sag / member.length**2}
    yield SpreadForce(structure, Load(tendon.name, lift))
    along = member.tangent(0.0)
    down = np.array([along[1], -along[0]])
    for node, inwards, depth in ((member.ends[0], 1, first), (member.ends[1], -1, last)):
        slope = (last - first + inwards * 4 * sag) / member.length
        thrust = inwards * force * (along + slope * down)
        yield NodeForce(node, np.array([*thrust, inwards * force * depth]))
