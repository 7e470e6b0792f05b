"""Whether a number is near enough to the key. Every comparison is exact."""

from __future__ import annotations

from decimal import ROUND_HALF_UP, Context
from fractions import Fraction

DEFAULT_TOLERANCE = Fraction(1, 100)
_ZERO_SHARE = Fraction(1, 100)
_AS_PRINTED = Context(prec=3, rounding=ROUND_HALF_UP)


def allowance(key: Fraction, scale: Fraction, tolerance: Fraction) -> Fraction:
    """`scale` is the greatest value of the key's kind in the question, for judging a key of 0."""
    return tolerance * (abs(key) or _ZERO_SHARE * scale)


def is_correct(given: Fraction, key: Fraction, scale: Fraction, tolerance: Fraction) -> bool:
    if abs(given - key) <= allowance(key, scale, tolerance):
        return True
    return given == Fraction(_AS_PRINTED.divide(key.numerator, key.denominator))
