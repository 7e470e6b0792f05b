"""The equations that close the gap at each release, and their solution."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from qgen.analysis.mechanics import EndMoment, Unknown
from qgen.analysis.statics import ForceSystem, Statics
from qgen.analysis.work import Work, elastic_terms, imposed_terms, rigid_terms
from qgen.errors import InputError, listed
from qgen.exact.dense import solve_dense
from qgen.exact.linear import Elimination
from qgen.exact.number import ZERO, Number, dot
from qgen.structure.geometry import Arc
from qgen.structure.model import Restraint


@dataclass(frozen=True)
class Equation:
    """The work of one virtual system: constant + Σ coefficient × redundant."""

    virtual: ForceSystem
    constant: Work
    coefficients: tuple[Work, ...]
    rigid: bool = False
    """The system bends nothing, so this is the work of the rigid beams as their EA grows."""

    @property
    def works(self) -> tuple[Work, ...]:
        """On the released structure, then on each unit system."""
        return self.constant, *self.coefficients

    def value(self, redundants: Sequence[Number]) -> Number:
        return self.constant.total + dot((each.total for each in self.coefficients), redundants)


def work_equation(
    virtual: ForceSystem,
    released: ForceSystem,
    units: Sequence[ForceSystem],
    known: Sequence[Work] = (),
) -> Equation:
    """`known` holds the leading coefficients, where symmetry has given them already."""
    constant = Work.of(elastic_terms(virtual, released), imposed_terms(virtual))
    rest = (Work.of(elastic_terms(virtual, unit)) for unit in units[len(known) :])
    return Equation(virtual, constant, (*known, *rest))


def compatibility(released: ForceSystem, units: Sequence[ForceSystem]) -> list[Equation]:
    """One equation for each redundant, each of which must come to zero."""
    equations: list[Equation] = []
    for place, unit in enumerate(units):
        known = [earlier.coefficients[place] for earlier in equations]
        equations.append(work_equation(unit, released, units, known))
    gaps = [equation.constant.total for equation in equations]
    for place, weights in _strainless(released.statics, units).items():
        virtual = units[place].times(ZERO)
        for weight, unit in zip(weights, units, strict=True):
            virtual = virtual.plus(weight, unit)
        if dot(weights, gaps):
            names = listed(beam.name for beam in released.statics.structure.beams if virtual[beam])
            raise InputError(
                f"the supports stop {names} from changing length, and without EA a beam is "
                "axially rigid, so the force would be infinite. Give EA, or free a support."
            )
        constant, *coefficients = (Work.of(rigid_terms(virtual, s)) for s in (released, *units))
        equations[place] = Equation(virtual, constant, tuple(coefficients), rigid=True)
    return equations


def solve_equations(equations: Sequence[Equation]) -> list[Number]:
    matrix = [[work.total for work in equation.coefficients] for equation in equations]
    return solve_dense(matrix, [-equation.constant.total for equation in equations])


def _strainless(statics: Statics, units: Sequence[ForceSystem]) -> dict[int, list[Number]]:
    """The combinations of unit systems that load only what cannot deform."""
    if not statics.structure.beams or statics.structure.is_grid:
        return {}
    rows = [
        {place: value for place, unit in enumerate(units) if (value := unit.values[column])}
        for column, unknown in enumerate(statics.unknowns)
        if _deforms(unknown)
    ]
    return Elimination(rows, range(len(units)), len(units)).null_space()


def _deforms(unknown: Unknown) -> bool:
    if isinstance(unknown, Restraint):
        return unknown.stiffness is not None
    return (
        isinstance(unknown, EndMoment) or unknown.EA is not None or isinstance(unknown.shape, Arc)
    )
