"""What a calculator makes of printed arithmetic.

>>> from qgen.document.notation import tex
>>> calculated(tex(r"\\frac{(-40)(2(4)+2)(3)/6}{(2)^2}"))
-50.0
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import takewhile

from qgen.document import maths
from qgen.document.maths import Math

_FUNCTIONS = {"sin": math.sin, "cos": math.cos}
_ENDS = (None, ")", "]")
_ENDS_OF_A_TERM = (*_ENDS, "+", "−")


def calculated(printed: Math) -> float | None:
    """None if it has a letter in it. A unit at its end is passed over."""
    items = maths.items_of(printed)
    try:
        return _Reader(takewhile(lambda x: type(_base(x)) is not maths.Word, items)).sum()
    except (ValueError, ArithmeticError, IndexError):
        return None


def _value(node: Math) -> float:
    match node:
        case maths.Digits():
            return float(node.text.replace(" ", ""))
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


def _base(item: Math) -> Math:
    return item.base if type(item) is maths.Script else item


class _Reader:
    def __init__(self, items: Iterable[Math]) -> None:
        self.items = [item for item in items if type(item) is not maths.Space][::-1]

    def sum(self) -> float:
        total = self.product()
        while self.next_sign() not in _ENDS:
            total += self.product()
        return total

    def product(self) -> float:
        if (sign := self.next_sign()) in ("+", "−"):
            self.items.pop()
        result = -self.factor() if sign == "−" else self.factor()
        while (sign := self.next_sign()) not in _ENDS_OF_A_TERM:
            if sign in ("×", "/"):
                self.items.pop()
            result = result / self.factor() if sign == "/" else result * self.factor()
        return result

    def factor(self) -> float:
        item = self.items.pop()
        if type(item) is maths.Function and item.name in _FUNCTIONS:
            angle = self.factor()
            multiple = self.next_sign() == "("  # as in sin 2(0.5)
            return _FUNCTIONS[item.name](angle * self.factor() if multiple else angle)
        if type(item) is not maths.Sign or item.character not in "([":
            return _value(item)
        inside, closing = self.sum(), self.items.pop()
        if not isinstance(closing, maths.Script):
            return inside
        if closing.below or not closing.above:
            raise ValueError(closing)
        return math.pow(inside, _value(closing.above))

    def next_sign(self) -> str | None:
        """Empty if something else comes next, and None at the end."""
        if not self.items:
            return None
        item = self.items[-1]
        if type(item) is maths.Script and item.base in maths.CLOSING:
            return ")"
        return item.character if type(item) is maths.Sign else ""
