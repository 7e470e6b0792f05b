"""How values are printed: as data, in working, and as answers."""

from __future__ import annotations

import math
from typing import SupportsFloat

from flint import fmpq

from qgen.document import maths
from qgen.document.maths import Math, Row, row
from qgen.exact.number import Number
from qgen.exact.parsing import parse_unit
from qgen.questions.rounding import ANSWER_FIGURES

DATA_FIGURES = 7
LABEL_FIGURES = 4
_SHORT_TERMS = 3
_SHORT_INTEGER = 10_000


def datum(value: SupportsFloat, unit: str) -> Row:
    """A given value, from base units."""
    amount = float(value) / float(parse_unit(unit).size)
    return maths.with_unit(maths.number(amount, DATA_FIGURES), unit)


def answer(value: SupportsFloat, unit: str) -> Row:
    return maths.with_unit(maths.number(value, ANSWER_FIGURES, padded=True), unit)


def on_figure(value: SupportsFloat) -> Row:
    return maths.number(value, LABEL_FIGURES)


def short_exact(value: Number) -> Math | None:
    """A form such as 3π/4 − 2, if it is short enough to say more than the decimal does."""
    if isinstance(value, fmpq) or not value.bottom.is_one() or len(value.top) > _SHORT_TERMS:
        return None
    terms = []
    for powers, coefficient in value.top.terms():
        radicand, factors = 1, list[Math]()
        for atom, power in zip(value.ring.atoms, powers, strict=True):
            if power and atom.kind == "pi":
                pi = maths.Letter("π")
                factors.append(maths.Script(pi, above=_whole(power)) if power > 1 else pi)
            elif power and isinstance(atom.square, fmpq):
                radicand *= int(atom.square.p)
            elif power:
                return None
        top, bottom = abs(int(coefficient.p)), int(coefficient.q)
        if max(top, bottom, radicand) > _SHORT_INTEGER:
            return None
        factors = [maths.Root(_whole(radicand))] * (radicand > 1) + factors
        body: Math = row(*[_whole(top)] * (top > 1 or not factors), *factors)
        body = maths.Quotient(body, _whole(bottom)) if bottom > 1 else body
        terms.append(row(maths.MINUS, body) if coefficient < 0 else row(body))
    return maths.summed(sorted(terms, key=lambda term: term.items[0] == maths.MINUS))


def _whole(n: object) -> Math:
    return maths.Digits(str(n))


class Working:
    """Arithmetic, printed to one figure more than students are told to carry."""

    def __init__(self, carried: int) -> None:
        self.figures = carried + 1

    def number(self, value: SupportsFloat) -> Row:
        return maths.number(value, self.figures)

    def factor(self, value: SupportsFloat) -> Row:
        return maths.bracketed(self.number(value))

    def product(self, *values: SupportsFloat) -> Row:
        return row(*map(self.factor, values))

    def scaled(self, coefficient: SupportsFloat, body: Math) -> Row:
        """`2.5 body`, `−body` or `body`."""
        size = abs(float(coefficient))
        if math.isclose(size, 1, rel_tol=1e-12) and row(body).items:
            return row(maths.MINUS, body) if float(coefficient) < 0 else row(body)
        number = self.number(size)
        if maths.TIMES in number.items and row(body).items:
            number = maths.bracketed(number)
        return row(*[maths.MINUS] * (float(coefficient) < 0), number, body)
