"""How each item asked of one structure follows from the items before it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from qgen.analysis.derived import is_counted_in, terms_of, value_of
from qgen.analysis.free_bodies import is_same_force
from qgen.analysis.statics import ForceSystem
from qgen.analysis.work import Term
from qgen.marking.scheme import Equations, Line, Ordinates, Peak, Polynomial
from qgen.questions.case import Case
from qgen.schemes import stages
from qgen.schemes.balances import Balances
from qgen.schemes.entries import (
    FINAL,
    Entry,
    Force,
    System,
    before,
    forces_in,
    linear,
    polynomial,
    vector,
)
from qgen.schemes.ordinates import Bumps, bumps, work_change
from qgen.schemes.reworking import Reworking
from qgen.schemes.virtual_systems import Releases, movement_slopes, standard_releases
from qgen.structure.derived import Flexibility, SumTerm
from qgen.structure.geometry import Arc
from qgen.structure.quantities import MemberQuantity, Quantity, at_end, side_of

Weights = dict[tuple[int, ...], float]
"""A polynomial in the errors, by the variables of each term."""

Counts = Callable[[Term], bool]
"""Picks some of the terms of a sum."""

GivenTerms = list[tuple[Entry, SumTerm]]
"""Terms of one sum, each with the item in which the student gives its value."""

_MOST_SUMS = 12


class Lines:
    """`number` is the place of this structure's equations in the scheme, if it has any."""

    def __init__(self, case: Case, entries: Sequence[Entry], number: int | None) -> None:
        self.case, self.solution, self.reworking = case, case.solution, Reworking(case.solution)
        self._entries, self._number = entries, number

    @cached_property
    def releases(self) -> Releases | None:
        return standard_releases(self.solution) if self.solution.redundants else None

    def line(self, entry: Entry) -> Line:
        earlier, asked = before(entry, self._entries), entry.item.asked
        sums = [linear(way, entry.factor) for way in stages.repeats(self.case, asked.text, earlier)]
        slopes: list[list[float]] = []
        peak, is_force = None, False
        if isinstance(asked, Flexibility):
            sums += (polynomial(x, entry.factor) for x in self._entries_of(asked, earlier))
        elif isinstance(asked, SumTerm) and isinstance(whole := asked.total, Flexibility):
            worked = self._entry(whole.row, whole.column, earlier, self._within(asked))
            sums.append(polynomial(worked, entry.factor))
        elif isinstance(asked, SumTerm) and isinstance(whole := asked.total, Quantity):
            slopes = [vector(x * entry.factor for x in self._term_slopes(asked))]
            changes = self._movement_changes(whole, earlier, self._within(asked))
            sums += (polynomial(each, entry.factor) for each in changes)
        elif entry.movement:
            if self.releases:
                systems = movement_slopes(self.solution, entry.movement, self.releases)
                slopes = [vector(each * entry.factor) for each in systems]
            sums += self._movement_sums(entry.movement, entry.factor, earlier)
        elif entry.force and entry.is_peak:
            peak = self._peak(entry.force, earlier)
            sums += _same_force(entry.force, (x for x in earlier if x.case is self.case))
        elif force := entry.force:
            if force.system == FINAL:
                slopes = [vector(self.reworking.superposition(force.quantity)[1:] * force.factor)]
                is_force = any(slopes[0])
            sums += self._force_sums(force, earlier)
        slopes = slopes if any(map(any, slopes)) else []
        return Line(
            equations=self._number if slopes or peak or any(sums) else None,
            slopes=tuple(slopes),
            is_force=is_force,
            sums=tuple(map(list, dict.fromkeys(tuple(each) for each in sums if each)))[:_MOST_SUMS],
            peak=peak,
            is_term=isinstance(asked, SumTerm),
        )

    def equations(self) -> Equations:
        size, own = len(self.solution.redundants), [x for x in self._entries if x.case is self.case]
        earlier = before(own[-1], self._entries)
        gaps, entries = stages.gaps_from_movements(self.case, earlier), []
        for row, column in ((i, j) for i in range(size) for j in range(size + 1)):
            pair = {row + 1, column}
            asked = [
                linear({x.place: 1 / x.factor})
                for x in own
                if isinstance(each := x.item.asked, Flexibility) and {each.row, each.column} == pair
            ]
            worked = map(polynomial, self._entries_of(Flexibility("", row + 1, column), earlier))
            given = (
                [] if column else linear(gaps[row] or stages.gap_from_a_force(self.case, earlier))
            )
            if found := [each for each in (*asked, *worked, given) if each]:
                entries.append((row, column, found))
        matrix = [vector(float(w.total) for w in x.coefficients) for x in self.solution.equations]
        return Equations(matrix, vector(self.reworking.true_redundants), entries)

    def _system(self, name: System) -> Sequence[ForceSystem]:
        """Those that add up to it."""
        if isinstance(name, int):
            return [self.solution.systems[name]]
        if name == FINAL:
            return self.solution.systems
        return [self.solution.unit_load(self.case.quantity(name)).virtual]

    def _bumps(self, system: System, earlier: Sequence[Entry]) -> Bumps:
        forces = forces_in(earlier, self.case, system)
        if system == FINAL and not self.solution.redundants:
            forces = forces_in(earlier, self.case, 0) | forces
        return bumps(self.solution.statics, forces) if forces else []

    def _entries_of(self, asked: Flexibility, earlier: Sequence[Entry]) -> Iterator[Weights]:
        """Of the equations: from any terms that the student gave, or from ordinates alone."""
        pair = {asked.row, asked.column}
        given = _without_overlap(
            (each, term)
            for each, term in self._terms_among(earlier)
            if isinstance(term.total, Flexibility) and {term.total.row, term.total.column} == pair
        )
        for own in self._ways_to_add(given):
            yield _added_up(own) | self._entry(asked.row, asked.column, earlier, self._outside(own))
        yield self._entry(asked.row, asked.column, earlier, self._outside([]))

    def _ways_to_add(self, given: GivenTerms) -> Iterator[GivenTerms]:
        """As they are, and with each standing by symmetry for any of its value that has no box."""
        if given:
            yield given
        mirrored: GivenTerms = []
        unasked = set(self.case.structure.members) - {term.where for _, term in given}
        for entry, term in given:
            value = float(value_of(self.solution, term))
            for member in sorted(unasked):
                twin = replace(term, where=member)
                if value and math.isclose(float(value_of(self.solution, twin)), value):
                    mirrored.append((entry, twin))
                    unasked.remove(member)
        if mirrored:
            yield [*given, *mirrored]

    def _within(self, asked: SumTerm) -> Counts:
        return lambda term: is_counted_in(self.solution, asked, term)

    def _outside(self, given: GivenTerms) -> Counts:
        return lambda term: not any(is_counted_in(self.solution, each, term) for _, each in given)

    def _entry(self, row: int, column: int, earlier: Sequence[Entry], counts: Counts) -> Weights:
        """The terms that it `counts`, from the student's own ordinates in the two systems."""
        (virtual,), (real,) = self._system(row), self._system(column)
        first, second = self._bumps(row, earlier), self._bumps(column, earlier)
        return work_change(
            virtual, first, [(real, 1, None)], second, imposed=not column, counts=counts
        )

    def _terms_among(self, entries: Sequence[Entry]) -> Iterator[tuple[Entry, SumTerm]]:
        for each in entries:
            if each.case is self.case and isinstance(each.item.asked, SumTerm):
                yield each, each.item.asked

    def _term_slopes(self, term: SumTerm) -> list[float]:
        """The rate of a movement's term with each redundant."""
        return [sum(float(x.value) for x in own) for own in terms_of(self.solution, term)[1:]]

    def _movement_sums(
        self, movement: Quantity, factor: float, earlier: Sequence[Entry]
    ) -> Iterator[Polynomial]:
        given = _without_overlap(
            (each, term)
            for each, term in self._terms_among(earlier)
            if term.total.text == movement.text
        )
        for own in self._ways_to_add(given):
            yield from self._from_terms(movement, factor, own, earlier)
        for changes in self._movement_changes(movement, earlier, self._outside([])):
            yield polynomial(changes, factor)

    def _from_terms(
        self, movement: Quantity, factor: float, given: GivenTerms, earlier: Sequence[Entry]
    ) -> Iterator[Polynomial]:
        terms = _added_up(given)
        for _, term in given:
            # The student's term has the redundants in it already.
            for number, slope in enumerate(self._term_slopes(term)):
                terms[~number,] -= slope
        for changes in self._movement_changes(movement, earlier, self._outside(given)):
            yield polynomial(terms | changes, factor)

    def _movement_changes(
        self, movement: Quantity, earlier: Sequence[Entry], counts: Counts
    ) -> Iterator[Weights]:
        """In the terms that it `counts`, from wrong virtual ordinates, real ones, or both."""
        sizes = enumerate(self.reworking.true_redundants.tolist())
        real: list[tuple[ForceSystem, float, int | None]] = [(self.solution.released, 1, None)]
        real += ((self.solution.unit_systems[n], size, ~n) for n, size in sizes)
        virtual = self.solution.unit_load(movement).virtual
        own, final = self._bumps(movement.text, earlier), self._bumps(FINAL, earlier)
        for first, second in ((own, final), (own, []), ([], final)):
            yield work_change(virtual, first, real, second, imposed=True, counts=counts)

    def _force_sums(self, force: Force, earlier: Sequence[Entry]) -> Iterator[Polynomial]:
        yield from _same_force(force, (each for each in earlier if each.case is self.case))
        if force.system == FINAL:
            yield self._superposed(force, earlier)
        for (weights,) in self._balances(force.system, earlier).routes([force.quantity]):
            yield linear(weights, force.factor)

    def _superposed(self, force: Force, earlier: Sequence[Entry]) -> Polynomial:
        """From the student's own values of the same force in the released and unit systems."""
        weights: Weights = {}
        for system, size in enumerate([1.0, *self.reworking.true_redundants.tolist()]):
            for place, other in forces_in(earlier, self.case, system).items():
                if _is_same(other.quantity, force.quantity):
                    weights[place,] = size / other.factor
                    weights |= {(~(system - 1), place): 1 / other.factor} if system else {}
        return polynomial(weights, force.factor)

    def _balances(self, system: System, earlier: Sequence[Entry]) -> Balances:
        return Balances(self.solution, self._system(system), forces_in(earlier, self.case, system))

    def _peak(self, force: Force, earlier: Sequence[Entry]) -> Peak:
        assert isinstance(force.quantity, MemberQuantity)
        member, reworking = force.quantity.member, self.reworking

        def scaled(ordinates: Ordinates, size: float = 1) -> Ordinates:
            return [vector(y * size * force.factor for y in piece) for piece in ordinates]

        units = [(~n, scaled(x)) for n, x in enumerate(reworking.system_moments(member)[1:])]
        redrawn = [
            (place, scaled(reworking.ordinates(bump, member), size))
            for bump, rates in self._bumps(FINAL, earlier)
            if bump.carries("M", member)
            for place, size in rates.items()
        ]
        ways = [redrawn]
        for end, t in zip(member.ends, (0.0, float(member.length)), strict=True):
            section = [at_end(action, member, end) for action in "MV"]
            straight = not isinstance(member.shape, Arc)
            for M, V in self._balances(FINAL, earlier).routes(section) if straight else ():
                tilts = {n: _tilt(M.get(n, 0), V.get(n, 0), t) for n in sorted({*M, *V})}
                ways.append([(n, scaled(reworking.sampled(member, x))) for n, x in tilts.items()])
        changes = {repr(way): [*units, *way] for way in ([], *ways) if units or way}
        side = side_of(force.quantity) * (1 if force.factor > 0 else -1)
        final = scaled(reworking.moments(member, reworking.true_redundants))
        return Peak(side, final, list(changes.values())[:_MOST_SUMS])


