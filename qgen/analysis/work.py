"""The work of a virtual force system on real deformations, kept term by term."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from qgen.analysis.curves import Curve
from qgen.analysis.diagrams import Piece, overlaid
from qgen.analysis.statics import ForceSystem
from qgen.errors import InputError
from qgen.exact.number import ONE, Number, dot, total
from qgen.structure.model import (
    Imposed,
    Kink,
    LackOfFit,
    Member,
    Restraint,
    SupportMovement,
    Temperature,
)


class IntegralTerm(NamedTuple):
    """∫ Mm ds / EI, or the like for N, V or T, over one piece of a beam."""

    action: str
    member: Member
    real: Piece
    virtual: Curve
    integral: Number
    stiffness: Number
    value: Number


class BarTerm(NamedTuple):
    """NnL/EA."""

    member: Member
    real: Number
    virtual: Number
    value: Number


class SpringTerm(NamedTuple):
    """Rr/k."""

    restraint: Restraint
    real: Number
    virtual: Number
    value: Number


class ImposedTerm(NamedTuple):
    """A virtual force times a deformation that no force caused."""

    effect: Literal["misfit", "kink", "expansion", "curvature", "movement"]
    load: Imposed
    virtual: Number
    deformation: Number
    value: Number
    restraint: Restraint | None = None
    """The one that moves."""


Term = IntegralTerm | BarTerm | SpringTerm | ImposedTerm


@dataclass(frozen=True, slots=True)
class Work:
    """The terms that are not zero by inspection, and their sum."""

    terms: tuple[Term, ...]
    total: Number

    @staticmethod
    def of(*groups: Iterable[Term]) -> Work:
        terms = tuple(term for group in groups for term in group)
        return Work(terms, total(term.value for term in terms))


def elastic_terms(virtual: ForceSystem, real: ForceSystem) -> Iterator[Term]:
    structure = real.statics.structure
    for member in structure.members.values():
        if member.EI is not None:
            for action, stiffness in (("M", member.EI), ("N", member.EA), ("V", member.GAv)):
                if stiffness is not None:
                    yield from _integrals(action, member, stiffness, virtual, real)
            if structure.is_grid:
                yield from _torsion(member, virtual, real)
        elif member.EA is not None and virtual[member] and real[member]:
            N, n = real.tension(member), virtual.tension(member)
            yield BarTerm(member, N, n, N * n * member.length / member.EA)
    for restraint in structure.restraints:
        if restraint.stiffness is not None and (r := virtual[restraint]) and (R := real[restraint]):
            yield SpringTerm(restraint, R, r, R * r / restraint.stiffness)


def rigid_terms(virtual: ForceSystem, real: ForceSystem) -> Iterator[Term]:
    """∫ Nn ds over the axially rigid beams: their work times the EA that they share."""
    for beam in real.statics.structure.beams:
        if beam.EA is None:
            yield from _integrals("N", beam, ONE, virtual, real)


def imposed_terms(virtual: ForceSystem) -> Iterator[Term]:
    for load in virtual.statics.structure.loads:
        if isinstance(load, Imposed):
            yield from (term for term in imposed_by(load, virtual) if term.value)


def _integrals(
    action: str, member: Member, stiffness: Number, virtual: ForceSystem, real: ForceSystem
) -> Iterator[IntegralTerm]:
    if not virtual.carries(action, member):
        return
    path = real.statics.paths[member]
    diagrams = real.diagram(action, member), virtual.diagram(action, member)
    for piece, curve in overlaid(*diagrams, real.statics.structure.positive):
        if piece.curve and curve:
            area = piece.curve.product_integral(curve, piece.start, piece.end) * path.scale
            yield IntegralTerm(action, member, piece, curve, area, stiffness, area / stiffness)


def _torsion(member: Member, virtual: ForceSystem, real: ForceSystem) -> list[IntegralTerm]:
    terms = list(_integrals("T", member, member.GJ or ONE, virtual, real))
    if terms and member.GJ is None:
        raise InputError(f"members.{member.name}: it twists, so it needs GJ.")
    return terms


def imposed_by(load: Imposed, virtual: ForceSystem) -> Iterator[ImposedTerm]:
    """The work on one imposed strain, which need not be among the structure's own."""
    match load:
        case SupportMovement(node, movement):
            for restraint in virtual.statics.structure.supports[node].restraints:
                # The reaction works on the outside, so it changes sign on joining these terms.
                r, shift = virtual[restraint], dot(restraint.direction, movement)
                yield ImposedTerm("movement", load, r, shift, -r * shift, restraint)
        case LackOfFit(member, excess):
            n = _mean("N", member, virtual)
            yield ImposedTerm("misfit", load, n, excess, n * excess)
        case Kink(member, at, angle):
            m = virtual.moment_behind(member, at)
            yield ImposedTerm("kink", load, m, angle, m * angle)
        case Temperature(member, top, bottom) if member.expansion is not None:
            if not virtual.statics.structure.is_grid:
                n = _mean("N", member, virtual)
                stretch = member.expansion * (top + bottom) / 2 * member.length
                yield ImposedTerm("expansion", load, n, stretch, n * stretch)
            if member.depth is not None and top != bottom:
                m = _mean("M", member, virtual)
                bend = member.expansion * (bottom - top) / member.depth * member.length
                yield ImposedTerm("curvature", load, m, bend, m * bend)


def _mean(action: str, member: Member, virtual: ForceSystem) -> Number:
    if member.type != "beam":
        return virtual.tension(member)
    pieces = virtual.diagram(action, member)
    return total(curve.integral(start, end) for start, end, curve in pieces) / pieces[-1].end.t
