"""The equations for the redundants, and their solution."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from qgen.analysis.solution import Solution
from qgen.document import maths
from qgen.document.blocks import Block, Display, Paragraph, joined, phrase
from qgen.document.maths import Math, Matrix
from qgen.document.notation import tex
from qgen.explain.notation import (
    compatibility_rule,
    delta,
    in_system,
    redundant_symbols,
)
from qgen.explain.numbers import Working
from qgen.explain.sums import Sum, formula, worked
from qgen.structure.quantities import dimension_of_kind

_LARGEST_MATRIX = 4
_RIGID = (
    "#1 bends nothing, so only stretching can settle it. Give the rigid members one $EA$, however "
    "large. It cancels from the equation, which leaves the integrals of axial force alone."
)


def flexibilities(solution: Solution, show: Working) -> Iterator[Block]:
    """The terms of the equations, worked in full."""
    if sums := _sums(solution):
        yield from _principle(sums, several=len(solution.equations) > 1)
        yield from worked(sums, solution.structure, show)
    for i, equation in enumerate(solution.equations, 1):
        if equation.rigid:
            yield from _rigid(solution, i, show)


def flexibilities_again(solution: Solution, show: Working) -> Iterator[Block]:
    """Their totals alone, for a structure that has been worked with other values."""
    if sums := _sums(solution):
        yield Paragraph("The same sums as before now come to", leads_in=True)
        totals = [maths.equation(each.name, show.number(each.work.total)) for each in sums]
        yield Display(joined(totals, ", "))


def _sums(solution: Solution) -> list[Sum]:
    """The matrix is symmetric, so a term under its diagonal is worked only if its twin is not."""
    equations = solution.equations
    return [
        Sum(delta(i, j), work, real=j, virtual=i)
        for i, equation in enumerate(equations, 1)
        for j, work in enumerate(equation.works)
        if not equation.rigid and (j == 0 or j >= i or equations[j - 1].rigid)
    ]


def _principle(sums: Sequence[Sum], *, several: bool) -> Iterator[Block]:
    gaps = [each for each in sums if each.real == 0]
    matrix = [each for each in sums if each.real > 0]
    if several:
        rule = phrase("No release opens, so #1 for each $i$.", compatibility_rule(2))
        names: list[Math] = [tex(r"\delta_{i0}"), tex(r"\delta_{ij}=\delta_{ji}")]
        products: list[Callable[[str], Math]] = [
            lambda x: tex(f"{x}^0{x.lower()}^i"),
            lambda x: tex(f"{x.lower()}^j{x.lower()}^i"),
        ]
    else:
        rule = phrase("The release does not open, so #1.", compatibility_rule(1))
        names = [each.name for each in sums]
        products = [each.product for each in sums]
    lines = zip(names, (gaps, matrix), products, strict=True)
    yield Paragraph([rule, " By virtual work,"], leads_in=True)
    for name, group, each in lines:
        yield Display(maths.equation(name, formula(group, each)), leads_in=group is gaps)


def _rigid(solution: Solution, i: int, show: Working) -> Iterator[Block]:
    equation = solution.equations[i - 1]
    weights = [equation.virtual.force(each) for each in solution.redundants]
    mixed = [show.scaled(w, in_system("N", n)) for n, w in enumerate(weights, 1) if w]
    virtual = i if len(mixed) == 1 else None
    if virtual:
        which = phrase("The unit system for #1", redundant_symbols(len(weights))[i - 1])
    else:
        which = phrase("The combination #1", tex("n=#1", maths.summed(mixed)))
    yield Paragraph(phrase(_RIGID, which))
    works = enumerate(equation.works)
    sums = [Sum(delta(i, j), work, j, virtual) for j, work in works]
    yield from worked(sums, solution.structure, show)


def redundants_solved(solution: Solution, show: Working) -> Iterator[Block]:
    if not solution.redundants:
        return
    alphas = redundant_symbols(len(solution.redundants))
    values = [
        show.amount(value, str(dimension_of_kind(each.kind)))
        for value, each in zip(solution.redundant_values, solution.redundants, strict=True)
    ]
    matrix = [[work.total for work in each.coefficients] for each in solution.equations]
    right = [show.number(-each.constant.total, inline=True) for each in solution.equations]
    if len(alphas) == 1:
        ratio = maths.Quotient(right[0], show.number(matrix[0][0], inline=True))
        yield Display(
            tex(r"#1=-\frac{\delta_{10}}{\delta_{11}}=#2=#3", alphas[0], ratio, values[0])
        )
        return
    yield Paragraph("The equations of compatibility are", leads_in=True)
    if len(alphas) <= _LARGEST_MATRIX:
        left = Matrix(tuple(tuple(show.number(x, inline=True) for x in line) for line in matrix))
        yield Display(tex("#1#2=#3", left, *(Matrix(tuple(zip(c))) for c in (alphas, right))))
    else:
        for line, side in zip(matrix, right, strict=True):
            terms = (show.scaled(f, alpha) for f, alpha in zip(line, alphas, strict=True) if f)
            yield Display(tex("#1=#2", maths.summed(terms), side))
    solved = [tex("#1=#2", *pair) for pair in zip(alphas, values, strict=True)]
    yield Paragraph(phrase("and they give #1.", joined(solved)))
