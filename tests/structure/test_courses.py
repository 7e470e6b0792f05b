"""Distances and crossings of centre lines, against points taken densely along them."""

import cmath
import math
import random

import numpy as np
import pytest

from qgen.structure.courses import CurvedCourse, StraightCourse, meeting_points

SHARES = np.linspace(0, 1, 600)


def somewhere(chance):
    return complex(chance.uniform(-3, 3), chance.uniform(-3, 3))


def course_with_points(chance):
    start, other = somewhere(chance), somewhere(chance)
    if chance.random() < 0.4:
        return StraightCourse(start, other), start + (other - start) * SHARES
    sweep, turn = chance.uniform(0.3, 6), chance.choice([1, -1])
    points = other + (start - other) * np.exp(1j * turn * sweep * SHARES)
    return CurvedCourse(start, other, sweep, turn), points


def crossings(first, second):
    """Of two chains of short segments."""
    a, run = first[:-1, None], np.diff(first)[:, None]
    near, far = ((each[None, :] - a) / run for each in (second[:-1], second[1:]))
    straddles = near.imag * far.imag < 0
    along = near.real + (far.real - near.real) * near.imag / (near.imag - far.imag)
    return [first[n] for n in np.nonzero(straddles & (along >= 0) & (along < 1))[0]]


@pytest.mark.parametrize("seed", range(40))
def test_against_dense_points(seed):
    chance = random.Random(seed)
    (a, on_a), (b, on_b) = course_with_points(chance), course_with_points(chance)
    spacing, point = a.length / (len(SHARES) - 1), somewhere(chance)
    assert abs(a.distance_to(point) - np.abs(on_a - point).min()) <= spacing
    assert cmath.isclose(a.low, complex(on_a.real.min(), on_a.imag.min()), abs_tol=spacing)
    assert cmath.isclose(a.high, complex(on_a.real.max(), on_a.imag.max()), abs_tol=spacing)
    found = [x for x in meeting_points(a, b) if a.distance_to(x) + b.distance_to(x) < 1e-9]
    expected = crossings(on_a, on_b)
    assert len(found) == len(expected)
    assert all(min((abs(x - y) for y in found), default=math.inf) <= 2 * spacing for x in expected)
