"""The answers that a student gives, in the units and conventions of the paper."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from string import ascii_lowercase
from typing import NamedTuple

from qgen.analysis.derived import dimension_of
from qgen.exact import units
from qgen.exact.number import Number, is_symbolic, symbol
from qgen.exact.parsing import parse_unit
from qgen.exact.roots import variables
from qgen.exact.units import Dimension
from qgen.questions.case import Case
from qgen.questions.conventions import (
    Senses,
    paper_sign,
    senses,
    senses_asked,
    unit_system_unit,
    usual_unit,
)
from qgen.questions.design import Design
from qgen.questions.marks import shared_marks
from qgen.questions.schema import PartTable
from qgen.questions.variant import Step, Variant
from qgen.structure.derived import Askable, SystemForce
from qgen.structure.quantities import NodeQuantity

Asked = Sequence[Sequence[str]]
"""The quantities of each part."""
Place = tuple[int, str]
"""A part's place in the question, and a quantity that it asks."""

_SHORT = 0.25
"""A designed length under this many metres is asked in millimetres."""


class Request(NamedTuple):
    """What an item asks and is worth, in every variant of a layout."""

    text: str
    marks: Fraction
    is_step: bool = False


@dataclass(frozen=True, eq=False)
class Item:
    """One number or expression that a student gives."""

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
    is_step: bool = False
    """Whether it is a box for the working, which the template does not ask."""
    in_mechanism: bool = False
    """Whether it is asked as a movement in the mechanism of virtual displacements."""

    @cached_property
    def value(self) -> Number:
        """What a correct student writes."""
        return self.base_value * self.factor

    @property
    def symbols(self) -> list[str]:
        """Those that the answer may use, if it is an expression."""
        return self.case.symbols_for(self.value) if is_symbolic(self.value) else []

    @property
    def moved_node(self) -> str:
        """Of an item `in_mechanism`."""
        assert isinstance(self.asked, SystemForce) and isinstance(self.asked.system, NodeQuantity)
        return self.asked.system.node

    @property
    def convention(self) -> str:
        return f"{self.senses[0]} positive" if self.senses else ""


@dataclass(frozen=True, eq=False)
class Part:
    """One lettered part of a question, with its items in the order of the working."""

    letter: str
    step: Step
    items: tuple[Item, ...]

    @property
    def table(self) -> PartTable:
        return self.step.table

    @property
    def answers(self) -> list[Item]:
        """The items that its words ask for, without the boxes for the working."""
        return [item for item in self.items if not item.is_step]

    @property
    def text(self) -> str | None:
        """The author's words, unless they ask for something that the part no longer does."""
        asked = {item.asked.text for item in self.items}
        return self.table.text if asked.issuperset(self.table.ask) else None


def parts_of(variant: Variant, asked: Asked, question: int) -> list[Part]:
    """With each part's marks shared evenly."""
    requests = [
        [*map(Request, texts, shared_marks(step.table.marks, len(texts)))]
        for step, texts in zip(variant.steps, asked, strict=False)
    ]
    return parts_requested(variant, requests, question)


def parts_requested(
    variant: Variant, requests: Sequence[Sequence[Request]], question: int
) -> list[Part]:
    parts = []
    for place, (letter, own) in enumerate(zip(ascii_lowercase, requests, strict=False)):
        items = []
        for number, request in enumerate(own, 1):
            label = f"{question}{letter}" + (f".{number}" if len(own) > 1 else "")
            item = item_at(variant, (place, request.text))
            items.append(replace(item, label=label, marks=request.marks, is_step=request.is_step))
        parts.append(Part(letter, variant.steps[place], tuple(items)))
    return parts


def items_by_place(variant: Variant, asked: Asked) -> dict[Place, Item]:
    places = ((place, text) for place, texts in enumerate(asked) for text in texts)
    return {place: item_at(variant, place) for place in places}


def item_at(variant: Variant, place: Place) -> Item:
    return item_in(variant.steps[place[0]], place[1])


def item_in(step: Step, text: str) -> Item:
    """Of the part's design, if `text` names it, or else of a quantity."""
    if step.design and text == step.design.name:
        return item_of(step.case, step.design)
    asked = step.case.asked(text)
    item = item_of(step.case, asked)
    if step.table.method and isinstance(asked, SystemForce):
        return _movement_in_mechanism(item, asked)
    return item


def _movement_in_mechanism(item: Item, asked: SystemForce) -> Item:
    """A force under a unit load is the movement of that load in the force's mechanism.

    A reaction works with the loads, not against them, so its mechanism moves the other way.
    """
    assert not isinstance(asked.system, int)
    along, against = senses(asked.system)
    ways = (against, along) if isinstance(asked.force, NodeQuantity) else (along, against)
    unit = "m" if item.unit == "kN m/kN" else item.unit
    return replace(item, senses=ways, unit=unit, in_mechanism=True)


def item_of(case: Case, asked: Askable | Design) -> Item:
    return item_with_value(case, asked, value_asked(case, asked))


def item_with_value(case: Case, asked: Askable | Design, value: Number) -> Item:
    dimension, sign = dimension_asked(case, asked), paper_sign(asked)
    with case.in_numbers():
        ways = senses_asked(asked)
    if not is_symbolic(value):
        unit = _unit(asked, dimension, value)
        return Item(case, asked, value, sign / parse_unit(unit).size, unit, ways)
    names = {atom.name for atom in variables(value)}
    if dimension is not None and case.symbols == [*names] and len(names) == 1:
        (name,) = names
        stiffness = case.dimensions[name]
        if stiffness is not None and stiffness.force and not is_symbolic(value * symbol(name)):
            unit = str(dimension._replace(angle=0).times(stiffness))
            return Item(case, asked, value, sign * symbol(name), unit, ways, over=name)
    return Item(case, asked, value, sign, "", ways)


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
