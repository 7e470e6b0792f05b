"""Ratios of small polynomials through sampled values.

An answer is such a ratio, at most a quadratic over a quadratic, in any one number of the working.
A peak moment is too, for as long as it stays between the same two loads.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qgen.schemes.virtual_systems import Array

_DEGREES = ((1, 0), (2, 0), (1, 1), (3, 0), (2, 1), (2, 2))
"""Of the numerator and the denominator, simplest first."""
_EXACT = 1e-6


class Ratios(NamedTuple):
    """A row for each curve, from the constant upwards. Each denominator starts with 1."""

    numerators: Array
    denominators: Array

    def at(self, places: Array) -> Array:
        """Each curve at its own place."""
        powers = places[:, None] ** np.arange(4)
        above = (self.numerators * powers).sum(axis=1)
        return np.asarray(above / (self.denominators * powers[:, :3]).sum(axis=1))


def ratios_through(places: Sequence[float], values: Array) -> Ratios:
    """For each row of `values`, the simplest ratio that fits it, or else the nearest.

    A row with a value that is not finite gives NaN.
    """
    fitted = Ratios(np.full((len(values), 4), np.nan), np.zeros((len(values), 3)))
    fitted.denominators[:, 0] = 1
    misses = np.where(np.isfinite(values).all(axis=1), np.inf, 0)
    powers = np.array(places)[:, None] ** np.arange(4)
    for top, bottom in _DEGREES:
        rows = np.flatnonzero(misses > _EXACT)
        if top + bottom >= len(places) or not len(rows):
            continue
        sizes = np.abs(values[rows]).max(axis=1, keepdims=True) + np.finfo(float).tiny
        scaled = values[rows] / sizes
        above, below = _least_squares(powers, scaled, top, bottom)
        with np.errstate(divide="ignore", invalid="ignore"):
            miss = np.abs(above @ powers.T / (below @ powers[:, :3].T) - scaled).max(axis=1)
        better = miss < misses[rows]
        fitted.numerators[rows[better]] = (above * sizes)[better]
        fitted.denominators[rows[better]] = below[better]
        misses[rows[better]] = miss[better]
    return fitted


def _least_squares(powers: Array, values: Array, top: int, bottom: int) -> Ratios:
    """Multiplied through by the denominator, the fit is linear in the coefficients."""
    above, below = np.zeros((len(values), 4)), np.zeros((len(values), 3))
    below[:, 0] = 1
    if not bottom:
        above[:, : top + 1] = values @ np.linalg.pinv(powers[:, : top + 1]).T
        return Ratios(above, below)
    plain = np.broadcast_to(powers[:, : top + 1], (len(values), len(powers), top + 1))
    matrices = np.concatenate([plain, -values[..., None] * powers[:, 1 : bottom + 1]], axis=2)
    solved = (np.linalg.pinv(matrices) @ values[..., None])[..., 0]
    above[:, : top + 1], below[:, 1 : bottom + 1] = solved[:, : top + 1], solved[:, top + 1 :]
    return Ratios(above, below)
