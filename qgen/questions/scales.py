"""The size against which an answer counts as large or small."""

from __future__ import annotations

import math

from qgen.analysis.derived import dimension_of, value_of, work_of
from qgen.questions.case import Case
from qgen.questions.design import Design
from qgen.questions.items import value_asked
from qgen.structure.derived import Askable, Degree, Flexibility, Stress, SumTerm, SystemForce
from qgen.structure.quantities import FAMILIES


def scale_of(case: Case, asked: Askable | Design) -> float:
    """The greatest value of its kind in the structure, or the like. For use `in_numbers`."""
    if isinstance(asked, Design):
        return abs(float(asked.value)) or abs(asked.root.regime.inside)
    solution, scales, size = case.solution, case.stiffness.scales, case.stiffness.size
    match asked:
        case Degree():
            return 1.0
        case SystemForce(_, force, 0):
            own = abs(float(value_of(solution, asked)))
            arm = size if FAMILIES[force.kind] == "moment" else 1
            return max(own, scales[FAMILIES[force.kind]], 1e-6 * arm)
        case SystemForce():
            return float((size / 2) ** dimension_of(solution, asked).length)
        case Flexibility(_, _, 0):
            return sum(abs(float(term.value)) for term in work_of(solution, asked).terms) or 1e-9
        case Flexibility(text, row, column):
            diagonal = (work_of(solution, Flexibility(text, n, n)).total for n in (row, column))
            return math.sqrt(math.prod(map(float, diagonal)))
        case SumTerm():
            return max(abs(float(value_of(solution, asked))), scale_of(case, asked.total))
        case Stress():
            return float(asked.factor) * scales["moment" if asked.bending else "force"]
    return scales[FAMILIES[asked.kind]]


def share_of_greatest(case: Case, asked: Askable | Design) -> float:
    value = abs(float(value_asked(case, asked)))
    return value and value / max(value, scale_of(case, asked))