def _added_up(given: GivenTerms) -> Weights:
    """What the errors in these terms add to their sum."""
    weights: Weights = defaultdict(float)
    for entry, _ in given:
        weights[entry.place,] += 1 / entry.factor
    return weights


def _without_overlap(given: Iterable[tuple[Entry, SumTerm]]) -> GivenTerms:
    """Of one sum, so that no work is added twice. A member's whole term replaces its integrals."""
    latest = {(term.where, term.action): (entry, term) for entry, term in given}
    return [
        each
        for (where, action), each in latest.items()
        if not action or (where, None) not in latest
    ]


def _tilt(moment: float, shear: float, at: float) -> Callable[[float], Callable[[float], float]]:
    return lambda _: lambda t: moment + shear * (t - at)


def _same_force(force: Force, earlier: Iterable[Entry]) -> Iterator[Polynomial]:
    """Such as a stress from its force."""
    for each in earlier:
        other = each.force
        if other and other.system == force.system and _is_same(other.quantity, force.quantity):
            yield linear({each.place: force.factor / other.factor})


def _is_same(a: Quantity, b: Quantity) -> bool:
    if isinstance(a, MemberQuantity):
        return is_same_force(a, b)
    return not isinstance(b, MemberQuantity) and (a.kind, a.node) == (b.kind, b.node)
