"""The equations for the redundants, and their solution."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from flint import fmpq

from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.analysis.work import BarTerm, IntegralTerm
from qgen.document import maths
from qgen.document.blocks import Block, Display, Paragraph, joined, phrase
from qgen.document.maths import Math, Matrix
from qgen.document.notation import tex
from qgen.exact.number import Number
from qgen.explain.bar_table import bar_tables, is_bar_table, is_tabled
from qgen.explain.notation import (
    FINAL,
    Sum,
    System,
    compatibility_rule,
    delta,
    in_system,
    redundant_symbols,
    superposed_in,
)
from qgen.explain.numbers import has_symbols
from qgen.explain.sums import formula, worked
from qgen.explain.working import Working, as_fraction
from qgen.structure.quantities import dimension_of_kind

Term = tuple[int, int]
"""The row and column of a flexibility, with column 0 for the released structure."""

_LARGEST_MATRIX = 4
_RIGID = (
    "#1 bends nothing, so only stretching can settle it. Give the rigid members one $EA$, however "
    "large. It cancels from the equation, which leaves the integrals of axial force alone."
)


def systems_of(solution: Solution) -> dict[System, ForceSystem]:
    return dict(enumerate((solution.released, *solution.unit_systems)))


def sums_due(solution: Solution, done: set[Term], only: set[Term]) -> list[Term]:
    """Those not yet `done`, which then are. The matrix is symmetric, so one twin does for both."""
    equations = solution.equations
    wanted = {(i, j) if j == 0 or j >= i else (j, i) for i, j in only}
    due = [
        (i, j)
        for i, equation in enumerate(equations, 1)
        for j in range(len(equation.works))
        if j == 0 or j >= i or equation.rigid or equations[j - 1].rigid
        if (i, j) not in done and (not wanted or (i, j) in wanted)
    ]
    done.update(due)
    return due


def flexibilities(solution: Solution, due: Sequence[Term], show: Working) -> Iterator[Block]:
    """Terms of the equations, worked in full."""
    if sums := _sums(solution, due):
        every = _sums(solution, sums_due(solution, set(), set()))
        if fresh := show.first_time((solution, "principle")):
            yield from _principle(every, show, several=len(solution.equations) > 1)
        sums = [replace(each, in_fractions=_is_tidy(solution, show)) for each in sums]
        numbers = not (show.exact or any(map(has_symbols, solution.redundant_values)))
        ending = numbers and is_tabled(sums) and len(sums) == len(every)
        systems = systems_of(solution) | ({FINAL: solution.final} if ending else {})
        known = [] if ending else [each for each in sums if not show.first_time(_content(each))]
        sums = [each for each in sums if each not in known]
        if sums and (len(sums) < len(every) or not fresh):
            names = joined([each.name for each in sums])
            yield Paragraph(phrase("Take the terms of #1.", names), leads_in=True)
        blocks = list(worked(sums, systems, show))
        if known:
            totals = [maths.equation(each.name, show.number(each.work.total)) for each in known]
            blocks.append(Paragraph(phrase("As before, #1.", joined(totals))))
        if ending:  # the table is made again, once its sums have given the final forces
            show.first_time((solution, "last column"))
            _settle_final_forces(solution, show)
            tables = bar_tables(sums, systems, show)
            blocks = [next(tables, x) if is_bar_table(x) else x for x in blocks]
        yield from blocks
    for i, equation in enumerate(solution.equations, 1):
        if equation.rigid:
            yield from _rigid(solution, i, show)


def flexibilities_again(solution: Solution, due: Sequence[Term], show: Working) -> Iterator[Block]:
    """Their totals alone, for a structure that has been worked with other values."""
    if sums := _sums(solution, due):
        yield Paragraph("The same sums as before now come to", leads_in=True)
        totals = [maths.equation(each.name, show.number(each.work.total)) for each in sums]
        yield Display(joined(totals, ", "))


def _content(each: Sum) -> object:
    """Equal for a sum that another stage has had, term for term."""
    return each.name, [repr(term.value) for term in each.work.terms]


def _is_tidy(solution: Solution, show: Working) -> bool:
    """Whether one redundant comes out as a short fraction, from terms that are just as short."""
    if len(solution.equations) != 1 or not show.fraction(solution.redundant_values[0]):
        return False
    works = solution.equations[0].works
    terms = [term for work in works for term in work.terms]
    return all(
        isinstance(term, IntegralTerm)
        and (show.is_round(term.integral) or show.fraction(term.integral))
        if not isinstance(term, BarTerm)
        else all(map(show.is_round, (term.real, term.virtual, term.member.length)))
        for term in terms
    ) and all(
        isinstance(x.total, fmpq) and abs(x.total.p) < 1000 and x.total.q < 10**6 for x in works
    )


def _settle_redundants(solution: Solution, show: Working) -> None:
    rows = [[work.total for work in each.works] for each in solution.equations]
    if not (
        _is_tidy(solution, show) or show.exact or any(has_symbols(x) for line in rows for x in line)
    ):
        printed = np.array([[show.printed(x) for x in line] for line in rows])
        found = np.linalg.lstsq(printed[:, 1:], -printed[:, 0], rcond=0)[0]
        for value, each in zip(solution.redundant_values, found, strict=True):
            show.settle(value, float(each))


def _settle_final_forces(solution: Solution, show: Working) -> None:
    _settle_redundants(solution, show)
    weights = [1, *map(show.printed, solution.redundant_values)]
    for tie in (each for each in solution.structure.members.values() if each.type != "beam"):
        forces = [show.printed(system.tension(tie)) for system in systems_of(solution).values()]
        show.settle(solution.final.tension(tie), float(np.dot(weights, forces)))


def _sums(solution: Solution, due: Sequence[Term]) -> list[Sum]:
    equations = solution.equations
    terms = ((i, j) for i, j in due if not equations[i - 1].rigid)
    return [Sum.of(delta(i, j), equations[i - 1].works[j], real=j, virtual=i) for i, j in terms]


def _principle(sums: Sequence[Sum], show: Working, *, several: bool) -> Iterator[Block]:
    gaps = [each for each in sums if each.real == 0]
    matrix = [each for each in sums if each.real != 0]
    if several:
        wording = (
            "The real structure has no gap at any release, so #1 for each $i$. Here "
            "$\\delta_{i0}$ is the movement at release $i$ in the released structure, and "
            "$\\delta_{ij}$ is that in unit system $j$."
        )
        lines = [
            maths.equation(tex(r"\delta_{i0}"), formula(gaps, 0, "i")),
            maths.equation(tex(r"\delta_{ij}=\delta_{ji}"), formula(matrix, "j", "i")),
        ]
    else:
        wording = (
            "The real structure has no gap at the release, so #1. Here $\\delta_{10}$ is the "
            "movement there in the released structure, and $\\delta_{11}$ is that in the unit "
            "system."
        )
        lines = [maths.equation(x.name, formula([x], x.real, x.virtual)) for x in sums]
    rule = phrase(wording, compatibility_rule(1 + several))
    again = phrase("As before, #1.", compatibility_rule(1 + several))
    yield Paragraph([rule if show.first_time(rule) else again, " By virtual work,"], leads_in=True)
    yield Display([lines[0], tex(r",\qquad"), " ", lines[1], "."])


def _rigid(solution: Solution, i: int, show: Working) -> Iterator[Block]:
    equation = solution.equations[i - 1]
    weights = [equation.virtual.force(each) for each in solution.redundants]
    mixed = [show.scaled(w, in_system("N", n)) for n, w in enumerate(weights, 1) if w]
    virtual = i if len(mixed) == 1 else None
    if virtual:
        which = phrase("The unit system for #1", redundant_symbols(len(weights))[i - 1])
    else:
        which = phrase(
            "The combination #1", tex("#1=#2", in_system("N", None), maths.summed(mixed))
        )
    yield Paragraph(phrase(_RIGID, which))
    sums = [Sum.of(delta(i, j), work, j, virtual) for j, work in enumerate(equation.works)]
    yield from worked(sums, systems_of(solution), show)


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
        pair, tidy = (right[0], matrix[0][0]), _is_tidy(solution, show)
        sides: list[Math] = [maths.Quotient(*(show.number(x, inline=True) for x in pair))]
        if tidy:
            sides = [tex(r"#1\div#2", *map(as_fraction, pair)), as_fraction(exact[0])]
        sides.append(values[0])
        yield Display(maths.equation(alphas[0], tex(r"-\frac{\delta_{10}}{\delta_{11}}"), *sides))
    else:
        yield from _equations(matrix, right, alphas, show)
        solved = [tex("#1=#2", *pair) for pair in zip(alphas, values, strict=True)]
        yield Paragraph(phrase("Solving them gives #1.", joined(solved)))
    if not show.first_time((solution, "last column")):
        rule = maths.equation(tex("N"), superposed_in("N", len(alphas)))
        yield Paragraph(phrase("The last column of the table now follows, from #1.", rule))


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
    greatest = 0 if symbolic else max(abs(float(x)) for line in rows for x in line)
    exponent = greatest and min(0, 3 * math.floor(math.log10(greatest) / 3))
    if not exponent:
        return Matrix(tuple(tuple(show.number(x, inline=True) for x in line) for line in rows))
    scaled = ((show.printed(x) * 10**-exponent for x in line) for line in rows)
    cells = tuple(tuple(maths.number(x, show.figures) for x in line) for line in scaled)
    return tex("10^#1#2", maths.number(exponent, 3), Matrix(cells))
