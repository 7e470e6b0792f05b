"""Finding a place for a label where it touches no line and no other label."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

import numpy as np

from qgen.document import maths
from qgen.document.drawing import LABEL_POINTS, Label
from qgen.document.maths import Math
from qgen.document.widths import ems

Spot = tuple[complex, complex]
"""A point, and the direction in which a label may stand off from it."""

COMPASS = [cmath.rect(1, math.radians(a)) for a in (135, 45, 225, 315, 90, 270, 180, 0)]

_EM = LABEL_POINTS * 25.4 / 72
_GAPS = np.array([0.9, 1.3, 1.8, 2.4, 3.1])
_FAR_GAPS = np.array([4.0, 5.0, 6.0, 7.5, 9.0, 11.0, 13.5, 16.5, 20.0, 25.0, 32.0, 45.0])
"""Only for a label that cannot be near, and then with a leader."""
_CLEARANCE = 0.55
_LINE_COST, _LABEL_COST = 100, 5000
_RANK_COST = 0.3
"""Millimetres of extra gap that are as bad as falling one place in the order of spots."""


def _size(content: Math) -> complex:
    tall = any(mark in maths.plain(content) for mark in "^_/√(")
    return complex(ems(content), 1.1 if tall else 0.85) * _EM


def near_place(
    content: Math,
    spots: Sequence[Spot],
    segments: np.ndarray,
    others: Sequence[Label],
    *,
    tight: bool,
) -> Label | None:
    size, around = _size(content), [(point, way) for point, _ in spots[:1] for way in COMPASS]
    for tried in (spots, around)[: 2 - tight]:
        centres, cost = _places(size, tried, _GAPS[: 3 if tight else None], segments, others)
        if cost[best := cost.argmin()] < _LINE_COST:
            return Label(complex(centres[best]), size, content)
    return None


def sloping_place(content: Math, spots: Sequence[Spot], segments: np.ndarray) -> Label | None:
    """Lying along the line that the spots stand off from, so that it can mean no other."""
    size, along = _size(content), spots[0][1] * 1j / abs(spots[0][1])
    along = along if along.real > 0 else -along
    level = [(point / along, way / along) for point, way in spots]
    centres, cost = _places(size, level, _GAPS[:2], segments / along, ())
    if cost[best := cost.argmin()] >= _LINE_COST:
        return None
    return Label(
        complex(centres[best]) * along, size, content, round(math.degrees(cmath.phase(along)), 1)
    )


def far_place(
    content: Math,
    spots: Sequence[Spot],
    segments: np.ndarray,
    others: Sequence[Label],
    sloping: Sequence[Label],
) -> tuple[Label, list[complex]]:
    """The nearest clear place whose leader passes through no label, and that leader."""
    size, point = _size(content), spots[0][0]
    ways = [cmath.rect(1, n * math.pi / 12) for n in range(24)]
    ways.sort(key=lambda way: round(abs(cmath.phase(way / spots[0][1])), 3))
    centres, cost = _places(size, [(point, way) for way in ways], _FAR_GAPS, segments, others)
    half = size / 2 + 0.4 * (1 + 1j)
    run = point - centres
    with np.errstate(divide="ignore"):
        ends = centres + run * np.minimum(half.real / abs(run.real), half.imag / abs(run.imag))
    leaders = np.column_stack([np.full_like(ends, point), ends])
    for other in (*others, *sloping):
        level = (leaders - other.centre) / cmath.rect(1, math.radians(other.degrees))
        cost += _LABEL_COST * _touching(np.zeros(1), other.size / 2, level)[0]
    best = cost.argmin()
    return Label(complex(centres[best]), size, content), [point, complex(ends[best])]


def _places(
    size: complex,
    spots: Sequence[Spot],
    gaps: np.ndarray,
    segments: np.ndarray,
    others: Sequence[Label],
) -> tuple[np.ndarray, np.ndarray]:
    """The centre of a label at each gap from each spot, and how bad each would be."""
    points, ways = (np.array(column)[:, None] for column in zip(*spots, strict=True))
    ways = ways / abs(ways)
    reach = (abs(ways.real) * size.real + abs(ways.imag) * size.imag) / 2
    centres = (points + ways * (reach + gaps)).ravel()
    cost = (_RANK_COST * np.arange(len(spots))[:, None] + gaps).ravel()
    half = size / 2 + _CLEARANCE * (1 + 1j)
    cost += _LINE_COST * crossings(centres, half, segments)
    if others:
        apart = centres[:, None] - np.array([other.centre for other in others])
        limit = half + np.array([other.size for other in others]) / 2 + (1.3 - 0.3j)
        overlaps = (abs(apart.real) < limit.real) & (abs(apart.imag) < limit.imag)
        cost += _LABEL_COST * overlaps.sum(axis=1)
    return centres, cost.round(6)


def crossings(centres: np.ndarray, half: complex, segments: np.ndarray) -> np.ndarray:
    return np.asarray(_touching(centres, half, segments).sum(axis=1))


def _touching(centres: np.ndarray, half: complex, segments: np.ndarray) -> np.ndarray:
    """Whether each segment touches the box about each centre, by the separating-axis test."""
    run = (segments[:, 1] - segments[:, 0]) / 2
    apart = segments.mean(axis=1) - centres[:, None]
    x, y = abs(run.real), abs(run.imag)
    return np.asarray(
        (abs(apart.real) <= half.real + x)
        & (abs(apart.imag) <= half.imag + y)
        & (abs(apart.real * run.imag - apart.imag * run.real) <= half.real * y + half.imag * x)
    )
