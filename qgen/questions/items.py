"""The numbers that a student gives, in the units and conventions of the paper."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from string import ascii_lowercase

from qgen.errors import InputError
from qgen.exact.number import ONE, Number
from qgen.exact.parsing import parse_unit
from qgen.questions.survey import Asked
from qgen.questions.template import PartTable
from qgen.questions.variant import Variant
from qgen.structure.geometry import Arc
from qgen.structure.model import Member
from qgen.structure.quantities import FAMILIES, REACTIONS, Family, MemberQuantity, Quantity

_PAPER_UNITS: dict[Family, str] = {
    "force": "kN",
    "moment": "kN m",
    "translation": "mm",
    "rotation": "mrad",
}
WAYS = (("to the right", "to the left"), ("upwards", "downwards"), ("anticlockwise", "clockwise"))
"""What positive and negative mean along x, y and rotation."""
_SENSES = {
    **dict(zip(REACTIONS, WAYS, strict=True)),
    "dx": WAYS[0],
    "dy": WAYS[1][::-1],
    "rot": WAYS[2],
    "N": ("tension", "compression"),
    "V": ("clockwise shear", "anticlockwise shear"),
}
_MARK_STEPS = (Fraction(1, 2), Fraction(1, 4), Fraction(1, 10), Fraction(1, 100))


@dataclass(frozen=True, eq=False)
class Item:
    label: str
    quantity: Quantity
    value: Number
    """What a correct student writes."""
    marks: Fraction

    @property
    def unit(self) -> str:
        return paper_unit(self.quantity)

    @property
    def convention(self) -> str:
        return f"{senses(self.quantity)[0]} positive"


@dataclass(frozen=True, eq=False)
class Part:
    letter: str
    table: PartTable
    items: tuple[Item, ...]


def parts_of(variant: Variant, asked: Asked, question: int) -> list[Part]:
    parts = []
    for letter, table, texts in zip(
        ascii_lowercase, variant.template.file.parts, asked, strict=False
    ):
        items = []
        shares = _shared(table.marks, len(texts))
        for number, (text, marks) in enumerate(zip(texts, shares, strict=True), 1):
            label = f"{question}{letter}" + (f".{number}" if len(texts) > 1 else "")
            quantity = variant.quantity(text)
            items.append(Item(label, quantity, variant.value(text) * to_paper(quantity), marks))
        parts.append(Part(letter, table, tuple(items)))
    return parts


def paper_unit(quantity: Quantity) -> str:
    return _PAPER_UNITS[FAMILIES[quantity.kind]]


def paper_sign(quantity: Quantity) -> Number:
    """Papers measure deflection downwards, as engineers do. Every other sign is the engine's."""
    return -ONE if quantity.kind == "dy" else ONE


def to_paper(quantity: Quantity) -> Number:
    """The factor from the engine's value to the paper's."""
    return paper_sign(quantity) / parse_unit(paper_unit(quantity)).size


def senses(quantity: Quantity) -> tuple[str, str]:
    """What a positive and a negative value mean on the paper."""
    if isinstance(quantity, MemberQuantity) and quantity.kind not in _SENSES:
        return bending_senses(quantity.member)
    return _SENSES[quantity.kind]


def bending_senses(member: Member) -> tuple[str, str]:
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


def _shared(marks: Fraction, count: int) -> list[Fraction]:
    """Shares that add up exactly, as even as round numbers allow, the larger first."""
    for step in _MARK_STEPS:
        each, extra = divmod(marks / step, count)
        if extra.denominator == 1 and (each >= 2 or (each and (not extra or step < 0.1))):
            return [step * (each + (place < extra)) for place in range(count)]
    raise InputError(f"{float(marks):g} marks cannot be shared among {count} answers. Give more.")
