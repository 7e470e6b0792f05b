"""The lines of a drawing, and whether they pass through a box.

A box is its centre and `half` its size. Most questions are settled by a few nearby segments, so
plain loops that stop early are faster here than arrays.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

_Segment = tuple[float, float, float, float, complex, complex]
"""Its left, right, bottom and top, and then its ends."""

_SLACK = 1e-6 + 1e-6j
"""Keeps rounding from losing a segment that only just touches."""


class Ink:
    __slots__ = ("_segments",)

    def __init__(self, segments: list[_Segment] | None = None) -> None:
        self._segments = segments or []

    @staticmethod
    def of(ends: Iterable[tuple[complex, complex]]) -> Ink:
        ink = Ink()
        ink.add(ends)
        return ink

    def add(self, ends: Iterable[tuple[complex, complex]]) -> None:
        for a, b in ends:
            left, right, bottom, top = a.real, b.real, a.imag, b.imag
            if left > right:
                left, right = right, left
            if bottom > top:
                bottom, top = top, bottom
            self._segments.append((left, right, bottom, top, a, b))

    def extent(self) -> tuple[complex, ...]:
        """The lower left and upper right corners, unless it is empty."""
        if not self._segments:
            return ()
        lefts, rights, bottoms, tops, _, _ = zip(*self._segments, strict=True)
        return complex(min(lefts), min(bottoms)), complex(max(rights), max(tops))

    def turned(self, along: complex) -> Ink:
        """As seen with the x axis `along` a unit vector."""
        return Ink.of([(s[4] / along, s[5] / along) for s in self._segments])

    def around(self, points: Sequence[complex], margin: complex) -> Ink:
        """Leaving out what cannot come within `margin` of any of the points."""
        low, high = corners(points)
        low, high = low - margin - _SLACK, high + margin + _SLACK
        x0, x1, y0, y1 = low.real, high.real, low.imag, high.imag
        return Ink(
            [s for s in self._segments if s[0] <= x1 and s[1] >= x0 and s[2] <= y1 and s[3] >= y0]
        )

    def touches(self, centre: complex, half: complex) -> bool:
        return bool(self._segments) and self.crossings(centre, half, 1) > 0

    def crossings(self, centre: complex, half: complex, most: int | None = None) -> int:
        """How many segments touch a box, counting no further than `most`."""
        low, high, count = centre - half - _SLACK, centre + half + _SLACK, 0
        x0, x1, y0, y1 = low.real, high.real, low.imag, high.imag
        for s in self._segments:
            if s[0] <= x1 and s[1] >= x0 and s[2] <= y1 and s[3] >= y0:
                count += meets(s[4] - centre, s[5] - centre, half)
                if count == most:
                    break
        return count

    def near(self, points: Sequence[complex], clearance: float) -> Iterator[bool]:
        """Whether a line comes within `clearance` of each point, along x and y."""
        half = complex(clearance, clearance)
        nearby = self.around(points, half)
        return (nearby.touches(point, half) for point in points)


def corners(points: Sequence[complex]) -> tuple[complex, complex]:
    """The lower left and the upper right."""
    left = right = points[0].real
    bottom = top = points[0].imag
    for point in points:
        x, y = point.real, point.imag
        left, right = x if x < left else left, x if x > right else right
        bottom, top = y if y < bottom else bottom, y if y > top else top
    return complex(left, bottom), complex(right, top)


def meets(a: Any, b: Any, half: Any) -> Any:
    """Whether a segment touches a box about the origin, for points or for arrays of them.

    This is the separating-axis test.
    """
    middle, run = (a + b) / 2, (b - a) / 2
    x, y = abs(run.real), abs(run.imag)
    return (
        (abs(middle.real) <= half.real + x)
        & (abs(middle.imag) <= half.imag + y)
        & (abs(middle.real * run.imag - middle.imag * run.real) <= half.real * y + half.imag * x)
    )
