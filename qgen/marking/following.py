"""The values that an item takes when it is worked from a student's own earlier answers."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations, islice
from operator import mul
from typing import NamedTuple

from qgen.marking.scheme import Equations, Line, Peak, Point, Polynomial, added, greatest

Errors = Mapping[int, float]
"""By place, for the earlier items that have an answer."""

_MOST_CHOICES = 60
_SINGULAR = 1e-5


class Formula(NamedTuple):
    """One way of working an item from earlier answers."""

    error: float
    """That which the student's own errors lead to."""
    error_from: Callable[[Errors], float]
    """The same for any others."""
    sources: Collection[int]
    """The only places whose errors can change it."""


class _Shift(NamedTuple):
    """One way of telling the errors in the redundants."""

    errors_from: Callable[[Errors], Sequence[float]]
    sources: Collection[int]


_NO_SHIFT = _Shift(lambda _: (), ())


def formulas(
    point: Point, place: int, errors: Errors, unexplained: Collection[int]
) -> Iterator[Formula]:
    """One for each way of working that the scheme knows, the most usual first.

    A force can be worked from any other. A movement needs every force, so it goes on from the first
    wrong ones, and not from a later slip that is `unexplained` and that nothing else bears out.
    """
    line, key = point.lines[place], point.keys[place]
    for source, power in line.powers:
        if source in errors and point.keys[source]:
            in_proportion = partial(_in_proportion, key, source, point.keys[source], power)
            yield Formula(in_proportion(errors), in_proportion, [source])
    shifts: list[tuple[_Shift, Sequence[float]]] = []
    if line.equations is not None and (line.slopes or line.peak):
        doubtful = () if line.is_force or line.peak else unexplained
        for shift in _shifts(point, line.equations, errors, doubtful):
            shifts.append((shift, moved := shift.errors_from(errors)))
            for slopes in line.slopes:
                yield Formula(_dot(slopes, moved), partial(_along, slopes, shift), shift.sources)
    ways = list(_ways(line))
    if not ways:
        return
    for shift, moved in (*shifts, (_NO_SHIFT, ())):
        values = _variables(point, line.equations, moved, errors)
        for way, sources in ways:
            error_from = partial(_with_variables, point, line.equations, shift, way)
            yield Formula(way(values), error_from, sources.union(shift.sources))


def _ways(line: Line) -> Iterator[tuple[Callable[[Errors], float], set[int]]]:
    """Each of its sums and of its ways to a peak, with the variables in it."""
    for terms in line.sums:
        variables = {variable for _, own in terms for variable in own}
        yield partial(_summed, line.slopes[0] if line.slopes else [], terms), variables
    if line.peak:
        for way, changes in enumerate(line.peak.changes):
            yield partial(_at_the_peak, line.peak, way), {variable for variable, _ in changes}


def _in_proportion(key: float, source: int, true: float, power: float, errors: Errors) -> float:
    ratio = 1 + errors[source] / true
    return key * (math.copysign(abs(ratio) ** power, ratio) - 1) if ratio else math.nan


def _along(slopes: Sequence[float], shift: _Shift, errors: Errors) -> float:
    return _dot(slopes, shift.errors_from(errors))


def _summed(slopes: Sequence[float], terms: Polynomial, values: Errors) -> float:
    total = _value(terms, values)
    for number, slope in enumerate(slopes):
        total += slope * values.get(~number, 0)
    return total


def _at_the_peak(peak: Peak, way: int, values: Errors) -> float:
    changes = [(values.get(variable, 0), each) for variable, each in peak.changes[way]]
    return greatest(added(peak.ordinates, changes), peak.side) - greatest(peak.ordinates, peak.side)


def _with_variables(
    point: Point,
    equations: int | None,
    shift: _Shift,
    way: Callable[[Errors], float],
    errors: Errors,
) -> float:
    return way(_variables(point, equations, shift.errors_from(errors), errors))


