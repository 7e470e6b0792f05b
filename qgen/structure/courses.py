"""The centre lines of members in floats, with points as complex numbers, and where they meet."""

from __future__ import annotations

import cmath
import math

from qgen.exact.number import Vector
from qgen.structure.geometry import Arc, Shape

_SAME = 1e-6
"""Lengths that differ by less than this share are taken as equal."""
_STATIONS = 32


def as_point(vector: Vector) -> complex:
    return complex(float(vector[0]), float(vector[1]))


class StraightCourse:
    """A straight line between two points. `low` and `high` are the corners of its box."""

    def __init__(self, start: complex, end: complex) -> None:
        self.start, self.end, self.length = start, end, abs(end - start)
        self.way = (end - start) / self.length
        self.low, self.high = _box([start, end])

    def point_at(self, distance: float) -> complex:
        return self.start + self.way * distance

    def local(self, point: complex) -> complex:
        """The distance along the line, and that to its left."""
        return (point - self.start) / self.way

    def distance_to(self, point: complex) -> float:
        return abs(point - self.point_at(min(max(self.local(point).real, 0), self.length)))

    def shared_point(self, other: Course) -> complex | None:
        """The middle of a length that both run along, if there is one."""
        if not isinstance(other, StraightCourse):
            return None
        a, b, least = self.local(other.start), self.local(other.end), _SAME * self.length
        first, last = max(min(a.real, b.real), 0), min(max(a.real, b.real), self.length)
        if max(abs(a.imag), abs(b.imag)) > least or last - first <= least:
            return None
        return self.point_at((first + last) / 2)


class CurvedCourse:
    """A circular arc. `turn` is 1 anticlockwise and -1 clockwise."""

    def __init__(self, start: complex, centre: complex, sweep: float, turn: int) -> None:
        self.start, self.centre, self.turn = start, centre, turn
        self.radius = abs(start - centre)
        self.length = self.radius * sweep
        self.end = self.point_at(self.length)
        quarters = (centre + self.radius * way for way in (1, 1j, -1, -1j))
        self.low, self.high = _box([start, self.end, *filter(self._spans, quarters)])

    def point_at(self, distance: float) -> complex:
        angle = self.turn * distance / self.radius
        return self.centre + (self.start - self.centre) * cmath.rect(1, angle)

    def _spans(self, point: complex) -> bool:
        angle = self.turn * cmath.phase((point - self.centre) / (self.start - self.centre))
        return angle % math.tau * self.radius <= self.length

    def distance_to(self, point: complex) -> float:
        if self._spans(point):
            return abs(abs(point - self.centre) - self.radius)
        return min(abs(point - self.start), abs(point - self.end))

    def shared_point(self, other: Course) -> complex | None:
        """A point of a length that both run along, if there is one."""
        least = _SAME * self.radius
        if not isinstance(other, CurvedCourse) or abs(other.centre - self.centre) > least:
            return None
        shorter, longer = sorted((self, other), key=lambda each: each.length)
        stations = (shorter.point_at(shorter.length * n / _STATIONS) for n in range(1, _STATIONS))
        shared = [point for point in stations if longer.distance_to(point) <= least]
        return shared[len(shared) // 2] if shared else None


Course = StraightCourse | CurvedCourse


def course_of(shape: Shape) -> Course:
    start = as_point(shape.start)
    if isinstance(shape, Arc):
        return CurvedCourse(start, as_point(shape.centre), float(shape.sweep.radians), shape.turn)
    return StraightCourse(start, start + as_point(shape.chord))


def meeting_points(a: Course, b: Course) -> list[complex]:
    """Where their whole lines or circles cross, which may be beyond their ends."""
    if isinstance(a, StraightCourse) and isinstance(b, StraightCourse):
        start, slope = a.local(b.start), (b.way / a.way).imag
        return [b.point_at(-start.imag / slope)] if abs(slope) > _SAME else []
    if isinstance(a, CurvedCourse) and isinstance(b, CurvedCourse):
        apart = abs(b.centre - a.centre)
        if apart <= _SAME * a.radius:
            return []
        way = (b.centre - a.centre) / apart
        to_chord = (apart**2 + a.radius**2 - b.radius**2) / (2 * apart)
        return _ends_of_chord(a, a.centre + way * to_chord, 1j * way)
    line, circle = _line_and_circle(a, b)
    return _ends_of_chord(circle, line.point_at(line.local(circle.centre).real), line.way)


def grazing_point(a: Course, b: Course, reach: float) -> complex | None:
    """Where their whole lines or circles share a tangent, to within `reach`."""
    if isinstance(a, StraightCourse) and isinstance(b, StraightCourse):
        return None
    if isinstance(a, CurvedCourse) and isinstance(b, CurvedCourse):
        if (apart := abs(b.centre - a.centre)) <= _SAME * a.radius:
            return None
        radial = (b.centre - a.centre) * a.radius / apart
        points = a.centre + radial, a.centre - radial
        return next((x for x in points if abs(abs(x - b.centre) - b.radius) <= reach), None)
    line, circle = _line_and_circle(a, b)
    centre = line.local(circle.centre)
    return line.point_at(centre.real) if abs(abs(centre.imag) - circle.radius) <= reach else None


def _line_and_circle(a: Course, b: Course) -> tuple[StraightCourse, CurvedCourse]:
    line, circle = (a, b) if isinstance(a, StraightCourse) else (b, a)
    assert isinstance(line, StraightCourse) and isinstance(circle, CurvedCourse)
    return line, circle


def _ends_of_chord(circle: CurvedCourse, middle: complex, way: complex) -> list[complex]:
    squared = circle.radius**2 - abs(middle - circle.centre) ** 2
    if squared < 0:
        return []
    return [middle - way * math.sqrt(squared), middle + way * math.sqrt(squared)]


def _box(points: list[complex]) -> tuple[complex, complex]:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))
