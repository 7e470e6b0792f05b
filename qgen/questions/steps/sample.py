"""Judging a box by how it behaves over a few variants of a layout."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import combinations

from qgen.errors import InputError
from qgen.exact.export import to_sympy
from qgen.exact.roots import depends_on
from qgen.marking.judging import DEFAULT_TOLERANCE
from qgen.questions.attempts import NoVariantError, acceptable_draws
from qgen.questions.items import Item, Place, item_at
from qgen.questions.rounding import figures_needed
from qgen.questions.scales import share_of_greatest
from qgen.questions.survey import survey
from qgen.questions.symbols import data_of
from qgen.questions.template import Template
from qgen.questions.variant import Variant

_SAMPLE_SIZE = 20
_LEAST_SHARE = 0.03
"""Of the greatest value of its kind, or of all the terms of its sum."""
_MOST_REJECTED = 0.15
"""The share of the variants that one box may make unfair."""
_LONGEST_FORMULA = 60


class Sample:
    """The same few variants every time. A box is known by its part's place and its quantity."""

    def __init__(self, layout: Template) -> None:
        self.survey = survey(layout)
        self.variants = _usable_draws(layout) or [self.survey.example]
        self._items: dict[Place, list[Item]] = {}
        self._askable: dict[Place, bool] = {}

    def items(self, place: Place) -> list[Item]:
        if place not in self._items:
            self._items[place] = [item_at(variant, place) for variant in self.variants]
        return self._items[place]

    def can_be_asked(self, place: Place) -> bool:
        """Whether it means something in every variant, and is fair and worth asking in most."""
        if place not in self._askable:
            self._askable[place] = self._can_be_asked(place)
        return self._askable[place]

    def _can_be_asked(self, place: Place) -> bool:
        try:
            items = self.items(place)
            if len({(item.unit, item.over, bool(item.symbols)) for item in items}) > 1:
                return False
            if not all(_is_known_beforehand(variant, place) for variant in self.variants):
                return False
            pairs = zip(self.variants, items, strict=True)
            unfair = sum(bool(flaw(x, place, item, self.survey.figures)) for x, item in pairs)
        except InputError:
            return False
        is_unit_value = self._is_mostly(place, [{1.0}] * len(items))
        return unfair <= _MOST_REJECTED * len(items) and not is_unit_value

    def copied(self, place: Place) -> float:
        """The chance that one student's answer is right for another."""
        pairs = list(combinations(self.items(place), 2))
        return sum(_would_pass(*pair) for pair in pairs) / len(pairs) if pairs else 0.0

    def repeats(self, place: Place, other: Place) -> bool:
        """Whether the two have one size in too many variants for those to be drawn again."""
        same = sum(map(is_same_size, self.items(place), self.items(other)))
        return same > _MOST_REJECTED * len(self.variants)

    def is_given(self, place: Place) -> bool:
        """Whether it can mostly be read from the paper, as a length or a load can."""
        return self._is_mostly(place, self._data)

    def _is_mostly(self, place: Place, values: Sequence[set[float]]) -> bool:
        """Whether, in most variants, it has the size of one of that variant's `values`."""
        found = 0
        for item, own in zip(self.items(place), values, strict=True):
            found += any(math.isclose(size, value) for size in _sizes(item) for value in own)
        return 2 * found > len(self.variants)

    @cached_property
    def _data(self) -> list[set[float]]:
        return [_sizes_given(variant) for variant in self.variants]


def flaw(variant: Variant, place: Place, item: Item, figures: int) -> str | None:
    """Why a box is unfair in this variant, worded to follow a count of draws."""
    if item.symbols:
        too_long = len(str(to_sympy(item.value))) > _LONGEST_FORMULA
        return f"make {place[1]} too long to write" if too_long else None
    with item.case.in_numbers():
        if share_of_greatest(item.case, item.asked) < _LEAST_SHARE:
            return f"make {place[1]} nearly zero"
    earlier = enumerate(variant.steps[: place[0]])
    designs = [(number, step.design.name) for number, step in earlier if step.design]
    items = {each: item_at(variant, each) for each in designs} | {place: item}
    if figures_needed(variant, items)[place] > figures:
        return f"give {place[1]} as too small a difference of large terms"
    return None


def is_same_size(first: Item, second: Item) -> bool:
    """In base units, or as they are written."""
    return any(map(math.isclose, _sizes(first), _sizes(second)))


def _usable_draws(layout: Template) -> list[Variant]:
    def objection(variant: Variant) -> str | None:
        if any(step.case.solution.slack for step in variant.steps):
            return "leave a cable slack"
        return variant.broken_requirement(solving=True)

    found: list[Variant] = []
    draws = acceptable_draws(layout, "steps", objection)
    with suppress(NoVariantError):
        while len(found) < _SAMPLE_SIZE:
            found.append(next(draws))
    return found


def _is_known_beforehand(variant: Variant, place: Place) -> bool:
    """In a design part, whether the working reaches it as a value free of the unknown."""
    design = variant.steps[place[0]].design
    if design is None:
        return True
    with design.near_root():
        trial, result = (case.solution.redundants for case in (design.trial, design.result))
        if [each.text for each in trial] != [each.text for each in result]:
            return False
        return not depends_on(design.trial.value(place[1]), design.name)


def _sizes(item: Item) -> Sequence[float]:
    with item.case.in_numbers():
        return abs(float(item.base_value)), abs(float(item.value))


def _sizes_given(variant: Variant) -> set[float]:
    sizes = set[float]()
    for case in dict.fromkeys(step.case for step in variant.steps):
        with case.in_numbers():
            lengths = (member.length for member in case.structure.members.values())
            sizes |= {abs(float(value)) for value in (*data_of(case.structure), *lengths)}
    return sizes


def _would_pass(first: Item, second: Item) -> bool:
    if first.symbols or second.symbols:
        return not first.value - second.value
    return math.isclose(float(first.value), float(second.value), rel_tol=float(DEFAULT_TOLERANCE))
