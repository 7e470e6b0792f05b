"""A structure in floats, in kN, m and rad, read from a mapping in the shape of a structure file."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Table = Mapping[str, Any]

_PLANE_SUPPORTS = {"fixed": ("x", "y", "rot"), "pin": ("x", "y"), "roller": ("y",)}
_GRID_SUPPORTS = {"fixed": ("z", "rotx", "roty"), "pin": ("z",), "roller": ("z",)}
_FREEDOMS = {"x": 0, "y": 1, "rot": 2, "z": 0, "rotx": 1, "roty": 2}
STIFFNESSES = {"N": "EA", "V": "GAv", "M": "EI", "T": "GJ"}


class Member:
    """A beam, straight or circular, or a bar, or a cable over any pulleys."""

    def __init__(self, name: str, table: Table, nodes: Mapping[str, Array]) -> None:
        self.name, self.table = name, table
        self.ends: list[str] = table["ends"]
        self.is_beam: bool = table["type"] == "beam"
        self.corners = [nodes[end] for end in self.ends]
        self.length = sum(math.dist(a, b) for a, b in pairwise(self.corners))
        self.radius: float | None = None
        if "centre" in table:
            self._centre = np.array(table["centre"], dtype=float)
            self._turn = 1 if table["turn"] == "ccw" else -1
            first, last = (math.atan2(*(end - self._centre)[::-1]) for end in self.corners)
            self._first_angle = first
            self.radius = math.dist(self.corners[0], self._centre)
            self.length = self.radius * (self._turn * (last - first) % math.tau)

    def stiffness(self, action: str) -> float | None:
        """None if the member is rigid against that action."""
        return self.table.get(STIFFNESSES[action])

    def distance(self, place: str | float | None) -> float:
        if place is None or place == self.ends[0]:
            return 0.0
        if place in self.ends:
            return self.length
        return float(place)

    def point(self, distance: Array | float) -> Array:
        if self.radius is None:
            along = np.asarray(distance)[..., None] / self.length
            return self.corners[0] + along * (self.corners[-1] - self.corners[0])
        angle = self._angle(distance, self.radius)
        return self._centre + self.radius * np.stack([np.cos(angle), np.sin(angle)], axis=-1)

    def tangent(self, distance: Array | float) -> Array:
        if self.radius is None:
            chord = (self.corners[-1] - self.corners[0]) / self.length
            return np.broadcast_to(chord, (*np.shape(distance), 2))
        angle = self._angle(distance, self.radius)
        return self._turn * np.stack([-np.sin(angle), np.cos(angle)], axis=-1)

    def _angle(self, distance: Array | float, radius: float) -> Array:
        return self._first_angle + self._turn * np.asarray(distance) / radius


class Restraint(NamedTuple):
    """One thing that a support holds, with a stiffness if it is a spring."""

    node: str
    axis: str
    direction: Array
    stiffness: float | None


@dataclass(frozen=True)
class Load:
    """One action, as an entry of a structure file with a single component."""

    name: str
    """The same in every stage that has it."""
    table: Table
    stage: str = ""
    """The stage that brings it in."""
    parameters: frozenset[str] = frozenset()
    """Those that give its size."""
    factor: float = 1.0
    """0 if the student overlooks it, and -1 if they reverse it."""
    resultant_at: float | str | None = None
    """Where the student wrongly puts its resultant: a share of its length, or "chord"."""

    @property
    def is_distributed(self) -> bool:
        return any(key in self.table for key in ("wx", "wy", "wn", "wz"))


class Structure:
    """Nodes, members and supports. The loads are kept apart, because slips change them."""

    def __init__(self, mapping: Table) -> None:
        self.is_grid: bool = mapping.get("kind") == "grid"
        self.actions = ("T", "V", "M") if self.is_grid else ("N", "V", "M")
        self.nodes = {name: np.array(xy, dtype=float) for name, xy in mapping["nodes"].items()}
        self.members = {
            name: Member(name, table, self.nodes) for name, table in mapping["members"].items()
        }
        self.restraints = [
            restraint
            for node, support in mapping["supports"].items()
            for restraint in self._restraints(node, support)
        ]

    def _restraints(self, node: str, support: str | Table) -> list[Restraint]:
        if isinstance(support, str):
            named = _GRID_SUPPORTS if self.is_grid else _PLANE_SUPPORTS
            support = dict.fromkeys(named[support], "fixed")
        restraints = []
        for axis, held in support.items():
            if axis == "roller":
                slope = math.radians(held)
                normal = np.array([-math.sin(slope), math.cos(slope), 0])
                restraints.append(Restraint(node, axis, normal, None))
            else:
                stiffness = None if held == "fixed" else held
                restraints.append(Restraint(node, axis, np.eye(3)[_FREEDOMS[axis]], stiffness))
        return restraints

    def moved(self, force: Array, arm: Array) -> Array:
        """A force and its couples, taken about a point from which it is `arm` away."""
        first, second, third = force[..., 0], force[..., 1], force[..., 2]
        x, y = arm[..., 0], arm[..., 1]
        if self.is_grid:
            parts = first, second + y * first, third - x * first
        else:
            parts = first, second, third + x * second - y * first
        return np.stack(np.broadcast_arrays(*parts), axis=-1)

    def internal_forces(self, behind: Array, tangent: Array) -> Array:
        """The `actions` at a cut, from all that acts on the first end's side, about the cut."""
        first, second, third = behind[..., 0], behind[..., 1], behind[..., 2]
        x, y = tangent[..., 0], tangent[..., 1]
        if self.is_grid:
            parts = -(second * x + third * y), first, third * x - second * y
        else:
            parts = -(first * x + second * y), second * x - first * y, -third
        return np.stack(np.broadcast_arrays(*parts))
