"""The `Mechanics` of a plane structure.

A member's unknowns are its end moments and its pull per metre of chord, which keeps the equations
rational in the coordinates. Its loads are summed as a force along x, one along y, and a moment.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from qgen.analysis.curves import NOTHING, Curve, Station
from qgen.analysis.diagrams import Diagram, Path, Piece
from qgen.analysis.mechanics import EndForces, EndMoment, Loading, Share, Stretch
from qgen.analysis.spans import intensity, spans
from qgen.exact.number import ONE, ZERO, Number
from qgen.structure.model import DistributedLoad, Member, PointLoad


def taken(unknown: Member | EndMoment, path: Path) -> Iterator[Share]:
    if isinstance(unknown, EndMoment):
        side = ONE if unknown.node == unknown.member.ends[1] else -ONE
        yield unknown.node, 2, side
        yield from _end_shears(unknown.member, path, side)
        return
    for leg, (first, second) in zip(unknown.legs, pairwise(unknown.ends), strict=True):
        for axis, run in enumerate(leg.chord):
            value = run if leg is unknown.shape else run * unknown.shape.length / leg.length
            yield from ((first, axis, -value), (second, axis, value))


def passed_on(member: Member, path: Path, loads: Loading) -> Iterator[Share]:
    x, y, moment = loads.whole
    yield from _end_shears(member, path, moment)
    yield from ((member.ends[1], 0, x), (member.ends[1], 1, y))


def loading(
    path: Path, loads: Sequence[PointLoad | DistributedLoad], positive: Sequence[Number]
) -> Loading:
    """Integrates dF/ds = w and dM/ds = V along the member, stepping at each point load."""
    tx, ty = path.tangent
    stretches: list[Stretch] = []
    fx: Number = ZERO
    fy: Number = ZERO
    moment: Number = ZERO
    for start, end, (px, py, couple), spread in spans(path, loads, positive):
        fx, fy, moment = fx + px, fy + py, moment - couple
        if end is not None:
            wx, wy = _components(path, spread, start, end, positive)
            x, y = path.accumulated(wx, start, fx), path.accumulated(wy, start, fy)
            bending = path.accumulated(tx * y - ty * x, start, moment)
            stretches.append(Stretch(start, end, (x, y, bending)))
            fx, fy, moment = x.at(end), y.at(end), bending.at(end)
    return Loading(tuple(stretches), (fx, fy, moment))


def diagram(action: str, path: Path, loads: Loading, ends: EndForces) -> Diagram:
    rise = ends.second - ends.first - loads.whole[2]
    if action == "N":
        squared, (tx, ty) = path.chord_squared, path.tangent
        pull = path.slope(path.along * (ends.own * squared) - path.offset * (rise / squared))
        return tuple(Piece(a, b, pull - tx * x - ty * y) for a, b, (x, y, _) in loads.stretches)
    reactant = path.along * rise + path.offset * ends.own + ends.first
    moments = (Piece(a, b, reactant + free) for a, b, (_, _, free) in loads.stretches)
    return tuple(moments if action == "M" else (Piece(a, b, path.slope(M)) for a, b, M in moments))


def end_moment(end: int, path: Path, loads: Loading, ends: EndForces) -> Number:
    return ends.second if end else ends.first


def _end_shears(member: Member, path: Path, rise: Number) -> Iterator[Share]:
    """The pair of forces across the chord that make the moment rise by `rise` along it."""
    (dx, dy), per_metre = member.shape.chord, rise / path.chord_squared
    for axis, value in enumerate((-dy * per_metre, dx * per_metre)):
        yield from ((member.ends[0], axis, value), (member.ends[1], axis, -value))


def _components(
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
        w = intensity(path, load, start, end, positive)
        if load.direction == "x":
            wx = wx + w
        elif load.direction == "y":
            wy = wy + w
        else:
            wx, wy = wx - w * ty, wy + w * tx
    return wx, wy
