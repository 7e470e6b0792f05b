"""Misreading the table of product integrals."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from qgen.analysis.table_shapes import fitted
from qgen.analysis.work import IntegralTerm, Term
from qgen.schemes.slips import Slip, grouped
from qgen.structure.geometry import Arc

_CONFUSED = {
    "1": ["1/2"],
    "1/2": ["1/3", "1"],
    "1/3": ["1/2", "1/6"],
    "1/3 curved": ["1/2", "1/4", "2/3"],
    "1/6": ["1/3"],
    "2/3": ["1/3", "1/2"],
    "1/4": ["1/3", "1/12"],
    "5/12": ["1/4", "1/3"],
    "1/12": ["1/4", "1/6"],
    "1/5": ["1/4"],
    "1/20": ["1/5"],
}
"""Each coefficient, and its neighbours in the table."""
_MOST_TERMS = 24
_PLACES, _WEIGHTS = np.polynomial.legendre.leggauss(3)


def misreadings(terms: Sequence[Term]) -> Iterator[Slip]:
    """In one term, or wherever one coefficient occurs."""
    tabled = from_the_table(terms)[:_MOST_TERMS]
    coefficients = {id(term): _coefficient(term) for term in tabled}
    for entry, alike in grouped(tabled, lambda term: coefficients[id(term)]).items():
        for wrong in _CONFUSED.get(entry, ()):
            right = entry.split()[0]
            factor = float(Fraction(wrong) / Fraction(right))
            for own in (*([term] for term in alike), alike):
                where = f" along {own[0].member.name}" * (len({term.member for term in own}) == 1)
                factors = {id(term): factor for term in own}
                yield Slip("coefficient", f"{wrong} in place of {right}{where}", factors, True)
    compound = (term for term in tabled if not coefficients[id(term)])
    for member, own in grouped(compound, lambda term: term.member).items():
        for turned in (*([term] for term in own), own):
            factors = {id(term): _end_for_end(term) for term in turned}
            detail = f"the entry for one shape turned end for end, along {member.name}"
            yield Slip("coefficient", detail, factors, True)


def from_the_table(terms: Sequence[Term]) -> list[IntegralTerm]:
    return [
        term
        for term in terms
        if isinstance(term, IntegralTerm)
        and term.action == "M"
        and float(term.integral)
        and not isinstance(term.member.shape, Arc)
    ]


def _coefficient(term: IntegralTerm) -> str:
    """Of jkl, or nothing unless both shapes are the table's own."""
    start, end, _ = term.real
    first, second = fitted(term.real), fitted(term.real._replace(curve=term.virtual))
    if first is None or second is None:
        return ""
    coefficient = str(term.integral / (first.height * second.height * (end.t - start.t)))
    return (
        f"{coefficient} curved"
        if coefficient == "1/3" and term.real.curve.degree > 1
        else coefficient
    )


def _end_for_end(term: IntegralTerm) -> float:
    start, end = float(term.real.start.t), float(term.real.end.t)
    middle, half = (start + end) / 2, (end - start) / 2
    real, virtual = term.real.curve.approximated(), term.virtual.approximated()
    products = [real(middle + half * x) * virtual(middle - half * x) for x in _PLACES.tolist()]
    return round(half * float(_WEIGHTS @ products) / float(term.integral), 9)
