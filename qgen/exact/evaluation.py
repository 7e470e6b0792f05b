"""The value and dimension of an expression."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple

from qgen.errors import InputError, unknown
from qgen.exact import functions
from qgen.exact.number import PI, Exact, Number, is_symbolic, rational
from qgen.exact.parsing import (
    Call,
    Constant,
    Name,
    Operation,
    Tree,
    WithUnit,
    decimal,
    parse,
)
from qgen.exact.signs import absolute, sign
from qgen.exact.trees import CHOICES, FUNCTIONS, is_true, other_calls
from qgen.exact.units import PURE, Dimension, Unit

Written = int | float | Decimal | str
"""A number as a file holds it."""

MOST_EXPONENT = 100
MOST_BITS = 1000
MOST_TERMS = 200
MOST_DEGREE = 12


class Measure(NamedTuple):
    """A value in base units. A literal is a pure factor; `unstated` fits any dimension."""

    value: Number
    dimension: Dimension | Literal["literal", "unstated"] = "literal"

    def expect(self, dimension: Dimension) -> Number:
        if isinstance(self.dimension, Dimension) and not self.dimension.fits(dimension):
            raise InputError(
                f"wrong units: this needs {_described(dimension)}, but the value is in "
                f"{_described(self.dimension)}. Correct the unit, or give one to each factor."
            )
        return self.value

    def in_unit(self, unit: Unit) -> Measure:
        """This amount of `unit`."""
        own = self.dimension if isinstance(self.dimension, Dimension) else PURE
        return Measure(self.value * unit.size, own.times(unit.dimension))


@dataclass(frozen=True)
class Scope:
    """The declared names, and what answers any call other than the built-in functions."""

    values: Mapping[str, Measure] = field(default_factory=dict)
    other_call: Callable[[Call], Measure] | None = None

    def number(self, written: Written, dimension: Dimension) -> Number:
        if type(written) is int and abs(written) < 2**63:
            return rational(written)
        return self.measure(written).expect(dimension)

    def measure(self, written: Written) -> Measure:
        if isinstance(written, str):
            return self.evaluate(self.parse(written))
        if isinstance(written, numbers.Integral):
            return Measure(_bounded(rational(int(written))))
        if not math.isfinite(written):
            raise InputError(f"{written} is not a finite number.")
        return Measure(decimal(str(written)))

    def parse(self, text: str) -> Tree:
        return parse(text, frozenset(self.values))

    def evaluate(self, tree: Tree) -> Measure:
        match tree:
            case Constant(value):
                return Measure(value)
            case Name("pi"):
                return Measure(PI)
            case Name(name):
                if name not in self.values:
                    raise unknown("name", name, self.values)
                return self.values[name]
            case WithUnit(amount, unit):
                return self.evaluate(amount).in_unit(unit)
            case Operation(operator, left, right):
                result = _operate(operator, self.evaluate(left), self.evaluate(right))
                # Answers may be long. The limits are on what an author's own text can grow to.
                answered = operator != "^" and self.other_call and other_calls(tree)
                return result if answered else Measure(_bounded(result.value), result.dimension)
        if tree.name in FUNCTIONS:
            if len(tree.arguments) != 1:
                raise InputError(f"{tree.name} takes one argument.")
            return _apply(tree.name, self.evaluate(tree.arguments[0]))
        if tree.name in CHOICES:
            return _chosen(CHOICES[tree.name], [self.evaluate(x) for x in tree.arguments])
        if self.other_call is None:
            raise unknown("function", tree.name, (*FUNCTIONS, *CHOICES))
        return self.other_call(tree)

    def gap(self, comparison: Operation) -> Number:
        """Its left side less its right."""
        return _operate("-", self.evaluate(comparison.left), self.evaluate(comparison.right)).value

    def holds(self, tree: Tree) -> bool:
        return is_true(tree, lambda comparison: sign(self.gap(comparison)))


def _described(dimension: Dimension) -> str:
    return str(dimension) or "no unit"


def _operate(operator: str, left: Measure, right: Measure) -> Measure:
    if operator in ("*", "/"):
        return _product(left, right, 1 if operator == "*" else -1)
    if operator == "^":
        return _power(left, right.expect(PURE))
    if operator not in ("+", "-"):
        raise InputError(f"a number is needed here, but '{operator}' makes a condition.")
    value = left.value + right.value if operator == "+" else left.value - right.value
    if isinstance(left.dimension, Dimension):
        right.expect(left.dimension)
        return Measure(value, left.dimension)
    return Measure(value, left.dimension if right.dimension == "literal" else right.dimension)


def _product(left: Measure, right: Measure, exponent: int) -> Measure:
    if exponent < 0 and not right.value:
        raise InputError("this divides by zero.")
    value = left.value * right.value if exponent > 0 else left.value / right.value
    if right.dimension == "literal" or left.dimension == "unstated":
        return Measure(value, left.dimension)
    if not isinstance(right.dimension, Dimension):
        return Measure(value, "unstated")
    first = left.dimension if isinstance(left.dimension, Dimension) else PURE
    return Measure(value, first.times(right.dimension, exponent))


def _power(base: Measure, exponent: Number) -> Measure:
    if is_symbolic(exponent) or abs(float(exponent)) > MOST_EXPONENT:
        raise InputError(f"a power must be a number between -{MOST_EXPONENT} and {MOST_EXPONENT}.")
    if not base.value and float(exponent) < 0:
        raise InputError("this divides by zero.")
    if isinstance(base.value, Exact):
        growing: Number = base.value
        for _ in range(int(abs(float(exponent))) - 1):
            growing = _bounded(growing * base.value)
    value = functions.power(base.value, exponent)
    if isinstance(base.dimension, Dimension):
        return Measure(value, PURE.times(base.dimension, float(exponent)))
    return Measure(value, base.dimension)


def _chosen(side: int, options: list[Measure]) -> Measure:
    best = options[0]
    for option in options[1:]:
        gap = _operate("-", option, best)
        best = Measure(option.value if sign(gap.value) == side else best.value, gap.dimension)
    return best


def _apply(name: str, argument: Measure) -> Measure:
    if name == "sqrt":
        return _power(argument, rational(1, 2))
    if name == "abs":
        return Measure(absolute(argument.value), argument.dimension)
    angle = functions.Angle.of(argument.expect(PURE))
    if name == "tan":
        return _product(Measure(angle.sin), Measure(angle.cos), -1)
    return Measure(angle.cos if name == "cos" else angle.sin)


def _bounded(value: Number) -> Number:
    if isinstance(value, Exact):
        parts = (value.top, value.bottom)
        large = any(len(p) > MOST_TERMS or p.total_degree() > MOST_DEGREE for p in parts) or any(
            c.height_bits() > MOST_BITS for p in parts for c in p.coeffs()
        )
    else:
        large = value.height_bits() > MOST_BITS
    if large:
        raise InputError("the value grows too large to work with. Check its powers.")
    return value
