"""Exact numbers and symbolic expressions as printed maths."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from typing import SupportsFloat

from flint import fmpq, fmpq_mpoly

from qgen.document import maths
from qgen.document.maths import Math, Row, row
from qgen.document.notation import LETTERS, tex
from qgen.exact.number import ONE, Exact, Number, is_symbolic
from qgen.exact.ring import Atom, Ring
from qgen.exact.sampling import CURRENT
from qgen.exact.terms import Term, symbolic_terms

_NAMED = ("symbol", "unknown")
_SHORT_TERMS = 3
_SHORT_INTEGER = 10_000
_FUNCTIONS = {"cos": r"\cos(#1)", "sin": r"\sin(#1)", "sqrt": r"\sqrt{#1}", "power": "(#1)^{#2}"}
_SUBSCRIPTED = re.compile(r"(.+?)_(.+)|(.*[^\d])(\d+)|([A-Z]+)([a-z]+)")


_UNITS: ContextVar[tuple[str, Number] | None] = ContextVar("unit of the unknown", default=None)


@contextmanager
def measured_in(name: str, size: Number) -> Iterator[None]:
    """Inside the block, a symbol is printed as a number of units of this size, such as mm²."""
    token = _UNITS.set((name, size))
    try:
        yield
    finally:
        _UNITS.reset(token)


def _terms(ring: Ring, polynomial: fmpq_mpoly) -> list[Term]:
    name, size = _UNITS.get() or ("", ONE)
    found = []
    for term in symbolic_terms(ring, polynomial):
        own = (n for x, n in term.powers.items() if x.kind in _NAMED and x.name == name)
        found.append(Term(term.coefficient * size ** sum(own), term.powers))
    return found


@lru_cache(maxsize=256)
def named(name: str) -> Math:
    """An author's name for a value: `P1` and `GAv` take subscripts, and `alpha` is Greek."""
    if name in LETTERS:
        return maths.Letter(LETTERS[name])
    if parts := _SUBSCRIPTED.fullmatch(name):
        base, below = filter(None, parts.groups())
        *first, last = row(named(base)).items
        return row(*first, maths.Script(last, maths.name(below)))
    return maths.name(name)


def short_exact(value: Number) -> Math | None:
    """A form such as 3π/4 − 2, if it is short enough to say more than the decimal does."""
    if isinstance(value, fmpq) or is_symbolic(value) or (terms := _exact_terms(value)) is None:
        return None
    return _sum([Printer(0)._fraction(*term) for term in terms])


@dataclass(frozen=True)
class Printer:
    figures: int
    exact: bool = False
    """Keep coefficients as fractions, surds and π where they are short."""
    inline: bool = False
    """Write a stroke in place of a built-up fraction."""
    held: Callable[[Number], SupportsFloat] = float
    """What to print for a coefficient that is a decimal."""

    def __call__(self, value: Number) -> Row:
        if not isinstance(value, Exact) or not is_symbolic(value):
            return self._term(Term(value, {}))
        top, bottom = (_terms(value.ring, each) for each in (value.top, value.bottom))
        if len(bottom) == 1:
            return _sum([self._term(_divided(term, bottom[0])) for term in top])
        (above, tops), (below, bottoms) = map(
            self._factored, (value.top, value.bottom), [value.ring] * 2
        )
        return self._term(_divided(above, below), tops, bottoms)

    def _factored(self, polynomial: fmpq_mpoly, ring: Ring) -> tuple[Term, list[Math]]:
        """Its single-term factors multiplied together, and the rest in brackets."""
        content, factors = polynomial.factor()
        coefficient: Number = content
        powers: dict[Atom, int] = {}
        brackets: list[Math] = []
        for factor, count in factors:
            terms, power = _terms(ring, factor), int(count)
            exact = self.exact and all(_exact_terms(t.coefficient) for t in terms)
            scale = terms[0].coefficient if len(terms) == 1 or not exact else ONE
            coefficient = coefficient * scale**power
            if len(terms) == 1:
                powers |= {atom: n * power for atom, n in terms[0].powers.items()}
            else:
                inner = _sum([self._term(Term(t.coefficient / scale, t.powers)) for t in terms])
                brackets.append(raised(maths.bracketed(inner), power))
        return Term(coefficient, powers), brackets

    def _term(
        self, term: Term, tops: list[Math] | None = None, bottoms: list[Math] | None = None
    ) -> Row:
        atoms = sorted(term.powers, key=_order)
        above = [raised(self._atom(a), term.powers[a]) for a in atoms if term.powers[a] > 0]
        below = [raised(self._atom(a), -term.powers[a]) for a in atoms if term.powers[a] < 0]
        above, below = above + (tops or []), below + (bottoms or [])
        exact = _exact_terms(term.coefficient) if self.exact and term.coefficient else None
        if exact and len(exact) == 1:
            negative, top, bottom = exact[0]
            return self._fraction(negative, top + above, bottom + below)
        if exact:
            inner = Printer(self.figures, inline=self.inline or bool(above or below))
            whole = _sum([inner._fraction(*each) for each in exact])
            rest = self._fraction(False, above, below)
            return row(maths.bracketed(whole), rest) if above or below else whole
        size = maths.number(abs(float(self.held(term.coefficient))), self.figures)
        if above and maths.TIMES in size.items:
            size = row(size, maths.THIN)
        plain_one = above and size == row(maths.Digits("1"))
        return self._fraction(float(term.coefficient) < 0, [size] * (not plain_one) + above, below)

    def _fraction(self, negative: bool, above: list[Math], below: list[Math]) -> Row:
        body: Math = row(*above) if above else maths.Digits("1")
        if below and self.inline:
            under = below[0] if len(below) == 1 else maths.bracketed(row(*below))
            body = row(body, maths.Sign("/"), under)
        elif below:
            body = maths.Quotient(_unbracketed(above or [body]), _unbracketed(below))
        return row(*[maths.MINUS] * negative, body)

    def _atom(self, atom: Atom) -> Math:
        if atom.kind in _NAMED:
            return named(atom.name)
        inner = Printer(self.figures, self.exact, inline=True)
        if atom.kind == "atan2":
            y, x = atom.arguments
            form = r"\arctan(#1)" if x == 1 else r"\text{atan2}(#1,#2)"
            return tex(form, inner(y), inner(x))
        return tex(_FUNCTIONS[atom.kind], *map(inner, atom.arguments))


