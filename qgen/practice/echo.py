"""How an answer was read, to show as it is typed. It never looks at the key's value."""

from __future__ import annotations

from decimal import Context
from fractions import Fraction
from typing import NamedTuple

from qgen.document import maths
from qgen.document.blocks import Text, joined_by
from qgen.document.maths import Math
from qgen.errors import InputError
from qgen.explain.expressions import named
from qgen.marking.expressions import formulas_read
from qgen.marking.remarks import unit_text
from qgen.marking.scheme import Key
from qgen.marking.wrong_units import may_be_over_a_stiffness, readings_over_a_stiffness
from qgen.reading.formulas import Formula, Step
from qgen.reading.numbers import DecimalMark, is_blank, read_number

_FIGURES = Context(prec=7)
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


class Echo(NamedTuple):
    readable: bool
    text: Text


def echo(key: Key, typed: str, decimal: DecimalMark | None = None) -> Echo:
    if is_blank(typed):
        return Echo(True, "Read as no answer." * bool(typed.strip()))
    try:
        if key.expression:
            found = formulas_read(typed, key.symbols, convention=key.convention, decimal=decimal)
            return Echo(True, ["Read as ", joined_by([_printed(x)[0] for x in found[:2]], " or ")])
        read = read_number(
            typed, key.unit, over=key.over, convention=key.convention, decimal=decimal
        )
    except InputError as error:
        if over := _over_a_stiffness(key, typed, decimal):
            return Echo(True, ["Read as ", over, ", in kN and m"])
        return Echo(False, f"Not understood: {str(error).partition(' Retype')[0]}")
    return Echo(True, f"Read as {_decimal(read.value)} {unit_text(key.unit, key.over)}".strip())


def _over_a_stiffness(key: Key, typed: str, decimal: DecimalMark | None) -> Text:
    """Such as 230/EI for a movement. Any values of EI and EA show whether it can be read."""
    if not may_be_over_a_stiffness(key, typed):
        return ""
    stiffnesses = {"EI": [1.0], "EA": [1.0]}
    if not readings_over_a_stiffness(key, typed, stiffnesses, decimal):
        return ""
    try:
        found = formulas_read(typed, list(stiffnesses), convention=key.convention, decimal=decimal)
    except InputError:  # it has a unit
        return typed
    return _printed(found[0])[0]


def _decimal(value: Fraction) -> str:
    number = _FIGURES.divide(value.numerator, value.denominator).normalize()
    return format(number, "f" if abs(number.adjusted()) < 12 else "e").replace("-", "−")


def _printed(formula: Formula) -> tuple[Math, int]:
    """As it was parsed, and not simplified. With how tightly it binds."""
    if isinstance(formula, Fraction):
        minus = [maths.MINUS] * (formula < 0)
        return maths.row(*minus, maths.Digits(_decimal(abs(formula)))), _SUM if minus else _ATOM
    if isinstance(formula, str):
        return maths.Letter("π") if formula == "pi" else named(formula), _ATOM
    match formula:
        case Step("/", (top, bottom)):
            return maths.Quotient(_printed(top)[0], _printed(bottom)[0]), _POWER
        case Step("^", (base, power)):
            return maths.Script(_inside(base, _ATOM), None, _printed(power)[0]), _POWER
        case Step("*", (first, second)) if first == -1:
            return maths.row(maths.MINUS, _inside(second, _PRODUCT)), _SUM
        case Step("*", (first, second)):
            return maths.row(
                _inside(first, _PRODUCT), maths.TIMES, _inside(second, _PRODUCT)
            ), _PRODUCT
        case Step(sign, (first, second)):
            joint = maths.PLUS if sign == "+" else maths.MINUS
            return maths.row(_printed(first)[0], joint, _inside(second, _PRODUCT)), _SUM
        case Step("sqrt", (body,)):
            return maths.Root(_printed(body)[0]), _ATOM
    return maths.row(
        maths.Function(formula.sign), maths.bracketed(_printed(formula.operands[0])[0])
    ), _POWER


def _inside(formula: Formula, binding: int) -> Math:
    printed, own = _printed(formula)
    return printed if own >= binding else maths.bracketed(printed)
