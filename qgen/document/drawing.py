"""Drawing primitives. Points are complex numbers in millimetres, with y up."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from qgen.document.maths import Math

BLACK, WHITE = 0.0, 1.0
LABEL_POINTS = 9


@dataclass(frozen=True, slots=True)
class Pen:
    width: float
    grey: float = BLACK
    dashed: bool = False


@dataclass(frozen=True, slots=True)
class Line:
    """A line through points. With a `fill` (a grey level), a closed shape."""

    points: Sequence[complex]
    pen: Pen | None
    fill: float | None = None


@dataclass(frozen=True, slots=True)
class Circle:
    centre: complex
    radius: float
    pen: Pen
    fill: float = WHITE


@dataclass(frozen=True, slots=True)
class Label:
    centre: complex
    size: complex
    content: Math
    degrees: float = 0
    """Anticlockwise, about its centre."""

    @property
    def corners(self) -> list[complex]:
        turn, half = cmath.rect(1, math.radians(self.degrees)), self.size / 2
        return [self.centre + turn * x for x in (half, -half.conjugate(), -half, half.conjugate())]


@dataclass(frozen=True, slots=True)
class Drawing:
    """Shapes in painting order, inside the frame from `corner` to `corner + size`."""

    shapes: Sequence[Line | Circle | Label]
    corner: complex
    size: complex
    description: str


@lru_cache(maxsize=16384)  # two writers print each figure, and figures share many of their points
def coordinates(point: complex) -> str:
    return f"{point.real:z.2f},{point.imag:z.2f}"
