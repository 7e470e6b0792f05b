"""What a student typed, as a number. Whether it is right is another matter."""

from __future__ import annotations

import re
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from qgen.errors import InputError
from qgen.exact import units
from qgen.reading.amounts import Amount, amount_in
from qgen.reading.characters import tidied, visible
from qgen.reading.numerals import DecimalMark, figures_in
from qgen.reading.statements import (
    AGREEMENT,
    TWO_ANSWERS,
    Form,
    Statement,
    check_is_working,
    check_names_the_answer,
    statement,
)
from qgen.reading.typed_units import is_base_unit, is_unit, scale_of

__all__ = ["DecimalMark", "Reading", "is_blank", "read_number"]

_MOST_CHARACTERS = 300
_USUAL = re.compile(
    r"([A-Za-zδθΔ_() ]{1,20}= ?| )?([-+−–]?)([0-9]{1,20})"
    r"(?:(?:\.|,(?![0-9]{3}(?![0-9])))([0-9]{1,20}))?"
    r"((?![.,])[^0-9]{0,40}(?:(?<=m)\^?[234])?)"
)
_STAND_IN = "12.25"
_NO_ANSWER = re.compile(
    r"[-?._]*|n[/.]?a\.?|noanswer|notanswered|blank|skip(?:ped)?|idk|i?don'?tknow"
)
_ACCOUNTED = re.compile(r"\( ?[0-9.,' ]+\)[a-zA-Z .]*")
_RESTATED = re.compile(r"(.*[0-9][^()]*?) ?\((?:or |[=~] ?)?([-+]?[0-9.][^()]*)\)\.?")
_SLACK = re.compile(r"(?i)(0(?:\.0+)?(?: ?k?N)?)[ ,]*\(?(?:(?:the )?cable (?:is |goes )?)?slack\)?")
_NUMBERS = ("none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_COUNT = re.compile(
    rf"(?ai)([0-9]{{1,2}}|{'|'.join(_NUMBERS)})(?:st|nd|rd|th)?"
    r"(?: ?(?:°|degrees?|redundants?|redundanc(?:y|ies)|times?))?"
    r"(?: (?:of )?(?:static(?:al(?:ly)?)? )?indetermina(?:te|cy))?\.?"
)
"""Such as a degree of indeterminacy."""
_UNIT_IN_NAME = re.compile(r"(?:[(\[,]|\bin |/) ?([^()\[\],\0]+)")


class Reading(NamedTuple):
    value: Fraction
    """In the box's unit and sign, and exact wherever it is rational."""
    figures: int | None
    """Significant figures as typed. None for a fraction, a surd, zero or another exact form."""
    other_unit: bool
    """Whether it has a unit whose size differs from the box's."""


class _Box(NamedTuple):
    unit: str
    over: str
    convention: str
    decimal: DecimalMark | None


def is_blank(typed: str) -> bool:
    """Whether it is empty, or a plain mark for no answer, such as a dash."""
    if typed[-1:].isdigit():
        return False
    return bool(_NO_ANSWER.fullmatch("".join(visible(typed).lower().split())))


def read_number(
    typed: str,
    unit: str,
    *,
    over: str = "",
    convention: str = "",
    decimal: DecimalMark | None = None,
) -> Reading:
    """The amount of `unit` that an answer gives. Raises `InputError` if that is not certain.

    `over` is the stiffness, if a multiple of its reciprocal is asked for. `convention` is such as
    "downwards positive". `decimal` settles a comma that could be either mark, as in 1,234.
    """
    if usual := _USUAL.fullmatch(typed):
        before, sign, whole, decimals, after = usual.groups("")
        if effect := _effect(before + sign, after, unit, over, convention):
            top, bottom, other_unit = effect
            digits = whole + decimals
            value = Fraction(top * int(digits), bottom * 10 ** len(decimals))
            return Reading(value, figures_in(digits), other_unit)
    return _read_in_full(typed, _Box(unit, over, convention, decimal))


