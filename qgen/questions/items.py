"""The answers that a student gives, in the units and conventions of the paper."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from string import ascii_lowercase

from qgen.analysis.derived import dimension_of
from qgen.errors import InputError
from qgen.exact import units
from qgen.exact.number import Number, is_symbolic, symbol
from qgen.exact.parsing import parse_unit
from qgen.exact.roots import variables
from qgen.exact.units import Dimension
from qgen.questions.case import Case
from qgen.questions.conventions import (
    Senses,
    paper_sign,
    senses_asked,
    unit_system_unit,
    usual_unit,
)
from qgen.questions.design import Design
from qgen.questions.schema import PartTable
from qgen.questions.variant import Step, Variant
from qgen.structure.derived import Askable, SystemForce

Asked = Sequence[Sequence[str]]
"""The quantities of each part."""
Place = tuple[int, str]
"""A part's place in the question, and a quantity that it asks."""

_MARK_STEPS = (Fraction(1, 2), Fraction(1, 4), Fraction(1, 10), Fraction(1, 100))
_SHORT = 0.25
"""A designed length under this many metres is asked in millimetres."""


@dataclass(frozen=True, eq=False)
class Item:
    case: Case
    asked: Askable | Design
    base_value: Number
    """In the engine's units and signs."""
    factor: Number
    """From that to the paper's."""
    unit: str
    senses: Senses | None
    over: str = ""
    """The stiffness, if the answer is asked as a multiple of its reciprocal."""
    label: str = ""
    marks: Fraction = Fraction()

    @cached_property
    def value(self) -> Number:
        """What a correct student writes."""
        return self.base_value * self.factor

    @property
    def symbols(self) -> list[str]:
        """Those that the answer may use, if it is an expression."""
        return self.case.symbols if is_symbolic(self.value) else []

    @property
    def convention(self) -> str:
        return f"{self.senses[0]} positive" if self.senses else ""


@dataclass(frozen=True, eq=False)
class Part:
    letter: str
    step: Step
    items: tuple[Item, ...]

    @property
    def table(self) -> PartTable:
        return self.step.table


def parts_of(variant: Variant, asked: Asked, question: int) -> list[Part]:
    parts = []
    for letter, step, texts in zip(ascii_lowercase, variant.steps, asked, strict=False):
        items = []
        shares = shared_marks(step.table.marks, len(texts))
        for number, (text, marks) in enumerate(zip(texts, shares, strict=True), 1):
            label = f"{question}{letter}" + (f".{number}" if len(texts) > 1 else "")
            item = item_of(step.case, step.design or step.case.asked(text))
            items.append(replace(item, label=label, marks=marks))
        parts.append(Part(letter, step, tuple(items)))
    return parts


def items_by_place(variant: Variant, asked: Asked) -> dict[Place, Item]:
    return {
        (place, text): item_of(step.case, step.design or step.case.asked(text))
        for place, (step, texts) in enumerate(zip(variant.steps, asked, strict=True))
        for text in texts
    }


def item_of(case: Case, asked: Askable | Design) -> Item:
    return item_with_value(case, asked, value_asked(case, asked))


def item_with_value(case: Case, asked: Askable | Design, value: Number) -> Item:
    dimension, sign = dimension_asked(case, asked), paper_sign(asked)
    with case.in_numbers():
        senses = senses_asked(asked)
    if not is_symbolic(value):
        unit = _unit(asked, dimension, value)
        return Item(case, asked, value, sign / parse_unit(unit).size, unit, senses)
    names = {atom.name for atom in variables(value)}
    if dimension is not None and case.symbols == [*names] and len(names) == 1:
        (name,) = names
        stiffness = case.dimensions[name]
        if stiffness is not None and stiffness.force and not is_symbolic(value * symbol(name)):
            unit = str(dimension._replace(angle=0).times(stiffness))
            return Item(case, asked, value, sign * symbol(name), unit, senses, over=name)
    return Item(case, asked, value, sign, "", senses)


def in_unit(item: Item, unit: str) -> Item:
    factor = item.factor * parse_unit(item.unit).size / parse_unit(unit).size
    return replace(item, factor=factor, unit=unit)


def value_asked(case: Case, asked: Askable | Design) -> Number:
    return asked.value if isinstance(asked, Design) else case.value_of(asked)


def dimension_asked(case: Case, asked: Askable | Design) -> Dimension | None:
    return asked.dimension if isinstance(asked, Design) else dimension_of(case.solution, asked)


def _unit(asked: Askable | Design, dimension: Dimension | None, value: Number) -> str:
    if isinstance(asked, Design):
        table = asked.given.file.parameters.get(asked.name)
        if table and table.unit:
            return table.unit
        if dimension == units.LENGTH and abs(float(value)) >= _SHORT:
            return "m"
    if dimension is None:
        return ""
    return (unit_system_unit if isinstance(asked, SystemForce) else usual_unit)(dimension)


def shared_marks(marks: Fraction, count: int) -> list[Fraction]:
    """Shares that add up exactly, as even as round numbers allow, the larger first."""
    for step in _MARK_STEPS:
        each, extra = divmod(marks / step, count)
        if extra.denominator == 1 and (each >= 2 or (each and (not extra or step < 0.1))):
            return [step * (each + (place < extra)) for place in range(count)]
    raise InputError(f"{float(marks):g} marks cannot be shared among {count} answers. Give more.")
