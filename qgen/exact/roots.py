"""Where a number that depends on one unknown is zero. Other symbols take their sampled values."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_poly

from qgen.errors import InputError
from qgen.exact.functions import approximate, power, sqrt
from qgen.exact.number import ZERO, Exact, Number, from_float, ratio
from qgen.exact.ring import Atom, Ring
from qgen.exact.sampling import CURRENT, sampled

_DECADES, _STEPS_A_DECADE = range(-7, 11), 24
_SIMPLE = 10**4
"""The greatest denominator tried in recognising a root that was found by search."""


def value_at(x: Number, name: str, place: float) -> float:
    """NaN where it has no value."""
    others = sample.values if (sample := CURRENT.get()) else {}
    with sampled({**others, name: from_float(place)}):
        return float(x)


def sign_changes(x: Exact, name: str) -> Iterator[float]:
    """Every place where it may change sign: its zeros and its poles."""
    for polynomial in (x.top, x.bottom):
        for factor in _factors(x.ring, polynomial, name):
            if (terms := coefficients(factor, name)) is None:
                yield from _searched(factor, name)
            else:
                yield from _real_roots(terms)


def roots(x: Number, name: str) -> list[Number]:
    """Its real zeros: exact where they have a closed form, and otherwise to a float's figures."""
    found: list[Number] = []
    for factor in _factors(x.ring, x.top, name) if isinstance(x, Exact) else ():
        terms = coefficients(factor, name)
        if terms is not None and (closed := _closed_form(terms)) is not None:
            found += closed
            continue
        places = list(_searched(factor, name) if terms is None else _real_roots(terms))
        if places and {atom.text for atom in variables(factor)} != {f"?{name}"}:
            raise InputError(f"{name} has no closed form in the other symbols. Give them values.")
        found += (_recognised(place) for place in places)
    return sorted(found, key=float)


def coefficients(x: Exact, name: str) -> list[Number] | None:
    """Of the numerator, from the constant up. None if the unknown is inside a root or an angle."""
    if any(atom.text != f"?{name}" and _depends(atom, name) for atom in x.atoms()):
        return None
    place = next((n for n, atom in enumerate(x.ring.atoms) if atom.text == f"?{name}"), None)
    groups: dict[int, dict[tuple[int, ...], fmpq]] = defaultdict(dict)
    for powers, coefficient in x.top.terms():
        rest = tuple(0 if n == place else int(each) for n, each in enumerate(powers))
        groups[0 if place is None else int(powers[place])][rest] = coefficient
    degrees = range(max(groups) + 1)
    return [ratio(x.ring, x.ring.context.from_dict(groups[n]), x.ring.one) for n in degrees]


def depends_on(x: Number, name: str) -> bool:
    return isinstance(x, Exact) and any(_depends(atom, name) for atom in x.atoms())


def _depends(atom: Atom, name: str) -> bool:
    return atom.text == f"?{name}" or any(depends_on(x, name) for x in atom.arguments)


def variables(x: Number) -> Iterator[Atom]:
    """Its symbols and unknowns, wherever they are nested."""
    for atom in x.atoms() if isinstance(x, Exact) else ():
        if atom.kind in ("symbol", "unknown"):
            yield atom
        for argument in atom.arguments if atom.symbolic else ():
            yield from variables(argument)


def _factors(ring: Ring, polynomial: fmpq_mpoly, name: str) -> list[Exact]:
    factors = (ratio(ring, factor, ring.one) for factor, _ in polynomial.factor()[1])
    return [each for each in factors if isinstance(each, Exact) and depends_on(each, name)]


def _closed_form(terms: list[Number]) -> list[Number] | None:
    degree = len(terms) - 1
    if degree == 1:
        return [-terms[0] / terms[1]]
    if degree == 2:
        c, b, a = terms
        if float(discriminant := b * b - 4 * a * c) < 0:
            return []
        spread = sqrt(discriminant)
        return [(side * spread - b) / (2 * a) for side in ((1, -1) if spread else (1,))]
    if any(terms[1:-1]):
        return None
    side = int(math.copysign(1, float(raised := -terms[0] / terms[-1])))
    size = power(raised * side, fmpq(1, degree))
    return [size * side] if degree % 2 else [size, -size] * (side > 0)


def _real_roots(terms: list[Number]) -> list[float]:
    nearby = [x if isinstance(x, fmpq) else from_float(float(x)) for x in terms]
    if len(nearby) == 2 and nearby[1]:
        return [float(-nearby[0] / nearby[1])]
    counted: Any = fmpq_poly(nearby).complex_roots()
    found = (complex(root) for root, _ in counted)
    # Rounding the coefficients can part a double root into two that are barely complex.
    return sorted({each.real for each in found if abs(each.imag) <= 1e-7 * abs(each.real)})


def _searched(x: Exact, name: str) -> Iterator[float]:
    sizes = [10 ** (d + n / _STEPS_A_DECADE) for d in _DECADES for n in range(_STEPS_A_DECADE)]
    places = [*(-size for size in reversed(sizes)), *sizes]
    for (low, before), (high, after) in pairwise((t, value_at(x, name, t)) for t in places):
        if not before:
            yield low
        elif before * after < 0:
            while low < (middle := (low + high) / 2) < high and high - low > 1e-30:
                same = value_at(x, name, middle) * before > 0
                low, high = (middle, high) if same else (low, middle)
            yield middle if low * high > 0 else 0.0


def _recognised(place: float) -> Number:
    """A simple fraction, or the square root of one, if that is the root to a float's figures."""
    if not place:
        return ZERO
    guess = Fraction(place**2).limit_denominator(_SIMPLE)
    if guess < _SIMPLE and math.isclose(guess, place**2, rel_tol=4e-15):
        return sqrt(fmpq(guess.numerator, guess.denominator)) * int(math.copysign(1, place))
    return approximate(place)
