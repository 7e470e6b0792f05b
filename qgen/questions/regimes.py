"""Dividing the values of an unknown into ranges, over each of which one formula holds.

The structure is solved with the unknown as a symbol. Any sign that this leaves open, such as
whether a cable is taut or where a moment peaks, is taken at a trial value. The nearest places
where one of those signs changes bound the range, and the next trial is made outside it.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from flint import fmpq

from qgen.analysis.extremes import NoClosedFormError
from qgen.errors import InputError
from qgen.exact.number import Exact, Number, TooLongError, from_float, unknown
from qgen.exact.parsing import Operation, Tree
from qgen.exact.roots import depends_on, sign_changes, value_at
from qgen.exact.sampling import sampled
from qgen.exact.signs import sign
from qgen.exact.trees import comparisons, is_true
from qgen.questions.case import Case
from qgen.structure.geometry import cross, inner

SAME_PLACE = 1e-9
_MOST_REGIMES = 200
_STRIDE = math.e  # no structure has a special value at a power of this


@dataclass(frozen=True, eq=False)
class Regime:
    low: float
    high: float
    trial: Case
    """The structure in terms of the unknown."""
    inside: float
    gaps: Mapping[Operation, Number]
    """For each comparison of the condition, its left side less its right."""
    fault: InputError | None
    """Why there is no structure in this range."""

    def covers(self, place: float) -> bool:
        slack = SAME_PLACE * abs(place)
        return self.low - slack <= place <= self.high + slack

    def meets(self, condition: Tree, name: str, place: float, zero: list[Operation]) -> bool:
        """Whether the condition holds at a place where the gaps of `zero` are known to vanish."""

        def side(comparison: Operation) -> int:
            gap = 0 if comparison in zero else value_at(self.gaps[comparison], name, place)
            return (gap > 0) - (gap < 0)

        return self.fault is None and is_true(condition, side)


def regimes(case: Case, name: str, condition: Tree, start: float) -> Iterator[Regime]:
    """All of them, for use `in_numbers`. A symbol is positive, and a parameter of either sign."""
    sides = [(0.0, math.inf)] + [(-math.inf, 0.0)] * (name not in case.file.symbols)
    waiting = sides[::-1] if start >= 0 else sides
    for _ in range(_MOST_REGIMES):
        if not waiting:
            return
        low, high = waiting.pop()
        regime = _tried(case, name, condition, low, high, between(low, high, abs(start) or 1))
        yield regime
        for rest in ((low, regime.low), (regime.high, high)):
            if not math.isclose(*rest, rel_tol=SAME_PLACE):
                waiting.append(rest)
    raise InputError(f"the structure changes its behaviour too often as {name} varies.")


def between(low: float, high: float, size: float = 1) -> float:
    """A value of no special kind, in a range that does not span zero."""
    if high <= 0:
        return -between(-high, -low, size)
    if high == math.inf:
        return low * _STRIDE or size * _STRIDE**0.01
    return high / _STRIDE if not low else low + (high - low) / _STRIDE


def _tried(case: Case, name: str, condition: Tree, low: float, high: float, at: float) -> Regime:
    trial, gaps, fault = case.with_values({name: unknown(name)}), {}, None
    decisions: list[Exact] = []
    values: dict[str, fmpq] = {**case.sample, name: from_float(at)}
    with sampled(values, decisions):
        try:
            _check_same_order(case, trial)
            gaps = {each: trial.with_answers.gap(each) for each in comparisons(condition)}
            trial.solution  # noqa: B018
        except (NoClosedFormError, TooLongError):
            raise
        except InputError as error:
            fault = error
    distinct = {repr(each): each for each in decisions if depends_on(each, name)}
    changes = [place for each in distinct.values() for place in sign_changes(each, name)]
    low = max([low, *(place for place in changes if place < at)])
    high = min([high, *(place for place in changes if place > at)])
    return Regime(low, high, trial, at, gaps, fault)


def _check_same_order(given: Case, trial: Case) -> None:
    """A length that passes through zero makes another structure, not another size of this one."""
    for name, member in given.structure.members.items():
        for before, after in zip(member.legs, trial.structure.members[name].legs, strict=True):
            if not cross(before.chord, after.chord) and sign(inner(before.chord, after.chord)) < 0:
                raise InputError(f"{name} would be turned back on itself.")
