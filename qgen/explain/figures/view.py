"""A structure on the page: its geometry in millimetres, and its members and joints drawn."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import SupportsFloat

from qgen.document import maths
from qgen.document.canvas import Canvas, alignment, unit_vector
from qgen.document.drawing import BLACK, Pen
from qgen.document.ink import corners
from qgen.document.placing import COMPASS, Spot
from qgen.exact.number import Vector
from qgen.structure.geometry import Arc, Shape
from qgen.structure.model import Member, Structure

PENS = {"beam": Pen(0.8), "bar": Pen(0.45), "cable": Pen(0.22)}
OUTLINE, FAINT = Pen(0.25), Pen(0.25, grey=0.5, dashed=True)
HINGE_RADIUS = 0.75
_PULLEY_RADIUS = 1.5
_RECEDING = 0.58 + 0.45j
"""Where a unit step along y goes in the oblique view of a grid."""

_CentreLine = Callable[[float], tuple[complex, complex]]


def as_complex(vector: Vector) -> complex:
    return complex(float(vector[0]), float(vector[1]))


def _centre_line(shape: Shape) -> _CentreLine:
    """From a distance along a shape to the point there and the unit tangent, in x and y."""
    start = as_complex(shape.start)
    if not isinstance(shape, Arc):
        tangent = unit_vector(as_complex(shape.chord))
        return lambda s: (start + tangent * s, tangent)
    centre, radius, turn = as_complex(shape.centre), float(shape.radius), shape.turn

    def on_the_arc(s: float) -> tuple[complex, complex]:
        radial = (start - centre) * cmath.rect(1, turn * s / radius)
        return centre + radial, unit_vector(radial) * 1j * turn

    return on_the_arc


class View(Canvas):
    """A canvas on which some members of a structure are scaled to fit `room`."""

    def __init__(self, structure: Structure, room: complex, members: Collection[Member]) -> None:
        super().__init__()
        self.structure, self.members, self.scale = structure, dict.fromkeys(members), 1.0
        self._is_grid = structure.is_grid
        self._nodes = {name: self.project(as_complex(x)) for name, x in structure.nodes.items()}
        self._lines = {each: _centre_line(each.shape) for each in structure.members.values()}
        self._courses: dict[Member, list[complex]] = {}
        self._rays: dict[str, list[complex]] = {}
        low, high = corners([point for member in members for point in self.course(member)])
        self.scale = 1 / max((high - low).real / room.real, (high - low).imag / room.imag)
        self.low, self.high = low * self.scale, high * self.scale

    def project(self, plan: complex) -> complex:
        return plan.real + plan.imag * _RECEDING if self._is_grid else plan

    def direction(self, axis: int) -> complex:
        """Of a force along one of a node's freedoms or, in a grid, of a couple's vector."""
        return (1j, 1 + 0j, unit_vector(_RECEDING))[axis] if self._is_grid else 1j**axis

    def shift(self, movement: Iterable[SupportsFloat]) -> complex:
        """A node's translation, as it looks on the page."""
        pairs = zip(range(self.structure.kind.translations), movement, strict=False)
        return sum((float(size) * self.direction(axis) for axis, size in pairs), 0j)

    def across(self, tangent: complex) -> complex:
        """The way to a member's top."""
        return 1j if self._is_grid else 1j * tangent

    def node(self, name: str) -> complex:
        return self._nodes[name] * self.scale

    def in_plan(self, member: Member, s: float) -> tuple[complex, complex]:
        """The point `s` metres from the first end, and the unit tangent, in x and y."""
        return self._lines[member](s)

    def along(self, member: Member, s: float) -> tuple[complex, complex]:
        """The same on the page."""
        point, tangent = self._lines[member](s)
        if self._is_grid:
            point, tangent = self.project(point), self.project(tangent)
        return point * self.scale, unit_vector(tangent)

    def course(self, member: Member) -> list[complex]:
        if not isinstance(member.shape, Arc):
            return [self.node(end) for end in member.ends]
        if member not in self._courses:
            steps, length = (
                math.ceil(float(member.shape.sweep.radians) / 0.08),
                float(member.length),
            )
            plan = (self.in_plan(member, length * n / steps)[0] for n in range(steps + 1))
            self._courses[member] = [self.project(point) for point in plan]
        return [point * self.scale for point in self._courses[member]]

    def leaving(self, member: Member, node: str) -> Iterator[complex]:
        """The directions in which a member leaves a node."""
        if isinstance(member.shape, Arc):
            first = node == member.ends[0]
            yield (
                self.along(member, 0)[1] if first else -self.along(member, float(member.length))[1]
            )
            return
        for a, b in pairwise(member.ends):
            if node in (a, b):
                yield unit_vector(self.node(b) - self.node(a)) * (1 if node == a else -1)

    def rays(self, node: str) -> Sequence[complex]:
        if node not in self._rays:
            shown = (each for each in self.structure.members_at[node] if each in self.members)
            self._rays[node] = [ray for member in shown for ray in self.leaving(member, node)]
        return self._rays[node]

    def crowding(self, node: str, way: complex) -> float:
        """The cosine of the angle between `way` and the nearest member."""
        return max([alignment(ray, way) for ray in self.rays(node)])

    def beside(self, member: Member) -> list[Spot]:
        """Places for a member's label, on the outside first."""
        length, middle = float(member.shape.length), (self.low + self.high) / 2
        spots: list[Spot] = []
        for share in (0.5, 0.28, 0.72, 0.38, 0.62, 0.22, 0.78, 0.16, 0.84):
            point, tangent = self.along(member, length * share)
            left, right = (point, 1j * tangent), (point, -1j * tangent)
            spots += (right, left) if alignment(left[1], middle - point) > 0 else (left, right)
        return spots

    def draw_members(self, leave_out: Collection[Member] = ()) -> None:
        for member in self.members:
            if member not in leave_out:
                self.line(self.course(member), PENS[member.type])

    def draw_joints(self, but: Collection[str | None] = ()) -> None:
        """`but` are nodes that get a hinge of the solver's own."""
        for node, members in self.structure.members_at.items():
            point, rigid = self.node(node), self.structure.rigid_members_at(node)
            if any(node in member.ends[1:-1] for member in members):
                self.circle(point, _PULLEY_RADIUS, OUTLINE)
                self.circle(point, 0.25, OUTLINE, BLACK)
            elif not rigid or self._joins_two_beams_by_a_hinge(node):
                self.circle(point, HINGE_RADIUS, OUTLINE)
            else:
                # Set a hinge beside a joint that other members run through unbroken.
                for member in members:
                    if member not in rigid and member.type != "cable":
                        self.circle(point + self.hinge_offset(member, node), HINGE_RADIUS, OUTLINE)
                if len(members) > 1 and node not in but:
                    self.circle(point, 0.6, OUTLINE, BLACK)

    def _joins_two_beams_by_a_hinge(self, node: str) -> bool:
        structure = self.structure
        types = [member.type for member in structure.members_at[node]]
        hinged = types == ["beam", "beam"] and len(structure.rigid_members_at(node)) == 1
        return hinged and node not in structure.supports

    def hinge_offset(self, member: Member, node: str) -> complex:
        """From a node to the hinge of one member there."""
        return next(self.leaving(member, node)) * (HINGE_RADIUS + 0.55)

    def name_nodes(self) -> None:
        for node in filter(self.rays, self.structure.nodes):
            point, ways = self.node(node), _clearest_first(tuple(self.rays(node)))
            self.label(maths.Word(node), [(point, way) for way in ways], turn=0)


@lru_cache(maxsize=1024)
def _clearest_first(rays: tuple[complex, ...]) -> Sequence[complex]:
    return sorted(COMPASS, key=lambda way: round(max(alignment(ray, way) for ray in rays), 2))
