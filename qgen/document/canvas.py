"""Collecting the shapes of a drawing, and the labels that it wants."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

import numpy as np

from qgen.document.drawing import BLACK, Circle, Drawing, Label, Line, Pen
from qgen.document.maths import Math, Space, Word, row
from qgen.document.placing import COMPASS, Spot, crossings, far_place, near_place, sloping_place

THIN = Pen(0.18)

_LEADER = Pen(0.1, grey=0.3)
_MARGIN = 1 + 1j


class Canvas:
    def __init__(self) -> None:
        self._shapes: list[Line | Circle] = []
        self._segments: list[tuple[complex, complex]] = []
        self._wanted: list[tuple[int, Math, Sequence[Spot]]] = []
        self._sloping: list[tuple[Math, Sequence[Spot], str]] = []
        self.leaders = 0
        """How many labels found no room near their spots."""
        self._room: list[complex] = []

    def line(self, points: Sequence[complex], pen: Pen = THIN, fill: float | None = None) -> None:
        self._shapes.append(Line(points, pen, fill))
        self._segments += pairwise(points if fill is None else [*points, points[0]])

    def shade(self, points: Sequence[complex], grey: float) -> None:
        """An area that lies under everything else, labels included."""
        self._shapes.insert(0, Line(points, None, grey))

    def circle(self, centre: complex, radius: float, pen: Pen = THIN, fill: float = 1.0) -> None:
        self._shapes.append(Circle(centre, radius, pen, fill))
        self._segments += ((centre - radius * way, centre + radius * way) for way in COMPASS[:7])

    def arrow(self, points: Sequence[complex], pen: Pen, head: float) -> None:
        """A line with a head of length `head` at its last point."""
        tip = points[-1]
        shaft = [point for point in points if abs(point - tip) > head] or [points[0]]
        back = head * unit_vector(shaft[-1] - tip)
        self.line([*shaft, tip + back], pen)
        self.line([tip, tip + back * (1 + 0.27j), tip + back * (1 - 0.27j)], Pen(0.05), BLACK)

    def label(self, content: Math, spots: Iterable[Spot], *, turn: int = 1) -> None:
        """Asks for a label at one of `spots`, best first. Lower turns choose first.

        A negative turn is for a value, which must be right at its spot or else on a leader.
        """
        self._wanted.append((turn, content, list(spots)))

    def label_along(self, content: Math, spots: Iterable[Spot], owner: str) -> None:
        """Asks for a label that slopes with a line. Every spot must stand square to that line.

        If it does not fit there, it is set level and names its `owner`.
        """
        self._sloping.append((content, list(spots), owner))

    def leave_room(self, low: complex, high: complex) -> None:
        """Makes the frame take in these corners."""
        self._room += low, high

    def near_ink(self, points: Sequence[complex], clearance: float) -> list[bool]:
        near = crossings(np.array(points), clearance * (1 + 1j), np.array(self._segments))
        return [bool(count) for count in near]

    def extent(self) -> tuple[complex, complex]:
        """The lower left and upper right corners of the lines drawn so far."""
        return _corners(np.ravel(self._segments))

    def free_run(self, start: complex, way: complex, most: float) -> float:
        """How far a line can go from `start` before it comes near another, up to `most`."""
        steps = np.arange(3.0, most, 1.0)
        blocked = crossings(start + way * steps, 0.8 + 0.8j, np.array(self._segments)) > 0
        return float(steps[blocked][0]) if blocked.any() else most

    def finish(self, description: str) -> Drawing:
        segments = np.array(self._segments)
        labels: list[Label] = []
        sloping: list[Label] = []
        for content, spots, owner in self._sloping:
            if label := sloping_place(content, spots, segments):
                sloping.append(label)
                segments = np.vstack([segments, list(combinations(label.corners, 2))])
            else:
                self.label(owned(owner, content), spots)
        crowded = []
        for turn, content, spots in sorted(self._wanted, key=lambda wanted: wanted[0]):
            if label := near_place(content, spots, segments, labels, tight=turn < 0):
                labels.append(label)
            else:
                crowded.append((content, spots))
        self.leaders = len(crowded)
        for content, spots in crowded:
            label, leader = far_place(content, spots, segments, labels, sloping)
            labels.append(label)
            self.line(leader, _LEADER)
            segments = np.vstack([segments, leader])
        corners = [each.centre + side * each.size / 2 for each in labels for side in (1, -1)]
        low, high = _corners(np.r_[segments.ravel(), corners, self._room])
        return Drawing(
            [*self._shapes, *sloping, *labels], low - _MARGIN, high - low + 2 * _MARGIN, description
        )


def owned(owner: str, content: Math) -> Math:
    return row(Word(f"{owner}:"), Space(1 / 3), content)


def unit_vector(vector: complex) -> complex:
    return vector / abs(vector)


def alignment(a: complex, b: complex) -> float:
    """The scalar product."""
    return a.real * b.real + a.imag * b.imag


def arc_points(
    centre: complex, radius: float, start: float, sweep: float, steps: int = 16
) -> list[complex]:
    return [centre + cmath.rect(radius, start + sweep * n / steps) for n in range(steps + 1)]


def _corners(points: np.ndarray) -> tuple[complex, complex]:
    x, y = points.real, points.imag
    return complex(x.min(), y.min()), complex(x.max(), y.max())
