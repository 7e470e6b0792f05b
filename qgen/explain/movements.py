"""The sum of virtual work that gives a movement."""

from __future__ import annotations

from qgen.analysis.solution import Solution
from qgen.document import maths
from qgen.document.blocks import Display, Paragraph, phrase
from qgen.document.notation import tex
from qgen.exact.number import is_symbolic
from qgen.explain import notation
from qgen.explain.bar_table import is_tabled
from qgen.explain.compatibility import systems_of
from qgen.explain.credit import SUMS, Worked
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


def movement_found(solution: Solution, quantity: Quantity, show: Working) -> Worked:
    structure, equation = solution.structure, solution.unit_load(quantity, paper_sign(quantity))
    name, unit = notation.symbol(quantity, structure), str(dimension_of_kind(quantity.kind))
    value = equation.value(solution.redundant_values)
    systems = {None: equation.virtual, loaded(solution): solution.released} | systems_of(solution)
    indices: list[System] = [loaded(solution), *range(1, len(equation.works))]
    names = [tex(rf"\Delta_{{{n}}}") for n in range(len(indices))]
    sums = [Sum.of(*each, None) for each in zip(names, equation.works, indices, strict=True)]
    principle = maths.equation(name, formula(sums, notation.FINAL, None))
    lead = Paragraph(BY_VIRTUAL_WORK, leads_in=True)
    if not solution.redundants:
        sums = [Sum.of(name, equation.constant, notation.FINAL, None)]
        blocks = [lead, Display(principle, leads_in=True), *terms_worked(sums, systems, show)]
        steps = [addends(sums[0], show, tabled=is_tabled(sums))]
    else:
        whole = maths.equation(principle, notation.superposed(names[0], names[1:]))
        parts = phrase("Here #1 comes from the released structure, and ", names[0])
        parts += (
            phrase("#1 from the unit system.", names[1])
            if len(names) == 2
            else ["each of the rest from its unit system."]
        )
        blocks = [
            lead,
            Display(whole, leads_in=True),
            Paragraph(parts),
            *worked(sums, systems, show),
        ]
        totals = [work.total for work in equation.coefficients]
        steps = combined(solution, equation.constant.total, totals, show)[1:]
    if not is_symbolic(value):
        last = show.result(value, steps[-1], unit) if steps else show.amount(value, unit)
        steps = [*(x for x in steps if maths.row(x) != show.number(value)), last]
    if solution.redundants:
        return Worked([*blocks, SUMS], steps)
    return Worked(blocks, steps, weight=SUMS.weight + 1)
