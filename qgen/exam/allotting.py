"""The marks and the rule of each item, once any marks for a sketch are set apart."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from qgen.errors import Located
from qgen.exam.record import IssuedItem, IssuedVariant
from qgen.marking.labels import SKETCH as SKETCH
from qgen.marking.labels import part_of, sketch_of
from qgen.marking.rules import Marking, PartRules, Rule
from qgen.questions.marks import beside_a_sketch

SKETCH_WORDS = "The drawing itself"


class Allotment(NamedTuple):
    label: str
    item: IssuedItem | None
    """None for a sketch."""
    marks: Fraction
    rule: Rule


class Allotter:
    def __init__(self, marking: Marking) -> None:
        self._marking = marking
        self._rules: dict[tuple[str, str], Rule] = {}

    def of(self, variant: IssuedVariant) -> Iterator[Allotment]:
        for place, items in enumerate(variant.parts):
            own, part = variant.rules.get(place), part_of(items[0].label)
            whole, shares = self._rule(part, own), [item.marks for item in items]
            with Located(f"the sketch of {part}"):
                shares = beside_a_sketch(shares, whole.sketch)
            for item, marks in zip(items, shares, strict=True):
                yield Allotment(item.label, item, marks, self._rule(item.label, own))
            if whole.sketch:
                yield Allotment(sketch_of(part), None, whole.sketch, whole)

    def _rule(self, label: str, own: PartRules | None) -> Rule:
        name = label, own.model_dump_json() if own else ""
        if name not in self._rules:
            self._rules[name] = self._marking.rule(label, own)
        return self._rules[name]