@lru_cache(maxsize=4096)
def _effect(
    before: str, after: str, unit: str, over: str, convention: str
) -> tuple[int, int, bool] | None:
    """The factor that these words give to any plain decimal between them, if they give one.

    A class writes few different things round its numbers, so each is read in full only once.
    """
    try:
        read = _read_in_full(before + _STAND_IN + after, _Box(unit, over, convention, None))
    except InputError:
        return None
    if read.figures != figures_in(_STAND_IN):
        return None
    return *(read.value / Fraction(_STAND_IN)).as_integer_ratio(), read.other_unit


def _read_in_full(typed: str, box: _Box) -> Reading:
    text = tidied(typed)
    if len(text) > _MOST_CHARACTERS:
        raise InputError("this is too long to be one answer.")
    if _ACCOUNTED.fullmatch(text):
        raise InputError("a spreadsheet may have put brackets for a minus sign. Retype it.")
    if slack := _SLACK.fullmatch(text):
        text = slack[1]
    if not any(box[:3]) and (count := _COUNT.fullmatch(text)):
        text = count[1] if count[1].isdigit() else str(_NUMBERS.index(count[1].lower()))
    try:
        return _read(text, box)
    except InputError:
        # As in 5 mm (0.005 m), where both must agree.
        if restated := _RESTATED.fullmatch(text):
            with suppress(InputError):
                first, second = _read(restated[1], box), _read(restated[2], box)
                if _agree(first.value, second.value):
                    return first
        raise


def _read(text: str, box: _Box) -> Reading:
    said = statement(text, box.convention)
    if not box.over:
        check_names_the_answer(said)
    amount = amount_in(said.answer.text, box.unit, box.over, box.decimal)
    if amount.may_be_range:
        raise InputError("this could be a range or a sum. Give one number.")
    scale = _scale(amount.unit, box) if amount.unit else _scale_in_name(said, box)
    value = _signed(amount, said.answer) * scale
    for place, form in enumerate(said.working):
        try:
            earlier = amount_in(form.text, box.unit, box.over, box.decimal)
        except InputError:
            check_is_working(form.text, is_first=not place and not said.names)
            continue
        # Working with no unit may be in the answer's, the box's, or metres for millimetres.
        sizes = [scale, Fraction(1), scale * 1000, scale / 1000][: 4 if amount.unit else 1]
        sizes = [_scale(earlier.unit, box)] if earlier.unit else sizes
        before = _signed(earlier, form)
        if said.answer.directions.word and not form.directions.word and before > 0:
            before *= said.answer.directions.word
        if not any(_agree(before * size, value) for size in sizes):
            raise InputError(TWO_ANSWERS)
    return Reading(value, amount.figures, scale != 1)


def _signed(amount: Amount, form: Form) -> Fraction:
    sign = (amount.value > 0) - (amount.value < 0)
    return amount.value * form.directions.factor(sign, has_plus=form.text.startswith("+"))


def _scale(typed: str, box: _Box) -> Fraction:
    # A box with a sign but no unit holds the force or moment that a unit load causes.
    if box.convention and not box.unit and is_base_unit(typed, units.FORCE, units.MOMENT):
        return Fraction(1)
    return scale_of(typed, box.unit)


def _scale_in_name(said: Statement, box: _Box) -> Fraction:
    """As in `δ (m) = 0.005`. Capitals in brackets are more likely nodes, unless they fit."""
    for name in [*said.names, *(form.text for form in said.working[:1])]:
        for found in _UNIT_IN_NAME.findall(name) if name[:1].isalpha() else ():
            typed = found.strip()
            if typed in ("m", "N") or (len(typed) > 1 and is_unit(typed)):
                try:
                    return _scale(typed, box)
                except InputError:
                    if name in said.names and not typed.isupper() and not box.over:
                        raise
    return Fraction(1)


def _agree(first: Fraction, second: Fraction) -> bool:
    return abs(first - second) <= AGREEMENT * max(abs(first), abs(second))
