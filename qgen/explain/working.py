"""The numbers in a line of working.

The engine's values are exact, so rounding each for print would leave lines that a calculator does
not quite reproduce. Instead, a result is what its printed line comes to, and is used from then on.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from flint import fmpq

from qgen.analysis.solution import Solution
from qgen.analysis.work import IntegralTerm, Term, Work
from qgen.document import maths
from qgen.document.maths import Math, Row, row
from qgen.document.notation import tex
from qgen.exact.number import Number, is_symbolic
from qgen.explain.calculator import calculated
from qgen.explain.expressions import Printer, raised
from qgen.explain.numbers import Value, has_symbols

_MOST_DENOMINATOR, _MOST_NUMERATOR = 99, 9999
_MOST_DRIFT, _ROUND_DRIFT = 1e-3, 1e-4
"""A result further than this from the exact value is not carried, and calls for more figures."""


@dataclass
class Ledger:
    """What the working of one question has printed so far."""

    carried: dict[str, float] = field(default_factory=dict)
    entries: dict[int, tuple[IntegralTerm, Row]] = field(default_factory=dict)
    apart: list[Term] = field(default_factory=list)
    """Terms that an item asks for, and that are therefore not run on into the next beam's."""
    integrated: set[tuple[str, str, str]] = field(default_factory=set)
    shares: list[Work] = field(default_factory=list)
    """Terms that have been added up on a line of their own, ahead of the rest of their sum."""
    lengths: set[int] = field(default_factory=set)
    """By identity. A force of the same size as a member's length must not alter that length."""
    said: list[object] = field(default_factory=list)
    faithful: bool = True
    """Whether the figures printed have been enough to reach every result."""