def _variables(
    point: Point, equations: int | None, moved: Sequence[float], errors: Errors
) -> Errors:
    """The errors in the redundants, and what is left of each other error besides those."""
    if not moved:
        return errors
    values, lines = dict(errors), point.lines
    for place in errors:
        line = lines[place]
        if line.is_force and line.equations == equations:
            values[place] -= _dot(line.slopes[0], moved)
    for number, error in enumerate(moved):
        values[~number] = error
    return values


def _shifts(
    point: Point, number: int, answered: Collection[int], doubtful: Collection[int]
) -> Iterator[_Shift]:
    """What the student may have had for the redundants, by their answers or their equations."""
    equations, lines = point.equations[number], point.lines
    forces = {
        place: lines[place].slopes[0]
        for place in answered
        if lines[place].is_force and lines[place].equations == number
    }
    for place in [each for each in forces if each in doubtful][len(equations.redundants) :]:
        del forces[place]
    yield from _from_forces(forces, equations.flexibilities)
    if not forces and len(equations.redundants) == 1:  # as a spring's force is found from its give
        for place in (each for each in answered if lines[each].equations == number):
            for slopes in lines[place].slopes:
                yield from _from_forces({place: slopes}, equations.flexibilities)
    entries = [
        (row, column, terms)
        for row, column, ways in equations.entries
        for terms in islice((x for x in ways if any(n in answered for _, v in x for n in v)), 1)
    ]
    if entries:
        yield _Shift(partial(_from_equations, equations, entries), answered)


def _from_forces(
    forces: Mapping[int, list[float]], flexibilities: list[list[float]]
) -> Iterator[_Shift]:
    """Where they leave some open, those are right, or come from the remaining equations."""
    size = len(flexibilities)
    if size == 1:  # the usual case, in which each force gives the redundant by itself
        for place, (slope,) in forces.items():
            if slope:
                yield _Shift(partial(_times, [[1 / slope]], [place]), [place])
        return
    identity = [[float(i == j) for j in range(size)] for i in range(size)]
    for count in range(min(size, len(forces)), 0, -1):
        found = False
        for places in islice(combinations(forces, count), _MOST_CHOICES):
            for rest in (identity, flexibilities) if count < size else ([],):
                options = islice(combinations(rest, size - count), _MOST_CHOICES)
                inverses = (_inverse([*(forces[n] for n in places), *more]) for more in options)
                for inverse in islice(filter(None, inverses), 1 if rest is identity else size):
                    found = True
                    yield _Shift(partial(_times, inverse, places), places)
        if found:
            return


def _times(inverse: list[list[float]], places: Sequence[int], errors: Errors) -> list[float]:
    own = [errors[place] for place in places]
    return [_dot(row, own) for row in inverse]


def _from_equations(
    equations: Equations, entries: Sequence[tuple[int, int, Polynomial]], errors: Errors
) -> list[float]:
    matrix = [list(row) for row in equations.flexibilities]
    gaps = [0.0] * len(matrix)
    for row, column, terms in entries:
        error = _value(terms, errors)
        gaps[row] += error * equations.redundants[column - 1] if column else error
        if column:
            matrix[row][column - 1] += error
    inverse = _inverse(matrix)
    return [-_dot(row, gaps) for row in inverse] if inverse else [math.nan] * len(matrix)


def _inverse(matrix: list[list[float]]) -> list[list[float]] | None:
    if len(matrix) == 1:  # the usual case, for which NumPy would be most of the time
        return [[1 / matrix[0][0]]] if matrix[0][0] else None
    import numpy as np

    sizes = np.array([max(map(abs, row)) or 1.0 for row in matrix])
    scaled = np.array(matrix) / sizes[:, None]
    try:
        inverse = np.linalg.inv(scaled)
    except np.linalg.LinAlgError:
        return None
    return (inverse / sizes).tolist() if abs(inverse).max() * _SINGULAR < 1 else None


def _value(terms: Polynomial, values: Errors) -> float:
    total = 0.0
    for product, variables in terms:
        for variable in variables:
            product *= values.get(variable, 0)
        total += product
    return total


def _dot(first: Sequence[float], second: Sequence[float]) -> float:
    return float(sum(map(mul, first, second)))
