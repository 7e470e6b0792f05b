"""Collecting the shapes of a drawing, and the labels that it wants."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import combinations, islice, pairwise
from typing import TypeVar

from qgen.document.drawing import BLACK, Circle, Drawing, Label, Line, Pen
from qgen.document.ink import Ink, corners
from qgen.document.maths import Math, Space, Word, row
from qgen.document.placing import COMPASS, Spot, far_place, near_place, sloping_place

_Tag = TypeVar("_Tag")

THIN = Pen(0.18)

_LEADER, _ARROWHEAD = Pen(0.1, grey=0.3), Pen(0.05)
_MARGIN = 1 + 1j
_DIAMETERS = [*COMPASS[:2], COMPASS[4], COMPASS[6]]
"""What stands for a circle among the lines."""


class Canvas:
    def __init__(self) -> None:
        self._shapes: list[Line | Circle] = []
        self._ink = Ink()
        self._wanted: list[tuple[int, Math, Sequence[Spot]]] = []
        self._sloping: list[tuple[Math, Sequence[Spot], str]] = []
        self.leaders = 0
        """How many labels found no room near their spots."""
        self._room: list[complex] = []

    def line(self, points: Sequence[complex], pen: Pen = THIN, fill: float | None = None) -> None:
        self._shapes.append(Line(points, pen, fill))
        self._ink.add(pairwise(points if fill is None else [*points, points[0]]))

    def shade(self, points: Sequence[complex], grey: float) -> None:
        """An area that lies under everything else, labels included."""
        self._shapes.insert(0, Line(points, None, grey))

    def circle(self, centre: complex, radius: float, pen: Pen = THIN, fill: float = 1.0) -> None:
        self._shapes.append(Circle(centre, radius, pen, fill))
        self._ink.add([(centre - radius * way, centre + radius * way) for way in _DIAMETERS])

    def arrow(self, points: Sequence[complex], pen: Pen, head: float) -> None:
        """A line with a head of length `head` at its last point."""
        tip = points[-1]
        shaft = [point for point in points if abs(point - tip) > head] or [points[0]]
        back = head * unit_vector(shaft[-1] - tip)
        self.line([*shaft, tip + back], pen)
        self.line([tip, tip + back * (1 + 0.27j), tip + back * (1 - 0.27j)], _ARROWHEAD, BLACK)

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
        return list(self._ink.near(points, clearance))

    def clearest(
        self, options: Iterable[tuple[Sequence[complex], _Tag]], clearance: float
    ) -> tuple[Sequence[complex], _Tag]:
        """The first of those with the fewest points near a line."""
        fewest, best = None, None
        for option in options:
            inked = filter(None, self._ink.near(option[0], clearance))
            if (count := sum(islice(inked, fewest))) != fewest:
                fewest, best = count, option
            if not count:
                break
        assert best is not None
        return best

    def extent(self) -> tuple[complex, complex]:
        """The lower left and upper right corners of the lines drawn so far."""
        return corners(self._ink.extent())

    def free_run(self, start: complex, way: complex, most: float) -> float:
        """How far a line can go from `start` before it comes near another, up to `most`."""
        half, steps = 0.8 + 0.8j, range(3, math.ceil(most))
        nearby = self._ink.around([start + way * 3, start + way * most], half)
        return next((n for n in steps if nearby.touches(start + way * n, half)), most)

    def finish(self, description: str) -> Drawing:
        labels: list[Label] = []
        sloping: list[Label] = []
        for content, spots, owner in self._sloping:
            if label := sloping_place(content, spots, self._ink):
                sloping.append(label)
                self._ink.add(combinations(label.corners, 2))
            else:
                self.label(owned(owner, content), spots)
        crowded = []
        for turn, content, spots in sorted(self._wanted, key=lambda wanted: wanted[0]):
            if label := near_place(content, spots, self._ink, labels, tight=turn < 0):
                labels.append(label)
            else:
                crowded.append((content, spots))
        self.leaders = len(crowded)
        for content, spots in crowded:
            label, leader = far_place(content, spots, self._ink, labels, sloping)
            labels.append(label)
            self.line(leader, _LEADER)
        edges = [each.centre + side * each.size / 2 for each in labels for side in (1, -1)]
        low, high = corners([*self._ink.extent(), *edges, *self._room])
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
