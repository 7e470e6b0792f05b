"""Arithmetic as people write it, with factors side by side, as a tree. Nothing is run as code."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from qgen.errors import InputError
from qgen.exact.parsing import MOST_NESTING
from qgen.exact.trees import FUNCTIONS
from qgen.reading.numerals import NUMERAL
from qgen.reading.tokens import Token, tokens_of


class Step(NamedTuple):
    """One of + - * / ^ with two operands, or a function with one."""

    sign: str
    operands: tuple[Formula, ...]


Formula = Fraction | str | Step
"""A string is a symbol or `pi`."""

_MOST_DOUBTS = 5
_IN_DEGREES = re.compile(
    rf"(?i)(sin|cos|tan) ?(\()? ?({NUMERAL}) ?(?:°|deg(?:rees)?)(?(2) ?\))",
)


def formulas(text: str, symbols: tuple[str, ...] = ()) -> Iterator[Formula]:
    """Each way to read it. In the first, factors side by side bind tighter than a stroke.

    That suits PL³/3EI. The others end the divisor early, as 3/8 wL needs.
    """
    tokens = tokens_of(text, symbols)
    parser = _Parser(tokens, symbols, ())
    yield parser.whole()
    doubts = parser.doubts
    for count in range(1, _MOST_DOUBTS + 1):
        for breaks in combinations(doubts[:_MOST_DOUBTS], count):
            yield _Parser(tokens, symbols, breaks).whole()
    if len(doubts) > _MOST_DOUBTS:
        yield _Parser(tokens, symbols, tuple(doubts)).whole()


def with_radians(text: str) -> str:
    return _IN_DEGREES.sub(r"\1(\3*pi/180)", text)


def is_symbolic(formula: Formula) -> bool:
    if isinstance(formula, Step):
        return any(map(is_symbolic, formula.operands))
    return isinstance(formula, str) and formula != "pi"


class _Parser:
    """`breaks` are the places at which a divisor ends early, and `doubts` those where it might."""

    def __init__(
        self, tokens: list[Token], symbols: tuple[str, ...], breaks: tuple[int, ...]
    ) -> None:
        self.tokens, self.breaks, self.names = tokens, breaks, (*symbols, "pi")
        self.signs = [each if isinstance(each, str) else "0" for each, _ in tokens]
        self.starts = {"0", "(", *FUNCTIONS, *self.names}
        self.place = self.depth = 0
        self.doubts: list[int] = []

    def take(self, *wanted: str) -> str:
        sign = self.signs[self.place]
        if sign not in wanted:
            return ""
        self.place += 1
        return sign

    def unexpected(self) -> InputError:
        sign = self.signs[self.place]
        if sign in (",", ";", "&"):
            return InputError("this looks like more than one answer.")
        if sign == "0":
            return InputError("a number follows another factor with no sign between them.")
        shown = sign if sign.isprintable() else ascii(sign)[1:-1]
        return InputError(f"'{shown}' is out of place." if sign else "the answer is incomplete.")

    def whole(self) -> Formula:
        formula = self.sum()
        if self.signs[self.place]:
            raise self.unexpected()
        return formula

    def sum(self) -> Formula:
        formula = self.product()
        while sign := self.take("+", "-"):
            if self.signs[self.place] in ("+", "-") and not self.tokens[self.place].spaced:
                raise self.unexpected()  # +- stands for ±
            formula = Step(sign, (formula, self.product()))
        return formula

    def product(self) -> Formula:
        formula = self.run(divisor=False)
        while sign := self.take("*", "/") or "*" * (self.place in self.breaks):
            formula = Step(sign, (formula, self.run(divisor=sign == "/")))
        return formula

    def run(self, *, divisor: bool) -> Formula:
        """Factors that stand side by side."""
        negative = self.take("+", "-") == "-"
        formula = self.power()
        while (following := self.signs[self.place]) in self.starts:
            if following == "0":  # L3 may have lost its superscript
                raise self.unexpected()
            if self.place in self.breaks:
                break
            if divisor and self.may_end(formula):
                self.doubts.append(self.place)
            formula = Step("*", (formula, self.power()))
        return _negated(formula) if negative else formula

    def may_end(self, divisor: Formula) -> bool:
        following = self.signs[self.place]
        if following == "(" or self.tokens[self.place].spaced or self.names == ("pi",):
            return True
        # P/2π is P/(2π), but 1/2πP may be half of πP.
        return not is_symbolic(divisor) and (following != "pi" or self.signs[self.place + 1] != "")

    def power(self) -> Formula:
        base = self.primary()
        if not self.take("^"):
            return base
        negative = self.take("+", "-") == "-"
        exponent = self.primary()
        return Step("^", (base, _negated(exponent) if negative else exponent))

    def primary(self) -> Formula:
        self.depth += 1
        if self.depth > MOST_NESTING:
            raise InputError("this is nested too deeply.")
        formula = self.tokens[self.place].meaning
        found: Formula
        if self.take("0", *self.names):
            found = formula
        elif function := self.take(*FUNCTIONS):
            found = Step(function, (self.primary(),))
        elif self.take("("):
            found = self.sum()
            if not self.take(")"):
                raise self.unexpected()
        else:
            raise self.unexpected()
        self.depth -= 1
        return found


def _negated(formula: Formula) -> Formula:
    return -formula if isinstance(formula, Fraction) else Step("*", (Fraction(-1), formula))
