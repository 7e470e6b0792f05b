"""Marking one question: against the key, then by follow-through, then for a named mistake."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from qgen.errors import InputError
from qgen.marking import remarks
from qgen.marking.diagnosis import Finding
from qgen.marking.expressions import is_right
from qgen.marking.judging import ANSWER_FIGURES, is_correct, rounded
from qgen.marking.rules import Rule
from qgen.marking.scheme import Key
from qgen.marking.script import Schemes, Script
from qgen.marking.verdicts import Outcome
from qgen.reading.numbers import DecimalMark, Reading, is_blank, read_number

_FULL, _NOTHING = Fraction(1), Fraction()
_FEWEST_FIGURES = 2
"""To one figure, the key could be a guess."""


class Verdict(NamedTuple):
    outcome: Outcome
    share: Fraction
    account: str
    """For the student or, if the answer is unreadable, the bare reason."""
    reading: Reading | None = None
    """None unless the answer is a number."""
    mistake: str = ""
    priced: bool = False
    """The account leaves it to be said what the answer earns."""

    @property
    def why(self) -> str:
        return f"{self.account} {remarks.earns(self.share)}" if self.priced else self.account


def judge_question(
    keys: Sequence[Key],
    typed: Sequence[str],
    rules: Sequence[Rule],
    schemes: Schemes,
    decimal: DecimalMark | None = None,
) -> list[Verdict]:
    verdicts = [by_the_key(*each, decimal) for each in zip(keys, typed, rules, strict=True)]
    if not any(each.outcome == "wrong" for each in verdicts) or not (scheme := schemes({})):
        return verdicts
    script = Script(keys, scheme, schemes, decimal)
    for place, (verdict, rule) in enumerate(zip(verdicts, rules, strict=True)):
        if verdict.outcome not in ("blank", "unreadable"):
            right = verdict.outcome != "wrong"
            if finding := script.take(place, typed[place], verdict.reading, rule, right=right):
                share = script.share(finding, rule)
                verdicts[place] = _accounted_for(finding, share, verdict.reading, keys, place, rule)
    return verdicts


def by_the_key(key: Key, typed: str, rule: Rule, decimal: DecimalMark | None = None) -> Verdict:
    if is_blank(typed):
        return Verdict("blank", _NOTHING, remarks.BLANK)
    try:
        reading, right = _compared(key, typed, rule, decimal)
    except InputError as error:
        return Verdict("unreadable", _NOTHING, str(error))
    if reading and _has_too_few_figures(reading, key.value, rule):
        typed_figures = max(reading.figures or 0, _FEWEST_FIGURES)
        if right or reading.value == rounded(key.value, typed_figures):
            share, why = rule.shares["figures"], remarks.too_few_figures(rule)
            return Verdict("mistake", share, why, reading, "figures", priced=True)
    if right:
        return Verdict("right", _FULL, remarks.RIGHT, reading)
    return Verdict("wrong", _NOTHING, remarks.wrong(key, rule), reading)


def _compared(
    key: Key, typed: str, rule: Rule, decimal: DecimalMark | None
) -> tuple[Reading | None, bool]:
    if key.expression:
        asked = typed, key.expression, key.symbols, rule.tolerance
        return None, is_right(*asked, convention=key.convention, decimal=decimal)
    reading = read_number(
        typed, key.unit, over=key.over, convention=key.convention, decimal=decimal
    )
    figures = rule.figures or ANSWER_FIGURES
    return reading, is_correct(reading.value, key.value, key.scale, rule.tolerance, figures)


def _has_too_few_figures(reading: Reading, value: Fraction, rule: Rule) -> bool:
    """A spreadsheet drops the zeros that end a decimal, so 5.4 will do for 5.40."""
    if not (value and rule.figures and reading.figures):
        return False
    return reading.figures < rule.figures and reading.value != rounded(value, rule.figures)


def _accounted_for(
    finding: Finding,
    share: Fraction,
    reading: Reading | None,
    keys: Sequence[Key],
    place: int,
    rule: Rule,
) -> Verdict:
    sources = [keys[n].label for n in finding.sources]
    if finding.kind == "barren":
        outcome: Outcome = "mistake" if finding.mistake else "wrong"
        return Verdict(outcome, share, remarks.barren(finding, sources), reading, finding.mistake)
    if finding.mistake == "unit" and reading and reading.other_unit:
        # They named a unit, so this is another amount, and no oversight about the box.
        return Verdict("mistake", _NOTHING, remarks.in_another_unit(finding), reading, "unit")
    why = remarks.found(finding, sources, keys[place])
    if finding.mistake:
        if reading and (reading.figures or math.inf) < (rule.figures or 0):
            share = min(share, rule.shares["figures"])  # never more than if it had been right
        return Verdict("mistake", share, why, reading, finding.mistake, priced=True)
    if reading and _has_too_few_figures(reading, Fraction(finding.value or 0), rule):
        share *= rule.shares["figures"]
        why = f"{why} {remarks.too_few_figures(rule)}"
        return Verdict("mistake", share, why, reading, "figures", priced=True)
    return Verdict("follows", share, why, reading, priced=True)
