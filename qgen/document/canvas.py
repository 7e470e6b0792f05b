"""Collecting shapes, and placing labels where they touch nothing."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from qgen.document import maths
from qgen.document.drawing import BLACK, LABEL_POINTS, Circle, Drawing, Label, Line, Pen
from qgen.document.maths import Math

Spot = tuple[complex, complex]
"""A point, and the direction in which a label may stand off from it."""

THIN = Pen(0.18)
COMPASS = [cmath.rect(1, math.radians(a)) for a in (135, 45, 225, 315, 90, 270, 180, 0)]

_EM = LABEL_POINTS * 25.4 / 72
_GAPS = np.array([1.0, 1.8, 2.8, 4.0, 5.5, 7.5, 10.0])
_CLEARANCE = 0.55
_MARGIN = 1 + 1j
_LINE_COST, _LABEL_COST = 100, 5000
_RANK_COST = 0.3
"""Millimetres of extra gap that are as bad as falling one place in the order of spots."""


class Canvas:
    def __init__(self) -> None:
        self._shapes: list[Line | Circle] = []
        self._segments: list[tuple[complex, complex]] = []
        self._wanted: list[tuple[int, Math, Sequence[Spot]]] = []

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
        """Asks for a label at one of `spots`, best first. Lower turns choose first."""
        self._wanted.append((turn, content, list(spots)))

    def extent(self) -> tuple[complex, complex]:
        """The lower left and upper right corners of the lines drawn so far."""
        return _corners(np.ravel(self._segments))

    def free_run(self, start: complex, way: complex, most: float) -> float:
        """How far a line can go from `start` before it comes near another, up to `most`."""
        steps = np.arange(3.0, most, 1.0)
        blocked = _crossings(start + way * steps, 0.8 + 0.8j, np.array(self._segments)) > 0
        return float(steps[blocked][0]) if blocked.any() else most

    def finish(self, description: str) -> Drawing:
        segments = np.array(self._segments)
        labels: list[Label] = []
        for _, content, spots in sorted(self._wanted, key=lambda wanted: wanted[0]):
            labels.append(_placed(content, spots, segments, labels))
        corners = [each.centre + side * each.size / 2 for each in labels for side in (1, -1)]
        low, high = _corners(np.r_[segments.ravel(), corners])
        return Drawing(
            [*self._shapes, *labels], low - _MARGIN, high - low + 2 * _MARGIN, description
        )


def unit_vector(vector: complex) -> complex:
    return vector / abs(vector)


def alignment(a: complex, b: complex) -> float:
    """The scalar product."""
    return a.real * b.real + a.imag * b.imag


def arc_points(centre: complex, radius: float, start: float, sweep: float) -> list[complex]:
    steps = max(2, math.ceil(abs(sweep) / 0.2))
    return [centre + cmath.rect(radius, start + sweep * n / steps) for n in range(steps + 1)]


def _corners(points: np.ndarray) -> tuple[complex, complex]:
    x, y = points.real, points.imag
    return complex(x.min(), y.min()), complex(x.max(), y.max())


def _placed(
    content: Math, spots: Sequence[Spot], segments: np.ndarray, others: Sequence[Label]
) -> Label:
    size = complex(_ems(content), 1.05 if "^" in maths.plain(content) else 0.85) * _EM
    centre, cost = _best_place(size, spots, segments, others)
    if cost >= _LINE_COST:
        around = [(point, way) for point, _ in spots[:2] for way in COMPASS]
        centre, _ = _best_place(size, [*spots, *around], segments, others)
    return Label(centre, size, content)


def _best_place(
    size: complex, spots: Sequence[Spot], segments: np.ndarray, others: Sequence[Label]
) -> tuple[complex, float]:
    points, ways = (np.array(column)[:, None] for column in zip(*spots, strict=True))
    ways = ways / abs(ways)
    reach = (abs(ways.real) * size.real + abs(ways.imag) * size.imag) / 2
    centres = (points + ways * (reach + _GAPS)).ravel()
    cost = (_RANK_COST * np.arange(len(spots))[:, None] + _GAPS).ravel()
    half = size / 2 + _CLEARANCE * (1 + 1j)
    cost += _LINE_COST * _crossings(centres, half, segments)
    for other in others:
        apart, limit = centres - other.centre, half + other.size / 2 + 0.5
        cost += _LABEL_COST * (
            (abs(apart.real) < limit.real) & (abs(apart.imag) < limit.imag - 0.3)
        )
    best = cost.round(6).argmin()
    return complex(centres[best]), float(cost[best])


def _crossings(centres: np.ndarray, half: complex, segments: np.ndarray) -> np.ndarray:
    """How many segments touch the box about each centre, by the separating-axis test."""
    run = (segments[:, 1] - segments[:, 0]) / 2
    apart = segments.mean(axis=1) - centres[:, None]
    x, y = abs(run.real), abs(run.imag)
    touching = (
        (abs(apart.real) <= half.real + x)
        & (abs(apart.imag) <= half.imag + y)
        & (abs(apart.real * run.imag - apart.imag * run.real) <= half.real * y + half.imag * x)
    )
    return np.asarray(touching.sum(axis=1))


def _ems(content: Math | None) -> float:
    """A slightly generous width in Computer Modern."""
    match content:
        case maths.Row(items):
            spaced = sum(item in (maths.EQUALS, maths.TIMES) for item in items)
            return sum(map(_ems, items)) + 0.55 * spaced
        case maths.Script(base, below, above):
            return _ems(base) + 0.8 * max(_ems(below), _ems(above))
        case maths.Space(ems):
            return ems
    return sum(map(_character_ems, maths.plain(content)))


def _character_ems(character: str) -> float:
    if character in ". /()il":
        return 0.52 if character == "/" else 0.33
    if character in "mwMW" or ord(character) > 0x2E80:
        return 1.0 if character.isupper() or not character.isascii() else 0.86
    return 0.54 if character.isdigit() or character.islower() else 0.8
