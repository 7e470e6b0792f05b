"""What a student earns by copying another's answers."""

from __future__ import annotations

from collections.abc import Sequence

from qgen.exam.earning import earned
from qgen.exam.record import IssuedItem, IssuedVariant
from qgen.marking.judging import DEFAULT_TOLERANCE

MOST_COPIED = 0.1
_NEIGHBOURS = 20


def copied_share(variants: Sequence[IssuedVariant], neighbours: int = _NEIGHBOURS) -> float:
    """The share of the marks that copying earns, on average over pairs near in the list."""
    keys = [{item.label: (item, float(item.value)) for item in each.items} for each in variants]
    gained = offered = 0.0
    for offset in range(1, min(len(keys), neighbours + 1)):
        for own, other in zip(keys, keys[offset:] + keys[:offset], strict=True):
            for label, (item, value) in own.items():
                offered += float(item.marks)
                if label in other and _passes(*other[label], item, value):
                    gained += float(item.marks)
    return gained / offered if offered else 0.0


def _passes(copied: IssuedItem, copied_value: float, item: IssuedItem, value: float) -> bool:
    if not (copied.expression or item.expression):
        return abs(copied_value - value) <= float(DEFAULT_TOLERANCE) * abs(value)
    comparable = copied.expression and copied.symbols == item.symbols
    return bool(comparable and earned(item, copied.expression, DEFAULT_TOLERANCE))
