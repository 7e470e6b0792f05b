"""What one answer earns against one item of the record."""

from __future__ import annotations

from fractions import Fraction

from qgen.exam.record import IssuedItem
from qgen.marking.expressions import is_equivalent
from qgen.marking.judging import is_correct
from qgen.marking.reading import read_answer


def earned(item: IssuedItem, answer: str, tolerance: Fraction) -> Fraction:
    """Raises `InputError` if the answer cannot be read."""
    if not answer:
        right = False
    elif item.expression:
        right = is_equivalent(answer, item.expression, item.symbols, tolerance)
    else:
        amount = read_answer(answer, item.unit, item.over)
        right = is_correct(amount, item.value, Fraction(item.scale), tolerance)
    return item.marks if right else Fraction()
