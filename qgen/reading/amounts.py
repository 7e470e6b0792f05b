"""One number with its unit, once names, notes and directions are out of the way."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from qgen.errors import InputError
from qgen.exact import units
from qgen.exact.parsing import parse_unit
from qgen.reading.arithmetic import constant_value, value_of
from qgen.reading.formulas import Formula, formulas, is_symbolic, with_radians
from qgen.reading.numerals import NUMERAL, DecimalMark, figures_in, with_plain_numerals
from qgen.reading.typed_units import is_base_unit

_OVER = "§"
"""Stands for the stiffness, so that its letters are not taken for a unit."""
_STIFFNESSES = dict.fromkeys(("EI", "GJ"), units.RIGIDITY) | dict.fromkeys(
    ("EA", "AE", "GA", "GAv"), units.FORCE
)
_SCIENTIFIC = rf"{NUMERAL}(?:e[-+]?[0-9]+)?"
_WORDS = {"pi": "π", "sqrt": "√", "root": "√", "zero": "0", "nil": "0"}
_WORD = re.compile(rf"(?<![a-z])(?:{'|'.join(_WORDS)})(?![a-z])", re.IGNORECASE | re.ASCII)
_EXPONENT = re.compile(r"(?<=[0-9.]) ?[eE] ?(?:\^ ?)?(\()?([-+]?) ?([0-9]+)(?(1)\))")
_POWER_OF_TEN = re.compile(
    rf"^([-+ (]*{NUMERAL})(?:[* ]10 ?\^ ?(\()? ?([-+]?) ?([0-9]+)(?(2) ?\))|\*10(-[0-9]{{1,2}}))"
    r"(?![0-9.^])"
)
_TIMES = re.compile(r"(?<=[0-9)π]) ?[xX] ?(?=[0-9(π√])|(?<=[0-9)π]) x (?=[a-zA-Z])")
_NOT_A_UNIT = re.compile(r"(?i:sin|cos|tan)|(?<=[0-9.])e(?=[-+]?[0-9])|π|([^\W\d_]|°)")
_UNIT = re.compile(r"(?:[^\W\d_]|°|(?<=[^\W\d])-?[0-9]|[-*·./()\[\] ]|\^ ?\(?-?[0-9]\)?)+")
_BEFORE_UNIT = re.compile(r"(?:(?<=[0-9)π§]) ?[(\[]?(?:(?<=[ (\[])1)?/ ?\(?|[,;]? ?[(\[]{0,2} ?)$")
_TIMES_UNIT = re.compile(r"(?<=[0-9.)π§]) ?[*·] ?$")
"""As in 23.6*kN, which is how STACK, Maple and Mathcad ask for a unit."""
_REPEATED = re.compile(r"^(.+) \(\1 ?\)$")
_PLAIN = re.compile(rf"[-+]?({NUMERAL})(?:e[-+]?[0-9]+)?(?:(?:\*1)?/{_OVER}|\*?{_OVER}\^-1)?")
_DOUBTS = [
    (re.compile(pattern), reason)
    for pattern, reason in {
        r"\*10[1-9](?![0-9.])|\*10e": "the power of ten is not clear. Write it as in 1.2e3.",
        r"^[-+]?[0-9]*\.[0-9]+ ?\^ ?\(?[-+]?[0-9]+\)?$": (
            "this could be a power or a power of ten. Write it as in 1.2e3."
        ),
        rf"/ ?{NUMERAL}\*10 ?\^": "the power of ten could be above or below the line.",
        r"^[0-9]{1,4}([-/])[0-9]{1,2}\1[0-9]{1,4}$": "a spreadsheet may have made this a date.",
        r"^\+?([0-9.]+) ?/ ?-\1$|^-([0-9.]+) ?/ ?\+?\2$": "this gives both signs.",
        r"[-+] ?[-+]": "this has two signs together.",
        rf"[0-9.)] ?[(\[] ?[-+]?{NUMERAL}(?:/{NUMERAL})? ?[)\]]": (
            "the number in brackets could be a factor or a second answer."
        ),
        r"(?i)(?:sin|cos|tan)(?!\([^()]*(?:π|pi))": "the angle needs a degree sign.",
    }.items()
]
_RANGE = re.compile(rf"[-+]? ?{_SCIENTIFIC} ?[-+] ?{_SCIENTIFIC}|[-+]?[0-9]+-[0-9]+/[0-9]+")


class Amount(NamedTuple):
    value: Fraction
    figures: int | None
    unit: str
    """As typed."""
    may_be_range: bool
    """As 5-6 may. In working, that is a difference."""


def amount_in(text: str, box: str, over: str, decimal: DecimalMark | None) -> Amount:
    """A multiple of the reciprocal of `over` may be written with that below it, as in 120/EI."""
    if _OVER in text:
        raise InputError(f"'{_OVER}' is out of place.")
    if over:
        text = _spelled(over).sub(_OVER, text)
    text = _WORD.sub(lambda word: _WORDS[word[0].lower()], text)
    text = _EXPONENT.sub(r"e\2\3", _TIMES.sub("*", with_plain_numerals(text, decimal)))
    text, unit = _apart(with_radians(_POWER_OF_TEN.sub(r"\1e\3\4\5", text)).replace("*pi/", "*π/"))
    if _OVER in text and re.search(r"[a-df-zA-Z]", re.sub("(?i)sin|cos|tan|pi", "", text)):
        raise InputError(f"the unit must stand in one piece, before or after {over}.")
    for pattern, reason in _DOUBTS:
        if pattern.search(text):
            raise InputError(reason)
    first, *others = formulas(text, (_OVER,) if _OVER in text else ())
    if _OVER in text:
        value = _multiple([first, *others], over)
        unit = "" if _is_of_quotient(unit, box, over) else unit
    elif others:
        raise InputError("it is not clear how much is below the line. Add brackets.")
    else:
        value = constant_value(first)
    plain = _PLAIN.fullmatch(re.sub(r"[()\[\] ]", "", text))
    return Amount(
        value, figures_in(plain[1]) if plain else None, unit, bool(_RANGE.fullmatch(text))
    )


@lru_cache(maxsize=64)
def _spelled(over: str) -> re.Pattern[str]:
    letters = "_?(?: ?[*·] ?| )?".join(map(re.escape, over.replace("_", "")))
    turned = "|AE" if over == "EA" else ""
    return re.compile(rf"(?<![a-z])(?:{letters}{turned})(?![a-z])", re.IGNORECASE)


def _apart(text: str) -> tuple[str, str]:
    """The arithmetic, and the unit."""
    letter = next((found for found in _NOT_A_UNIT.finditer(text) if found[1]), None)
    rest = letter and _UNIT.match(text, letter.start())
    if not letter or not rest:
        return text, ""
    lead = _BEFORE_UNIT.search(text, max(0, letter.start() - 8), letter.start())
    start = lead.start() if lead else letter.start()
    unit = text[start : rest.end()].rstrip("-*·./([ ")
    # A bracket that was opened before the number is no part of the unit.
    while unit.endswith((")", "]")) and _depth(unit) < 0:
        unit = unit[:-1].rstrip()
    before, after = _TIMES_UNIT.sub("", text[:start]), text[start + len(unit) :]
    if not re.search(f"[0-9π{_OVER}]", before):
        raise InputError("this does not start with a number.")
    if after.strip(" )]") and _OVER not in after:
        raise InputError("something follows the unit. Give one number, and then its unit.")
    if _depth(unit) or (
        _depth(before) and _OVER not in after and before.lstrip("-+ ")[0] not in "(["
    ):
        raise InputError("the brackets round the unit are not clear.")
    unit = _REPEATED.sub(r"\1", unit.strip(",; "))
    wrapped = re.fullmatch(r"[(\[]([^()\[\]]*)[)\]]", unit)
    return (before + after).strip(), wrapped[1].strip() if wrapped else unit


def _depth(text: str) -> int:
    return sum(map(text.count, "([")) - sum(map(text.count, ")]"))


def _multiple(readings: list[Formula], over: str) -> Fraction:
    """From the readings that are inversely proportional to the stiffness."""
    found = set()
    for formula in readings:
        once, twice = (value_of(formula, {_OVER: Fraction(n)}) for n in (1, 2))
        if is_symbolic(formula) and once == 2 * twice:
            found.add(constant_value(formula, {_OVER: Fraction(1)}))
    if len(found) != 1:
        raise InputError(f"this is not plainly a number divided by {over}.")
    return found.pop()


def _is_of_quotient(unit: str, box: str, over: str) -> bool:
    """As the m of `45/EI m` is, which leaves the 45 in kN m³."""
    if not unit or over not in _STIFFNESSES:
        return False
    left = parse_unit(box).dimension.times(_STIFFNESSES[over], -1)
    return is_base_unit(unit, units.ANGLE if left == units.PURE else left)
