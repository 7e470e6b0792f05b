"""What a calculator makes of printed arithmetic.

>>> from qgen.document.notation import tex
>>> calculated(tex(r"\\frac{(-40)(2(4)+2)(3)/6}{(2)^2}"))
-50.0
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from qgen.document import maths
from qgen.document.maths import Math

_FUNCTIONS = {"sin": math.sin, "cos": math.cos}
_STROKE = maths.Sign("/")


def calculated(printed: Math) -> float | None:
    """None if it has a letter in it. A unit at its end is passed over."""
    items = list(maths.row(printed).items)
    words = (n for n, x in enumerate(items) if isinstance(getattr(x, "base", x), maths.Word))
    try:
        return _value(maths.row(*items[: next(words, None)]))
    except (ValueError, ArithmeticError, IndexError):
        return None


def _value(node: Math) -> float:
    match node:
        case maths.Digits(digits):
            return float(digits.replace(" ", ""))
        case maths.Letter("π"):
            return math.pi
        case maths.Quotient(top, bottom):
            return _value(top) / _value(bottom)
        case maths.Root(body):
            return math.sqrt(_value(body))
        case maths.Script(base, None, power) if power is not None:
            return math.pow(_value(base), _value(power))
        case maths.Row(items):
            return _Reader(items).sum()
    raise ValueError(node)


class _Reader:
    def __init__(self, items: Sequence[Math]) -> None:
        self.items = [item for item in items if not isinstance(item, maths.Space)][::-1]

    def sum(self) -> float:
        total = self.product()
        while not self._ended():
            total += self.product()
        return total

    def product(self) -> float:
        sign = self.items.pop() if self.items[-1] in (maths.PLUS, maths.MINUS) else None
        result = -self.factor() if sign == maths.MINUS else self.factor()
        while not self._ended() and self.items[-1] not in (maths.PLUS, maths.MINUS):
            sign = self.items.pop() if self.items[-1] in (maths.TIMES, _STROKE) else None
            result = result / self.factor() if sign == _STROKE else result * self.factor()
        return result

    def factor(self) -> float:
        item = self.items.pop()
        if isinstance(item, maths.Function) and item.name in _FUNCTIONS:
            angle = self.factor()
            multiple = self.items[-1:] == [maths.OPENING[0]]  # as in sin 2(0.5)
            return _FUNCTIONS[item.name](angle * self.factor() if multiple else angle)
        if item not in maths.OPENING:
            return _value(item)
        inside, closing = self.sum(), self.items.pop()
        if not isinstance(closing, maths.Script):
            return inside
        if closing.below or not closing.above:
            raise ValueError(closing)
        return math.pow(inside, _value(closing.above))

    def _ended(self) -> bool:
        return not self.items or getattr(self.items[-1], "base", self.items[-1]) in maths.CLOSING
