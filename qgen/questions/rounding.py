"""How far an answer can stray for a student who keeps four significant figures."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import SupportsFloat

from qgen.analysis.compatibility import Equation
from qgen.analysis.diagrams import ordinate
from qgen.analysis.solution import Solution
from qgen.analysis.work import Work
from qgen.marking.judging import DEFAULT_TOLERANCE
from qgen.structure.quantities import EXTREMES, MOVEMENTS, MemberQuantity, Quantity

FIGURES, ANSWER_FIGURES = 4, 3
# A term is a product of several rounded values, so it gets the worst error of any one rounding.
_TERM_ERROR = 5 * 10.0**-FIGURES


def figures_needed(solution: Solution, quantities: Sequence[Quantity]) -> list[int]:
    """For each quantity, the significant figures to carry to be sure of meeting the tolerance."""
    needed = []
    for quantity, error in zip(quantities, _errors(solution, quantities), strict=True):
        answer = float(solution.value(quantity))
        allowed = DEFAULT_TOLERANCE * abs(answer) - _half_unit(answer, ANSWER_FIGURES)
        extra = math.ceil(math.log10(error / allowed)) if 0 < allowed < error else 0
        needed.append(FIGURES + extra)
    return needed


def _errors(solution: Solution, quantities: Sequence[Quantity]) -> list[float]:
    """To first order, with every rounding in the solution's own working going the wrong way."""
    values = [float(value) for value in solution.redundant_values]
    slips = _redundant_errors(solution.equations, values)
    errors = []
    for quantity in quantities:
        if quantity.kind in MOVEMENTS:
            equation = solution.unit_load(quantity)
            own = _equation_error(equation, values)
            coefficients = [float(work.total) for work in equation.coefficients]
        else:
            base, *coefficients = _ordinates(solution, quantity)
            pairs = zip(coefficients, values, strict=True)
            own = _half_unit(base) + sum(_TERM_ERROR * abs(c * x) for c, x in pairs)
        errors.append(own + sum(abs(c) * slip for c, slip in zip(coefficients, slips, strict=True)))
    return errors


def _ordinates(solution: Solution, quantity: Quantity) -> list[float]:
    """In the released structure, then in each unit system."""
    systems = (solution.released, *solution.unit_systems)
    if isinstance(quantity, MemberQuantity) and quantity.kind in EXTREMES:
        station = solution.peak(quantity).station
        return [float(ordinate(s.diagram("M", quantity.member), station, ())) for s in systems]
    return [float(system.force(quantity)) for system in systems]


def _half_unit(x: float, figures: int = FIGURES) -> float:
    return x and 0.5 * 10.0 ** (math.floor(math.log10(abs(x))) + 1 - figures)


def _work_error(work: Work) -> float:
    return _TERM_ERROR * sum(abs(float(term.value)) for term in work.terms)


def _equation_error(equation: Equation, values: Sequence[SupportsFloat]) -> float:
    pairs = zip(equation.coefficients, values, strict=True)
    return _work_error(equation.constant) + sum(_work_error(w) * abs(float(x)) for w, x in pairs)


def _redundant_errors(equations: Sequence[Equation], values: Sequence[float]) -> list[float]:
    if not equations:
        return []
    import numpy as np  # slow to load, and not needed for a plain structure

    matrix = [[float(work.total) for work in equation.coefficients] for equation in equations]
    spread = np.abs(np.linalg.inv(matrix)) @ [_equation_error(each, values) for each in equations]
    return [float(error) + _half_unit(x) for error, x in zip(spread, values, strict=True)]
