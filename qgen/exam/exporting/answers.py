"""The ranges by which another system can mark an item, taken from our own marker."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction

from qgen.exam.record import IssuedItem
from qgen.exchange.banks.model import Accepted
from qgen.marking.diagnosis import HAND_ERROR, given
from qgen.marking.examiner import judge_question
from qgen.marking.judging import ANSWER_FIGURES, allowance, rounded
from qgen.marking.rules import Rule
from qgen.marking.script import Schemes
from qgen.marking.wrong_units import stiffness_factors

_FIGURES = 7


def right_answers(key: IssuedItem, rule: Rule) -> list[Accepted]:
    """The key as a student would round it is right, even under a tolerance tighter than that."""
    room = allowance(key.value, key.scale, rule.tolerance)
    printed = {rounded(key.value, each) for each in (ANSWER_FIGURES, rule.figures_asked)}
    outside = sorted(each for each in printed if abs(each - key.value) > room)
    return [_range(key.value, room), *(_range(each, Fraction()) for each in outside)]


def mistaken_answers(
    keys: Sequence[IssuedItem], place: int, rules: Sequence[Rule], schemes: Schemes
) -> list[Accepted]:
    """Each earns what `qgen mark` gives it when no other item is answered."""
    key, rule, found = keys[place], rules[place], []
    right = right_answers(key, rule)
    for value, of_the_working in _suspects(key, place, schemes):
        exact = rounded(Fraction(value), _FIGURES)
        typed = [f"{float(exact):.{_FIGURES - 1}e}" * (n == place) for n in range(len(keys))]
        verdict = judge_question(keys, typed, rules, schemes)[place]
        rounding = Fraction(given(exact, ANSWER_FIGURES).rounding)
        room = max(rule.tolerance * abs(exact), rounding)
        if of_the_working:
            room = min(Fraction(HAND_ERROR), rule.tolerance) * abs(exact) + rounding
        answer = _range(exact, room)._replace(share=verdict.share, remark=verdict.why)
        clear = all(abs(answer.value - x.value) > answer.room + x.room for x in right)
        if verdict.outcome == "mistake" and clear:
            found.append(answer)
    kept: list[Accepted] = []
    for answer in sorted(found, key=lambda each: -each.share):
        if all(abs(answer.value - x.value) > x.room for x in kept):
            kept.append(answer)
    return kept


def _suspects(key: IssuedItem, place: int, schemes: Schemes) -> Iterator[tuple[float, bool]]:
    """Each with whether it is a slip in the working, and so needs a close match."""
    if scheme := schemes({}):
        true, area = float(key.value), "^2" in key.unit and not key.over
        slips = [-true, true * 1e3, true / 1e3, *[true / 1e6] * area]
        slips += [math.degrees(true / 1000)] * (key.unit == "mrad")
        slips += (true * factor for factor in stiffness_factors(key, scheme.stiffnesses))
        point = scheme.points[0]
        mistakes = [
            each for each in (*point.mistakes, *point.whole_slips.fixed) if not each.one_of_many
        ]
        yield from ((value, False) for value in slips if value)
        yield from ((x.values[place], True) for x in mistakes if x.values.get(place))


def thousands_to_survive(key: IssuedItem, step: Fraction) -> int:
    """How often the unit must shrink a thousandfold, to keep four figures if rounded to `step`."""
    count = 0
    while 0 < abs(key.value) * 1000**count < step * 1000:
        count += 1
    return count


def _range(value: Fraction, room: Fraction) -> Accepted:
    """Rounded outwards, so that it refuses nothing that we accept."""
    centre = rounded(value, _FIGURES if room else 15)
    room += abs(centre - value) * bool(room)
    outwards = Context(_FIGURES, ROUND_CEILING).divide(room.numerator, room.denominator)
    return Accepted(Decimal(centre.numerator) / centre.denominator, outwards, Fraction(1))
