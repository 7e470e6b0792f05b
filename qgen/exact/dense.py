"""Small dense systems of exact numbers, solved in whichever way keeps the answer short."""

from __future__ import annotations

import math
from collections.abc import Sequence

from flint import fmpq, fmpq_mat

from qgen.errors import InputError
from qgen.exact.number import ONE, ZERO, Exact, Number, denominator, dot, folded, is_symbolic
from qgen.exact.terms import monomial, symbolic_terms

Matrix = Sequence[Sequence[Number]]

_ALWAYS_EXPANDED, _MOST_EXPANDED = 130, 600
_MOST_BY_DETERMINANTS = 5
_MOST_FOLDS = 700


def solve_dense(matrix: Matrix, right: Sequence[Number]) -> list[Number]:
    """Solves a non-singular system."""
    if len(right) <= 1:
        return [side / row[0] for row, side in zip(matrix, right, strict=True)]
    rows = [[*row, side] for row, side in zip(matrix, right, strict=True)]
    if all(isinstance(entry, fmpq) for row in rows for entry in row):
        reduced, _ = fmpq_mat([[x for x in row if isinstance(x, fmpq)] for row in rows]).rref()
        return [reduced[place, len(rows)] for place in range(len(rows))]
    if _would_swell(rows) and (found := _solve_folded(matrix, right)):
        return found
    for row in rows:
        for place in range(len(row)):
            if (below := denominator(row[place])) != 1:
                row[:] = [entry * below for entry in row]
    sides = [row.pop() for row in rows]
    tops, bottom = _by_determinants(rows, sides)
    inverse = 1 / bottom
    return [top * inverse for top in tops]


def _would_swell(rows: Matrix) -> bool:
    """Whether the determinant would be longer multiplied out than folded."""
    entries = [entry for row in rows for entry in row if isinstance(entry, Exact)]
    atoms = {atom for entry in entries for atom in entry.atoms() if not atom.symbolic}
    expanded = math.prod(2 if atom.square is not None else len(rows) + 1 for atom in atoms)
    return expanded > max(
        _ALWAYS_EXPANDED, min(4 * sum(map(Exact.written, entries)), _MOST_EXPANDED)
    )


def _solve_folded(matrix: Matrix, right: Sequence[Number]) -> list[Number] | None:
    """With each entry folded into one atom. None unless the symbols come out as factors."""
    common = next(_products_of_symbols(entry) for entry in matrix[0] if entry)[0][1]
    plain = [[entry / common for entry in row] for row in matrix]
    if any(is_symbolic(entry) for row in plain for entry in row):
        return None
    loadings: dict[str, tuple[Number, list[Number]]] = {}
    for place, side in enumerate(right):
        for coefficient, factor in _products_of_symbols(side / common):
            loadings.setdefault(repr(factor), (factor, [ZERO] * len(right)))[1][place] = coefficient
    rows = [[folded(entry) for entry in row] for row in plain]
    values: list[Number] = [ZERO] * len(right)
    for factor, sides in loadings.values():
        own = _solve_atoms(rows, [folded(side) for side in sides])
        values = [value + factor * x for value, x in zip(values, own, strict=True)]
    return values


def _products_of_symbols(x: Number) -> list[tuple[Number, Number]]:
    """Its terms, each as a numerical coefficient and the rest."""
    if not isinstance(x, Exact) or not is_symbolic(x):
        return [(x, ONE)] * bool(x)
    below = denominator(x)
    return [(c, monomial(powers) / below) for c, powers in symbolic_terms(x.ring, x.top)]


def _solve_atoms(matrix: Matrix, right: Sequence[Number]) -> list[Number]:
    """Determinants are the shorter to write while they are small, and elimination after that."""
    if len(right) > _MOST_BY_DETERMINANTS:
        return _by_elimination([[*row, side] for row, side in zip(matrix, right, strict=True)])
    tops, bottom = _by_determinants(matrix, right)
    inverse = 1 / folded(bottom)
    return [folded(top) * inverse for top in tops]


def _by_determinants(matrix: Matrix, right: Sequence[Number]) -> tuple[list[Number], Number]:
    """The unknowns over one denominator, by Cayley–Hamilton, which needs no division."""
    *leading, constant = _characteristic_polynomial(matrix)
    sums: list[Number] = [ZERO] * len(right)
    for coefficient in leading:
        pairs = zip(matrix, right, strict=True)
        sums = [dot(row, sums) + coefficient * side for row, side in pairs]
    return sums, -constant


def _by_elimination(rows: list[list[Number]]) -> list[Number]:
    """Gaussian elimination in which each value is folded as it is made."""
    _check_work(rows)
    for column in range(len(rows)):
        holders = [place for place in range(column, len(rows)) if rows[place][column]]
        rows[column], rows[holders[0]] = rows[holders[0]], rows[column]
        pivot = rows[column]
        for row in (rows[place] for place in holders[1:]):
            factor = row[column] / pivot[column]
            for place in (n for n in range(column + 1, len(row)) if pivot[n]):
                row[place] = folded(row[place] - factor * pivot[place])
    values: list[Number] = []
    for column, row in reversed(list(enumerate(rows))):
        values.insert(0, folded((row[-1] - dot(row[column + 1 : -1], values)) / row[column]))
    return values


def _check_work(rows: Matrix) -> None:
    """Runs the elimination on the pattern of entries alone, to refuse a long one at once."""
    patterns, folds = [{n for n, entry in enumerate(row) if entry} for row in rows], 0
    for column, pivot in enumerate(patterns):
        ahead = {place for place in pivot if place > column}
        for pattern in (each for each in patterns[column + 1 :] if column in each):
            pattern |= ahead
            folds += len(ahead)
    if folds > _MOST_FOLDS:
        raise InputError(
            f"{len(rows)} redundants that act on each other are too many to solve exactly with so "
            "many irrational lengths. Use fewer redundants, or fewer different slopes."
        )


def _characteristic_polynomial(matrix: Matrix) -> list[Number]:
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
