"""The two shapes of a member: a straight line and a circular arc."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from qgen.errors import InputError
from qgen.exact.functions import Angle, sqrt
from qgen.exact.number import ONE, ZERO, Number, Vector, is_symbolic
from qgen.exact.signs import known_sign

# Values that another program printed as floats agree only this closely.
FLOAT_NOISE = 1e-11


def between(start: Vector, end: Vector) -> Vector:
    return end[0] - start[0], end[1] - start[1]


def inner(a: Vector, b: Vector) -> Number:
    return a[0] * b[0] + a[1] * b[1]


def cross(a: Vector, b: Vector) -> Number:
    return a[0] * b[1] - a[1] * b[0]


def shown(x: Number) -> str:
    """A value for a message."""
    return str(x) if is_symbolic(x) else f"{float(x):.10g}"


def nearly_equal(a: Number, b: Number) -> bool:
    if is_symbolic(a) or is_symbolic(b):
        return a == b
    return abs(float(a) - float(b)) <= FLOAT_NOISE * abs(float(b))


@dataclass(frozen=True, slots=True, eq=False)
class Straight:
    start: Vector
    chord: Vector
    length: Number


@dataclass(frozen=True, slots=True, eq=False)
class Arc:
    start: Vector
    chord: Vector
    length: Number
    centre: Vector
    radius: Number
    turn: int
    """1 anticlockwise, -1 clockwise."""
    sweep: Angle

    def angle_at(self, distance: Number) -> Angle:
        if not distance:
            return Angle(ZERO, ONE, ZERO)
        return self.sweep if distance == self.length else Angle.of(distance / self.radius)


Shape = Straight | Arc


def is_along_an_axis(shape: Shape) -> bool:
    return isinstance(shape, Straight) and not all(shape.chord)


def crosses(a: Shape, b: Shape) -> bool:
    """Whether their chords are known to pass through each other."""

    def parts(line: Shape, other: Shape) -> bool:
        near = cross(line.chord, between(line.start, other.start))
        return known_sign(near * (near + cross(line.chord, other.chord))) == -1

    return parts(a, b) and parts(b, a)


def heading(shape: Shape, end: int) -> Vector:
    """A vector along the tangent at end 0 or 1, of no particular length."""
    if isinstance(shape, Straight):
        return shape.chord
    x, y = between(shape.centre, shape.start)
    x, y = x + end * shape.chord[0], y + end * shape.chord[1]
    return -shape.turn * y, shape.turn * x


def straight(start: Vector, end: Vector, positive: Sequence[Number] = ()) -> Straight:
    chord = _chord(start, end)
    return Straight(start, chord, sqrt(inner(chord, chord), positive))


def arc(start: Vector, end: Vector, centre: Vector, turn: int) -> Arc:
    chord = _chord(start, end)
    first, second = between(centre, start), between(centre, end)
    squared, other = inner(first, first), inner(second, second)
    if squared != other:
        if not nearly_equal(squared, other):
            raise InputError(
                f"its ends are at different radii, {shown(sqrt(squared))} and "
                f"{shown(sqrt(other))}, from the centre. Move an end or the centre, writing "
                'surds exactly, as in "sqrt(2)".'
            )
        shift = (other - squared) / (2 * inner(chord, chord))
        moved = centre[0] + shift * chord[0], centre[1] + shift * chord[1]
        return arc(start, end, moved, turn)
    radius = sqrt(squared)
    sweep = Angle.towards(inner(first, second) / squared, turn * cross(first, second) / squared)
    return Arc(start, chord, radius * sweep.radians, centre, radius, turn, sweep)


def _chord(start: Vector, end: Vector) -> Vector:
    chord = between(start, end)
    if not (chord[0] or chord[1]):
        raise InputError("it has zero length, as its ends are at one point. Move or merge them.")
    return chord
