"""Whether a number is near enough to the key. Every comparison is exact."""

from __future__ import annotations

import math
from decimal import ROUND_HALF_UP, Context
from fractions import Fraction
from functools import cache

DEFAULT_TOLERANCE = Fraction(1, 100)
ANSWER_FIGURES = 3
_ZERO_SHARE = Fraction(1, 100)


def allowance(key: Fraction, scale: float, tolerance: Fraction) -> Fraction:
    """`scale` is the greatest value of the key's kind in the question, for judging a key of 0."""
    return tolerance * (abs(key) or _ZERO_SHARE * Fraction(scale))


def is_correct(
    given: Fraction,
    key: Fraction,
    scale: float,
    tolerance: Fraction,
    figures: int = ANSWER_FIGURES,
) -> bool:
    """The key to three figures always is, and so is the key to the `figures` asked for."""
    if not key:
        return abs(given) <= allowance(key, scale, tolerance)
    # Over their common denominator, because whole numbers are far quicker than fractions.
    size = abs(key.numerator) * given.denominator
    miss = abs(given.numerator * key.denominator - key.numerator * given.denominator)
    if miss * tolerance.denominator <= size * tolerance.numerator:
        return True
    near = miss * 2 * 10 ** (min(figures, ANSWER_FIGURES) - 1) <= size
    return near and any(given == rounded(key, each) for each in {figures, ANSWER_FIGURES})


def rounded(value: Fraction, figures: int) -> Fraction:
    return Fraction(Context(figures, ROUND_HALF_UP).divide(value.numerator, value.denominator))


def as_float(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def marks_for(out_of: Fraction, share: Fraction) -> Fraction:
    """To two decimals, with a half going to the student."""
    return _hundredths(out_of.numerator * share.numerator, out_of.denominator * share.denominator)


@cache
def _hundredths(numerator: int, denominator: int) -> Fraction:
    """By whole numbers, since a fraction is slow to look up and a class needs the same few."""
    return Fraction((200 * numerator + denominator) // (2 * denominator), 100)
