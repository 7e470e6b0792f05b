"""A member's centre line, and diagrams along it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

from qgen.analysis.curves import CONSTANT, COS, LINEAR, NOTHING, SIN, Curve, Station
from qgen.exact.functions import Angle
from qgen.exact.number import ONE, ZERO, Number
from qgen.exact.signs import sign
from qgen.structure.geometry import Arc, Shape, between, inner


class Piece(NamedTuple):
    start: Station
    end: Station
    curve: Curve


Diagram = tuple[Piece, ...]


class Path:
    """A member's centre line as functions of t."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.scale = shape.radius if isinstance(shape, Arc) else ONE
        """ds/dt."""
        self.chord_squared = inner(shape.chord, shape.chord)
        self.start, self.end = Station(ZERO, ZERO), self.station(shape.length)

    def station(self, distance: Number) -> Station:
        if isinstance(self.shape, Arc):
            return self.station_at_angle(self.shape.angle_at(distance))
        return Station(distance, distance)

    def station_at_angle(self, angle: Angle) -> Station:
        return Station(angle.radians * self.scale, angle.radians, angle.cos, angle.sin)

    def slope(self, curve: Curve) -> Curve:
        """d/ds."""
        return curve.derivative() * (1 / self.scale)

    def accumulated(self, rate: Curve, start: Station, initial: Number) -> Curve:
        """`initial` + ∫ rate ds from `start`."""
        primitive = rate.antiderivative() * self.scale
        return primitive + (initial - primitive.at(start))

    @cached_property
    def position(self) -> tuple[Curve, Curve]:
        """Measured from the first end."""
        if not isinstance(self.shape, Arc):
            x, y = (Curve({LINEAR: run / self.shape.length}) for run in self.shape.chord)
            return x, y
        radial = between(self.shape.centre, self.shape.start)
        ahead = -self.shape.turn * radial[1], self.shape.turn * radial[0]
        x, y = (Curve({CONSTANT: -u, COS: u, SIN: v}) for u, v in zip(radial, ahead, strict=True))
        return x, y

    @cached_property
    def tangent(self) -> tuple[Curve, Curve]:
        return self.slope(self.position[0]), self.slope(self.position[1])

    @cached_property
    def along(self) -> Curve:
        """The fraction of the chord covered."""
        if not isinstance(self.shape, Arc):
            return Curve({LINEAR: 1 / self.shape.length})
        (x, y), (dx, dy) = self.position, self.shape.chord
        return (x * dx + y * dy) * (1 / self.chord_squared)

    @cached_property
    def offset(self) -> Curve:
        """The height above the chord, times the chord's length."""
        if not isinstance(self.shape, Arc):
            return NOTHING
        (x, y), (dx, dy) = self.position, self.shape.chord
        return y * dx - x * dy


def ordinate(
    diagram: Diagram, station: Station, positive: Sequence[Number], *, before: bool = False
) -> Number:
    """At a jump, the value just beyond it or `before` it; at an end, the value just inside."""
    for piece in diagram[:-1]:
        if sign(piece.end.distance - station.distance, positive) > -before:
            return piece.curve.at(station)
    return diagram[-1].curve.at(station)


def overlaid(
    first: Diagram, second: Diagram, positive: Sequence[Number]
) -> Iterator[tuple[Piece, Curve]]:
    """The pieces of `first`, cut where `second` changes, each with the curve of `second` there."""
    if len(second) == 1:
        yield from ((piece, second[0].curve) for piece in first)
        return
    for a, b in product(first, second):
        start = a.start if sign(a.start.t - b.start.t, positive) > 0 else b.start
        end = a.end if sign(b.end.t - a.end.t, positive) > 0 else b.end
        if sign(end.t - start.t, positive) > 0:
            yield Piece(start, end, a.curve), b.curve
