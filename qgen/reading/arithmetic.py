"""The value of a formula, exactly at one point or in floats at many. The work is bounded."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from qgen.errors import InputError
from qgen.exact.parsing import MOST_DECADES
from qgen.reading.formulas import Formula, is_symbolic

Columns = Mapping[str, Sequence[float]]
"""Each symbol's value at every point."""

_MOST_BITS = 4000
_MOST_EXPONENT = 20
_SMALLEST, _GREATEST = Fraction(1, 10**MOST_DECADES), 10**MOST_DECADES
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "sqrt": math.sqrt,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "abs": abs,
}
_OUT_OF_RANGE = "the value is too large or too small to be an answer."


def value_of(formula: Formula, point: Mapping[str, Fraction] | None = None) -> Fraction | float:
    """A float only if a root, an angle or π comes into it."""
    if isinstance(formula, Fraction):
        return formula
    if isinstance(formula, str):
        return math.pi if formula == "pi" else (point or {})[formula]
    operands = [value_of(each, point) for each in formula.operands]
    try:
        value = _power(*operands) if formula.sign == "^" else _OPERATIONS[formula.sign](*operands)
    except ZeroDivisionError:
        raise InputError("this divides by zero.") from None
    except OverflowError:
        raise InputError(_OUT_OF_RANGE) from None
    except ValueError:
        raise InputError("this has no real value.") from None
    if not (math.isfinite(value) if isinstance(value, float) else _bits(value) <= _MOST_BITS):
        raise InputError(_OUT_OF_RANGE)
    return value


def constant_value(formula: Formula, point: Mapping[str, Fraction] | None = None) -> Fraction:
    """Surds that cancel, as in √8/√2, give the plain fraction that they stand for."""
    value = value_of(formula, point)
    exact = Fraction(repr(value)) if isinstance(value, float) else value
    if exact and not _SMALLEST <= abs(exact) <= _GREATEST:
        raise InputError(_OUT_OF_RANGE)
    if isinstance(value, Fraction):
        return value
    plain = exact.limit_denominator(10_000)
    return plain if math.isclose(plain, value, rel_tol=1e-15) else exact


def values_of(formula: Formula, columns: Columns, count: int) -> Sequence[float]:
    """At each of `count` points, with NaN where it has none."""
    if isinstance(formula, str):
        return [math.pi] * count if formula == "pi" else columns[formula]
    if isinstance(formula, Fraction):
        return [_or_nan(float, formula)] * count
    operands = [values_of(each, columns, count) for each in formula.operands]
    if formula.sign == "^" and count:
        base, exponent = formula.operands
        most = MOST_DECADES if base == 10 else _MOST_EXPONENT
        if is_symbolic(exponent) or not abs(operands[1][0]) <= most:
            raise InputError(f"a power must be a number between -{most} and {most}.")
    operation = _OPERATIONS[formula.sign]
    try:
        return list(map(operation, *operands))
    except (ArithmeticError, ValueError):
        return [_or_nan(operation, *each) for each in zip(*operands, strict=True)]


def _or_nan(operation: Callable[..., float], *operands: object) -> float:
    try:
        return operation(*operands)
    except (ArithmeticError, ValueError):
        return math.nan


def _power(base: Fraction | float, exponent: Fraction | float) -> Fraction | float:
    if isinstance(base, float) or isinstance(exponent, float) or exponent.denominator > 1:
        return math.pow(base, exponent)
    if _bits(base) * abs(exponent) > _MOST_BITS:
        raise OverflowError
    return base**exponent.numerator


def _bits(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())
