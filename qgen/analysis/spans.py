"""Dividing a member at each place where its loading changes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cmp_to_key
from itertools import pairwise
from typing import NamedTuple

from qgen.analysis.curves import CONSTANT, COS, LINEAR, SIN, Curve, Station
from qgen.analysis.diagrams import Path
from qgen.exact.functions import Angle
from qgen.exact.number import ONE, ZERO, Number
from qgen.exact.signs import sign
from qgen.structure.geometry import Arc
from qgen.structure.model import DistributedLoad, PointLoad


class Span(NamedTuple):
    start: Station
    end: Station | None
    """None after the member's second end."""
    point: Sequence[Number]
    """The components of the point loads at its start."""
    spread: Sequence[DistributedLoad]


def spans(
    path: Path, loads: Sequence[PointLoad | DistributedLoad], positive: Sequence[Number]
) -> Iterator[Span]:
    acting: list[DistributedLoad] = []
    for start, end in pairwise([*_breaks(path, loads, positive), None]):
        assert start is not None
        point: list[Number] = [ZERO, ZERO, ZERO]
        for load in loads:
            if isinstance(load, PointLoad):
                if load.at == start.distance:
                    point = [a + b for a, b in zip(point, load.components, strict=True)]
            elif load.start == start.distance:
                acting.append(load)
            elif load.end == start.distance:
                acting.remove(load)
        yield Span(start, end, point, tuple(acting))


def intensity(
    path: Path, load: DistributedLoad, start: Station, end: Station, positive: Sequence[Number]
) -> Curve:
    """Per metre of member, over one span."""
    first, last = load.intensity
    rate = (last - first) / (load.end - load.start) if first != last else ZERO
    w = Curve({CONSTANT: first - rate * load.start, LINEAR: rate * path.scale})
    if not load.projected:
        return w
    cosine = path.tangent[_across(load)]
    return w * cosine * (ONE * sign(cosine.integral(start, end), positive))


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
