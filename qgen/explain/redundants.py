"""Solving the equations of compatibility."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from flint import fmpq

from qgen.analysis.solution import Solution
from qgen.analysis.work import BarTerm, IntegralTerm
from qgen.document import maths
from qgen.document.blocks import Block, Display, Paragraph, joined, phrase
from qgen.document.maths import Math, Matrix
from qgen.document.notation import tex
from qgen.exact.number import Number
from qgen.explain.notation import (
    delta,
    redundant_symbols,
    superposed_in,
)
from qgen.explain.numbers import has_symbols
from qgen.explain.working import Working, as_fraction
from qgen.structure.quantities import dimension_of_kind

LAST_COLUMN = "the table of bars ends with the final forces"
_LARGEST_MATRIX = 4


def redundants_solved(solution: Solution, show: Working) -> Iterator[Block]:
    if not solution.redundants:
        return
    alphas, exact = redundant_symbols(len(solution.redundants)), solution.redundant_values
    matrix = [[work.total for work in each.coefficients] for each in solution.equations]
    right = [-each.constant.total for each in solution.equations]
    _settle_redundants(solution, show)
    values = [
        show.amount(value, str(dimension_of_kind(each.kind)))
        for value, each in zip(exact, solution.redundants, strict=True)
    ]
    if len(alphas) == 1:
        pair, tidy = (right[0], matrix[0][0]), is_tidy(solution, show)
        sides: list[Math] = [maths.Quotient(*(show.number(x, inline=True) for x in pair))]
        if tidy:
            sides = [tex(r"#1\div#2", *map(as_fraction, pair)), as_fraction(exact[0])]
        sides.append(values[0])
        yield Display(maths.equation(alphas[0], tex(r"-\frac{\delta_{10}}{\delta_{11}}"), *sides))
    else:
        yield from _equations(matrix, right, alphas, show)
        solved = [tex("#1=#2", *pair) for pair in zip(alphas, values, strict=True)]
        yield Paragraph(phrase("Solving them gives #1.", joined(solved)))
    if show.has_said((solution, LAST_COLUMN)):
        rule = maths.equation(tex("N"), superposed_in("N", len(alphas)))
        yield Paragraph(phrase("The last column of the table now follows, from #1.", rule))


def settle_final_forces(solution: Solution, show: Working) -> None:
    _settle_redundants(solution, show)
    weights = [1, *map(show.printed, solution.redundant_values)]
    for tie in solution.structure.ties:
        forces = [show.printed(system.tension(tie)) for system in solution.systems]
        show.settle(solution.final.tension(tie), float(np.dot(weights, forces)))


def _settle_redundants(solution: Solution, show: Working) -> None:
    rows = [[work.total for work in each.works] for each in solution.equations]
    if not (
        is_tidy(solution, show) or show.exact or any(has_symbols(x) for line in rows for x in line)
    ):
        printed = np.array([[show.printed(x) for x in line] for line in rows])
        found = np.linalg.lstsq(printed[:, 1:], -printed[:, 0], rcond=0)[0]
        for value, each in zip(solution.redundant_values, found, strict=True):
            show.settle(value, float(each))


def _equations(
    matrix: Sequence[Sequence[Number]], right: Sequence[Number], alphas: list[Math], show: Working
) -> Iterator[Block]:
    symbolic = show.exact or any(has_symbols(x) for line in (*matrix, right) for x in line)
    if len(alphas) > (2 if symbolic else _LARGEST_MATRIX):
        yield Paragraph("The equations of compatibility are", leads_in=True)
        for line, side in zip(matrix, right, strict=True):
            terms = (show.scaled(f, alpha) for f, alpha in zip(line, alphas, strict=True) if f)
            yield Display(tex("#1=#2", maths.summed(terms), show.number(side)))
        return
    numbers, column = range(1, len(alphas) + 1), Matrix(tuple(zip(alphas)))
    names = Matrix(tuple(tuple(delta(i, j) for j in numbers) for i in numbers))
    gaps = Matrix(tuple((delta(i, 0),) for i in numbers))
    yield Paragraph(
        "With the flexibility matrix, the equations of compatibility are", leads_in=True
    )
    yield Display(tex("#1#2=-#3", names, column, gaps), leads_in=True)
    sides = (_matrix(x, show, symbolic=symbolic) for x in (matrix, [[each] for each in right]))
    yield Display(tex("#2#1=#3", column, *sides), leads_in=True)


def _matrix(rows: Sequence[Sequence[Number]], show: Working, *, symbolic: bool) -> Math:
    """With a power of 1000 taken out in front."""
    exponent = 0 if symbolic else show.common_exponent([x for line in rows for x in line])
    cells = Matrix(tuple(tuple(show.mantissa(x, exponent) for x in line) for line in rows))
    return tex("10^#1#2", maths.number(exponent, 3), cells) if exponent else cells


def is_tidy(solution: Solution, show: Working) -> bool:
    """Whether one redundant comes out as a short fraction, from terms that are just as short."""

    def short(term: object) -> bool:
        if isinstance(term, BarTerm):
            return all(map(show.is_round, (term.real, term.virtual, term.member.length)))
        return isinstance(term, IntegralTerm) and bool(
            show.is_round(term.integral) or show.fraction(term.integral)
        )

    if len(solution.equations) != 1 or not show.fraction(solution.redundant_values[0]):
        return False
    return all(
        isinstance(work.total, fmpq)
        and abs(work.total.p) < 1000
        and work.total.q < 10**6
        and all(map(short, work.terms))
        for work in solution.equations[0].works
    )
