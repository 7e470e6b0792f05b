"""Answers in symbols: reading one as people write it, and judging it by equivalence."""

from __future__ import annotations

import math
import random
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from qgen.errors import InputError
from qgen.exact.evaluation import Measure, Scope
from qgen.exact.number import Number, rational, symbol
from qgen.exact.parsing import Call, Constant, Name, Operation, Tree
from qgen.marking.term_sizes import term_sizes
from qgen.reading.arithmetic import Columns, value_of, values_of
from qgen.reading.characters import tidied
from qgen.reading.formulas import Formula, Step, formulas, with_radians
from qgen.reading.lookalike_characters import respellings
from qgen.reading.numerals import DecimalMark, with_plain_numerals
from qgen.reading.statements import (
    AGREEMENT,
    TWO_ANSWERS,
    Form,
    check_is_working,
    check_names_the_answer,
    statement,
)

_SPREADS = (0.3,) * 12 + (1,) * 16 + (3,) * 28 + (6,) * 8
"""Decades either side of 1, at each point. Only symbols of like size show the 2ab of (a + b)²."""
_POINTS = len(_SPREADS)
_FLOAT_ERROR = 1e-12
_BASE_UNIT = re.compile(
    r"(?: ?[*·] ?(?=[kK]N|rad)| )[(\[]?(?:[kK]N(?:[ *·.]?m)?|m|rad(?:ian)?s?)[)\]]?$"
)
_DOT_PRODUCT = re.compile(r"(?<=[^\W\d]|\))\.(?=[^\W\d]|\()")
_ASIDE = re.compile(r"(.+) \((-?[^-+]+)\)")
_BARE_ANGLE = re.compile(r"(?i)(?:sin|cos|tan) ?\(? ?[1-9][0-9]+(?![0-9]| ?[*/π]| ?pi)")


class _Meaning(NamedTuple):
    formula: Formula
    values: Sequence[float]
    """At the usual points."""


def read_expression(typed: str, symbols: Sequence[str]) -> Number:
    """Factors may stand side by side, and then bind tighter than a stroke, as in PL³/3EI."""
    formula = _meanings(typed, tuple(symbols), "", None)[0].formula
    return Scope({name: Measure(symbol(name)) for name in symbols}).evaluate(_tree(formula)).value


def formulas_read(
    typed: str, symbols: Sequence[str], *, convention: str = "", decimal: DecimalMark | None = None
) -> list[Formula]:
    """Each way in which it can be meant."""
    return [each.formula for each in _meanings(typed, tuple(symbols), convention, decimal)]


def values_at(
    typed: str,
    symbols: Sequence[str],
    points: Sequence[Mapping[str, float]],
    *,
    convention: str = "",
    decimal: DecimalMark | None = None,
) -> list[list[float]]:
    """For each possible reading, its value at each point, or NaN where it has none."""
    columns = {name: [float(point.get(name, math.nan)) for point in points] for name in symbols}
    return [
        [x if math.isfinite(x) else math.nan for x in values_of(formula, columns, len(points))]
        for formula, _ in _meanings(typed, tuple(symbols), convention, decimal)
    ]


def is_equivalent(
    typed: str,
    key: str,
    symbols: Sequence[str],
    tolerance: Fraction,
    *,
    convention: str = "",
    decimal: DecimalMark | None = None,
) -> bool:
    """Whether they agree at many values of the symbols, spread so that each term has its turn.

    The tolerance is taken of the sum of the sizes of the key's terms, so that a rounded coefficient
    passes where terms cancel.
    """
    names = tuple(symbols)
    meanings, (wanted, sizes) = _meanings(typed, names, convention, decimal), _key(key, names)
    return any(_agree(each, wanted, sizes, float(tolerance), names) for each in meanings)


def is_right(
    typed: str,
    key: str,
    symbols: Sequence[str],
    tolerance: Fraction,
    *,
    convention: str = "",
    decimal: DecimalMark | None = None,
) -> bool:
    """`is_equivalent` for a student's answer, which is not called wrong if it may be mistyped.

    `PL^3/(3El)` reads as PL²/3E, though on a screen it can hardly be told from the key.
    """
    names = tuple(symbols)

    def agrees(text: str) -> bool:
        return is_equivalent(text, key, names, tolerance, convention=convention, decimal=decimal)

    def symbols_in(text: str) -> set[str]:
        return _symbols_in(_meanings(text, names, convention, decimal)[0].formula)

    unreadable = None
    try:
        if agrees(typed):
            return True
    except InputError as error:
        unreadable = error
    slips = []
    for respelt in respellings(tidied(typed), names):
        with suppress(InputError):
            if agrees(respelt.text):
                slips = [respelt.slip]
                break
            # A mistyped answer that is not right either way may still earn part of the marks.
            if respelt.is_likely and (
                unreadable or symbols_in(typed) < symbols_in(respelt.text) <= symbols_in(key)
            ):
                slips.append(respelt.slip)
    if slips:
        raise InputError(f"it looks as if {slips[0]}.")
    if unreadable:
        raise unreadable
    return False


