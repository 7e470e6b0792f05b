"""The geometry of a plane mechanism: its rigid parts, their pivots, and what ties their angles."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, product

from qgen.analysis.free_bodies import Cell, Length, Parts
from qgen.analysis.mechanism import LoadWork, Mechanism
from qgen.analysis.resultants import Action, place_on
from qgen.exact.number import ZERO, Number, Vector
from qgen.structure.geometry import between, cross, inner
from qgen.structure.kinds import Triple
from qgen.structure.model import DistributedLoad, Member, NodeLoad
from qgen.structure.quantities import NodeQuantity, axis_of


@dataclass(eq=False)
class Rigid:
    motion: Triple[Number]
    """The movement of the origin, and the angle, which is positive anticlockwise."""
    members: list[tuple[Member, str | None]] = field(default_factory=list)
    """Each with the end that belongs, if only one does."""
    cells: set[Cell] = field(default_factory=set)

    @property
    def angle(self) -> Number:
        return self.motion[2]

    @property
    def pivot(self) -> Vector:
        """The point that stays still, if it turns."""
        return -self.motion[1] / self.angle, self.motion[0] / self.angle

    def arm(self, point: Vector, axis: int) -> Number:
        """How far a point moves along x or y for each radian."""
        dx, dy = between(self.pivot, point)
        return (-dy, dx)[axis]


class Linkage:
    def __init__(self, mechanism: Mechanism) -> None:
        self.mechanism, self.structure = mechanism, mechanism.structure
        self._parts = Parts(mechanism.statics, (), [mechanism.quantity])
        self.rigids: list[Rigid] = []
        for member, start, end, anchor, movement in mechanism.links():
            nodes = [
                n
                for n, at in zip(member.ends, (ZERO, member.length), strict=True)
                if at in (start, end)
            ]
            rigid = self._moving(place_on(mechanism.statics, member, anchor), movement)
            rigid.members.append((member, nodes[0] if len(nodes) == 1 else None))
            rigid.cells |= {Length(member, self._parts.stops[member].index(start))}
            rigid.cells |= {node for node in nodes if self._follows(rigid, node)}
        for bar in self.structure.ties:
            if bar is not mechanism.cut and len(bar.ends) == 2:
                first, second = (mechanism.at_node(end)[:2] for end in bar.ends)
                angle = cross(bar.shape.chord, between(first, second)) / inner(
                    *[bar.shape.chord] * 2
                )
                rigid = self._moving(bar.shape.start, (*first, angle))
                rigid.members.append((bar, None))
                rigid.cells |= {*bar.ends}
        self.turning = [each for each in self.rigids if each.angle]

    def joints(self) -> Iterator[tuple[str, int, Rigid, Rigid]]:
        """Each node that a turning part shares with another that moves, and an axis it moves on."""
        sliding = [each for each in self.rigids if not each.angle and any(each.motion)]
        for a, b in (*combinations(self.turning, 2), *product(self.turning, sliding)):
            for node in (each for each in self.structure.nodes if each in a.cells & b.cells):
                point = self.structure.nodes[node]
                yield from [(node, axis, a, b) for axis in (1, 0) if a.arm(point, axis)][:1]

    def parallel(self) -> list[Rigid]:
        """The two sides of a cut in a beam, if it slides and they both turn."""
        quantity = self.mechanism.quantity
        links = (x for x in self._parts.links if x.member is self.mechanism.cut)
        cells = (
            x.cells for x in links if quantity.kind != "M" and x.at == getattr(quantity, "at", 0)
        )
        sides = (self._holding(cell, turning=True) for pair in cells for cell in pair)
        return [side for side in sides if side and side.angle]

    def opening(self) -> list[tuple[Rigid, Action]] | None:
        """The terms, each to be multiplied by a part's angle, that add up to the unit movement.

        None if a part that only slides comes into it.
        """
        quantity, parts = self.mechanism.quantity, self._parts
        acting: list[tuple[Cell, Action]] = []
        if isinstance(quantity, NodeQuantity):
            point = self.structure.nodes[quantity.node]
            acting.append((quantity.node, Action(axis_of(quantity), point, 1, ())))
        for link in parts.links if not isinstance(quantity, NodeQuantity) else ():
            if link.member is self.mechanism.cut and link.at in (None, getattr(quantity, "at", 0)):
                for cell, actions in zip(link.cells, link.actions, strict=True):
                    own = (x for x in actions if x.force and x.force.kind == quantity.kind)
                    acting += ((cell, each._replace(sign=-each.sign)) for each in own)
        terms = []
        for cell, action in acting:
            if (rigid := self._holding(cell, turning=action.axis == 2)) is None:
                if not isinstance(cell, str) or self.mechanism.at_node(cell)[action.axis]:
                    return None
            elif not rigid.angle:
                if rigid.motion[action.axis]:
                    return None
            elif action.axis == 2:
                terms.append((rigid, action))
            elif arm := rigid.arm(action.point, action.axis):
                terms.append((rigid, action._replace(factors=(*action.factors, arm))))
        return terms

    def carrier(self, term: LoadWork) -> Rigid | None:
        load = term.load
        if isinstance(load, NodeLoad):
            return self._holding(load.node, turning=term.axis == 2)
        at = load.end if isinstance(load, DistributedLoad) else load.at
        behind = sum(s != at and float(s) < float(at) for s in self._parts.stops[load.member])
        return self._holding(Length(load.member, max(behind - 1, 0)), turning=False)

    def _holding(self, cell: Cell, *, turning: bool) -> Rigid | None:
        angle = self.mechanism.at_node(cell)[2] if turning and isinstance(cell, str) else None
        fitting = (x for x in self.rigids if cell in x.cells and angle in (None, x.angle))
        return next(fitting, None)

    def _follows(self, rigid: Rigid, node: str) -> bool:
        (x, y), (u, v, angle) = self.structure.nodes[node], rigid.motion
        return self.mechanism.at_node(node)[:2] == (u - angle * y, v + angle * x)

    def _moving(self, point: Vector, movement: Triple[Number]) -> Rigid:
        (x, y), (u, v, angle) = point, movement
        motion = u + angle * y, v - angle * x, angle
        if (rigid := next((each for each in self.rigids if each.motion == motion), None)) is None:
            self.rigids.append(rigid := Rigid(motion))
        return rigid
