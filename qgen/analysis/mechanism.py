"""The principle of virtual displacements: one force, from the mechanism that frees it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from qgen.analysis.resultants import part_between
from qgen.analysis.solution import Solution
from qgen.errors import InputError, counted
from qgen.exact.number import ONE, ZERO, Number, total
from qgen.exact.signs import sign
from qgen.structure.kinds import Triple
from qgen.structure.model import DistributedLoad, Force, Member, NodeLoad, PointLoad
from qgen.structure.quantities import EXTREMES, MOVEMENTS, MemberQuantity, Quantity
from qgen.structure.supports import along_axis


class Link(NamedTuple):
    """A length of beam that moves as a rigid body."""

    member: Member
    start: Number
    end: Number
    anchor: Number
    """The place on it at which `movement` is given."""
    movement: Triple[Number]


class LoadWork(NamedTuple):
    """One component of a point load, or the resultant of a distributed one, and how it moves."""

    load: Force
    axis: int | None
    """None for a distributed load."""
    size: Number
    movement: Number


class Mechanism:
    """The rigid movement in which a support moves by 1, or a release opens by 1.

    Its equations are the transpose of those of equilibrium, so the movement of any point is the
    force that a unit load there puts in the release.
    """

    def __init__(self, solution: Solution, quantity: Quantity) -> None:
        if quantity.kind in (*MOVEMENTS, *EXTREMES):
            raise InputError(
                "virtual displacements give a reaction, or an internal force at a stated place."
            )
        if solution.redundants:
            raise InputError(
                "virtual displacements need a determinate structure, but this has "
                f"{counted(len(solution.redundants), 'redundant')}, so one release does not make "
                "a mechanism."
            )
        self.quantity, self.statics, self.structure = quantity, solution.statics, solution.structure
        self.cut = quantity.member if isinstance(quantity, MemberQuantity) else None
        self.side = ONE if self.cut else -ONE
        """A reaction works with the loads, and an internal force against them."""
        self.terms = [
            term
            for load in self.structure.loads
            if isinstance(load, Force)
            for term in self._terms(load)
            if term.size
        ]

    @property
    def value(self) -> Number:
        return self.side * total(term.size * term.movement for term in self.terms)

    def at_node(self, node: str) -> Triple[Number]:
        a, b, c = (
            self._work(NodeLoad(node, along_axis(axis)))
            if axis < 2 or self.structure.has_rotation(node)
            else ZERO
            for axis in range(3)
        )
        return a, b, c

    def links(self) -> Iterator[Link]:
        for beam in self.structure.beams:
            for start, end in pairwise(self._divided(beam, ZERO, beam.length)):
                # A load at the very place of the cut would act on its other side.
                anchor = end if self._cut_in(beam) == start else start
                a, b, c = (self._work(PointLoad(beam, anchor, along_axis(n))) for n in range(3))
                yield Link(beam, start, end, anchor, (a, b, c))

    def _work(self, load: Force) -> Number:
        return self.side * self.statics.carrying([load]).force(self.quantity)

    def _cut_in(self, beam: Member) -> Number | None:
        quantity = self.quantity
        return quantity.at if isinstance(quantity, MemberQuantity) and self.cut is beam else None

    def _divided(self, beam: Member, start: Number, end: Number) -> list[Number]:
        cut, positive = self._cut_in(beam), self.structure.positive
        if cut is not None and sign(cut - start, positive) > 0 and sign(end - cut, positive) > 0:
            return [start, cut, end]
        return [start, end]

    def _terms(self, load: Force) -> Iterator[LoadWork]:
        if not isinstance(load, DistributedLoad):
            for axis, size in enumerate(load.components):
                if size:
                    unit = replace(load, components=along_axis(axis))
                    yield LoadWork(load, axis, size, self._work(unit))
            return
        for start, end in pairwise(self._divided(load.member, load.start, load.end)):
            part = part_between(load, start, end)
            if size := self._resultant(part):
                yield LoadWork(part, None, size, self._work(part) / size)
            elif self._work(part):  # a pure couple: take its two halves
                for limits in pairwise((start, (start + end) / 2, end)):
                    yield from self._terms(part_between(load, *limits))

    def _resultant(self, load: DistributedLoad) -> Number:
        if not load.projected:
            return total(load.intensity) * (load.end - load.start) / 2
        whole = self.statics.carrying([load]).loadings[load.member].whole
        return whole["xy".index(load.direction)]
