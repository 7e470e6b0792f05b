"""What marking needs of a variant besides its keys, in plain numbers.

A scheme is worked out when a variant is issued, so that marking solves nothing. An item is known by
its *place* in the question, and its *error* is what the student gave less the key.
"""

from __future__ import annotations

import base64
import zlib
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from pydantic import BaseModel, ConfigDict, Field

from qgen.errors import InputError

EDITION = 2
"""Of the schemes that are derived today. Edition 1 has no slips of the whole question."""


class Stored(BaseModel):
    model_config = ConfigDict(frozen=True)


class Key(Stored):
    label: str
    value: Fraction
    """In the paper's unit and convention: exact if rational, otherwise to 17 figures.

    For an expression, its value at the numbers at which it was checked.
    """
    unit: str
    convention: str
    scale: float
    """The greatest value of its kind in the structure, in the same unit."""
    over: str = ""
    """The stiffness, if the value is a multiple of its reciprocal."""
    expression: str = ""
    """The key, if it is in symbols."""
    symbols: tuple[str, ...] = ()

    @property
    def is_count(self) -> bool:
        """Such as a degree of indeterminacy, which has no sign or unit to mistake."""
        bare = not (self.unit or self.convention or self.expression)
        return bare and self.value.denominator == 1


Polynomial = list[tuple[float, tuple[int, ...]]]
"""Each term's weight and variables: `n` for the error at a place, `~n` for that of a redundant."""

Ordinates = list[list[float]]
"""At equal steps along each piece of a diagram."""


class Peak(NamedTuple):
    """A greatest moment, which moves along its member as the diagram changes."""

    side: int
    ordinates: Ordinates
    changes: list[list[tuple[int, Ordinates]]]
    """For each way of drawing the diagram, what a unit of each variable adds to it."""


class Line(Stored):
    """How one item follows from earlier ones."""

    equations: int | None = None
    """Those of its structure, if that has redundants."""
    slopes: tuple[list[float], ...] = ()
    """Its rate with each redundant: once for a force, and for each virtual system of a movement."""
    is_force: bool = False
    """Then an answer to it tells what the student took the redundants to be."""
    sums: tuple[Polynomial, ...] = ()
    """Each way in which earlier errors add to it, on top of the first slopes."""
    powers: tuple[tuple[int, float], ...] = ()
    """Earlier items, to a power of which it is in proportion."""
    peak: Peak | None = None
    is_design: bool = False
    is_term: bool = False
    """Of a sum. Then an answer of zero only leaves it out, and the rest may still follow."""


class Equations(NamedTuple):
    """Of compatibility."""

    flexibilities: list[list[float]]
    redundants: list[float]
    entries: list[tuple[int, int, list[Polynomial]]]
    """A row, a column (0 for the gap), and the ways in which errors add to it, best first."""


class Mistake(NamedTuple):
    """A slip with no free number in it, and the answers that it gives."""

    kind: str
    detail: str
    one_of_many: bool
    """It could be made in so many places that only a close match points to it."""
    values: dict[int, float]
    """By place, for the items that it changes."""


Response = tuple[list[float], list[float]]
"""The error in an item as a ratio of polynomials in the amount of a slip.

Coefficients start at the constant, but the denominator's is 1 and is left out.
"""


class FreeSlip(NamedTuple):
    """A slip of unknown amount, such as a misread load. One answer gives it, and others test it."""

    kind: str
    detail: str
    responses: dict[int, Response]
    """By place, for the items that it changes."""
    datum: float = 0
    """What a misread value should have been, if it is one number."""
    unit: str = ""


class WholeSlips(Stored):
    """Those that run through a whole question."""

    fixed: tuple[Mistake, ...] = ()
    """A load or imposed strain left out or reversed."""
    free: tuple[FreeSlip, ...] = ()

    def packed(self) -> str:
        """They would be most of a record, and only an answer that is hard to explain needs them."""
        if not (self.fixed or self.free):
            return ""
        text = self.model_dump_json().encode()
        return base64.b64encode(zlib.compress(text)).decode()


class Point(Stored):
    """How the items hang together, with any symbols at one set of values."""

    at: dict[str, float] = Field(default_factory=dict)
    """The values lent to any symbols."""
    keys: list[float]
    lines: list[Line]
    equations: tuple[Equations, ...] = ()
    mistakes: tuple[Mistake, ...] = ()
    """In the sums of virtual work."""
    packed_slips: str = ""

    @cached_property
    def whole_slips(self) -> WholeSlips:
        if not self.packed_slips:
            return WholeSlips()
        try:
            text = zlib.decompress(base64.b64decode(self.packed_slips))
            return WholeSlips.model_validate_json(text)
        except (ValueError, zlib.error):
            raise InputError("the record is damaged. Restore it from a backup.") from None


class Scheme(Stored):
    words: list[str]
    """What each item is."""
    points: list[Point]
    """One or, if answers are in symbols, several, at all of which a verdict must hold."""
    stiffnesses: dict[str, list[float]] = Field(default_factory=dict)
    """Each value of EI and of EA in the question, in kN and m."""
    edition: int = 1


def greatest(ordinates: Ordinates, side: int) -> float:
    """Or the least, if `side` is -1. A parabola through three ordinates finds a peak."""
    best = max(side * y for piece in ordinates for y in piece)
    for piece in ordinates:
        for a, b, c in zip(piece, piece[1:], piece[2:], strict=False):
            bulge, rise = side * (2 * b - a - c), (c - a) / 2
            if abs(rise) < bulge:
                best = max(best, side * b + rise**2 / (2 * bulge))
    return side * best


def added(ordinates: Ordinates, changes: Sequence[tuple[float, Ordinates]]) -> Ordinates:
    return [
        [y + sum(size * other[p][n] for size, other in changes) for n, y in enumerate(piece)]
        for p, piece in enumerate(ordinates)
    ]
