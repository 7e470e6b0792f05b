"""The sum of virtual work that gives a movement."""

from __future__ import annotations

from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.document import maths
from qgen.document.blocks import Block, Display, Paragraph, phrase
from qgen.document.notation import tex
from qgen.exact.number import is_symbolic
from qgen.explain import notation
from qgen.explain.bar_table import is_tabled
from qgen.explain.compatibility import systems_of
from qgen.explain.conclusions import Worked
from qgen.explain.notation import Sum, System, loaded
from qgen.explain.ordinates import combined
from qgen.explain.sums import addends, formula, terms_worked, worked
from qgen.explain.working import Working
from qgen.questions.conventions import paper_sign
from qgen.structure.quantities import (
    Quantity,
    dimension_of_kind,
)

BY_VIRTUAL_WORK = "By virtual work,"


def movement_sums(solution: Solution, quantity: Quantity, show: Working) -> list[Block]:
    """The principle and its terms, as far as the line that adds them up."""
    name, sums = notation.symbol(quantity, solution.structure), _sums(solution, quantity, show)
    systems = systems_for(solution, quantity)
    principle = maths.equation(name, formula(sums, notation.FINAL, None))
    lead = Paragraph(BY_VIRTUAL_WORK, leads_in=True)
    if not solution.redundants:
        return [lead, Display(principle, leads_in=True), *terms_worked(sums, systems, show)]
    names = [each.name for each in sums]
    whole = maths.equation(principle, notation.superposed(names[0], names[1:]))
    parts = phrase("Here #1 comes from the released structure, and ", names[0])
    if len(names) == 2:
        parts += phrase("#1 from the unit system.", names[1])
    else:
        parts.append("each of the rest from its unit system.")
    blocks = worked(sums, systems, show)
    return [lead, Display(whole, leads_in=True), Paragraph(parts), *blocks]


def movement_found(solution: Solution, quantity: Quantity, show: Working) -> Worked:
    """The line that follows `movement_sums`."""
    equation = solution.unit_load(quantity, paper_sign(quantity))
    value, unit = equation.value(solution.redundant_values), str(dimension_of_kind(quantity.kind))
    if solution.redundants:
        totals = [work.total for work in equation.coefficients]
        steps = combined(solution, equation.constant.total, totals, show)[1:]
    else:
        sums = _sums(solution, quantity, show)
        steps = [addends(sums[0], show, tabled=is_tabled(sums))]
    if not is_symbolic(value):
        last = show.result(value, steps[-1], unit) if steps else show.amount(value, unit)
        steps = [*(x for x in steps if maths.row(x) != show.number(value)), last]
    return Worked([], steps)


def _sums(solution: Solution, quantity: Quantity, show: Working) -> list[Sum]:
    """On the real structure, or else on the released one and on each unit system."""
    works = solution.unit_load(quantity, paper_sign(quantity)).works
    if not solution.redundants:
        name = notation.symbol(quantity, solution.structure)
        return [Sum.of(name, works[0], notation.FINAL, None, show.apart)]
    return [
        Sum.of(tex(rf"\Delta_{{{n}}}"), work, n, None, show.apart) for n, work in enumerate(works)
    ]


def systems_for(solution: Solution, quantity: Quantity) -> dict[System, ForceSystem]:
    virtual = solution.unit_load(quantity, paper_sign(quantity)).virtual
    return {None: virtual, loaded(solution): solution.released} | systems_of(solution)
