"""How far an answer can stray for a student who keeps four significant figures."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import SupportsFloat

from qgen.analysis.compatibility import Equation
from qgen.analysis.derived import cause_of, dimension_of, terms_of, work_of
from qgen.analysis.diagrams import ordinate
from qgen.analysis.mechanism import Mechanism
from qgen.analysis.solution import Solution
from qgen.analysis.work import Work
from qgen.exact.evaluation import Measure, Scope
from qgen.exact.number import from_float
from qgen.exact.parsing import Call
from qgen.exact.roots import value_at
from qgen.exact.trees import other_calls
from qgen.marking.judging import ANSWER_FIGURES, DEFAULT_TOLERANCE
from qgen.questions.case import Case
from qgen.questions.design import Design
from qgen.questions.items import Item, Place
from qgen.questions.variant import Variant
from qgen.structure.derived import Askable, Degree, Flexibility, Stress, SumTerm, SystemForce
from qgen.structure.quantities import EXTREMES, MOVEMENTS, MemberQuantity, Quantity

FIGURES = 4
# A term is a product of several rounded values, so it gets the worst error of any one rounding.
_TERM_ERROR = 5 * 10.0**-FIGURES
_NUDGE = 1e-6


def figures_needed(variant: Variant, items: Mapping[Place, Item]) -> dict[Place, int]:
    """For each number asked, the figures to carry to be sure of meeting the tolerance."""
    needed: dict[Place, int] = {}
    found: dict[str, float] = {}
    for place, item in items.items():
        if item.symbols:
            continue
        with item.case.in_numbers():
            if isinstance(item.asked, Design):
                error = _design_error(item.asked)
                found[item.asked.name] = error + _half_unit(float(item.base_value))
            elif variant.steps[place[0]].table.method and not item.in_mechanism:
                terms = Mechanism(item.case.solution, item.case.quantity(place[1])).terms
                error = _TERM_ERROR * sum(abs(float(t.size * t.movement)) for t in terms)
            else:
                error = _error(item.case, item.asked) + _carried(item, item.asked, found)
            answer, error = float(item.value), error * abs(float(item.factor))
        allowed = DEFAULT_TOLERANCE * abs(answer) - _half_unit(answer, ANSWER_FIGURES)
        extra = math.ceil(math.log10(error / allowed)) if 0 < allowed < error else 0
        needed[place] = FIGURES + extra
    return needed


def _error(case: Case, asked: Askable) -> float:
    """To first order, with every rounding in the solution's own working going the wrong way."""
    solution = case.solution
    match asked:
        case Degree():
            return 0.0
        case SystemForce():
            return _half_unit(float(case.value_of(asked)))
        case Flexibility():
            return _work_error(work_of(solution, asked))
        case SumTerm():
            return _term_error(solution, asked)
        case Stress():
            return float(asked.factor) * _error(case, cause_of(solution, asked))
    values = [float(value) for value in solution.redundant_values]
    if asked.kind in MOVEMENTS:
        equation = solution.unit_load(asked)
        own = _equation_error(equation, values)
        coefficients = [float(work.total) for work in equation.coefficients]
    else:
        base, *coefficients = _ordinates(solution, asked)
        pairs = zip(coefficients, values, strict=True)
        own = _half_unit(base) + sum(_TERM_ERROR * abs(c * x) for c, x in pairs)
    slips = _redundant_errors(solution)
    return own + sum(abs(c) * slip for c, slip in zip(coefficients, slips, strict=True))


def _term_error(solution: Solution, asked: SumTerm) -> float:
    first, *rest = (Work.of(terms) for terms in terms_of(solution, asked))
    error = _work_error(first)
    if rest:  # a movement's term, which rests on the redundants
        values, slips = solution.redundant_values, _redundant_errors(solution)
        for work, value, slip in zip(rest, values, slips, strict=True):
            error += _work_error(work) * abs(float(value)) + abs(float(work.total)) * slip
    return error


def _design_error(design: Design) -> float:
    """The error of the condition's two sides, over the rate at which the unknown parts them."""
    case, comparison, place = design.result, design.root.comparison, float(design.value)

    def gap(wrong: Call | None) -> float:
        def answer(call: Call) -> Measure:
            asked = case.named_by(call)
            value = float(case.value_of(asked)) + (call == wrong and _error(case, asked))
            return Measure(from_float(value), dimension_of(case.solution, asked))

        return float(Scope(case.scope.values, answer).gap(comparison))

    error = sum(abs(gap(call) - gap(None)) for call in dict.fromkeys(other_calls(comparison)))
    with design.given.in_numbers():
        step = _NUDGE * place
        beside = value_at(design.root.regime.gaps[comparison], design.name, place + step)
    return error * abs(step / beside) if step and beside else 0.0


def _carried(item: Item, asked: Askable, found: Mapping[str, float]) -> float:
    """What the errors in values designed earlier do to an answer."""
    error = 0.0
    for name, slip in found.items():
        nudged = _nudged(item.case, name, slip / 100)
        with nudged.in_numbers():
            error += abs(float(nudged.value(asked.text)) - float(item.base_value)) * 100
    return error


@lru_cache(maxsize=8)
def _nudged(case: Case, name: str, step: float) -> Case:
    return case.with_values({name: from_float(float(case.scope.values[name].value) + step)})


def _ordinates(solution: Solution, quantity: Quantity) -> list[float]:
    """In the released structure, then in each unit system."""
    systems = solution.systems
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


@lru_cache(maxsize=8)
def _redundant_errors(solution: Solution) -> list[float]:
    equations, values = solution.equations, [float(x) for x in solution.redundant_values]
    if not equations:
        return []
    import numpy as np  # slow to load, and not needed for a plain structure

    matrix = [[float(work.total) for work in equation.coefficients] for equation in equations]
    spread = np.abs(np.linalg.inv(matrix)) @ [_equation_error(each, values) for each in equations]
    return [float(error) + _half_unit(x) for error, x in zip(spread, values, strict=True)]
