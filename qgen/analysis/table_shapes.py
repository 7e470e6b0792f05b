"""The shapes of the table of product integrals. Every coefficient is found by integrating."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from qgen.analysis.curves import CONSTANT, LINEAR, Curve, Station
from qgen.analysis.diagrams import Piece
from qgen.exact.number import ONE, ZERO, Number, rational

_T = Curve({LINEAR: ONE})
_FALLING = Curve({CONSTANT: ONE}) - _T
_SHAPES = {
    "rectangle": Curve({CONSTANT: ONE}),
    "triangle": _FALLING,
    "parabola": _T * _FALLING * (4 * ONE),
    "half parabola": _FALLING * (_T + ONE),
    "spandrel": _FALLING * _FALLING,
    "cubic spandrel": _FALLING * _FALLING * _FALLING,
}
"""Over a length of 1, with a greatest ordinate of 1 that is at the first end if it is at either."""
SHAPE_NAMES = tuple(_SHAPES)
_SHARES = [rational(n, 4) for n in range(5)]
_ORDINATES = {name: [x.at(Station(t, t)) for t in _SHARES] for name, x in _SHAPES.items()}


class Fit(NamedTuple):
    name: str
    height: Number
    backwards: bool


def at(curve: Curve, t: Number) -> Number:
    return curve.at(Station(t, t))


def outline(name: str) -> Curve:
    return _SHAPES[name]


@cache
def weights(name: str) -> tuple[Number, Number]:
    """Its product integrals with a triangle of height 1 at the first end, and at the second."""
    first, second = (_area(_SHAPES[name] * line) for line in (_FALLING, _T))
    return first, second


@cache
def simpson_weights() -> Sequence[Number]:
    """Of the first, middle and last ordinates, for anything up to a cubic."""
    bulge = _SHAPES["parabola"]
    return [_area(each) for each in (_FALLING - bulge * (ONE / 2), bulge, _T - bulge * (ONE / 2))]


def fitted(piece: Piece) -> Fit | None:
    """The shape that a piece of a straight member's diagram has, if it is one of the table's."""
    start, end, curve = piece
    degree, length = curve.degree, end.t - start.t
    places = (0, 4) if degree < 2 else (0, 2, 4) if degree == 2 else range(5)  # enough to fix it
    values = {n: at(curve, start.t + _SHARES[n] * length) for n in places}
    for name, shape in _SHAPES.items():
        for backwards in (False, True) if shape.degree == degree else ():
            ordered = {4 - n: y for n, y in values.items()} if backwards else values
            height = ordered[0] or ordered.get(2, ZERO)
            if all(y == height * _ORDINATES[name][n] for n, y in ordered.items()):
                return Fit(name, height, backwards)
    return None


def needs_its_middle(piece: Piece) -> bool:
    """Whether the table takes this piece of a straight member by its middle ordinate."""
    return piece.curve.degree == 2 and (not (fit := fitted(piece)) or fit.name == "parabola")


def _area(curve: Curve) -> Number:
    return curve.integral(Station(ZERO, ZERO), Station(ONE, ONE))
