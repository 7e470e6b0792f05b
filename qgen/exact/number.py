"""Exact numbers: plain rationals where possible, otherwise ratios of polynomials in atoms.

>>> from qgen.exact.functions import sqrt
>>> print(1 / (1 + sqrt(rational(2))))
sqrt(2) - 1
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from fractions import Fraction
from typing import TypeAlias

from flint import arb, fmpq, fmpq_mpoly

from qgen.errors import InputError
from qgen.exact.ring import Atom, AtomKind, Ring, joined, ring_of
from qgen.exact.sampling import CURRENT, Sample

rational = fmpq
ZERO, ONE = fmpq(0), fmpq(1)

# Clearing k surds from a denominator multiplies the size of its coefficients by 2**k.
_MOST_SURDS_CLEARED = 2
_FEW_RINGS = 3
MOST_WORKING_TERMS = 20_000
_MOST_PRODUCTS = 2_000_000


class TooLongError(InputError):
    """The exact working has swollen past any use."""


class Exact:
    """A number that is not a plain rational, and so never zero. Mixes with `int` and `rational`."""

    __slots__ = ("_float", "_inverse", "bottom", "ring", "top")

    def __init__(self, ring: Ring, top: fmpq_mpoly, bottom: fmpq_mpoly) -> None:
        self.ring, self.top, self.bottom = ring, top, bottom
        self._float: float | None = None
        self._inverse: Number | None = None

    def _beside(self, other: Exact) -> tuple[Ring, fmpq_mpoly, fmpq_mpoly, fmpq_mpoly, fmpq_mpoly]:
        if len(self.top) * len(other.top) > _MOST_PRODUCTS:
            raise _too_long()
        if other.ring is self.ring:
            return self.ring, self.top, self.bottom, other.top, other.bottom
        ring = joined(self.ring, other.ring)
        return (
            ring,
            ring.lift(self.top, self.ring),
            ring.lift(self.bottom, self.ring),
            ring.lift(other.top, other.ring),
            ring.lift(other.bottom, other.ring),
        )

    def __add__(self, other: Number | int) -> Number:
        if isinstance(other, Exact):
            ring, a, b, c, d = self._beside(other)
            if b == d:
                top, bottom = a + c, b
            else:
                common = b.gcd(d)
                top = ring.reduce(a * (d / common) + c * (b / common))
                bottom = ring.reduce(b * (d / common))
        elif not other:
            return self
        else:
            ring, top, bottom = self.ring, self.top + self.bottom * other, self.bottom
        return ZERO if ring.vanishes(top) else ratio(ring, top, bottom)

    def __mul__(self, other: Number | int) -> Number:
        if not isinstance(other, Exact):
            return Exact(self.ring, self.top * other, self.bottom) if other else ZERO
        ring, a, b, c, d = self._beside(other)
        if b.is_one() and d.is_one():
            return ratio(ring, ring.reduce(a * c), b)
        # Cancel first: once squares are replaced, a common factor no longer shows.
        left, right = a.gcd(d), c.gcd(b)
        top, bottom = (a / left) * (c / right), (b / right) * (d / left)
        return ratio(ring, ring.reduce(top), ring.reduce(bottom))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Exact:
        opposite = Exact(self.ring, -self.top, self.bottom)
        opposite._float = self._float and -self._float
        return opposite

    def __sub__(self, other: Number | int) -> Number:
        return self + -other

    def __rsub__(self, other: Number | int) -> Number:
        return -self + other

    def __truediv__(self, other: Number | int) -> Number:
        return self * (other.inverse() if isinstance(other, Exact) else ONE / other)

    def __rtruediv__(self, other: fmpq | int) -> Number:
        return self.inverse() * other

    def inverse(self) -> Number:
        if self._inverse is None:
            self._inverse = ratio(self.ring, *_cleared(self.ring, self.bottom, self.top))
        return self._inverse

    def __pow__(self, exponent: int) -> Number:
        result: Number = self if exponent else ONE
        for _ in range(abs(exponent) - 1):
            result = result * self
        return result if exponent >= 0 else 1 / result

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if isinstance(other, fmpq | int) and self.ring.independent:
            return False  # no identity is hidden, so it would have come out as a rational
        return isinstance(other, Exact | fmpq | int) and not self - other

    def __float__(self) -> float:
        if self._float is None:
            if is_symbolic(self):
                if (sample := CURRENT.get()) is None:
                    raise TypeError(f"{self} has symbols, so it has no numerical value")
                value = self.ring.enclose(self.top, self.bottom, sample=sample)
                return 0.0 if value.is_finite() and value.contains(0) else float(value)
            self._float = float(self.ring.enclose(self.top, self.bottom))
        return self._float

    def ball(self, sample: Sample | None) -> arb:
        return self.ring.ball(self.top, sample) / self.ring.ball(self.bottom, sample)

    def written(self) -> int:
        """How many terms it has when written out, with each product of folded atoms taken once."""
        count = len(self.top) + len(self.bottom) - 1
        for polynomial in (self.top, self.bottom) if self.ring.folded else ():
            products = {
                tuple(powers[n] for n in self.ring.folded) for powers in polynomial.monoms()
            }
            sizes = [self.ring.atoms[n].written for n in self.ring.folded]
            count += sum(size for p in products for size, n in zip(sizes, p, strict=True) if n)
        return count

    def atoms(self) -> list[Atom]:
        """The atoms that it uses, which may be fewer than its ring has."""
        degrees = zip(self.ring.atoms, self.top.degrees(), self.bottom.degrees(), strict=True)
        return [atom for atom, above, below in degrees if above > 0 or below > 0]

    def __repr__(self) -> str:
        top = _polynomial_text(self.ring, self.top)
        if self.bottom.is_one():
            return top
        return f"({top})/({_polynomial_text(self.ring, self.bottom)})"


Number: TypeAlias = fmpq | Exact
Vector: TypeAlias = tuple[Number, Number]


def ratio(ring: Ring, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Number:
    """The number top/bottom in lowest terms, from reduced polynomials."""
    if top.is_zero():
        return ZERO
    if len(top) > MOST_WORKING_TERMS or len(bottom) > MOST_WORKING_TERMS:
        raise _too_long()
    if not bottom.is_one():
        if bottom.is_constant():
            return ratio(ring, top / bottom.leading_coefficient(), ring.one)
        common = top.gcd(bottom)
        common *= bottom.leading_coefficient()
        top, bottom = top / common, bottom / common
        if not bottom.is_one():
            return Exact(ring, top, bottom)
    return top.leading_coefficient() if top.is_constant() else Exact(ring, top, bottom)


def _too_long() -> TooLongError:
    return TooLongError(
        f"the exact working has grown past the limit of {MOST_WORKING_TERMS:,} terms. Give values "
        "to some of the symbols, or use fewer different slopes or redundants."
    )


def _cleared(ring: Ring, top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """The same ratio with surds taken out of its denominator, where that keeps it short."""
    common = bottom.term_content().degrees()
    for place in ring.relations:
        if common[place] > 0:
            root = ring.generators[place]
            top, bottom = ring.reduce(top * root), ring.reduce(bottom * root)
            common = bottom.term_content().degrees()
    used = [place for place, degree in enumerate(bottom.degrees()) if degree > 0]
    if len(used) <= _MOST_SURDS_CLEARED and all(
        place in ring.relations and ring.atoms[place].independent for place in used
    ):
        for place in used:
            conjugate = bottom - 2 * ring.generators[place] * bottom.derivative(place)
            top, bottom = ring.reduce(top * conjugate), ring.reduce(bottom * conjugate)
    return top, bottom


def _polynomial_text(ring: Ring, polynomial: fmpq_mpoly) -> str:
    terms = []
    for powers, coefficient in polynomial.terms():
        factors = [
            atom.text if power == 1 else f"{atom.text}**{power}"
            for atom, power in zip(ring.atoms, powers, strict=True)
            if power
        ]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, str(abs(coefficient)))
        terms.append(("- " if coefficient < 0 else "+ ") + "*".join(factors))
    text = " ".join(terms)
    return text[2:] if text[0] == "+" else "-" + text[2:]


def atom(
    kind: AtomKind,
    text: str,
    *arguments: Number,
    square: Number | None = None,
    independent: bool = False,
) -> Exact:
    """The number that a new atom stands for. Atoms with the same text are the same atom."""
    inner = [each for x in (*arguments, square) if isinstance(x, Exact) for each in x.atoms()]
    depth = 1 + max((each.depth for each in inner), default=-1)
    symbolic = kind in ("symbol", "unknown") or any(is_symbolic(x) for x in arguments)
    written = arguments[0].written() if kind == "folded" and isinstance(arguments[0], Exact) else 1
    return of_atom(Atom(text, kind, arguments, square, depth, symbolic, independent, written))


def of_atom(made: Atom) -> Exact:
    ring = ring_of(made.with_dependencies())
    return Exact(ring, ring.generator(made), ring.one)


def symbol(name: str) -> Exact:
    """A positive symbol."""
    return atom("symbol", name, independent=True)


def unknown(name: str) -> Exact:
    """A symbol of either sign."""
    return atom("unknown", f"?{name}", independent=True)


def folded(x: Number) -> Number:
    """The same value as one atom, so that its products are never multiplied out."""
    if isinstance(x, fmpq) or (len(x.top) == 1 and x.bottom.is_one() and x.top.total_degree() < 2):
        return x
    return atom("folded", f"#{hashlib.sha256(repr(x).encode()).hexdigest()[:24]}", x)


def from_float(value: float) -> fmpq:
    return fmpq(*value.as_integer_ratio())


def is_symbolic(x: Number) -> bool:
    return isinstance(x, Exact) and x.ring.symbolic and any(a.symbolic for a in x.atoms())


def as_fraction(x: Number) -> Fraction:
    """Exact if rational, and otherwise to the figures of a float."""
    return Fraction(str(x if isinstance(x, fmpq) else float(x)))


def denominator(x: Number) -> Number:
    """What `x` must be multiplied by to leave no atom under the line."""
    return ratio(x.ring, x.bottom, x.ring.one) if isinstance(x, Exact) else ONE


def total(values: Iterable[Number]) -> Number:
    terms = list(values)
    rings = {term.ring for term in terms if isinstance(term, Exact)}
    if len(rings) > _FEW_RINGS:
        # Moving every term to one ring spares making a new ring for each term added.
        ring = ring_of(frozenset().union(*(each.members for each in rings)))
        terms = [
            Exact(ring, ring.lift(x.top, x.ring), ring.lift(x.bottom, x.ring))
            if isinstance(x, Exact)
            else x
            for x in terms
        ]
    result: Number = ZERO
    for term in terms:
        result = result + term
    return result


def dot(first: Iterable[Number], second: Iterable[Number]) -> Number:
    return total(a * b for a, b in zip(first, second, strict=True) if a and b)


PI = atom("pi", "pi", independent=True)
