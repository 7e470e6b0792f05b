"""Accounting for an answer that is not the key: by follow-through, or by a named mistake."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import Literal, NamedTuple

from qgen.marking.following import Formula, formulas
from qgen.marking.judging import ANSWER_FIGURES, as_float
from qgen.marking.scheme import Key, Point

CLOSE = 0.001
"""What working to four figures leaves, before the answer itself is rounded."""
HAND_ERROR = 0.002
"""The same for a calculation with a slip in it, whose terms may cancel more than the key's."""
_MOST_LEEWAY = 0.03
_NO_EFFECT = 1e-4
_ABSURD, _SENSIBLE = 20, 3
_VANISHING = 40
"""Terms can nearly cancel by one slip. A redundant smaller still barely shows in later answers."""
_MANY_UNEXPLAINED = 3
"""So many wrong numbers lead to so many values that one often fits by chance."""
_CLEAR = 0.05
"""Past this share of a value, its leeway would let any number pass for a slip on it."""
_APART = 0.02
THOUSANDS = [1000.0**n for n in (1, -1, 2, -2, 3, -3, 4, -4)]
_ON_TOP_OF_WORKING = (1.0, -1.0, *THOUSANDS[:2])


class Given(NamedTuple):
    value: float
    rounding: float
    """Half a unit in its last figure, or in its third if it has fewer."""
    right: bool = False
    follows: bool = False
    barren: bool = False
    """It is zero or absurd, or comes from such an answer, and so carries nothing."""
    converted: bool = False
    """It was written in another unit, and this is what it comes to."""

    def is_near(self, value: float, tolerance: float) -> bool:
        return abs(self.value - value) <= max(tolerance * abs(value), self.rounding)

    def is_close(self, value: float, tolerance: float) -> bool:
        return abs(self.value - value) <= min(CLOSE, tolerance) * abs(value) + self.rounding

    def matches(self, value: float, tolerance: float) -> bool:
        """So closely that it is evidence of the slip that gives `value`."""
        return abs(self.value - value) <= min(HAND_ERROR, tolerance) * abs(value) + self.rounding


class Suspect(NamedTuple):
    """The answer to be accounted for."""

    place: int
    answer: Given
    tolerance: float


class Finding(NamedTuple):
    """One thing that accounts for an answer. A `guess` is a mistake that may fit by chance."""

    kind: Literal["follows", "mistake", "guess", "barren"]
    mistake: str = ""
    detail: str = ""
    sources: tuple[int, ...] = ()
    """The earlier answers from which it was worked."""
    value: float | None = None
    """What they lead to."""
    certain: bool = False
    """The evidence is enough to tell the student that they made the mistake."""
    by_rounding: bool = False
    """It is near enough to `value` only once the rounding of the sources is allowed for."""


def given(exact: Fraction, figures: int | None) -> Given:
    value = as_float(exact)
    if not (value and figures and math.isfinite(value)):
        return Given(value, 0)
    if exact.denominator == 1:  # the zeros that end 1080 may only hold the place
        figures = min(figures, len(str(abs(exact.numerator)).rstrip("0")))
    place = math.floor(math.log10(abs(value))) + 1 - max(figures, ANSWER_FIGURES)
    return Given(value, 0.5 * 10.0**place)


def is_absurd(value: float, key: float, scale: float) -> bool:
    """Out of all proportion to the key and, if it is too large, to the structure as well."""
    too_large = abs(value) > max(_ABSURD * abs(key), 2 * scale)
    return too_large or not abs(value) * _VANISHING > abs(key)


def converted(answer: Given, key: float) -> Given | None:
    """An absurd answer, if it is sensible in a unit a thousand times larger or smaller."""
    for factor in THOUSANDS[:2]:
        if abs(key) / _SENSIBLE < abs(answer.value * factor) < abs(key) * _SENSIBLE:
            return Given(answer.value * factor, answer.rounding * factor, converted=True)
    return None


def carried(point: Point, suspect: Suspect, earlier: Mapping[int, Given]) -> Iterator[Finding]:
    """The ways in which it follows from `earlier`, perhaps with a slip of sign or unit as well."""
    key, (_, answer, tolerance) = point.keys[suspect.place], suspect
    errors = {n: each.value - point.keys[n] for n, each in earlier.items()}
    off = [n for n, error in errors.items() if abs(error) > _NO_EFFECT / 10 * abs(point.keys[n])]
    if not off:
        return
    unexplained = [n for n in off if not (earlier[n].right or earlier[n].follows)]
    if len(unexplained) >= _MANY_UNEXPLAINED:
        suspect = suspect._replace(tolerance=tolerance / 2)
    for formula in formulas(point, suspect.place, errors, unexplained):
        value = key + formula.error
        size = max(abs(key), abs(value))
        if not _NO_EFFECT * size < abs(formula.error) < math.inf:
            continue
        reach = tolerance * abs(value) + _MOST_LEEWAY * size
        for factor in _ON_TOP_OF_WORKING:
            if abs(answer.value / factor - value) <= reach:
                used = [n for n in off if not _is_idle(n, formula, errors, size)]
                yield from _worked_from(used, formula, factor, point, suspect, earlier)


def _is_idle(source: int, formula: Formula, errors: dict[int, float], size: float) -> bool:
    if source not in formula.sources:
        return True
    return abs(formula.error_from(errors | {source: 0}) - formula.error) <= _NO_EFFECT * size


