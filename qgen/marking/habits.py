"""A student's answers with a habit of sign or unit undone, so that other slips show through it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qgen.marking.diagnosis import Finding, Given
from qgen.marking.scheme import Point
from qgen.marking.script import Answer, Answers

_SENSIBLE = 8
"""Within this factor of the key, an answer is in the key's unit."""


class Habit(NamedTuple):
    """The answers as they would be without it, and what to say of each that it changed."""

    answers: Answers
    findings: dict[int, Finding]


def habits_in(answers: Answers, points: Sequence[Point]) -> Iterator[Habit]:
    """Each that two answers or more could share."""
    keys = points[0].keys
    wrong = {n: x for n, x in answers.items() if not x.right and x.values[0].value and keys[n]}
    signed = [place for place, answer in wrong.items() if not answer.key.is_count]
    opposite = [place for place in signed if wrong[place].values[0].value * keys[place] < 0]
    sign = Finding("mistake", "sign", certain=True)
    if len(opposite) > 1:
        yield _undone(answers, points, dict.fromkeys(opposite, (-1.0, sign)))
        if len(opposite) < len(signed) < 2 * len(opposite):  # another slip can turn a sign back
            yield _undone(answers, points, dict.fromkeys(signed, (-1.0, sign)))
    units = {n: found for n, x in wrong.items() if (found := _likeliest_unit(x, keys[n]))}
    if len(units) > 1:
        yield _undone(answers, points, units)


def _likeliest_unit(answer: Answer, key: float) -> tuple[float, Finding] | None:
    ratio = abs(answer.values[0].value / key)
    if 1 / _SENSIBLE < ratio < _SENSIBLE or not 0 < ratio < math.inf or not answer.units:
        return None
    factor = min(answer.units, key=lambda factor: abs(math.log(ratio / factor)))
    if not 1 / _SENSIBLE < ratio / factor < _SENSIBLE:
        return None
    return factor, Finding("mistake", "unit", answer.units[factor], certain=True)


def _undone(
    answers: Answers, points: Sequence[Point], factors: dict[int, tuple[float, Finding]]
) -> Habit:
    restored = dict(answers)
    for place, (factor, _) in factors.items():
        answer = answers[place]
        values = [Given(x.value / factor, x.rounding / abs(factor)) for x in answer.values]
        pairs = zip(values, points, strict=True)
        right = all(given.is_near(point.keys[place], answer.tolerance) for given, point in pairs)
        restored[place] = answer._replace(values=values, right=right)
    return Habit(restored, {place: finding for place, (_, finding) in factors.items()})
