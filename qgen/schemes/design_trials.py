"""A design, and the answers after it, under each trial slip.

The structure is solved at a few values of the design. Its condition, and each later answer, is a
ratio of polynomials in that value, which gives the root and the answers there for every trial.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from qgen.analysis.derived import dimension_of
from qgen.errors import InputError
from qgen.exact.evaluation import Measure, Scope
from qgen.exact.number import Number, from_float
from qgen.exact.parsing import Operation, decimal
from qgen.exact.trees import comparisons, other_calls
from qgen.questions.case import Case
from qgen.questions.design import Design
from qgen.schemes.ratios import ratios_through
from qgen.schemes.trials import Trials
from qgen.schemes.variations import Trial
from qgen.schemes.virtual_systems import Array

_MULTIPLES = ((0.5, 0.7, 1.0, 1.4, 2.0), (0.94, 0.97, 1.0, 1.03, 1.06))
"""Of the true design. The second set is for a structure that cannot stand at all of the first."""
_SAME = 1e-4


def redesigned_answers(
    design: Design, later: Sequence[tuple[Case, str]], trials_in: Callable[[Case], Sequence[Trial]]
) -> Array | None:
    """A column for the design and for each `later` quantity, in base units. NaN for no design.

    The first row of the trials must be the true working. None if it does not give the true design.
    """
    for multiples in _MULTIPLES:
        try:
            gaps, answers = zip(*(_at(design, x, later, trials_in) for x in multiples), strict=True)
        except InputError:
            continue
        # Measured from the true design, where no answer is infinite, though one may be at zero.
        places = [multiple - 1 for multiple in multiples]
        roots = _governing(design, places, np.stack(gaps, axis=-1))
        if not abs(roots[0]) < _SAME:
            return None
        columns = [ratios_through(places, x).at(roots) for x in np.stack(answers, axis=-1)]
        return np.column_stack([(1 + roots) * float(design.value), *columns])
    return None


def _at(
    design: Design,
    multiple: float,
    later: Sequence[tuple[Case, str]],
    trials_in: Callable[[Case], Sequence[Trial]],
) -> tuple[Array, Array]:
    """A row for each comparison's gap, and a row for each later answer, over all the trials."""
    calls = list(dict.fromkeys(other_calls(design.condition)))
    wanted: dict[Case, list[str]] = {design.result: [design.result.named_by(x).text for x in calls]}
    for case, text in later:
        wanted.setdefault(case, []).append(text)
    value: Number = decimal(f"{float(design.value) * multiple:.9g}")
    found: dict[tuple[Case, str], Array] = {}
    cases = {case: case.with_values({design.name: value}) for case in wanted}
    for case, texts in wanted.items():
        other = cases[case]
        if _releases(other) != _releases(case):
            raise InputError("the structure works in another way at this value.")
        answers = Trials(other, [*map(other.asked, texts)]).answers(trials_in(case))
        found |= {(case, text): column for text, column in zip(texts, answers.T, strict=True)}
    result = cases[design.result]
    values = np.column_stack([found[design.result, x] for x in wanted[design.result][: len(calls)]])
    gaps = np.array([_gaps(design, result, values, each) for each in _limits(design)])
    return gaps, np.array([found[each] for each in later]).reshape(len(later), len(values))


def _releases(case: Case) -> tuple[list[str], set[str]]:
    solution = case.solution
    return [each.text for each in solution.redundants], {each.name for each in solution.slack}


def _limits(design: Design) -> list[Operation]:
    """The comparison that gave the design and, if it is a limit, any other that might govern."""
    own = design.root.comparison
    if design.root.bound is None:
        return [own]
    return [own, *(x for x in comparisons(design.condition) if x != own and other_calls(x))]


def _gaps(design: Design, case: Case, values: Array, comparison: Operation) -> list[float]:
    """`values` has a column for each quantity in the condition."""
    calls = list(dict.fromkeys(other_calls(design.condition)))
    dimensions = [dimension_of(case.solution, case.named_by(call)) for call in calls]
    gaps: dict[tuple[float, ...], float] = {}
    rows = [tuple(row) for row in values.tolist()]
    for row in dict.fromkeys(rows):
        gaps[row] = np.nan
        if np.isfinite(row).all():
            measures = dict(zip(calls, map(Measure, map(from_float, row), dimensions), strict=True))
            gaps[row] = float(Scope(case.scope.values, measures.__getitem__).gap(comparison))
    return [gaps[row] for row in rows]


def _governing(design: Design, places: Sequence[float], gaps: Array) -> Array:
    """For each trial, the design over the true one, less 1."""
    own, *others = (_nearest_roots(places, each, signed=design.signed) for each in gaps)
    is_greatest = (design.root.bound == "greatest") == (float(design.value) > 0)
    for other in others:
        tighter = np.fmin(own, other) if is_greatest else np.fmax(own, other)
        # A limit on the other side, or one of two alternatives, would move the true design.
        if abs(tighter[0]) < _SAME:
            own = tighter
    return own


def _nearest_roots(places: Sequence[float], gaps: Array, *, signed: bool) -> Array:
    nearest = np.full(len(gaps), np.nan)
    for row, numerator in enumerate(ratios_through(places, gaps).numerators):
        if np.isfinite(numerator).all():
            real = [root.real for root in np.roots(numerator[::-1]) if not root.imag]
            possible = [root for root in real if signed or root > -1]
            nearest[row] = min(possible, key=abs, default=np.nan)
    return nearest
