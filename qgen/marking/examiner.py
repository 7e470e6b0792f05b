"""Marking one question: each answer by its key, and then all of them by their simplest account."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from qgen.errors import InputError
from qgen.marking import diagnosis, remarks
from qgen.marking.accounts import simplest_account
from qgen.marking.charging import Verdict, charged
from qgen.marking.diagnosis import Finding, Given
from qgen.marking.expressions import is_right, values_at
from qgen.marking.judging import ANSWER_FIGURES, is_correct, rounded
from qgen.marking.rules import Rule
from qgen.marking.scheme import Key, Scheme
from qgen.marking.script import Answer, Schemes
from qgen.marking.wrong_units import (
    may_be_over_a_stiffness,
    readings_over_a_stiffness,
    unit_factors,
)
from qgen.reading.numbers import DecimalMark, Reading, is_blank, read_number

__all__ = ["Verdict", "by_the_key", "judge_question"]

_FULL, _NOTHING = Fraction(1), Fraction()
_FEWEST_FIGURES = 2
"""To one figure, the key could be a guess."""
_ROUNDED_COEFFICIENT = 0.003
"""About what rounding to three figures does to an answer in symbols."""
_FIGURES = Finding("mistake", "figures", certain=True)


def judge_question(
    keys: Sequence[Key],
    typed: Sequence[str],
    rules: Sequence[Rule],
    schemes: Schemes,
    decimal: DecimalMark | None = None,
    marks: Sequence[Fraction] | None = None,
) -> list[Verdict]:
    """`marks` settle where a repeated slip is charged. Without them, every item has the same."""
    verdicts = [by_the_key(*each, decimal) for each in zip(keys, typed, rules, strict=True)]
    for place, key in enumerate(keys):
        unreadable = verdicts[place].outcome == "unreadable"
        if unreadable and may_be_over_a_stiffness(key, typed[place]) and (scheme := schemes({})):
            readings = readings_over_a_stiffness(key, typed[place], scheme.stiffnesses, decimal)
            if readings:
                nearest = min(readings, key=lambda reading: abs(reading.value - key.value))
                verdicts[place] = _of_a_number(key, nearest, rules[place])
    findings: dict[int, list[Finding]] = {}
    if any(each.outcome == "wrong" for each in verdicts) and (scheme := schemes({})):
        answers = {
            place: _answer(keys, place, typed[place], verdict, rules[place], scheme, decimal)
            for place, verdict in enumerate(verdicts)
            if verdict.outcome not in ("blank", "unreadable")
        }
        findings = simplest_account(answers, scheme.points, schemes).findings
    for place, verdict in enumerate(verdicts):
        if verdict.mistake or _lacks_figures(verdict.reading, findings.get(place), rules[place]):
            findings[place] = [*findings.get(place, ()), _FIGURES]
    if not any(findings.values()):
        return verdicts
    return charged(keys, rules, marks or [_FULL] * len(keys), verdicts, findings)


def by_the_key(key: Key, typed: str, rule: Rule, decimal: DecimalMark | None = None) -> Verdict:
    if is_blank(typed):
        return Verdict("blank", _NOTHING, remarks.BLANK)
    try:
        if not key.expression:
            sense = key.convention
            reading = read_number(typed, key.unit, over=key.over, convention=sense, decimal=decimal)
            return _of_a_number(key, reading, rule)
        asked = typed, key.expression, key.symbols, rule.tolerance
        if is_right(*asked, convention=key.convention, decimal=decimal):
            return Verdict("right", _FULL, remarks.RIGHT)
        return Verdict("wrong", _NOTHING, remarks.wrong(key, rule))
    except InputError as error:
        return Verdict("unreadable", _NOTHING, str(error))


def _of_a_number(key: Key, reading: Reading, rule: Rule) -> Verdict:
    figures = rule.figures or ANSWER_FIGURES
    right = is_correct(reading.value, key.value, key.scale, rule.tolerance, figures)
    if _has_too_few_figures(reading, key.value, rule):
        typed_figures = max(reading.figures or 0, _FEWEST_FIGURES)
        if right or reading.value == rounded(key.value, typed_figures):
            share, why = rule.shares["figures"], remarks.too_few_figures(rule)
            return Verdict("mistake", share, why, reading, "figures", priced=True)
    if right:
        return Verdict("right", _FULL, remarks.RIGHT, reading)
    return Verdict("wrong", _NOTHING, remarks.wrong(key, rule, reading.value), reading)


def _has_too_few_figures(reading: Reading, value: Fraction, rule: Rule) -> bool:
    """A spreadsheet drops the zeros that end a decimal, so 5.4 will do for 5.40."""
    if not (value and rule.figures and reading.figures):
        return False
    return reading.figures < rule.figures and reading.value != rounded(value, rule.figures)


def _lacks_figures(reading: Reading | None, findings: Sequence[Finding] | None, rule: Rule) -> bool:
    """Of an answer that is not right, but earns something."""
    if not (rule.figures and reading and findings) or findings[0].kind in ("guess", "barren"):
        return False
    if findings[0].value is None:
        return (reading.figures or math.inf) < rule.figures
    return _has_too_few_figures(
        reading, Fraction(math.copysign(findings[0].value, reading.value)), rule
    )


def _answer(
    keys: Sequence[Key],
    place: int,
    typed: str,
    verdict: Verdict,
    rule: Rule,
    scheme: Scheme,
    decimal: DecimalMark | None,
) -> Answer:
    key, right = keys[place], verdict.outcome != "wrong"
    if reading := verdict.reading:
        values = [diagnosis.given(reading.value, reading.figures)] * len(scheme.points)
    else:
        values = _in_symbols(key, place, typed, scheme, decimal)
    units = {} if right else unit_factors(key, scheme.stiffnesses)
    return Answer(key, rule, float(rule.tolerance), values, right, units)


def _in_symbols(
    key: Key, place: int, typed: str, scheme: Scheme, decimal: DecimalMark | None
) -> list[Given]:
    """At each point. Of an expression's readings, the one most like the key in form counts."""

    def unlikeness(values: list[float]) -> float:
        pairs = zip(values, scheme.points, strict=True)
        ratios = [value / (point.keys[place] or 1) for value, point in pairs]
        spread = (max(ratios) - min(ratios)) / (max(map(abs, ratios)) or 1)
        return spread if math.isfinite(sum(ratios)) else math.inf

    places, sense = [point.at for point in scheme.points], key.convention
    readings = values_at(typed, key.symbols, places, convention=sense, decimal=decimal)
    return [Given(x, _ROUNDED_COEFFICIENT * abs(x)) for x in min(readings, key=unlikeness)]
