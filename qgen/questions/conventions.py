"""The units and signs in which a paper asks for answers."""

from __future__ import annotations

import math

from qgen.exact import units
from qgen.exact.number import ONE, Number
from qgen.exact.units import Dimension
from qgen.questions.design import Design
from qgen.structure.derived import Askable, Degree, Flexibility, Stress, SumTerm, SystemForce
from qgen.structure.geometry import Arc
from qgen.structure.kinds import GRID, PLANE
from qgen.structure.model import Member
from qgen.structure.quantities import MemberQuantity, NodeQuantity, Quantity

Senses = tuple[str, str]
"""What a positive and a negative value mean."""

WAYS = {
    PLANE: (
        ("to the right", "to the left"),
        ("upwards", "downwards"),
        ("anticlockwise", "clockwise"),
    ),
    GRID: (
        ("upwards", "downwards"),
        ("right-handed about x", "left-handed about x"),
        ("right-handed about y", "left-handed about y"),
    ),
}
"""Along each freedom of a node."""
DOWNWARDS = ("dy", "dz")
"""Papers measure deflection downwards, as engineers do. Every other sign is the engine's."""

_SENSES: dict[str, Senses] = {
    name: ways[::-1] if name in DOWNWARDS else ways
    for kind, each in WAYS.items()
    for names in (kind.reactions, kind.movements)
    for name, ways in zip(names, each, strict=True)
} | {
    "N": ("tension", "compression"),
    "V": ("clockwise shear", "anticlockwise shear"),
    "T": ("right-hand vector out of the cut", "right-hand vector into the cut"),
}
_UNITS = {
    units.LENGTH: "mm",
    units.ANGLE: "mrad",
    units.STRESS: "N/mm^2",
    units.AREA: "mm^2",
    units.SECOND_MOMENT: "mm^4",
    Dimension(force=-1, length=1): "mm/kN",
    Dimension(force=-1): "mm/kNm",
    Dimension(force=-1, angle=1): "mrad/kN",
    Dimension(force=-1, length=-1, angle=1): "mrad/kNm",
}


def unit_system_unit(dimension: Dimension) -> str:
    """For a force or moment that a unit force or couple causes."""
    return {units.LENGTH: "kN m/kN", Dimension(length=-1): "kN/kNm"}.get(dimension, str(dimension))


def usual_unit(dimension: Dimension) -> str:
    """The unit that an engineer would write."""
    return _UNITS.get(dimension, str(dimension))


def paper_sign(asked: Askable | Design) -> Number:
    if isinstance(asked, SumTerm):
        return paper_sign(asked.total)
    if isinstance(asked, SystemForce) and not isinstance(asked.system, int):
        return paper_sign(asked.system)  # the unit load acts the way that its movement is measured
    downwards = isinstance(asked, NodeQuantity | MemberQuantity) and asked.kind in DOWNWARDS
    return -ONE if downwards else ONE


def senses(quantity: Quantity) -> Senses:
    if isinstance(quantity, MemberQuantity):
        if quantity.kind == "V" and quantity.member.in_grid:
            first, second = quantity.member.ends
            return (
                f"the {first} side lifting the {second} side",
                f"the {second} side lifting the {first} side",
            )
        if quantity.kind not in _SENSES:
            return bending_senses(quantity.member)
    return _SENSES[quantity.kind]


def senses_asked(asked: Askable | Design) -> Senses | None:
    """None where the question itself says what the sign means."""
    match asked:
        case SystemForce():
            return senses(asked.force)
        case Stress(bending=False):
            return _SENSES["N"]
        case Flexibility():
            return "sense of the redundant", "against the redundant"
        case SumTerm():
            return senses_asked(asked.total)
        case Stress() | Degree() | Design():
            return None
    return senses(asked)


def bending_senses(member: Member) -> Senses:
    if member.in_grid:
        return "sagging", "hogging"
    if isinstance(member.shape, Arc):
        words, forwards = (
            ("tension inside the curve", "tension outside the curve"),
            -member.shape.turn,
        )
    else:
        x, y = map(float, member.shape.chord)
        if abs(x) >= abs(y):
            words, forwards = ("sagging", "hogging"), int(math.copysign(1, x))
        else:
            words, forwards = (
                ("tension on the right", "tension on the left"),
                int(math.copysign(1, y)),
            )
    return words if forwards > 0 else (words[1], words[0])
