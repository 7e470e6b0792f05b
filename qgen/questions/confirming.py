"""Checking answers by the stiffness method before anyone is given them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from qgen.analysis.derived import cause_of, dimension_of, value_of
from qgen.errors import InputError
from qgen.exact.roots import value_at
from qgen.questions.case import Case
from qgen.questions.design import Design
from qgen.questions.items import Part
from qgen.questions.scales import scale_of
from qgen.structure.derived import Askable, Degree, Flexibility, Stress, SumTerm, SystemForce
from qgen.structure.quantities import FAMILIES, reactions

if TYPE_CHECKING:
    from qgen.stiffness.released import Released

_STEP_AGREEMENT = 1e-6


class DisagreementError(InputError):
    """The two methods give different answers."""


def confirm_parts(parts: Iterable[Part]) -> float:
    """Checks every answer of a question, and returns the worst relative difference."""
    items = [item for part in parts for item in part.items]
    cases = dict.fromkeys(item.case for item in items)
    return max(confirm(case, (i.asked for i in items if i.case is case)) for case in cases)


def confirm(case: Case, asked: Iterable[Askable | Design]) -> float:
    """Checks these, the redundants and the reactions, and returns the worst relative difference."""
    from qgen.stiffness.released import Released  # NumPy is slow to load

    with case.in_numbers():
        if not case.stiffness.confirms_slack():
            raise _disagreement(case, "which cables are slack")
        released, worst = Released(case.stiffness, case.solution.redundants), 0.0
        for each in (*asked, *case.solution.redundants, *reactions(case.structure)):
            for text, exact, other, allowed, scale in _compared(case, each, released):
                if not abs(exact - other) <= allowed:
                    raise _disagreement(case, f"{text} ({exact:.9g} against {other:.9g})")
                if scale > allowed:  # otherwise there is nothing of its kind but rounding noise
                    worst = max(worst, abs(exact - other) / scale)
    return worst


def _compared(
    case: Case, asked: Askable | Design, released: Released
) -> Iterator[tuple[str, float, float, float, float]]:
    """Its text, its two values, how far apart they may be, and the size of its kind."""
    solution, check = case.solution, case.stiffness
    if isinstance(asked, Design):
        for quantity in asked.quantities(case):
            yield from _compared(case, quantity, released)
        yield _residual(case, asked)
        return
    exact, scale = float(value_of(solution, asked)), scale_of(case, asked)
    allowed = _STEP_AGREEMENT * scale
    match asked:
        case Degree():
            other = float(released.degree)
        case SystemForce(_, force, system):
            other = released.force(force, system)
        case Flexibility(_, row, column):
            other = float(released.flexibility[row - 1, column])
        case SumTerm(_, whole):
            other = released.term(asked)
            if not (isinstance(whole, Flexibility) and whole.column):
                # A share of a movement or a gap is no surer than the solver's own movements.
                turns = dimension_of(solution, whole).angle
                allowed = max(allowed, check.allowance("rotation" if turns else "translation"))
        case Stress():
            cause, factor = cause_of(solution, asked), float(asked.factor)
            other = factor * (check.greatest_moment(cause) if asked.bending else check.value(cause))
            allowed = factor * check.allowance(FAMILIES[cause.kind])
        case _:
            other, allowed = check.value(asked), check.allowance(FAMILIES[asked.kind])
    yield asked.text, exact, other, allowed, scale


def _residual(case: Case, design: Design) -> tuple[str, float, float, float, float]:
    """The gap left in the condition by a fresh solve, beside that of a 1% change of the value."""
    comparison, place = design.root.comparison, float(design.value)
    gap = float(case.with_answers.gap(comparison))
    with design.given.in_numbers():
        formula = design.root.regime.gaps[comparison]
        scale = abs(value_at(formula, design.name, place * 1.01 or design.root.regime.inside))
    return f"the condition on {design.name}", gap, 0.0, _STEP_AGREEMENT * scale, scale


def _disagreement(case: Case, what: str) -> DisagreementError:
    values = ", ".join(f"{name} = {each.value}" for name, each in case.scope.values.items())
    return DisagreementError(
        f"the stiffness solver does not confirm {what} with [{values}], so nothing was issued. "
        "Look for a near-mechanism, or stiffnesses many orders apart; if there is neither, this "
        "is a fault in qgen."
    )