def _worked_from(
    used: Sequence[int],
    formula: Formula,
    factor: float,
    point: Point,
    suspect: Suspect,
    earlier: Mapping[int, Given],
) -> Iterator[Finding]:
    """A finding, if the answer is `factor` times what the `used` answers lead to."""
    key, (_, answer, tolerance) = point.keys[suspect.place], suspect
    value = key + formula.error
    moved = [n for n in used if not earlier[n].is_close(point.keys[n], tolerance)]
    if not moved:
        # Only rounding has moved it, and that must not widen the tolerance.
        if used and factor == 1 and answer.is_close(value, tolerance):
            yield _scaled(factor, tuple(used), value)
        return
    by_rounding = not answer.is_near(value * factor, tolerance)
    if by_rounding or factor != 1:
        # The student may have gone on with more figures than they wrote down.
        errors = {n: each.value - point.keys[n] for n, each in earlier.items()}
        nudged = (formula.error_from(errors | {n: errors[n] + earlier[n].rounding}) for n in moved)
        leeway = sum(abs(each - formula.error) for each in nudged) + _NO_EFFECT * abs(key)
        clear = leeway < _CLEAR * abs(value) and not any(earlier[n].converted for n in used)
        leeway += max(tolerance * abs(value), answer.rounding / abs(factor))
        if not (abs(answer.value / factor - value) <= leeway and (factor == 1 or clear)):
            return
    wrong = [n for n in moved if not earlier[n].right]
    shown = value if abs(value) > _NO_EFFECT * abs(key) else 0.0
    yield _scaled(factor, tuple(wrong or moved), shown)._replace(by_rounding=by_rounding)


def redesigned(
    point: Point,
    suspect: Suspect,
    earlier: Mapping[int, Given],
    designs: Sequence[int],
    true: Point,
) -> Iterator[Finding]:
    """The same, at a `point` that has the student's own values of the `designs`."""
    value, (_, answer, tolerance) = point.keys[suspect.place], suspect
    wrong = tuple(n for n in designs if not earlier[n].is_close(true.keys[n], tolerance))
    if abs(value - true.keys[suspect.place]) > _NO_EFFECT * abs(true.keys[suspect.place]):
        if not wrong and answer.is_close(value, tolerance):
            yield _scaled(1, tuple(designs), value)
        for factor in _ON_TOP_OF_WORKING if wrong else ():
            if answer.is_near(value * factor, tolerance) and (value or factor == 1):
                yield _scaled(factor, wrong, value)
        further = carried(point, suspect, earlier), mistakes(point, suspect, {})
        for finding in chain(*further) if wrong else ():
            yield finding._replace(sources=tuple(sorted({*wrong, *finding.sources})))


def slips(true: float, suspect: Suspect, key: Key, units: Mapping[float, str]) -> Iterator[Finding]:
    """Of sign or unit. `units` are the words for each factor that a wrong unit could give."""
    _, answer, tolerance = suspect
    if true and not key.is_count and answer.is_near(-true, tolerance):
        yield _scaled(-1, (), true)
    for factor, words in units.items():
        if true and answer.is_near(true * factor, tolerance):
            yield Finding("mistake", "unit", words, certain=True)


def mistakes(point: Point, suspect: Suspect, others: Mapping[int, Given]) -> Iterator[Finding]:
    """Those that give this answer and can be told from the key, the nearest first.

    One is ruled out if it would have spoilt one of the `others` that is right. It is only a guess
    if it fits loosely, or could be made in many places. A zero needs another answer to bear it out.
    """
    key, (place, answer, tolerance) = point.keys[suspect.place], suspect
    apart = max(tolerance, min(2 * tolerance, _APART))
    reach = answer.rounding + tolerance / (1 - tolerance) * abs(answer.value)  # a quick first test
    fitting = [
        mistake
        for mistake in point.mistakes
        if (value := mistake.values.get(place)) is not None
        and abs(answer.value - value) <= reach
        and answer.is_near(value, tolerance)
        and abs(value - key) > apart * abs(key)
    ]
    for each in sorted(fitting, key=lambda each: abs(answer.value - each.values[place])):
        changed = [
            (others[n], value, point.keys[n]) for n, value in each.values.items() if n in others
        ]
        spoilt = (
            x.right and abs(value - true) > 2 * apart * abs(value) for x, value, true in changed
        )
        # A released value may be given for any one answer, however the others were found.
        if each.kind != "released" and any(spoilt):
            continue
        if not (
            answer.value or any(value and x.matches(value, tolerance) for x, value, _ in changed)
        ):
            continue
        if answer.matches(each.values[place], tolerance):
            yield Finding("guess" if each.one_of_many else "mistake", each.kind, each.detail)
        elif not each.one_of_many and each.kind != "released":
            yield Finding("guess", each.kind, each.detail)


def unit_words(factor: float) -> str:
    """
    >>> unit_words(0.001)
    '1 000 times too small'
    """
    ratio = f"{round(max(factor, 1 / factor)):,}".replace(",", " ")
    return f"{ratio} times too {'large' if factor > 1 else 'small'}"


def _scaled(factor: float, sources: tuple[int, ...], value: float) -> Finding:
    """A wrong sign, or an error of thousands, is certain unless it needs follow-through too."""
    if factor == 1:
        return Finding("follows", sources=sources, value=value)
    if factor == -1:
        return Finding("mistake", "sign", "", sources, value, certain=not sources)
    return Finding("mistake", "unit", unit_words(factor), sources, value, certain=not sources)
