"""Finding a place for a label where it touches no line and no other label."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from qgen.document import maths
from qgen.document.drawing import LABEL_POINTS, Label
from qgen.document.ink import Ink, meets
from qgen.document.maths import Math
from qgen.document.widths import ems

Spot = tuple[complex, complex]
"""A point, and the direction in which a label may stand off from it."""

COMPASS = [cmath.rect(1, math.radians(a)) for a in (135, 45, 225, 315, 90, 270, 180, 0)]

_EM = LABEL_POINTS * 25.4 / 72
_GAPS = (0.9, 1.3, 1.8, 2.4, 3.1)
_FAR_GAPS = (4.0, 5.0, 6.0, 7.5, 9.0, 11.0, 13.5, 16.5, 20.0, 25.0, 32.0, 45.0)
"""Only for a label that cannot be near, and then with a leader."""
_FAR_WAYS = [cmath.rect(1, n * math.pi / 12) for n in range(24)]
_CLEARANCE, _BETWEEN_LABELS, _SHORT_OF_LABEL = 0.55 + 0.55j, 1.3 - 0.3j, 0.4 + 0.4j
_LINES_PER_LABEL = 50
"""How many crossed lines are as bad as one covered label."""
_RANK_COST = 0.3
"""Millimetres of extra gap that are as bad as falling one place in the order of spots."""


@lru_cache(maxsize=1024)
def _size(content: Math) -> complex:
    text = maths.plain(content)
    return complex(ems(content), 1.1 if any(mark in text for mark in "^_/√(") else 0.85) * _EM


def near_place(
    content: Math, spots: Sequence[Spot], ink: Ink, others: Sequence[Label], *, tight: bool
) -> Label | None:
    size, gaps = _size(content), _GAPS[:3] if tight else _GAPS
    centre = _first_clear(size, spots, gaps, ink, others)
    if centre is None and not tight:
        centre = _first_clear(size, [(spots[0][0], way) for way in COMPASS], gaps, ink, others)
    return None if centre is None else Label(centre, size, content)


def sloping_place(content: Math, spots: Sequence[Spot], ink: Ink) -> Label | None:
    """Lying along the line that the spots stand off from, so that it can mean no other."""
    size, gaps, along = _size(content), _GAPS[:2], spots[0][1] * 1j / abs(spots[0][1])
    along = along if along.real > 0 else -along
    level = [(point / along, way / along) for point, way in spots]
    nearby = ink.around([point for point, _ in spots], abs(_reach(size, gaps)) * (1 + 1j))
    if (centre := _first_clear(size, level, gaps, nearby.turned(along), ())) is None:
        return None
    return Label(centre * along, size, content, round(math.degrees(cmath.phase(along)), 1))


def far_place(
    content: Math,
    spots: Sequence[Spot],
    ink: Ink,
    others: Sequence[Label],
    sloping: Sequence[Label],
) -> tuple[Label, list[complex]]:
    """The nearest clear place whose leader passes through no label, and that leader."""
    size, (point, first_way) = _size(content), spots[0]
    ways = sorted(_FAR_WAYS, key=lambda way: round(abs(cmath.phase(way / first_way)), 3))
    centres = np.array([*_centres(size, [(point, way) for way in ways], _FAR_GAPS)])
    half, run = size / 2 + _SHORT_OF_LABEL, point - centres
    ends = centres + run / np.maximum(abs(run.real) / half.real, abs(run.imag) / half.imag)
    half, reach = size / 2 + _CLEARANCE, _reach(size, _FAR_GAPS)
    level, sloping = (_within(point, reach, labels) for labels in (others, sloping))
    spoilt = _covered(centres, half, level) + _cut(point, ends, [*level, *sloping])
    ink, least = ink.around([point], reach), (math.inf, 0)
    for place in spoilt.argsort(kind="stable").tolist():
        if ((harm := _LINES_PER_LABEL * int(spoilt[place])), place) > least:
            break
        least = min(least, (harm + ink.crossings(complex(centres[place]), half), place))
    return Label(complex(centres[least[1]]), size, content), [point, complex(ends[least[1]])]


def _first_clear(
    size: complex, spots: Sequence[Spot], gaps: tuple[float, ...], ink: Ink, others: Sequence[Label]
) -> complex | None:
    half, nearby = size / 2 + _CLEARANCE, ink.around([p for p, _ in spots], _reach(size, gaps))
    for centre in _centres(size, spots, gaps):
        if not (nearby.touches(centre, half) or _overlaps(centre, half, others)):
            return centre
    return None


def _centres(size: complex, spots: Sequence[Spot], gaps: tuple[float, ...]) -> Iterator[complex]:
    """Of a label at each gap from each spot, best first."""
    for rank, gap in _best_first(len(spots), gaps):
        point, way = spots[rank]
        way *= 1 / abs(way)
        yield point + way * ((abs(way.real) * size.real + abs(way.imag) * size.imag) / 2 + gap)


@lru_cache(maxsize=256)
def _best_first(spots: int, gaps: tuple[float, ...]) -> list[tuple[int, float]]:
    pairs = [(rank, gap) for rank in range(spots) for gap in gaps]
    return sorted(pairs, key=lambda pair: round(_RANK_COST * pair[0] + pair[1], 6))


def _reach(size: complex, gaps: tuple[float, ...]) -> complex:
    """The furthest from its spot, along x and y, that a label's clear space can extend."""
    return (abs(size) / 2 + gaps[-1]) * (1 + 1j) + size / 2 + _CLEARANCE


def _overlaps(centre: complex, half: complex, others: Sequence[Label]) -> bool:
    room = half + _BETWEEN_LABELS
    for other in others:
        apart, size = centre - other.centre, other.size
        if (
            abs(apart.real) < room.real + size.real / 2
            and abs(apart.imag) < room.imag + size.imag / 2
        ):
            return True
    return False


def _within(point: complex, reach: complex, labels: Sequence[Label]) -> list[Label]:
    most = abs(reach + _BETWEEN_LABELS.real)
    return [each for each in labels if abs(each.centre - point) <= most + abs(each.size)]


def _covered(centres: np.ndarray, half: complex, labels: Sequence[Label]) -> np.ndarray:
    """How many labels each place `_overlaps`. In a crowd, every place has to be scored."""
    theirs = np.array([each.centre for each in labels], complex)
    room = half + _BETWEEN_LABELS + np.array([each.size for each in labels], complex) / 2
    across = abs(centres.real[:, None] - theirs.real) < room.real
    return np.asarray((across & (abs(centres.imag[:, None] - theirs.imag) < room.imag)).sum(1))


def _cut(start: complex, ends: np.ndarray, labels: Sequence[Label]) -> np.ndarray:
    """How many labels the leader to each end passes through."""
    table = np.array([(x.centre - start, x.size / 2, x.degrees) for x in labels], complex)
    centres, halves, degrees = table.reshape(-1, 3).T
    runs = ends - start
    # Few pairs have the leader's line passing close to the label, and only those are tested.
    x, y = runs.real / abs(runs), runs.imag / abs(runs)
    close = abs(x[:, None] * centres.imag - y[:, None] * centres.real) <= 1.001 * abs(halves)
    leader, label = close.nonzero()
    back = np.exp(-1j * np.radians(degrees.real))[label]
    hits = meets(-centres[label] * back, (runs[leader] - centres[label]) * back, halves[label])
    return np.bincount(leader[hits], minlength=len(ends))
