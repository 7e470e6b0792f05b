"""The sum of the sizes of a key's terms, of which the tolerance is taken where terms cancel."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from operator import mul

from qgen.reading.arithmetic import Columns, values_of
from qgen.reading.formulas import Formula, Step, is_symbolic

_Factor = tuple[float, ...]
"""The size at every point of a symbol, a divisor or a root."""
_Terms = dict[tuple[_Factor, ...], float]
"""Like terms are gathered, so that 3πP - 8P is as strict as 1.42P."""

_MOST_TERMS = 500


def term_sizes(formula: Formula, columns: Columns, count: int) -> Sequence[float]:
    return _total(_terms(formula, columns, count), count)


def _total(terms: _Terms, count: int) -> list[float]:
    total = [0.0] * count
    for factors, coefficient in terms.items():
        sizes = [abs(coefficient)] * count
        for factor in factors:
            sizes = list(map(mul, sizes, factor))
        total = [so_far + size for so_far, size in zip(total, sizes, strict=True)]
    return total


def _terms(formula: Formula, columns: Columns, count: int) -> _Terms:
    if not is_symbolic(formula):
        return {(): values_of(formula, columns, 1)[0]}
    match formula:
        case Step("+" | "-" as sign, (left, right)):
            terms = _terms(left, columns, count)
            for factors, value in _terms(right, columns, count).items():
                terms[factors] = terms.get(factors, 0) + (value if sign == "+" else -value)
            return terms
        case Step("*" | "/" as sign, (left, right)):
            second = (_terms if sign == "*" else _reciprocal)(right, columns, count)
            first = _terms(left, columns, count)
            if len(first) * len(second) <= _MOST_TERMS:
                return _product(first, second)
        case Step("^", (base, Fraction() as power)) if power.denominator == 1 and power > 0:
            first = _terms(base, columns, count)
            if len(first) ** power.numerator <= _MOST_TERMS:
                return reduce(_product, [first] * power.numerator)
    return {(tuple(map(abs, values_of(formula, columns, count))),): 1.0}


def _reciprocal(divisor: Formula, columns: Columns, count: int) -> _Terms:
    """Where a divisor's own terms cancel, their rounding counts for that much more."""
    if not is_symbolic(divisor):
        return {(): 1 / (values_of(divisor, columns, 1)[0] or math.nan)}
    terms = _terms(divisor, columns, count)
    if len(terms) == 1:
        ((factors, coefficient),) = terms.items()
        turned = (tuple(1 / (size or math.nan) for size in factor) for factor in factors)
        return {tuple(sorted(turned)): 1 / (coefficient or math.nan)}
    pairs = zip(_total(terms, count), values_of(divisor, columns, count), strict=True)
    return {(tuple(size / (value * value or math.nan) for size, value in pairs),): 1.0}


def _product(first: _Terms, second: _Terms) -> _Terms:
    terms: _Terms = defaultdict(float)
    for mine, a in first.items():
        for theirs, b in second.items():
            terms[tuple(sorted(mine + theirs))] += a * b
    return terms