def _symbols_in(formula: Formula) -> set[str]:
    if isinstance(formula, Step):
        return set().union(*map(_symbols_in, formula.operands))
    return {formula} - {"pi"} if isinstance(formula, str) else set()


@lru_cache(maxsize=1024)
def _key(key: str, symbols: tuple[str, ...]) -> tuple[Sequence[float], Sequence[float]]:
    formula, columns = next(formulas(tidied(key).replace("**", "^"), symbols)), _columns(symbols)
    values = values_of(formula, columns, _POINTS)
    is_one_term = "+" not in key and "-" not in key[1:]
    return values, list(map(abs, values)) if is_one_term else term_sizes(formula, columns, _POINTS)


def _agree(
    given: _Meaning,
    wanted: Sequence[float],
    sizes: Sequence[float],
    tolerance: float,
    symbols: tuple[str, ...],
) -> bool:
    share, compared = tolerance + _FLOAT_ERROR, False
    for place, (value, target, size) in enumerate(zip(given.values, wanted, sizes, strict=True)):
        if not math.isfinite(target + size):
            continue
        compared = True
        if abs(value - target) <= share * size:
            continue
        # Floats lose a right answer whose terms cancel, so a miss is confirmed in fractions.
        if _SPREADS[place] < 1 and abs(value - target) > (share + 1e-6) * size:
            return False
        point = {name: Fraction(column[place]) for name, column in _columns(symbols).items()}
        try:
            if not abs(float(value_of(given.formula, point)) - target) <= share * size:
                return False
        except (InputError, OverflowError):
            return False
    return compared


@lru_cache(maxsize=256)
def _columns(symbols: tuple[str, ...]) -> Columns:
    chance = random.Random(0)
    return {name: [10 ** chance.uniform(-n, n) for n in _SPREADS] for name in sorted(symbols)}


@lru_cache(maxsize=1024)
def _meanings(
    typed: str, symbols: tuple[str, ...], convention: str, decimal: DecimalMark | None
) -> list[_Meaning]:
    said = statement(tidied(typed), convention, symbols)
    check_names_the_answer(said)
    meanings = _meanings_of(said.answer, symbols, decimal)
    for place, form in enumerate(said.working):
        if not form.directions.word and not form.text.startswith("-"):
            form = form._replace(directions=said.answer.directions)
        try:
            earlier = _meanings_of(form, symbols, decimal)
        except InputError:
            if not place and not said.names:  # as in M/PL = 1/8
                raise
            check_is_working(form.text, is_first=False)
            continue
        if not any(_are_alike(a.values, b.values) for a in meanings for b in earlier):
            raise InputError(TWO_ANSWERS)
    return meanings


def _are_alike(first: Sequence[float], second: Sequence[float]) -> bool:
    """A few points are excused, because rounding shows more where terms cancel."""
    misses = (abs(a - b) > AGREEMENT * abs(a) for a, b in zip(first, second, strict=True))
    return sum(misses) <= _POINTS // 8


def _meanings_of(
    form: Form, symbols: tuple[str, ...], decimal: DecimalMark | None
) -> list[_Meaning]:
    text = with_radians(with_plain_numerals(form.text, decimal, in_symbols=True))
    text = _DOT_PRODUCT.sub("", text)
    if (aside := _ASIDE.fullmatch(text)) and _letters(aside[1]) == _letters(aside[2]) != set():
        raise InputError("what is in brackets could be a factor or a second answer.")
    if _BARE_ANGLE.search(text):
        raise InputError("the angle needs a degree sign.")
    try:
        readings = list(formulas(text, symbols))
    except InputError:
        # Numbers among the symbols are in kN and m, so such a unit changes nothing.
        readings = list(formulas(_BASE_UNIT.sub("", text), symbols))
    meanings = []
    for formula in readings:
        values = values_of(formula, _columns(symbols), _POINTS)
        if not (real := list(filter(math.isfinite, values))):
            continue
        is_negative = max(real) < 0
        if form.directions.word and text.startswith("-") and min(real) < 0 < max(real):
            raise InputError("this has both a sign and a direction. Give one or the other.")
        if form.directions.factor(-1 if is_negative else 1, has_plus=text.startswith("+")) < 0:
            formula, values = Step("*", (Fraction(-1), formula)), [-x for x in values]
        meanings.append(_Meaning(formula, values))
    if not meanings:
        raise InputError("this has no value. It may divide by zero.")
    return meanings


def _letters(text: str) -> set[str]:
    return set(filter(str.isalpha, text))


def _tree(formula: Formula) -> Tree:
    if isinstance(formula, Fraction):
        return Constant(rational(formula.numerator, formula.denominator))
    if isinstance(formula, str):
        return Name(formula)
    operands = tuple(map(_tree, formula.operands))
    return Operation(formula.sign, *operands) if operands[1:] else Call(formula.sign, operands)
