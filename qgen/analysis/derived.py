"""The value and dimension of anything that can be asked, read from a solution's working."""

from __future__ import annotations

from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.analysis.work import ImposedTerm, IntegralTerm, SpringTerm, Term, Work
from qgen.errors import InputError, counted
from qgen.exact import units
from qgen.exact.number import ZERO, Number, dot, rational, total
from qgen.exact.signs import absolute, sign
from qgen.exact.units import Dimension
from qgen.structure.derived import Askable, Degree, Flexibility, Stress, SumTerm, SystemForce
from qgen.structure.model import SupportMovement
from qgen.structure.quantities import (
    EXTREMES,
    FAMILIES,
    MemberQuantity,
    Quantity,
    dimension_of_kind,
)


def value_of(solution: Solution, asked: Askable) -> Number:
    match asked:
        case Degree():
            return rational(len(solution.redundants))
        case SystemForce():
            return system_of(solution, asked).force(asked.force)
        case Flexibility():
            return work_of(solution, asked).total
        case SumTerm():
            first, *rest = (total(x.value for x in each) for each in terms_of(solution, asked))
            if not rest:
                return first
            return first + dot(rest, solution.redundant_values)
        case Stress():
            force = solution.value(cause_of(solution, asked))
            positive = solution.structure.positive
            return asked.factor * (absolute(force, positive) if asked.bending else force)
    return solution.value(asked)


def dimension_of(solution: Solution, asked: Askable) -> Dimension:
    match asked:
        case Degree():
            return units.PURE
        case SystemForce(_, force, system):
            return dimension_of_kind(force.kind).times(_unit_action(solution, system), -1)
        case Flexibility(_, row, column):
            turns = _unit_action(solution, row) == units.MOMENT
            movement = units.ANGLE if turns else units.LENGTH
            return movement.times(_unit_action(solution, column), -1)
        case SumTerm():
            return dimension_of(solution, asked.total)
        case Stress():
            return units.STRESS
    return dimension_of_kind(asked.kind)


def system_of(solution: Solution, asked: SystemForce) -> ForceSystem:
    if not isinstance(asked.system, int):
        return solution.unit_load(asked.system).virtual
    _check_number(solution, asked.system)
    return solution.systems[asked.system]


def work_of(solution: Solution, asked: Flexibility) -> Work:
    _check_number(solution, max(asked.row, asked.column))
    if any(equation.rigid for equation in solution.equations):
        raise InputError(
            "a redundant here bends nothing, so the flexibility matrix is singular. Give the "
            "beams EA, or free a support to slide along them."
        )
    return solution.equations[asked.row - 1].works[asked.column]


def works_of(solution: Solution, whole: Flexibility | Quantity) -> tuple[Work, ...]:
    """A flexibility's one sum, or a movement's on the released structure and each unit system."""
    if isinstance(whole, Flexibility):
        return (work_of(solution, whole),)
    return solution.unit_load(whole).works


def terms_of(solution: Solution, asked: SumTerm) -> list[list[Term]]:
    """Those of each sum in `works_of` that come from the member or support."""
    return [terms_in(solution, work, asked) for work in works_of(solution, asked.total)]


def terms_in(solution: Solution, work: Work, asked: SumTerm) -> list[Term]:
    return [term for term in work.terms if is_counted_in(solution, asked, term)]


def is_counted_in(solution: Solution, asked: SumTerm, term: Term) -> bool:
    if source_of(term) != (asked.where, asked.where in solution.structure.members):
        return False
    return asked.action is None or (isinstance(term, IntegralTerm) and term.action == asked.action)


def source_of(term: Term) -> tuple[str, bool]:
    """The name of the member or support that a term comes from, and whether it is a member."""
    if isinstance(term, SpringTerm):
        return term.restraint.node, False
    if not isinstance(term, ImposedTerm):
        return term.member.name, True
    if isinstance(term.load, SupportMovement):
        return term.load.node, False
    return term.load.member.name, True


def cause_of(solution: Solution, stress: Stress) -> MemberQuantity:
    """The force or moment that makes a stress."""
    member, name = stress.member, stress.member.name
    if stress.at is not None or not stress.bending:
        kind = "M" if stress.bending else "N"
        return MemberQuantity(f"{kind}({name}, {stress.at or 0})", kind, member, stress.at or ZERO)
    most, least = (MemberQuantity(f"{kind}({name})", kind, member) for kind in EXTREMES)
    both = solution.value(most) + solution.value(least)
    return most if sign(both, solution.structure.positive) >= 0 else least


def _unit_action(solution: Solution, system: int | Quantity) -> Dimension:
    """Of what is set to 1 in a system."""
    if not isinstance(system, int):
        return units.MOMENT if FAMILIES[system.kind] == "rotation" else units.FORCE
    _check_number(solution, system)
    return dimension_of_kind(solution.redundants[system - 1].kind) if system else units.PURE


def _check_number(solution: Solution, number: int) -> None:
    if number > (count := len(solution.redundants)):
        raise InputError(
            f"the structure has {counted(count, 'redundant')}, so there is no system {number}."
        )
