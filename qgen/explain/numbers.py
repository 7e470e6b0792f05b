"""How values are printed: as data and as answers. Any of them may be symbolic."""

from __future__ import annotations

from typing import TypeVar

from qgen.document import maths
from qgen.document.maths import Row, row
from qgen.document.notation import tex
from qgen.exact.number import Exact, Number, as_fraction, is_symbolic
from qgen.exact.parsing import parse_unit
from qgen.explain.expressions import Printer, named
from qgen.explain.style import style
from qgen.questions.items import Item
from qgen.questions.rounding import FIGURES

DATA_FIGURES = 7
LABEL_FIGURES = 4

Value = Number | float
_Signed = TypeVar("_Signed", Number, Value)


def has_symbols(value: Value) -> bool:
    return isinstance(value, Exact) and is_symbolic(value)


def size_of(value: _Signed) -> _Signed:
    """Without its sign, which for symbols is the sign at the values lent to them."""
    return -value if float(value) < 0 else value


def datum(value: Value, unit: str, figures: int = DATA_FIGURES) -> Row:
    """A given value, from base units. A symbol brings its own unit."""
    if isinstance(value, Exact) and is_symbolic(value):
        return _compact(value, figures)
    amount = float(value) / float(parse_unit(unit).size)
    return maths.with_unit(maths.number(amount, figures), unit)


def on_figure(value: Value, figures: int = LABEL_FIGURES) -> Row:
    return datum(value, "", figures)


def _compact(value: Exact, figures: int) -> Row:
    """With fractions or with decimals, whichever is shorter."""
    options = (Printer(figures, exact, inline=True)(value) for exact in (True, False))
    return min(options, key=lambda option: len(maths.plain(option)))


def unit_of(item: Item) -> Row:
    """Such as kN m³/EI, for a multiple of 1/EI."""
    unit = maths.unit(item.unit)
    return (
        tex("#1/#2", unit if item.unit else tex(r"\times 1"), named(item.over))
        if item.over
        else unit
    )


def answer(item: Item) -> Row:
    if item.symbols:
        return Printer(FIGURES, exact=True)(item.value)
    unit = unit_of(item)
    whole = not unit.items and as_fraction(item.value).denominator == 1
    amount = maths.number(item.value, style().answer_figures, padded=not whole)
    return row(amount, maths.THIN, unit) if unit.items else amount
