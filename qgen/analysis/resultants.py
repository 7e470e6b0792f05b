"""Loads as forces at points, in the factors that a person would multiply."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from operator import mul
from typing import NamedTuple

from qgen.analysis.statics import Statics
from qgen.exact.number import ONE, ZERO, Number, Vector
from qgen.structure.geometry import Arc, between, cross
from qgen.structure.model import DistributedLoad, Load, Member, NodeLoad, PointLoad
from qgen.structure.quantities import Quantity


class Ratio:
    """A direction cosine, kept as two lengths."""

    __slots__ = ("_value", "bottom", "top")

    def __init__(self, top: Number, bottom: Number) -> None:
        self.top, self.bottom = top, bottom
        self._value: Number | None = None

    @property
    def value(self) -> Number:
        if self._value is None:
            self._value = self.top / self.bottom
        return self._value


Factor = Number | Ratio


class Action(NamedTuple):
    """A force or couple along one freedom: a sign, times its factors, times any `force`."""

    axis: int
    point: Vector
    sign: int
    factors: tuple[Factor, ...]
    force: Quantity | None = None


class _Strip(NamedTuple):
    """A distributed load on a straight line, as one component."""

    axis: int
    ends: tuple[Vector, Vector]
    intensity: tuple[Number, Number]
    length: Number


def factor_value(factor: Factor) -> Number:
    return factor.value if isinstance(factor, Ratio) else factor


def amount(factors: Sequence[Factor]) -> Number:
    return reduce(mul, map(factor_value, factors)) if factors else ONE


def place_on(statics: Statics, member: Member, at: Number) -> Vector:
    if not at or at == member.length:
        return statics.structure.nodes[member.ends[bool(at)]]
    path, (x, y) = statics.paths[member], member.shape.start
    dx, dy = (each.at(path.station(at)) for each in path.position)
    return x + dx, y + dy


def part_between(load: DistributedLoad, start: Number, end: Number) -> DistributedLoad:
    first, last = load.intensity
    a, b = (
        first + (last - first) * (s - load.start) / (load.end - load.start) for s in (start, end)
    )
    return replace(load, intensity=(a, b), start=start, end=end)


def resultants(
    statics: Statics,
    points: Sequence[NodeLoad | PointLoad],
    loads: Sequence[Load],
    spans: Mapping[Member, Sequence[tuple[Number, Number]]],
) -> Iterator[Action]:
    """Of the point loads, and of whatever of the distributed `loads` lies in the `spans`."""
    for each in points:
        if isinstance(each, NodeLoad):
            point = statics.structure.nodes[each.node]
        else:
            point = place_on(statics, each.member, each.at)
        yield from (Action(axis, point, 1, (x,)) for axis, x in enumerate(each.components) if x)
    strips: list[_Strip] = []
    for load in (each for each in loads if isinstance(each, DistributedLoad)):
        for low, high in spans[load.member]:
            start, end = max(low, load.start, key=float), min(high, load.end, key=float)
            if start == end or float(start) > float(end):
                continue
            part = part_between(load, start, end)
            pressure = part.direction == "n" and part.intensity[0] == part.intensity[1]
            if isinstance(load.member.shape, Arc) and not pressure:
                yield from _on_an_arc(statics, part)
            else:
                for strip in _strips(statics, part):
                    _add(strips, strip)
    for strip in strips:
        yield from _at_centroids(strip)


def _strips(statics: Statics, load: DistributedLoad) -> Iterator[_Strip]:
    """A pressure acts on the width and the height that it covers, even round an arc."""
    ends = place_on(statics, load.member, load.start), place_on(statics, load.member, load.end)
    dx, dy = between(*ends)
    if load.direction == "n":
        lengths = {0: -dy, 1: dx}
    elif load.projected:
        run = dx if load.direction == "y" else dy
        lengths = {"xy".index(load.direction): run if float(run) > 0 else -run}
    else:
        lengths = {int(load.direction == "y"): load.end - load.start}
    yield from (_Strip(axis, ends, load.intensity, x) for axis, x in lengths.items() if x)


def _add(strips: list[_Strip], new: _Strip) -> None:
    """A uniform load that runs straight on from another joins it."""
    for place, old in enumerate(strips):
        if (
            (old.axis, old.ends[1]) == (new.axis, new.ends[0])
            and all(w == new.intensity[0] for w in (*old.intensity, new.intensity[1]))
            and not cross(between(*old.ends), between(*new.ends))
            and between(*old.ends)[0] * new.length == between(*new.ends)[0] * old.length
            and between(*old.ends)[1] * new.length == between(*new.ends)[1] * old.length
        ):
            ends = old.ends[0], new.ends[1]
            strips[place] = old._replace(ends=ends, length=old.length + new.length)
            return
    strips.append(new)


def _at_centroids(strip: _Strip) -> Iterator[Action]:
    """A rectangle, or else two triangles."""
    (x, y), (dx, dy), (first, last) = strip.ends[0], between(*strip.ends), strip.intensity
    half = Ratio(ONE, 2 * ONE)
    shapes: list[tuple[Number, tuple[Factor, ...]]] = [(ONE / 2, (first,))]
    if first != last:
        shapes = [(ONE / 3, (half, first)), (2 * ONE / 3, (half, last))]
    for share, factors in shapes:
        if amount(factors):
            yield Action(strip.axis, (x + share * dx, y + share * dy), 1, (*factors, strip.length))


def _on_an_arc(statics: Statics, load: DistributedLoad) -> Iterator[Action]:
    """The whole load on its line of action or, if it has none, at the end with a couple."""
    structure, member = statics.structure, load.member
    a, b, c = statics.mechanics.loading(statics.paths[member], [load], structure.positive).whole
    x, y = structure.nodes[member.ends[1]]
    parts = (a, -c, b) if structure.is_grid else (a, b, -c)
    if structure.is_grid and a:
        parts, x, y = (a, ZERO, ZERO), x - b / a, y - c / a
    elif not structure.is_grid and (a or b):
        parts, (x, y) = (a, b, ZERO), (x - c / b, y) if b else (x, y + c / a)
    yield from (Action(axis, (x, y), 1, (size,)) for axis, size in enumerate(parts) if size)
