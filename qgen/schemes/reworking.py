"""A solution worked again in floats, with some of its terms altered."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from qgen.analysis.derived import cause_of, terms_of, value_of, work_of
from qgen.analysis.diagrams import Diagram
from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.analysis.work import Term, Work
from qgen.marking.scheme import Ordinates, added, greatest
from qgen.schemes.virtual_systems import Array
from qgen.structure.derived import Askable, Degree, Flexibility, Stress, SumTerm, SystemForce
from qgen.structure.geometry import Arc
from qgen.structure.model import Member
from qgen.structure.quantities import EXTREMES, MOVEMENTS, MemberQuantity, Quantity, side_of

Factors = Mapping[int, float]
"""By the `id` of a term, what a mistake multiplies it by."""

_STEPS_ALONG_A_CURVE = 12
_SINGULAR = 1e-9


class Reworking:
    """For use while any symbols keep the same values."""

    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        self._terms: dict[int, list[tuple[int, float]]] = {}
        self._linear: dict[str, Array] = {}
        self._diagrams: dict[Member, list[Ordinates]] = {}

    @cached_property
    def true_redundants(self) -> Array:
        return np.array([float(value) for value in self.solution.redundant_values])

    @cached_property
    def _scales(self) -> Array:
        """The size of each coefficient of the equations, from the two on the diagonal."""
        equations = enumerate(self.solution.equations)
        roots = np.sqrt(np.abs([self._total(x.coefficients[n], {}) for n, x in equations]))
        return np.outer(roots, roots) if roots.all() else np.ones((len(roots), len(roots)))

    def compatibility_terms(self) -> list[Term]:
        """Those that a student works out, which a rigid limit's are not."""
        equations = (each for each in self.solution.equations if not each.rigid)
        return list({id(t): t for each in equations for w in each.works for t in w.terms}.values())

    def movement_terms(self, asked: Askable) -> list[Term]:
        if not isinstance(asked, Quantity) or asked.kind not in MOVEMENTS:
            return []
        return [term for work in self.solution.unit_load(asked).works for term in work.terms]

    def redundants(self, factors: Factors) -> Array | None:
        """None if the equations then have no solution."""
        if not (equations := self.solution.equations):
            return self.true_redundants
        rows = np.array([[self._total(work, factors) for work in each.works] for each in equations])
        if len(equations) == 1:
            singular = abs(rows[0, 1] / self._scales[0, 0]) < _SINGULAR
            return None if singular else -rows[0, :1] / rows[0, 1]
        if np.linalg.svd(rows[:, 1:] / self._scales, compute_uv=False)[-1] < _SINGULAR:
            return None
        return np.asarray(np.linalg.solve(rows[:, 1:], -rows[:, 0]))

    def value(self, asked: Askable, redundants: Array, factors: Factors) -> float:
        """In the engine's units and signs."""
        match asked:
            case Degree() | SystemForce():
                return float(value_of(self.solution, asked))
            case Flexibility():
                return self._total(work_of(self.solution, asked), factors)
            case SumTerm():
                shares = (
                    math.fsum(float(term.value) * factors.get(id(term), 1) for term in terms)
                    for terms in terms_of(self.solution, asked)
                )
                return float(sum(x * y for x, y in zip(shares, [1, *redundants], strict=False)))
            case Stress(_, member, True, None):
                peaks = (self._peak(member, side, redundants) for side in (1, -1))
                return float(asked.factor) * max(map(abs, peaks))
            case Stress():
                force = self.value(cause_of(self.solution, asked), redundants, factors)
                return float(asked.factor) * (abs(force) if asked.bending else force)
            case MemberQuantity(_, kind, member) if kind in EXTREMES:
                return self._peak(member, side_of(asked), redundants)
        if asked.kind in MOVEMENTS:
            terms = np.array(
                [self._total(w, factors) for w in self.solution.unit_load(asked).works]
            )
        else:
            terms = self.superposition(asked)
        return float(terms[0] + terms[1:] @ redundants)

    def superposition(self, force: Quantity) -> Array:
        """In the released structure, then in each unit system."""
        if force.text not in self._linear:
            base, rates = self.solution.superposition(force)
            self._linear[force.text] = np.array([float(x) for x in (base, *rates)])
        return self._linear[force.text]

    def moments(self, member: Member, redundants: Array) -> Ordinates:
        base, *units = self.system_moments(member)
        return added(base, list(zip(redundants.tolist(), units, strict=True)))

    def system_moments(self, member: Member) -> list[Ordinates]:
        if member not in self._diagrams:
            self._diagrams[member] = [
                self.ordinates(each, member) for each in self.solution.systems
            ]
        return self._diagrams[member]

    def ordinates(self, system: ForceSystem, member: Member) -> Ordinates:
        return self.sampled(member, lambda middle: _curve_at(system.diagram("M", member), middle))

    def sampled(
        self, member: Member, curve: Callable[[float], Callable[[float], float]]
    ) -> Ordinates:
        """Over each piece of the real diagram, a function that is chosen by its middle."""
        return [
            list(map(curve((places[0] + places[-1]) / 2), places))
            for places in self._places(member)
        ]

    def _places(self, member: Member) -> Iterator[Sequence[float]]:
        for start, end, curve in self.solution.released.diagram("M", member):
            simple = curve.degree <= 2 and not isinstance(member.shape, Arc)
            low, high, steps = float(start.t), float(end.t), 2 if simple else _STEPS_ALONG_A_CURVE
            yield [*(low + n * ((high - low) / steps) for n in range(steps)), high]

    def _peak(self, member: Member, side: int, redundants: Array) -> float:
        return greatest(self.moments(member, redundants), side)

    def _total(self, work: Work, factors: Factors) -> float:
        if id(work) not in self._terms:
            self._terms[id(work)] = [(id(term), float(term.value)) for term in work.terms]
        return math.fsum([value * factors.get(name, 1) for name, value in self._terms[id(work)]])


def _curve_at(diagram: Diagram, t: float) -> Callable[[float], float]:
    return next((p for p in diagram if t <= float(p.end.t)), diagram[-1]).curve.approximated()
