"""Exact sparse elimination."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import fmpq

from qgen.exact.number import ONE, ZERO, Number

SparseRow = dict[int, Number]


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
            chosen = holders[0]
            if len(holders) > 1:
                chosen = min(
                    holders, key=lambda p: (type(waiting[p][column]) is not fmpq, len(waiting[p]))
                )
            pivot = waiting.pop(chosen)
            inverse = ONE / pivot.pop(column)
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
