"""Internal forces along one member, from its loads and the forces at its ends."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, cmp_to_key
from itertools import pairwise
from typing import NamedTuple

from qgen.analysis.curves import CONSTANT, COS, LINEAR, NOTHING, SIN, Curve, Station
from qgen.exact.functions import Angle
from qgen.exact.number import ONE, ZERO, Number, Vector
from qgen.exact.signs import sign
from qgen.structure.geometry import Arc, Shape, between, inner
from qgen.structure.model import DistributedLoad, PointLoad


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


class Stretch(NamedTuple):
    """A length over which the loading does not change its form."""

    start: Station
    end: Station
    force: tuple[Curve, Curve]
    moment: Curve


@dataclass(frozen=True, slots=True)
class Loading:
    """At each section of a member, the resultant and moment of the loads behind it."""

    stretches: tuple[Stretch, ...]
    force: Vector = (ZERO, ZERO)
    moment: Number = ZERO
    """Of all the loads, as a bending moment at the second end."""


class EndForces(NamedTuple):
    """What the nodes add to a member's loads: a pull per metre of chord, and the end moments."""

    pull: Number
    first_moment: Number
    second_moment: Number


def unloaded(path: Path) -> Loading:
    return Loading((Stretch(path.start, path.end, (NOTHING, NOTHING), NOTHING),))


def loading(
    path: Path, loads: Sequence[PointLoad | DistributedLoad], positive: Sequence[Number]
) -> Loading:
    """Integrates dF/ds = w and dM/ds = V along the member, stepping at each point load."""
    stations = _breaks(path, loads, positive)
    tx, ty = path.tangent
    stretches: list[Stretch] = []
    acting: list[DistributedLoad] = []
    fx: Number = ZERO
    fy: Number = ZERO
    moment: Number = ZERO
    for start, end in pairwise([*stations, None]):
        assert start is not None
        for load in loads:
            if isinstance(load, PointLoad):
                if load.at == start.distance:
                    fx, fy, moment = fx + load.force[0], fy + load.force[1], moment - load.couple
            elif load.start == start.distance:
                acting.append(load)
            elif load.end == start.distance:
                acting.remove(load)
        if end is not None:
            wx, wy = _intensity(path, acting, start, end, positive)
            x, y = path.accumulated(wx, start, fx), path.accumulated(wy, start, fy)
            bending = path.accumulated(tx * y - ty * x, start, moment)
            stretches.append(Stretch(start, end, (x, y), bending))
            fx, fy, moment = x.at(end), y.at(end), bending.at(end)
    return Loading(tuple(stretches), (fx, fy), moment)


def moment_diagram(path: Path, loads: Loading, ends: EndForces) -> Diagram:
    rise = ends.second_moment - ends.first_moment - loads.moment
    reactant = path.along * rise + path.offset * ends.pull + ends.first_moment
    return tuple(Piece(s.start, s.end, reactant + s.moment) for s in loads.stretches)


def axial_diagram(path: Path, loads: Loading, ends: EndForces) -> Diagram:
    rise = ends.second_moment - ends.first_moment - loads.moment
    squared = path.chord_squared
    reactant = path.slope(path.along * (ends.pull * squared) - path.offset * (rise / squared))
    tx, ty = path.tangent
    return tuple(
        Piece(s.start, s.end, reactant - tx * s.force[0] - ty * s.force[1]) for s in loads.stretches
    )


def ordinate(diagram: Diagram, station: Station, positive: Sequence[Number]) -> Number:
    """At a jump, the value just beyond it; at an end, the value just inside the member."""
    for piece in diagram[:-1]:
        if sign(piece.end.distance - station.distance, positive) > 0:
            return piece.curve.at(station)
    return diagram[-1].curve.at(station)


def _breaks(
    path: Path, loads: Sequence[PointLoad | DistributedLoad], positive: Sequence[Number]
) -> list[Station]:
    found: list[Station] = []
    for load in loads:
        found += map(path.station, load.places)
        if isinstance(load, DistributedLoad) and load.projected:
            found += _reversals(path, load, positive)
    inside: list[Station] = []
    for station in found:
        if all(station.t != other.t for other in (path.start, path.end, *inside)):
            inside.append(station)

    def order(a: Station, b: Station) -> int:
        return sign(a.t - b.t, positive)

    return [path.start, *sorted(inside, key=cmp_to_key(order)), path.end]


def _across(load: DistributedLoad) -> int:
    """The axis along which a projected load is measured."""
    return 0 if load.direction == "y" else 1


def _reversals(path: Path, load: DistributedLoad, positive: Sequence[Number]) -> Iterator[Station]:
    """Where an arc turns back on its own projection."""
    if isinstance(path.shape, Arc):
        terms = path.tangent[_across(load)].terms
        a, b = terms.get(COS, ZERO), terms.get(SIN, ZERO)
        for angle in (Angle.towards(b, -a), Angle.towards(-b, a)):
            if sign(path.end.t - angle.radians, positive) > 0:
                yield path.station_at_angle(angle)


def _intensity(
    path: Path,
    loads: Sequence[DistributedLoad],
    start: Station,
    end: Station,
    positive: Sequence[Number],
) -> tuple[Curve, Curve]:
    """The load per metre of member, along x and y."""
    wx = wy = NOTHING
    tx, ty = path.tangent
    for load in loads:
        first, last = load.intensity
        rate = (last - first) / (load.end - load.start) if first != last else ZERO
        w = Curve({CONSTANT: first - rate * load.start, LINEAR: rate * path.scale})
        if load.projected:
            cosine = path.tangent[_across(load)]
            w = w * cosine * (ONE * sign(cosine.integral(start, end), positive))
        if load.direction == "x":
            wx = wx + w
        elif load.direction == "y":
            wy = wy + w
        else:
            wx, wy = wx - w * ty, wy + w * tx
    return wx, wy
