"""The equations of compatibility, term by term."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.document import maths
from qgen.document.blocks import Block, Display, Paragraph, joined, phrase
from qgen.document.notation import tex
from qgen.explain.bar_table import bar_tables, is_bar_table, is_tabled
from qgen.explain.notation import (
    FINAL,
    Sum,
    System,
    compatibility_rule,
    delta,
    in_system,
    redundant_symbols,
)
from qgen.explain.numbers import has_symbols
from qgen.explain.redundants import LAST_COLUMN, is_tidy, settle_final_forces
from qgen.explain.sums import AddingUp, formula, worked
from qgen.explain.working import Working

Term = tuple[int, int]
"""The row and column of a flexibility, with column 0 for the released structure."""

_RIGID = (
    "#1 bends nothing, so only stretching can settle it. Give the rigid members one $EA$, however "
    "large. It cancels from the equation, which leaves the integrals of axial force alone."
)


def systems_of(solution: Solution) -> dict[System, ForceSystem]:
    return dict(enumerate(solution.systems))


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


def flexibilities(
    solution: Solution, due: Sequence[Term], show: Working, adding_up: AddingUp
) -> Iterator[Block]:
    """Terms of the equations, worked in full."""
    if sums := _sums(solution, due, show):
        every = _sums(solution, sums_due(solution, set(), set()), show)
        if fresh := show.first_time((solution, "principle")):
            yield from _principle(every, show, several=len(solution.equations) > 1)
        sums = [replace(each, in_fractions=is_tidy(solution, show)) for each in sums]
        numbers = not (show.exact or any(map(has_symbols, solution.redundant_values)))
        ending = numbers and is_tabled(sums) and len(sums) == len(every)
        systems = systems_of(solution) | ({FINAL: solution.final} if ending else {})
        known = [] if ending else [each for each in sums if not show.first_time(_content(each))]
        sums = [each for each in sums if each not in known]
        if sums and (len(sums) < len(every) or not fresh):
            names = joined([each.name for each in sums])
            yield Paragraph(phrase("Take the terms of #1.", names), leads_in=True)
        blocks = list(worked(sums, systems, show, adding_up))
        if known:
            totals = [maths.equation(each.name, show.number(each.work.total)) for each in known]
            blocks.append(Paragraph(phrase("As before, #1.", joined(totals))))
        if ending:  # the table is made again, once its sums have given the final forces
            show.first_time((solution, LAST_COLUMN))
            settle_final_forces(solution, show)
            tables = bar_tables(sums, systems, show)
            blocks = [next(tables, x) if is_bar_table(x) else x for x in blocks]
        yield from blocks
    for i, equation in enumerate(solution.equations, 1):
        if equation.rigid:
            yield from _rigid(solution, i, show)


def flexibilities_again(solution: Solution, due: Sequence[Term], show: Working) -> Iterator[Block]:
    """Their totals alone, for a structure that has been worked with other values."""
    if sums := _sums(solution, due, show):
        yield Paragraph("The same sums as before now come to", leads_in=True)
        totals = [maths.equation(each.name, show.number(each.work.total)) for each in sums]
        yield Display(joined(totals, ", "))


def _content(each: Sum) -> object:
    """Equal for a sum that another stage has had, term for term."""
    return each.name, [repr(term.value) for term in each.work.terms]


def _sums(solution: Solution, due: Sequence[Term], show: Working) -> list[Sum]:
    equations = solution.equations
    terms = ((i, j) for i, j in due if not equations[i - 1].rigid)
    return [Sum.of(delta(i, j), equations[i - 1].works[j], j, i, show.apart) for i, j in terms]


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
