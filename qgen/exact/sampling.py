"""Lending values to symbols, so that a symbolic structure can be drawn, checked and searched.

>>> from qgen.exact.number import rational, symbol
>>> with sampled({"L": rational(3)}):
...     float(symbol("L") ** 2)
9.0
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from flint import arb, fmpq

if TYPE_CHECKING:
    from qgen.exact.number import Exact


@dataclass(frozen=True, eq=False)
class Sample:
    values: Mapping[str, fmpq]
    """In the order in which the symbols were declared."""
    decisions: list[Exact] | None = None
    """If given, a sign that the symbols leave open is taken at these values, and noted here."""
    balls: dict[tuple[object, int], list[arb]] = field(default_factory=dict)


CURRENT: ContextVar[Sample | None] = ContextVar("sample", default=None)


@contextmanager
def sampled(values: Mapping[str, fmpq], decisions: list[Exact] | None = None) -> Iterator[None]:
    """Inside the block, `float` works on a number with these symbols."""
    token = CURRENT.set(Sample(values, decisions))
    try:
        yield
    finally:
        CURRENT.reset(token)
