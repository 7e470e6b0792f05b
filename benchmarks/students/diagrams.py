"""A diagram along one piece of a member, held as its ordinates at fixed stations."""

from __future__ import annotations

import numpy as np
from numpy.polynomial import legendre

from benchmarks.students.structure import Array

# Gauss-Lobatto stations take in both ends and the middle. Eleven of them integrate any product
# of diagrams on a straight piece exactly, and on a half circle to ten figures.
_COUNT = 11
_HIGHEST = legendre.Legendre.basis(_COUNT - 1)
_POINTS = np.concatenate([[-1], np.sort(_HIGHEST.deriv().roots().real), [1]])
_TO_SERIES = np.linalg.inv(legendre.legvander(_POINTS, _COUNT - 1))

STATIONS = (_POINTS + 1) / 2
"""As shares of the piece's length."""
WEIGHTS = 1 / (_COUNT * (_COUNT - 1) * _HIGHEST(_POINTS) ** 2)
START, MIDDLE, END = 0, _COUNT // 2, _COUNT - 1
PARABOLA = 4 * STATIONS * (1 - STATIONS)
NOISE = 1e-9
"""A value under this share of its neighbours is a zero that floats have missed."""


def weights_at(share: Array | float) -> Array:
    """What each ordinate contributes to the value at that share of the length."""
    return legendre.legvander(2 * np.asarray(share) - 1, _COUNT - 1) @ _TO_SERIES


_FINE = weights_at(np.linspace(0, 1, 2001))


def greatest(diagram: Array) -> float:
    return float((_FINE @ diagram).max())


def chord(diagram: Array) -> Array:
    """The straight line between the end ordinates."""
    return diagram[..., :1] * (1 - STATIONS) + diagram[..., -1:] * STATIONS


def rise(diagram: Array) -> Array:
    """Of the middle above the chord, as wL²/8 is."""
    return diagram[..., MIDDLE] - (diagram[..., START] + diagram[..., END]) / 2


def is_constant(diagram: Array) -> bool:
    return bool(np.ptp(diagram) <= NOISE * np.abs(diagram).max())


def rounded(value: float, figures: int | None) -> float:
    if figures is None:
        return float(value)
    return float(f"{value:.{figures}g}")


def all_rounded(values: Array, figures: int) -> Array:
    sizes = np.where(values == 0, 1, np.abs(values))
    step = 10 ** (np.floor(np.log10(sizes)) + 1 - figures)
    return np.round(values / step) * step


def redrawn(diagrams: Array, figures: int) -> Array:
    """Drawn through the rounded end ordinates, with the rounded rise."""
    errors = all_rounded(diagrams, figures) - diagrams
    rises = rise(diagrams)
    return diagrams + chord(errors) + (all_rounded(rises, figures) - rises)[..., None] * PARABOLA
