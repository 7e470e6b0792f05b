"""The `Mechanics` of a grid.

Turned a quarter anticlockwise in plan, the moment vector at a section becomes a vector B. Then
dB/ds is the shear times the tangent, the bending moment is B along the tangent, and the torque is
B across it. A member's unknowns give B at its ends as multiples of its chord c and of c turned, so
they suit an arc too, and keep the equations rational. Its loads are summed as V, Bx and By.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qgen.analysis.curves import NOTHING
from qgen.analysis.diagrams import Diagram, Path, Piece
from qgen.analysis.mechanics import EndForces, EndMoment, Loading, Share, Stretch, unloaded
from qgen.analysis.spans import intensity, spans
from qgen.exact.number import ONE, ZERO, Number, Vector
from qgen.structure.geometry import heading, inner
from qgen.structure.model import DistributedLoad, Member, PointLoad


def taken(unknown: Member | EndMoment, path: Path) -> Iterator[Share]:
    if isinstance(unknown, Member):
        member, ends = unknown, EndForces(ONE, ZERO, ZERO)
    else:
        member, first = unknown.member, ONE * (unknown.node == unknown.member.ends[0])
        ends = EndForces(ZERO, first, 1 - first)
    for end in (0, 1):
        B = _at_end(end, path, unloaded(path), ends)
        yield from _from_node(member, end, ends.second - ends.first, B)


def passed_on(member: Member, path: Path, loads: Loading) -> Iterator[Share]:
    shear, x, y = loads.whole
    return _from_node(member, 1, -shear, (-x, -y))


def loading(
    path: Path, loads: Sequence[PointLoad | DistributedLoad], positive: Sequence[Number]
) -> Loading:
    tx, ty = path.tangent
    stretches: list[Stretch] = []
    shear: Number = ZERO
    bx: Number = ZERO
    by: Number = ZERO
    for start, end, (force, about_x, about_y), spread in spans(path, loads, positive):
        shear, bx, by = shear + force, bx + about_y, by - about_x
        if end is not None:
            w = sum((intensity(path, load, start, end, positive) for load in spread), NOTHING)
            V = path.accumulated(w, start, shear)
            x, y = path.accumulated(V * tx, start, bx), path.accumulated(V * ty, start, by)
            stretches.append(Stretch(start, end, (V, x, y)))
            shear, bx, by = V.at(end), x.at(end), y.at(end)
    return Loading(tuple(stretches), (shear, bx, by))


def diagram(action: str, path: Path, loads: Loading, ends: EndForces) -> Diagram:
    shear, (tx, ty) = ends.second - ends.first, path.tangent
    if action == "V":
        return tuple(Piece(a, b, V + shear) for a, b, (V, _, _) in loads.stretches)
    pairs = zip(path.position, _at_end(0, path, loads, ends), strict=True)
    bx, by = (arm * shear + initial for arm, initial in pairs)
    ux, uy = (tx, ty) if action == "M" else (ty * -ONE, tx)
    return tuple(Piece(a, b, (bx + x) * ux + (by + y) * uy) for a, b, (_, x, y) in loads.stretches)


def end_moment(end: int, path: Path, loads: Loading, ends: EndForces) -> Number:
    tx, ty = (curve.at(path.end if end else path.start) for curve in path.tangent)
    return inner(_at_end(end, path, loads, ends), (tx, ty))


def _at_end(end: int, path: Path, loads: Loading, ends: EndForces) -> Vector:
    (cx, cy), along = path.shape.chord, ends.second if end else ends.first
    _, x, y = loads.whole
    return along * cx - ends.own * cy + x * end, along * cy + ends.own * cx + y * end


def _from_node(member: Member, end: int, shear: Number, B: Vector) -> Iterator[Share]:
    """What a node gives a member that has this shear and this B beside it."""
    node, side = member.ends[end], 1 if end else -1
    yield from ((node, 0, -side * shear), (node, 1, side * B[1]), (node, 2, -side * B[0]))
    if node in member.hinges:
        yield EndMoment(member, node), 2, inner(B, heading(member.shape, end))
