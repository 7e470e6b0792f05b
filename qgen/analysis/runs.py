"""Joining the integrals of beams that run on in one line with one pair of shapes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from qgen.analysis.curves import Station
from qgen.analysis.diagrams import Piece
from qgen.analysis.table_shapes import at
from qgen.analysis.work import IntegralTerm, Term, Work
from qgen.exact.number import rational
from qgen.structure.geometry import Straight

_PROBES = [rational(n) for n in range(3)]
"""Enough to tell two parabolas apart."""


def run_together(work: Work, apart: Sequence[Term] = ()) -> Work:
    """The same sum in fewer terms. A joined term has a stand-in member, named as in AB+BC.

    Those to be kept `apart` are joined to no other.
    """

    def is_free(term: Term) -> bool:
        return not any(term is each for each in apart)

    terms: list[Term] = []
    for term in work.terms:
        for place, earlier in enumerate(terms):
            if is_free(earlier) and is_free(term) and (joined := _joined(earlier, term)):
                terms[place] = joined
                break
        else:
            terms.append(term)
    return Work(tuple(terms), work.total)


def _joined(a: Term, b: Term) -> IntegralTerm | None:
    if not (isinstance(a, IntegralTerm) and isinstance(b, IntegralTerm)):
        return None
    first, second = a.member, b.member
    if not (
        (a.action, a.stiffness, first.ends[-1]) == (b.action, b.stiffness, second.ends[0])
        and all(map(_is_whole_and_simple, (a, b)))
        and _heading(a) == _heading(b)
        and all(
            at(x, first.length + s) == at(y, s)
            for x, y in ((a.real.curve, b.real.curve), (a.virtual, b.virtual))
            for s in _PROBES
        )
    ):
        return None
    length, ends = first.length + second.length, (first.ends[0], second.ends[-1])
    return a._replace(
        member=replace(first, name=f"{first.name}+{second.name}", ends=ends, length=length),
        real=Piece(a.real.start, Station(length, length), a.real.curve),
        integral=a.integral + b.integral,
        value=a.value + b.value,
    )


def _is_whole_and_simple(term: IntegralTerm) -> bool:
    start, end, curve = term.real
    whole = not start.t and end.distance == term.member.length
    return whole and isinstance(term.member.shape, Straight) and curve.degree <= 2


def _heading(term: IntegralTerm) -> list[object]:
    shape = term.member.shape
    return [run / shape.length for run in shape.chord]
