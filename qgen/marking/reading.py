"""What a student typed, as a number. Whether it is right is another matter."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction
from typing import Literal, NamedTuple

from qgen.errors import InputError
from qgen.exact.evaluation import Scope
from qgen.exact.number import as_fraction
from qgen.exact.parsing import parse_unit
from qgen.exact.units import Dimension

_AMBIGUOUS = re.compile(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\d.,])")
_GROUPED = re.compile(
    r"(?<![\d.,])[1-9]\d{0,2}(?:(?:,\d{3})+(?=\.)|(?:,\d{3}){2,}|(?: \d{3})+)(?!\d)"
)


DecimalMark = Literal["point", "comma"]


class Reading(NamedTuple):
    value: Fraction
    figures: int | None
    other_unit: bool


def is_blank(typed: str) -> bool:
    return "".join(map(_plain, typed)).strip().casefold() in ("", "-", "?", "n/a")


def read_number(
    typed: str,
    unit: str,
    *,
    over: str = "",
    convention: str = "",
    decimal: DecimalMark | None = None,
) -> Reading:
    plain = re.fullmatch(r"[-+]?([0-9]*)\.?([0-9]*)", typed.strip())
    figures = len((plain[1] + plain[2]).lstrip("0")) if plain else None
    return Reading(read_answer(typed, unit, over), figures, False)


def read_answer(typed: str, unit: str, over: str = "") -> Fraction:
    """The amount of `unit` that an answer gives. Raises `InputError` if that is not certain.

    A multiple of the reciprocal of `over` may be written with that after it, as in `120/EI`.
    """
    text = tidied(typed)
    if over:
        name = rf"(?:{re.escape(over)}|{'[ *]?'.join(map(re.escape, over))})"
        text = re.sub(rf"(?i)/ ?(\()? ?([\d.]+)(?(1) ?\*?) ?{name}\b(?(1) ?\))", r"/\2", text)
        text = re.sub(rf"(?i)(?:\* ?1 ?)?/ ?(?:{name}\b|\( ?{name} ?\))", " ", text)
    try:
        measure = Scope().measure(text)
    except InputError:
        raise InputError("this is not a number, with or without a unit.") from None
    value, wanted = measure.value, parse_unit(unit)
    if isinstance(measure.dimension, Dimension):
        value = measure.expect(wanted.dimension) / wanted.size
    return as_fraction(value)


def tidied(typed: str) -> str:
    """With its signs, digits and decimal marks as the parser expects them."""
    text = "".join(map(_plain, typed)).strip()
    if found := _AMBIGUOUS.search(text):
        either, other = found[0].replace(",", "."), found[0].replace(",", "")
        raise InputError(f"{found[0]} could mean {either} or {other}. Retype it as one of those.")
    if re.fullmatch(r"\([\d.,\s]+\)", text):
        raise InputError("a spreadsheet may have put brackets for a minus sign. Retype it.")
    text = _GROUPED.sub(lambda grouped: re.sub("[ ,]", "", grouped[0]), text)
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    text = re.sub(r"(?<=\d) ?[eE] ?(?=[-+]?\d)", "e", text)
    return re.sub(r"(?<=\d) ?[xX] ?(?=10)", "*", text)


def _plain(character: str) -> str:
    category = unicodedata.category(character)
    if category == "Pd" or character == "−":
        return "-"
    if category == "Cf":
        return ""
    # Superscripts stay, because 10³ is not 103.
    return character if category == "No" else unicodedata.normalize("NFKC", character)
