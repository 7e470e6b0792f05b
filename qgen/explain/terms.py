"""A force times its direction cosines and lever arm, as one term of an equation."""

from __future__ import annotations

from qgen.analysis.resultants import Action, Factor, Ratio, amount, factor_value
from qgen.document import maths
from qgen.document.maths import Math, Row, row
from qgen.document.notation import tex
from qgen.exact.number import Number
from qgen.explain.numbers import has_symbols, size_of
from qgen.explain.working import Working

_COMPOUND = {maths.MINUS, maths.TIMES, maths.Sign("/")}


def term(action: Action, show: Working, *, value: Number | None = None) -> Math:
    """Its sign, then sizes. A force that has been found keeps its own sign in brackets."""
    share = action.sign * amount(action.factors)
    if _is_symbolic(action, show) or (value is not None and has_symbols(value)):
        whole = show.number(share if value is None else share * value, inline=True)
        return maths.bracketed(whole) if maths.is_a_sum(whole) else whole
    sizes = _sizes(action, show)
    if value is not None and not sizes:
        return show.number(share * value)
    sizes = sizes if value is None else [show.number(value), *sizes]
    return row(*[maths.MINUS] * (float(share) < 0), _product(sizes) if sizes else tex("1"))


def term_in(unknown: Math, action: Action, show: Working) -> Math:
    share = action.sign * amount(action.factors)
    if _is_symbolic(action, show):
        return show.scaled(share, unknown)
    shown = _product(_sizes(action, show))
    return row(*[maths.MINUS] * (float(share) < 0), *[shown] * (shown != tex("1")), unknown)


def _is_symbolic(action: Action, show: Working) -> bool:
    return show.exact or any(has_symbols(factor_value(each)) for each in action.factors)


def _sizes(action: Action, show: Working) -> list[Row]:
    def size(factor: Factor) -> Row:
        if not isinstance(factor, Ratio):
            return show.number(size_of(factor))
        top, bottom = (show.number(size_of(each)) for each in (factor.top, factor.bottom))
        return top if factor.bottom == 1 else tex("#1/#2", top, bottom)

    return [size(x) for x in action.factors if not isinstance(x, Ratio) or size_of(x.value) != 1]


def _product(sizes: list[Row]) -> Row:
    bare = len(sizes) == 1 and not _COMPOUND & {*sizes[0].items}
    return row(*sizes) if bare else row(*map(maths.bracketed, sizes))