class Working:
    def __init__(self, figures: int, ledger: Ledger | None = None, *, exact: bool = False) -> None:
        self.figures, self.exact, self._ledger = figures, exact, ledger or Ledger()

    def afresh(self) -> Working:
        """For working that draws on no earlier result."""
        return Working(self.figures, Ledger(said=self._ledger.said), exact=self.exact)

    def has_said(self, thing: object) -> bool:
        return thing in self._ledger.said

    def first_time(self, thing: object) -> bool:
        fresh = not self.has_said(thing)
        self._ledger.said += [thing] * fresh
        return fresh

    def is_in_numbers(self, solution: Solution) -> bool:
        return not (self.exact or any(map(has_symbols, solution.final.values)))

    def number(self, value: Value, *, inline: bool = False) -> Row:
        if (self.exact or has_symbols(value)) and isinstance(value, Number):
            return Printer(self.figures, self.exact, inline, self.held)(value)
        return _written(float(self.held(value)), self.figures)

    def held(self, value: Value) -> Value:
        """As the working has it."""
        carried = self._ledger.carried
        if not carried or has_symbols(value) or id(value) in self._ledger.lengths:
            return value
        if (found := carried.get(_key(exact := float(value)))) is not None:
            return found
        return value if (opposite := carried.get(_key(-exact))) is None else -opposite

    def printed(self, value: Value) -> float:
        return _rounded(float(self.held(value)), self.figures)

    def settle(self, value: Number, found: Math | float | None) -> None:
        """From here on, a value is printed as `found` by a calculator, unless it is a round one."""
        if self.exact or has_symbols(value) or not value:
            return
        if (result := calculated(found) if isinstance(found, Math) else found) is None:
            return
        drift = abs(result / float(value) - 1)
        if self.is_round(value):
            shown = len(
                f"{float(value):.{self.figures}e}".partition("e")[0].strip("-0").replace(".", "")
            )
            self.insist(drift <= _ROUND_DRIFT and maths.number(result, shown) == self.number(value))
        elif drift > _MOST_DRIFT:
            self.insist(False)
        else:
            self._ledger.carried[_key(float(value))] = result

    def insist(self, agreement: bool) -> None:
        """Without it, the question is worked again with another figure."""
        self._ledger.faithful &= agreement

    def is_round(self, value: Number) -> bool:
        """Whether it needs fewer figures than are printed, so that rounding cannot blur it."""
        return isinstance(value, fmpq) and float(f"{float(value):.{self.figures - 1}g}") == float(
            value
        )

    def result(self, value: Number, working: Math, unit: str = "") -> Row:
        self.settle(value, working)
        return self.amount(value, unit)

    def outcome(self, name: Math, working: Math, value: Number, unit: str = "") -> Row:
        """name = working = value, with ≈ where rounding leaves a trace of a zero."""
        if not value:
            return (
                tex(r"#1=#2\approx 0", name, working)
                if calculated(working)
                else maths.equation(name, working, tex("0"))
            )
        alone = same_terms(working, self.number(value))
        return maths.equation(name, *[working] * (not alone), self.result(value, working, unit))

    def fraction(self, value: Number) -> Row | None:
        """Such as 400/67, where that is short and the decimal does not end."""
        if self.exact or not isinstance(value, fmpq) or not 10**20 % int(value.q):
            return None
        short = value.q <= _MOST_DENOMINATOR and abs(value.p) <= _MOST_NUMERATOR
        return Printer(0, exact=True, inline=True)(value) if short else None

    def enter(self, term: IntegralTerm, working: Math) -> Row:
        """An integral's value. −400/3 stays a fraction if the printed numbers give just that."""
        self.settle(value := term.integral, working)
        entry, fraction = self.number(value, inline=True), self.fraction(value)
        if fraction and _key(calculated(working) or 0) == _key(float(value)):
            entry = min(fraction, entry, key=lambda each: len(maths.plain(each)))
        self._ledger.entries[id(term)] = term, entry
        return entry

    def entry(self, term: IntegralTerm) -> Row:
        """As it was entered, even if an equal value has since come out otherwise."""
        entered = self._ledger.entries.get(id(term))
        return entered[1] if entered else self.number(term.integral, inline=True)

    @property
    def apart(self) -> Sequence[Term]:
        return self._ledger.apart

    def note_integrated(self, term: IntegralTerm) -> None:
        self._ledger.integrated.add(_integral_key(term))

    def has_integrated(self, term: IntegralTerm) -> bool:
        """This term, or its like before a design changed some other value."""
        return _integral_key(term) in self._ledger.integrated

    def note_share(self, share: Work) -> None:
        self._ledger.shares.append(share)

    def shares_in(self, whole: Work) -> list[Work]:
        """Those noted that are made of its terms."""
        terms = {id(term) for term in whole.terms}
        return [x for x in self._ledger.shares if all(id(term) in terms for term in x.terms)]

    def amount(self, value: Number, unit: str) -> Row:
        """In a base unit."""
        return maths.with_unit(self.number(value), "" if is_symbolic(value) else unit)

    def common_exponent(self, values: Sequence[Number]) -> int:
        """Of the power of 1000 that can be taken out of small numbers."""
        if self.exact or any(map(has_symbols, values)) or not any(values):
            return 0
        return min(0, 3 * math.floor(math.log10(max(abs(float(x)) for x in values)) / 3))

    def mantissa(self, value: Number, exponent: int) -> Row:
        if not exponent:
            return self.number(value, inline=True)
        return maths.number(self.printed(value) * 10**-exponent, self.figures)

    def factor(self, value: Value) -> Row:
        return maths.bracketed(self.number(value, inline=True))

    def product(self, *values: Value) -> Row:
        if len(values) > 1 and values[0] == values[1]:
            return row(raised(self.factor(values[0]), 2), *map(self.factor, values[2:]))
        return row(*map(self.factor, values))

    def scaled(self, coefficient: Number, body: Math) -> Row:
        """`2.5 body`, `−body`, `body` or `(a + b) body`."""
        number = self.number(coefficient)
        if not maths.items_of(body):
            return number
        negative = number.items[0] == maths.MINUS
        size = row(*number.items[negative:])
        if maths.is_a_sum(number):
            return row(maths.bracketed(number), body)
        if maths.TIMES in size.items:
            size = maths.bracketed(size)
        return row(*[maths.MINUS] * negative, *[size] * (size != row(maths.Digits("1"))), body)


def _integral_key(term: IntegralTerm) -> tuple[str, str, str]:
    return term.member.name, term.action, repr(term.integral)


def as_fraction(value: Number) -> Row:
    assert isinstance(value, fmpq)
    top, bottom = (maths.number(abs(int(each)), 9) for each in (value.p, value.q))
    return row(*[maths.MINUS] * (value < 0), top if value.q == 1 else maths.Quotient(top, bottom))


def same_terms(first: Math, second: Math) -> bool:
    """Whether one only puts the terms of the other in another order."""

    def terms(content: Math) -> list[str]:
        return sorted(re.split(r"\+|(?<![\^(])(?=−)", "+" + maths.plain(content)))

    return [*filter(None, terms(first))] == [*filter(None, terms(second))]


@lru_cache(maxsize=1024)
def _written(size: float, figures: int) -> Row:
    return maths.number(_rounded(size, figures), figures)


def _rounded(size: float, figures: int) -> float:
    return float(f"{size * (1 + 1e-14):.{figures - 1}e}")


@lru_cache(maxsize=1024)
def _key(size: float) -> str:
    return f"{size:z.10e}"
