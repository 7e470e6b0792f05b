"""Square roots, powers and trigonometry of exact numbers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from flint import fmpq, fmpz

from qgen.errors import InputError
from qgen.exact.number import (
    ONE,
    PI,
    ZERO,
    Exact,
    Number,
    atom,
    denominator,
    from_float,
    is_symbolic,
    ratio,
)
from qgen.exact.signs import absolute, known_sign, sign

# Beyond this size, factorising a radicand completely could take minutes.
_FACTORED_BITS = 80


def sqrt(x: Number, positive: Sequence[Number] = ()) -> Number:
    if known_sign(x, positive) == -1:
        raise InputError(f"the square root of {x} is not real.")
    if isinstance(x, fmpq):
        return _integer_sqrt(int(x.p * x.q)) / int(x.q) if x else ZERO
    below = denominator(x)
    if below != 1:
        return sqrt(x * below * below, positive) / absolute(below, positive)
    content, factors = x.top.factor()
    outside = sqrt(abs(content))
    undecided: Number = ONE if content > 0 else -ONE
    for polynomial, power in factors:
        factor = ratio(x.ring, polynomial, x.ring.one)
        if power > 1:
            half = factor ** (int(power) // 2)
            outside = outside * (half if power % 4 < 2 else absolute(half, positive))
        if power % 2:
            if (found := known_sign(factor, positive)) is None:
                undecided = undecided * factor
            else:
                undecided, outside = undecided * found, outside * _root_of_factor(factor * found)
    return outside if undecided == 1 else outside * _root_of_factor(undecided)


@lru_cache(maxsize=4096)
def _integer_sqrt(n: int) -> Number:
    if (root := math.isqrt(n)) ** 2 == n:
        return fmpq(root)
    small = n.bit_length() <= _FACTORED_BITS
    result: Number = ONE
    for base, power in fmpz(n).factor() if small else fmpz(n).factor_smooth(16):
        result = result * fmpq(base) ** (power // 2)
        if power % 2:
            prime = small or bool(base.is_probable_prime())
            radicand = fmpq(base)
            result = result * atom(
                "sqrt", f"sqrt({base})", radicand, square=radicand, independent=prime
            )
    return result


def _root_of_factor(x: Number) -> Number:
    """The root of what has no square factor, denested if it is like 7 + 4√3 = (2 + √3)²."""
    if isinstance(x, Exact) and len(x.top) == 2 and x.top.total_degree() == 1:
        whole = x.top.coeffs()[1] if len(x.atoms()) == 1 else ZERO
        gap = whole * whole - (x - whole) ** 2
        if whole > 0 and isinstance(gap, fmpq) and gap > 0 and isinstance(root := sqrt(gap), fmpq):
            return sqrt((whole + root) / 2) + sign(x - whole) * sqrt((whole - root) / 2)
    return atom("sqrt", f"sqrt({x})", x, square=x)


def power(base: Number, exponent: Number) -> Number:
    if isinstance(exponent, fmpq) and exponent.q <= 2:
        return (base if exponent.q == 1 else sqrt(base)) ** int(exponent.p)
    if known_sign(base) != 1:
        raise InputError(f"only a positive number can be raised to the power {exponent}.")
    if isinstance(base, fmpq) and isinstance(exponent, fmpq) and exponent.q < 100:
        root = fmpq(base.p.root(int(exponent.q)), base.q.root(int(exponent.q)))
        if root ** int(exponent.q) == base:
            return root ** int(exponent.p)
    return atom("power", f"(({base})**({exponent}))", base, exponent)


def approximate(value: float) -> Number:
    """A value that has no closed form, marked so that it prints as a decimal."""
    exact = from_float(value)
    return atom("approximate", f"approximate({value!r})", exact) if value else ZERO


@dataclass(frozen=True, slots=True)
class Angle:
    """An angle with its cosine and sine, which are often simpler than it is."""

    radians: Number
    cos: Number
    sin: Number

    @staticmethod
    def of(radians: Number) -> Angle:
        turns = radians / PI
        if isinstance(turns, fmpq):
            return Angle(radians, *_cos_sin_of_turn(turns))
        if known_sign(radians) == -1:
            cos, sin = _cos_sin_atoms(-radians)
            return Angle(radians, cos, -sin)
        return Angle(radians, *_cos_sin_atoms(radians))

    @staticmethod
    def towards(cos: Number, sin: Number) -> Angle:
        """The angle in [0, 2π) of a unit vector."""
        x, y = known_sign(cos), known_sign(sin)
        if x is None or y is None:
            return Angle(PI - _atan2(sin, -cos), cos, sin)
        acute = _acute_angle(cos * x, sin * y)
        upper = acute if x >= 0 else PI - acute
        return Angle(upper if y >= 0 else 2 * PI - upper, cos, sin)


def _acute_angle(cos: Number, sin: Number) -> Number:
    if not cos or not sin:
        return ZERO if cos else PI / 2
    slope = sin / cos
    if not is_symbolic(slope):
        half_degrees = math.atan(float(slope)) * 360 / math.pi
        guess = fmpq(round(half_degrees), 360)
        if abs(half_degrees - round(half_degrees)) < 1e-9 and _cos_sin_of_turn(guess)[0] == cos:
            return guess * PI
        if float(slope) > 1:
            return PI / 2 - _atan2(1 / slope, ONE)
    return _atan2(slope, ONE)


def _atan2(y: Number, x: Number) -> Number:
    return atom("atan2", f"atan2({y}, {x})", y, x)


def _cos_sin_of_turn(turn: fmpq) -> tuple[Number, Number]:
    """The cosine and sine of `turn` × π, from those of an angle of at most 45°."""
    quarters = int((2 * turn).floor())
    rest = turn - fmpq(quarters, 2)
    cos: Number
    sin: Number
    if rest > fmpq(1, 4):
        sin, cos = _cos_sin_of_turn(fmpq(1, 2) - rest)
    elif (12 * rest).q == 1:
        double = (ONE, sqrt(fmpq(3, 4)), fmpq(1, 2), ZERO)[int((12 * rest).p)]
        cos, sin = sqrt((1 + double) / 2), sqrt((1 - double) / 2)
    else:
        cos, sin = _cos_sin_atoms(rest * PI)
    for _ in range(quarters % 4):
        cos, sin = -sin, cos
    return cos, sin


def _cos_sin_atoms(radians: Number) -> tuple[Number, Number]:
    cos = atom("cos", f"cos({radians})", radians)
    return cos, atom("sin", f"sin({radians})", radians, square=1 - cos * cos)
