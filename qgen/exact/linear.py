"""Exact linear algebra: sparse elimination, and small dense systems."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from flint import fmpq, fmpq_mat

from qgen.errors import InputError
from qgen.exact.number import ONE, ZERO, Exact, Number, denominator, dot, folded, is_symbolic

SparseRow = dict[int, Number]

_MOST_EXPANDED = 130
_MOST_FOLDS = 3000


class Elimination:
    """A sparse system, factorised once for any right-hand side.

    Columns become pivots in the order given, so the columns left free are the latest possible.
    """

    def __init__(self, rows: Sequence[SparseRow], columns: Sequence[int], width: int) -> None:
        self.width = width
        self.free: list[int] = []
        self._pivots: list[tuple[int, int, Number, SparseRow]] = []
        self._steps: list[tuple[int, int, Number]] = []
        waiting = {place: dict(row) for place, row in enumerate(rows)}
        for column in columns:
            holders = [place for place, row in waiting.items() if column in row]
            if not holders:
                self.free.append(column)
                continue
            # A rational pivot in a short row keeps both the numbers and the fill-in small.
            chosen = min(
                holders, key=lambda p: (not isinstance(waiting[p][column], fmpq), len(waiting[p]))
            )
            pivot = waiting.pop(chosen)
            inverse = 1 / pivot.pop(column)
            self._pivots.append((chosen, column, inverse, pivot))
            for place in holders:
                if place != chosen:
                    factor = waiting[place].pop(column) * inverse
                    self._steps.append((chosen, place, factor))
                    _subtract(waiting[place], pivot, factor)
        self.dependent_rows = list(waiting)

    def solve(self, right: Mapping[int, Number], free: Mapping[int, Number]) -> list[Number]:
        """The unknowns, where those without a pivot are zero unless `free` sets them."""
        sides = dict(right)
        for source, target, factor in self._steps:
            if value := sides.get(source):
                sides[target] = sides.get(target, ZERO) - factor * value
        unknowns: list[Number] = [ZERO] * self.width
        for column, value in free.items():
            unknowns[column] = value
        for row, column, inverse, rest in reversed(self._pivots):
            side = sides.get(row, ZERO)
            for other, coefficient in rest.items():
                if value := unknowns[other]:
                    side = side - coefficient * value
            if side:
                unknowns[column] = side * inverse
        return unknowns

    def null_space(self) -> dict[int, list[Number]]:
        """For each free column, the homogeneous solution that is 1 there and 0 at the others."""
        return {column: self.solve({}, {column: ONE}) for column in self.free}


def _subtract(row: SparseRow, other: SparseRow, factor: Number) -> None:
    for column, coefficient in other.items():
        if value := row.get(column, ZERO) - factor * coefficient:
            row[column] = value
        else:
            del row[column]


def solve_dense(matrix: Sequence[Sequence[Number]], right: Sequence[Number]) -> list[Number]:
    """Solves a non-singular system."""
    if len(right) <= 1:
        return [side / row[0] for row, side in zip(matrix, right, strict=True)]
    rows = [[*row, side] for row, side in zip(matrix, right, strict=True)]
    if all(isinstance(entry, fmpq) for row in rows for entry in row):
        reduced, _ = fmpq_mat([[x for x in row if isinstance(x, fmpq)] for row in rows]).rref()
        return [reduced[place, len(rows)] for place in range(len(rows))]
    if _would_swell(rows):
        return _solve_folded(rows)
    for row in rows:
        for place in range(len(row)):
            if (below := denominator(row[place])) != 1:
                row[:] = [entry * below for entry in row]
    sides = [row.pop() for row in rows]
    # Cayley–Hamilton needs one division in all, where elimination would nest them and swell.
    *leading, constant = _characteristic_polynomial(rows)
    sums: list[Number] = [ZERO] * len(rows)
    for coefficient in leading:
        sums = [dot(row, sums) + coefficient * side for row, side in zip(rows, sides, strict=True)]
    inverse = -1 / constant
    return [value * inverse for value in sums]


def _would_swell(rows: Sequence[Sequence[Number]]) -> bool:
    """Whether the determinant would have too many terms once multiplied out."""
    entries = [entry for row in rows for entry in row if isinstance(entry, Exact)]
    if any(map(is_symbolic, entries)):
        return False
    atoms = {atom for entry in entries for atom in entry.atoms()}
    terms = math.prod(2 if atom.square is not None else len(rows) + 1 for atom in atoms)
    return terms > _MOST_EXPANDED


def _solve_folded(rows: list[list[Number]]) -> list[Number]:
    """Gaussian elimination in which each value is folded into an atom as it is made."""
    rows, folds = [[folded(entry) for entry in row] for row in rows], 0
    for column in range(len(rows)):
        holders = [place for place in range(column, len(rows)) if rows[place][column]]
        rows[column], rows[holders[0]] = rows[holders[0]], rows[column]
        pivot = rows[column]
        for row in (rows[place] for place in holders[1:]):
            factor = row[column] / pivot[column]
            for place in (n for n in range(column + 1, len(row)) if pivot[n]):
                row[place], folds = folded(row[place] - factor * pivot[place]), folds + 1
        if folds > _MOST_FOLDS:
            raise InputError(
                f"{len(rows)} redundants are too many to solve exactly with so many irrational "
                "lengths. Use fewer redundants, or fewer different slopes."
            )
    values: list[Number] = []
    for column, row in reversed(list(enumerate(rows))):
        values.insert(0, folded((row[-1] - dot(row[column + 1 : -1], values)) / row[column]))
    return values


def _characteristic_polynomial(matrix: Sequence[Sequence[Number]]) -> list[Number]:
    """Coefficients from the highest power down, by Berkowitz's division-free method."""
    coefficients: list[Number] = [ONE]
    for size, row in enumerate(matrix):
        block = [above[:size] for above in matrix[:size]]
        vector = [above[size] for above in matrix[:size]]
        toeplitz = [ONE, -row[size]]
        for _ in range(size):
            toeplitz.append(-dot(row[:size], vector))
            vector = [dot(line, vector) for line in block]
        coefficients.append(ZERO)
        coefficients = [dot(toeplitz[k::-1], coefficients[: k + 1]) for k in range(size + 2)]
    return coefficients