def _divided(above: Term, below: Term) -> Term:
    atoms = {*above.powers, *below.powers}
    powers = {atom: above.powers.get(atom, 0) - below.powers.get(atom, 0) for atom in atoms}
    return Term(above.coefficient / below.coefficient, powers)


def _order(atom: Atom) -> tuple[int, str]:
    """As the symbols were declared, so that an author who lists P before L gets PL³."""
    declared = list(sample.values) if (sample := CURRENT.get()) else []
    return declared.index(atom.name) if atom.name in declared else len(declared), atom.text


def _exact_terms(value: Number) -> list[tuple[bool, list[Math], list[Math]]] | None:
    """Whether each term is negative, and its factors above and below the line. None if long."""
    terms: list[tuple[tuple[tuple[Atom, int], ...], fmpq]]
    if isinstance(value, fmpq):
        terms = [((), value)]
    elif value.bottom.is_one() and len(value.top) <= _SHORT_TERMS:
        atoms = value.ring.atoms
        terms = [(tuple(zip(atoms, powers, strict=True)), c) for powers, c in value.top.terms()]
    else:
        return None
    found = []
    for powers, coefficient in terms:
        radicand, factors = 1, list[Math]()
        for atom, power in powers:
            if power and atom.kind == "pi":
                factors.append(raised(maths.Letter("π"), int(power)))
            elif power and isinstance(atom.square, fmpq):
                radicand *= int(atom.square.p)
            elif power:
                return None
        top, bottom = abs(int(coefficient.p)), int(coefficient.q)
        if max(top, bottom, radicand) > _SHORT_INTEGER:
            return None
        factors = [maths.Root(_whole(radicand))] * (radicand > 1) + factors
        above = [_whole(top)] * (top > 1) + factors
        found.append((coefficient < 0, above, [_whole(bottom)] * (bottom > 1)))
    return found


def _sum(terms: list[Row]) -> Row:
    """Leading with a positive term, if there is one."""
    return maths.summed(sorted(terms, key=lambda term: term.items[0] == maths.MINUS))


def _unbracketed(factors: list[Math]) -> Row:
    items = row(*factors).items
    lone_bracket = len(factors) == 1 and (items[0], items[-1]) == (maths.Sign("("), maths.Sign(")"))
    return row(*items[1:-1]) if lone_bracket else row(*items)


def raised(base: Math, power: int) -> Math:
    if power == 1:
        return base
    items = maths.items_of(base)
    if len(items) > 1 and items[0] != maths.Sign("("):
        items = maths.bracketed(base).items
    *first, last = items
    if isinstance(last, maths.Script) and last.above is None:
        return row(*first, maths.Script(last.base, last.below, _whole(power)))
    return row(*first, maths.Script(last, above=_whole(power)))


def _whole(n: int) -> Math:
    return maths.Digits(str(n))
