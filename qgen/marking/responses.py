"""How far a slip of unknown amount moves an answer, and the amounts that give a known answer."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

from qgen.marking.scheme import Response

_CUBIC_RANGE, _HALVINGS = 1.0, 18
"""A cubic stands for the place of a force on a span, so only its roots near the span matter."""


def error_at(response: Response, amount: float) -> float:
    above, below = response
    divisor = 1 + amount * _value(below, amount)
    return _value(above, amount) / divisor if divisor else math.nan


def amounts_for(response: Response, error: float, window: float) -> list[tuple[float, float]]:
    """Each range of amounts that moves the answer by `error`, give or take the `window`."""
    above, below = response
    if not below and len(above) == 2:  # most slips are linear
        amount, reach = (error - above[0]) / above[1], window / abs(above[1])
        return [(amount - reach, amount + reach)]
    equation = [*above, 0.0, 0.0, 0.0, 0.0][:4]
    for power, coefficient in enumerate([1.0, *below]):
        equation[power] -= error * coefficient
    ranges = []
    for amount in _roots(equation):
        slope = equation[1] + amount * (2 * equation[2] + amount * 3 * equation[3])
        curvature = equation[2] + 3 * amount * equation[3]
        room = window * abs(1 + amount * _value(below, amount))
        # Near a turning point it is the curvature that limits the range, and not the slope.
        if steepness := max(abs(slope), math.sqrt(abs(curvature) * room)):
            ranges.append((amount - room / steepness, amount + room / steepness))
    return ranges


def _value(coefficients: Sequence[float], x: float) -> float:
    value = 0.0
    for coefficient in reversed(coefficients):
        value = value * x + coefficient
    return value


def _roots(coefficients: Sequence[float]) -> list[float]:
    c, b, a, cubic = coefficients
    if not cubic:
        return _quadratic_roots(c, b, a)
    turns = (x for x in _quadratic_roots(b, 2 * a, 3 * cubic) if abs(x) < _CUBIC_RANGE)
    roots = []
    for low, high in pairwise([-_CUBIC_RANGE, *sorted(turns), _CUBIC_RANGE]):
        starts_negative = _value(coefficients, low) < 0
        if starts_negative == (_value(coefficients, high) < 0):
            continue
        for _ in range(_HALVINGS):
            x = (low + high) / 2
            if (c + x * (b + x * (a + x * cubic)) < 0) == starts_negative:
                low = x
            else:
                high = x
        roots.append(low)
    return roots


def _quadratic_roots(c: float, b: float, a: float) -> list[float]:
    if not a:
        return [-c / b] if b else []
    discriminant = b * b - 4 * a * c
    if not discriminant >= 0:
        return []
    # This form loses no figures where one root is far smaller than the other.
    half_sum = -(b + math.copysign(math.sqrt(discriminant), b)) / 2
    return [half_sum / a, c / half_sum] if half_sum else [0.0]
