"""The greatest and least ordinates of a diagram."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from qgen.analysis.curves import CONSTANT, COS, SIN, Approximation, Curve, Station
from qgen.analysis.diagrams import Diagram, Path, Piece
from qgen.errors import InputError
from qgen.exact.functions import Angle, approximate, sqrt
from qgen.exact.number import ONE, PI, ZERO, Exact, Number, from_float, is_symbolic, rational
from qgen.exact.signs import sign
from qgen.structure.geometry import Arc

_SEARCH_STEPS = 256
_MOST_TERMS = 30
_SAME_PLACE = 1e-9


class NoClosedFormError(InputError):
    """An answer exists, but cannot be written in terms of the symbols."""


class Peak(NamedTuple):
    value: Number
    station: Station
    piece: Piece
    stationary: bool = False


def extreme(diagram: Diagram, path: Path, side: int, positive: Sequence[Number]) -> Peak:
    """The greatest ordinate if `side` is 1, the least if it is -1."""
    ends = [Peak(p.curve.at(s), s, p) for p in diagram for s in (p.start, p.end)]
    inside = [peak for piece in diagram for peak in turning_points(piece, path, side, positive)]
    best, *rest = *inside, *ends
    for peak in rest:
        if _exceeds(peak.value * side, best.value * side, positive):
            best = peak
    return best


def _exceeds(a: Number, b: Number, positive: Sequence[Number]) -> bool:
    if is_symbolic(a) or is_symbolic(b):
        return sign(a - b, positive) > 0
    return float(a) > float(b)


def approximate_roots(value: Approximation, start: float, end: float) -> Iterator[float]:
    """Where it changes sign, to the precision of a float."""
    for (low, before), (high, after) in pairwise(value.signs(start, end, _SEARCH_STEPS)):
        if before != after:
            while low < (middle := (low + high) / 2) < high:
                same = (value(middle) > 0) == before
                low, high = (middle, high) if same else (low, middle)
            yield middle


def turning_points(
    piece: Piece, path: Path, side: int, positive: Sequence[Number]
) -> Iterator[Peak]:
    slope = piece.curve.derivative()
    if not slope:
        return
    on_arc = isinstance(path.shape, Arc)
    if (on_arc and not slope.terms.keys() <= {COS, SIN}) or _root_would_swell(slope, on_arc):
        yield from _searched(piece, slope, path)
        return
    if not on_arc:
        stations = [path.station(s) for s in _quadratic_root(slope, side, positive)]
    else:
        a, b = (piece.curve.terms.get(key, ZERO) * side for key in (COS, SIN))
        amplitude = sqrt(a * a + b * b, positive)
        stations = [path.station_at_angle(Angle.towards(a / amplitude, b / amplitude))]
    for station in stations:
        gaps = station.t - piece.start.t, piece.end.t - station.t
        if all(sign(gap, positive) > 0 for gap in gaps):
            yield Peak(piece.curve.at(station), station, piece, stationary=True)


def _root_would_swell(slope: Curve, on_arc: bool) -> bool:
    """Whether the closed form needs the square root of numbers that already fill a page."""
    values = slope.terms.values()
    terms = sum(len(x.top) + len(x.bottom) for x in values if isinstance(x, Exact))
    return (
        (on_arc or slope.degree > 1) and terms > _MOST_TERMS and not any(map(is_symbolic, values))
    )


def _quadratic_root(slope: Curve, side: int, positive: Sequence[Number]) -> list[Number]:
    """The root at which the slope falls through zero (`side` 1) or rises through it (-1)."""
    c, b, a = (slope.terms.get((power, 0), ZERO) for power in range(3))
    if not a:
        return [-c / b] if sign(b, positive) == -side else []
    discriminant = b * b - 4 * a * c
    if sign(discriminant, positive) <= 0:
        return []
    return [(-b - side * sqrt(discriminant, positive)) / (2 * a)]


def _searched(piece: Piece, slope: Curve, path: Path) -> Iterator[Peak]:
    """Turning points with no usable closed form, as on most arcs under distributed load."""
    size = next((x for x in slope.terms.values() if is_symbolic(x)), ONE)
    form = slope * (1 / size)
    if any(map(is_symbolic, (*form.terms.values(), piece.start.t, piece.end.t))):
        raise NoClosedFormError(
            "the extreme moment on this arc has no closed form in symbols or in an unknown. "
            "Give numbers, or ask for the moment at a stated place."
        )
    start, end = float(piece.start.t), float(piece.end.t)
    for root in approximate_roots(form.approximated(), start, end):
        if min(root - start, end - root) < _SAME_PLACE:
            continue
        twelfths = round(root * 12 / math.pi)
        if abs(twelfths * math.pi / 12 - root) < _SAME_PLACE:
            station = _station(path, rational(twelfths, 12) * PI)
            if not form.at(station):
                yield Peak(piece.curve.at(station), station, piece, stationary=True)
                continue
        constant = piece.curve.terms.get(CONSTANT, ZERO)
        exact = constant if is_symbolic(constant / size) else ZERO
        value = exact + size * approximate(
            ((piece.curve - exact) * (1 / size)).approximately_at(root)
        )
        yield Peak(value, _station(path, from_float(root)), piece, stationary=True)


def _station(path: Path, t: Number) -> Station:
    return path.station_at_angle(Angle.of(t)) if isinstance(path.shape, Arc) else path.station(t)
