"""Exact numbers as SymPy expressions and as text that SymPy reads. Importing this loads SymPy."""

from __future__ import annotations

import builtins
import keyword
import logging
import math
from collections import defaultdict
from functools import lru_cache
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly

from qgen.exact.number import Exact, Number, is_symbolic
from qgen.exact.ring import Atom, Ring

log = logging.getLogger("qgen")

MOST_WRITTEN_TERMS = 30_000
_MOST_SORTED = 40
_FUNCTIONS = {
    "folded": lambda value: value,
    "sqrt": sympy.sqrt,
    "cos": sympy.cos,
    "sin": sympy.sin,
    "atan2": sympy.atan2,
    "power": sympy.Pow,
    "approximate": lambda value: sympy.N(value, 14),
}


def to_sympy(x: Number) -> Any:
    if isinstance(x, fmpq):
        return sympy.Rational.from_coprime_ints(int(x.p), int(x.q))
    if not is_symbolic(x) and x.written() > MOST_WRITTEN_TERMS:
        log.warning(
            f"An exact answer has over {MOST_WRITTEN_TERMS:,} terms, so it is given as a decimal."
        )
        return sympy.Float(float(x), 15)
    if is_symbolic(x):
        return sympy.Mul(*_factors(x.ring, x.top, 1), *_factors(x.ring, x.bottom, -1))
    if x.bottom.is_one():
        return _polynomial(x.ring, x.top)
    whole = math.lcm(*(int(c.q) for c in (*x.top.coeffs(), *x.bottom.coeffs())))
    return _polynomial(x.ring, x.top * whole) / _polynomial(x.ring, x.bottom * whole)


def sympy_text(x: Number, *, spell_reserved: bool = True) -> str:
    """Spells out symbols such as `E`, `I` and `lambda`, which SymPy would take for its own."""
    expression = to_sympy(x)
    spelled = {
        each: sympy.Symbol(f"Symbol('{each.name}', positive=True)", positive=True)
        for each in expression.free_symbols
        if keyword.iskeyword(each.name) or each.name in (*sympy.__all__, *dir(builtins))
    }
    # Sorting the terms of a long sum of surds would mean evaluating each.
    long = isinstance(x, Exact) and x.written() > _MOST_SORTED
    return str(
        sympy.sstr(
            expression.xreplace(spelled if spell_reserved else {}), order="none" if long else None
        )
    )


def _factors(ring: Ring, polynomial: fmpq_mpoly, exponent: int) -> list[Any]:
    content, factors = polynomial.factor()
    powers = [_polynomial(ring, factor) ** (int(power) * exponent) for factor, power in factors]
    return [to_sympy(content) ** exponent, *powers]


def _polynomial(ring: Ring, polynomial: fmpq_mpoly) -> Any:
    """Collected by its folded atoms, which are long, so that each is written once."""
    groups: dict[tuple[int, ...], list[Any]] = defaultdict(list)
    for exponents, coefficient in polynomial.terms():
        short, long = list(map(int, exponents)), [0] * len(exponents)
        for place in ring.folded:
            short[place], long[place] = 0, short[place]
        groups[tuple(long)].append(_times(to_sympy(coefficient), _monomial(ring, tuple(short))))
    sums = ((sympy.Add(*terms), long) for long, terms in groups.items())
    return sympy.Add(*(each * _monomial(ring, long) if any(long) else each for each, long in sums))


def _times(coefficient: Any, monomial: Any) -> Any:
    """A multiple of a surd is in its final form already, which SymPy is slow to find out."""
    if monomial.is_Pow and monomial.base.is_Integer and coefficient is not sympy.S.One:
        return sympy.Mul(coefficient, monomial, evaluate=False)
    return coefficient if monomial is sympy.S.One else coefficient * monomial


@lru_cache(maxsize=4096)
def _monomial(ring: Ring, powers: tuple[int, ...]) -> Any:
    return sympy.Mul(*(_atom(a) ** n for a, n in zip(ring.atoms, powers, strict=True) if n))


@lru_cache(maxsize=4096)
def _atom(atom: Atom) -> Any:
    if atom.kind == "symbol":
        return sympy.Symbol(atom.text, positive=True)
    if atom.kind == "pi":
        return sympy.pi
    return _FUNCTIONS[atom.kind](*map(to_sympy, atom.arguments))
