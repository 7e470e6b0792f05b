"""What a student earns by copying another's answers."""

from __future__ import annotations

from collections.abc import Sequence

from qgen.exam.record import IssuedItem, IssuedVariant
from qgen.marking.expressions import is_equivalent
from qgen.marking.judging import DEFAULT_TOLERANCE

MOST_COPIED = 0.1
_NEIGHBOURS = 20
_TOLERANCE = float(DEFAULT_TOLERANCE)


def copied_share(variants: Sequence[IssuedVariant], neighbours: int = _NEIGHBOURS) -> float:
    """The share of the marks that copying earns, on average over pairs near in the list."""
    keys = [{item.label: (item, float(item.value)) for item in each.items} for each in variants]
    gained = offered = 0.0
    # One student at a time, so that the expressions being compared stay in the marker's cache.
    for place, own in enumerate(keys):
        others = [keys[place - n] for n in range(1, min(len(keys), neighbours + 1))]
        for label, (item, value) in own.items():
            copies = sum(label in each and _passes(*each[label], item, value) for each in others)
            gained += copies * float(item.marks)
            offered += len(others) * float(item.marks)
    return gained / offered if offered else 0.0


def _passes(copied: IssuedItem, copied_value: float, item: IssuedItem, value: float) -> bool:
    if not (copied.expression or item.expression):
        return abs(copied_value - value) <= _TOLERANCE * abs(value)
    comparable = copied.expression and copied.symbols == item.symbols
    return bool(comparable) and is_equivalent(
        copied.expression, item.expression, item.symbols, DEFAULT_TOLERANCE
    )
