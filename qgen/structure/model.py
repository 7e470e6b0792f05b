"""A structure as frozen values, in kN, m, rad and °C."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from qgen.exact.evaluation import Scope
from qgen.exact.number import Number, Vector
from qgen.structure.geometry import Shape


@dataclass(frozen=True, slots=True, eq=False)
class Member:
    name: str
    type: Literal["beam", "bar", "cable"]
    ends: tuple[str, ...]
    legs: tuple[Shape, ...]
    """One shape, except for a cable that runs over pulleys."""
    length: Number
    EI: Number | None = None
    EA: Number | None = None
    """None for an axially rigid beam."""
    hinges: frozenset[str] = frozenset()
    expansion: Number | None = None
    depth: Number | None = None
    E: Number | None = None
    """Kept when the file gives E, I and A apart, so that a paper can do the same."""

    @property
    def shape(self) -> Shape:
        return self.legs[0]

    def is_rigid_at(self, node: str) -> bool:
        return self.type == "beam" and node not in self.hinges


@dataclass(frozen=True, slots=True, eq=False)
class Restraint:
    """One thing that a support holds. `direction` is a unit vector along (x, y, rotation)."""

    node: str
    axis: Literal["x", "y", "rot", "normal"]
    direction: tuple[Number, Number, Number]
    stiffness: Number | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Support:
    restraints: tuple[Restraint, ...]
    slope: Number | None = None
    """Of an inclined roller's surface, in degrees."""


@dataclass(frozen=True, slots=True, eq=False)
class NodeLoad:
    node: str
    force: Vector
    couple: Number


@dataclass(frozen=True, slots=True, eq=False)
class PointLoad:
    member: Member
    at: Number
    force: Vector
    couple: Number

    @property
    def places(self) -> tuple[Number, ...]:
        return (self.at,)


@dataclass(frozen=True, slots=True, eq=False)
class DistributedLoad:
    member: Member
    direction: Literal["x", "y", "n"]
    intensity: tuple[Number, Number]
    start: Number
    end: Number
    projected: bool

    @property
    def places(self) -> tuple[Number, ...]:
        return self.start, self.end


@dataclass(frozen=True, slots=True, eq=False)
class LackOfFit:
    member: Member
    excess: Number


@dataclass(frozen=True, slots=True, eq=False)
class Kink:
    member: Member
    at: Number
    angle: Number


@dataclass(frozen=True, slots=True, eq=False)
class Temperature:
    member: Member
    top: Number
    bottom: Number


@dataclass(frozen=True, slots=True, eq=False)
class SupportMovement:
    node: str
    movement: tuple[Number, Number, Number]


Force = NodeLoad | PointLoad | DistributedLoad
Imposed = LackOfFit | Kink | Temperature | SupportMovement
Load = Force | Imposed


@dataclass(frozen=True, eq=False)
class Structure:
    title: str
    nodes: Mapping[str, Vector]
    members: Mapping[str, Member]
    supports: Mapping[str, Support]
    loads: tuple[Load, ...]
    scope: Scope
    symbols: tuple[str, ...] = ()
    positive: tuple[Number, ...] = ()
    """What the layout implies about the symbols, such as L - a for a load at a on a span L."""

    @cached_property
    def restraints(self) -> tuple[Restraint, ...]:
        return tuple(each for support in self.supports.values() for each in support.restraints)

    @cached_property
    def members_at(self) -> Mapping[str, list[Member]]:
        found: dict[str, list[Member]] = {node: [] for node in self.nodes}
        for member in self.members.values():
            for node in dict.fromkeys(member.ends):
                found[node].append(member)
        return found

    @cached_property
    def beams(self) -> tuple[Member, ...]:
        return tuple(member for member in self.members.values() if member.type == "beam")

    def rigid_members_at(self, node: str) -> list[Member]:
        return [member for member in self.members_at[node] if member.is_rigid_at(node)]

    def has_rotation(self, node: str) -> bool:
        """False at a pin joint, where each member turns by itself."""
        return any(member.is_rigid_at(node) for member in self.members_at[node]) or (
            node in self.supports and any(r.axis == "rot" for r in self.supports[node].restraints)
        )
