"""A released structure as parts that can be cut apart, and the forces on each part."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from qgen.analysis.resultants import Action, Ratio, place_on, resultants
from qgen.analysis.statics import Statics
from qgen.exact.number import ONE, ZERO, Number, Vector
from qgen.structure.geometry import Arc
from qgen.structure.model import Load, Member, NodeLoad, PointLoad, Restraint
from qgen.structure.quantities import (
    MemberQuantity,
    Quantity,
    axial_force,
    axis_of,
    reaction_at,
)
from qgen.structure.supports import along_axis


class Length(NamedTuple):
    """Of a beam, with no release inside it."""

    member: Member
    number: int


Cell = str | Length
Body = frozenset[Cell]


@dataclass(frozen=True, eq=False)
class Link:
    """What joins two cells: one leg of a tie, or a section of a beam."""

    member: Member
    cells: tuple[Cell, Cell]
    at: Number | None
    """None for a tie."""
    actions: tuple[tuple[Action, ...], tuple[Action, ...]]
    """On each of the cells."""


class Parts:
    """The cells of a structure, which may come apart at ties, hinges and these `sections`."""

    def __init__(
        self, statics: Statics, slack: Collection[Member], sections: Sequence[Quantity]
    ) -> None:
        self.statics, self.structure = statics, statics.structure
        self.links: list[Link] = []
        self._whole: list[tuple[Cell, Cell]] = []
        self.stops: dict[Member, list[Number]] = {}
        for member in self.structure.members.values():
            if member.type == "beam":
                own = [x for x in sections if isinstance(x, MemberQuantity) and x.member is member]
                self._add_beam(member, own)
            elif member not in slack:
                self.links += self._legs(member)
        lengths = (Length(beam, n) for beam, x in self.stops.items() for n in range(len(x) - 1))
        self.cells: list[Cell] = [*self.structure.nodes, *lengths]
        self.reactions = {each: self._reaction(each) for each in self.structure.restraints}

    def bodies(self, cut: Collection[Link]) -> list[Body]:
        """What the structure falls into when these links are cut."""
        group = {cell: [cell] for cell in self.cells}
        for a, b in (*self._whole, *(link.cells for link in self.links if link not in cut)):
            if group[a] is not group[b]:
                group[a] += group[b]
                group |= dict.fromkeys(group[b], group[a])
        return [frozenset(each) for cell, each in group.items() if each[0] == cell]

    def forces_on(self, body: Body, but: Link | None = None) -> Iterator[Action]:
        """The reactions, and the forces in the links that are cut to free it."""
        for restraint, actions in self.reactions.items():
            if restraint.node in body:
                yield from actions
        for link in self.links:
            first, second = link.cells
            if (first in body) != (second in body) and link is not but:
                yield from link.actions[second in body]

    def loads_on(self, body: Body, loads: Sequence[Load]) -> Iterator[Action]:
        if not loads:
            return iter(())
        spans = {
            beam: [ends for n, ends in enumerate(pairwise(stops)) if Length(beam, n) in body]
            for beam, stops in self.stops.items()
        }
        points = [x for load in loads for x in self._at_points(load) if self._cell(x) in body]
        return resultants(self.statics, points, loads, spans)

    def is_given(self, force: Quantity, redundants: Iterable[Quantity]) -> bool:
        """Whether it is the moment at a hinge, or a redundant."""
        if isinstance(force, MemberQuantity):
            hinged = force.kind == "M" and force.end in force.member.hinges
            return hinged or any(is_same_force(force, each) for each in redundants)
        held = next(r for r, actions in self.reactions.items() if actions[0].force is force)
        return any(
            not isinstance(x, MemberQuantity) and x.node == held.node and held.direction[axis_of(x)]
            for x in redundants
        )

    def _at_points(self, load: Load) -> Iterator[NodeLoad | PointLoad]:
        """A couple on a bar reaches the joints as a pair of forces."""
        if isinstance(load, PointLoad) and load.member.type != "beam":
            member, mechanics = load.member, self.statics.mechanics
            path = self.statics.paths[member]
            loading = mechanics.loading(path, [load], self.structure.positive)
            for node, axis, value in mechanics.passed_on(member, path, loading):
                yield NodeLoad(str(node), along_axis(axis, value))
        elif isinstance(load, NodeLoad | PointLoad):
            yield load

    def _cell(self, load: NodeLoad | PointLoad) -> Cell:
        """A force at a section is behind it, unless that section is the second end."""
        if isinstance(load, NodeLoad):
            return load.node
        if not load.at or load.at == load.member.length:
            return load.member.ends[bool(load.at)]
        behind = (s for s in self.stops[load.member] if s != load.at and float(s) < float(load.at))
        return Length(load.member, len(list(behind)) - 1)

    def _add_beam(self, beam: Member, sections: Sequence[MemberQuantity]) -> None:
        stops: list[Number] = [ZERO, beam.length]
        for section in sections:
            stops += [section.at] * (section.at not in stops)
        self.stops[beam] = stops = sorted(stops, key=float)
        lengths = (Length(beam, n) for n in range(len(stops) - 1))
        cells: list[Cell] = [beam.ends[0], *lengths, beam.ends[1]]
        for at, pair in zip(stops, pairwise(cells), strict=True):
            if any(x.at == at for x in sections) or beam.hinges.intersection(pair):
                behind = tuple(self._section(beam, at))
                ahead = tuple(each._replace(sign=-each.sign) for each in behind)
                self.links.append(Link(beam, pair, at, (behind, ahead)))
            else:
                self._whole.append(pair)

    def _section(self, beam: Member, at: Number) -> Iterator[Action]:
        """What each internal force puts on the part behind."""
        point, (x, y) = place_on(self.statics, beam, at), self.tangent(beam, at)
        one = Ratio(ONE, ONE)
        if self.structure.is_grid:
            table = {"V": [(0, -1, one)], "M": [(1, 1, y), (2, -1, x)], "T": [(1, 1, x), (2, 1, y)]}
        else:
            table = {"N": [(0, 1, x), (1, 1, y)], "V": [(0, 1, y), (1, -1, x)], "M": [(2, 1, one)]}
        for kind, shares in table.items():
            force = MemberQuantity(f"{kind}({beam.name}, {at})", kind, beam, at)
            yield from (Action(axis, point, s, (r,), force) for axis, s, r in shares if r.top)

    def tangent(self, beam: Member, at: Number) -> tuple[Ratio, Ratio]:
        path = self.statics.paths[beam]
        if isinstance(beam.shape, Arc):
            x, y = (Ratio(each.at(path.station(at)), ONE) for each in path.tangent)
        else:
            x, y = (Ratio(run, beam.length) for run in beam.shape.chord)
        return x, y

    def _legs(self, tie: Member) -> Iterator[Link]:
        force = axial_force(tie)
        for leg, ends in zip(tie.legs, pairwise(tie.ends), strict=True):
            first, second = (
                tuple(
                    Action(axis, self.structure.nodes[end], sign, (Ratio(run, leg.length),), force)
                    for axis, run in enumerate(leg.chord)
                    if run
                )
                for end, sign in zip(ends, (1, -1), strict=True)
            )
            yield Link(tie, ends, None, (first, second))

    def _reaction(self, restraint: Restraint) -> tuple[Action, ...]:
        """On a slope, the vertical component is the unknown, and the other is a multiple of it."""
        force = reaction_at(restraint, self.structure)
        way, main = restraint.direction, axis_of(force)
        point: Vector = self.structure.nodes[restraint.node]
        shares = ((axis, Ratio(way[axis] / way[main], ONE)) for axis in range(3) if way[axis])
        return tuple(Action(axis, point, 1, (share,), force) for axis, share in shares)


def is_same_force(force: MemberQuantity, other: Quantity) -> bool:
    return (
        isinstance(other, MemberQuantity)
        and (other.kind, other.member) == (force.kind, force.member)
        and (other.at == force.at or force.member.type != "beam")
    )
