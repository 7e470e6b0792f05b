"""A structure as frozen values, in kN, m, rad and °C."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from qgen.exact.evaluation import Scope
from qgen.exact.number import Number, Vector
from qgen.structure.geometry import Shape
from qgen.structure.kinds import GRID, PLANE, Kind, Triple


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
    GAv: Number | None = None
    GJ: Number | None = None
    hinges: frozenset[str] = frozenset()
    expansion: Number | None = None
    depth: Number | None = None
    E: Number | None = None
    """Kept when the file gives E, I and A apart, so that a paper can do the same."""
    in_grid: bool = False
    passes: tuple[str, ...] = ()
    """The nodes and members that the author says it touches without being joined to them."""

    @property
    def shape(self) -> Shape:
        return self.legs[0]

    def is_rigid_at(self, node: str) -> bool:
        return self.type == "beam" and node not in self.hinges


@dataclass(frozen=True, slots=True, eq=False)
class Restraint:
    """One thing that a support holds. `direction` is a unit vector over the node's freedoms."""

    node: str
    axis: str
    """The name of a freedom, or "normal" for an inclined roller."""
    direction: Triple[Number]
    stiffness: Number | None = None

    @property
    def turns(self) -> bool:
        return self.axis.startswith("rot")


@dataclass(frozen=True, slots=True, eq=False)
class Support:
    restraints: tuple[Restraint, ...]
    slope: Number | None = None
    """Of an inclined roller's surface, in degrees."""


@dataclass(frozen=True, slots=True, eq=False)
class NodeLoad:
    node: str
    components: Triple[Number]


@dataclass(frozen=True, slots=True, eq=False)
class PointLoad:
    member: Member
    at: Number
    components: Triple[Number]

    @property
    def places(self) -> tuple[Number, ...]:
        return (self.at,)


@dataclass(frozen=True, slots=True, eq=False)
class DistributedLoad:
    member: Member
    direction: str
    """One of "x", "y", "z", or "n" for towards the top."""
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
    movement: Triple[Number]


@dataclass(frozen=True, slots=True, eq=False)
class Tendon:
    """A prestressing force on a parabola, `depths` below the axis at the ends and the middle."""

    member: Member
    force: Number
    depths: Triple[Number]

    @property
    def sag(self) -> Number:
        return self.depths[1] - (self.depths[0] + self.depths[2]) / 2

    @property
    def lift(self) -> Number:
        """Its push towards the top, per metre."""
        return 8 * self.force * self.sag / self.member.length**2

    def slope(self, end: int) -> Number:
        """Towards the bottom, at end 0 or 1."""
        bow = 4 * self.sag * (1 - 2 * end)
        return (self.depths[2] - self.depths[0] + bow) / self.member.length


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
    kind: Kind = PLANE
    tendons: tuple[Tendon, ...] = ()
    equivalent_loads: tuple[Load, ...] = ()
    """Those of `loads` that stand for the tendons, and that a student must work out."""

    @property
    def is_grid(self) -> bool:
        return self.kind is GRID

    @property
    def given_loads(self) -> list[Load]:
        return [load for load in self.loads if load not in self.equivalent_loads]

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

    @cached_property
    def ties(self) -> tuple[Member, ...]:
        """Bars and cables."""
        return tuple(member for member in self.members.values() if member.type != "beam")

    @cached_property
    def cables(self) -> tuple[Member, ...]:
        return tuple(member for member in self.members.values() if member.type == "cable")

    def counts(self, slack: Collection[Member] = ()) -> tuple[int, int, int]:
        """The unknown forces in its members, its reactions, and its equations of equilibrium."""
        taut = (member for member in self.members.values() if member not in slack)
        forces = sum(3 - len(m.hinges) if m.type == "beam" else 1 for m in taut)
        return forces, len(self.restraints), sum(2 + self.has_rotation(n) for n in self.nodes)

    def rigid_members_at(self, node: str) -> list[Member]:
        return [member for member in self.members_at[node] if member.is_rigid_at(node)]

    def has_rotation(self, node: str) -> bool:
        """False at a pin joint, where each member turns by itself."""
        held = self.supports[node].restraints if node in self.supports else ()
        return self.is_grid or bool(self.rigid_members_at(node)) or any(r.turns for r in held)
